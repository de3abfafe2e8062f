//! ACTION and GOTO.
//!
//! With `S` states that have a row, `P` productions and `R` reductions, a cell holds one of these
//! codes. `R` exceeds `P` where a reduction stands for several; see `lr_core::pack::unit_chains`.
//!
//! | Code | Meaning |
//! |---|---|
//! | `s`, below `S` | enter the state `s` |
//! | `S + p` | enter the state whose sole action is to reduce by `p` |
//! | `S + P + p` | reduce by `p` |
//! | `S + P + R` | a syntax error |
//! | `S + P + R + 1` | accept |
//! | `S + P + R + 2 + c` | the several actions of the conflict `c` |
//!
//! So a state's id says by itself whether the state has a sole reduction, and which.

use crate::bug::item;
use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};
use crate::packed::{Matrix, Numbers};

/// What a cell of ACTION says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Consume the terminal, and enter this state.
    Shift(StateId),
    /// Replace the right side of this production by its left side.
    Reduce(ProductionId),
    /// The input is a sentence.
    Accept,
    /// The terminal cannot come here.
    Error,
    /// The grammar leaves a choice; see [`ParserTables::choices`].
    Conflict(u32),
}

/// What a reduction does to the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The number of symbols that are popped.
    pub length: usize,
    /// The symbol that is pushed.
    pub left_side: NonterminalId,
}

/// A view of what `lr_core::pack::PackedParser` wrote.
#[derive(Clone, Copy, Debug)]
pub struct ParserTables<'a> {
    /// The number of states that have a row.
    pub states: usize,
    /// The number of productions.
    pub productions: usize,
    /// The number of terminals.
    pub terminals: usize,
    reductions: usize,
    /// By reduction.
    lengths: Numbers<'a>,
    left_sides: Numbers<'a>,
    action: Matrix<'a>,
    goto: Matrix<'a>,
    /// By state: where its bit set begins among the `viable` terminals.
    viable_starts: Numbers<'a>,
    viable: &'a [u8],
    /// By conflict: where its actions begin. They end where those of the next do.
    conflict_starts: Numbers<'a>,
    conflict_actions: Numbers<'a>,
    /// By production, and last for a shift. It is empty if the grammar leaves no choice.
    ranks: Numbers<'a>,
}

impl<'a> ParserTables<'a> {
    /// Reads the tables from their `bytes`.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        let header = Numbers::read(bytes);
        Self {
            states: header.get(0),
            productions: header.get(1),
            terminals: header.get(2),
            reductions: header.get(1) + header.get(3),
            lengths: Numbers::read(bytes),
            left_sides: Numbers::read(bytes),
            action: Matrix::read(bytes),
            goto: Matrix::read(bytes),
            viable_starts: Numbers::read(bytes),
            viable: Numbers::read(bytes).bytes(),
            conflict_starts: Numbers::read(bytes),
            conflict_actions: Numbers::read(bytes),
            ranks: Numbers::read(bytes),
        }
    }

    /// The production, if `state` can do nothing but reduce by it. Such a state has no row, and the
    /// production is never empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sole_reduction(&self, state: StateId) -> Option<ProductionId> {
        state.index().checked_sub(self.states).map(ProductionId::new)
    }

    /// ACTION\[`state`, `terminal`\], for a state that has a row.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Action {
        self.decode(self.action.get(state.index(), terminal.index()))
    }

    /// ACTION\[`state`, `terminal`\], for any state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn action_in_any(&self, state: StateId, terminal: TerminalId) -> Action {
        match self.sole_reduction(state) {
            Some(production) => Action::Reduce(production),
            None => self.action(state, terminal),
        }
    }

    /// Whether `state` has an action for `terminal` that is no default reduction. If not, the terminal
    /// cannot come, and there is no need to make the reductions to find that out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_viable(&self, state: StateId, terminal: TerminalId) -> bool {
        let byte = self.viable_starts.get(state.index()) + terminal.index() / 8;
        *item(self.viable, byte) & (1 << (terminal.index() % 8)) != 0
    }

    /// GOTO\[`state`, `nonterminal`\].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto(&self, state: StateId, nonterminal: NonterminalId) -> StateId {
        StateId::new(self.goto.get(nonterminal.index(), state.index()))
    }

    /// The length and the left side of `production`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduction(&self, production: ProductionId) -> Reduction {
        Reduction {
            length: self.lengths.get(production.index()),
            left_side: NonterminalId::new(self.left_sides.get(production.index())),
        }
    }

    /// The state that shifting `terminal` leads to, if that is a choice in `state`.
    #[inline]
    pub fn shift_target(&self, state: StateId, terminal: TerminalId) -> Option<StateId> {
        self.choices(self.action_in_any(state, terminal)).find_map(|action| match action {
            Action::Shift(target) => Some(target),
            _ => None,
        })
    }

    /// Whether the grammar leaves any choice to parse time.
    #[inline(always)]
    pub const fn has_choices(&self) -> bool {
        !self.ranks.is_empty()
    }

    /// The actions that `action` stands for: those of a conflict, or else itself.
    #[inline]
    pub fn choices(&self, action: Action) -> impl Iterator<Item = Action> {
        let start = |conflict: u32| self.conflict_starts.get(conflict as usize);
        let (several, only) = match action {
            Action::Conflict(conflict) => (start(conflict)..start(conflict + 1), None),
            only => (0..0, Some(only)),
        };
        several.map(|index| self.decode(self.conflict_actions.get(index))).chain(only)
    }

    /// The rank of reducing by `production`, or without one of shifting. The grammar prefers the
    /// choice with the lower rank.
    #[inline]
    pub fn rank(&self, production: Option<ProductionId>) -> usize {
        self.ranks.get(production.map_or(self.productions, ProductionId::index))
    }

    #[inline(always)]
    fn decode(&self, code: usize) -> Action {
        let Some(past_states) = code.checked_sub(self.states + self.productions) else {
            return Action::Shift(StateId::new(code));
        };
        match past_states.checked_sub(self.reductions) {
            None => Action::Reduce(ProductionId::new(past_states)),
            Some(0) => Action::Error,
            Some(number @ 2..) if self.has_choices() => Action::Conflict(number as u32 - 2),
            Some(_) => Action::Accept,
        }
    }
}
