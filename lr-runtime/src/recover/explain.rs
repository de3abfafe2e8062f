//! Makes the edits of a repair, and notes what a message is to say of them.

use super::editable::Editable;
use super::plan::Planner;
use super::spelling::Typed;
use crate::error::{Claim, Clause, Remedy, Repair};
use crate::generated::phrases::Class;
use crate::glr::diagnose::{expected, opener};
use crate::glr::readings::Readings;
use crate::grammar::traits::Grammar;
use crate::token::{Lexed, Span, span_of};
use alloc::string::String;
use alloc::vec::Vec;
use lr_driver::TerminalId;

/// Gathers a [`Remedy`], an edit at a time.
pub struct Explainer {
    pub remedy: Remedy,
    /// The place of the error, in the source's own terms.
    error: Span,
    /// The tokens that were just deleted, which an insertion would replace.
    deleted: Vec<Lexed>,
    /// Whether the last insertion was a value.
    has_guessed: bool,
}

impl Explainer {
    #[inline]
    pub fn new(error: Span) -> Self {
        Self { remedy: Remedy::default(), error, deleted: Vec::new(), has_guessed: false }
    }

    /// Takes note that `span` is given up.
    pub fn skip<G: Grammar>(&mut self, source: &impl Editable<G>, span: Span) {
        self.remedy.repairs.push(Repair::Skip { span: source.place(span).range() });
        // That the faulty text itself was passed over goes without saying.
        if span != self.error {
            self.say(Claim::Skipped, source.place(span));
        }
    }

    /// Takes note that `lexed` is deleted.
    pub fn delete<G: Grammar>(&mut self, source: &impl Editable<G>, lexed: Lexed) {
        let terminal = lexed.ok().map(|token| G::terminal(token.terminal));
        self.remedy
            .repairs
            .push(Repair::Delete { terminal, span: source.place(span_of(lexed)).range() });
        // Nobody typed a scanner's token without text, or can take it out.
        if !lexed.is_ok_and(|token| token.span.is_empty()) {
            self.deleted.push(lexed);
        }
    }

    /// Takes note that `readings` are about to take `terminal`.
    pub fn insert<G: Grammar, S: Editable<G>>(
        &mut self,
        planner: &mut Planner<'_, G, S>,
        readings: &Readings<S::State>,
        terminal: TerminalId,
    ) {
        let source = &*planner.recogniser.source;
        let at = source.place(Span::empty(source.last_end(&readings[0].state)));
        self.remedy.repairs.push(Repair::Insert { terminal: G::terminal(terminal), at: at.end });
        if let Some((first, last)) = self.deleted.first().copied().zip(self.deleted.last().copied())
        {
            let span = Span { start: span_of(first).start, end: span_of(last).end };
            let typed = planner.text().and_then(|text| text.get(span.range())).unwrap_or_default();
            let claim = match first {
                _ if Typed::new(typed)
                    .likeness(G::auxiliary_tables().literal(terminal))
                    .is_some() =>
                {
                    Some(Claim::Misspelt(
                        String::from_utf8_lossy(typed).into(),
                        G::terminal(terminal).name(),
                    ))
                }
                // The error has named the unfinished token.
                Err(_)
                    if span.start == self.error.start
                        && G::auxiliary_tables().literal(terminal).is_empty() =>
                {
                    return self.deleted.clear();
                }
                Ok(token)
                    if self.deleted.len() == 1
                        && G::phrase_tables().class(terminal) != Class::Closer =>
                {
                    Some(Claim::Wrong(
                        G::terminal(token.terminal).name(),
                        name(planner, readings, terminal),
                    ))
                }
                _ => None,
            };
            if let Some(claim) = claim {
                self.deleted.clear();
                return self.say(claim, planner.recogniser.source.place(span));
            }
            self.end_deletions(&*planner.recogniser.source);
        }
        // After one guess, whatever says something more is a guess at a guess.
        let says_more = !matches!(
            G::phrase_tables().class(terminal),
            Class::Closer | Class::Separator | Class::Connective
        );
        match self.remedy.clauses.last().filter(|it| it.span == at).map(|it| &it.claim) {
            Some(Claim::Rest) => return,
            Some(Claim::Missing(..)) if says_more && self.has_guessed => {
                let clause =
                    Clause { claim: Claim::Rest, span: at, adjoins_error: true, location: None };
                return self.remedy.clauses.push(clause);
            }
            _ => self.has_guessed = G::phrase_tables().class(terminal) == Class::Operand,
        }
        // Past the first few, a message only counts them.
        let (mut closed, mut shown, mut adjoins_error) =
            (None, G::terminal(terminal).name(), false);
        if self.remedy.clauses.len() < 3 {
            let next = planner.peek(readings);
            // The scanner gives this very token here, so the insertion only serves to change its state.
            if next.is_ok_and(|token| token.terminal == terminal && token.span.is_empty()) {
                return;
            }
            adjoins_error = span_of(next) == self.error;
            closed = opener::<G>(
                &mut planner.recogniser.graph,
                readings[0].node,
                &*planner.recogniser.source,
                |it| it == terminal,
            );
            // An opener that this repair inserted is not in the text.
            closed.take_if(|it| {
                let (terminal, at) = (G::terminal(it.terminal()), it.span().start);
                self.remedy.repairs.contains(&Repair::Insert { terminal, at })
            });
            shown = name(planner, readings, terminal);
        }
        let claim = Claim::Missing(shown, closed);
        self.remedy.clauses.push(Clause { claim, span: at, adjoins_error, location: None });
    }

