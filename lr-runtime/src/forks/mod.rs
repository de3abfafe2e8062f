//! The recogniser: parses on from a stack without changing it, and runs no action.
//!
//! It follows every reading of a fork at once, in a graph-structured stack (Tomita 1985), and notes
//! how each symbol was derived. Whoever started it then has the [steps](steps) of one reading
//! replayed on the real stack, with actions or into a tree. Nothing in the graph changes once a
//! token is shifted, so recovery also uses it to try repairs, each from a copy of the readings.

pub mod graph;
mod level;
pub mod readings;
pub mod recogniser;
pub mod steps;
