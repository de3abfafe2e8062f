//! Packs ACTION and GOTO, in the codes that `lr-driver/src/tables.rs` lists.
//!
//! A state that can only reduce, by one production, has a *sole reduction*. Its code names that
//! production, and it gets no row. With `S` states that have a row, and `P` productions:
//!
//! ```text
//! 0 .. S            enter a state that has a row
//! S .. S + P        enter the state with this sole reduction
//! S + P .. S + 2P   reduce by this production
//! S + 2P ..         error, accept, and then a code for each fork
//! ```
//!
//! So the driver learns from one number what to do and where to go. The state that ends a rule
//! with an observer keeps its row, so that it waits for the lookahead.
//!
//! The *short* tables pass over reductions that only hand a value on. Their states have the same
//! codes, so a stack means the same with both tables.

use super::matrix::{self, Layout, Row};
use super::unit_chains::{Shortcuts, UnitReduction};
use super::writer::Writer;
use crate::automaton::{Reduction, State, StateId};
use crate::bit_set::BitSet;
use crate::collections::{CollectVec, Sort};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::health;
use crate::interner::Interner;
use crate::precedence::Action;
use crate::sets::Sets;
use crate::table::{Conflict, Table};

/// A reduction with more lookaheads than this is a default even under [`Options::keeps_error_cells`], or
/// memory would grow with states times terminals.
const LITERAL_LOOKAHEADS: usize = 1_000;

/// How to pack a table.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Keeps every error cell, so that the parser takes exactly the printed table's steps.
    pub keeps_error_cells: bool,
    /// How the matrices are stored.
    pub layout: Layout,
    /// The terminal `error`, if the grammar has one.
    pub error: Option<TerminalId>,
    /// Whether a contextual token forks.
    pub lexer_forks: bool,
}

/// A parse table whose states have been given their codes.
pub struct PackedParser<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) table: &'a Table,
    pub(super) options: Options,
    /// The states that have a row, by code.
    pub(super) row_states: Vec<StateId>,
    /// By state: its code.
    pub(super) codes: Vec<u32>,
    /// Whether an ε-production may be a default. Under hidden left recursion it could repeat for
    /// ever on a terminal that the full table rejects.
    empty_defaults: bool,
}

impl<'a> PackedParser<'a> {
    /// Decides which states need no row.
    pub fn new(grammar: &'a Grammar, sets: &Sets, table: &'a Table, options: Options) -> Self {
        let mut sole_reductions = Vec::new();
        // A code stands for one state, so only the first state to reduce by a production gets it.
        let mut taken = BitSet::default();
        for state in &table.automaton.states {
            let production =
                if options.keeps_error_cells { None } else { sole_reduction(grammar, state) };
            sole_reductions.push(production.filter(|id| taken.insert(id.index())));
        }
        let row_states: Vec<StateId> =
            table.automaton.ids().filter(|id| sole_reductions[id.index()].is_none()).collect_vec();
        let mut codes: Vec<u32> = sole_reductions
            .iter()
            .map(|reduction| row_states.len() as u32 + reduction.map_or(0, |id| id.0))
            .collect_vec();
        for (code, state) in (0..).zip(&row_states) {
            codes[state.index()] = code;
        }
        let empty_defaults = !health::has_hidden_left_recursion(grammar, sets);
        Self { grammar, table, options, row_states, codes, empty_defaults }
    }

    /// Whether any choice is left to parse time.
    pub fn has_forks(&self) -> bool {
        self.options.lexer_forks || !self.table.forks.is_empty()
    }

    /// The bytes of `lr_driver`'s `ParserTables`.
    pub fn bytes(&self) -> Vec<u8> {
        let skipped = &BitSet::default();
        self.write(skipped, self.action_rows(skipped), &Shortcuts::default())
    }

    /// The bytes of the short tables, which leave out most reductions by the productions that have
    /// one symbol and are `without_code`. There are no such tables if they would leave out nothing.
    ///
    /// A transition into such a sole reduction leads straight to where the reduction would. A chain
    /// of other unit reductions becomes one *shortcut*, which `unit_chains.rs` explains.
    pub fn short_bytes(&self, without_code: &BitSet) -> Option<Vec<u8>> {
        let skipped = &self.skipped(without_code);
        let actions = self.action_rows(skipped);
        let mut units = Vec::new();
        for (&state, row) in self.row_states.iter().zip(&actions) {
            units.push(self.unit_reduction(state, row, without_code));
        }
        let shortcuts = Shortcuts::find(&units, &self.gotos(skipped), self.grammar.terminals.len());
        if skipped.is_empty() && shortcuts.len() == 0 {
            return None;
        }
        Some(self.write(skipped, actions, &shortcuts))
    }

