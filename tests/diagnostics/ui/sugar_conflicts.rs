lr_macro::grammar! {
    grammar Lists;
    skip " ";
    token NAME = r"[a-z]+";
    pub rule call {
        NAME sep<NAME, ","> ("," "...")? ";",
        "twice" NAME* NAME* ";",
    }
}

lr_macro::grammar! {
    #[conflicts(shift_reduce = 2)]
    grammar Miscounted;
    pub rule s { "if" s ("else" s)?, "x" }
}

fn main() {}
