lr_macro::grammar! {
    #[metod(lalr)]
    grammar Names;
    token NUMBER = r"[0-9]+";
    token NUMBER = r"[0-9]";
    #[push(strng)]
    token QUOTE = "'";
    mode string {}
    left "+" "+" pair;
    pub rule start -> u8 {
        a:NUMBR => a.len() as u8,
        pair<NUMBER> sep<NUMBER> NUMBER<"a"> => 0,
        #[prec(NEG)] a:"-" a:start => span!(b).len() as u8,
        "!",
    }
    rule pair<A, B> { A B }
    rule pair { "p" }
    rule error { "e" }
}

fn main() { let _: Option<u8> = Names::start().parse("").ok(); let _ = Names::NUMBER; }
