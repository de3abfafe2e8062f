//! What is usual in a language: how often each terminal has come in each [`Context`], and what white
//! space has stood before it.
//!
//! Most long contexts are rare or new. So a probability begins as the grammar's own guess, and the
//! counts of ever longer contexts refine it (Witten and Bell 1991). A shorter context counts only what
//! was new to the longer ones, since that is when it is needed (Moffat 1990). With no counts at all,
//! the grammar's guess is what is left.

use super::context::Context;
use super::weights::{BIT, Cost, WEIGHTS, Weights};
use crate::event::Event;
use crate::generated::auxiliary::AuxiliaryTables;
use crate::grammar::traits::Grammar;
use crate::hash_table::{HashTable, mix};
use crate::locate::is_line_break;
use crate::parse::{Log, Settings, Start, Stop, TextCore};
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;
use lr_driver::{TerminalId, corrupt};

/// A probability, in fixed point.
type Probability = u64;
const CERTAIN: Probability = 1 << 24;

/// What [`Parser::learn`](crate::Parser::learn) has found usual in valid texts of the grammar `G`.
///
/// With it, recovery prefers the repair that gives ordinary text.
///
/// ```
/// use lr_runtime::Model;
/// use std::sync::LazyLock;
///
/// lr_macro::grammar! {
///     grammar Paths;
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule path -> Vec<&'input str> { NAME steps:(("/" | ":") NAME)* => steps }
/// }
///
/// static MODEL: LazyLock<Model<Paths>> = LazyLock::new(|| Paths::path().learn(["a:b:c:d"]));
/// let recovered = Paths::path().with_model(&MODEL).recover("x:y z");
/// assert_eq!(recovered.errors[0].repairs()[0].to_string(), r#"missing ":""#);
/// ```
pub struct Model<G> {
    /// By context, and by context and outcome.
    counts: HashTable<Count>,
    pub(crate) weights: Weights,
    grammar: PhantomData<fn() -> G>,
}

#[derive(Clone, Copy, Default)]
struct Count {
    times: u32,
    /// For a context: how many different outcomes it has had.
    outcomes: u32,
}

/// What stands between two tokens, from the narrowest to the widest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Nothing,
    Space,
    LineBreak,
}

impl Gap {
    pub const ALL: [Self; 3] = [Self::Nothing, Self::Space, Self::LineBreak];

    /// The gap that is `skipped` in `text`. The text begins a line.
    #[inline]
    pub fn of(text: &[u8], skipped: Range<usize>) -> Self {
        let is_first = skipped.start == 0;
        match text.get(skipped).unwrap_or_default() {
            _ if is_first => Self::LineBreak,
            [] => Self::Nothing,
            skipped if skipped.iter().any(|&it| is_line_break(it)) => Self::LineBreak,
            _ => Self::Space,
        }
    }
}

/// The keys of the empty contexts: for a terminal by itself, for one after others, and for a gap. No
/// index reaches their bits.
const ANYWHERE: u64 = 1 << 32;
const TERMINALS: u64 = 2 << 32;
const GAPS: u64 = 3 << 32;

/// The keys of the contexts that foretell a terminal, the shortest first.
#[inline]
fn terminal_contexts(Context { recent, goal }: &Context) -> [u64; 4] {
    let last = mix(TERMINALS, recent[0].index());
    let with_goal = mix(last, goal.state.index());
    let last_two = mix(with_goal, recent[1].index());
    [last, with_goal, last_two, mix(last_two, recent[2].index())]
}

/// The same for the gap before `terminal`.
#[inline]
fn gap_contexts(Context { recent, goal }: &Context, terminal: TerminalId) -> [u64; 3] {
    let last = mix(GAPS, recent[0].index());
    let pair = mix(last, terminal.index());
    [last, pair, mix(pair, goal.state.index())]
}

/// The key of `outcome` in `context`. It is that of no longer context.
#[inline]
fn outcome_key(context: u64, outcome: usize) -> u64 {
    mix(!context, outcome)
}

/// Learning.
impl<G: Grammar> Model<G> {
    /// The model that has seen no text.
    pub(crate) const EMPTY: &'static Self = &Self::new();

    pub(crate) const fn new() -> Self {
        Self { counts: HashTable::new(), weights: WEIGHTS, grammar: PhantomData }
    }

