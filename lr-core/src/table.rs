//! ACTION and GOTO: an automaton with one action chosen for each state and terminal.

use crate::automaton::{Automaton, Method, State, StateId, lr0};
use crate::bit_set::BitSet;
use crate::collections::{CollectVec, Sort};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::health;
use crate::limits::TooLarge;
use crate::precedence::{Action, Contest, Reason};
use crate::sets::Sets;

/// A state and terminal with several actions that no declaration decides between.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// Where.
    pub state: StateId,
    /// On what.
    pub terminal: TerminalId,
    /// The actions that are left.
    pub contest: Contest,
}

/// A shift and a reduction that a declaration decided between.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolution {
    /// Where.
    pub state: StateId,
    /// The terminal that could be shifted.
    pub terminal: TerminalId,
    /// The production that could be reduced.
    pub production: ProductionId,
    /// What decided.
    pub reason: Reason,
    /// What won.
    pub winner: Action,
}

/// Conflicts, counted as Bison does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// One for each state and terminal with a shift and any reduction.
    pub shift_reduce: usize,
    /// One less than the reductions, for each state and terminal.
    pub reduce_reduce: usize,
}

/// A parse table. Conflicts are listed, and settled as yacc settles them.
pub struct Table {
    /// The method that built it.
    pub method: Method,
    /// The reachable states, with the actions that lost still in them.
    pub automaton: Automaton,
    /// By state: the winner on each contested terminal, ascending.
    pub winners: Vec<Vec<(TerminalId, Action)>>,
    /// What declarations left undecided.
    pub conflicts: Vec<Conflict>,
    /// The conflicts that are left to parse time, by state and then by terminal.
    pub forks: Vec<Conflict>,
    /// What declarations decided.
    pub resolutions: Vec<Resolution>,
}

impl Table {
    /// Builds the table of `grammar`, without the states that only losing shifts lead to.
    pub fn new(grammar: &Grammar, sets: &Sets, method: Method) -> Result<Self, TooLarge> {
        Ok(Self::settle(grammar, method, method.automaton(grammar, sets)?).prune(grammar).0)
    }

    /// Removes the states that only losing shifts lead to. Also gives the former numbers of those
    /// that are left.
    pub fn prune(self, grammar: &Grammar) -> (Self, Vec<StateId>) {
        let (reachable, mut table) = (self.reachable(grammar), self);
        if reachable.len() == table.automaton.states.len() {
            let all = table.automaton.ids().collect_vec();
            return (table, all);
        }
        let mut order = lr0::breadth_first(grammar, &table.automaton);
        order.retain(|id| reachable.contains(id.index()));
        let mut numbers = vec![StateId(u32::MAX); table.automaton.states.len()];
        for (new, old) in order.iter().enumerate() {
            numbers[old.index()] = StateId::new(new);
        }
        let renumber = |id: &mut StateId| {
            *id = numbers[id.index()];
            id.0 != u32::MAX
        };
        let renumber_action = |action: &mut Action| {
            if let Action::Shift(target) = action {
                renumber(target);
            }
        };
        table.automaton.renumber(&order);
        table.winners =
            order.iter().map(|id| std::mem::take(&mut table.winners[id.index()])).collect_vec();
        for winners in &mut table.winners {
            for (_, action) in winners {
                renumber_action(action);
            }
        }
        for conflicts in [&mut table.conflicts, &mut table.forks] {
            conflicts.retain_mut(|conflict| {
                conflict.contest.shift.as_mut().map(renumber);
                renumber(&mut conflict.state)
            });
        }
        table.forks.order_by(|fork| (fork.state, fork.terminal));
        table.resolutions.retain_mut(|resolution| {
            renumber_action(&mut resolution.winner);
            renumber(&mut resolution.state)
        });
        (table, order)
    }

    /// Chooses the actions of `automaton`, keeping all its states.
    pub fn settle(grammar: &Grammar, method: Method, automaton: Automaton) -> Self {
        let (mut winners, mut conflicts, mut resolutions) = (Vec::new(), Vec::new(), Vec::new());
        let mut forks = Vec::new();
        for state in automaton.ids() {
            let mut row = Vec::new();
            for terminal in automaton[state].contested().terminals() {
                let mut contest = automaton[state].contest(terminal);
                let winner = contest.settle(grammar, terminal, |production, reason, winner| {
                    resolutions.push(Resolution { state, terminal, production, reason, winner });
                });
                row.push((terminal, winner.unwrap_or(Action::Error)));
                if contest.is_open() {
                    let is_fork = contest.reductions.iter().any(|&it| grammar.forks(it, terminal));
                    let list = if is_fork { &mut forks } else { &mut conflicts };
                    list.push(Conflict { state, terminal, contest });
                }
            }
            winners.push(row);
        }
        Self { method, automaton, winners, conflicts, forks, resolutions }
    }

