//! Finds a change that removes a cause of conflicts, by trying the likely ones on a copy.

use super::edit::can_inline;
use super::{Advice, Budget, Cause, Example, Rivals, SharedOpening};
use crate::collections::{CollectVec, Sort, SortedMap, SortedSet};
use crate::grammar::{Associativity, Grammar, NonterminalId, ProductionId, Role, TerminalId};
use crate::health;
use crate::sets::Sets;
use crate::table::{Conflict, Table};

/// What building a table is charged for each state, besides one step for each transition.
const STEPS_PER_STATE: usize = 4;

/// A conflict as it can be known again after an edit: by the alternatives that could end.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SourceConflict {
    terminal: TerminalId,
    /// Ascending. `None` is the shift.
    origins: [Option<usize>; 2],
}

impl SourceConflict {
    fn new(grammar: &Grammar, rivals: &Rivals) -> Self {
        let productions = [rivals.other_reduction(), Some(rivals.production)];
        let mut origins = productions.map(|it| Some(grammar[it?].origin));
        origins.order();
        Self { terminal: rivals.terminal, origins }
    }

    fn all(grammar: &Grammar, conflicts: &[Conflict]) -> SortedSet<Self> {
        conflicts.iter().flat_map(Rivals::of).map(|rivals| Self::new(grammar, &rivals)).collect()
    }
}

pub(super) struct Adviser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    conflicts: SortedSet<SourceConflict>,
    /// How many more tables may be built.
    trials: usize,
}

impl<'a> Adviser<'a> {
    /// Trials have steps of their own, so that a long search for an example costs no advice.
    pub fn new(grammar: &'a Grammar, table: &'a Table, budget: Budget) -> Self {
        let states = table.automaton.states.iter();
        let cost: usize = states.map(|it| STEPS_PER_STATE + it.shifts.len() + it.gotos.len()).sum();
        let conflicts = SourceConflict::all(grammar, &table.conflicts);
        Self { grammar, table, conflicts, trials: budget.total / 2 / cost.max(1) }
    }

    /// Changes that together remove `cause` and bring no new conflict, or none.
    pub fn advice(&mut self, cause: &Cause, example: &Example) -> Vec<Advice> {
        if let Some(method) = cause.method {
            return vec![Advice::Method(method)];
        }
        if let Some(first) = cause.openings.first() {
            let terminals: SortedSet<_> = cause.openings.iter().map(|it| it.terminal).collect();
            return vec![Advice::Restrict(first.general, terminals.into_vec())];
        }
        let mut candidates = self.candidates(cause, example).into_iter();
        candidates.find(|changes| self.removes(cause, changes)).unwrap_or_default()
    }

    /// Whether `opening` can be ruled out at a gain: the phrase that it hides is left some other use,
    /// and no new conflict comes of it, as far as the budget can tell.
    pub fn can_rule_out(&mut self, opening: SharedOpening) -> bool {
        let mut grammar = self.grammar.clone();
        let hidden = grammar[opening.hidden].written;
        let change = Advice::Restrict(opening.general, vec![opening.terminal]);
        if change.apply(&mut grammar).is_none()
            || !grammar.productions.iter().any(|it| it.written == hidden)
        {
            return false;
        }
        let Some(left) = self.trials.checked_sub(1) else { return true };
        self.trials = left;
        self.rebuild(&grammar).is_some_and(|conflicts| {
            SourceConflict::all(&grammar, &conflicts).iter().all(|it| self.conflicts.contains(it))
        })
    }

    /// A production of an alternative that takes part in all of `cause`, unless that is an ambiguity
    /// or the method's fault. A fork changes no state, so it needs no trial.
    pub fn fork(&self, cause: &Cause, example: &Example) -> Option<ProductionId> {
        let grammar = self.grammar;
        let covers = |&id: &ProductionId| {
            let is_sibling = |it: ProductionId| grammar[it].written == grammar[id].written;
            !grammar.accepts(id)
                && cause.rivals.iter().all(|rivals| rivals.reductions().any(is_sibling))
        };
        let is_offered = !example.is_ambiguity() && cause.method.is_none();
        let covering = cause.rivals[0].reductions().filter(covers);
        covering
            .min_by_key(|&id| grammar[grammar[id].lhs].role == Role::List)
            .filter(|_| is_offered)
    }

    /// The changes worth trying, the best first.
    ///
    /// An inlined rule is not reduced on its own, so the parser need not decide so early. That
    /// cannot end an ambiguity, but it can turn one into a choice that a declaration settles.
    fn candidates(&self, cause: &Cause, example: &Example) -> Vec<Vec<Advice>> {
        let (grammar, reported) = (self.grammar, cause.rivals[0].production);
        let yields = |production| Advice::PreferShift(production, cause.terminals());
        let inline = |productions: &[ProductionId]| {
            Advice::Inline(productions.iter().flat_map(|&id| self.instances(id)).collect_vec())
        };
        match cause.rivals[0].other_reduction() {
            _ if cause.operators => vec![self.rank_operators(cause)],
            None if example.is_ambiguity() => vec![vec![yields(reported)]],
            None => vec![vec![inline(&[reported])], vec![yields(reported)]],
            Some(other) if grammar[other].written.rule == grammar[reported].written.rule => {
                vec![vec![inline(&[reported])]]
            }
            Some(other) => {
                let mut candidates = vec![
                    vec![inline(&[reported])],
                    vec![inline(&[other])],
                    vec![inline(&[other, reported])],
                ];
                if example.is_ambiguity() && !cause.terminals().contains(&TerminalId::END) {
                    candidates.push(vec![inline(&[reported]), yields(other)]);
                    candidates.push(vec![inline(&[other]), yields(reported)]);
                }
                candidates
            }
        }
    }