    /// Counts the tokens of `input`, if it is valid.
    pub(crate) fn learn(&mut self, start: &Start<G>, input: &G::Input) {
        let tables = G::parser_tables();
        let mut log = Log::default();
        let mut core = TextCore::<G, false>::of_text(start, input);
        let Stop::Accepted = core.run(Settings::plain::<G>(tables), &mut log) else { return };

        let mut stack = alloc::vec![start.state];
        let mut context = Context::new::<G>(stack.iter().copied());
        let mut last_end = 0;
        for event in log.since(0) {
            match event {
                Event::Reduce(production) => {
                    let reduction = tables.reduction(production);
                    stack.truncate(stack.len() - reduction.length);
                    stack.push(tables.goto(stack[stack.len() - 1], reduction.left_side));
                }
                Event::Shift(terminal, span) => {
                    let gap = Gap::of(input.as_ref(), last_end..span.start);
                    self.count(&[ANYWHERE], terminal.index());
                    self.count(&terminal_contexts(&context), terminal.index());
                    self.count(&gap_contexts(&context, terminal), gap as usize);
                    let target = tables.shift_target(stack[stack.len() - 1], terminal);
                    stack.push(target.unwrap_or_else(|| corrupt()));
                    context.shift::<G>(terminal, stack.iter().rev().copied());
                    last_end = span.end;
                }
                _ => corrupt(),
            }
        }
    }

    /// Counts `outcome` in the longest of `contexts`, and in shorter ones for as long as it is new.
    fn count(&mut self, contexts: &[u64], outcome: usize) {
        for &context in contexts.iter().rev() {
            let own = self.counts.entry(outcome_key(context, outcome), Count::default());
            let is_new = own.times == 0;
            own.times = own.times.saturating_add(1);
            let all = self.counts.entry(context, Count::default());
            all.times = all.times.saturating_add(1);
            all.outcomes += u32::from(is_new);
            if !is_new {
                return;
            }
        }
    }
}

/// Foretelling.
impl<G: Grammar> Model<G> {
    /// How surprising `terminal` is in `context`.
    #[inline]
    pub(super) fn surprise(&self, context: &Context, terminal: TerminalId) -> Cost {
        // Only about a third of all terminals can come at any one place, and the goal is a good bet.
        let as_goal = if terminal == context.goal.terminal { CERTAIN / 4 } else { 0 };
        let guess = 3 * self.frequency(terminal) + as_goal;
        bits(self.refine(guess, &terminal_contexts(context), terminal.index()))
    }

    /// How surprising `terminal` is, whatever has come before it.
    #[inline]
    pub(super) fn rarity(&self, terminal: TerminalId) -> Cost {
        bits(self.frequency(terminal))
    }

    /// How surprising each [`Gap`] is before `terminal`.
    #[inline]
    pub(super) fn spacing(&self, context: &Context, terminal: TerminalId) -> [Cost; 3] {
        if self.counts.is_empty() {
            return [0; 3];
        }
        let contexts = gap_contexts(context, terminal);
        let surprise = |gap| bits(self.refine(CERTAIN / 3, &contexts, gap as usize));
        Gap::ALL.map(|gap| surprise(gap).min(self.weights.odd_spacing))
    }

    #[inline]
    fn frequency(&self, terminal: TerminalId) -> Probability {
        let guess = G::auxiliary_tables().frequency(terminal);
        self.refine(
            guess * CERTAIN / AuxiliaryTables::ALL_FREQUENCIES,
            &[ANYWHERE],
            terminal.index(),
        )
    }

    /// Refines a `guess` at the probability of `outcome` by the counts of `contexts`. The more different
    /// outcomes a context has had, the more it leaves to the guess.
    #[inline]
    fn refine(&self, mut guess: Probability, contexts: &[u64], outcome: usize) -> Probability {
        for &context in contexts {
            let Some(all) = self.counts.get(context) else { break };
            let own = self.counts.get(outcome_key(context, outcome)).unwrap_or_default();
            let doubt = u64::from(all.outcomes);
            guess =
                (u64::from(own.times) * CERTAIN + doubt * guess) / (u64::from(all.times) + doubt);
        }
        guess
    }
}

/// −log₂ of `probability`, by a straight line from one power of two to the next.
#[inline]
fn bits(probability: Probability) -> Cost {
    let probability = probability.clamp(1, CERTAIN);
    let whole = probability.ilog2();
    let fraction = ((probability - (1 << whole)) * BIT as u64) >> whole;
    (CERTAIN.ilog2() - whole) as Cost * BIT - fraction as Cost
}

impl<G> fmt::Debug for Model<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Model").finish_non_exhaustive()
    }
}
