//! Seeded property tests: each clever algorithm against a plain one.

mod automata;
mod explanations;
mod generated;
mod lexers;
mod theory;
