//! Parses a stretch of input in the graph, where errors are found exactly and repairs are decided.
//!
//! It keeps a copy of the parser before each token, so a repair can begin at any of them. It changes
//! nothing real: [`Recovery`](super::Recovery) makes a [`Request`], and carries out what comes of it.

use super::editable::Editable;
use super::explain::Explainer;
use super::layout::{Fit, Layout, indentation_at, indentation_before};
use super::plan::{CONFIRMING_TOKENS, Configuration, Edit, Planner, Resynchronisation, join_spans};
use super::resume::FailedSearch;
use super::search::Candidate;
use super::suspects::NEAR;
use super::{resume, search, skip};
use crate::error::ParseError;
use crate::event::Event;
use crate::generated::grammar::{Policy, error_terminal};
use crate::generated::phrases::Class;
use crate::generated::terminal::Terminal;
use crate::glr::diagnose;
use crate::glr::readings::Readings;
use crate::grammar::traits::Grammar;
use crate::input::Sealed;
use crate::locate::Locator;
use crate::source::Progress;
use crate::token::{Span, Token, span_of};
use alloc::vec::Vec;
use lr_driver::TerminalId;

/// Recovery gives up at this many errors. With a bounded effort for each, its time is linear.
pub const MOST_ERRORS: usize = 100;
/// At least this many of the last tokens are kept for a repair to begin at, and at most twice as many.
const KEPT_TOKENS: usize = 32_768;
/// A comment without an end is looked for this many tokens before an error.
const COMMENT_TOKENS: usize = 8;

/// How a parse with recovery ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finish {
    Accepted,
    GaveUp,
}

/// What the repairer is asked to do. After any of these it parses on until one reading is left.
pub enum Request<G: Grammar> {
    /// Take a token at least, and go `past` this place.
    Parse {
        past: Option<Progress>,
        /// Whether it may reply [`Reply::LookFurther`] in place of a repair.
        may_look_further: bool,
    },
    /// Close the opener at this offset, which `error`, far ahead, finds unclosed.
    Close { opener: usize, error: ParseError<G> },
    /// Get past a token that has been read, but whose action has failed with `error`.
    AfterFailedToken { token: Token, error: ParseError<G> },
    /// Insert `terminals`, which end a resynchronisation. An `error` among them stands for the text
    /// that is `lost`.
    Insert { terminals: Vec<TerminalId>, lost: Option<Span>, explainer: Explainer },
}

/// What is to happen once the repairer's events have been carried out.
pub enum Reply<T> {
    GoOn,
    /// The `plan` for the `error` at this place pops the real stack, which only the core can do.
    Resynchronise {
        plan: Resynchronisation<T>,
        error: Span,
    },
    /// Nothing is to be carried out. The mistake may lie further back, perhaps after the unclosed
    /// `opener` at this offset, so the repairer wants to begin there.
    LookFurther {
        opener: Option<usize>,
    },
    Finish(Finish),
}

/// The errors of a parse, and what else outlasts one request. `T` is the state of the source.
pub struct Diagnostics<G: Grammar, T> {
    pub errors: Vec<ParseError<G>>,
    pub locator: Locator,
    /// The error for which the repairer last wanted to look further.
    pub deferred: Option<ParseError<G>>,
    failed_search: Option<FailedSearch<T>>,
}

impl<G: Grammar, T> Default for Diagnostics<G, T> {
    fn default() -> Self {
        Self {
            errors: Vec::new(),
            locator: Locator::default(),
            deferred: None,
            failed_search: None,
        }
    }
}

pub struct Repairer<'a, G: Grammar, S: Editable<G>> {
    pub planner: Planner<'a, G, S>,
    pub readings: Readings<S::State>,
    /// Where each repair begins, and what it deletes and inserts. The graph knows only of insertions.
    pub edits: Vec<Event>,
    diagnostics: &'a mut Diagnostics<G, S::State>,
    /// The parser before each of the last tokens, back to the last repair.
    history: Vec<Configuration<S::State>>,
}

/// A way past an error.
enum Plan<T> {
    Edit(Candidate),
    /// Give a token whose action has failed its `#[missing]` value.
    Substitute(Token),
    Resynchronise(Resynchronisation<T>),
}

/// Parsing.
impl<'a, G: Grammar, S: Editable<G>> Repairer<'a, G, S> {
    /// One that begins on the real stack, at `state`.
    pub fn new(
        mut planner: Planner<'a, G, S>,
        state: S::State,
        diagnostics: &'a mut Diagnostics<G, S::State>,
    ) -> Self {
        let readings = Readings::new(planner.graph().base(), state);
        Self { planner, readings, edits: Vec::new(), diagnostics, history: Vec::new() }
    }

