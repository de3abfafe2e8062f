//! The edits that take a token for a slip of the keys.

use super::Search;
use crate::grammar::traits::Grammar;
use crate::recover::costs;
use crate::recover::editable::Editable;
use crate::recover::spelling::{self, Typed};
use crate::token::{Span, span_of};

impl<G: Grammar, S: Editable<G>> Search<'_, '_, G, S> {
    /// Tries the terminals that are spelled like the next token, or like the next few together.
    pub(super) fn respell(&mut self, attempt: usize) {
        let (mut reading, mut whole) = (self.attempts[attempt].readings[0].clone(), None::<Span>);
        for count in 1..=3 {
            let Some(passed) = self.planner.drop_token(&mut reading) else { return };
            let span = span_of(passed.lexed);
            if let Some(terminal) = passed
                .unfinished
                .filter(|&it| count == 1 && G::auxiliary_tables().is_insertable(it))
            {
                self.insert(attempt, 1, terminal, costs::FINISH);
            }
            let Some(text) = self.planner.text() else { return };
            let gap = &text[whole.map_or(span.start, |it| it.end.min(span.start))..span.start];
            let whole = whole
                .insert(Span { start: whole.map_or(span.start, |it| it.start), end: span.end });
            let typed = text.get(whole.range()).unwrap_or_default();
            if typed.len() > spelling::LONGEST || span.is_empty() || !matches!(gap, b"" | b" ") {
                return;
            }
            let is_keyword =
                passed.lexed.is_ok_and(|it| count == 1 && G::phrase_tables().is_word(it.terminal));
            let (mut copy, gap) = ([0; spelling::LONGEST], gap.len());
            copy[..typed.len()].copy_from_slice(typed);
            let typed = &copy[..typed.len()];
            let slip = Typed::new(typed);
            let initials = slip.initials();
            for index in 0..self.literals.len() {
                let (terminal, own) = self.literals[index];
                if own & initials == 0 {
                    continue;
                }
                let meant = G::auxiliary_tables().literal(terminal);
                // Of several tokens none may just be dropped: that is a deletion.
                let is_whole = || {
                    count == 1
                        || typed.len() <= meant.len() + gap && typed.len() > 1 + 2 * gap
                        || !spelling::is_within(typed, meant, 2)
                };
                if let Some(likeness) = slip.likeness(meant).filter(|_| is_whole()) {
                    let likeness = if is_keyword && typed.len() < 4 {
                        spelling::Likeness::Faint
                    } else {
                        likeness
                    };
                    self.insert(
                        attempt,
                        count,
                        terminal,
                        costs::respelling(likeness, meant.starts_with(typed)),
                    );
                }
            }
        }
    }
}
