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
//! the alternative, and then reduces all its suffixes in a row. They only record which options were
//! taken. The reduction of the *head*, here `A → a S₁`, runs every action, in the order written.
//!
//! The alternative is first made into a graph of [`Step`]s, which branches at each choice and joins
//! again after it. A production is a path through that graph.

use super::{Alternative, Lowered, Node, Recipe, Selection, Target};
use crate::limits;
use crate::resolve::{PrecedenceOverride, TokenId};
use lr_core::collections::{CollectVec, SortedMap};
use lr_core::grammar::{
    Fork, Mistake, NonterminalId, Restriction, Role, Symbol, TerminalId, Written,
};
use lr_core::precedence::Precedence;

/// An alternative is written out in full if it has at most this many paths, or no more paths than
/// steps.
const MOST_PATHS_WRITTEN_OUT: usize = 64;

/// An index into [`Expansion::steps`].
type StepId = usize;

/// The step at which all paths end.
const END: StepId = 0;

/// A place in an alternative. It leads only to steps with smaller indices, so there is no cycle.
enum Step {
    End,
    Symbol {
        symbol: Symbol,
        /// How many symbols are written before it in the alternative.
        number: usize,
        next: StepId,
    },
    /// The end of a sequence with `#[prec]`, `#[prefer_shift]` or `#[fork]`.
    Attributes {
        precedence: Option<PrecedenceOverride>,
        prefer_shift: Vec<TerminalId>,
        fork: Option<Fork<TerminalId>>,
        next: StepId,
    },
    /// A `!(…)`.
    Restriction {
        terminals: Vec<TerminalId>,
        next: StepId,
    },
    /// The start of a sequence with `#[mistake]`.
    MistakeStart {
        next: StepId,
    },
    /// The end of a sequence with `#[mistake]`.
    MistakeEnd {
        message: String,
        next: StepId,
    },
    /// The start of a choice.
    Branch {
        /// The number of the choice in the alternative.
        choice: usize,
        /// By option: its first step.
        starts: Vec<StepId>,
    },
}

/// How many paths lead from a step to the end. The counts stop at `usize::MAX`.
#[derive(Clone, Copy, Default)]
struct PathCounts {
    all: usize,
    /// The paths without a symbol.
    empty: usize,
}

/// A nonterminal whose productions are still to be added.
struct Pending {
    lhs: NonterminalId,
    start: StepId,
    /// The precedence that the part of the alternative before `start` gives a production.
    precedence: Option<Precedence>,
}

/// What has been gathered along a path so far. It becomes a production.
#[derive(Clone, Default)]
struct Path {
    rhs: Vec<Symbol>,
    symbol_numbers: Vec<usize>,
    selections: Vec<Selection>,
    precedence: Option<Precedence>,
    prefer_shift: Vec<TerminalId>,
    fork: Option<Fork<TerminalId>>,
    /// The positions in `rhs` of the mistakes that have started and not yet ended.
    open_mistakes: Vec<usize>,
    mistake: Option<Mistake>,
    restrictions: Vec<Restriction>,
    /// Whether it may take no more symbols, because a suffix covers the paths that do.
    is_rhs_complete: bool,
}

/// The work on one alternative.
struct Expansion<'a> {
    lowered: &'a mut Lowered,
    written: Written,
    steps: Vec<Step>,
    /// By step.
    path_counts: Vec<PathCounts>,
    /// Whether the alternative is cut into suffixes, and not written out in full.
    has_suffixes: bool,
    /// By first step, and by the precedence that the part of the alternative before it gives.
    suffixes: SortedMap<(StepId, Option<Precedence>), NonterminalId>,
    pending: Vec<Pending>,
    /// The number of productions so far, plus their symbols and selections.
    size: usize,
}

