//! What `grammar!` generates, as the engine and the user see it.

pub mod actions;
pub mod generated;
pub mod input;
pub mod lexeme;
pub mod locate;
pub mod mistakes;
#[cfg(feature = "alloc")]
pub mod positions;
pub mod scan;
pub mod scanner;
pub mod terminal;
pub mod text;
pub mod traits;
pub mod values;
