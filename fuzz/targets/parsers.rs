//! Generated parsers: `parse`, `recover`, `tree` and `trace` have to agree on any input.

#![no_main]

use lr_fuzz::agree;

/// After `#`: a digit that gives the number of bytes that follow it.
fn counted(rest: &str) -> Option<usize> {
    Some(1 + rest.chars().next()?.to_digit(10)? as usize)
}

lr_macro::grammar! {
    // Every feature of the lexer, and `error`.
    grammar Rich;
    type Error = std::num::ParseIntError;

    skip r"\s+";
    skip r"/\*(?s:.)*?\*/";
    #[scan(counted)] skip "#";
    #[missing(0)] token NUM -> u8 = digits:r"[0-9]+" => digits.parse()?;
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";
    token REGEX = r"/[^/*][^/]*/";
    #[push(string)] token OPEN = "\"";
    #[pop] token END = "}";
    contextual "as" ">>" REGEX;

    mode string {
        token TEXT = r#"[^"{]+"#;
        #[push(default)] token CODE = "{";
        #[pop] token CLOSE = "\"";
    }

    nonassoc ">";
    left ">>" "/";
    left "as";

    pub rule file -> Vec<String> { (expr ";")* }
    rule expr -> String {
        a:expr op:(">" | ">>" | "/") b:expr => format!("({a}{op}{b}{:?})", span!()),
        a:expr "as" ty,
        "[" items:sep_trailing<expr, ","> "]" => items.concat(),
        "(" error ")" => "?".into(),
        OPEN parts:part* CLOSE => parts.concat(),
        value:NUM => value.to_string(),
        text:(NAME | REGEX) => text.into(),
    }
    rule part -> String { text:TEXT => text.into(), CODE value:expr END }
    rule ty { NAME ("<" ty ">")? }
}

lr_macro::grammar! {
    // What the lexer's fast path covers: runs, strings, keywords and falling back.
    grammar Plain;

    skip r"[ \t\r\n]+";
    skip r"//[^\n]*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token STRING = r#""([^"\\\n]|\\["\\n])*""#;

    pub rule file -> Vec<String> { item* }
    rule item -> String {
        text:(NAME | NUMBER | STRING | "-" | "->" | "->>=" | ">" | "." | "/" | r"@a*b" | "@") => format!("{text}{:?}", span!()),
        "if" test:item "then" body:item* "end" => test + &body.concat(),
        "(" items:sep<item, ","> ")" => items.concat(),
    }
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    agree!(Rich::file(), input);
    agree!(Plain::file(), input);
});
