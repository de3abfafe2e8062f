//! A stretch of parsing by the recogniser, in which errors are found exactly and mended.

use super::explain::Explanation;
use super::layout::{Layout, MISPLACED, indentation_at, indentation_before};
use super::plan::{CONFIRMING_TOKENS, Edit, Moment, Planner, Retreat, join};
use super::search::Found;
use super::source::Editable;
use super::{costs, resume, search, skip, suspects};
use crate::engine::phrases::Class;
use crate::engine::source::Progress;
use crate::engine::token::{END, Span, Token, span_of};
use crate::error::{ErrorKind, ParseError};
use crate::forks::readings::Readings;
use crate::grammar::generated::Policy;
use crate::grammar::input::Sealed;
use crate::grammar::locate::Locator;
use crate::grammar::traits::Grammar;
use crate::parse::forking;
use alloc::vec::Vec;

/// Recovery gives up at this many errors. With a bounded effort for each, its time is linear.
pub const MOST_ERRORS: usize = 100;
/// The most tokens before an error at which a repair may begin.
pub const LOOK_BACK: usize = 32_768;

/// Why a run is over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Accepted,
    GaveUp,
}

/// A change that is not in the log yet.
#[derive(Clone, Copy)]
pub enum Change {
    /// The repair of an error begins.
    Error,
    Insert,
    Pass(Span),
}

/// What the real parser is to do after a stretch.
pub enum Then<T> {
    GoOn,
    /// Pop the stack, and begin another stretch with what is to be inserted.
    Retreat(Retreat<T>, Span),
    /// Begin this stretch again from further back, since the mistake may lie there. It may follow
    /// the opener at this offset.
    LookFurther(Option<usize>),
    End(End),
}

/// Where the recogniser begins.
pub enum Begin<G: Grammar> {
    /// At the next token. It goes on at least to this place.
    Plain(Option<Progress>),
    /// The same, and it may ask to begin further back.
    Tentative(Progress),
    /// Before the opener at this offset, which this error, far ahead, finds unclosed.
    Unclosed(usize, ParseError<G>),
    /// After a token that was consumed, but whose action failed with this error.
    Failed(Token, ParseError<G>),
    /// With terminals to insert. If one is `error`, it stands for the span. They are added to the
    /// explanation of the last error, if there is one.
    Inserting(Vec<usize>, Option<Span>, Option<Explanation>),
}

/// What outlasts a stretch.
pub struct Report<G: Grammar, T> {
    pub errors: Vec<ParseError<G>>,
    pub locator: Locator,
    /// Whether the parse goes on after the first error.
    pub repairs: bool,
    /// The error for which a stretch last asked to look further.
    pub deferred: Option<ParseError<G>>,
    pub failed_search: Option<resume::FailedSearch<T>>,
}

/// One stretch of parsing by the recogniser.
pub struct Stretch<'a, G: Grammar, R: Editable<G>> {
    pub planner: Planner<'a, G, R>,
    pub report: &'a mut Report<G, R::State>,
    pub readings: Readings<R::State>,
    /// The parser before each of the last tokens, back to the last repair.
    pub history: Vec<Moment<R::State>>,
    pub changes: Vec<Change>,
}

