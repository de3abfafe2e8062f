//! Generated parsers: `parse`, `recover`, `tree` and `trace` have to agree on any input.

#![no_main]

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

macro_rules! agree {
    ($parser:expr, $input:expr) => {{
        let (parsed, tree) = ($parser.parse($input), $parser.tree($input));
        assert_eq!(tree.as_ref().err(), $parser.trace($input).error());
        if !parsed.as_ref().is_err_and(|error| error.action_error().is_some()) {
            assert_eq!(tree.as_ref().err(), parsed.as_ref().err());
        }
        let (mut trees, mut errors) = (Vec::from_iter(tree), Vec::from_iter(parsed.clone().err()));
        // To repair noise takes a thousand times as long as to reject it, so most noise is spared.
        if parsed.is_ok() || $input.bytes().fold(0, u8::wrapping_add) < 8 {
            let recovered = $parser.recover($input);
            assert_eq!(parsed.is_ok(), recovered.errors.is_empty());
            assert!(parsed.is_err() || parsed.ok() == recovered.value);
            errors.extend(recovered.errors);
            trees.extend($parser.recover_tree($input).value);
        }
        for error in errors {
            assert!($input.get(error.span()).is_some());
            assert!(!error.render($input).to_string().is_empty());
        }
        for tree in trees {
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), $input);
        }
    }};
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    agree!(Rich::file(), input);
    agree!(Plain::file(), input);
});
