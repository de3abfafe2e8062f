//! The tokens. Keywords and operators stand in the rules.

lr_macro::part! {
    pub part Tokens;

    // Line ends are skipped too. The scanner finds those that count.
    skip r"[ \t\x0c\r\n]+";
    skip r"#[^\r\n\x00]*";
    skip r"\\(\r\n?|\n)";

    #[name = "end of line"]
    token NEWLINE;
    #[name = "indentation"]
    token INDENT;
    #[name = "end of block"]
    token DEDENT;

    #[name = "name"]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";

    #[inline]
    rule name -> Text { NAME => build.name(span!()) }

    // `match (x):` and `match(x)` begin alike. Where `case` is a keyword, no name can stand.
    #[fork]
    contextual "match" "type";
    contextual "case";

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment EXPONENT = r"[eE][+-]?(?&DIGITS)";
    fragment REAL = r"((?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS))(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";

    #[name = "integer"]
    token INTEGER = r"[1-9](_?[0-9])*|0(_?0)*"
        | r"0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+";
    #[name = "float"]
    token FLOAT = r"(?&REAL)";
    #[name = "imaginary number"]
    token IMAGINARY = r"((?&REAL)|(?&DIGITS))[jJ]";

    // No rule takes this. Some keywords may touch a number, as in `1if a else b`, but not these.
    #[allow(unused)]
    #[name = "malformed number"]
    token MALFORMED = r"((?&REAL)|(?&DIGITS)|0[oObB][0-7_]+)[jJ]?(as|from)|0o";

    #[observe(Layout::open_bracket)]
    #[name = "\"(\""]
    token OPEN_ROUND = "(";
    #[observe(Layout::open_bracket)]
    #[name = "\"[\""]
    token OPEN_SQUARE = "[";
    #[observe(Layout::open_bracket)]
    #[name = "\"{\""]
    token OPEN_CURLY = "{";
    #[observe(Layout::close_bracket)]
    #[name = "\")\""]
    token CLOSE_ROUND = ")";
    #[observe(Layout::close_bracket)]
    #[name = "\"]\""]
    token CLOSE_SQUARE = "]";
    #[observe(Layout::close_bracket)]
    #[name = "\"}\""]
    token CLOSE_CURLY = "}";
}
