//! Records the edits of a repair, and works out what a message is to say of them.
//!
//! | The edits | The message |
//! |---|---|
//! | insert `;` | `missing ";"` |
//! | delete `,` | `extra ","` |
//! | delete `whlie`, insert `while` | `did you mean "while"?` |
//! | delete `;`, insert `,` | `"," in place of ";"` |
//!
//! Every edit becomes a [`Repair`] at once. But what to say of a deletion depends on whether an
//! insertion follows, so it waits for that or for [`Explainer::end_deletions`].

use super::editable::Editable;
use super::plan::Planner;
use super::spelling::Typed;
use crate::error::{Claim, Clause, Opener, Remedy, Repair};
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
    /// Whether the last insertion was a value, which is a guess: nobody knows which one was meant.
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
        // The message does not mention a skip of just the text that the error is about.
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
        // A scanner's token without text is not mentioned, since the user cannot take it out.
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
        if self.explain_as_replacement(planner, readings, terminal) {
            return;
        }
        self.end_deletions(&*planner.recogniser.source);
        if !self.explain_as_rest(G::phrase_tables().class(terminal), at) {
            self.explain_as_missing(planner, readings, terminal, at);
        }
    }

    /// Explains `terminal` together with the tokens that were just deleted, if it reads as their
    /// replacement. Returns whether it does.
    fn explain_as_replacement<G: Grammar, S: Editable<G>>(
        &mut self,
        planner: &mut Planner<'_, G, S>,
        readings: &Readings<S::State>,
        terminal: TerminalId,
    ) -> bool {
        let (Some(&first), Some(&last)) = (self.deleted.first(), self.deleted.last()) else {
            return false;
        };
        let span = Span { start: span_of(first).start, end: span_of(last).end };
        let typed = planner.text().and_then(|text| text.get(span.range())).unwrap_or_default();
        let literal = G::auxiliary_tables().literal(terminal);
        let claim = if Typed::new(typed).likeness(literal).is_some() {
            Claim::Misspelt(String::from_utf8_lossy(typed).into(), G::terminal(terminal).name())
        } else if first.is_err() && span.start == self.error.start && literal.is_empty() {
            // The error itself names the unfinished token that this replaces, so no clause is
            // needed.
            self.deleted.clear();
            return true;
        } else if let [Ok(token)] = self.deleted[..]
            && G::phrase_tables().class(terminal) != Class::Closer
        {
            Claim::Wrong(G::terminal(token.terminal).name(), name(planner, readings, terminal))
        } else {
            return false;
        };
        self.deleted.clear();
        self.say(claim, planner.recogniser.source.place(span));
        true
    }

    /// Sums up an insertion of this `class` as "the rest of the phrase", if it only builds on a
    /// value that was guessed `at` the same place. Returns whether it does.
    #[inline]
    fn explain_as_rest(&mut self, class: Class, at: Span) -> bool {
        let adds_content = !matches!(class, Class::Closer | Class::Separator | Class::Connective);
        let last_here = self.remedy.clauses.last().filter(|it| it.span == at);
        match last_here.map(|it| &it.claim) {
            Some(Claim::Rest) => true,
            Some(Claim::Missing(..)) if adds_content && self.has_guessed => {
                let clause =
                    Clause { claim: Claim::Rest, span: at, adjoins_error: true, location: None };
                self.remedy.clauses.push(clause);
                true
            }
            _ => {
                self.has_guessed = class == Class::Operand;
                false
            }
        }
    }

    /// Says that `terminal` is missing `at` this place.
    fn explain_as_missing<G: Grammar, S: Editable<G>>(
        &mut self,
        planner: &mut Planner<'_, G, S>,
        readings: &Readings<S::State>,
        terminal: TerminalId,
        at: Span,
    ) {
        // A message only counts the later clauses, so they are not worth any search.
        if self.remedy.clauses.len() >= Remedy::MOST_CLAUSES {
            self.say(Claim::Missing(G::terminal(terminal).name(), None), at);
            return;
        }
        let next = planner.peek(readings);
        // The scanner gives this very token here, so the insertion only serves to change its state.
        if next.is_ok_and(|token| token.terminal == terminal && token.span.is_empty()) {
            return;
        }
        let recogniser = &mut planner.recogniser;
        let closed =
            opener::<G>(&mut recogniser.graph, readings[0].node, &*recogniser.source, |it| {
                it == terminal
            });
        let closed = closed.filter(|&it| !self.has_inserted::<G>(it));
        let claim = Claim::Missing(name(planner, readings, terminal), closed);
        let adjoins_error = span_of(next) == self.error;
        self.remedy.clauses.push(Clause { claim, span: at, adjoins_error, location: None });
    }

    /// Whether `opener` comes from this repair, so that a message cannot point at it in the text.
    fn has_inserted<G: Grammar>(&self, opener: Opener) -> bool {
        let terminal = G::terminal(opener.terminal());
        self.remedy.repairs.contains(&Repair::Insert { terminal, at: opener.span().start })
    }

    /// Takes note that the deletions so far are followed by no insertion.
    pub fn end_deletions<G: Grammar>(&mut self, source: &impl Editable<G>) {
        for lexed in core::mem::take(&mut self.deleted) {
            let name = lexed.ok().map(|token| G::terminal(token.terminal).name());
            // An invalid token at the error is what the message is about already.
            if name.is_some() || span_of(lexed).start != self.error.start {
                self.say(Claim::Extra(name), source.place(span_of(lexed)));
            }
        }
    }

    /// Adds a clause that is not known to adjoin the error.
    #[inline]
    fn say(&mut self, claim: Claim, span: Span) {
        self.remedy.clauses.push(Clause { claim, span, adjoins_error: false, location: None });
    }
}

/// What to call the inserted `terminal`. Where others of its class would do as well, to name it
/// would mislead, so a missing `+` is "an operator".
fn name<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    readings: &Readings<S::State>,
    terminal: TerminalId,
) -> &'static str {
    let class = G::phrase_tables().class(terminal);
    let own_name = G::terminal(terminal).name();
    let is_literal = |it: TerminalId| !G::auxiliary_tables().literal(it).is_empty();
    let is_word = |it: TerminalId| G::phrase_tables().is_word(it);
    // Punctuation that can stand alone somewhere, as `:` does in a slice, is no value to a reader.
    let is_punctuation = is_literal(terminal) && !is_word(terminal);
    let is_value = class == Class::Operand && !is_punctuation;
    if class != Class::Operator && !is_value {
        return own_name;
    }
    let heads: Vec<_> = readings.iter().map(|it| it.node).collect();
    let expected = expected::<G>(planner.graph(), &heads);
    let is_other = |it: TerminalId| {
        G::phrase_tables().class(it) == class && G::terminal(it).name() != own_name
    };
    // A literal is no rival to a pattern: a missing name is called one even where `this` would fit
    // too.
    let is_rival = |it: TerminalId| is_other(it) && (is_literal(terminal) || !is_literal(it));
    if !expected.ids().any(is_other) {
        own_name
    } else if let Some(rule) = expected.rule_with(terminal) {
        rule
    } else if !expected.ids().any(is_rival) {
        own_name
    } else if class == Class::Operator {
        "an operator"
    } else if is_word(terminal) && expected.ids().filter(|&it| is_other(it)).all(is_word) {
        "a keyword"
    } else {
        "a value"
    }
}
