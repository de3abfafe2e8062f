//! Derivation trees, kept flat.

use super::context::Context;
use crate::automaton::{Item, StateId};
use crate::collections::{CollectVec, SortedMap};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Role, Symbol};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// One step of a bottom-up parse of a sentential form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// A symbol of the form. It may be a nonterminal.
    Leaf(Symbol),
    /// The last symbols become the production's left side.
    Reduce(ProductionId),
    /// The place of the conflict. The next step is one of the rival actions.
    Conflict,
}

/// A tree whose root is `S'`, as the steps that build it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    /// The steps, in order.
    pub steps: Vec<Step>,
}

/// An inner node of a [`Derivation`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    /// What it is made by.
    pub production: ProductionId,
    /// The leaves under it.
    pub leaves: Range<usize>,
    /// Its position in the derivation's steps.
    pub step: usize,
}

impl Derivation {
    /// The sentential form.
    pub fn leaves(&self) -> Vec<Symbol> {
        let leaf = |step: &Step| if let Step::Leaf(symbol) = step { Some(*symbol) } else { None };
        self.steps.iter().filter_map(leaf).collect_vec()
    }

    /// The position of [`Step::Conflict`] in the steps.
    pub fn conflict(&self) -> usize {
        self.steps.iter().position(|&step| step == Step::Conflict).unwrap_or(0)
    }

    /// The number of leaves before the conflict.
    pub fn dot(&self) -> usize {
        self.steps[..self.conflict()].iter().filter(|step| matches!(step, Step::Leaf(_))).count()
    }

    /// The inner nodes that the grammar's author would know, children first.
    pub fn phrases(&self, grammar: &Grammar) -> Vec<Phrase> {
        let (mut starts, mut end, mut phrases) = (Vec::new(), 0, Vec::new());
        for (step, &action) in self.steps.iter().enumerate() {
            match action {
                Step::Conflict => {}
                Step::Leaf(_) => {
                    starts.push(end);
                    end += 1;
                }
                Step::Reduce(production) => {
                    let kept = starts.len() - grammar[production].rhs.len();
                    let start = starts.get(kept).copied().unwrap_or(end);
                    starts.splice(kept.., [start]);
                    let lhs = grammar[production].lhs;
                    if grammar[lhs].role != Role::Suffix && lhs != NonterminalId::START {
                        phrases.push(Phrase { production, leaves: start..end, step });
                    }
                }
            }
        }
        phrases
    }
}

/// A nonterminal that was just reduced.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reduced {
    /// The position on the stack of the state under it.
    under: usize,
    nonterminal: NonterminalId,
}

impl Context<'_> {
    /// The steps that finish a parse with `stack` in the fewest tokens, by Dijkstra's algorithm.
    pub(super) fn completion(&self, stack: &[StateId]) -> Option<Vec<Step>> {
        let automaton = &self.table.automaton;
        let mut reached: SortedMap<Reduced, (Option<Reduced>, Item)> = SortedMap::new();
        let mut queue = BinaryHeap::new();
        let (mut cost, mut from, mut state, mut position) =
            (0u64, None, *stack.last()?, stack.len() - 1);
        loop {
            for &item in &automaton[state].kernel {
                let cost = cost.saturating_add(self.shortest.cost(item.rest(self.grammar))?);
                let reduced = Reduced {
                    under: position.checked_sub(item.dot as usize)?,
                    nonterminal: self.grammar[item.production].lhs,
                };
                queue.push(Reverse((cost, reduced, from, item)));
            }
            let reduced = loop {
                let Reverse((total, reduced, from, item)) = queue.pop()?;
                if !reached.contains_key(&reduced) {
                    reached.insert(reduced, (from, item));
                    cost = total;
                    break reduced;
                }
            };
            from = Some(reduced);
            if reduced.nonterminal == NonterminalId::START {
                break;
            }
            state =
                automaton[stack[reduced.under]].target(Symbol::Nonterminal(reduced.nonterminal))?;
            position = reduced.under + 1;
        }
        let mut steps = Vec::new();
        while let Some(reduced) = from {
            let (earlier, item) = reached[&reduced];
            steps.push(Step::Reduce(item.production));
            steps.extend(item.rest(self.grammar).iter().rev().map(|&symbol| Step::Leaf(symbol)));
            from = earlier;
        }
        steps.reverse();
        Some(steps)
    }

    /// Spells out each shared suffix among the leaves, since no author knows them.
    pub(super) fn derivation(&self, mut pending: Vec<Step>) -> Derivation {
        let mut steps = Vec::new();
        pending.reverse();
        while let Some(step) = pending.pop() {
            if let Step::Leaf(Symbol::Nonterminal(id)) = step
                && self.grammar[id].role == Role::Suffix
                && let Some(production) = self.shortest.production(id)
            {
                pending.push(Step::Reduce(production));
                pending.extend(self.grammar[production].rhs.iter().rev().map(|&it| Step::Leaf(it)));
            } else {
                steps.push(step);
            }
        }
        Derivation { steps }
    }
}
