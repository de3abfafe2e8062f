//! Lossless concrete syntax trees.

pub mod build;
pub mod kind;
mod minima;
pub mod node;
pub mod parse;
pub mod store;
pub mod trivia;
pub mod typed;
pub mod whole;
