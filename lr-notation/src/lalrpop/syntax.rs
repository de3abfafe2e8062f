//! The syntax of a LALRPOP file, from LALRPOP's book. Rust in it is kept as places in the text.

use super::code;
use std::ops::Range;

/// Bytes of the file.
pub type Place = Range<usize>;

pub struct Item<'a> {
    pub attributes: Vec<Attribute<'a>>,
    pub kind: ItemKind<'a>,
    /// With its attributes.
    pub place: Place,
}

pub enum ItemKind<'a> {
    Use,
    Header(Header<'a>),
    Extern(Vec<External<'a>>),
    /// The blocks of a `match`, strongest first.
    Match(Vec<Block<'a>>),
    Rule(Rule<'a>),
}

/// `#[…]` or `#![…]`
pub struct Attribute<'a> {
    pub text: &'a str,
    pub place: Place,
}

/// `grammar<generics>(parameters) where bounds;`
pub struct Header<'a> {
    pub generics: Vec<Place>,
    pub parameters: Vec<Parameter<'a>>,
    pub bounds: Option<Place>,
}

pub struct Parameter<'a> {
    pub name: &'a str,
    pub ty: Place,
}

/// What stands in `extern { … }`.
pub enum External<'a> {
    Type { name: &'a str, ty: Place, place: Place },
    Enum { ty: Place, block: Block<'a>, place: Place },
}

pub struct Block<'a> {
    pub entries: Vec<Entry<'a>>,
    /// What is between its braces.
    pub inside: Place,
}

/// A line of `match` or of `enum`.
pub struct Entry<'a> {
    pub attributes: Vec<Attribute<'a>>,
    pub terminal: Atom<'a>,
    pub target: Option<Code<'a>>,
    pub place: Place,
}

/// A name, `_`, a literal or a regex, as it is written.
#[derive(Clone)]
pub struct Atom<'a> {
    pub text: &'a str,
    pub place: Place,
}

pub struct Rule<'a> {
    pub visibility: Option<Place>,
    pub name: Atom<'a>,
    pub parameters: Vec<&'a str>,
    pub ty: Option<Place>,
    pub alternatives: Vec<Alternative<'a>>,
    /// What is between its braces, or else between `=` and `;`.
    pub inside: Place,
    pub has_braces: bool,
}

pub struct Alternative<'a> {
    pub attributes: Vec<Attribute<'a>>,
    pub symbols: Vec<Symbol<'a>>,
    pub condition: Option<Condition<'a>>,
    pub action: Option<Code<'a>>,
    /// With its attributes.
    pub place: Place,
}

/// `if X == "a"`
pub struct Condition<'a> {
    pub parameter: &'a str,
    pub operator: &'a str,
    pub literal: Atom<'a>,
    pub place: Place,
}

/// What follows `=>` or `=>?`.
pub struct Code<'a> {
    pub is_fallible: bool,
    /// With the blanks before it.
    pub text: &'a str,
    /// With the arrow.
    pub place: Place,
}

pub struct Symbol<'a> {
    pub choice: Choice<'a>,
    pub form: Form<'a>,
    /// The `?`, `*` and `+` after it.
    pub repeats: Vec<&'a str>,
    pub place: Place,
}

/// What angle brackets say of a symbol.
#[derive(Clone, Copy, PartialEq)]
pub enum Choice<'a> {
    None,
    Anonymous,
    Named {
        name: &'a str,
        is_mutable: bool,
    },
    /// A pattern such as `(a, b)`.
    Tuple(&'a str),
}