    /// Takes note that the deletions so far are followed by no insertion.
    pub fn end_deletions<G: Grammar>(&mut self, source: &impl Editable<G>) {
        for lexed in core::mem::take(&mut self.deleted) {
            let name = lexed.ok().map(|token| G::terminal(token.terminal).name());
            if name.is_some() || span_of(lexed).start != self.error.start {
                self.say(Claim::Extra(name), source.place(span_of(lexed)));
            }
        }
    }

    #[inline]
    fn say(&mut self, claim: Claim, span: Span) {
        self.remedy.clauses.push(Clause { claim, span, adjoins_error: false, location: None });
    }
}

/// What to call `terminal`: its class, where others of that would do as well.
fn name<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    readings: &Readings<S::State>,
    terminal: TerminalId,
) -> &'static str {
    let class = G::phrase_tables().class(terminal);
    // A mark that can stand alone somewhere, as `:` does in a slice, is no value to a reader.
    let is_mark = !G::auxiliary_tables().literal(terminal).is_empty()
        && !G::phrase_tables().is_word(terminal);
    if class != Class::Operator && (class != Class::Operand || is_mark) {
        return G::terminal(terminal).name();
    }
    let heads: Vec<_> = readings.iter().map(|it| it.node).collect();
    let expected = expected::<G>(planner.graph(), &heads);
    // Beside a name, `this` is no reason to be vague.
    let is_literal = |it: TerminalId| !G::auxiliary_tables().literal(it).is_empty();
    let is_other = |it: TerminalId| {
        G::phrase_tables().class(it) == class
            && G::terminal(it).name() != G::terminal(terminal).name()
    };
    let is_rival = |it: TerminalId| is_other(it) && (is_literal(terminal) || !is_literal(it));
    match expected.rule_with(terminal) {
        _ if !expected.ids().any(is_other) => G::terminal(terminal).name(),
        Some(rule) => rule,
        None if !expected.ids().any(is_rival) => G::terminal(terminal).name(),
        None if class == Class::Operator => "an operator",
        None if expected
            .ids()
            .filter(|&it| is_other(it))
            .chain([terminal])
            .all(|it| G::phrase_tables().is_word(it)) =>
        {
            "a keyword"
        }
        None => "a value",
    }
}
