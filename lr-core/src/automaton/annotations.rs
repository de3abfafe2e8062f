//! The first half of IELR(1): which lookaheads, in which states, can change an action?
//!
//! Each contested cell of the LALR table is traced backwards. An *annotation* on a state says,
//! for each reduction in that contest, which of the state's kernel items would bring it in by
//! having the terminal in their lookahead. The trace stops where the winner no longer depends on
//! them. See Denny and Malloy (2010), section 3.4.

use super::flow::{Flows, Source};
use super::{Automaton, StateId};
use crate::bit_set::{BitSet, TerminalSet};
use crate::collections::{CollectVec, SortedSet};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::limits::{self, TooLarge};
use crate::precedence::{Action, Contest};

/// When a reduction takes part in a contest.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Contribution {
    Always,
    /// If one of these kernel items has the terminal in its lookahead.
    Through(BitSet),
}

impl Contribution {
    fn new<'a>(terminal: TerminalId, sources: impl IntoIterator<Item = &'a Source>) -> Self {
        let mut items = BitSet::default();
        for source in sources {
            if source.spontaneous.contains(terminal.index()) {
                return Self::Always;
            }
            items.union_with(&source.inherited);
        }
        Self::Through(items)
    }
}

/// How a state's kernel lookaheads bear on a contest in it or after it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Annotation {
    terminal: TerminalId,
    shifts: bool,
    reductions: Vec<(ProductionId, Contribution)>,
}

impl Annotation {
    /// The action that wins given the kernel's `lookaheads`: the dominant contribution.
    pub fn winner(&self, grammar: &Grammar, lookaheads: &[TerminalSet]) -> Option<Action> {
        let present = |item: usize| lookaheads[item].contains(self.terminal.index());
        self.winner_among(grammar, |_, items| items.iter().any(present))
    }

    /// Adds the terminal to the `filters` of the kernel items that matter.
    pub fn mark(&self, filters: &mut [TerminalSet]) {
        for (_, contribution) in &self.reductions {
            if let Contribution::Through(items) = contribution {
                for item in items.iter() {
                    filters[item].insert(self.terminal.index());
                }
            }
        }
    }

    fn winner_among(
        &self,
        grammar: &Grammar,
        takes_part: impl Fn(ProductionId, &BitSet) -> bool,
    ) -> Option<Action> {
        let present = self.reductions.iter().filter(|(id, contribution)| match contribution {
            Contribution::Always => true,
            Contribution::Through(items) => takes_part(*id, items),
        });
        let reductions = present.map(|&(production, _)| production).collect_vec();
        // Only the fact of the shift matters here, not its target.
        let shift = self.shifts.then_some(StateId(0));
        Contest { shift, reductions }.settle(grammar, self.terminal, |_, _, _| {})
    }

    /// Whether every reduction takes part, if the items that are `sure` have the terminal.
    fn is_certain(&self, sure: impl Fn(usize) -> bool) -> bool {
        self.reductions.iter().all(|(_, contribution)| match contribution {
            Contribution::Always => true,
            Contribution::Through(items) => items.iter().any(&sure),
        })
    }

    /// Whether no way of splitting the state could change the winner.
    fn is_split_stable(&self, grammar: &Grammar) -> bool {
        let certain = self.winner_among(grammar, |_, _| false);
        self.reductions.iter().all(|&(added, _)| {
            self.winner_among(grammar, |id, items| id == added && !items.is_empty()) == certain
        })
    }
}

/// The annotations of each state of `lalr`.
pub(super) fn annotate(
    grammar: &Grammar,
    lalr: &Automaton,
    flows: &Flows<'_>,
) -> Result<Vec<SortedSet<Annotation>>, TooLarge> {
    let mut pending: Vec<(StateId, Annotation)> = Vec::new();
    for id in lalr.ids() {
        for terminal in lalr[id].contested().terminals() {
            let contest = lalr[id].contest(terminal);
            let reductions = contest.reductions.iter().map(|&production| {
                (production, Contribution::new(terminal, [flows.complete(id, production)]))
            });
            let shifts = contest.shift.is_some();
            pending
                .push((id, Annotation { terminal, shifts, reductions: reductions.collect_vec() }));
        }
    }
    let mut annotations = vec![SortedSet::new(); lalr.states.len()];
    let predecessors = std::cell::LazyCell::new(|| lalr.predecessors());
    let mut count = 0;
    while let Some((id, annotation)) = pending.pop() {
        let known = &mut annotations[id.index()];
        if known.contains(&annotation) || annotation.is_split_stable(grammar) {
            continue;
        }
        count += 1;
        if count > limits::ANNOTATIONS {
            return Err(TooLarge::Ielr);
        }
        let terminal = annotation.terminal;
        for &before in &predecessors[id.index()] {
            let source = |item: usize| flows.before(before, lalr[id].kernel[item]);
            // Most traces end here, as an operand can be followed by any operator anywhere.
            if annotation.is_certain(|item| source(item).spontaneous.contains(terminal.index())) {
                continue;
            }
            let mut earlier = annotation.clone();
            for (_, contribution) in &mut earlier.reductions {
                if let Contribution::Through(items) = contribution {
                    *contribution = Contribution::new(terminal, items.iter().map(source));
                }
            }
            pending.push((before, earlier));
        }
        known.insert(annotation);
    }
    Ok(annotations)
}