    /// ACTION[`state`, `terminal`].
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Action {
        self.winner(state, terminal).unwrap_or_else(|| {
            let Contest { shift, reductions } = self.automaton[state].contest(terminal);
            let reduce = reductions.first().copied().map(Action::Reduce);
            shift.map(Action::Shift).or(reduce).unwrap_or(Action::Error)
        })
    }

    /// The action that won, if `terminal` is contested in `state`.
    pub fn winner(&self, state: StateId, terminal: TerminalId) -> Option<Action> {
        let row = self.winners.as_slice()[state.index()].as_slice();
        if row.is_empty() {
            return None;
        }
        row.binary_search_by_key(&terminal, |&(on, _)| on).ok().map(|index| row[index].1)
    }

    /// The position in `forks` of that on `terminal` in `state`.
    pub fn fork(&self, state: StateId, terminal: TerminalId) -> Option<usize> {
        self.forks.binary_search_by_key(&(state, terminal), |it| (it.state, it.terminal)).ok()
    }

    /// Counts the conflicts. Acceptance counts as a shift of the end of input.
    pub fn conflict_counts(&self, grammar: &Grammar) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for Conflict { contest, .. } in &self.conflicts {
            let reductions = contest.reductions.iter().filter(|&&id| !grammar.accepts(id)).count();
            let shifts = contest.shift.is_some() || reductions < contest.reductions.len();
            counts.shift_reduce += usize::from(shifts && reductions > 0);
            counts.reduce_reduce += reductions.saturating_sub(1);
        }
        counts
    }

    /// The productions that lose every contest, or whose states cannot be reached.
    pub fn never_reduced(&self, grammar: &Grammar) -> Vec<ProductionId> {
        let forked = self.forks.iter().flat_map(|fork| &fork.contest.reductions);
        let mut reduced: BitSet = forked.map(|production| production.index()).collect();
        for state in self.automaton.ids() {
            for reduction in &self.automaton[state].reductions {
                let own = Action::Reduce(reduction.production);
                let wins = |on| self.winner(state, on).is_none_or(|winner| winner == own);
                if reduction.lookahead.terminals().any(wins) {
                    reduced.insert(reduction.production.index());
                }
            }
        }
        let mut never = grammar.production_ids();
        never.retain(|id| !reduced.contains(id.index()) && !grammar.accepts(*id));
        never
    }

    /// A terminal on which the parser would reduce an ε-production without end, and that
    /// production. The grammar must have no cycles; see [`health::cycles`].
    pub fn endless_reduction(
        &self,
        grammar: &Grammar,
        sets: &Sets,
    ) -> Option<(TerminalId, ProductionId)> {
        if !health::has_hidden_left_recursion(grammar, sets) {
            return None;
        }
        self.automaton.ids().find_map(|state| {
            let reductions = self.automaton[state].reductions.iter();
            let mut empty = reductions.filter(|it| grammar[it.production].rhs.is_empty());
            empty.find_map(|reduction| {
                let own = Action::Reduce(reduction.production);
                let mut terminals = reduction.lookahead.terminals();
                let endless = |&on: &TerminalId| {
                    self.action(state, on) == own && self.returns_to(grammar, state, on)
                };
                Some((terminals.find(endless)?, reduction.production))
            })
        })
    }

    /// Whether reductions on `terminal` lead from `state` to `state` again, on top of itself.
    fn returns_to(&self, grammar: &Grammar, state: StateId, terminal: TerminalId) -> bool {
        let mut stack = vec![state];
        while let Action::Reduce(production) = self.action(stack[stack.len() - 1], terminal)
            && self.fork(stack[stack.len() - 1], terminal).is_none()
        {
            stack.truncate(stack.len().saturating_sub(grammar[production].rhs.len()));
            let lhs = Symbol::Nonterminal(grammar[production].lhs);
            match stack.last().and_then(|&top| self.automaton[top].target(lhs)) {
                Some(target) if stack.contains(&target) => return target == state,
                Some(target) => stack.push(target),
                None => break,
            }
        }
        false
    }

    /// Whether some state can go on with both terminals, other than by the same reduction.
    pub fn can_shift_both(&self, a: TerminalId, b: TerminalId) -> bool {
        self.automaton.ids().any(|state| {
            let (a, b) = (self.action(state, a), self.action(state, b));
            a != Action::Error && b != Action::Error && a != b
        })
    }

    fn reachable(&self, grammar: &Grammar) -> BitSet {
        let mut pending: Vec<StateId> =
            (0..grammar.entries().len()).map(StateId::new).collect_vec();
        let mut seen: BitSet = (0..pending.len()).collect();
        while let Some(state) = pending.pop() {
            let State { shifts, gotos, .. } = &self.automaton[state];
            for &(terminal, target) in shifts {
                if !seen.contains(target.index())
                    && self.winner(state, terminal).is_none_or(|won| won == Action::Shift(target))
                {
                    seen.insert(target.index());
                    pending.push(target);
                }
            }
            pending.extend(gotos.iter().map(|goto| goto.1).filter(|to| seen.insert(to.index())));
        }
        seen
    }
}
