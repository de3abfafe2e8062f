//! The algorithms of the lr parser generator: plain data in, plain data out.
//!
//! **This crate is internal.** Its API may change in any release; depend on `lr-macro`.
//!
//! | Step | Module |
//! |---|---|
//! | a context-free grammar | [`grammar`] |
//! | nullable, FIRST and FOLLOW; useless and cyclic rules | [`sets`], [`health`] |
//! | "does not start with" → plain BNF | [`restriction`] |
//! | CLOSURE and GOTO; the five methods | [`automaton::lr0`]; [`automaton`] |
//! | ACTION and GOTO, with conflicts settled by precedence | [`table`], [`precedence`] |
//! | why a conflict is there, and what would mend it | [`explain`] |
//! | patterns → NFA → minimal DFA | [`lexer`] |
//! | the bytes that `lr-runtime` reads | [`pack`] |
//!
//! # Glossary
//!
//! - An **item** is a production with a dot that marks how much of it has been recognised.
//! - A **state** is a set of items. Its **kernel** holds those that a transition brought there,
//!   and its **closure** adds those that they predict.
//! - A **lookahead** is a terminal that may follow an item's production.
//! - States that differ only in lookaheads share a **core**, and are **isocores**.
//! - A **conflict** is a state and a terminal with more than one possible action.
//!
//! Cargo compiles a macro's dependencies without optimisation, so inner loops here index slices
//! where other code would stack iterator adaptors.

mod action;
pub mod automaton;
pub mod bit_set;
pub mod collections;
pub mod digraph;
pub mod explain;
pub mod grammar;
pub mod health;
mod interner;
pub mod lexer;
pub mod limits;
pub mod pack;
pub mod precedence;
pub mod restriction;
pub mod sets;
pub mod shortest;
pub mod table;
pub mod text;

/// Defines a dense index with a type of its own.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The id of the element at `index`.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of the element.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;
