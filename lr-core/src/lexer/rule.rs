//! What a lexer is built from.

use super::pattern::Pattern;
use crate::grammar::TerminalId;
use crate::limits;
use std::cmp::Reverse;
use std::fmt;

/// What the lexer does when a pattern matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outcome {
    /// The token, or `None` for skipped text.
    pub terminal: Option<TerminalId>,
    /// Whether it matches only where the parser can shift it.
    pub contextual: bool,
    /// The caller's number for a hook that extends the match.
    pub scan: Option<usize>,
    /// Whether it leaves the current mode.
    pub pop: bool,
    /// The mode that it enters, after any leaving.
    pub push: Option<usize>,
    /// Whether, being contextual, it lets the next candidate be tried too.
    pub forks: bool,
    /// The number of the guard that may not match after it.
    pub not_before: Option<usize>,
}

impl Outcome {
    /// Whether it can give way to the next candidate.
    pub fn may_yield(self) -> bool {
        self.contextual || self.not_before.is_some()
    }
}

/// A pattern and its meaning.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What it matches.
    pub pattern: Pattern,
    /// The mode in which it is active. The lexer starts in mode 0.
    pub mode: usize,
    /// The higher one wins at equal length.
    pub priority: i32,
    /// What follows from a match.
    pub outcome: Outcome,
}

/// What decides between rules that match the same text. The least wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    priority: Reverse<i32>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Literal,
    ContextualRegex,
    Regex,
    Skip,
}

impl Rule {
    pub(super) fn rank(&self) -> Rank {
        let kind = match self.outcome {
            Outcome { terminal: None, .. } => Kind::Skip,
            _ if self.pattern.is_literal() => Kind::Literal,
            Outcome { contextual: true, .. } => Kind::ContextualRegex,
            _ => Kind::Regex,
        };
        Rank { priority: Reverse(self.priority), kind }
    }

    /// Whether it would fare otherwise against `rival` without its priority, or without both.
    pub(super) fn needs_priority_against(&self, rival: &Self) -> bool {
        let (own, other) = (self.rank(), rival.rank());
        let order = own.cmp(&other);
        self.outcome != rival.outcome
            && (order != own.kind.cmp(&other.kind)
                || order != Rank { priority: Reverse(0), ..own }.cmp(&other))
    }
}

/// A lexer outgrew a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LexerTooLarge {
    /// The rule that is most to blame.
    pub rule: usize,
}

impl fmt::Display for LexerTooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "the lexer is too large: the limits are {} NFA states, {} DFA states and {} entries in \
             their subsets; counted repeats, above all of Unicode classes or after a `*`, are the \
             usual cause, so match loosely and check the length in the token's action",
            limits::NFA_STATES,
            limits::DFA_STATES,
            limits::SUBSET_ENTRIES
        )
    }
}

impl std::error::Error for LexerTooLarge {}