/// Adds the productions of `alternative`, and returns their size. It stops early if that passes
/// [`limits::GRAMMAR_SIZE`].
pub(super) fn expand(lowered: &mut Lowered, alternative: &Alternative, written: Written) -> usize {
    let Symbol::Nonterminal(lhs) = lowered.symbol(Target::Rule(alternative.rule)) else { return 0 };
    let mut expansion = Expansion {
        lowered,
        written,
        steps: vec![Step::End],
        path_counts: vec![PathCounts { all: 1, empty: 1 }],
        has_suffixes: false,
        suffixes: SortedMap::new(),
        pending: Vec::new(),
        size: 0,
    };
    let start = expansion.add_steps(&alternative.node, END);

    // A mistake's symbols have to lie in one production.
    let has_mistake = expansion.steps.iter().any(|it| matches!(it, Step::MistakeEnd { .. }));
    let most_paths = MOST_PATHS_WRITTEN_OUT.max(expansion.steps.len());
    expansion.has_suffixes = !has_mistake && expansion.path_counts[start].all > most_paths;

    expansion.pending.push(Pending { lhs, start, precedence: None });
    while expansion.size <= limits::GRAMMAR_SIZE
        && let Some(pending) = expansion.pending.pop()
    {
        expansion.add_productions(pending);
    }
    expansion.size
}

