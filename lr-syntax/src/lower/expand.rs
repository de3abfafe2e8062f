//! Turns an alternative with options and choices into productions.
//!
//! Writing every combination out adds no conflict, but 14 options would make 16,384 productions.
//! So a large alternative is cut at each choice, and what follows becomes a *suffix* that all ways
//! of getting there share:
//!
//! ```text
//! A → a b? c? d        A  → a S₁
//!                      S₁ → b S₂ | S₂
//!                      S₂ → c d | d
//! ```
//!
//! A suffix is never empty and always last. So the parser still decides nothing before the end of
//! the alternative, and then reduces all its suffixes in a row. They only note which options were
//! taken; the head's reduction runs every action, in the order written.

use super::{Alternative, Lowered, Node, Recipe, Selection, Target};
use crate::resolve::PrecedenceOverride;
use lr_core::collections::{CollectVec, SortedMap};
use lr_core::grammar::{
    Fork, Mistake, NonterminalId, Restriction, Role, Symbol, TerminalId, Written,
};
use lr_core::precedence::Precedence;

/// An alternative with no more combinations than this, or than it has parts, is written out.
const WRITTEN_OUT: usize = 64;

/// A place in an alternative. It leads to places with smaller indices, and 0 is the end.
enum Step {
    End,
    Symbol {
        symbol: Symbol,
        number: usize,
        next: usize,
    },
    /// The end of a sequence with `#[prec]`, `#[prefer_shift]` or `#[fork]`.
    Attributes {
        precedence: Option<PrecedenceOverride>,
        prefer_shift: Vec<TerminalId>,
        fork: Option<Fork<TerminalId>>,
        next: usize,
    },
    /// A `!(…)`.
    Restriction {
        terminals: Vec<TerminalId>,
        next: usize,
    },
    /// The start of a sequence with `#[mistake]`.
    MistakeStart {
        next: usize,
    },
    MistakeEnd {
        message: String,
        next: usize,
    },
    Branch {
        choice: usize,
        starts: Vec<usize>,
    },
}

/// The number of ways from a step to the end.
#[derive(Clone, Copy, Default)]
struct Ways {
    all: usize,
    /// Those that add no symbol.
    empty: usize,
}

/// A nonterminal whose productions are still to be added.
struct Pending {
    lhs: NonterminalId,
    start: usize,
    /// What the symbols before it give.
    precedence: Option<Precedence>,
}

/// A production in the making.
#[derive(Clone, Default)]
struct Path {
    rhs: Vec<Symbol>,
    symbol_numbers: Vec<usize>,
    selections: Vec<Selection>,
    precedence: Option<Precedence>,
    prefer_shift: Vec<TerminalId>,
    fork: Option<Fork<TerminalId>>,
    /// Where in `rhs` the mistakes start that have not ended.
    open_mistakes: Vec<usize>,
    mistake: Option<Mistake>,
    restrictions: Vec<Restriction>,
    /// Whether it takes only ways that add no symbol.
    closed: bool,
}

struct Expansion<'a> {
    lowered: &'a mut Lowered,
    written: Written,
    steps: Vec<Step>,
    /// By step.
    ways: Vec<Ways>,
    shares: bool,
    /// By step and by the precedence that the symbols before it give.
    suffixes: SortedMap<(usize, Option<Precedence>), NonterminalId>,
    pending: Vec<Pending>,
    size: usize,
}

