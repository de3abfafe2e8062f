//! IELR(1), after Denny and Malloy (2010): canonical LR(1)'s actions at about LALR's size.
//!
//! The automaton is built again as the canonical one is, but with only the lookaheads that
//! [`annotations`](super::annotations) found to matter, and two isocores are merged unless that
//! would change the winner of some contest.

use super::annotations::{Annotation, annotate};
use super::flow::Flows;
use super::{Automaton, StateId, lalr, lr0};
use crate::bit_set::TerminalSet;
use crate::collections::{CollectVec, SortedSet};
use crate::grammar::{Grammar, TerminalId};
use crate::limits::{self, TooLarge};
use crate::sets::Sets;
use std::collections::VecDeque;

pub(super) fn automaton(
    grammar: &Grammar,
    sets: &Sets,
    mut cores: Automaton,
) -> Result<Automaton, TooLarge> {
    lalr::add_lookaheads(grammar, sets, &mut cores);
    let flows = Flows::new(grammar, sets, &cores);
    let annotations = annotate(grammar, &cores, &flows)?;
    if annotations.iter().all(SortedSet::is_empty) {
        return Ok(cores);
    }
    let mut split = Splitter::new(grammar, &cores, &annotations).run(&flows)?;
    if split.states.len() > cores.states.len() {
        split.renumber(&lr0::breadth_first(grammar, &split));
        lalr::add_lookaheads(grammar, sets, &mut split);
    }
    Ok(split)
}

/// What is known of a state while states are split.
struct Isocore {
    core: StateId,
    /// The kernel's lookaheads that matter, once some transition has brought any.
    lookaheads: Option<Vec<TerminalSet>>,
    queued: bool,
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    cores: &'a Automaton,
    annotations: &'a [SortedSet<Annotation>],
    /// By core and kernel item: the lookaheads that matter.
    filters: Vec<Vec<TerminalSet>>,
    automaton: Automaton,
    isocores: Vec<Isocore>,
    by_core: Vec<Vec<StateId>>,
    queue: VecDeque<StateId>,
}

impl<'a> Splitter<'a> {
    fn new(
        grammar: &'a Grammar,
        cores: &'a Automaton,
        annotations: &'a [SortedSet<Annotation>],
    ) -> Self {
        let filter = |core: StateId| {
            let mut filters = vec![TerminalSet::default(); cores[core].kernel.len()];
            for annotation in &annotations[core.index()] {
                annotation.mark(&mut filters);
            }
            filters
        };
        let isocore = |core: StateId| {
            let end = || vec![[TerminalId::END.index()].into_iter().collect()];
            let lookaheads = (core.index() < grammar.entries().len()).then(end);
            Isocore { core, lookaheads, queued: true }
        };
        Self {
            grammar,
            cores,
            annotations,
            filters: cores.ids().map(filter).collect_vec(),
            automaton: cores.clone(),
            isocores: cores.ids().map(isocore).collect_vec(),
            by_core: cores.ids().map(|core| vec![core]).collect_vec(),
            queue: cores.ids().collect(),
        }
    }

    /// Sends lookaheads along every transition until none changes.
    fn run(mut self, flows: &Flows<'_>) -> Result<Automaton, TooLarge> {
        while let Some(id) = self.queue.pop_front() {
            let isocore = &mut self.isocores[id.index()];
            isocore.queued = false;
            let (core, cores) = (isocore.core, self.cores);
            let own = isocore.lookaheads.clone();
            let own = own.unwrap_or_else(|| vec![TerminalSet::default(); cores[core].kernel.len()]);
            for (symbol, target) in cores[core].transitions() {
                if self.annotations[target.index()].is_empty() {
                    continue;
                }
                let items = cores[target].kernel.iter().zip(&self.filters[target.index()]);
                let lookaheads = items.map(|(&item, filter)| match filter.is_empty() {
                    true => TerminalSet::default(),
                    false => flows.before(core, item).lookahead(&own).intersection(filter),
                });
                let current = self.automaton[id].target(symbol).unwrap_or(target);
                let chosen = self.place(current, lookaheads.collect_vec());
                self.automaton.states[id.index()].redirect(symbol, chosen);
            }
            if self.isocores.len() > limits::STATES {
                return Err(TooLarge::Ielr);
            }
        }
        Ok(self.automaton)
    }

    /// Merges `lookaheads` into a compatible isocore, `current` for choice, or else a new one.
    fn place(&mut self, current: StateId, lookaheads: Vec<TerminalSet>) -> StateId {
        let core = self.isocores[current.index()].core;
        let mut candidates = std::iter::once(&current).chain(&self.by_core[core.index()]);
        let found = candidates.find(|&&id| self.is_compatible(id, &lookaheads)).copied();
        let id = found.unwrap_or_else(|| {
            let id = StateId::new(self.isocores.len());
            self.isocores.push(Isocore { core, lookaheads: None, queued: false });
            self.automaton.states.push(self.cores[core].clone());
            self.by_core[core.index()].push(id);
            id
        });
        let isocore = &mut self.isocores[id.index()];
        let mut changed = isocore.lookaheads.is_none();
        let known = isocore.lookaheads.get_or_insert_with(|| lookaheads.clone());
        for (known, new) in known.iter_mut().zip(&lookaheads) {
            changed |= known.union_with(new);
        }
        if changed && !std::mem::replace(&mut isocore.queued, true) {
            self.queue.push_back(id);
        }
        id
    }

    fn is_compatible(&self, id: StateId, lookaheads: &[TerminalSet]) -> bool {
        let isocore = &self.isocores[id.index()];
        let Some(known) = isocore.lookaheads.as_ref().filter(|known| *known != lookaheads) else {
            return true;
        };
        self.annotations[isocore.core.index()].iter().all(|annotation| {
            let old = annotation.winner(self.grammar, known);
            let new = annotation.winner(self.grammar, lookaheads);
            old.is_none() || new.is_none() || old == new
        })
    }
}
