//! The sizes past which a construction is refused. docs/limits.md gives the reasons.

use std::fmt;

/// States of an LR automaton.
pub const STATES: usize = 200_000;
/// Items, transitions and words of lookahead sets in an LR automaton, together.
pub const AUTOMATON_ENTRIES: usize = 20_000_000;
/// Reductions times terminals: the worst case for the bits in all lookahead sets.
pub const LOOKAHEAD_BITS: usize = 8_000_000_000;
/// Annotations that IELR may make while it traces conflicts backwards.
pub const ANNOTATIONS: usize = 2_000_000;
/// The count in a repeat such as `a{1000}`.
pub const REPEAT_COUNT: u32 = 1_000;
/// The nesting of groups and repeats in a regex.
pub const REGEX_NESTING: u32 = 100;
/// NFA states, besides one for each byte of a literal.
pub const NFA_STATES: usize = 200_000;
/// DFA states, besides one for each byte of a literal.
pub const DFA_STATES: usize = 30_000;
/// NFA states that the subset construction may gather, over all subsets.
pub const SUBSET_ENTRIES: usize = 5_000_000;
/// The parts of regexes that all uses of fragments copy, in one grammar.
pub const FRAGMENT_PARTS: usize = 200_000;
/// The symbols in a grammar once its restrictions are applied.
pub const RESTRICTED_SIZE: usize = 1_000_000;
/// The most nodes in a tree of the empty string.
pub const EMPTY_TREE: usize = 1_000_000;

/// An LR automaton outgrew a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    /// The LR(0) automaton or its lookaheads, which every method needs.
    Automaton,
    /// The canonical automaton.
    Canonical,
    /// IELR's annotations or split states.
    Ielr,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Automaton => write!(
                formatter,
                "the automaton is too large: the limits are {STATES} states, {AUTOMATON_ENTRIES} \
                 items and transitions, and {LOOKAHEAD_BITS} lookahead bits; split the grammar"
            ),
            Self::Canonical => write!(
                formatter,
                "the canonical LR(1) automaton would exhaust memory: the limits are {STATES} \
                 states and {AUTOMATON_ENTRIES} entries; use the method `ielr`, which parses \
                 exactly the same"
            ),
            Self::Ielr => write!(
                formatter,
                "the grammar has too many conflicts for `ielr`: the limits are {ANNOTATIONS} \
                 annotations and {STATES} states; look at them under the method `lalr` first"
            ),
        }
    }
}

impl std::error::Error for TooLarge {}
