//! A parser with a derived AST, a model, `!(…)`, a fork in a list and a scanner that skips.

#![no_main]

use lr_runtime::{Cursor, Model, Scan, Scanner};
use std::sync::LazyLock;

lr_macro::grammar! {
    #[ast(ast, borrow)]
    grammar Script;
    type Scanner = Lines;
    skip r"\s+";
    token NAME = r"[a-z]+";
    contextual token REGEX = r"/[^/]+/";
    #[hidden]
    token LINE;
    left "/";

    pub rule file { statement* }
    rule statement {
        #[node(Block)] "{" body:statement* "}",
        #[node(Value)] !("{") value:expr (";" | LINE),
    }
    rule expr {
        #[node(Quotient)] left:expr "/" right:expr,
        #[node(Atom)] text:(NAME | REGEX),
        #[node(Object)] "{" values:sep<expr, ","> "}",
        #[node(Tuple)] "(" values:sep1<expr, ","> ")",
        #[node(Lambda)] #[fork] "(" parameters:sep1<NAME, ","> ")" "=>" "{" body:expr "}",
    }
}

/// Ends a line wherever the parser can take that. A `#` and one more byte are a comment.
#[derive(Clone, Default, PartialEq)]
struct Lines;

impl Scanner<Script> for Lines {
    const ASK_BEFORE: Option<&[u8]> = Some(b"#");

    fn scan(&mut self, at: &Cursor<'_, Script>) -> Scan {
        if at.rest().starts_with('#') {
            Scan::Skip(2)
        } else if at.skipped().contains('\n') && at.can_shift(Script::LINE) {
            Scan::Token(Script::LINE, 0)
        } else {
            Scan::Pass
        }
    }
}

static MODEL: LazyLock<Model<Script>> =
    LazyLock::new(|| Script::file().learn(["a / b;\n{ (a, b) => { /c/ }\n}", "({a, b}, c)\n"]));

libfuzzer_sys::fuzz_target!(|input: &str| lr_fuzz::agree!(
    Script::file().with_model(&MODEL),
    input
));
