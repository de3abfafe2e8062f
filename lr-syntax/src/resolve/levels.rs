//! The table of precedence levels.

use super::TokenId;
use lr_core::collections::SortedMap;
use lr_core::precedence::Precedence;
use proc_macro2::Span;

/// What stands on a level.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Member {
    Token(TokenId),
    /// A name that is only a level, like `NEG`.
    Name(String),
}

/// One member of one level.
pub struct Ranked {
    pub precedence: Precedence,
    pub span: Span,
    /// Whether a `#[prec]` names it, or it is not to be warned of.
    pub excused: bool,
}

/// The precedence of tokens and of bare names.
#[derive(Default)]
pub struct Levels(pub(crate) SortedMap<Member, Ranked>);

impl Levels {
    /// The precedence of `token`.
    pub fn of(&self, token: TokenId) -> Option<Precedence> {
        self.0.get(&Member::Token(token)).map(|ranked| ranked.precedence)
    }

    /// The members that no `#[prec]` names, and where each is listed.
    pub(crate) fn unnamed(&self) -> impl Iterator<Item = (&Member, Span)> {
        self.0
            .iter()
            .filter(|(_, ranked)| !ranked.excused)
            .map(|(member, ranked)| (member, ranked.span))
    }
}
