//! `logical lsp`, the language server. It has one thread, and answers each message in turn.

mod buffer;
mod features;
mod server;
mod transport;

pub use server::serve;
