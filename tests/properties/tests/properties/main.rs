//! Seeded property tests: each clever algorithm against a plain one.

mod advice;
mod automata;
mod derived;
mod explanations;
mod forks;
mod generated;
mod lazy_repeats;
mod lexers;
mod mixtures;
mod restrictions;
mod theory;
