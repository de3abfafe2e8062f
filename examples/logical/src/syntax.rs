//! Parses with recovery, and turns the parser's errors into the language's own.

use crate::ast::{Span, Tree};
use crate::diagnostic::Fault;
use crate::grammar::Logical;
use crate::words;
use alloc::string::ToString;
use alloc::vec::Vec;
use lr_runtime::{ErrorKind, ParseError};

/// The most symbols that the parser's stack may hold. An `IF` takes six, a bracket or `NOT` one.
pub const MAX_DEPTH: usize = 10_000;

pub struct Parsed<'source> {
    /// After an error it may lack parts, and have nodes that nothing refers to.
    pub tree: Tree<'source>,
    pub faults: Vec<(Span, Fault)>,
    /// The words of a faulty declaration. Any of them may have been meant as a variable.
    pub lost_names: Vec<&'source str>,
}

pub fn parse(source: &str) -> Parsed<'_> {
    let mut tree = Tree::default();
    let recovered = Logical::program(&mut tree).max_depth(MAX_DEPTH).recover(source);
    let mut faults: Vec<(Span, Fault)> =
        recovered.errors.iter().map(|error| (error.span(), fault(source, error))).collect();
    // A malformed word that stands in the wrong place fails twice.
    faults.dedup();
    if recovered.value.is_none()
        && let Some((span, last)) = faults.last()
        && *last != Fault::TooDeep
    {
        faults.push((span.clone(), Fault::Stopped));
    }
    let body =
        tree.statements.iter().map(|statement| statement.span.start).min().unwrap_or(source.len());
    let is_damaged = faults.first().is_some_and(|(span, _)| span.start < body);
    let declaration = if is_damaged { &source[..body] } else { "" };
    let lost_names = declaration.split(|it: char| !it.is_ascii_alphabetic()).collect();
    Parsed { tree, faults, lost_names }
}

/// A malformed word is reported as that, whether or not a name could have stood there.
pub fn fault(source: &str, error: &ParseError<Logical>) -> Fault {
    let text = &source[error.span()];
    match (error.kind(), words::check(text)) {
        (ErrorKind::TooDeep, _) => Fault::TooDeep,
        (_, Err(fault)) if error.found() == Some(Logical::NAME) => {
            Fault::Word { word: words::excerpt(text), fault }
        }
        _ => Fault::Syntax {
            message: error.message().to_string(),
            expected: error.expected().map(|terminal| terminal.name().trim_matches('"')).collect(),
        },
    }
}
