//! Sentences of a grammar: random ones, and ones that use given productions.

use fastrand::Rng;
use lr_core::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use lr_core::shortest::Shortest;
use std::collections::VecDeque;

/// The most productions that one sentence may use. A shortest sentence can be exponentially long.
pub const MOST_STEPS: usize = 100_000;

/// A sentence, and the productions of a leftmost derivation of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sentence {
    /// The sentence.
    pub terminals: Vec<TerminalId>,
    /// The derivation.
    pub productions: Vec<ProductionId>,
}

/// Makes sentences of a grammar that has no useless productions.
pub struct Generator<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    /// By nonterminal: where it is used, on a shortest way from `S'`.
    parents: Vec<Option<Occurrence>>,
    rng: Rng,
}

/// A symbol of a right side.
#[derive(Clone, Copy)]
struct Occurrence {
    production: ProductionId,
    position: usize,
}

/// What is left to derive.
enum Goal {
    Free(Symbol),
    /// Follows `path`, last first, and then uses `production`.
    Forced {
        path: Vec<Occurrence>,
        production: ProductionId,
    },
}

/// A node of a derivation tree. Siblings lie side by side.
#[derive(Clone, Copy)]
enum Node {
    Open,
    Leaf(TerminalId),
    Inner { production: ProductionId, first_child: usize },
}

impl<'a> Generator<'a> {
    /// The same `seed` gives the same sentences.
    pub fn new(grammar: &'a Grammar, seed: u64) -> Self {
        let mut parents = vec![None; grammar.nonterminals.len()];
        let mut queue = VecDeque::from([NonterminalId::START]);
        while let Some(nonterminal) = queue.pop_front() {
            for &id in &grammar[nonterminal].productions {
                for (position, symbol) in grammar[id].rhs.iter().enumerate() {
                    if let Symbol::Nonterminal(child) = *symbol
                        && parents[child.index()].is_none()
                    {
                        parents[child.index()] = Some(Occurrence { production: id, position });
                        queue.push_back(child);
                    }
                }
            }
        }
        Self { grammar, shortest: Shortest::new(grammar), parents, rng: Rng::with_seed(seed) }
    }

    /// A random sentence that has at most `spare` tokens more than the shortest.
    pub fn random(&mut self, spare: u64) -> Option<Sentence> {
        self.derive(Goal::Free(Symbol::Nonterminal(NonterminalId::START)), spare)
    }

    /// A sentence that uses `production`, with at most `spare` tokens more than that takes.
    pub fn using(&mut self, production: ProductionId, spare: u64) -> Option<Sentence> {
        let parent = |id: ProductionId| self.parents[self.grammar[id].lhs.index()];
        let path = std::iter::successors(parent(production), |it| parent(it.production)).collect();
        self.derive(Goal::Forced { path, production }, spare)
    }

    /// Expands goals in random order, so that the spare tokens do not all go to the left end.
    fn derive(&mut self, goal: Goal, mut spare: u64) -> Option<Sentence> {
        let mut nodes = vec![Node::Open];
        let mut open = vec![(0, goal)];
        while !open.is_empty() {
            let (node, goal) = open.swap_remove(self.rng.u32(..open.len() as u32) as usize);
            let (production, mut forced) = match goal {
                Goal::Free(Symbol::Terminal(terminal)) => {
                    nodes[node] = Node::Leaf(terminal);
                    continue;
                }
                Goal::Free(Symbol::Nonterminal(nonterminal)) => {
                    // Productions that cost nothing could be chosen for ever.
                    let is_late = nodes.len() > MOST_STEPS / 50;
                    let chosen = if is_late {
                        self.shortest.production(nonterminal)
                    } else {
                        self.choose(nonterminal, &mut spare)
                    };
                    (chosen?, None)
                }
                Goal::Forced { mut path, production } => match path.pop() {
                    Some(next) => {
                        (next.production, Some((next.position, Goal::Forced { path, production })))
                    }
                    None => (production, None),
                },
            };
            nodes[node] = Node::Inner { production, first_child: nodes.len() };
            for (position, &symbol) in self.grammar[production].rhs.iter().enumerate() {
                let goal = forced
                    .take_if(|(at, _)| *at == position)
                    .map_or(Goal::Free(symbol), |(_, goal)| goal);
                open.push((nodes.len(), goal));
                nodes.push(Node::Open);
            }
            if nodes.len() > MOST_STEPS {
                return None;
            }
        }
        let (mut sentence, mut pending) = (Sentence::default(), vec![0]);
        while let Some(node) = pending.pop() {
            match nodes[node] {
                Node::Open => return None,
                Node::Leaf(terminal) => sentence.terminals.push(terminal),
                Node::Inner { production, first_child: first } => {
                    sentence.productions.push(production);
                    pending.extend((first..first + self.grammar[production].rhs.len()).rev());
                }
            }
        }
        Some(sentence)
    }

    /// A production of `nonterminal` that `spare` can pay for.
    fn choose(&mut self, nonterminal: NonterminalId, spare: &mut u64) -> Option<ProductionId> {
        let least = self.shortest.cost(&[Symbol::Nonterminal(nonterminal)])?;
        let extra =
            |id: ProductionId| Some((id, self.shortest.cost(&self.grammar[id].rhs)? - least));
        let affordable: Vec<_> = self.grammar[nonterminal]
            .productions
            .iter()
            .filter_map(|&id| extra(id))
            .filter(|it| it.1 <= *spare)
            .collect();
        let (production, extra) = affordable[self.rng.u32(..affordable.len() as u32) as usize];
        *spare -= extra;
        Some(production)
    }
}
