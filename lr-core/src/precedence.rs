//! Settles a conflict by declared precedence, as yacc does.

pub use crate::action::Action;
pub use crate::grammar::{Associativity, Precedence};

use crate::action::StateId;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use std::cmp::Ordering;

/// The declaration that decided between a shift and a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The production yields to the terminal by name.
    PreferShift,
    /// The terminal binds tighter.
    TerminalTighter,
    /// The production binds tighter.
    ProductionTighter,
    /// They are on one level, which has this associativity.
    SameLevel(Associativity),
}

/// The actions that compete in one state on one terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contest {
    /// The target of the shift, if one competes.
    pub shift: Option<StateId>,
    /// The competing reductions, ascending.
    pub reductions: Vec<ProductionId>,
}

impl Contest {
    /// Whether more than one action is left.
    pub(crate) fn is_open(&self) -> bool {
        self.reductions.len() + usize::from(self.shift.is_some()) > 1
    }

    /// Strikes out the actions that declarations rule out, telling `decided` of each decision.
    ///
    /// Returns the action to take. Where several are left it is yacc's choice: the shift, else
    /// the earliest production. Returns `None` if nothing competed.
    pub fn settle(
        &mut self,
        grammar: &Grammar,
        terminal: TerminalId,
        mut decided: impl FnMut(ProductionId, Reason, Action),
    ) -> Option<Action> {
        let mut forbidden = false;
        self.reductions.retain(|&production| {
            let (Some(target), Some(reason)) = (self.shift, compare(grammar, production, terminal))
            else {
                return true;
            };
            let winner = match reason {
                Reason::ProductionTighter | Reason::SameLevel(Associativity::Left) => {
                    Action::Reduce(production)
                }
                Reason::SameLevel(Associativity::Nonassoc) => Action::Error,
                _ => Action::Shift(target),
            };
            decided(production, reason, winner);
            forbidden |= winner == Action::Error;
            self.shift = self.shift.filter(|_| winner == Action::Shift(target));
            winner == Action::Reduce(production)
        });
        if forbidden {
            self.reductions.clear();
            return Some(Action::Error);
        }
        self.shift.map(Action::Shift).or(self.reductions.first().copied().map(Action::Reduce))
    }
}

/// The declaration, if any, that decides between reducing `production` and shifting `terminal`.
pub fn compare(
    grammar: &Grammar,
    production: ProductionId,
    terminal: TerminalId,
) -> Option<Reason> {
    if grammar[production].prefer_shift.contains(&terminal) {
        return Some(Reason::PreferShift);
    }
    let (reduce, shift) = (grammar[production].precedence?, grammar[terminal].precedence?);
    match reduce.level.cmp(&shift.level) {
        Ordering::Less => Some(Reason::TerminalTighter),
        Ordering::Greater => Some(Reason::ProductionTighter),
        Ordering::Equal if shift.associativity == Associativity::Undeclared => None,
        Ordering::Equal => Some(Reason::SameLevel(shift.associativity)),
    }
}