    /// The reduction in `state` by a production `A → B` that is `without_code`. Of several, it is
    /// the one with the most lookaheads.
    fn unit_reduction(
        &self,
        state: StateId,
        row: &Row,
        without_code: &BitSet,
    ) -> Option<UnitReduction> {
        let is_unit = |it: &&Reduction| {
            let production = &self.grammar[it.production];
            without_code.contains(it.production.index())
                && matches!(production.rhs[..], [Symbol::Nonterminal(_)])
                && !self.grammar[production.lhs].is_observed
                && !self.grammar.accepts(it.production)
        };
        let units = self.table.automaton[state].reductions.iter().filter(is_unit);
        let production = units.max_by_key(|it| it.lookahead.len())?.production;
        let code = self.code(Action::Reduce(production));
        let codes = row.values(self.grammar.terminals.len());
        let lookaheads = (0..codes.len()).filter(|&terminal| codes[terminal] == code).collect();
        Some(UnitReduction { left_side: self.grammar[production].lhs.index(), lookaheads })
    }

    /// By nonterminal: the sole reductions that may follow at once after it, in the short tables.
    pub fn reductions_after(&self, without_code: &BitSet) -> Vec<BitSet> {
        let skipped = self.skipped(without_code);
        let mut all = vec![BitSet::default(); self.grammar.nonterminals.len()];
        for &state in &self.row_states {
            let state = &self.table.automaton[state];
            for &(nonterminal, target) in &state.gotos {
                let code = self.transition_code(state, target, &skipped) as usize;
                if let Some(production) = code.checked_sub(self.row_states.len()) {
                    all[nonterminal.index()].insert(production);
                }
            }
        }
        all
    }

    /// The sole reductions that the short tables skip: those with one symbol that are
    /// `without_code`.
    fn skipped(&self, without_code: &BitSet) -> BitSet {
        let is_unit = |&id: &usize| self.grammar.productions[id].rhs.len() == 1;
        let sole = self
            .codes
            .iter()
            .filter_map(|&code| (code as usize).checked_sub(self.row_states.len()));
        sole.filter(|&id| without_code.contains(id)).filter(is_unit).collect()
    }

    /// The code for entering `target` from `state`, past the reductions in `skipped`.
    #[inline(always)]
    fn transition_code(&self, state: &State, target: StateId, skipped: &BitSet) -> u32 {
        let mut code = self.codes.as_slice()[target.index()];
        while code as usize >= self.row_states.len()
            && skipped.contains(code as usize - self.row_states.len())
        {
            let lhs = self.grammar.productions[code as usize - self.row_states.len()].lhs;
            let Some(next) = state.target(Symbol::Nonterminal(lhs)) else { break };
            code = self.codes[next.index()];
        }
        code
    }

    /// The bytes of `ParserTables`. Each shortcut counts as one more production and one more
    /// nonterminal, after those of the grammar.
    fn write(&self, skipped: &BitSet, mut actions: Vec<Row>, shortcuts: &Shortcuts) -> Vec<u8> {
        let Grammar { terminals, nonterminals, productions, .. } = self.grammar;
        let mut out = Writer::default();
        out.numbers([self.row_states.len(), productions.len(), terminals.len(), shortcuts.len()]);
        let lengths = productions.iter().map(|it| it.rhs.len());
        out.numbers(lengths.chain(std::iter::repeat_n(1, shortcuts.len())));
        let left_sides = productions.iter().map(|it| it.lhs.index());
        out.numbers(left_sides.chain(nonterminals.len()..nonterminals.len() + shortcuts.len()));
        // The codes of shortcuts follow those of the other reductions, so all later codes move up.
        let first_shortcut = self.code(Action::Error);
        let make_room = |code: &mut u32| {
            if *code >= first_shortcut {
                *code += shortcuts.len() as u32;
            }
        };
        for row in &mut actions {
            make_room(&mut row.default);
            for cell in row.cells.chunks_mut(2) {
                make_room(&mut cell[1]);
            }
        }
        shortcuts.redirect(&mut actions, terminals.len(), first_shortcut);
        matrix::write_actions(&mut out, &actions, terminals.len(), self.options.layout);
        let mut gotos = self.goto_rows(skipped);
        gotos.extend(shortcuts.goto_rows());
        matrix::write_gotos(&mut out, gotos, self.row_states.len(), self.options.layout);
        self.write_viable(&mut out);
        if self.has_forks() {
            self.write_forks(&mut out, skipped);
        }
        out.bytes
    }

