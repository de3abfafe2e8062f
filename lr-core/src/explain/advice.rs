//! Finds a change that removes a cause of conflicts.

use super::{Cause, Example, Explainer};
use crate::automaton::Method;
use crate::digraph;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Role, Symbol, TerminalId};
use crate::health;
use crate::precedence::Associativity;
use crate::sets::Sets;
use crate::table::Table;
use std::collections::BTreeSet;

/// The most productions that trying `#[inline]` may add.
const MOST_INLINED: usize = 2_000;
/// What building a table is charged to the budget, for each state.
const STEPS_PER_STATE: usize = 8;

/// A change to a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advice {
    /// Use a stronger method.
    Method(Method),
    /// Declare a precedence for these terminals.
    Precedence(Vec<TerminalId>),
    /// These terminals have a level, which needs an associativity.
    Associativity(Vec<TerminalId>),
    /// Let the production yield to these terminals.
    PreferShift(ProductionId, Vec<TerminalId>),
    /// Expand these rules where they are used.
    Inline(Vec<NonterminalId>),
}

impl Explainer<'_> {
    pub(super) fn advice(&mut self, cause: &Cause, example: &Example) -> Vec<Advice> {
        let rivals = cause.rivals[0];
        if let Some(method) = cause.method {
            return vec![Advice::Method(method)];
        }
        if cause.operators {
            return self.rank_operators(cause);
        }
        if !example.is_ambiguity()
            && let Some(rules) = self.delay_by_inlining(cause)
        {
            return vec![Advice::Inline(rules)];
        }
        let in_list = self.grammar[self.grammar[rivals.production].lhs].role == Role::List;
        match rivals.other_reduction() {
            None if !in_list => vec![Advice::PreferShift(rivals.production, cause.terminals())],
            _ => Vec::new(),
        }
    }

    /// Precedence compares two terminals, so a production that hides its operator in a rule needs
    /// that inlined, and one without any operator can only yield.
    fn rank_operators(&self, cause: &Cause) -> Vec<Advice> {
        let grammar = self.grammar;
        let last_terminal =
            |id: ProductionId| grammar[id].rhs.iter().rev().find_map(|it| it.terminal());
        let (mut operators, mut hidden, mut advice) =
            (BTreeSet::new(), BTreeSet::new(), Vec::new());
        for rivals in cause.rivals.chunk_by(|a, b| a.production == b.production) {
            let id = rivals[0].production;
            let terminals: BTreeSet<TerminalId> = rivals.iter().map(|it| it.terminal).collect();
            let hides = |rule: &NonterminalId| {
                grammar[*rule].productions.iter().all(|&it| last_terminal(it).is_some())
                    && self.can_inline(*rule)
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
                    advice.push(Advice::PreferShift(id, terminals.into_iter().collect()));
                    continue;
                }
            }
            operators.extend(terminals);
        }
        let with = |wanted: Option<Associativity>| -> Vec<TerminalId> {
            let has =
                |it: &TerminalId| grammar[*it].precedence.map(|it| it.associativity) == wanted;
            operators.iter().copied().filter(has).collect()
        };
        let (unranked, undecided) = (with(None), with(Some(Associativity::Undeclared)));
        advice.extend((!hidden.is_empty()).then(|| Advice::Inline(hidden.into_iter().collect())));
        advice.extend((!unranked.is_empty()).then_some(Advice::Precedence(unranked)));
        advice.extend((!undecided.is_empty()).then_some(Advice::Associativity(undecided)));
        advice
    }

    /// An inlined rule is not reduced on its own, so the parser need not decide so early. Whether
    /// that is enough is found by trying it.
    fn delay_by_inlining(&mut self, cause: &Cause) -> Option<Vec<NonterminalId>> {
        let rivals = cause.rivals[0];
        let reduced = rivals.other_reduction().into_iter().chain([rivals.production]);
        let mut rules: Vec<NonterminalId> = reduced.map(|id| self.grammar[id].lhs).collect();
        rules.dedup();
        rules.retain(|&rule| self.can_inline(rule));
        let cost = self.table.automaton.states.len() * STEPS_PER_STATE;
        self.budget.total = self.budget.total.checked_sub(cost).filter(|_| !rules.is_empty())?;
        let mut grammar = self.grammar.clone();
        rules.iter().try_for_each(|&rule| inline(&mut grammar, rule))?;
        let table = Table::new(&grammar, &Sets::new(&grammar), self.table.method).ok()?;
        (table.conflicts.len() + cause.cells() <= self.table.conflicts.len()).then_some(rules)
    }

    fn can_inline(&self, rule: NonterminalId) -> bool {
        let uses = health::uses(self.grammar);
        self.grammar[rule].role == Role::Rule
            && rule != NonterminalId::START
            && !digraph::reachable(&uses, uses[rule.index()].iter().copied()).contains(rule.index())
    }
}

/// Replaces each use of `rule`, which is not recursive, by each of its right sides.
fn inline(grammar: &mut Grammar, rule: NonterminalId) -> Option<()> {
    let limit = grammar.productions.len() + MOST_INLINED;
    let mut pending = grammar.production_ids();
    while let Some(id) = pending.pop() {
        let user = grammar[id].clone();
        let found = user.rhs.iter().position(|&symbol| symbol == Symbol::Nonterminal(rule));
        let Some(position) = found.filter(|_| !grammar.accepts(id)) else { continue };
        grammar[user.lhs].productions.retain(|&other| other != id);
        for body in grammar[rule].productions.clone() {
            let rhs =
                [&user.rhs[..position], &grammar[body].rhs, &user.rhs[position + 1..]].concat();
            let added = grammar.add_production(user.lhs, rhs);
            grammar[added].precedence = user.precedence.or(grammar[added].precedence);
            grammar[added].prefer_shift.clone_from(&user.prefer_shift);
            pending.push(added);
        }
        if grammar.productions.len() > limit {
            return None;
        }
    }
    Some(())
}
