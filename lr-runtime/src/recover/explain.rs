//! Records the edits of a repair, and works out what a message is to say of them.
//!
//! | The edits | The message |
//! |---|---|
//! | insert `;` | `missing ";"` |
//! | delete `,` | `extra ","` |
//! | delete `whlie`, insert `while` | `did you mean "while"?` |
//! | delete `type`, insert a name | `"type" is a keyword, and cannot be a name here` |
//! | delete `+`, insert `,` | `expected ",", not "+"` |
//!
//! Every edit becomes a [`Repair`] at once. But what to say of a deletion depends on whether an
//! insertion follows, so it waits for that or for [`Explainer::end_deletions`].

use super::context::goal;
use super::editable::Editable;
use super::layout::{ends_line, is_leading_keyword};
use super::plan::Planner;
use super::slips;
use super::spelling::Literals;
use crate::error::{Claim, Clause, Omission, Opener, Remedy, Repair, StackPlace};
use crate::generated::phrases::Class;
use crate::generated::terminal::{Terminal, bare, is_regex};
use crate::glr::diagnose::{expected, opener};
use crate::glr::readings::Readings;
use crate::grammar::traits::Grammar;
use crate::locate::is_line_break;
use crate::token::{Lexed, Span, span_of};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use lr_driver::TerminalId;

/// The most bytes of the input that a message quotes.
const LONGEST_QUOTE: usize = 20;

/// Gathers a [`Remedy`], an edit at a time.
pub struct Explainer {
    remedy: Remedy,
    /// The place of the error, in the source's own terms.
    error: Span,
    /// The tokens that were just deleted, which an insertion would replace.
    deleted: Vec<Lexed>,
    /// Whether the last insertion was a value, which is a guess: nobody knows which one was meant.
    has_guessed: bool,
    /// What is to be said in place of the edits.
    verdict: Option<Clause>,
}

impl Explainer {
    #[inline]
    pub fn new(error: Span) -> Self {
        let remedy = Remedy::default();
        Self { remedy, error, deleted: Vec::new(), has_guessed: false, verdict: None }
    }

    /// `found` is the terminal of the error.
    pub fn finish<G: Grammar>(
        mut self,
        source: &impl Editable<G>,
        found: Option<Terminal>,
    ) -> Remedy {
        if let Some(verdict) = self.verdict {
            self.remedy.clauses = [verdict].into();
        }
        if found.is_some_and(|it| is_regex(it.name())) {
            self.remedy.found = quote(source, self.error);
        }
        self.remedy
    }

    /// Takes note if the error after `readings` is the second operator of `a < b < c`: one that could
    /// have come after the `a`.
    pub fn check_for_chain<G: Grammar, S: Editable<G>>(
        &mut self,
        planner: &mut Planner<'_, G, S>,
        readings: &Readings<S::State>,
    ) {
        let is_operator = |it: &TerminalId| G::phrase_tables().class(*it) == Class::Operator;
        let Some(found) = planner.peek(readings).ok().map(|it| it.terminal).filter(is_operator)
        else {
            return;
        };
        let tables = G::parser_tables();
        let graph = planner.graph();
        let mut node = graph.isolate(readings[0].node);
        while let state = graph.state(node)
            && let Some(production) =
                tables.sole_reduction(state).or_else(|| G::auxiliary_tables().complete(state))
        {
            let below = |symbols| graph.states(node).nth(symbols);
            if tables.reduction(production).length == 3
                && below(1).is_some_and(|it| is_operator(&G::phrase_tables().terminal_before(it)))
                && below(2).is_some_and(|it| tables.shift_target(it, found).is_some())
            {
                let span = planner.recogniser.source.place(self.error);
                self.verdict =
                    Some(Clause::new(Claim::Chained(spelling_of::<G>(found)), span, true));
                return;
            }
            node = graph.reduce(tables, node, production, 0);
        }
    }

    /// Takes note that `span` is given up.
    pub fn skip<G: Grammar>(&mut self, source: &impl Editable<G>, span: Span) {
        let repair = Repair::Skip { span: source.place(span).range() };
        self.remedy.add(repair, StackPlace::not_shifted(span.start));
        // The message does not mention a skip of just the text that the error is about.
        if span != self.error {
            self.say(source, Claim::Skipped, span);
        }
    }

