lr_macro::grammar! {
    grammar Statements;
    skip " ";
    token NAME = r"[a-z]+";
    pub rule stmt {
        "if" NAME "then" stmt,
        "if" NAME "then" stmt "else" stmt,
        "skip",
    }
}

fn main() {}
