//! What nodes stand for.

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

/// A [`NodeKind`] in brief: two bits for the variant, and above them a production or a terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PackedKind(u32);

impl PackedKind {
    pub const SKIPPED: Self = Self(3);
    pub const ERROR: Self = Self(7);

    #[inline]
    pub fn rule(production: ProductionId) -> Self {
        Self((production.index() as u32) << 2)
    }

    #[inline]
    pub fn token(terminal: TerminalId) -> Self {
        Self((terminal.index() as u32) << 2 | 1)
    }

    #[inline]
    pub fn missing(terminal: TerminalId) -> Self {
        Self((terminal.index() as u32) << 2 | 2)
    }

    #[inline]
    pub fn production(self) -> Option<ProductionId> {
        (self.0 & 3 == 0).then_some(ProductionId::new((self.0 >> 2) as usize))
    }

    fn kind<G: Generated>(self) -> NodeKind {
        let number = (self.0 >> 2) as usize;
        match self.0 & 3 {
            0 => {
                let name = G::rule_names()
                    [G::parser_tables().reduction(ProductionId::new(number)).left_side.index()];
                let has_arguments = name.ends_with('>');
                NodeKind::Rule(if has_arguments {
                    name.split('<').next().unwrap_or(name)
                } else {
                    name
                })
            }
            1 => NodeKind::Token(G::terminal(TerminalId::new(number))),
            2 => NodeKind::Missing(G::terminal(TerminalId::new(number))),
            _ if self == Self::SKIPPED => NodeKind::Skipped,
            _ => NodeKind::Error,
        }
    }
}

/// All that a tree knows of its grammar.
#[derive(Clone, Copy)]
pub struct KindDecoder {
    pub grammar: TypeId,
    pub of: fn(PackedKind) -> NodeKind,
}

impl KindDecoder {
    pub fn new<G: Generated>() -> Self {
        Self { grammar: TypeId::of::<G>(), of: PackedKind::kind::<G> }
    }
}
