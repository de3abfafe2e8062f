//! Packs ACTION and GOTO, in the codes that `lr-driver/src/tables.rs` lists.
//!
//! A state that can only reduce, by one production, has a *sole reduction*. Its code names that
//! production, and it gets no row. The state of a rule with an observer keeps its row.

use super::matrix::{self, Layout, Row};
use super::unit_chains::{Shortcuts, Unit};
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

/// Even in a literal table a reduction on more terminals is a default, or memory would grow with
/// states times terminals.
const LITERAL_LOOKAHEADS: usize = 1_000;

/// How to pack a table.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Keeps every error cell, so that the parser takes exactly the printed table's steps.
    pub literal: bool,
    /// How the matrices are stored.
    pub layout: Layout,
    /// The terminal `error`, if the grammar has one.
    pub error: Option<TerminalId>,
    /// Whether a contextual token forks.
    pub lexer_forks: bool,
}

/// A table with its states given codes.
pub struct PackedParser<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) table: &'a Table,
    pub(super) options: Options,
    /// The states that have a row, by code.
    pub(super) stored: Vec<StateId>,
    /// By state: its code.
    pub(super) codes: Vec<u32>,
    /// Whether an ε-production may be a default. Under hidden left recursion it could repeat for
    /// ever on a terminal that the full table rejects.
    empty_defaults: bool,
}

