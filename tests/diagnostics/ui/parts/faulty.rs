lr_macro::part! {
    pub part Sums;
    pub rule expr { "-" expr, "1" }
}

lr_macro::part! {
    pub part Number;
    pub rule number { "1" }
}

lr_macro::part! {
    pub part Actions;
    pub rule wrong -> u8 { text:"a" => text }
    pub rule idle -> u8 { text:"b" => 1 }
}

lr_macro::part! {
    pub part Slip;
    pub rule slip { "a" | "b" }
}

lr_macro::part! {
    part Unused;
    use super::Sums;
    extend rule expr -> u8 { "2" }
}
