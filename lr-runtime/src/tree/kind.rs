//! What nodes stand for.
//!
//! The user sees a [`NodeKind`], which holds names. A tree stores a [`PackedKind`] of four bytes, which
//! means something only together with its grammar. A [`KindDecoder`] turns the one into the other,
//! so that the type of a tree need not mention the grammar.

use crate::generated::grammar::Generated;
use crate::generated::terminal::Terminal;
use core::any::TypeId;
use lr_driver::{ProductionId, TerminalId};

/// What a [`Node`](crate::Node) stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule, by its name in the grammar.
    Rule(&'static str),
    /// A token.
    Token(Terminal),
    /// One match of a `skip`, or a byte-order mark.
    Skipped,
    /// A token that recovery inserted. It has no text.
    Missing(Terminal),
    /// Text that recovery passed over.
    Error,
}

/// A [`NodeKind`] in one word: a tag in the lowest bits, and above it a production or a terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PackedKind(u32);

impl PackedKind {
    const TAG_BITS: u32 = 2;

    const RULE_TAG: u32 = 0;
    const TOKEN_TAG: u32 = 1;
    const MISSING_TAG: u32 = 2;
    /// The tag of the two kinds that stand for no symbol.
    const GAP_TAG: u32 = 3;

    pub const SKIPPED: Self = Self::pack(Self::GAP_TAG, 0);
    pub const ERROR: Self = Self::pack(Self::GAP_TAG, 1);

    #[inline]
    pub fn rule(production: ProductionId) -> Self {
        Self::pack(Self::RULE_TAG, production.index())
    }

    #[inline]
    pub fn token(terminal: TerminalId) -> Self {
        Self::pack(Self::TOKEN_TAG, terminal.index())
    }

    #[inline]
    pub fn missing(terminal: TerminalId) -> Self {
        Self::pack(Self::MISSING_TAG, terminal.index())
    }

    /// The production that made the node, unless it is a leaf.
    #[inline]
    pub fn production(self) -> Option<ProductionId> {
        (self.tag() == Self::RULE_TAG).then_some(ProductionId::new(self.index()))
    }

    #[inline]
    const fn pack(tag: u32, index: usize) -> Self {
        Self((index as u32) << Self::TAG_BITS | tag)
    }

    #[inline]
    fn tag(self) -> u32 {
        self.0 & ((1 << Self::TAG_BITS) - 1)
    }

    #[inline]
    fn index(self) -> usize {
        (self.0 >> Self::TAG_BITS) as usize
    }

    fn decode<G: Generated>(self) -> NodeKind {
        let index = self.index();
        match self.tag() {
            Self::RULE_TAG => NodeKind::Rule(rule_name::<G>(ProductionId::new(index))),
            Self::TOKEN_TAG => NodeKind::Token(G::terminal(TerminalId::new(index))),
            Self::MISSING_TAG => NodeKind::Missing(G::terminal(TerminalId::new(index))),
            _ if self == Self::SKIPPED => NodeKind::Skipped,
            _ => NodeKind::Error,
        }
    }
}

/// The name of the rule of `production`, without any arguments: `list` for `list<item>`.
#[inline]
fn rule_name<G: Generated>(production: ProductionId) -> &'static str {
    let name = G::rule_names()[G::parser_tables().reduction(production).left_side.index()];
    let has_arguments = name.ends_with('>');
    if has_arguments { name.split('<').next().unwrap_or(name) } else { name }
}

/// All that a tree knows of its grammar.
#[derive(Clone, Copy)]
pub struct KindDecoder {
    /// Typed nodes check this, so as not to take a production of another grammar for theirs.
    pub grammar: TypeId,
    pub decode: fn(PackedKind) -> NodeKind,
    /// By field.
    pub bindings: &'static [&'static str],
    /// By production.
    pub labels: &'static [&'static str],
}

impl KindDecoder {
    pub fn new<G: Generated>() -> Self {
        Self {
            grammar: TypeId::of::<G>(),
            decode: PackedKind::decode::<G>,
            bindings: G::bindings(),
            labels: G::labels(),
        }
    }
}
