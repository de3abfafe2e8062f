//! A translator for LOGICAL, a small language of Boolean variables.
//!
//! [`compile`] a source once, and [run](Program::run) it any number of times against a [`Host`]:
//!
//! ```
//! let program = logical::compile(
//!     "VAR a, b, both: LOGICAL;
//!      BEGIN READ(a, b); both = a AND b; WRITE(both); END",
//! )?;
//! let mut host = logical::Slices::new(&[true, false]);
//! let variables = program.run(&mut host)?;
//! assert_eq!(host.output(), [[false]]);
//! assert_eq!(variables.get("a"), Some(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The crate is also a worked example of `grammar!`. Its files, in the order in which to read them:
//!
//! | File | Does |
//! |---|---|
//! | `ast.rs` | the syntax tree |
//! | `grammar.rs` | text → tree |
//! | `words.rs` | what a name may be |
//! | `syntax.rs` | parses with recovery, and words the errors |
//! | `names.rs` | gives each variable a slot |
//! | `generate.rs` | tree → instructions |
//! | `program.rs` | runs them |
//!
//! It is `no_std` and needs `alloc`. The feature `std` adds a host for `std::io`, and the default
//! feature `command` the `logical` binary. No source, however long or deep, overflows the stack.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod ast;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod command;
mod diagnostic;
mod generate;
mod grammar;
mod host;
mod location;
mod names;
mod program;
#[cfg(feature = "std")]
mod streams;
mod syntax;
mod words;

pub use diagnostic::{Diagnostic, Diagnostics, Fault};
pub use host::{Host, InputError, Slices};
pub use location::Location;
pub use program::{Program, RunError, Variables};
#[cfg(feature = "std")]
pub use streams::{StreamError, Streams};
pub use words::WordFault;

/// The syntax tree of `source`. Its names are not checked against its declarations.
///
/// # Errors
///
/// Every syntax error and malformed word.
pub fn parse(source: &str) -> Result<ast::Tree<'_>, Diagnostics> {
    let syntax::Parsed { tree, faults, .. } = syntax::parse(source);
    Diagnostics::check(source, faults).map(|()| tree)
}

/// Parses and checks `source`, and compiles it.
///
/// # Errors
///
/// Every syntax error, malformed word, duplicate declaration and use of an undeclared variable.
pub fn compile(source: &str) -> Result<Program, Diagnostics> {
    let syntax::Parsed { tree, mut faults, lost_names } = syntax::parse(source);
    let slots = names::resolve(&tree.variables, names::uses(&tree), &lost_names, &mut faults);
    Diagnostics::check(source, faults)?;
    Ok(generate::program(source, &tree, slots))
}
