//! Settles a conflict by declared precedence, as yacc does.

use crate::automaton::StateId;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use std::cmp::Ordering;

/// What happens between two operators of one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Associativity {
    /// Reduce: `(a - b) - c`.
    Left,
    /// Shift: `a ^ (b ^ c)`.
    Right,
    /// A syntax error: `a < b < c`.
    Nonassoc,
    /// Nothing is declared, so it stays a conflict.
    Undeclared,
}

impl Associativity {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Undeclared];

    /// The word that declares it: as it is in `grammar!`, after `%` in yacc.
    pub fn keyword(self) -> &'static str {
        ["left", "right", "nonassoc", "precedence"][self as usize]
    }
}

/// A level of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u32,
    /// The level's associativity.
    pub associativity: Associativity,
}

/// What a parser does in one state on one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Consume the terminal and enter the state.
    Shift(StateId),
    /// Replace the production's right side by its left. For `S' → S` this is acceptance.
    Reduce(ProductionId),
    /// Report a syntax error.
    Error,
}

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
