//! `logical lsp`: what `lr-lsp` needs to know of LOGICAL.

use super::analysis::{self, Document};
use super::layout;
use crate::diagnostic::Fault;
use crate::grammar::{Logical, nodes};
use crate::{syntax, words};
use lr_lsp::{Completion, Diagnostic, Edit, Kind, Language, Names};
use lr_runtime::Node;
use std::format;
use std::prelude::rust_2024::*;

pub fn language() -> Language<Logical> {
    let language = Language::new("logical", analysis::open)
        .version(env!("CARGO_PKG_VERSION"))
        .names(describe)
        .ignore_case()
        .rename_unresolved()
        .check_name(|new| {
            let refusal = |fault| format!("`{}` is not allowed: {fault}", words::excerpt(new));
            words::check(new).map(drop).map_err(refusal)
        })
        .error_message(|document, error| syntax::finding(document.text(), error).fault.to_string())
        .check(check)
        .complete(marks)
        .format(format)
        .class(Logical::NAME, Kind::Variable);
    let operators = [Logical::NOT, Logical::AND, Logical::OR, Logical::EQU];
    operators.into_iter().fold(language, |language, it| language.class(it, Kind::Operator))
}

fn describe(node: Node<'_, '_>, names: &mut Names<'_>) {
    for name in nodes::Declaration::cast(node).into_iter().flat_map(|it| it.names().items()) {
        match words::check(name.text()) {
            Ok(_) => names.define(Kind::Variable, name),
            // A malformed word declares nothing, but a rename can still mend it.
            Err(_) => names.refer(&[], name),
        }
    }
    for name in analysis::used_by(node) {
        names.refer(&[Kind::Variable], name);
    }
}

/// What `logical check` finds beyond the parser's own errors.
fn check(document: &Document) -> Vec<Diagnostic> {
    let faults = analysis::faults(document).into_iter();
    let own = faults.filter(|it| !matches!(it.fault, Fault::Syntax { .. } | Fault::TooDeep));
    own.map(|it| Diagnostic::error(it.span, it.fault.to_string())).collect()
}

/// The constants and the punctuation that could come at `offset`.
fn marks(document: &Document, offset: usize) -> Vec<Completion> {
    let literals = document
        .expected_at(offset)
        .filter_map(|it| it.name().strip_prefix('"')?.strip_suffix('"'));
    let marks = literals.filter(|it| !it.contains(char::is_alphabetic));
    marks
        .map(|it| {
            Completion::new(if matches!(it, "0" | "1") { Kind::Number } else { Kind::Operator }, it)
        })
        .collect()
}

/// A faulty program is left alone.
fn format(document: &Document) -> Option<Vec<Edit>> {
    analysis::faults(document).is_empty().then(|| layout::edits(document))
}