impl<G: Grammar, R: Editable<G>> Stretch<'_, G, R> {
    /// Goes on until one reading is left.
    pub fn run(&mut self, begin: Begin<G>) -> Then<R::State> {
        let (mut until, mut is_tentative) = (None, false);
        let is_mending = matches!(begin, Begin::Inserting(..));
        let begun = match begin {
            Begin::Plain(place) => {
                until = place;
                Ok(())
            }
            Begin::Tentative(place) => {
                (until, is_tentative) = (Some(place), true);
                Ok(())
            }
            Begin::Unclosed(opener, error) => {
                self.close(opener, error).ok_or(Then::LookFurther(None))
            }
            Begin::Failed(token, error) => {
                self.remember(Layout::default(), 0);
                self.mend(error, token.span, Some(token), false)
            }
            Begin::Inserting(terminals, lost, explanation) => {
                self.insert_all(&terminals, lost, explanation)
            }
        };
        if let Err(then) = begun {
            return then;
        }
        let (mut layout, mut penalty) = (Layout::default(), 0);
        loop {
            let progress = self.planner.recogniser.progress(&self.readings);
            if progress.is_none() {
                return Then::End(End::Accepted);
            }
            self.remember(layout, penalty);
            match self.planner.keep(&mut self.readings, &mut layout) {
                Ok(kept) => {
                    penalty += kept.penalty;
                    self.history.last_mut().into_iter().for_each(|it| it.token = kept.token);
                    let progress = self.planner.recogniser.progress(&self.readings);
                    // A document can go on from the end of a repair only after a token with text.
                    let has_text = kept.token.is_some_and(|it| !it.span.is_empty());
                    let may_end = has_text || (!is_mending && self.changes.is_empty());
                    if progress > until
                        && may_end
                        && self.planner.recogniser.is_settled(&self.readings)
                    {
                        return Then::GoOn;
                    }
                }
                Err(end) => {
                    self.readings.clone_from(&self.history[self.history.len() - 1].readings);
                    let error = forking::error(&mut self.planner.recogniser, end);
                    let error =
                        self.planner.recogniser.source.complete(error, &mut self.report.locator);
                    if let Err(then) = self.mend(error, span_of(end.lexed), None, is_tentative) {
                        return then;
                    }
                    (until, is_tentative, layout, penalty) = (None, false, Layout::default(), 0);
                }
            }
        }
    }

    /// Inserts the closer that `error` lacks, by the text from `opener` to the first misplaced line
    /// that is no further right than that of the opener. The way on to the error is not tried.
    fn close(&mut self, opener: usize, error: ParseError<G>) -> Option<()> {
        let (outer, mut layout, mut penalty) =
            (indentation_at(self.planner.text()?, opener)?, Layout::default(), 0);
        loop {
            self.remember(layout, penalty);
            let kept = self.planner.keep(&mut self.readings, &mut layout).ok()?;
            self.planner.recogniser.progress(&self.readings)?;
            let start = kept
                .token
                .map(|it| it.span.start)
                .filter(|&it| it > opener && kept.penalty == MISPLACED);
            if start
                .and_then(|it| indentation_before(self.planner.text()?, it))
                .is_some_and(|it| it <= outer)
            {
                break;
            }
            penalty += kept.penalty;
            self.history.last_mut()?.token = kept.token;
        }
        let found = search::plan(&mut self.planner, &self.history);
        let (found, span) =
            (found.filter(|it| it.is_clean && it.edits.iter().any(closes::<G>))?, error.span());
        self.report.errors.push(error);
        self.changes.push(Change::Error);
        self.edit(found, span.into(), None);
        self.history.clear();
        Some(())
    }

    fn remember(&mut self, layout: Layout, penalty: usize) {
        if self.history.len() / 2 == LOOK_BACK {
            self.history.drain(..LOOK_BACK);
        }
        self.history.push(Moment { readings: self.readings.clone(), layout, penalty, token: None });
    }

    fn insert(&mut self, terminal: usize, span: Option<Span>) -> bool {
        let mut readings = self.readings.clone();
        let fits = self.planner.insert(&mut readings, terminal, span);
        if fits {
            self.readings = readings;
            self.changes.push(Change::Insert);
        }
        fits
    }

    fn insert_all(
        &mut self,
        terminals: &[usize],
        lost: Option<Span>,
        mut explanation: Option<Explanation>,
    ) -> Result<(), Then<R::State>> {
        for &terminal in terminals {
            let is_error = Some(terminal) == G::parser_tables().error;
            if let Some(explanation) = explanation.as_mut().filter(|_| !is_error && terminal != END)
            {
                explanation.insert(&mut self.planner, &self.readings, terminal);
            }
            if !self.insert(terminal, lost.filter(|_| is_error)) {
                return Err(Then::End(End::GaveUp));
            }
        }
        explanation.into_iter().for_each(|it| self.explain(it));
        Ok(())
    }

    /// Adds `explanation` to the last error.
    fn explain(&mut self, explanation: Explanation) {
        let (Report { errors, locator, .. }, text) = (&mut *self.report, self.planner.text());
        let locate =
            |offset| Some(locator.seek(text?, offset).locate(text?, G::Input::IS_TEXT, offset));
        if let Some(error) = errors.last_mut() {
            error.mend(explanation.mending, locate);
        }
    }

    /// Gets past `error`, which is at `span`. `failed` is a token that was consumed, but whose
    /// action failed.
    fn mend(
        &mut self,
        error: ParseError<G>,
        span: Span,
        failed: Option<Token>,
        is_tentative: bool,
    ) -> Result<(), Then<R::State>> {
        if self.report.errors.len() >= MOST_ERRORS {
            return Err(Then::End(End::GaveUp));
        }
        let is_hopeless = matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::TooAmbiguous);
        let may_repair = self.report.repairs && !is_hopeless;
        let is_premature = is_tentative && self.surely_lies_further(&error);
        let choice = (may_repair && !is_premature).then(|| self.choose(failed)).flatten();
        if may_repair
            && (is_premature || is_tentative && self.may_lie_further(&error, choice.as_ref()))
        {
            let opener = error.opened_at().filter(|_| self.history.len() >= suspects::NEAR);
            self.report.deferred = Some(error);
            return Err(Then::LookFurther(opener.map(|it| it.start)));
        }
        self.report.errors.push(error);
        self.changes.push(Change::Error);
        let may_skip = may_repair && G::recovery_policy() != Policy::ErrorOnly;
        let skip = || {
            may_skip
                .then(|| skip::plan(&mut self.planner, &self.readings[0]))
                .flatten()
                .map(Choice::Retreat)
        };
        match choice.or_else(skip).ok_or(Then::End(End::GaveUp))? {
            Choice::Retreat(plan) => {
                let skipped = join(failed.map(|it| it.span), plan.skipped);
                return Err(Then::Retreat(Retreat { skipped, ..plan }, span));
            }
            Choice::Substitute(token) => _ = self.insert(token.terminal, Some(token.span)),
            Choice::Edit(found) => self.edit(found, span, failed),
        }
        self.history.clear();
        Ok(())
    }

    fn choose(&mut self, failed: Option<Token>) -> Option<Choice<R::State>> {
        let resume = |it: &mut Self| {
            resume::plan(&mut it.planner, &it.readings[0], &mut it.report.failed_search)
                .map(Choice::Retreat)
        };
        match G::recovery_policy() {
            Policy::ErrorOnly => resume(self),
            Policy::ErrorFirst => resume(self).or_else(|| self.repair(failed)),
            Policy::RepairFirst => match self.repair(failed) {
                Some(Choice::Edit(found)) if found.cost > costs::SMALL || !found.goes_far => {
                    resume(self).or(Some(Choice::Edit(found)))
                }
                other => other.or_else(|| resume(self)),
            },
        }
    }

    fn repair(&mut self, failed: Option<Token>) -> Option<Choice<R::State>> {
        match failed {
            Some(token) if G::auxiliary_tables().is_insertable(token.terminal) => {
                Some(Choice::Substitute(token))
            }
            Some(_) if self.planner.goes_on(self.readings.clone(), CONFIRMING_TOKENS) => {
                Some(Choice::Edit(Found::nothing(self.history.len() - 1)))
            }
            _ => search::plan(&mut self.planner, &self.history).map(Choice::Edit),
        }
    }

    /// Whether the history is too short for a search to be worth its time.
    fn surely_lies_further(&self, error: &ParseError<G>) -> bool {
        let is_at_end = error.found().and_then(G::index_of) == Some(END);
        let is_by_layout = self.planner.text().is_some()
            && G::parser_tables().error.is_none()
            && G::recovery_policy() != Policy::ErrorOnly;
        self.history.len() < suspects::NEAR
            || is_at_end && is_by_layout && self.is_opened_earlier(error)
    }

    /// Whether `error` has an unclosed opener before the history.
    fn is_opened_earlier(&self, error: &ParseError<G>) -> bool {
        let start = self.planner.offset(&self.history[0].readings);
        error.opened_at().is_some_and(|opener| opener.start < start)
    }

    /// Whether a better repair than `choice` may begin before the history does.
    fn may_lie_further(&self, error: &ParseError<G>, choice: Option<&Choice<R::State>>) -> bool {
        let found = match choice {
            _ if self.planner.text().is_none() || G::recovery_policy() == Policy::ErrorOnly => {
                return false;
            }
            Some(Choice::Edit(found)) => Some(found),
            Some(_) if G::recovery_policy() == Policy::ErrorFirst => return false,
            _ => None,
        };
        let is_far = self.is_opened_earlier(error);
        let class = error.found().and_then(G::index_of).map(|it| G::phrase_tables().class(it));
        let ends = matches!(class, Some(Class::Closer | Class::Connective));
        // Nobody typed a scanner's token without text, so it speaks of no opener further back.
        let is_stray = ends && error.opened_at().is_none() && !error.span().is_empty();
        match found {
            Some(found) if found.is_clean && found.cost < costs::INSERTIONS[0] => false,
            Some(found) if found.edits.iter().any(closes::<G>) => is_far,
            Some(found) if found.is_clean => {
                (is_stray || is_far && ends) && found.edits.contains(&Edit::Delete)
            }
            _ => is_far || is_stray,
        }
    }

    /// Makes the edits that were `found` for the error at `span`.
    fn edit(&mut self, found: Found, span: Span, failed: Option<Token>) {
        self.readings = self.history.swap_remove(found.from).readings;
        let mut explanation = Explanation::new(span);
        if let Some(Token { span, .. }) = failed {
            self.changes.push(Change::Pass(span));
            explanation.skip(&*self.planner.recogniser.source, span);
        }
        for edit in found.edits {
            let before = self.readings.clone();
            match edit {
                Edit::Insert(terminal) => {
                    explanation.insert(&mut self.planner, &self.readings, terminal);
                    self.insert(terminal, None);
                }
                Edit::Delete => {
                    if let Some(lexed) = self.planner.delete(&mut self.readings) {
                        explanation.delete(&*self.planner.recogniser.source, lexed);
                        self.changes.push(Change::Pass(span_of(lexed)));
                    }
                }
                Edit::Keep => {
                    explanation.end_deletions(&*self.planner.recogniser.source);
                    if self.planner.recogniser.shift(&mut self.readings).is_err() {
                        self.readings = Readings::default();
                    }
                }
            }
            // Only a scan hook that gives other answers than before can bring this about.
            if self.readings.is_empty() {
                self.readings = before;
                break;
            }
        }
        explanation.end_deletions(&*self.planner.recogniser.source);
        self.explain(explanation);
    }
}

fn closes<G: Grammar>(edit: &Edit) -> bool {
    matches!(*edit, Edit::Insert(it) if G::phrase_tables().class(it) == Class::Closer)
}

/// A way past an error.
enum Choice<T> {
    Edit(Found),
    /// Give a token whose action failed its `#[missing]` value.
    Substitute(Token),
    Retreat(Retreat<T>),
}
