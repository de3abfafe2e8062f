//! What shows a conflict to its reader.

use super::Derivation;
use crate::grammar::Symbol;

/// An example of a conflict. Derivations come in the order of `Rivals::actions`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Example {
    /// Two derivations of one sentential form, which prove the grammar ambiguous.
    Ambiguity([Derivation; 2]),
    /// Two derivations that agree up to and including the lookahead.
    SharedPrefix([Derivation; 2]),
    /// A derivation for each action, but with different prefixes: the method merged two contexts.
    SeparatePrefixes([Derivation; 2]),
    /// Only the symbols that lead to the state.
    Prefix(Vec<Symbol>),
}

impl Example {
    /// The two derivations, if there are any.
    pub fn derivations(&self) -> Option<&[Derivation; 2]> {
        match self {
            Self::Ambiguity(both) | Self::SharedPrefix(both) | Self::SeparatePrefixes(both) => {
                Some(both)
            }
            Self::Prefix(_) => None,
        }
    }

    /// Whether it proves the grammar ambiguous.
    pub fn is_ambiguity(&self) -> bool {
        matches!(self, Self::Ambiguity(_))
    }
}
