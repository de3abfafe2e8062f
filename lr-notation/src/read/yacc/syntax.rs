//! The syntax of a yacc or Bison file, from Bison's manual.
//!
//! A rule needs no `;`, so only the `:` after a name shows that a new one has begun. The rules are
//! therefore read as a flat list of items, which one token of lookahead is enough for.

use super::code;
use std::ops::Range;

/// A word of a declaration or of a rule, and its place.
#[derive(Clone)]
pub struct Placed<'a> {
    pub word: Word<'a>,
    pub place: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Word<'a> {
    Name(&'a str),
    /// With its quotes, as is a string.
    Character(&'a str),
    String(&'a str),
    Number(u64),
    /// C code, without its braces.
    Code(&'a str),
    /// A type tag, or anything else that does not bear on the grammar.
    Other,
}

/// `%name arguments`
pub struct Declaration<'a> {
    pub name: &'a str,
    pub place: Range<usize>,
    pub arguments: Vec<Placed<'a>>,
}

pub enum Item<'a> {
    Declaration(Declaration<'a>),
    /// `name:`
    Head(&'a str, Range<usize>),
    /// A `|`, and its place.
    Bar(Range<usize>),
    Semicolon,
    /// A symbol or an action.
    Part(Placed<'a>),
    /// `%prec symbol`
    Precedence(Placed<'a>),
    /// `%empty`, and its place.
    Empty(Range<usize>),
    /// `%expect N` or `%expect-rr N` in a rule.
    Expect(&'a str, u64),
    Ignored,
}

lr_macro::grammar! {
    pub grammar Yacc;
    type Error = &'static str;

    skip r"[\s,]+";
    skip r"//[^\n]*";
    skip r"/\*(?s:.)*?\*/";
    skip r"#[ \t]*line[^\n]*";

    #[name = "a name"]
    token NAME = r"[\p{XID_Start}_.][\p{XID_Continue}.-]*";
    #[name = "a number"]
    token NUMBER -> u64 = text:r"[0-9]+|0[xX][0-9A-Fa-f]+" => match text.split_once(['x', 'X']) {
        Some((_, digits)) => u64::from_str_radix(digits, 16),
        None => text.parse(),
    }.or(Err("this number is too large"))?;
    #[name = "a character"]
    token CHARACTER = r"'([^'\\\n]|\\.)+'";
    #[name = "a string"]
    token STRING = r#""([^"\\\n]|\\.)*""#;
    #[name = "a declaration"]
    token DIRECTIVE = r"%[A-Za-z][A-Za-z0-9_-]*";
    #[name = "a declaration"]
    token EXPECT = "%expect" | "%expect-rr" | "%expect_rr";
    #[name = "a named reference"]
    token REFERENCE = r"\[\s*[\p{XID_Start}_.][\p{XID_Continue}.-]*\s*\]";

    // C nests, so no regex finds its end. Each of these matches its opening, and a hook the rest.
    #[name = "code in braces"]
    #[scan(code::braced)]
    token CODE = "{" | r"%\?\s*\{";
    #[name = "`%{`"]
    #[scan(code::prologue)]
    token PROLOGUE = "%{";
    #[name = "a <type>"]
    #[scan(code::tag)]
    token TAG = "<";

    // The longest match would take the first `%%` for this too, but it cannot be shifted there.
    #[name = "\"%%\""]
    #[priority(1)]
    token EPILOGUE = r"%%(?s:.)*";
    contextual EPILOGUE;

    pub rule file -> Vec<Item<'input>> {
        mut items:preamble* "%%" rules:item* EPILOGUE? => {
            items.extend(rules);
            items
        }
    }

    rule preamble -> Item<'input> {
        name:(DIRECTIVE | EXPECT) arguments:argument*
            => Item::Declaration(Declaration { name, place: span!(name), arguments }),
        (PROLOGUE | ";") => Item::Ignored,
    }

    rule argument -> Placed<'input> {
        word:symbol => Placed { word, place: span!() },
        "_(" text:STRING ")" => Placed { word: Word::String(text), place: span!() },
        number:NUMBER => Placed { word: Word::Number(number), place: span!() },
        code:CODE => Placed { word: Word::Code(code.trim_matches(['{', '}'])), place: span!() },
        (TAG | "=") => Placed { word: Word::Other, place: span!() },
    }

    rule item -> Item<'input> {
        name:NAME REFERENCE? ":" => Item::Head(name, span!(name)),
        "|" => Item::Bar(span!()),
        ";" => Item::Semicolon,
        word:symbol REFERENCE? => Item::Part(Placed { word, place: span!(word) }),
        (TAG | "=")? CODE REFERENCE? => Item::Part(Placed { word: Word::Code(""), place: span!() }),
        "%prec" word:symbol => Item::Precedence(Placed { word, place: span!(word) }),
        "%empty" => Item::Empty(span!()),
        name:EXPECT count:NUMBER => Item::Expect(name, count),
        "%dprec" NUMBER => Item::Ignored,
        "%merge" TAG => Item::Ignored,
        name:DIRECTIVE arguments:argument* ";"
            => Item::Declaration(Declaration { name, place: span!(name), arguments }),
    }

    #[inline]
    rule symbol -> Word<'input> {
        name:NAME => Word::Name(name),
        text:CHARACTER => Word::Character(text),
        text:STRING => Word::String(text),
    }
}