/// Adds the productions of `alternative`, and returns their size.
pub(super) fn expand(lowered: &mut Lowered, alternative: &Alternative, written: Written) -> usize {
    let Symbol::Nonterminal(lhs) = lowered.symbol(Target::Rule(alternative.rule)) else { return 0 };
    let (steps, ways, suffixes, pending) =
        (vec![Step::End], vec![Ways { all: 1, empty: 1 }], SortedMap::new(), Vec::new());
    let mut expansion =
        Expansion { lowered, written, steps, ways, shares: false, suffixes, pending, size: 0 };
    let start = expansion.before(&alternative.node, 0);
    // A mistake's symbols have to lie in one production.
    let has_mistake = expansion.steps.iter().any(|it| matches!(it, Step::MistakeEnd { .. }));
    expansion.shares =
        !has_mistake && expansion.ways[start].all > WRITTEN_OUT.max(expansion.steps.len());
    expansion.pending.push(Pending { lhs, start, precedence: None });
    while let Some(Pending { lhs, start, precedence }) =
        expansion.pending.pop().filter(|_| expansion.size <= crate::limits::GRAMMAR_SIZE)
    {
        expansion.productions(lhs, start, precedence);
    }
    expansion.size
}

impl Expansion<'_> {
    /// The step from which `node` leads to `next`.
    fn before(&mut self, node: &Node, next: usize) -> usize {
        let (step, ways) = match node {
            &Node::Symbol { target, number, .. } => (
                Step::Symbol { symbol: self.lowered.symbol(target), number, next },
                Ways { empty: 0, ..self.ways[next] },
            ),
            Node::Choice { number, options } => {
                let starts: Vec<usize> =
                    options.iter().map(|option| self.before(option, next)).collect_vec();
                let add = |sum: Ways, &start: &usize| Ways {
                    all: sum.all.saturating_add(self.ways[start].all),
                    empty: sum.empty.saturating_add(self.ways[start].empty),
                };
                let ways = starts.iter().fold(Ways::default(), add);
                (Step::Branch { choice: *number, starts }, ways)
            }
            Node::Sequence { forbidden, .. } if !forbidden.is_empty() => {
                let terminals = forbidden.iter().filter_map(|&it| self.lowered.terminals[it]);
                (Step::Restriction { terminals: terminals.collect_vec(), next }, self.ways[next])
            }
            Node::Sequence { items, precedence, prefer_shift, fork, mistake, .. } => {
                let mut end = next;
                if precedence.is_some() || !prefer_shift.is_empty() || fork.is_some() {
                    let terminals =
                        prefer_shift.iter().filter_map(|&token| self.lowered.terminals[token]);
                    let step = Step::Attributes {
                        precedence: *precedence,
                        prefer_shift: terminals.collect_vec(),
                        fork: fork
                            .as_ref()
                            .map(|it| it.map(|&token| self.lowered.terminals[token])),
                        next,
                    };
                    end = self.push(step, self.ways[next]);
                }
                if let Some(message) = mistake.clone() {
                    end = self.push(Step::MistakeEnd { message, next: end }, self.ways[end]);
                }
                let start = items.iter().rev().fold(end, |next, item| self.before(item, next));
                if mistake.is_none() {
                    return start;
                }
                (Step::MistakeStart { next: start }, self.ways[start])
            }
        };
        self.push(step, ways)
    }

    fn push(&mut self, step: Step, ways: Ways) -> usize {
        self.steps.push(step);
        self.ways.push(ways);
        self.steps.len() - 1
    }

    /// Adds a production of `lhs` for each way from `start` to the end or to a suffix.
    fn productions(&mut self, lhs: NonterminalId, start: usize, precedence: Option<Precedence>) {
        let in_suffix = self.lowered.grammar[lhs].role == Role::Suffix;
        let mut paths = vec![(start, Path { precedence, ..Path::default() })];
        // Two empty ways are a conflict already, and there can be very many.
        let mut empty_ways = 0;
        while let Some((at, mut path)) =
            paths.pop().filter(|_| self.size <= crate::limits::GRAMMAR_SIZE)
        {
            match &self.steps[at] {
                _ if path.closed && (empty_ways == 2 || self.ways[at].empty == 0) => {}
                Step::End if in_suffix && path.rhs.is_empty() => {}
                Step::End => {
                    empty_ways += usize::from(path.closed);
                    self.add(lhs, path);
                }
                &Step::Symbol { symbol, number, next } => {
                    path.symbol_numbers.push(number);
                    path.rhs.push(symbol);
                    path.prefer_shift.clear();
                    path.fork = None;
                    if let Symbol::Terminal(terminal) = symbol {
                        path.precedence = self.lowered.grammar[terminal].precedence;
                    }
                    paths.push((next, path));
                }
                Step::Attributes { precedence, prefer_shift, fork, next } => {
                    path.precedence =
                        precedence.map_or(path.precedence, PrecedenceOverride::precedence);
                    path.prefer_shift.extend(prefer_shift);
                    path.fork = path.fork.into_iter().chain(fork.clone()).reduce(Fork::union);
                    paths.push((*next, path));
                }
                Step::Restriction { terminals, next } => {
                    let position = path.rhs.len();
                    path.restrictions.push(Restriction { position, terminals: terminals.clone() });
                    paths.push((*next, path));
                }
                &Step::MistakeStart { next } => {
                    path.open_mistakes.push(path.rhs.len());
                    paths.push((next, path));
                }
                Step::MistakeEnd { message, next } => {
                    let symbols = path.open_mistakes.pop().unwrap_or(0)..path.rhs.len();
                    path.mistake.get_or_insert(Mistake { message: message.clone(), symbols });
                    paths.push((*next, path));
                }
                Step::Branch { .. }
                    if self.shares && !path.closed && !(in_suffix && at == start) =>
                {
                    if self.has_symbols(at) {
                        let rhs = [
                            &path.rhs[..],
                            &[Symbol::Nonterminal(self.suffix(lhs, at, path.precedence))],
                        ]
                        .concat();
                        self.add(
                            lhs,
                            Path {
                                rhs,
                                symbol_numbers: path.symbol_numbers.clone(),
                                selections: path.selections.clone(),
                                restrictions: path.restrictions.clone(),
                                ..Path::default()
                            },
                        );
                    }
                    if !in_suffix || !path.rhs.is_empty() {
                        empty_ways = 0;
                        paths.push((at, Path { closed: true, ..path }));
                    }
                }
                &Step::Branch { choice, ref starts } => {
                    for (option, &next) in starts.iter().enumerate().rev() {
                        paths.push((
                            next,
                            Path {
                                selections: [&path.selections[..], &[Selection { choice, option }]]
                                    .concat(),
                                ..path.clone()
                            },
                        ));
                    }
                }
            }
        }
    }

    /// Whether some way from `step` to the end has a symbol.
    fn has_symbols(&self, step: usize) -> bool {
        let Ways { all, empty } = self.ways[step];
        all > empty || all == usize::MAX
    }

    fn suffix(
        &mut self,
        owner: NonterminalId,
        step: usize,
        precedence: Option<Precedence>,
    ) -> NonterminalId {
        *self.suffixes.get_or_insert_with((step, precedence), || {
            let grammar = &mut self.lowered.grammar;
            let rule = grammar[owner].name.split('…').next().unwrap_or_default();
            let id = grammar
                .add_nonterminal(format!("{rule}…{}", grammar.nonterminals.len()), Role::Suffix);
            self.pending.push(Pending { lhs: id, start: step, precedence });
            id
        })
    }

    fn add(&mut self, lhs: NonterminalId, path: Path) {
        self.size += 1 + path.rhs.len() + path.selections.len();
        let Lowered { grammar, recipes, symbol_numbers, alternatives, .. } = self.lowered;
        symbol_numbers.push(path.symbol_numbers);
        let id = grammar.add_production(lhs, path.rhs);
        let production = &mut grammar[id];
        (production.precedence, production.prefer_shift) = (path.precedence, path.prefer_shift);
        (production.fork, production.mistake) = (path.fork, path.mistake);
        production.restrictions = path.restrictions;
        production.origin = alternatives.len();
        production.written = self.written;
        recipes.push(match grammar[lhs].role {
            Role::Suffix => Recipe::Suffix(path.selections),
            _ if self.shares => Recipe::Head(path.selections),
            _ => Recipe::Whole(path.selections),
        });
    }
}
