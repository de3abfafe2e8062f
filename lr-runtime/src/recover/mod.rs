//! Goes on after errors.
//!
//! A mistake may lie before the token at which it shows, so a repair may take back steps that the
//! parser has made. An action cannot be taken back. So [`Recovery`] runs none, and writes events to a
//! log, from which values or a tree are made afterwards.
//!
//! 1. The core parses at full speed, and a [`checkpoint`] is taken now and then.
//! 2. At a dead end, recovery goes back to a checkpoint, and parses up to a [`window`] before it.
//! 3. The [`repairer`] parses the window in the graph of the GLR recogniser, where the parser can be
//!    copied at each token. It finds the error exactly, and makes a plan: to [`resume`] at an `error`
//!    alternative, or to make the edits that a [`search`] finds, in the order of the grammar's policy;
//!    failing those, to [`skip`] input. Or it asks for a longer window, and step 2 is repeated.
//! 4. The core carries out the plan's events, and goes on at 1.
//!
//! The search has one measure of a repair, its [`score`]: what its [`slips`] cost by the [`weights`], how
//! much its tokens surprise the [`model`], and how well its [`layout`] fits.
//!
//! [`evaluate`] runs the actions for `recover`. `tree` and `document` use the log as it is.

mod attempt;
pub mod checkpoint;
mod complete;
mod context;
mod editable;
mod evaluate;
mod explain;
mod layout;
pub mod mistakes;
mod model;
mod plan;
mod recovered;
mod recovery;
mod redo;
mod repairer;
mod resume;
mod score;
mod search;
mod sink;
mod skip;
mod slips;
mod spelling;
mod stream;
mod suspects;
pub mod weights;
mod window;

pub use editable::Editable;
pub use evaluate::{from_stream, from_text};
pub use model::Model;
pub use recovered::Recovered;
pub use recovery::Recovery;
pub use repairer::{Finish, MOST_ERRORS};
pub use stream::Stream;
