//! The syntax of Lua 5.4, with the reference manual's names for the rules and no hint for recovery.
//!
//! It leaves to a later pass what Lua checks beyond syntax: labels, attributes, where `break` and
//! `...` may stand, and the range of a numeric escape.
//!
//! ```
//! let error = lua::Lua::file().parse("print(1 2)").unwrap_err();
//! assert_eq!(error.span(), 8..9);
//! ```

lr_macro::grammar! {
    /// Lua 5.4.
    pub grammar Lua;

    fragment SPACE = r"[ \t\r\n\x0B\x0C]";
    fragment HEX = r"[0-9a-fA-F]";
    fragment LONG_BRACKET = r"\[=*\[";
    fragment ESCAPE = r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z(?&SPACE)*|x(?&HEX){2}|u\{(?&HEX)+\})"#;

    skip r"(?&SPACE)+";
    #[scan(long_bracket)]
    skip r"--(?&LONG_BRACKET)";
    // A line comment must not match a long bracket, or it would be the longer match.
    skip r"--(\[=*|([^\[\r\n]|\[=*[^=\[\r\n])[^\r\n]*)?";

    token SHEBANG = r"#![^\n]*";
    #[name = "a name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    // Lua refuses `3x` and `1..2`.
    #[name = "a number"]
    #[not_before(r"[A-Za-z0-9_.]")]
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
        | r"0[xX]((?&HEX)+\.?(?&HEX)*|\.(?&HEX)+)([pP][+-]?[0-9]+)?";
    #[name = "a string"]
    token STRING = r#""([^"\\\r\n]|(?&ESCAPE))*""# | r"'([^'\\\r\n]|(?&ESCAPE))*'";
    #[name = "a long string"]
    #[scan(long_bracket)]
    token LONG_STRING = r"(?&LONG_BRACKET)";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    /// A source file.
    pub rule file { SHEBANG? block }
    rule block { stat* retstat? }

    #[name = "a statement"]
    rule stat {
        ";",
        sep1<var, ","> "=" explist,
        // A "(" continues what stands before it, even on a new line.
        #[prefer_shift("(")] functioncall,
        "::" NAME "::",
        "break",
        "goto" NAME,
        "do" block "end",
        "while" exp "do" block "end",
        "repeat" block "until" exp,
        "if" exp "then" block ("elseif" exp "then" block)* ("else" block)? "end",
        "for" NAME "=" exp "," exp ("," exp)? "do" block "end",
        "for" sep1<NAME, ","> "in" explist "do" block "end",
        "function" funcname funcbody,
        "local" "function" NAME funcbody,
        "local" sep1<(NAME attrib?), ","> ("=" explist)?,
    }
    rule attrib { "<" NAME ">" }
    rule retstat { "return" explist? ";"? }

    rule funcname { sep1<NAME, "."> (":" NAME)? }
    rule funcbody { "(" parlist? ")" block "end" }
    rule parlist { sep1<NAME, ","> ("," "...")?, "..." }

    rule explist { sep1<exp, ","> }
    #[name = "an expression"]
    rule exp {
        "nil", "false", "true", NUMBER, string, "...",
        "function" funcbody,
        tableconstructor,
        #[prefer_shift("(")] prefixexp,
        exp binop exp,
        #[prec(UNARY)] unop exp,
    }
    #[inline]
    rule string { STRING, LONG_STRING }
    #[name = "an operator"]
    #[inline]
    rule binop {
        "or", "and", "<", ">", "<=", ">=", "~=", "==", "|", "~", "&", "<<", ">>", "..",
        "+", "-", "*", "/", "//", "%", "^",
    }
    rule unop { "-", "not", "#", "~" }

    // Inline, to turn the reduce/reduce conflict of `f() (g)()` into a shift/reduce one.
    #[inline]
    rule prefixexp { var, functioncall, "(" exp ")" }
    rule var { NAME, prefixexp "[" exp "]", prefixexp "." NAME }
    rule functioncall { prefixexp (":" NAME)? args }
    #[name = "arguments"]
    rule args { "(" explist? ")", tableconstructor, string }

    rule tableconstructor { "{" sep_trailing<field, ("," | ";")> "}" }
    rule field { "[" exp "]" "=" exp, NAME "=" exp, exp }
}

/// After `[==[` or `--[==[`: the length up to the end of `]==]`.
fn long_bracket(matched: &str, rest: &str) -> Option<usize> {
    let closer = matched.trim_start_matches('-').replace('[', "]");
    Some(rest.find(&closer)? + closer.len())
}
