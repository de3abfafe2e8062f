//! Small languages, each with something that makes a parse depend on more than its own text.

use lr_runtime::{Cursor, Scan, Scanner};
use std::collections::BTreeSet;

lr_macro::grammar! {
    pub grammar Plain;
    skip r"\s+" | r"#[^\n]*" | r"/\*(?s:.)*?\*/";
    token NAME = r"[a-zé]+";
    token STRING = r#""[^"]*""#;
    left "+" "/";
    left "*";
    pub rule file { block }
    rule block { marker statement* }
    rule marker { () }
    rule statement {
        NAME "=" expr ";",
        "if" expr "then" block ("else" block)? "end",
        #[mistake("write `=`")] NAME ":=" expr ";",
    }
    rule expr { NAME, STRING, expr ("+" | "*" | "/") expr, "(" expr ")", NAME "[" sep<expr, ","> "]" }
}

pub const PLAIN: &[&str] = &[
    "a = b + c * (d + e);\n",
    "if a then\n  b = f[c, \"x y\"]; # note\n  if é then else c = d; end\nend\n",
    "/* a\n b */ x = y[];\n",
    "if b then\n",
    "end\n",
];

fn raw(rest: &str) -> Option<usize> {
    Some(rest.find("]]")? + 2)
}

lr_macro::grammar! {
    #[recovery(error_first)]
    pub grammar Modes;
    skip r"\s+";
    #[push(comment)]
    skip "(*";
    token NAME = r"[a-z]+";
    #[scan(raw)]
    token RAW = "[[";
    #[push(string)]
    token OPEN = "<";
    contextual "say";
    mode string {
        token TEXT = r"[^>$]+";
        #[push(default)]
        token HOLE = "$";
        #[pop]
        token CLOSE = ">";
    }
    #[pop]
    token FILLED = "!";
    mode comment {
        #[push(comment)]
        skip "(*";
        #[pop]
        skip "*)";
        skip r"[^*(]+|[*(]";
    }
    pub rule file { statement* }
    rule statement { "say" value+ ";", "{" statement* "}", error ";" }
    rule value { NAME, RAW, OPEN (TEXT | HOLE value FILLED)* CLOSE }
}

pub const MODES: &[&str] = &[
    "say say <a $ <b $c!> ! d>;\n",
    "(* a (* b *)\n*) say [[ a\n ]] b;\n",
    "{ say a; }\n",
    "{\n",
    "}\n",
];

/// Knows the names of types, and ends a statement at the end of its line.
#[derive(Clone, Default, PartialEq)]
pub struct Types(BTreeSet<String>);

fn declare(types: &mut Types, text: &str) {
    types.0.extend(text.split(|it: char| !it.is_alphabetic()).nth(1).map(str::to_owned));
}

impl Scanner<Scanned> for Types {
    fn scan(&mut self, at: &Cursor<'_, Scanned>) -> Scan {
        let line_ends = at.skipped().contains('\n') || at.rest().is_empty();
        match at.peek() {
            _ if line_ends && at.can_shift(Scanned::LINE) => Scan::Token(Scanned::LINE, 0),
            Some(next) if self.0.contains(next.text()) => {
                Scan::Token(Scanned::TYPE, next.text().len())
            }
            _ => Scan::Pass,
        }
    }
}

lr_macro::grammar! {
    pub grammar Scanned;
    type Scanner = Types;
    skip r"\s+";
    token NAME = r"[a-z]+";
    token TYPE;
    token LINE;
    pub rule file { (statement LINE)* }
    rule statement { definition, TYPE NAME, NAME "=" NAME, "{" (statement LINE)* "}" }
    #[observe(declare)]
    rule definition { "type" (NAME | TYPE) "{" (statement LINE)* "}" }
}

pub const SCANNED: &[&str] =
    &["a = b\n", "type t { }\nt a\n", "{ a = b\n }\n", "type u {\n", "}\n"];

lr_macro::grammar! {
    #[method(glr)]
    pub grammar Forked;
    skip r"\s+";
    token NAME = r"[a-z]+";
    pub rule file { statement* }
    rule statement { pattern "=" value ";", value ";", "{" statement* "}" }
    rule pattern { NAME, "(" sep<pattern, ","> ")" }
    rule value { NAME, "1", "(" sep<value, ","> ")" }
}

pub const FORKED: &[&str] =
    &["(a, (b, c)) = (a, 1);\n", "(a,\n (b, c), ());\n", "a;\n", "{\n", "}\n"];
