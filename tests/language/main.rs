//! What users of `grammar!` see when their programs run.

#[path = "../support/cap.rs"]
mod cap;
mod capacity;
mod cfg;
mod chains;
mod errors;
mod forks;
mod fragments;
mod header;
mod hygiene;
mod lints;
mod owned;
mod patterns;
mod precedence;
mod recovery;
mod restrictions;
mod rules;
mod streams;
mod sugar;
mod tokens;
mod trees;

use lr_runtime::{Grammar, ParseError};

/// The names of what `error` expected, with spaces between them.
fn expected<G: Grammar>(error: &ParseError<G>) -> String {
    error.expected().map(|terminal| terminal.to_string()).collect::<Vec<_>>().join(" ")
}

/// Runs `work` on a stack of 64 KB.
fn on_a_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(64 * 1024);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}
