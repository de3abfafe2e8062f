//! The textbook algorithms that the `lr` command shows and the macro does not need.
//!
//! **This crate is internal.** Its API may change in any release.
//!
//! Each file is one algorithm, to be read beside a textbook. All work on `lr_core`'s grammar.
//!
//! | Topic | Module |
//! |---|---|
//! | FIRSTₖ and FOLLOWₖ | [`lookahead`] |
//! | LL(k) and strong LL(k) tables | [`ll`] |
//! | top-down parsing: predictive, and by the one-state pushdown automaton | [`top_down`], [`pushdown`] |
//! | LR by symbol occurrences and OBLOW | [`occurrences`] |
//! | regular grammars and their automata | [`regular`] |
//! | transformations and normal forms | [`transform`], [`forms`] |
//! | sentences | [`generate`] |

pub mod forms;
pub mod generate;
pub mod limits;
pub mod ll;
pub mod lookahead;
pub mod occurrences;
pub mod pushdown;
pub mod regular;
pub mod top_down;
pub mod transform;
