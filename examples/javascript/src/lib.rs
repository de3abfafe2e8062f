//! A parser for ECMAScript 2024, scripts and modules. It gives a tree like ESTree.
//!
//! ```
//! use javascript::ast::{ExpressionKind, Literal, StatementKind};
//!
//! let tree = javascript::parse_script(r"print('caf\xe9')").unwrap();
//! let StatementKind::Expression(call) = tree.program().body[0].kind else { panic!() };
//! let ExpressionKind::Call { arguments, .. } = call.kind else { panic!() };
//! assert_eq!(arguments[0].kind, ExpressionKind::Literal(Literal::String("café")));
//!
//! let error = javascript::parse_script("x = f() = 1").unwrap_err();
//! assert_eq!((&*error.message, error.span), ("this cannot be assigned to", 4..7));
//! ```
//!
//! `grammar` has the rules, `semicolons` what depends on line breaks, and `build` what the actions
//! call.

pub mod ast;
mod build;
mod error;
mod grammar;
mod semicolons;

pub use error::SyntaxError;

use ast::{Program, SourceType};
use build::Builder;
use bumpalo::Bump;
use grammar::{JavaScript, Semicolons};

/// Nothing recurses on the depth of a program, so that costs only memory.
const MAX_DEPTH: usize = 1_000_000;

/// A program's syntax tree, and the memory that its nodes lie in.
pub struct Tree<'text>(Nodes<'text>);

impl Tree<'_> {
    /// The root.
    pub fn program(&self) -> &Program<'_> {
        self.0.borrow_dependent()
    }
}

impl std::fmt::Debug for Tree<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.program().fmt(formatter)
    }
}

/// What the nodes borrow from.
struct Storage<'text> {
    text: &'text str,
    arena: Bump,
}

self_cell::self_cell! {
    struct Nodes<'text> {
        owner: Storage<'text>,
        #[covariant]
        dependent: Program,
    }
}

/// The tree of a script.
///
/// # Errors
///
/// The first syntax error that is found.
pub fn parse_script(text: &str) -> Result<Tree<'_>, SyntaxError> {
    parse(text, SourceType::Script)
}

/// The tree of a module.
///
/// # Errors
///
/// The first syntax error that is found.
pub fn parse_module(text: &str) -> Result<Tree<'_>, SyntaxError> {
    parse(text, SourceType::Module)
}

fn parse(text: &str, source_type: SourceType) -> Result<Tree<'_>, SyntaxError> {
    if u32::try_from(text.len()).is_err() {
        return Err(SyntaxError { message: "the text is 4 GiB or longer".into(), span: 0..0 });
    }
    // A tree seldom takes less room than its text.
    let arena = Bump::with_capacity(text.len());
    let nodes = Nodes::try_new(Storage { text, arena }, |storage| {
        let build = &mut Builder::new(storage.text, &storage.arena, source_type);
        let parser = match source_type {
            SourceType::Script => JavaScript::script(build),
            SourceType::Module => JavaScript::module(build),
        };
        let parser = parser.with_scanner(Semicolons { source_type }).max_depth(MAX_DEPTH);
        parser.parse(storage.text).map_err(SyntaxError::from)
    });
    Ok(Tree(nodes?))
}
