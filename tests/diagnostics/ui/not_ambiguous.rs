lr_macro::grammar! {
    grammar Assignments;
    skip " ";
    pub rule statement { value, place "=" value }
    rule value { "n", "(" value ")" }
    rule place { "n", "(" place ")" }
}

lr_macro::grammar! {
    grammar Items;
    skip " ";
    token NAME = r"[a-z]+";
    pub rule item {
        visibility NAME ":" NAME,
        NAME "=" NAME,
    }
    rule visibility { (), "pub" }
}

fn main() {}