    pub fn run(&mut self, request: Request<G>) -> Reply<S::State> {
        let begun = match request {
            Request::Parse { past, may_look_further } => {
                return self.parse(past, may_look_further, false);
            }
            Request::Close { opener, error } => {
                self.close(opener, error).ok_or(Reply::LookFurther { opener: None })
            }
            Request::AfterFailedToken { token, error } => {
                self.remember();
                self.repair(error, token.span, Some(token), false)
            }
            Request::Insert { terminals, lost, explainer } => {
                self.insert_all(&terminals, lost, explainer)
            }
        };
        match begun {
            Ok(()) => self.parse(None, false, true),
            Err(reply) => reply,
        }
    }

    /// Takes tokens, and repairs any error, until it is `past` a place with one reading left.
    fn parse(
        &mut self,
        mut past: Option<Progress>,
        mut may_look_further: bool,
        mut has_repaired: bool,
    ) -> Reply<S::State> {
        while self.progress().is_some() {
            self.remember();
            let last = self.history.len() - 1;
            match self.planner.keep(&mut self.readings) {
                Ok(shifted) => {
                    self.history[last].shifted = shifted;
                    // A document can go on from the end of a repair only after a token with text.
                    let may_end =
                        !has_repaired || shifted.is_some_and(|it| !it.token.span.is_empty());
                    if may_end
                        && self.progress() > past
                        && self.planner.recogniser.is_settled(&self.readings)
                    {
                        return Reply::GoOn;
                    }
                }
                Err(dead_end) => {
                    self.readings.clone_from(&self.history[last].readings);
                    let recogniser = &mut self.planner.recogniser;
                    let error = diagnose::error(
                        &mut recogniser.graph,
                        &recogniser.tried,
                        &*recogniser.source,
                        dead_end,
                    );
                    let error = recogniser.source.complete(error, &mut self.diagnostics.locator);
                    if let Err(reply) =
                        self.repair(error, span_of(dead_end.lexed), None, may_look_further)
                    {
                        return reply;
                    }
                    past = None;
                    may_look_further = false;
                    has_repaired = true;
                }
            }
        }
        Reply::Finish(Finish::Accepted)
    }

    /// There is none once the input is accepted.
    fn progress(&self) -> Option<Progress> {
        self.planner.recogniser.progress(&self.readings)
    }

    fn remember(&mut self) {
        if self.history.len() / 2 == KEPT_TOKENS {
            self.history.drain(..KEPT_TOKENS);
        }
        self.history.push(Configuration { readings: self.readings.clone(), shifted: None });
    }

    /// Inserts the closer that `error` lacks, where the indentation says that the phrase of `opener`
    /// ends: before the first misplaced line that is no further right than the opener's. The caller
    /// checks that this mends the error.
    fn close(&mut self, opener: usize, error: ParseError<G>) -> Option<()> {
        let outer = indentation_at(self.planner.text()?, opener)?;
        let mut layout = Layout::default();
        loop {
            self.remember();
            let shifted = self.planner.keep(&mut self.readings).ok()??;
            let text = self.planner.text()?;
            let start = shifted.token.span.start;
            let fit = layout.shift::<G>(
                text,
                &self.planner.recogniser.graph,
                shifted.node,
                shifted.token,
            );
            let is_outside = || indentation_before(text, start).is_some_and(|it| it <= outer);
            if start > opener && fit == Fit::Misplaced && is_outside() {
                break;
            }
            self.history.last_mut()?.shifted = Some(shifted);
        }
        let candidate = search::plan(&mut self.planner, &self.history)?;
        if !candidate.is_clean || !candidate.edits.iter().any(closes::<G>) {
            return None;
        }
        let span = error.span().into();
        self.report(error);
        self.edit(candidate, span, None);
        self.history.clear();
        Some(())
    }
}

