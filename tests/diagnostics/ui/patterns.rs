lr_macro::grammar! {
    grammar Patterns;
    skip r"\s*";
    token OPEN = r"(a|b";
    token WORD = r"\bword\b";
    token NAME = r"[a-z]+";
    token HEX = r"[0-9a-f]{2}";
    token RAW = b"\xFF";
    token INDENT;
    contextual INDENT;
    pub rule start { OPEN WORD NAME HEX RAW INDENT }
}

lr_macro::grammar! {
    grammar Outside;
    extern char { "+" = '+' }
    skip " ";
    pub rule start { "+" "-" }
}

fn main() {}
