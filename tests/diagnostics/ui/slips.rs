lr_macro::grammar! {
    grammar Semicolon;
    token LENGTH -> usize = text:r"[a-z]+" => text.len()
    pub rule length -> usize { LENGTH }
}

lr_macro::grammar! {
    grammar Lifetime;
    pub rule words -> Vec<&'a str> { r"[a-z]"* }
}

lr_macro::grammar! {
    grammar Question;
    pub rule number -> u8 { digits:r"[0-9]+" => digits.parse()? }
}

lr_macro::grammar! {
    grammar Parameter(names: Vec<String>);
    pub rule count -> usize { "a" => names.len(), "b" => 0 }
}

fn main() {}