    /// Takes note that `lexed` is deleted.
    pub fn delete<G: Grammar>(&mut self, source: &impl Editable<G>, lexed: Lexed) {
        let terminal = lexed.ok().map(|token| G::terminal(token.terminal));
        let span = span_of(lexed);
        let repair = Repair::Delete { terminal, span: source.place(span).range() };
        self.remedy.add(repair, StackPlace::not_shifted(span.start));
        if !lexed.is_ok_and(|token| G::phrase_tables().is_hidden(token.terminal)) {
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
        let mut after = readings.clone();
        let depth = match planner.insert(&mut after, terminal, None) {
            true => planner.graph().depth(after[0].node) - 1,
            false => return,
        };
        let source = &*planner.recogniser.source;
        let at = source.place(Span::empty(source.last_end(&after[0].state))).end;
        let start = source.progress(&readings[0].state).offset;
        let repair = Repair::Insert { terminal: G::terminal(terminal), at };
        self.remedy.add(repair, StackPlace { start, depth });
        if !G::phrase_tables().is_hidden(terminal)
            && !self.explain_replacement(planner, readings, terminal)
        {
            self.end_deletions(&*planner.recogniser.source);
            let state = planner.graph().state(after[0].node);
            let leads = is_leading_keyword::<G>(terminal, state)
                && G::phrase_tables().class(terminal) != Class::Operand;
            self.explain_omission(planner, readings, terminal, at, leads);
        }
    }

    /// Explains `terminal` together with the tokens that were just deleted, if it reads as their
    /// replacement. Returns whether it does.
    fn explain_replacement<G: Grammar, S: Editable<G>>(
        &mut self,
        planner: &mut Planner<'_, G, S>,
        readings: &Readings<S::State>,
        terminal: TerminalId,
    ) -> bool {
        let Some(span) = self.deleted_span() else { return false };
        let typed = planner.text().and_then(|text| text.get(span.range())).unwrap_or_default();
        let literal = G::auxiliary_tables().literal(terminal);
        let claim = match self.deleted[..] {
            _ if Literals::of::<G>().meanings(typed).any(|it| it.0 == terminal) => {
                Claim::Misspelt(quoted(typed), quoted(literal))
            }
            // The error itself names the unfinished token that this replaces.
            [Err(_)] if span.start == self.error.start && literal.is_empty() => {
                self.deleted.clear();
                return true;
            }
            [Ok(it)] if G::auxiliary_tables().name_for(it.terminal) == Some(terminal) => {
                Claim::Keyword(self.deleted_name(&*planner.recogniser.source, span))
            }
            [Ok(_)] if G::phrase_tables().class(terminal) != Class::Closer => {
                let found = self.deleted_name(&*planner.recogniser.source, span);
                Claim::Wrong(found, name(planner, readings, terminal))
            }
            _ => return false,
        };
        self.deleted.clear();
        self.say(&*planner.recogniser.source, claim, span);
        true
    }

    /// Says that `terminal` is missing after the token that ends `at` this offset, in one clause with the
    /// others that are. If it `leads` a phrase, it is missing before the next token.
    fn explain_omission<G: Grammar, S: Editable<G>>(
        &mut self,
        planner: &mut Planner<'_, G, S>,
        readings: &Readings<S::State>,
        terminal: TerminalId,
        at: usize,
        leads: bool,
    ) {
        let class = G::phrase_tables().class(terminal);
        let has_guessed = core::mem::replace(&mut self.has_guessed, class == Class::Operand);
        if let Some(Clause { claim: Claim::Missing(omission), .. }) = self.remedy.clauses.last_mut()
            && omission.inserted_at == at
        {
            // What only builds on a guess could be many things, so it is not named.
            let is_mark = slips::is_mark::<G>(terminal, false);
            omission.has_rest |=
                (has_guessed && !is_mark) || omission.names.len() == Omission::MOST_NAMES;
            if !omission.has_rest {
                omission.names.push(name(planner, readings, terminal));
            }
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
        let is_inserted = |it: &Opener| {
            let terminal = G::terminal(it.terminal());
            self.remedy.repairs.contains(&Repair::Insert { terminal, at: it.span().start })
        };
        let place = match next {
            Ok(token) if leads && !token.span.is_empty() => {
                recogniser.source.place(token.span).start
            }
            _ => at,
        };
        let omission = Omission {
            inserted_at: at,
            closed: closed
                .filter(|it| !is_inserted(it) && !it.span().is_empty() && class == Class::Closer),
            ends_line: planner.text().is_some_and(|text| ends_line(text, place)),
            names: [name(planner, readings, terminal)].into(),
            has_rest: false,
        };
        let adjoins_error = span_of(next) == self.error;
        self.remedy.clauses.push(Clause::new(
            Claim::Missing(omission),
            Span::empty(place),
            adjoins_error,
        ));
    }

    /// Takes note that the deletions so far are followed by no insertion.
    pub fn end_deletions<G: Grammar>(&mut self, source: &impl Editable<G>) {
        let Some(span) = self.deleted_span() else { return };
        let claim = if self.deleted.iter().all(Result::is_err) {
            Claim::Invalid(quote(source, span))
        } else if span.is_empty() {
            Claim::Unexpected(self.deleted_name(source, span))
        } else {
            Claim::Extra(self.deleted_name(source, span))
        };
        self.deleted.clear();
        self.say(source, claim, span);
    }

    #[inline]
    fn deleted_span(&self) -> Option<Span> {
        let start = span_of(*self.deleted.first()?).start;
        Some(Span { start, end: span_of(*self.deleted.last()?).end.max(start) })
    }

    /// What to call the tokens that were just deleted, which lie at `span`.
    fn deleted_name<G: Grammar>(&self, source: &impl Editable<G>, span: Span) -> String {
        quote(source, span).unwrap_or_else(|| match self.deleted[..] {
            [Ok(only)] => bare(G::terminal(only.terminal).name()).into(),
            _ => "text".into(),
        })
    }

    fn say<G: Grammar>(&mut self, source: &impl Editable<G>, claim: Claim, span: Span) {
        let adjoins_error = span.start == self.error.start;
        self.remedy.clauses.push(Clause::new(claim, source.place(span), adjoins_error));
    }
}

#[inline]
fn quoted(text: &[u8]) -> String {
    format!("{:?}", String::from_utf8_lossy(text))
}

/// The text at `span` in quotes, if it is short and reads well so.
fn quote<G: Grammar>(source: &impl Editable<G>, span: Span) -> Option<String> {
    let text = source.text()?.get(span.range())?;
    let is_plain = !text.iter().any(|&it| is_line_break(it) || it == b'"');
    (is_plain && (1..=LONGEST_QUOTE).contains(&text.len())).then(|| quoted(text))
}

/// What to call `terminal`. A name such as `RETURN` is the grammar's own, so its literal is better.
fn spelling_of<G: Grammar>(terminal: TerminalId) -> String {
    let name = G::terminal(terminal).name();
    let literal = G::auxiliary_tables().literal(terminal);
    let is_internal = name.bytes().all(|it| matches!(it, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
    let is_legible = !literal.is_empty() && literal.iter().all(u8::is_ascii_graphic);
    if is_internal && is_legible { quoted(literal) } else { name.into() }
}

/// What to call the inserted `terminal`. Where others of its class would do as well, to name it
/// would mislead, so a missing `+` is "an operator".
fn name<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    readings: &Readings<S::State>,
    terminal: TerminalId,
) -> String {
    let class = |it: TerminalId| G::phrase_tables().class(it);
    let is_literal = |it: TerminalId| !G::auxiliary_tables().literal(it).is_empty();
    let is_word = |it: TerminalId| G::phrase_tables().is_word(it);
    let is_guess = match class(terminal) {
        // The phrase itself may call for it, as `List<Int` does for `>`.
        Class::Operator => goal::<G>(planner.graph().states(readings[0].node)).terminal != terminal,
        // Punctuation that can stand alone somewhere, as `:` does in a slice, is no value to a reader.
        Class::Operand => is_word(terminal) || !is_literal(terminal),
        _ => false,
    };
    if !is_guess {
        return spelling_of::<G>(terminal);
    }
    let heads: Vec<_> = readings.iter().map(|it| it.node).collect();
    let expected = expected::<G>(planner.graph(), &heads).without_hidden();
    let is_other = |it: &TerminalId| {
        class(*it) == class(terminal) && G::terminal(*it).name() != G::terminal(terminal).name()
    };
    let others = || expected.ids().filter(is_other);
    // A literal is no rival to a pattern: a missing name is called one even where `this` would fit.
    let has_rival = others().any(|it| is_literal(terminal) || !is_literal(it));
    match expected.rule_with(terminal).filter(|_| others().next().is_some()) {
        Some(rule) => rule.into(),
        None if !has_rival => spelling_of::<G>(terminal),
        None if class(terminal) == Class::Operator => "an operator".into(),
        None if is_word(terminal) && others().all(is_word) => "a keyword".into(),
        None => "a value".into(),
    }
}
