lr_macro::grammar! {
    grammar Habits;
    %left "+";
    token NUM = r"[0-9]+"
    Term: u8 = { NUM => 0 };
    pub rule start -> u8 {
        start "+" start => $1 + $3,
        "a" => 1,
        <n:NUM> => 2,
        "-" start %prec NEG => 3,
        "(" start ")" => Some(<>),
        '*' => 4,
        "{" { 5 },
    }
    rule other { "b" | "c" }
}

fn main() {}
