//! Groups conflicts by what the grammar's author has to change.

use super::SharedOpening;
use super::context::Context;
use crate::automaton::{Item, Method, StateId};
use crate::collections::{CollectVec, Sort, SortedMap, SortedSet};
use crate::grammar::{ProductionId, Role, Symbol, TerminalId, Written};
use crate::precedence::Action;
use crate::table::{Conflict, Table};

/// Two of the actions in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rivals {
    /// Where.
    pub state: StateId,
    /// On what.
    pub terminal: TerminalId,
    /// A shift or a reduction, and then a reduction by `production`.
    pub actions: [Action; 2],
    /// The production that the conflict is reported on.
    pub production: ProductionId,
}

impl Rivals {
    /// The action that yacc would take, against each of the others.
    pub fn of(conflict: &Conflict) -> Vec<Self> {
        let Conflict { state, terminal, ref contest } = *conflict;
        let first = contest.shift.map_or(Action::Reduce(contest.reductions[0]), Action::Shift);
        let others = contest.reductions.iter().filter(|&&it| Action::Reduce(it) != first);
        let rivals = |&production| Self {
            state,
            terminal,
            actions: [first, Action::Reduce(production)],
            production,
        };
        others.map(rivals).collect_vec()
    }

    /// The productions that could be reduced, `production` first.
    pub fn reductions(&self) -> impl Iterator<Item = ProductionId> + use<> {
        [self.production].into_iter().chain(self.other_reduction())
    }

    /// The other production, in a reduce/reduce conflict.
    pub fn other_reduction(&self) -> Option<ProductionId> {
        if let Action::Reduce(production) = self.actions[0] { Some(production) } else { None }
    }
}

/// Conflicts that one change removes.
#[derive(Clone, Debug, Default)]
pub struct Cause {
    /// The conflicts, the plainest first.
    pub rivals: Vec<Rivals>,
    /// Whether they are between the operators of one rule.
    pub operators: bool,
    /// A stronger method that has none of them.
    pub method: Option<Method>,
    /// The tokens from which they all come, if they do. These have one general alternative.
    pub openings: Vec<SharedOpening>,
}

impl Cause {
    /// The terminals in conflict, ascending.
    pub fn terminals(&self) -> Vec<TerminalId> {
        self.rivals.iter().map(|it| it.terminal).collect::<SortedSet<_>>().into_vec()
    }

    /// The number of states and terminals in conflict.
    pub fn cells(&self) -> usize {
        self.rivals.iter().map(|it| (it.state, it.terminal)).collect::<SortedSet<_>>().len()
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    WeakMethod,
    /// A rule, as [`Written`] numbers it.
    Operators(usize),
    /// An alternative that may end or go on.
    Shift(Written),
    /// Two alternatives that may both end.
    Reduce(Written, Written),
}

/// A conflict as every method knows it: by core, terminal and productions.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Signature {
    core: Vec<Item>,
    terminal: TerminalId,
    other_reduction: Option<ProductionId>,
    production: ProductionId,
}

fn signature(table: &Table, rivals: &Rivals) -> Signature {
    let mut core = table.automaton[rivals.state].kernel.clone();
    core.order();
    let Rivals { terminal, production, .. } = *rivals;
    Signature { core, terminal, other_reduction: rivals.other_reduction(), production }
}

/// Every pair of actions in conflict in `table`.
fn signatures(table: &Table) -> SortedSet<Signature> {
    let mut all = SortedSet::new();
    for conflict in table.conflicts.iter().chain(&table.forks) {
        let mut rest = conflict.clone();
        while rest.contest.shift.is_some() || rest.contest.reductions.len() > 1 {
            all.extend(Rivals::of(&rest).iter().map(|rivals| signature(table, rivals)));
            if rest.contest.shift.take().is_none() {
                rest.contest.reductions.remove(0);
            }
        }
    }
    all
}

impl Context<'_> {
    /// The causes of `conflicts`, in the order of their productions.
    pub(super) fn causes(&self, conflicts: &[Conflict]) -> Vec<Cause> {
        let stronger = [Method::Slr, Method::Lalr, Method::Ielr]
            .into_iter()
            .filter(|&it| it > self.table.method);
        let tables = stronger.filter_map(|method| Table::new(self.grammar, self.sets, method).ok());
        let stronger = tables.map(|table| (table.method, signatures(&table))).collect_vec();

        let mut causes: SortedMap<Key, Cause> = SortedMap::new();
        for rivals in conflicts.iter().flat_map(Rivals::of) {
            let cure =
                stronger.iter().find(|(_, left)| !left.contains(&signature(self.table, &rivals)));
            let method = cure.map(|&(method, _)| method);
            let own = self.grammar[rivals.production].written;
            let key = match rivals.other_reduction().map(|it| self.grammar[it].written) {
                _ if method.is_some() => Key::WeakMethod,
                Some(other) => Key::Reduce(own.min(other), own.max(other)),
                None if self.between_operators(&rivals) => Key::Operators(own.rule),
                None => Key::Shift(own),
            };
            let operators = matches!(key, Key::Operators(_));
            let cause = causes.get_or_insert_with(key, || Cause {
                rivals: Vec::new(),
                operators,
                method,
                openings: Vec::new(),
            });
            cause.rivals.push(rivals);
            cause.method = cause.method.max(method);
        }
        let mut causes = causes.into_values();
        for Cause { rivals, .. } in &mut causes {
            let repeats = |it: &Rivals| {
                self.grammar[it.production].rhs.contains(&Symbol::Terminal(it.terminal))
            };
            rivals.order_by(|it| {
                (it.production, !repeats(it), it.terminal == TerminalId::END, it.state)
            });
        }
        causes.order_by(|cause| cause.rivals[0].production);
        causes
    }

    /// The kernel items on whose behalf the state would shift.
    pub(super) fn shifting_items(&self, rivals: &Rivals) -> impl Iterator<Item = Item> {
        let kernel = self.table.automaton[rivals.state].kernel.iter().copied();
        kernel.filter(|item| self.sets.can_begin(item.rest(self.grammar), rivals.terminal))
    }

    /// Whether `E → … E` may end where `E → E …` may go on.
    fn between_operators(&self, rivals: &Rivals) -> bool {
        let reduced = &self.grammar[rivals.production];
        let operand = Symbol::Nonterminal(reduced.lhs);
        let continues =
            |item: Item| item.dot == 1 && self.grammar[item.production].lhs == reduced.lhs;
        self.grammar[reduced.lhs].role == Role::Rule
            && reduced.rhs.last() == Some(&operand)
            && self.shifting_items(rivals).any(continues)
    }
}