    /// The left side of `production`, and the other instances of that rule.
    fn instances(&self, production: ProductionId) -> Vec<NonterminalId> {
        let grammar = self.grammar;
        let own = &grammar[production];
        let mut all = vec![own.lhs];
        for other in &grammar.productions {
            let is_instance =
                other.written.rule == own.written.rule && grammar[other.lhs].role == Role::Rule;
            if is_instance && !all.contains(&other.lhs) {
                all.push(other.lhs);
            }
        }
        all
    }

    fn removes(&mut self, cause: &Cause, changes: &[Advice]) -> bool {
        let inlines = changes.iter().any(|it| matches!(it, Advice::Inline(_)));
        if changes.is_empty() || (inlines && self.trials == 0) {
            return false;
        }
        let mut grammar = self.grammar.clone();
        if changes.iter().any(|change| change.apply(&mut grammar).is_none()) {
            return false;
        }
        let conflicts = match self.trials.checked_sub(1) {
            Some(left) => {
                self.trials = left;
                self.rebuild(&grammar)
            }
            None => Some(self.settle_again(&grammar, cause)),
        };
        conflicts.is_some_and(|conflicts| {
            let left = SourceConflict::all(&grammar, &conflicts);
            left.iter().all(|it| self.conflicts.contains(it))
                && !cause
                    .rivals
                    .iter()
                    .any(|it| left.contains(&SourceConflict::new(self.grammar, it)))
        })
    }

    /// The conflicts of the `edited` grammar, unless its parser is too large or would loop.
    fn rebuild(&self, edited: &Grammar) -> Option<Vec<Conflict>> {
        let sets = Sets::new(edited);
        let table = Table::new(edited, &sets, self.table.method).ok()?;
        let loops = table.conflicts.is_empty()
            && health::cycles(edited, &sets).is_empty()
            && table.endless_reduction(edited, &sets).is_some();
        (!loops).then_some(table.conflicts)
    }

    /// What is left of `cause` under the declarations of `edited`, which need no new automaton.
    fn settle_again(&self, edited: &Grammar, cause: &Cause) -> Vec<Conflict> {
        let settle = |&Rivals { state, terminal, .. }: &Rivals| {
            let mut contest = self.table.automaton[state].contest(terminal);
            contest.settle(edited, terminal, |_, _, _| {});
            contest.is_open().then_some(Conflict { state, terminal, contest })
        };
        cause.rivals.iter().filter_map(settle).collect_vec()
    }

    /// Precedence compares two terminals, so a production that hides its operator in a rule needs
    /// that inlined, and one without any operator can only yield.
    fn rank_operators(&self, cause: &Cause) -> Vec<Advice> {
        let grammar = self.grammar;
        let last_terminal =
            |id: ProductionId| grammar[id].rhs.iter().rev().find_map(|it| it.terminal());
        let mut operators = SortedSet::new();
        let mut hidden = SortedSet::new();
        let mut yielding = SortedMap::new();
        for rivals in cause.rivals.chunk_by(|a, b| a.production == b.production) {
            let id = rivals[0].production;
            let terminals: SortedSet<TerminalId> = rivals.iter().map(|it| it.terminal).collect();
            let hides = |rule: &NonterminalId| {
                grammar[*rule].productions.iter().all(|&it| last_terminal(it).is_some())
                    && can_inline(grammar, *rule)
            };
            let holder =
                grammar[id].rhs.iter().rev().nth(1).and_then(|it| it.nonterminal()).filter(hides);
            match (grammar[id].precedence, last_terminal(id), holder) {
                (Some(_), ..) => {}
                (_, _, Some(rule)) => {
                    hidden.insert(rule);
                    operators.extend(
                        grammar[rule].productions.iter().filter_map(|&it| last_terminal(it)),
                    );
                }
                (_, Some(terminal), _) => _ = operators.insert(terminal),
                _ => {
                    let own =
                        yielding.get_or_insert_with(grammar[id].written, || (id, SortedSet::new()));
                    own.1.extend(terminals.into_vec());
                    continue;
                }
            }
            operators.extend(terminals.into_vec());
        }
        let with = |wanted: Option<Associativity>| -> Vec<TerminalId> {
            let has =
                |it: &TerminalId| grammar[*it].precedence.map(|it| it.associativity) == wanted;
            operators.iter().copied().filter(has).collect_vec()
        };
        let (unranked, undecided) = (with(None), with(Some(Associativity::Undeclared)));
        let mut advice = Vec::new();
        for (production, terminals) in yielding.into_values() {
            advice.push(Advice::PreferShift(production, terminals.into_vec()));
        }
        advice.extend((!hidden.is_empty()).then(|| Advice::Inline(hidden.into_vec())));
        advice.extend((!unranked.is_empty()).then_some(Advice::Precedence(unranked)));
        advice.extend((!undecided.is_empty()).then_some(Advice::Associativity(undecided)));
        advice
    }
}
