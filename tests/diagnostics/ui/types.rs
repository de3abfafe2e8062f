lr_macro::grammar! {
    grammar Types;
    token NUM -> u8 = text:r"[0-9]" => text.len();
    token WORD -> String = r"[a-z]+";
    pub rule start -> u8 {
        a:NUM "+" b:WORD => a + b.length(),
        "-" a:NUM => a > 0,
        "(" WORD ")",
        "?" a:r"[.]" => a.parse()?,
    }
}

lr_macro::grammar! {
    grammar Fallible;
    type Error = String;
    pub rule start -> u8 {
        "a" => return Err(5),
        text:"b" => text.parse::<u16>().map_err(|error| error.to_string())?,
    }
}

fn main() {}