impl<'a> PackedParser<'a> {
    /// Decides which states need no row.
    pub fn new(grammar: &'a Grammar, sets: &Sets, table: &'a Table, options: Options) -> Self {
        let mut sole = BitSet::default();
        let mut sole_reduction = |state: &State| match (&state.kernel[..], &state.reductions[..]) {
            ([item], [only]) if !options.literal && item.next(grammar).is_none() => {
                let waits = |id| grammar.accepts(id) || grammar[grammar[id].lhs].is_observed;
                Some(only.production).filter(|&id| !waits(id) && sole.insert(id.index()))
            }
            _ => None,
        };
        let sole_reductions: Vec<Option<ProductionId>> =
            table.automaton.states.iter().map(&mut sole_reduction).collect_vec();
        let stored: Vec<StateId> =
            table.automaton.ids().filter(|id| sole_reductions[id.index()].is_none()).collect_vec();
        let mut codes: Vec<u32> = sole_reductions
            .iter()
            .map(|reduction| stored.len() as u32 + reduction.map_or(0, |id| id.0))
            .collect_vec();
        stored.iter().zip(0..).for_each(|(state, code)| codes[state.index()] = code);
        let empty_defaults = !health::has_hidden_left_recursion(grammar, sets);
        Self { grammar, table, options, stored, codes, empty_defaults }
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

    /// The same, without most reductions by those of the `idle` productions that have one symbol. For a
    /// sole reduction, the transition leads straight to where the reduction would. A chain of others
    /// has a [shortcut](super::unit_chains). There is no such table if it would skip nothing.
    pub fn shortened(&self, idle: &BitSet) -> Option<Vec<u8>> {
        let skipped = &self.skipped(idle);
        let actions = self.action_rows(skipped);
        let units =
            self.stored.iter().zip(&actions).map(|(&state, row)| self.unit(state, row, idle));
        let shortcuts = Shortcuts::find(
            &units.collect_vec(),
            &self.gotos(skipped),
            self.grammar.terminals.len(),
        );
        (!skipped.is_empty() || shortcuts.len() > 0)
            .then(|| self.write(skipped, actions, &shortcuts))
    }

    /// The reduction of `state` by an `idle` production of one nonterminal. Of several, it is the one
    /// with the most lookaheads.
    fn unit(&self, state: StateId, row: &Row, idle: &BitSet) -> Option<Unit> {
        let is_unit = |it: &&Reduction| {
            let production = &self.grammar[it.production];
            idle.contains(it.production.index())
                && matches!(production.rhs[..], [Symbol::Nonterminal(_)])
                && !self.grammar[production.lhs].is_observed
                && !self.grammar.accepts(it.production)
        };
        let units = self.table.automaton[state].reductions.iter().filter(is_unit);
        let production = units.max_by_key(|it| it.lookahead.len())?.production;
        let code = self.code(Action::Reduce(production));
        let codes = row.values(self.grammar.terminals.len());
        let lookaheads = (0..codes.len()).filter(|&terminal| codes[terminal] == code).collect();
        Some(Unit { left_side: self.grammar[production].lhs.index(), lookaheads })
    }

    /// By nonterminal: the productions that may be reduced at once after it, the `idle` ones skipped.
    pub fn reductions_after(&self, idle: &BitSet) -> Vec<BitSet> {
        let (mut all, skipped) =
            (vec![BitSet::default(); self.grammar.nonterminals.len()], self.skipped(idle));
        for &state in &self.stored {
            let state = &self.table.automaton[state];
            for &(nonterminal, target) in &state.gotos {
                let code = self.entering(state, target, &skipped) as usize;
                if let Some(production) = code.checked_sub(self.stored.len()) {
                    all[nonterminal.index()].insert(production);
                }
            }
        }
        all
    }

    /// The sole reductions among the `idle` ones that have one symbol.
    fn skipped(&self, idle: &BitSet) -> BitSet {
        let is_unit = |&id: &usize| self.grammar.productions[id].rhs.len() == 1;
        let sole =
            self.codes.iter().filter_map(|&code| (code as usize).checked_sub(self.stored.len()));
        sole.filter(|&id| idle.contains(id)).filter(is_unit).collect()
    }

    /// The code for entering `target` from `state`, past the reductions in `skipped`.
    #[inline(always)]
    fn entering(&self, state: &State, target: StateId, skipped: &BitSet) -> u32 {
        let mut code = self.codes.as_slice()[target.index()];
        while code as usize >= self.stored.len()
            && skipped.contains(code as usize - self.stored.len())
        {
            let lhs = self.grammar.productions[code as usize - self.stored.len()].lhs;
            let Some(next) = state.target(Symbol::Nonterminal(lhs)) else { break };
            code = self.codes[next.index()];
        }
        code
    }

    /// The shortcuts come after the grammar's productions and nonterminals.
    fn write(&self, skipped: &BitSet, mut actions: Vec<Row>, shortcuts: &Shortcuts) -> Vec<u8> {
        let Grammar { terminals, nonterminals, productions, .. } = self.grammar;
        let mut out = Writer::default();
        out.numbers([self.stored.len(), productions.len(), terminals.len(), shortcuts.len()]);
        out.numbers(
            productions.iter().map(|it| it.rhs.len()).chain((0..shortcuts.len()).map(|_| 1)),
        );
        let left_sides = productions.iter().map(|it| it.lhs.index());
        out.numbers(left_sides.chain(nonterminals.len()..nonterminals.len() + shortcuts.len()));
        // Their codes follow those of the other reductions, so all later codes move up.
        let first_shortcut = self.code(Action::Error);
        for row in &mut actions {
            for code in row.cells.iter_mut().skip(1).step_by(2).chain([&mut row.default]) {
                *code += if *code >= first_shortcut { shortcuts.len() as u32 } else { 0 };
            }
        }
        shortcuts.redirect(&mut actions, terminals.len(), first_shortcut);
        matrix::write_actions(&mut out, &actions, terminals.len(), self.options.layout);
        let mut gotos = self.goto_rows(skipped);
        gotos.extend(shortcuts.goto_rows());
        matrix::write_gotos(&mut out, gotos, self.stored.len(), self.options.layout);
        self.write_viable(&mut out);
        if self.has_forks() {
            self.write_forks(&mut out, skipped);
        }
        out.bytes
    }

    /// The distinct sets of terminals that states have an action for other than by default, and by
    /// code where its set begins.
    fn write_viable(&self, out: &mut Writer) {
        let words = self.grammar.terminals.len().div_ceil(32);
        let mut sets = Interner::new();
        let mut starts = vec![0; self.stored.len() + self.grammar.productions.len()];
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

    /// The actions of each fork, and the rank of each production and of a shift: first those that
    /// ask for a fork, and then the order in which yacc would choose.
    fn write_forks(&self, out: &mut Writer, skipped: &BitSet) {
        let (mut ends, mut actions) = (vec![0], Vec::new());
        for Conflict { state, contest, .. } in &self.table.forks {
            let state = &self.table.automaton[*state];
            actions.extend(contest.shift.map(|target| self.entering(state, target, skipped)));
            actions.extend(contest.reductions.iter().map(|&it| self.code(Action::Reduce(it))));
            ends.push(actions.len() as u32);
        }
        out.array(if actions.is_empty() { &[] } else { &ends });
        out.array(&actions);
        let productions = &self.grammar.productions;
        let mut ranked: Vec<usize> =
            [productions.len()].into_iter().chain(0..productions.len()).collect_vec();
        ranked.order_by(|&it| {
            productions.get(it).and_then(|it| it.fork.as_ref()).map_or(usize::MAX, |it| it.order)
        });
        let mut ranks = vec![0; ranked.len()];
        ranked.into_iter().zip(0..).for_each(|(row, rank)| ranks[row] = rank);
        out.array(&ranks);
    }

    /// By code, a row of whole bytes with a bit for each terminal: whether the state reduces on it
    /// other than by default.
    pub fn lookaheads(&self) -> Vec<u8> {
        let stride = self.grammar.terminals.len().div_ceil(8);
        let mut rows = vec![0; (self.stored.len() + self.grammar.productions.len()) * stride];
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
            self.table.automaton[self.stored[code]].goto_index(nonterminal).is_some()
        };
        (0..self.stored.len()).filter(predicts).collect()
    }

    #[inline(always)]
    fn code(&self, action: Action) -> u32 {
        let (states, productions) =
            (self.stored.len() as u32, self.grammar.productions.len() as u32);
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
        let is_default =
            |it: &&Reduction| !self.options.literal || it.lookahead.len() > LITERAL_LOOKAHEADS;
        widest.filter(is_default).map(|reduction| reduction.production)
    }

    fn action_rows(&self, skipped: &BitSet) -> Vec<Row> {
        self.stored.iter().map(|&state| self.action_row(state, skipped)).collect_vec()
    }

    fn action_row(&self, id: StateId, skipped: &BitSet) -> Row {
        let state = &self.table.automaton[id];
        let fallback = self.default_reduction(state);
        let default = self.code(fallback.map_or(Action::Error, Action::Reduce));
        let mut others: Vec<(TerminalId, Action)> = self.table.winners[id.index()].clone();
        for reduction in state.reductions.iter().filter(|it| Some(it.production) != fallback) {
            let terminals = reduction.lookahead.terminals();
            let uncontested = terminals.filter(|&on| self.table.winner(id, on).is_none());
            others.extend(uncontested.map(|on| (on, Action::Reduce(reduction.production))));
        }
        others.order_by(|&(terminal, _)| terminal);

        // Merges the two sorted lists. On a contested terminal, `others` has the winner.
        let (shifts, others, mut cells) = (state.shifts.as_slice(), others.as_slice(), Vec::new());
        let (mut shift, mut other, forks) = (0, 0, !self.table.forks.is_empty());
        while shift < shifts.len() || other < others.len() {
            let next_shift = if shift < shifts.len() { shifts[shift].0.0 } else { u32::MAX };
            let (column, action) = if other < others.len() && others[other].0.0 <= next_shift {
                other += 1;
                (others[other - 1].0.0, others[other - 1].1)
            } else {
                (next_shift, Action::Shift(shifts[shift].1))
            };
            if column == next_shift {
                shift += 1;
            }
            let code = match action {
                _ if forks && let Some(fork) = self.table.fork(id, TerminalId(column)) => {
                    self.code(Action::Error) + 2 + fork as u32
                }
                Action::Shift(target) => self.entering(state, target, skipped),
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
                [nonterminal.0, self.entering(state, target, skipped)]
            };
            state.gotos.iter().map(cell).collect_vec()
        };
        self.stored.iter().map(of_state).collect_vec()
    }

    /// The same by nonterminal: each code that has a transition on it, and the code that it enters.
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
