//! What it costs to read the input in one way.
//!
//! The text is taken to be a valid one that slips have garbled, as in the noisy channel of spelling
//! correction (Kernighan, Church and Gale 1990). The likeliest valid text has the least sum of:
//!
//! - the *slips* that lead from it to the input, which the search adds;
//! - the *surprise* of each of its terminals, by the [`Model`];
//! - its *layout*: lines that are indented against the parse, and unusual white space.

use super::context::Context;
use super::editable::Editable;
use super::layout::{Fit, Layout};
use super::model::{Gap, Model};
use super::plan::Planner;
use super::weights::{BIT, Cost};
use crate::glr::ids::NodeId;
use crate::grammar::traits::Grammar;
use crate::token::{Span, Token};
use lr_driver::TerminalId;

/// The surprise of a token is odd as far as it is more than this.
const MOST_USUAL: Cost = 10 * BIT;
/// More than any gap costs.
const IMPOSSIBLE: Cost = Cost::MAX / 4;

/// The surprise and the layout of the tokens so far, and what decides those of the next.
#[derive(Clone, Copy)]
pub struct Score {
    pub cost: Cost,
    /// The part of it that is for lines out of place, and for tokens that are far more surprising than
    /// most.
    pub oddness: Cost,
    pub context: Context,
    layout: Layout,
    /// The end of the last token with text, whether that was shifted or deleted.
    last_end: usize,
    /// The widest gap before the tokens that were deleted since the last shift of text.
    deleted_gap: Gap,
    /// An inserted token has a gap on each side, and the input shows only the wider. By [`Gap`], this
    /// is the least cost at which it is the widest since the last shift of text.
    widest_gaps: [Cost; 3],
}

impl Score {
    /// That of the parser at `node`, whose last token ends at `last_end`.
    pub fn new<G: Grammar, S: Editable<G>>(
        planner: &Planner<'_, G, S>,
        node: NodeId,
        last_end: usize,
    ) -> Self {
        Self {
            cost: 0,
            oddness: 0,
            context: Context::new::<G>(planner.recogniser.graph.states(node)),
            layout: Layout::default(),
            last_end,
            deleted_gap: Gap::Nothing,
            widest_gaps: [0, IMPOSSIBLE, IMPOSSIBLE],
        }
    }

    /// Adds `token`, whose shift has led to `node`, and says how it is indented. An inserted token has
    /// an empty span.
    #[inline]
    pub fn shift<G: Grammar, S: Editable<G>>(
        &mut self,
        planner: &Planner<'_, G, S>,
        token: Token,
        node: NodeId,
    ) -> Fit {
        let model = planner.model;
        let graph = &planner.recogniser.graph;
        let mut fit = Fit::Good;
        let mut surprise = model.surprise(&self.context, token.terminal);
        if let Some(text) = planner.text() {
            self.add_gap(model, token.terminal);
            if !token.span.is_empty() {
                surprise += self.widest_gaps[self.pass(text, token.span) as usize];
                self.deleted_gap = Gap::Nothing;
                self.widest_gaps = [0, IMPOSSIBLE, IMPOSSIBLE];
            }
            fit = self.layout.shift::<G>(text, graph, node, token);
        }
        let indentation = match fit {
            Fit::Good => 0,
            Fit::Askew => model.weights.askew,
            Fit::Misplaced => model.weights.misplaced,
        };
        self.cost += surprise + indentation;
        self.oddness += (surprise - MOST_USUAL).max(0) + indentation;
        self.context.shift::<G>(token.terminal, graph.states(node));
        fit
    }

    /// Takes note that the token at `span` is deleted.
    #[inline]
    pub fn delete(&mut self, text: Option<&[u8]>, span: Span) {
        if let Some(text) = text.filter(|_| !span.is_empty()) {
            self.deleted_gap = self.pass(text, span);
            self.layout.delete(text, span.start);
        }
    }

    /// The cost without its oddness.
    #[inline]
    pub fn usual(&self) -> Cost {
        self.cost - self.oddness
    }

    /// Moves over `span`, and gives the widest gap since the last shift of text.
    #[inline]
    fn pass(&mut self, text: &[u8], span: Span) -> Gap {
        let start = core::mem::replace(&mut self.last_end, span.end);
        Gap::of(text, start..span.start).max(self.deleted_gap)
    }

    /// Adds the gap before `terminal`, which may be of any width, to `widest_gaps`.
    #[inline]
    fn add_gap<G: Grammar>(&mut self, model: &Model<G>, terminal: TerminalId) {
        let mut widest = [IMPOSSIBLE; 3];
        for (new, cost) in model.spacing(&self.context, terminal).into_iter().enumerate() {
            for (old, earlier) in self.widest_gaps.into_iter().enumerate() {
                widest[new.max(old)] = widest[new.max(old)].min(earlier + cost);
            }
        }
        self.widest_gaps = widest;
    }
}