pub enum Form<'a> {
    Atom(Atom<'a>),
    Call(Atom<'a>, Vec<Symbol<'a>>),
    Group(Vec<Symbol<'a>>),
    /// `@L`
    Left,
    /// `@R`
    Right,
    /// `!`
    Error,
}

impl Attribute<'_> {
    /// The word that it begins with.
    pub fn name(&self) -> &str {
        code::tokens(self.text).find(|it| it.kind == code::Kind::Word).map_or("", |it| it.text)
    }

    /// The first string in it, without the quotes.
    pub fn value(&self) -> Option<&str> {
        code::tokens(self.text)
            .find(|it| it.kind == code::Kind::Quoted)
            .map(|it| it.text.trim_matches('"'))
    }
}

impl Atom<'_> {
    pub fn is_literal(&self) -> bool {
        self.text.starts_with('"')
    }

    pub fn is_regex(&self) -> bool {
        self.text.starts_with("r\"") || self.text.starts_with("r#")
    }
}

impl<'a> Symbol<'a> {
    pub fn is_named(&self) -> bool {
        matches!(self.choice, Choice::Named { .. } | Choice::Tuple(_))
    }

    /// Calls `visit` with it and with each symbol in it, from left to right.
    pub fn walk<'s>(&'s self, visit: &mut impl FnMut(&'s Self)) {
        visit(self);
        if let Form::Call(_, inner) | Form::Group(inner) = &self.form {
            inner.iter().for_each(|it| it.walk(visit));
        }
    }
}

