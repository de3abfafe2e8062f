//! A shift-reduce parser that tries each action in order of preference, and backs up.

use crate::earley;
use lr_core::automaton::StateId;
use lr_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use lr_core::precedence::Action;
use lr_core::table::Table;
use std::collections::BTreeSet;

/// Hidden left recursion can push without end. No parse of a short input needs more than this.
const DEPTH: usize = 40;
/// The configurations that are tried before the search gives up.
const PATIENCE: usize = 3_000;

/// The reductions of the first parse that succeeds, if `input` is a sentence and that is soon found.
/// The grammar has no precedence.
pub fn reductions(
    grammar: &Grammar,
    table: &Table,
    input: &[TerminalId],
) -> Option<Vec<ProductionId>> {
    earley::accepts(grammar, input).then_some(())?;
    let (mut pending, mut seen) = (vec![(vec![StateId(0)], 0, Vec::new())], BTreeSet::new());
    while let Some((stack, position, used)) = pending.pop().filter(|_| seen.len() < PATIENCE) {
        if stack.len() > DEPTH || !seen.insert((stack.clone(), position)) {
            continue;
        }
        let next = input.get(position).copied().unwrap_or(TerminalId::END);
        let contest = table.automaton[*stack.last()?].contest(next);
        let reductions = contest.reductions.into_iter().map(Action::Reduce);
        let mut actions: Vec<Action> =
            contest.shift.map(Action::Shift).into_iter().chain(reductions).collect();
        actions.sort_by_key(|&action| match action {
            Action::Reduce(id) => grammar[id].fork.as_ref().map_or(usize::MAX, |fork| fork.order),
            _ => usize::MAX,
        });
        for action in actions.into_iter().rev() {
            pending.push(match action {
                Action::Reduce(id) if grammar.accepts(id) => return Some(used),
                Action::Reduce(id) => {
                    let below = &stack[..stack.len() - grammar[id].rhs.len()];
                    let target = table.automaton[*below.last()?]
                        .target(Symbol::Nonterminal(grammar[id].lhs))?;
                    ([below, &[target]].concat(), position, [&used[..], &[id]].concat())
                }
                Action::Shift(target) => {
                    ([&stack[..], &[target]].concat(), position + 1, used.clone())
                }
                Action::Error => continue,
            });
        }
    }
    None
}