/// Choosing a plan.
impl<G: Grammar, S: Editable<G>> Repairer<'_, G, S> {
    /// Gets past `error`, which is at `span`. `failed` is a token that has been read, but whose action
    /// has failed.
    fn repair(
        &mut self,
        mut error: ParseError<G>,
        span: Span,
        failed: Option<Token>,
        may_look_further: bool,
    ) -> Result<(), Reply<S::State>> {
        let give_up = Err(Reply::Finish(Finish::GaveUp));
        if self.diagnostics.errors.len() >= MOST_ERRORS {
            return give_up;
        }
        if error.is_past_limit() {
            self.report(error);
            return give_up;
        }
        if may_look_further && self.surely_lies_further(&error) {
            return Err(self.defer(error));
        }
        let mut plan = if failed.is_none() { self.plan_to_leave_comment() } else { None };
        if plan.is_some() {
            error.blame_open_comment();
        } else {
            plan = self.choose(failed);
            if may_look_further && self.may_lie_further(&error, plan.as_ref()) {
                return Err(self.defer(error));
            }
        }
        self.report(error);
        match plan.or_else(|| self.plan_to_skip()) {
            None => return give_up,
            Some(Plan::Resynchronise(plan)) => {
                let skipped = join_spans(failed.map(|it| it.span), plan.skipped);
                return Err(Reply::Resynchronise {
                    plan: Resynchronisation { skipped, ..plan },
                    error: span,
                });
            }
            Some(Plan::Substitute(token)) if !self.insert(token.terminal, Some(token.span)) => {
                return give_up;
            }
            Some(Plan::Substitute(_)) => {}
            Some(Plan::Edit(candidate)) => self.edit(candidate, span, failed),
        }
        self.history.clear();
        Ok(())
    }

    fn report(&mut self, error: ParseError<G>) {
        self.diagnostics.errors.push(error);
        self.edits.push(Event::Error);
    }

    fn defer(&mut self, error: ParseError<G>) -> Reply<S::State> {
        let opener = error.opened_at().filter(|_| self.history.len() >= NEAR);
        self.diagnostics.deferred = Some(error);
        Reply::LookFurther { opener: opener.map(|it| it.start) }
    }

    fn choose(&mut self, failed: Option<Token>) -> Option<Plan<S::State>> {
        match G::recovery_policy() {
            Policy::ErrorOnly => self.plan_to_resume(),
            Policy::ErrorFirst => self.plan_to_resume().or_else(|| self.plan_to_edit(failed)),
            Policy::RepairFirst => match self.plan_to_edit(failed) {
                Some(Plan::Edit(poor))
                    if poor.cost > self.planner.model.weights.relapse && poor.edits.len() > 1 =>
                {
                    self.plan_to_resume().or(Some(Plan::Edit(poor)))
                }
                other => other.or_else(|| self.plan_to_resume()),
            },
        }
    }

    fn plan_to_resume(&mut self) -> Option<Plan<S::State>> {
        resume::plan(&mut self.planner, &self.readings[0], &mut self.diagnostics.failed_search)
            .map(Plan::Resynchronise)
    }

    fn plan_to_edit(&mut self, failed: Option<Token>) -> Option<Plan<S::State>> {
        match failed {
            Some(token) if G::auxiliary_tables().is_insertable(token.terminal) => {
                Some(Plan::Substitute(token))
            }
            Some(_) if self.planner.goes_on(self.readings.clone(), CONFIRMING_TOKENS, 0) => {
                let from = self.history.len() - 1;
                Some(Plan::Edit(Candidate { from, edits: Vec::new(), cost: 0, is_clean: true }))
            }
            _ => search::plan(&mut self.planner, &self.history).map(Plan::Edit),
        }
    }

    /// Gives up the rest of the input, if it is a comment without an end whose first bytes were taken
    /// for tokens, as `/` and `*` can be.
    fn plan_to_leave_comment(&mut self) -> Option<Plan<S::State>> {
        if G::recovery_policy() == Policy::ErrorOnly {
            return None;
        }
        let recent = &self.history[self.history.len().saturating_sub(COMMENT_TOKENS)..];
        let start = recent.iter().find(|it| {
            let mut reading = it.readings[0].clone();
            let recogniser = &mut self.planner.recogniser;
            recogniser.next_token(&mut reading).is_ok()
                && recogniser.source.is_at_open_comment(&reading.state)
        })?;
        let plan = skip::all(&mut self.planner, &start.readings[0])?;
        Some(Plan::Resynchronise(plan))
    }

    fn plan_to_skip(&mut self) -> Option<Plan<S::State>> {
        if G::recovery_policy() == Policy::ErrorOnly {
            return None;
        }
        skip::plan(&mut self.planner, &self.readings[0]).map(Plan::Resynchronise)
    }

    /// Whether the history is too short for a search to be worth its time.
    fn surely_lies_further(&self, error: &ParseError<G>) -> bool {
        let goes_by_layout = self.planner.text().is_some()
            && error_terminal::<G>().is_none()
            && G::recovery_policy() != Policy::ErrorOnly;
        let is_unclosed_at_end =
            error.found() == Some(Terminal::END) && self.is_opened_earlier(error);
        self.history.len() < NEAR || (goes_by_layout && is_unclosed_at_end)
    }

    /// Whether `error` has an unclosed opener before the history.
    fn is_opened_earlier(&self, error: &ParseError<G>) -> bool {
        let start = self.planner.offset(&self.history[0].readings);
        error.opened_at().is_some_and(|opener| opener.start < start)
    }

    /// Whether a better repair than `plan` may begin before the history does.
    fn may_lie_further(&self, error: &ParseError<G>, plan: Option<&Plan<S::State>>) -> bool {
        if self.planner.text().is_none() || G::recovery_policy() == Policy::ErrorOnly {
            return false;
        }
        let candidate = match plan {
            Some(Plan::Edit(candidate)) => Some(candidate),
            Some(_) if G::recovery_policy() == Policy::ErrorFirst => return false,
            _ => None,
        };
        let is_far = self.is_opened_earlier(error);
        let class = error.found().and_then(G::id_of).map(|it| G::phrase_tables().class(it));
        let ends = matches!(class, Some(Class::Closer | Class::Connective));
        // A stray closer may lack an opener further back, unless a scanner made it, as it does a dedent.
        let is_stray = ends && error.opened_at().is_none() && !error.span().is_empty();
        let deletes_closer = |it: &Candidate| {
            let first =
                self.history[it.from].shifted.map(|it| G::phrase_tables().class(it.token.terminal));
            it.edits == [Edit::Delete] && first == Some(Class::Closer)
        };
        match candidate {
            Some(it) if it.edits.iter().any(closes::<G>) => is_far,
            Some(it) if it.is_clean && it.cost < self.planner.model.weights.omitted_mark => false,
            Some(it) if deletes_closer(it) => true,
            Some(it) if it.is_clean => is_stray || (is_far && ends),
            _ => is_far || is_stray,
        }
    }
}

