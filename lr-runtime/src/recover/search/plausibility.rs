//! What the text around an edit says about how likely it is.

use super::{Attempt, Search};
use crate::generated::grammar::terminals_of;
use crate::generated::phrases::Class;
use crate::grammar::traits::Grammar;
use crate::recover::editable::Editable;
use crate::recover::layout::indentation_before;
use lr_driver::TerminalId;

impl<G: Grammar, S: Editable<G>> Search<'_, '_, G, S> {
    /// What it costs that the text nearby has seldom been where `attempt` is. It only breaks ties.
    pub(super) fn rarity_cost(&self, attempt: &Attempt<S::State>) -> usize {
        let state = self.planner.recogniser.graph.state(attempt.readings[0].node);
        let nearby = &self.states[attempt.from.saturating_sub(200)..=attempt.from];
        4 - (nearby.iter().filter(|&&it| it == state).count() + 1).ilog2().min(4) as usize
    }

    /// Whether `terminal`, which `attempt` has just inserted, is a keyword that begins a phrase or
    /// stands where a name could.
    pub(super) fn is_arbitrary(&self, attempt: &Attempt<S::State>, terminal: TerminalId) -> bool {
        let (graph, node) = (&self.planner.recogniser.graph, attempt.readings[0].node);
        let is_shifted = |it| {
            graph
                .below(node)
                .and_then(|below| G::parser_tables().shift_target(graph.state(below), it))
                .is_some()
        };
        let is_name = |&it: &TerminalId| {
            G::phrase_tables().class(it) == Class::Operand
                && G::auxiliary_tables().literal(it).is_empty()
        };
        G::phrase_tables().is_word(terminal)
            && G::phrase_tables().class(terminal) != Class::Closer
            && (G::auxiliary_tables().phrase(graph.state(node)).dot == 1
                || terminals_of::<G>().filter(is_name).any(is_shifted))
    }

    /// Whether `terminal` is an opener at the end of a line that would only excuse a spare closer,
    /// as it stands right before a closer or right after its like.
    pub(super) fn only_excuses_closer(
        &mut self,
        attempt: &Attempt<S::State>,
        terminal: TerminalId,
    ) -> bool {
        let last = attempt.from.checked_sub(1).and_then(|it| self.history[it].token);
        G::phrase_tables().class(terminal) == Class::Opener
            && self.ends_line(attempt)
            && (last.is_some_and(|it| it.terminal == terminal)
                || self
                    .planner
                    .peek(&attempt.readings)
                    .is_ok_and(|it| G::phrase_tables().class(it.terminal) == Class::Closer))
    }

    /// Whether nothing but blanks follows `attempt` on its line.
    pub(super) fn ends_line(&self, attempt: &Attempt<S::State>) -> bool {
        let end = self.planner.recogniser.source.last_end(&attempt.readings[0].state);
        let is_broken = |text: &[u8]| {
            let next = text[end..].iter().find(|it| !matches!(it, b' ' | b'\t'));
            next.is_none_or(|it| matches!(it, b'\n' | b'\r'))
        };
        let next = self.history[attempt.from].token.filter(|it| it.span.start >= end);
        self.planner.text().is_some_and(|text| {
            is_broken(text)
                || next.is_some_and(|it| indentation_before(text, it.span.start).is_some())
        })
    }
}
