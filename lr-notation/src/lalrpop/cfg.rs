//! `#[cfg]`, as LALRPOP evaluates it.
//!
//! LALRPOP knows only Cargo's features, which it learns from the environment in lower case and with
//! `-` for `_`. So `unix` and `feature = "a_b"` are false there, and must not reach rustc as they are.

use super::code::{self, Kind, Piece};
use super::syntax::Attribute;
use crate::message::Message;
use std::collections::BTreeSet;
use std::fmt;
use std::iter::Peekable;

/// The most levels of brackets in a predicate.
const DEEPEST: usize = 32;

/// The features that are on, as they are written.
pub type Features<'a> = BTreeSet<&'a str>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Predicate<'a> {
    /// With its quotes.
    Feature(&'a str),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl<'a> Predicate<'a> {
    const FALSE: Self = Self::Any(Vec::new());

    /// What the `#[cfg]` `attribute` asks. A warning tells of each part that is always false.
    pub fn read(attribute: &Attribute<'a>, warnings: &mut Vec<Message>) -> Result<Self, Message> {
        let tokens = code::tokens(attribute.text).skip_while(|it| it.kind != Kind::Word).skip(1);
        let mut reader = Reader { attribute, tokens: tokens.peekable(), warnings };
        reader.expect("(")?;
        Ok(reader.list(0)?.into_iter().next().unwrap_or(Self::FALSE))
    }

    pub fn all(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(Self::All, |[only]| only)
    }

    pub fn any(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(Self::Any, |[only]| only)
    }

    pub fn holds(&self, features: &Features<'_>) -> bool {
        match self {
            Self::Feature(name) => features.contains(name),
            Self::Not(part) => !part.holds(features),
            Self::All(parts) => parts.iter().all(|it| it.holds(features)),
            Self::Any(parts) => parts.iter().any(|it| it.holds(features)),
        }
    }

    /// The features that it names.
    pub fn features(&self) -> Vec<&'a str> {
        match self {
            Self::Feature(name) => vec![name],
            Self::Not(part) => part.features(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::features).collect(),
        }
    }
}

impl fmt::Display for Predicate<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |parts: &[Self]| Vec::from_iter(parts.iter().map(Self::to_string)).join(", ");
        match self {
            Self::Feature(name) => write!(formatter, "feature = {name}"),
            Self::Not(part) => write!(formatter, "not({part})"),
            Self::All(parts) => write!(formatter, "all({})", list(parts)),
            Self::Any(parts) => write!(formatter, "any({})", list(parts)),
        }
    }
}

struct Reader<'a, 'r, Tokens: Iterator> {
    attribute: &'r Attribute<'a>,
    tokens: Peekable<Tokens>,
    warnings: &'r mut Vec<Message>,
}

impl<'a, Tokens: Iterator<Item = Piece<'a>>> Reader<'a, '_, Tokens> {
    /// The predicates up to a `)`.
    fn list(&mut self, depth: usize) -> Result<Vec<Predicate<'a>>, Message> {
        if depth > DEEPEST {
            let text = format!("this is nested too deeply: the limit is {DEEPEST} levels");
            return Err(Message::error(self.attribute.place.clone(), text));
        }
        let mut parts = Vec::new();
        while !self.eat(")") {
            parts.push(self.predicate(depth)?);
            if !self.eat(",") {
                self.expect(")")?;
                break;
            }
        }
        Ok(parts)
    }

    fn predicate(&mut self, depth: usize) -> Result<Predicate<'a>, Message> {
        let word = self.next(Kind::Word)?;
        if self.eat("(") {
            let parts = self.list(depth + 1)?;
            match word {
                "all" => return Ok(Predicate::All(parts)),
                "any" => return Ok(Predicate::Any(parts)),
                "not" if let Some(first) = parts.into_iter().next() => {
                    return Ok(Predicate::Not(first.into()));
                }
                _ => {}
            }
        } else if self.eat("=") {
            let name = self.next(Kind::Quoted)?;
            if word == "feature" {
                return Ok(self.feature(name));
            }
        }
        Ok(self.never(format!("LALRPOP takes `{word}` to be false, so it becomes `any()`")))
    }

    fn feature(&mut self, name: &'a str) -> Predicate<'a> {
        if !name.contains(|it: char| it == '_' || it.is_ascii_uppercase()) {
            return Predicate::Feature(name);
        }
        self.never(format!(
            "LALRPOP never finds a Cargo feature with `_` or a capital, so {name} becomes `any()`"
        ))
    }

    fn never(&mut self, warning: String) -> Predicate<'a> {
        self.warnings.push(Message::warning(self.attribute.place.clone(), warning));
        Predicate::FALSE
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.tokens.next_if(|it| it.text == mark).is_some()
    }

    fn expect(&mut self, mark: &str) -> Result<(), Message> {
        if self.eat(mark) { Ok(()) } else { Err(self.malformed()) }
    }

    fn next(&mut self, kind: Kind) -> Result<&'a str, Message> {
        self.tokens.next_if(|it| it.kind == kind).map(|it| it.text).ok_or_else(|| self.malformed())
    }

    fn malformed(&self) -> Message {
        let text = "expected a predicate, as in `#[cfg(feature = \"x\")]`";
        Message::error(self.attribute.place.clone(), text)
    }
}
