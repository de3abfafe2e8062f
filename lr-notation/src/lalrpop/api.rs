//! The layer that gives a converted grammar the API of LALRPOP's parsers.

use super::code;
use super::model::Model;
use super::syntax::ItemKind;
use std::str::FromStr;

/// A version of `lalrpop_util`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Version {
    minor: u32,
}

impl Version {
    pub(super) const LATEST: Self = Self { minor: 23 };
}

impl FromStr for Version {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let minor = text.strip_prefix("0.").and_then(|it| it.split('.').next()?.parse().ok());
        let minor = minor.filter(|it| (19..=Self::LATEST.minor).contains(it));
        minor.map(|minor| Self { minor }).ok_or_else(|| "the versions are 0.19 to 0.23".into())
    }
}

pub struct Api<'a> {
    pub model: &'a Model<'a>,
    /// The name of the grammar's type.
    pub grammar: &'a str,
    pub version: Version,
}

/// An entry, and the type of its value.
pub struct Entry {
    /// The position of its item.
    pub index: usize,
    pub ty: String,
}

impl Api<'_> {
    /// The functions that make LALRPOP's errors of lr's.
    pub fn errors(&self, has_recovery: bool) -> String {
        let (grammar, eof) = (
            self.grammar,
            if self.version.minor < 20 { "UnrecognizedEOF" } else { "UnrecognizedEof" },
        );
        let (generics, own, theirs, token) = match self.model.token {
            Some(_) => ("<L, T, E>", "L, T", "L, T, E", "token"),
            None => (
                "<E>",
                "usize, lr_runtime::Lexeme<'_>",
                "usize, lalrpop_util::lexer::Token<'_>, E",
                "token: lalrpop_token(token)",
            ),
        };
        let mut text = format!(
            "
fn lalrpop_error{generics}(cause: lr_runtime::Unexpected<{grammar}, {own}>) -> lalrpop_util::ParseError<{theirs}> {{
    extern crate alloc;
    let names = cause.error.expected().filter(|it| *it != lr_runtime::Terminal::END).map(|it| it.name());
    let mut expected: alloc::vec::Vec<_> = names.map(alloc::string::String::from).collect();
    expected.sort_by_key(|it| (!it.starts_with('\"'), !it.contains('\"'), it.clone()));
    match cause.token {{
        ::core::option::Option::Some(token) => lalrpop_util::ParseError::UnrecognizedToken {{ {token}, expected }},
        ::core::option::Option::None => lalrpop_util::ParseError::{eof} {{ location: cause.after, expected }},
    }}
}}
"
        );
        if self.model.token.is_none() {
            text += &format!(
                "
fn lalrpop_token((start, lexeme, end): (usize, lr_runtime::Lexeme<'_>, usize)) -> (usize, lalrpop_util::lexer::Token<'_>, usize) {{
    let index = <{grammar} as lr_runtime::Grammar>::terminals().position(|it| it == lexeme.terminal());
    (start, lalrpop_util::lexer::Token(index.unwrap_or(0), lexeme.text()), end)
}}
"
            );
        }
        if has_recovery {
            let tokens = if self.model.token.is_some() {
                "skipped.tokens"
            } else {
                "skipped.tokens.into_iter().map(lalrpop_token).collect()"
            };
            text += &format!(
                "
fn lalrpop_recovery{generics}(skipped: lr_runtime::Skipped<{grammar}, {own}>) -> lalrpop_util::ErrorRecovery<{theirs}> {{
    lalrpop_util::ErrorRecovery {{ error: lalrpop_error(skipped.cause), dropped_tokens: {tokens} }}
}}
"
            );
        }
        text
    }

    /// The header's generics, with `'input` if the lexer is built in.
    fn generics(&self) -> Vec<&str> {
        let mut generics: Vec<&str> =
            self.model.header.generics.iter().map(|it| self.model.at(it)).collect();
        if self.model.token.is_none() && !generics.iter().any(|it| name(it) == "'input") {
            generics.insert(0, "'input");
        }
        generics
    }

    fn bounds(&self) -> String {
        let bounds =
            self.model.header.bounds.as_ref().map(|it| code::without_docs(self.model.at(it)));
        bounds.map_or(String::new(), |it| format!("\n            where {it}"))
    }

    /// The trait of the items that LALRPOP's parsers take from a lexer.
    fn to_triple(&self) -> String {
        let (model, generics, bounds) =
            (self.model, self.generics(), self.bounds().replace("\n           ", ""));
        let (declared, applied) =
            (angled(generics.iter().copied()), angled(generics.iter().map(|it| name(it))));
        let (location, token, error) =
            (model.location_type(), model.token_type(), model.error_type());
        let (parameter, item) =
            if self.version.minor < 21 { ("value: Self", "value") } else { ("self", "self") };
        let triple = format!("({location}, {token}, {location})");
        let signature = format!(
            "fn to_triple({parameter}) -> ::core::result::Result<{triple}, lalrpop_util::ParseError{}>",
            model.error_arguments()
        );
        let (plain, whole, each) = match model.has_locations() {
            true => (triple.as_str(), item.to_owned(), ""),
            false => (token, format!("((), {item}, ())"), ".map(|token| ((), token, ()))"),
        };
        format!(
            "
/// An item of a lexer.
#[allow(clippy::type_complexity, dead_code, private_interfaces)]
pub trait __ToTriple{declared}{bounds} {{
    /// The token between its start and its end, or the lexer's error.
    {signature};
}}

impl{declared} __ToTriple{applied} for {plain}{bounds} {{
    {signature} {{
        ::core::result::Result::Ok({whole})
    }}
}}

impl{declared} __ToTriple{applied} for ::core::result::Result<{plain}, {error}>{bounds} {{
    {signature} {{
        {item}{each}.map_err(|error| lalrpop_util::ParseError::User {{ error }})
    }}
}}
"
        )
    }

    /// A parser for each of `entries`. `needs_input` says that actions see the text as `input`.
    pub fn parsers(&self, entries: &[Entry], needs_input: bool, can_fail: bool) -> String {
        let (model, grammar, mut generics, bounds) =
            (self.model, self.grammar, self.generics(), self.bounds());
        let applied = angled(generics.iter().map(|it| name(it)));
        let types =
            Vec::from_iter(generics.iter().map(|it| name(it)).filter(|it| !it.starts_with('\'')))
                .join(", ");
        let turbofish = if types.is_empty() { types } else { format!("::<{types}>") };
        let parameters: String = model
            .header
            .parameters
            .iter()
            .map(|it| format!("{}: {}, ", it.name, model.at(&it.ty)))
            .collect();
        let arguments = Vec::from_iter(
            model.header.parameters.iter().map(|it| it.name).chain(needs_input.then_some("input")),
        )
        .join(", ");
        let item = format!(
            "__TOKEN: __ToTriple{applied}, __TOKENS: ::core::iter::IntoIterator<Item = __TOKEN>"
        );
        let (mut text, source, tokens) = match model.token {
            Some(_) => {
                generics.push(&item);
                (self.to_triple(), "__tokens: __TOKENS", "__tokens.into_iter().map(__TOKEN::to_triple)".into())
            }
            None => (
                "\n#[allow(unused_imports)]\npub use lalrpop_util::lexer::Token;\n".into(),
                "input: &'input str",
                format!(
                    "<{grammar} as lr_runtime::Grammar>::tokens(input).map(|it| {{
                    it.map(|it| (it.span().start, it, it.span().end)).map_err(|it| lalrpop_util::ParseError::InvalidToken {{ location: it.span().start }})
                }})"
                ),
            ),
        };
        let (generics, error) = (generics.join(", "), model.error_arguments());
        let failure = if can_fail { "error" } else { "match error {}" };
        text += &format!(
            "
macro_rules! lalrpop_parser {{
    ($visibility:vis $parser:ident, $entry:ident, $value:ty) => {{
        /// A parser with the API of LALRPOP's.
        #[derive(Default)]
        #[allow(dead_code, non_camel_case_types)]
        $visibility struct $parser(());

        #[allow(dead_code, private_interfaces, clippy::too_many_arguments, clippy::type_complexity, clippy::extra_unused_lifetimes)]
        impl $parser {{
            /// It costs nothing to make.
            $visibility fn new() -> Self {{
                Self(())
            }}

            /// Parses the whole input.
            $visibility fn parse<{generics}>(&self, {parameters}{source}) -> ::core::result::Result<$value, lalrpop_util::ParseError{error}>{bounds}
            {{
                let __tokens = {tokens};
                {grammar}::$entry{turbofish}({arguments}).max_depth(usize::MAX).parse_owned(__tokens).map_err(|it| match it {{
                    lr_runtime::Rejection::Syntax(cause) => lalrpop_error(cause),
                    lr_runtime::Rejection::Lexer(error) => error,
                    lr_runtime::Rejection::Action(error) => {failure},
                }})
            }}
        }}
    }};
}}

"
        );
        for Entry { index, ty } in entries {
            let item = &model.items[*index];
            let ItemKind::Rule(rule) = &item.kind else { continue };
            for predicate in model.predicates(&item.attributes) {
                text += &format!("#[cfg({predicate})]\n");
            }
            let (visibility, entry) = (
                rule.visibility.as_ref().map_or("", |it| model.at(it)),
                model.identifier(rule.name.text),
            );
            let parser = if rule.name.text.starts_with('`') { &entry } else { rule.name.text };
            text += &format!("lalrpop_parser!({visibility} {parser}Parser, {entry}, {ty});\n");
        }
        text
    }
}

/// The name of a generic, without its bounds.
fn name(generic: &str) -> &str {
    code::tokens(generic).next().map_or("", |it| it.text)
}

/// `<a, b>`, or nothing for none.
fn angled<'a>(generics: impl Iterator<Item = &'a str>) -> String {
    let list = Vec::from_iter(generics).join(", ");
    if list.is_empty() { list } else { format!("<{list}>") }
}
