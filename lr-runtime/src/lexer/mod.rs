//! Cuts bytes into tokens, by tables that it is handed. It knows no grammar's types.
//!
//! The [`general`] lexer is the definition: it runs a DFA and takes the longest match. The
//! [`fast_path`] is derived from the same DFA, and gives the same answer or none. `Text`, in
//! `source`, joins the two.
//!
//! | Part | Its helpers |
//! |---|---|
//! | [`tables`], the DFA | [`ids`], the types of its indices |
//! | [`general`] | [`candidates`], [`host`], [`modes`] and [`failed_scans`] |
//! | [`fast_path`] | [`runs`], [`keywords`] and [`escapes`] |

mod candidates;
mod escapes;
mod failed_scans;
pub mod fast_path;
pub mod general;
pub mod host;
pub mod ids;
mod keywords;
pub mod modes;
mod runs;
pub mod tables;

#[cfg(feature = "alloc")]
pub use failed_scans::SHORT_OVERRUN;