    /// Writes the *viable* terminals of each state: those for which it has an action other than by
    /// default. Equal sets are stored once, and an array by code says where each state's set
    /// begins.
    fn write_viable(&self, out: &mut Writer) {
        let words = self.grammar.terminals.len().div_ceil(32);
        let mut sets = Interner::new();
        let mut starts = vec![0; self.row_states.len() + self.grammar.productions.len()];
        for (state, &code) in self.table.automaton.states.iter().zip(&self.codes) {
            let mut viable = BitSet::default();
            for reduction in &state.reductions {
                viable.union_with(&reduction.lookahead);
            }
            for &(terminal, _) in &state.shifts {
                viable.insert(terminal.index());
            }
            let mut bytes = viable.to_bytes();
            bytes.resize(4 * words, 0);
            let set = bytes.as_chunks().0.iter().map(|&it| u32::from_le_bytes(it)).collect_vec();
            starts[code as usize] = sets.intern(&set).0 * 4 * words;
        }
        let mut bytes = Vec::new();
        for id in 0..sets.len() {
            for word in sets.get(id) {
                bytes.extend_from_slice(&word.to_le_bytes());
            }
        }
        out.numbers(starts);
        out.byte_string(&bytes);
    }

    /// Writes the actions of each fork, and then the ranks.
    fn write_forks(&self, out: &mut Writer, skipped: &BitSet) {
        let mut ends = vec![0];
        let mut actions = Vec::new();
        for Conflict { state, contest, .. } in &self.table.forks {
            let state = &self.table.automaton[*state];
            if let Some(target) = contest.shift {
                actions.push(self.transition_code(state, target, skipped));
            }
            actions.extend(contest.reductions.iter().map(|&it| self.code(Action::Reduce(it))));
            ends.push(actions.len() as u32);
        }
        out.array(if actions.is_empty() { &[] } else { &ends });
        out.array(&actions);
        out.array(&self.ranks());
    }

    /// By production, and last for a shift: its rank, of which a fork prefers the lowest. Those
    /// marked `#[fork]` come first. The rest are in yacc's order: a shift, and then the earlier
    /// production.
    fn ranks(&self) -> Vec<u32> {
        let productions = &self.grammar.productions;
        let shift = productions.len();
        let mut choices = vec![shift];
        choices.extend(0..productions.len());
        choices.order_by(|&choice| {
            let fork = productions.get(choice).and_then(|it| it.fork.as_ref());
            fork.map_or(usize::MAX, |it| it.order)
        });
        let mut ranks = vec![0; choices.len()];
        for (rank, choice) in (0..).zip(choices) {
            ranks[choice] = rank;
        }
        ranks
    }

    /// By code, a row of whole bytes with a bit for each terminal: whether the state reduces on it
    /// other than by default.
    pub fn lookaheads(&self) -> Vec<u8> {
        let stride = self.grammar.terminals.len().div_ceil(8);
        let mut rows = vec![0; (self.row_states.len() + self.grammar.productions.len()) * stride];
        for (state, &code) in self.table.automaton.states.iter().zip(&self.codes) {
            for terminal in state.reductions.iter().flat_map(|it| it.lookahead.iter()) {
                rows[code as usize * stride + terminal / 8] |= 1 << (terminal % 8);
            }
        }
        rows
    }

    /// The codes of the states in which `nonterminal` can begin.
    pub fn states_predicting(&self, nonterminal: NonterminalId) -> BitSet {
        let predicts = |&code: &usize| {
            self.table.automaton[self.row_states[code]].goto_index(nonterminal).is_some()
        };
        (0..self.row_states.len()).filter(predicts).collect()
    }

    /// The code of `action`, in tables without shortcuts.
    #[inline(always)]
    fn code(&self, action: Action) -> u32 {
        let states = self.row_states.len() as u32;
        let productions = self.grammar.productions.len() as u32;
        match action {
            Action::Shift(target) => self.codes.as_slice()[target.index()],
            Action::Reduce(id) if self.grammar.accepts(id) => states + 2 * productions + 1,
            Action::Reduce(id) => states + productions + id.0,
            Action::Error => states + 2 * productions,
        }
    }

