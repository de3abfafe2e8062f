//! Where a parser gets its tokens.
//!
//! A [`Source`] is the input, and its `State` is a place in it. They are apart so that a fork can
//! read on from several places at once, and recovery can go back to an earlier one.
//!
//! [`Text`] is the source that lexes. The others, for tokens that the user brings, stand beside the
//! ways of parsing that need them.

mod interface;
mod scanner;
#[cfg(feature = "alloc")]
mod skips;
mod state;
mod text;

pub use crate::generated::scan::CanShift;
pub use interface::{DeadEnd, Limit, Progress, Source};
#[cfg(feature = "alloc")]
pub use skips::ScannerSkips;
pub use state::TextState;
#[cfg(feature = "alloc")]
pub use text::Reach;
pub use text::Text;
