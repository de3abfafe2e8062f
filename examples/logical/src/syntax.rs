//! Parses with recovery, and turns the parser's errors into the language's own.

use crate::ast::Tree;
use crate::diagnostic::{Fault, Finding, MAX_DEPTH};
use crate::grammar::Logical;
use crate::words;
use alloc::string::ToString;
use alloc::vec::Vec;
use lr_runtime::{ErrorKind, ParseError};

pub struct Parsed<'source> {
    /// After an error it may lack parts, and have nodes that nothing refers to.
    pub tree: Tree<'source>,
    pub faults: Vec<Finding>,
    /// The words of a faulty declaration. Any of them may have been meant as a variable.
    pub lost_names: Vec<&'source str>,
}

pub fn parse(source: &str) -> Parsed<'_> {
    let mut tree = Tree::default();
    let recovered = Logical::program(&mut tree).max_depth(MAX_DEPTH).recover(source);
    let mut faults: Vec<Finding> =
        recovered.errors.iter().map(|error| finding(source, error)).collect();
    // A malformed word that stands in the wrong place fails twice.
    faults.dedup();
    if recovered.value.is_none()
        && let Some(last) = faults.last()
        && last.fault != Fault::TooDeep
    {
        faults.push(Finding { span: last.span.clone(), fault: Fault::Stopped });
    }
    let body =
        tree.statements.iter().map(|statement| statement.span.start).min().unwrap_or(source.len());
    let lost_names = lost_names(&source[..body], &faults);
    Parsed { tree, faults, lost_names }
}

/// The words of `head`, the source up to its first statement, if it has one of the `faults`.
pub fn lost_names<'source>(head: &'source str, faults: &[Finding]) -> Vec<&'source str> {
    let is_damaged = faults.iter().any(|it| it.span.start < head.len());
    let declaration = if is_damaged { head } else { "" };
    declaration.split(|it: char| !it.is_ascii_alphabetic()).collect()
}

/// A malformed word is reported as that, whether or not a name could have stood there.
pub fn finding(source: &str, error: &ParseError<Logical>) -> Finding {
    let text = &source[error.span()];
    let fault = match (error.kind(), words::check(text)) {
        (ErrorKind::TooDeep, _) => Fault::TooDeep,
        (_, Err(fault)) if error.found() == Some(Logical::NAME) => {
            Fault::Word { word: words::excerpt(text), fault }
        }
        _ => Fault::Syntax {
            message: error.message().to_string(),
            expected: error.expected().map(|terminal| terminal.name().trim_matches('"')).collect(),
        },
    };
    Finding { span: error.span(), fault }
}
