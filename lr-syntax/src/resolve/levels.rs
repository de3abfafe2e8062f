//! The table of precedence levels.
//!
//! `left "+" "-"; right NEG;` gives two levels and three members. A member is a token, or a bare
//! name for `#[prec(NEG)]` to refer to. No member is on more than one level.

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

/// What the table holds for one member.
pub struct LevelEntry {
    pub precedence: Precedence,
    /// Where its level lists it.
    pub span: Span,
    /// Whether a `#[prec]` names it, or its level has `#[allow(unused)]`.
    pub counts_as_used: bool,
}

/// The precedence of tokens and of bare names.
#[derive(Default)]
pub struct Levels {
    pub(super) members: SortedMap<Member, LevelEntry>,
}

impl Levels {
    /// The precedence of `token`.
    pub fn of(&self, token: TokenId) -> Option<Precedence> {
        self.members.get(&Member::Token(token)).map(|entry| entry.precedence)
    }

    /// The members that no `#[prec]` names and no `#[allow(unused)]` covers, and where each is
    /// listed.
    pub(crate) fn unnamed(&self) -> impl Iterator<Item = (&Member, Span)> {
        self.members
            .iter()
            .filter(|(_, entry)| !entry.counts_as_used)
            .map(|(member, entry)| (member, entry.span))
    }
}
