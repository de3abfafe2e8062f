//! Random grammars, and plain algorithms to hold the clever ones against.

pub mod backtracking;
pub mod derived;
pub mod earley;
pub mod random;
pub mod reference;
