//! The sizes past which a grammar is refused. docs/limits.md gives the reasons.

/// The nesting of groups, repeats and arguments, in the source and after arguments are filled in.
pub const NESTING: usize = 32;
/// The nesting of sugar and `#[inline]` rules in one alternative, once those are expanded.
pub const EXPANDED_NESTING: usize = 200;
/// Rules made from rules with parameters.
pub const INSTANTIATIONS: usize = 10_000;
/// The characters in the name or the type of an argument of a rule.
pub const SPELLING: usize = 10_000;
/// Symbols and groups in one alternative, once `#[inline]` rules are expanded.
pub const ALTERNATIVE_SIZE: usize = 20_000;
/// Options and choices in one alternative.
pub const CHOICES: usize = 256;
/// Symbols, groups and choices made in all productions together.
pub const GRAMMAR_SIZE: usize = 2_000_000;
/// The nesting of brackets, references and arrows in a Rust type.
pub const TYPE_NESTING: usize = 24;
/// Distinct predicates of `#[cfg]`.
pub const PREDICATES: usize = 256;
/// Distinct sets of bindings, and distinct ways to bind in a list, under `#[nodes]`.
pub const FIELDS: usize = 65_000;
/// The nesting of parts that use parts.
pub const PART_NESTING: usize = 100;
/// The parts of a type that `#[ast]` infers, such as the three of `Vec<Option<Expr>>`.
pub const DERIVED_TYPE_SIZE: usize = 200;
