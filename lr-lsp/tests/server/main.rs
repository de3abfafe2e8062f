//! A server for a small language, end to end.

mod client;
mod names;
mod protocol;
mod random;
mod script;
mod syntax;
