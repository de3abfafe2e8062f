//! What the scanner remembers, and how it reads indentation and the text of f-strings.

mod blocks;
mod fstrings;
mod state;

pub use blocks::{Indentation, Step, is_continued};
pub use fstrings::Piece;
pub use state::{Frame, Layout, Part};
