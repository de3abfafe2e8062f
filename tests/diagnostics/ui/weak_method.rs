lr_macro::grammar! {
    #[method(lalr)]
    grammar Merged;
    skip " ";
    pub rule s { "h" p ".", "h" q "!", "c" q ".", "c" p "!" }
    rule p { "n" }
    rule q { "n" }
}

lr_macro::grammar! {
    #[method(slr)]
    grammar Pointers;
    pub rule s { l "=" r, r }
    rule l { "*" r, "id" }
    rule r { l }
}

fn main() {}
