#![deny(warnings)]

lr_macro::grammar! {
    grammar Differences;
    pub rule expr {
        #[fork] expr "-" expr,
        #[fork] "1",
    }
}

fn main() {}
