//! The LR parsing algorithm (Knuth 1965), and nothing else.
//!
//! **This crate is internal**, and may change in any release. Users depend on `lr-runtime`.
//!
//! An LR parser is a [`Stack`] of states and two [`ParserTables`], ACTION and GOTO. [`drive`] is the
//! loop that joins them, so start there. It takes terminals from a [`Client`], and tells that of each
//! shift and reduction. It knows nothing of text, values or syntax trees, and at a terminal that does
//! not fit it just stops.
//!
//! A [`Probe`] says what a terminal would come to, without changing the stack.
//!
//! The crate has no dependency and no allocator: the caller chooses the [`Buffer`] that holds the stack.
//!
//! # Inlining
//!
//! A generated parser's tables are constants. Where all that reads them is inlined into the loop, the
//! widths of their integers, their layout and their unused parts fold away. Hence `#[inline(always)]`
//! on that path, here and in `lr-runtime`. With `#[inline]` in its place, parsing takes 25% to 50% longer.
//!
//! Long functions are not forced where `debug_assertions` are on. That stands for an unoptimised
//! build, in which inlining gains nothing, and each edit of a grammar would compile them again.

#![no_std]

mod buffer;
mod bug;
mod driver;
mod ids;
mod packed;
mod probe;
mod stack;
mod tables;

pub use buffer::{Array, Buffer};
pub use bug::{corrupt, item};
pub use driver::{Client, Halt, drive};
pub use ids::{NonterminalId, ProductionId, StateId, TerminalId};
pub use packed::Numbers;
pub use probe::{Outcome, Probe};
pub use stack::{Overflow, Stack, StackView};
pub use tables::{Action, ParserTables, Reduction};