lr_macro::grammar! {
    pub grammar Lalrpop;

    skip r"\s+";
    skip r"//[^\n]*";
    #[scan(code::comment)]
    skip "/*";

    fragment WORD = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[name = "a name"]
    token NAME = r"(?&WORD)" | r"`[^`\n]+`";
    // Only a `<` right after a name begins its arguments.
    #[name = "a name"]
    token CALL = r"(?&WORD)<";
    #[name = "a lifetime"]
    token LIFETIME = r"'(?&WORD)";
    #[name = "a number"]
    token NUMBER = r"[0-9]+";
    #[name = "a literal"]
    token LITERAL = r#""([^"\\]|\\(?s:.))*""#;
    #[name = "a regex"]
    #[scan(code::regex)]
    token REGEX = r##"r#*""##;
    #[name = "a tuple pattern"]
    token TUPLE = r"<\s*\([\p{XID_Continue}\s,()]*\)\s*:";
    #[name = "an attribute"]
    #[scan(code::attribute)]
    token ATTRIBUTE = "#[" | "#![";
    #[name = "an action"]
    #[scan(code::action)]
    token ACTION = "=>" | "=>?";
    #[name = "a `use`"]
    #[scan(code::import)]
    token USE = "use";
    contextual "grammar" "grammar<" "extern" "match" "else" "enum" "type" "where" "pub" "mut" "if";

    pub rule file -> Vec<Item<'input>> { item* }

    rule item -> Item<'input> { attributes:attribute* kind:item_kind => Item { attributes, kind, place: span!() } }

    rule attribute -> Attribute<'input> { text:ATTRIBUTE => Attribute { text, place: span!() } }

    rule item_kind -> ItemKind<'input> {
        USE ";" => ItemKind::Use,
        generics:generics parameters:("(" sep_trailing<parameter, ","> ")")? bounds:("where" bounds)? ";"
            => ItemKind::Header(Header { generics, parameters: parameters.unwrap_or_default(), bounds }),
        "extern" "{" all:external* "}" => ItemKind::Extern(all),
        "match" blocks:sep1<block, "else"> => ItemKind::Match(blocks),
        it:definition => ItemKind::Rule(it),
    }

    rule generics -> Vec<Place> {
        "grammar" => Vec::new(),
        ("grammar<" | "grammar" "<") all:sep_trailing<bound, ","> ">",
    }

    rule parameter -> Parameter<'input> { name:NAME ":" ty:ty => Parameter { name, ty } }

    // Types are only told apart from what surrounds them.
    #[name = "a type"]
    rule ty -> Place { type_part+ => span!() }
    rule bound -> Place { (type_part | ":")+ => span!() }
    rule bounds -> Place { (type_part | ":" | ",")+ => span!() }
    rule type_part {
        NAME, LIFETIME, NUMBER, "::", "&", "*", "+", "?", "!", "->",
        (CALL | "<") inner_part* ">",
        "(" inner_part* ")",
        "[" inner_part* "]",
    }
    rule inner_part { type_part, ",", "=", ";", ":" }

    rule external -> External<'input> {
        "type" name:NAME "=" ty:ty ";" => External::Type { name, ty, place: span!() },
        "enum" ty:ty block:block => External::Enum { ty, block, place: span!() },
    }

    rule block -> Block<'input> {
        "{" start:@end entries:sep_trailing<entry, ","> end:@start "}" => Block { entries, inside: start..end },
    }

    rule entry -> Entry<'input> {
        attributes:attribute* terminal:atom target:code? => Entry { attributes, terminal, target, place: span!() },
    }

    rule atom -> Atom<'input> { text:(NAME | LITERAL | REGEX) => Atom { text, place: span!() } }

    rule call -> Atom<'input> { text:CALL => Atom { text: &text[..text.len() - 1], place: span!().start..span!().end - 1 } }

    rule code -> Code<'input> {
        text:ACTION => {
            let is_fallible = text.starts_with("=>?");
            Code { is_fallible, text: &text[2 + usize::from(is_fallible)..], place: span!() }
        }
    }

    rule definition -> Rule<'input> {
        rule:head "=" "{" start:@end alternatives:sep_trailing<alternative, ","> end:@start "}" ";"?
            => Rule { alternatives, inside: start..end, has_braces: true, ..rule },
        rule:head "=" start:@end only:alternative end:@start ";" => Rule { alternatives: vec![only], inside: start..end, ..rule },
    }

    rule head -> Rule<'input> {
        visibility:visibility? name:defined ty:(":" ty)? => {
            let (name, parameters) = name;
            Rule { visibility, name, parameters, ty, alternatives: Vec::new(), inside: 0..0, has_braces: false }
        }
    }

    rule visibility -> Place { "pub" ("(" inner_part* ")")? => span!() }

    rule defined -> (Atom<'input>, Vec<&'input str>) {
        text:NAME => (Atom { text, place: span!() }, Vec::new()),
        name:call parameters:sep_trailing<NAME, ","> ">",
    }

    rule alternative -> Alternative<'input> {
        attributes:attribute* symbols:symbol+ condition:condition? action:code?
            => Alternative { attributes, symbols, condition, action, place: span!() },
        attributes:attribute* condition:condition? action:code
            => Alternative { attributes, symbols: Vec::new(), condition, action: Some(action), place: span!() },
    }

    rule condition -> Condition<'input> {
        "if" parameter:NAME operator:("==" | "!=" | "~~" | "!~") text:LITERAL
            => Condition { parameter, operator, literal: Atom { text, place: span!(text) }, place: span!() },
    }

    #[name = "a symbol"]
    rule symbol -> Symbol<'input> {
        repeated,
        choice:choice it:repeated ">" => Symbol { choice, place: span!(), ..it },
    }

    #[inline]
    rule choice -> Choice<'input> {
        "<" => Choice::Anonymous,
        "<" mutable:"mut"? name:NAME ":" => Choice::Named { name, is_mutable: mutable.is_some() },
        text:TUPLE => Choice::Tuple(text[1..text.len() - 1].trim()),
    }

    rule repeated -> Symbol<'input> {
        form:form repeats:("?" | "*" | "+")* => Symbol { choice: Choice::None, form, repeats, place: span!() },
    }

    rule form -> Form<'input> {
        it:atom => Form::Atom(it),
        name:call arguments:sep_trailing<symbol, ","> ">" => Form::Call(name, arguments),
        "(" symbols:symbol* ")" => Form::Group(symbols),
        "@L" => Form::Left,
        "@R" => Form::Right,
        "!" => Form::Error,
    }
}