    /// The reduction with the widest lookahead also takes the error cells. That delays an error by
    /// some reductions but never past a shift.
    fn default_reduction(&self, state: &State) -> Option<ProductionId> {
        let allowed = state.reductions.iter().rev().filter(|reduction| {
            let empty = self.grammar[reduction.production].rhs.is_empty();
            !self.grammar.accepts(reduction.production) && (self.empty_defaults || !empty)
        });
        let widest = allowed.max_by_key(|reduction| reduction.lookahead.len());
        let is_default = |it: &&Reduction| {
            !self.options.keeps_error_cells || it.lookahead.len() > LITERAL_LOOKAHEADS
        };
        widest.filter(is_default).map(|reduction| reduction.production)
    }

    fn action_rows(&self, skipped: &BitSet) -> Vec<Row> {
        self.row_states.iter().map(|&state| self.action_row(state, skipped)).collect_vec()
    }

    /// The row of ACTION for the state `id`.
    fn action_row(&self, id: StateId, skipped: &BitSet) -> Row {
        let state = &self.table.automaton[id];
        let default_reduction = self.default_reduction(state);
        let default = self.code(default_reduction.map_or(Action::Error, Action::Reduce));
        // The winners of contested terminals, and all other reductions but the default.
        let mut others: Vec<(TerminalId, Action)> = self.table.winners[id.index()].clone();
        for reduction in &state.reductions {
            if Some(reduction.production) == default_reduction {
                continue;
            }
            let terminals = reduction.lookahead.terminals();
            let uncontested = terminals.filter(|&on| self.table.winner(id, on).is_none());
            others.extend(uncontested.map(|on| (on, Action::Reduce(reduction.production))));
        }
        others.order_by(|&(terminal, _)| terminal);

        // Merges the two sorted lists. On a contested terminal, `others` has the winner.
        let shifts = state.shifts.as_slice();
        let others = others.as_slice();
        let has_forks = !self.table.forks.is_empty();
        let mut cells = Vec::new();
        let mut shift = 0;
        let mut other = 0;
        while shift < shifts.len() || other < others.len() {
            let next_shift = if shift < shifts.len() { shifts[shift].0.0 } else { u32::MAX };
            let (column, action) = if other < others.len() && others[other].0.0 <= next_shift {
                let (terminal, action) = others[other];
                other += 1;
                (terminal.0, action)
            } else {
                (next_shift, Action::Shift(shifts[shift].1))
            };
            if column == next_shift {
                shift += 1;
            }
            let code = match action {
                _ if has_forks && let Some(fork) = self.table.fork(id, TerminalId(column)) => {
                    // The codes of forks follow those of an error and of acceptance.
                    self.code(Action::Error) + 2 + fork as u32
                }
                Action::Shift(target) => self.transition_code(state, target, skipped),
                _ => self.code(action),
            };
            if code != default {
                cells.push(column);
                cells.push(code);
            }
        }
        Row { default, cells }
    }

    /// By code: each nonterminal that has a transition, and the code that it enters.
    fn gotos(&self, skipped: &BitSet) -> Vec<Vec<[u32; 2]>> {
        let of_state = |&id: &StateId| {
            let state = &self.table.automaton[id];
            let cell = |&(nonterminal, target): &(NonterminalId, StateId)| {
                [nonterminal.0, self.transition_code(state, target, skipped)]
            };
            state.gotos.iter().map(cell).collect_vec()
        };
        self.row_states.iter().map(of_state).collect_vec()
    }

    /// The rows of GOTO. By nonterminal: the code of each state that has a transition on it, and
    /// the code that it enters.
    fn goto_rows(&self, skipped: &BitSet) -> Vec<Vec<[u32; 2]>> {
        let mut rows = vec![Vec::new(); self.grammar.nonterminals.len()];
        for (code, gotos) in (0..).zip(self.gotos(skipped)) {
            for [nonterminal, target] in gotos {
                rows[nonterminal as usize].push([code, target]);
            }
        }
        rows
    }
}

/// The production, if `state` has finished it and has nothing else to do. To accept needs the
/// lookahead, and so does the end of a rule with an observer.
fn sole_reduction(grammar: &Grammar, state: &State) -> Option<ProductionId> {
    let ([item], [reduction]) = (&state.kernel[..], &state.reductions[..]) else { return None };
    let id = reduction.production;
    let needs_lookahead = grammar.accepts(id) || grammar[grammar[id].lhs].is_observed;
    (item.next(grammar).is_none() && !needs_lookahead).then_some(id)
}