impl Expansion<'_> {
    /// Adds the steps of `node`, which lead on to `next`, and returns the first of them.
    fn add_steps(&mut self, node: &Node, next: StepId) -> StepId {
        match node {
            &Node::Symbol { target, number, .. } => {
                let step = Step::Symbol { symbol: self.lowered.symbol(target), number, next };
                self.add_step(step, PathCounts { empty: 0, ..self.path_counts[next] })
            }
            Node::Choice { number, options } => {
                let mut starts = Vec::new();
                let mut counts = PathCounts::default();
                for option in options {
                    let start = self.add_steps(option, next);
                    counts.all = counts.all.saturating_add(self.path_counts[start].all);
                    counts.empty = counts.empty.saturating_add(self.path_counts[start].empty);
                    starts.push(start);
                }
                self.add_step(Step::Branch { choice: *number, starts }, counts)
            }
            Node::Sequence { forbidden, .. } if !forbidden.is_empty() => {
                let step = Step::Restriction { terminals: self.terminals(forbidden), next };
                self.add_step(step, self.path_counts[next])
            }
            // A step names its successor, so a sequence is built from its end to its start.
            Node::Sequence { items, precedence, prefer_shift, fork, mistake, .. } => {
                let mut next = next;
                if precedence.is_some() || !prefer_shift.is_empty() || fork.is_some() {
                    let terminal_of = |&token: &TokenId| self.lowered.terminals[token];
                    let step = Step::Attributes {
                        precedence: *precedence,
                        prefer_shift: self.terminals(prefer_shift),
                        fork: fork.as_ref().map(|fork| fork.map(terminal_of)),
                        next,
                    };
                    next = self.add_step(step, self.path_counts[next]);
                }
                if let Some(message) = mistake.clone() {
                    next =
                        self.add_step(Step::MistakeEnd { message, next }, self.path_counts[next]);
                }
                for item in items.iter().rev() {
                    next = self.add_steps(item, next);
                }
                if mistake.is_some() {
                    next = self.add_step(Step::MistakeStart { next }, self.path_counts[next]);
                }
                next
            }
        }
    }

    fn add_step(&mut self, step: Step, counts: PathCounts) -> StepId {
        self.steps.push(step);
        self.path_counts.push(counts);
        self.steps.len() - 1
    }

    /// The terminals of those `tokens` that have one.
    fn terminals(&self, tokens: &[TokenId]) -> Vec<TerminalId> {
        tokens.iter().filter_map(|&token| self.lowered.terminals[token]).collect_vec()
    }

    /// Adds a production of `lhs` for each path from `start` to the end or to a suffix.
    fn add_productions(&mut self, Pending { lhs, start, precedence }: Pending) {
        let in_suffix = self.lowered.grammar[lhs].role == Role::Suffix;
        let mut paths = vec![(start, Path { precedence, ..Path::default() })];
        // There can be very many paths that end a right side without another symbol. Two are
        // enough to show the conflict between them.
        let mut empty_endings = 0;
        while self.size <= limits::GRAMMAR_SIZE
            && let Some((at, mut path)) = paths.pop()
        {
            if path.is_rhs_complete && (empty_endings == 2 || self.path_counts[at].empty == 0) {
                continue;
            }
            // A suffix begins at a choice, and is not cut again there.
            let begins_suffix = in_suffix && at == start;
            let may_cut = self.has_suffixes && !path.is_rhs_complete && !begins_suffix;
            let is_empty_suffix = in_suffix && path.rhs.is_empty();
            match &self.steps[at] {
                Step::End if is_empty_suffix => {}
                Step::End => {
                    empty_endings += usize::from(path.is_rhs_complete);
                    self.add_production(lhs, path);
                }
                &Step::Symbol { symbol, number, next } => {
                    path.symbol_numbers.push(number);
                    path.rhs.push(symbol);
                    // These two attributes hold only if their sequence ends the production.
                    path.prefer_shift.clear();
                    path.fork = None;
                    if let Symbol::Terminal(terminal) = symbol {
                        path.precedence = self.lowered.grammar[terminal].precedence;
                    }
                    paths.push((next, path));
                }
                Step::Attributes { precedence, prefer_shift, fork, next } => {
                    if let Some(given) = precedence {
                        path.precedence = given.precedence();
                    }
                    path.prefer_shift.extend(prefer_shift);
                    path.fork = match (path.fork, fork.clone()) {
                        (Some(inner), Some(outer)) => Some(inner.union(outer)),
                        (inner, outer) => inner.or(outer),
                    };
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
                Step::Branch { .. } if may_cut => {
                    if self.has_symbols(at) {
                        self.add_production_with_suffix(lhs, &path, at);
                    }
                    // No suffix is empty, so the paths without another symbol are followed here.
                    if !is_empty_suffix {
                        empty_endings = 0;
                        paths.push((at, Path { is_rhs_complete: true, ..path }));
                    }
                }
                &Step::Branch { choice, ref starts } => {
                    // In reverse, so that the first option is popped first.
                    for (option, &next) in starts.iter().enumerate().rev() {
                        let mut branch = path.clone();
                        branch.selections.push(Selection { choice, option });
                        paths.push((next, branch));
                    }
                }
            }
        }
    }

    /// Whether some path from `step` to the end has a symbol.
    fn has_symbols(&self, step: StepId) -> bool {
        let PathCounts { all, empty } = self.path_counts[step];
        all > empty || all == usize::MAX
    }

    /// Adds the production that is `path` followed by the suffix that starts at `step`.
    fn add_production_with_suffix(&mut self, lhs: NonterminalId, path: &Path, step: StepId) {
        let mut rhs = path.rhs.clone();
        rhs.push(Symbol::Nonterminal(self.suffix(lhs, step, path.precedence)));
        let with_suffix = Path {
            rhs,
            symbol_numbers: path.symbol_numbers.clone(),
            selections: path.selections.clone(),
            restrictions: path.restrictions.clone(),
            ..Path::default()
        };
        self.add_production(lhs, with_suffix);
    }

    /// The suffix that starts at `step`. A new one is named after the rule of `owner`.
    fn suffix(
        &mut self,
        owner: NonterminalId,
        step: StepId,
        precedence: Option<Precedence>,
    ) -> NonterminalId {
        *self.suffixes.get_or_insert_with((step, precedence), || {
            let grammar = &mut self.lowered.grammar;
            let rule = grammar[owner].name.split('…').next().unwrap_or_default();
            let name = format!("{rule}…{}", grammar.nonterminals.len());
            let id = grammar.add_nonterminal(name, Role::Suffix);
            self.pending.push(Pending { lhs: id, start: step, precedence });
            id
        })
    }

    fn add_production(&mut self, lhs: NonterminalId, path: Path) {
        self.size += 1 + path.rhs.len() + path.selections.len();
        let Lowered { grammar, recipes, symbol_numbers, alternatives, .. } = self.lowered;
        symbol_numbers.push(path.symbol_numbers);
        let id = grammar.add_production(lhs, path.rhs);
        let production = &mut grammar[id];
        production.precedence = path.precedence;
        production.prefer_shift = path.prefer_shift;
        production.fork = path.fork;
        production.mistake = path.mistake;
        production.restrictions = path.restrictions;
        // The caller pushes the alternative once it is expanded, so this will be its index.
        production.origin = alternatives.len();
        production.written = self.written;
        recipes.push(match grammar[lhs].role {
            Role::Suffix => Recipe::Suffix(path.selections),
            _ if self.has_suffixes => Recipe::Head(path.selections),
            _ => Recipe::Whole(path.selections),
        });
    }
}
