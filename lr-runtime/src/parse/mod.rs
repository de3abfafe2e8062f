//! The core under every way of parsing.
//!
//! ```text
//! Source ── tokens ──▶ Core ── events ──▶ Sink
//!                       │
//!                 lr_driver::drive
//! ```
//!
//! A [`Core`] holds a [`Source`](crate::source::Source) and the stack. [`Core::run`] lets the driver
//! take the source's tokens, hands each step to a [`Sink`] as an event, follows any fork, and says
//! why it stopped. A way of parsing chooses the source, the sink and the [`Settings`], and decides what
//! to do at a [`Stop`]. `ways/value.rs` is the one to read first.

mod client;
mod core;
mod diagnose;
mod evaluator;
#[cfg(feature = "alloc")]
mod fork;
#[cfg(feature = "alloc")]
mod log;
mod mistakes;
mod settings;
mod shift_cache;
mod sink;
#[cfg(feature = "alloc")]
mod symbols;
mod trial;

pub use self::core::{Core, Start, TextCore};
pub use diagnose::first_error;
pub use evaluator::{ActionFailure, Evaluator};
pub use mistakes::MistakeFinder;
pub use settings::{Settings, Stop};
pub use sink::Sink;
#[cfg(feature = "alloc")]
pub use trial::try_terminal;
#[cfg(feature = "alloc")]
pub use {fork::overflow, log::Log, symbols::SymbolStack};