/// Making the edits of a plan.
impl<G: Grammar, S: Editable<G>> Repairer<'_, G, S> {
    /// Makes the edits of `candidate`, for the error at `span`.
    fn edit(&mut self, candidate: Candidate, span: Span, failed: Option<Token>) {
        let mut explainer = Explainer::new(span);
        if let Some(Configuration { readings, .. }) = self.history.last() {
            explainer.check_for_chain(&mut self.planner, readings);
        }
        self.readings = self.history.swap_remove(candidate.from).readings;
        if let Some(Token { span, .. }) = failed {
            self.edits.push(Event::Delete(span));
            explainer.skip(&*self.planner.recogniser.source, span);
        }
        for edit in candidate.edits {
            let before = self.readings.clone();
            let is_made = match edit {
                Edit::Insert(terminal) => {
                    explainer.insert(&mut self.planner, &self.readings, terminal);
                    self.insert(terminal, None)
                }
                Edit::Delete => {
                    let deleted = self.planner.delete(&mut self.readings);
                    if let Some(lexed) = deleted {
                        explainer.delete(&*self.planner.recogniser.source, lexed);
                        self.edits.push(Event::Delete(span_of(lexed)));
                    }
                    deleted.is_some()
                }
                Edit::Keep => {
                    explainer.end_deletions(&*self.planner.recogniser.source);
                    self.planner.recogniser.shift(&mut self.readings).is_ok()
                }
            };
            // The search has made the same edit, so a scan hook has given another answer than then.
            if !is_made {
                self.readings = before;
                break;
            }
        }
        explainer.end_deletions(&*self.planner.recogniser.source);
        self.explain(explainer);
    }

    fn insert_all(
        &mut self,
        terminals: &[TerminalId],
        lost: Option<Span>,
        mut explainer: Explainer,
    ) -> Result<(), Reply<S::State>> {
        for &terminal in terminals {
            let is_error = Some(terminal) == error_terminal::<G>();
            if !is_error && terminal != TerminalId::END {
                explainer.insert(&mut self.planner, &self.readings, terminal);
            }
            if !self.insert(terminal, lost.filter(|_| is_error)) {
                return Err(Reply::Finish(Finish::GaveUp));
            }
        }
        self.explain(explainer);
        Ok(())
    }

    /// Inserts `terminal` in place of `span`, or of nothing, if it fits.
    #[must_use]
    fn insert(&mut self, terminal: TerminalId, span: Option<Span>) -> bool {
        let mut readings = self.readings.clone();
        let fits = self.planner.insert(&mut readings, terminal, span);
        if fits {
            self.readings = readings;
            self.edits.push(Event::Insert(terminal, span.unwrap_or_default()));
        }
        fits
    }

    /// Gives the last error what `explainer` has gathered.
    fn explain(&mut self, explainer: Explainer) {
        let Diagnostics { errors, locator, .. } = &mut *self.diagnostics;
        let text = self.planner.text();
        let locate =
            |offset| Some(locator.seek(text?, offset).locate(text?, G::Input::IS_TEXT, offset));
        if let Some(error) = errors.last_mut() {
            let remedy = explainer.finish(&*self.planner.recogniser.source, error.found());
            error.set_remedy(remedy, locate);
        }
    }
}

fn closes<G: Grammar>(edit: &Edit) -> bool {
    matches!(*edit, Edit::Insert(it) if G::phrase_tables().class(it) == Class::Closer)
}
