#![deny(warnings)]

lr_macro::grammar! {
    grammar Unused;
    token NAME = r"[a-z]+";
    token SPARE = "?";
    #[priority(-1)]
    token SHADOWED = r"[a-c]";
    #[allow(unused)]
    token EXCUSED = "!";
    mode text {}
    left "^" "+";
    right NEG;
    pub rule e { e "^" e, e "^" e "^" "end", NAME, SHADOWED }
    rule forgotten { "x" }
}

fn main() {}
