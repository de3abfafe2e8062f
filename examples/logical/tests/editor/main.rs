//! `logical fmt` and `logical lsp`, end to end.

mod client;
mod fmt;
mod neovim;
mod protocol;
mod support;
