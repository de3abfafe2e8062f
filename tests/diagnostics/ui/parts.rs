#![deny(unused_variables)]

#[path = "parts/faulty.rs"]
mod faulty;

lr_macro::grammar! {
    grammar Conflict;
    use faulty::Sums;
    left "*";
    extend rule expr { expr "*" expr }
}

lr_macro::grammar! {
    grammar Twice;
    use faulty::Number;
    pub rule number { "2" }
    extend rule numbr { "3" }
    extend rule number<X> { X }
}

lr_macro::grammar! {
    grammar Types;
    use faulty::Actions;
}

lr_macro::grammar! {
    grammar Slipped;
    use faulty::Slip;
    use std::fmt::Write;
}

fn main() {}
