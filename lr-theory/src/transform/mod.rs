//! Transformations that change a grammar and keep its language.

mod chomsky;
mod draft;
mod epsilon;
mod greibach;
mod left_factor;
mod left_recursion;
mod unit;
mod useless;

use crate::limits::Refused;
use draft::Draft;
use lr_core::grammar::Grammar;

/// What a transformation gives.
pub struct Transformed {
    /// The new grammar, without precedence.
    pub grammar: Grammar,
    /// The sets that were worked out on the way.
    pub working: Vec<String>,
}

/// A transformation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transformation {
    /// Removes what takes part in no sentence.
    Useless,
    /// Removes `A → ε`.
    Epsilon,
    /// Removes `A → B`.
    Unit,
    /// Removes `A ⇒⁺ A α`.
    LeftRecursion,
    /// Makes the alternatives of each rule begin differently.
    LeftFactor,
    /// Leaves only `A → B C` and `A → a`.
    Chomsky,
    /// Leaves only `A → a B C …`.
    Greibach,
}

impl Transformation {
    /// All of them.
    pub const ALL: [Self; 7] = [
        Self::Useless,
        Self::Epsilon,
        Self::Unit,
        Self::LeftRecursion,
        Self::LeftFactor,
        Self::Chomsky,
        Self::Greibach,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["useless", "epsilon", "unit", "left-recursion", "left-factor", "chomsky", "greibach"]
            [self as usize]
    }

    /// Transforms `grammar`.
    pub fn apply(self, grammar: &Grammar) -> Result<Transformed, Refused> {
        let mut draft = Draft::new(grammar);
        match self {
            Self::Useless => useless::remove(&mut draft),
            Self::Epsilon => epsilon::remove(&mut draft)?,
            Self::Unit => unit::remove(&mut draft)?,
            Self::LeftRecursion => left_recursion::remove(&mut draft)?,
            Self::LeftFactor => left_factor::factor(&mut draft)?,
            Self::Chomsky => chomsky::convert(&mut draft)?,
            Self::Greibach => greibach::convert(&mut draft)?,
        }
        Ok(Transformed { grammar: draft.finish(), working: draft.working })
    }
}
