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

use super::{Alternative, Lowered, Node, Pick, Recipe, Target};
use lr_core::grammar::{NonterminalId, Role, Symbol, TerminalId};
use lr_core::precedence::Precedence;
use std::collections::BTreeMap;

/// An alternative with no more combinations than this, or than it has parts, is written out.
const WRITTEN_OUT: usize = 64;

/// A place in an alternative. It leads to places with smaller indices, and 0 is the end.
enum Step {
    End,
    Symbol(Symbol, usize),
    /// The end of a sequence with `#[prec]` or `#[prefer_shift]`.
    Mark(Option<Option<Precedence>>, Vec<TerminalId>, usize),
    Branch(usize, Vec<usize>),
}

/// A production in the making.
#[derive(Clone, Default)]
struct Path {
    rhs: Vec<Symbol>,
    picks: Vec<Pick>,
    precedence: Option<Precedence>,
    prefer_shift: Vec<TerminalId>,
    /// Whether it takes only ways that add no symbol.
    closed: bool,
}

struct Expansion<'a> {
    lowered: &'a mut Lowered,
    steps: Vec<Step>,
    /// By step: the ways to the end, and those among them that add no symbol.
    ways: Vec<(usize, usize)>,
    shares: bool,
    /// By step and by the precedence that the symbols before it give.
    suffixes: BTreeMap<(usize, Option<Precedence>), NonterminalId>,
    pending: Vec<(NonterminalId, usize, Option<Precedence>)>,
    size: usize,
}

/// Adds the productions of `alternative`, and returns their size.
pub(super) fn expand(lowered: &mut Lowered, alternative: &Alternative) -> usize {
    let Symbol::Nonterminal(lhs) = lowered.symbol(Target::Rule(alternative.rule)) else { return 0 };
    let (steps, ways, suffixes, pending) =
        (vec![Step::End], vec![(1, 1)], BTreeMap::new(), Vec::new());
    let mut expansion =
        Expansion { lowered, steps, ways, shares: false, suffixes, pending, size: 0 };
    let start = expansion.before(&alternative.node, 0);
    expansion.shares = expansion.ways[start].0 > WRITTEN_OUT.max(expansion.steps.len());
    expansion.pending.push((lhs, start, None));
    while let Some((lhs, start, precedence)) =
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
            Node::Symbol(target, _) => {
                (Step::Symbol(self.lowered.symbol(*target), next), (self.ways[next].0, 0))
            }
            Node::Choice(number, options) => {
                let starts: Vec<usize> =
                    options.iter().map(|option| self.before(option, next)).collect();
                let add = |sum: (usize, usize), &start: &usize| {
                    (
                        sum.0.saturating_add(self.ways[start].0),
                        sum.1.saturating_add(self.ways[start].1),
                    )
                };
                let ways = starts.iter().fold((0, 0), add);
                (Step::Branch(*number, starts), ways)
            }
            Node::Sequence { items, precedence, prefer_shift, .. } => {
                let mut end = next;
                if precedence.is_some() || !prefer_shift.is_empty() {
                    let terminals =
                        prefer_shift.iter().filter_map(|&token| self.lowered.terminals[token]);
                    end = self
                        .push(Step::Mark(*precedence, terminals.collect(), next), self.ways[next]);
                }
                return items.iter().rev().fold(end, |next, item| self.before(item, next));
            }
        };
        self.push(step, ways)
    }

    fn push(&mut self, step: Step, ways: (usize, usize)) -> usize {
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
                _ if path.closed && (empty_ways == 2 || self.ways[at].1 == 0) => {}
                Step::End if in_suffix && path.rhs.is_empty() => {}
                Step::End => {
                    empty_ways += usize::from(path.closed);
                    self.add(lhs, path);
                }
                &Step::Symbol(symbol, next) => {
                    path.rhs.push(symbol);
                    path.prefer_shift.clear();
                    if let Symbol::Terminal(terminal) = symbol {
                        path.precedence = self.lowered.grammar[terminal].precedence;
                    }
                    paths.push((next, path));
                }
                Step::Mark(precedence, prefer_shift, next) => {
                    path.precedence = precedence.unwrap_or(path.precedence);
                    path.prefer_shift.extend(prefer_shift);
                    paths.push((*next, path));
                }
                Step::Branch(..) if self.shares && !path.closed && !(in_suffix && at == start) => {
                    if self.has_symbols(at) {
                        let rhs = [
                            &path.rhs[..],
                            &[Symbol::Nonterminal(self.suffix(lhs, at, path.precedence))],
                        ]
                        .concat();
                        self.add(lhs, Path { rhs, picks: path.picks.clone(), ..Path::default() });
                    }
                    if !in_suffix || !path.rhs.is_empty() {
                        empty_ways = 0;
                        paths.push((at, Path { closed: true, ..path }));
                    }
                }
                Step::Branch(number, starts) => {
                    for (option, &next) in starts.iter().enumerate().rev() {
                        paths.push((
                            next,
                            Path {
                                picks: [&path.picks[..], &[(*number, option)]].concat(),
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
        let (all, empty) = self.ways[step];
        all > empty || all == usize::MAX
    }

    fn suffix(
        &mut self,
        owner: NonterminalId,
        step: usize,
        precedence: Option<Precedence>,
    ) -> NonterminalId {
        *self.suffixes.entry((step, precedence)).or_insert_with(|| {
            let grammar = &mut self.lowered.grammar;
            let rule = grammar[owner].name.split('…').next().unwrap_or_default();
            let id = grammar
                .add_nonterminal(format!("{rule}…{}", grammar.nonterminals.len()), Role::Suffix);
            self.pending.push((id, step, precedence));
            id
        })
    }

    fn add(&mut self, lhs: NonterminalId, path: Path) {
        self.size += 1 + path.rhs.len() + path.picks.len();
        let Lowered { grammar, recipes, alternatives, .. } = self.lowered;
        let id = grammar.add_production(lhs, path.rhs);
        let production = &mut grammar[id];
        (production.precedence, production.prefer_shift) = (path.precedence, path.prefer_shift);
        production.origin = alternatives.len();
        recipes.push(match grammar[lhs].role {
            Role::Suffix => Recipe::Suffix(path.picks),
            _ if self.shares => Recipe::Head(path.picks),
            _ => Recipe::Whole(path.picks),
        });
    }
}
