//! The Language Server Protocol, on top of the features.
//!
//! One thread reads the messages into an [`inbox`]. Another, the [`server`], takes them in their order,
//! keeps a [`buffer`] for each open file, and has [`requests`] answer from that.

mod buffer;
mod client;
mod convert;
mod failure;
mod inbox;
mod lines;
mod requests;
mod server;
mod transport;
