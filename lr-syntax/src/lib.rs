//! The `grammar!` language: tokens → syntax tree → names resolved → plain BNF → tables.
//!
//! **This crate is internal.** Its API may change in any release; depend on `lr-macro`.
//!
//! [`read`] turns the body of a `grammar!` into a [`Definition`], and [`check`] builds its tables.
//! [`Unconfigured::define`] lists the passes in between, and is the place to start reading.
//!
//! Every pass goes on after a fault, so that one run reports them all and an editor still gets
//! the grammar's type and its actions.

mod allow;
pub mod ast;
pub mod cfg;
pub mod check;
mod definition;
pub mod derived;
pub mod diagnostic;
mod extensions;
pub mod facts;
mod families;
pub mod fragments;
pub mod generics;
pub mod limits;
pub mod lower;
mod names;
mod nesting;
mod parse;
pub mod parts;
pub mod resolve;
mod rust;
pub mod typed;
pub mod types;

pub use definition::{Definition, Unconfigured, read};
pub use parse::{part as read_part, predicate as read_predicate};
