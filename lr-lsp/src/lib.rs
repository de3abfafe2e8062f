//! A language server for any `grammar!`.
//!
//! [`Language::new`] gives diagnostics, quick fixes, colours, keyword completion, folding and selection
//! ranges. Describe the [names](Language::names) as well, and you get the outline, definitions,
//! references, hover and rename.
//!
//! ```no_run
//! use lr_lsp::{Kind, Language};
//!
//! lr_macro::grammar! {
//!     #[nodes(nodes)]
//!     grammar Script;
//!     skip r"\s+";
//!     token NAME = r"[a-z]+";
//!     pub rule file { binding* }
//!     rule binding { "let" name:NAME ("=" value:NAME)? ";" }
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     Language::new("script", |text| Script::file().open(text))
//!         .names(|node, names| {
//!             if let Some(binding) = nodes::Binding::cast(node) {
//!                 names.define_after(Kind::Variable, binding.name(), node);
//!                 if let Some(value) = binding.value() {
//!                     names.refer(&[Kind::Variable], value);
//!                 }
//!             }
//!         })
//!         .serve()
//! }
//! ```
//!
//! Each feature is a file of plain functions over a document and byte offsets. `protocol` is a thin
//! layer on top, and the only part that knows of lines, JSON or the client.

mod completion;
mod diagnose;
mod diagnostic;
mod folding;
mod highlight;
mod hover;
mod kind;
mod language;
mod leaves;
mod names;
mod outline;
mod protocol;
mod quick_fix;
mod rename;
mod resolution;

pub use diagnostic::{Diagnostic, Edit};
pub use kind::Kind;
pub use language::{Completion, Language};
pub use leaves::TextGrammar;
pub use names::{Definition, Names};
pub use resolution::Resolution;
