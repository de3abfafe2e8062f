lr_macro::grammar! {
    grammar Calc;
    skip " ";
    token NUM = r"[0-9]+";
    pub rule expr {
        expr "+" expr,
        expr "-" expr,
        expr "*" expr,
        "-" expr,
        NUM,
    }
}

fn main() {}
