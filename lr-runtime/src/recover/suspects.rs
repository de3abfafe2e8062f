//! Says where before an error a repair may begin.
//!
//! Near the error it may begin anywhere. Further back it takes a clue, such as a line that is indented
//! against the parse.

use super::attempt::{Attempt, Origin};
use super::editable::Editable;
use super::layout::{Fit, is_above_block};
use super::plan::{Configuration, Planner};
use super::score::Score;
use super::slips::is_doubled;
use super::spelling::{Likeness, Literals};
use super::weights::Cost;
use crate::generated::phrases::Class;
use crate::grammar::traits::Grammar;
use crate::token::Token;
use alloc::vec::Vec;

/// Any slip is looked for this many tokens before the error.
pub const NEAR: usize = 24;
/// An odd token is a clue for a slip up to this many tokens before it.
const CLUE_TOKENS: usize = 4;

/// Scores the `history`, and calls `found` with an attempt for each configuration, and whether a repair
/// may begin there.
pub fn each<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    literals: &Literals,
    history: &[Configuration<S::State>],
    mut found: impl FnMut(&mut Planner<'_, G, S>, Attempt<S::State>, bool),
) {
    let first = &history[0].readings;
    let mut score = Score::new(planner, first[0].node, planner.last_end(first));
    let mut scores = Vec::with_capacity(history.len());
    let mut fits = Vec::with_capacity(history.len());
    for configuration in history {
        scores.push(score);
        fits.extend(configuration.shifted.map(|it| score.shift(planner, it.token, it.node)));
    }
    for (index, (configuration, &score)) in history.iter().zip(&scores).enumerate() {
        let distance = history.len() - 1 - index;
        let ahead = distance.min(CLUE_TOKENS);
        let is_misplaced = fits.iter().skip(index).take(ahead).any(|&it| it != Fit::Good);
        let looks_wrong = || {
            let last_end = planner.last_end(&configuration.readings);
            let token = configuration.shifted.map(|it| it.token).zip(planner.text());
            token.is_some_and(|(it, text)| looks_wrong::<G>(text, literals, &score, last_end, it))
        };
        let is_suspect = distance < NEAR || is_misplaced || looks_wrong();
        let attempt = Attempt {
            readings: configuration.readings.clone(),
            origin: Origin::History(index),
            score,
            slips: planner.model.weights.distance * (distance + 1).ilog2() as Cost,
            // A repair here may well spare the cost of the odd tokens ahead, so par has that already.
            par: score.cost + scores[index + ahead].oddness - score.oddness,
            behind: distance.min(NEAR),
            passed: 0,
            kept: 0,
            line_end: None,
            first_repair: None,
        };
        found(planner, attempt, is_suspect);
    }
}

/// Whether `token` is a doubled closer, is indented under a line that has opened nothing, or is nearly
/// a keyword. The token before it ends at `last_end`.
fn looks_wrong<G: Grammar>(
    text: &[u8],
    literals: &Literals,
    score: &Score,
    last_end: usize,
    token: Token,
) -> bool {
    let previous = score.context.recent[0];
    let class = G::phrase_tables().class(previous);
    let has_pattern = G::auxiliary_tables().literal(token.terminal).is_empty();
    (class == Class::Closer && is_doubled::<G>(Some(text), previous, last_end, token))
        || (class != Class::Opener && is_above_block(text, last_end))
        || (has_pattern
            && literals.meanings(&text[token.span.range()]).any(|it| it.1 == Likeness::Close))
}
