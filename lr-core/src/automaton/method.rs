//! The five methods, side by side.

use super::{Automaton, canonical, ielr, lalr, lr0};
use crate::bit_set::TerminalSet;
use crate::grammar::{Grammar, TerminalId};
use crate::limits::{self, TooLarge};
use crate::sets::Sets;

/// A way to build an LR automaton. Each accepts all the grammars that those before it do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// Reduces whatever comes next.
    Lr0,
    /// Reduces on FOLLOW of the left side.
    Slr,
    /// Reduces on what can follow in this state.
    Lalr,
    /// LALR, with the states split where merging them would change an action.
    #[default]
    Ielr,
    /// Knuth's LR(1), which never merges.
    Canonical,
}

impl Method {
    /// All methods, weakest first.
    pub const ALL: [Self; 5] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Canonical];

    /// Its name in `#[method]` and `--method`.
    pub fn name(self) -> &'static str {
        ["lr0", "slr", "lalr", "ielr", "canonical"][self as usize]
    }

    /// The method called `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|method| method.name() == name)
    }

    /// Builds the automaton.
    pub fn automaton(self, grammar: &Grammar, sets: &Sets) -> Result<Automaton, TooLarge> {
        let mut automaton = lr0::automaton(grammar)?;
        let reductions: usize = automaton.states.iter().map(|state| state.reductions.len()).sum();
        if reductions.saturating_mul(grammar.terminals.len()) > limits::LOOKAHEAD_BITS {
            return Err(TooLarge::Automaton);
        }
        match self {
            Self::Lr0 => {
                let any: TerminalSet = (0..grammar.terminals.len()).collect();
                let end: TerminalSet = [TerminalId::END.index()].into_iter().collect();
                automaton.set_lookaheads(|id| if grammar.accepts(id) { &end } else { &any });
            }
            Self::Slr => {
                let follow = sets.follow(grammar);
                automaton.set_lookaheads(|id| &follow[grammar[id].lhs.index()]);
            }
            Self::Lalr => lalr::add_lookaheads(grammar, sets, &mut automaton),
            Self::Ielr => return ielr::automaton(grammar, sets, automaton),
            Self::Canonical => return canonical::automaton(grammar, sets, &automaton),
        }
        Ok(automaton)
    }
}
