//! A parser for Python 3.13. It accepts what `ast.parse` does, and gives much the same tree.
//!
//! ```
//! use python::ast::{ExprKind, StmtKind};
//!
//! let module = python::parse("print('a' 'b')\n").unwrap();
//! let first = module.iter(module.body).next().unwrap();
//! let StmtKind::Expr { value } = module[first].kind else { panic!() };
//! let ExprKind::Call { func, .. } = module[value].kind else { panic!() };
//! let ExprKind::Name { id, .. } = module[func].kind else { panic!() };
//! assert_eq!(&module[id], "print");
//!
//! let error = python::parse("f() = 1").unwrap_err();
//! assert_eq!(error.to_string(), "1:1: this cannot be assigned to");
//! ```
//!
//! `grammar` has the rules, `scanner` the indentation and the text of f-strings, and `build` what
//! the actions call.

pub mod ast;
mod build;
mod grammar;
mod layout;
mod samples;
mod scanner;

pub use grammar::Python;
pub use samples::samples;

use build::Builder;
use lr_runtime::{Model, ParseError, Recovered, Tree};
use std::sync::LazyLock;

/// Nothing recurses, so depth costs only memory. Each `elif` takes four entries.
const MAX_DEPTH: usize = 1_000_000;

static MODEL: LazyLock<Model<Python>> = LazyLock::new(|| learn(samples()));

/// The abstract syntax tree of a file.
///
/// # Errors
///
/// The first syntax error.
pub fn parse(source: &str) -> Result<ast::Module<'_>, ParseError<Python>> {
    let mut build = Builder::new(source);
    let body = Python::module(&mut build).max_depth(MAX_DEPTH).parse(source)?;
    Ok(build.finish(body))
}

/// The lossless tree of a file, with its comments and spaces.
///
/// # Errors
///
/// The first error in the order of the tokens. No action runs, so `f() = 1` passes.
#[inline] // So it is compiled only into the programs that call it.
pub fn tree(source: &str) -> Result<Tree<'_>, ParseError<Python>> {
    Python::module(&mut Builder::new("")).max_depth(MAX_DEPTH).tree(source)
}

/// As [`tree`], but it goes on after errors. Its repairs prefer what is usual in the files of
/// `samples/`.
#[inline]
pub fn recover_tree(source: &str) -> Recovered<Python, Tree<'_>> {
    recover_tree_with(&MODEL, source)
}

/// As [`recover_tree`], with a model that [`learn`] has made of other files.
#[inline]
pub fn recover_tree_with<'a>(
    model: &'static Model<Python>,
    source: &'a str,
) -> Recovered<Python, Tree<'a>> {
    Python::module(&mut Builder::new(""))
        .max_depth(MAX_DEPTH)
        .with_model(model)
        .recover_tree(source)
}

/// As [`recover_tree`], for a text that changes.
#[inline]
pub fn open(source: impl Into<String>) -> lr_runtime::Document<Python> {
    Python::module(&mut Builder::new("")).max_depth(MAX_DEPTH).with_model(&MODEL).open(source)
}

/// What is usual in the valid files among `sources`.
#[inline]
pub fn learn(sources: impl IntoIterator<Item: AsRef<str>>) -> Model<Python> {
    Python::module(&mut Builder::new("")).max_depth(MAX_DEPTH).learn(sources)
}
