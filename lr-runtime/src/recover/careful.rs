//! A stretch of parsing by the recogniser, in which errors are found exactly and mended.

use super::plan::{Edit, Edits, Planner, Readings, Retreat, join};
use super::source::Editable;
use super::{resume, search, skip};
use crate::engine::source::Progress;
use crate::engine::token::{Span, Token, span_of};
use crate::error::{ErrorKind, ParseError, Repair};
use crate::grammar::locate::Locator;
use crate::grammar::traits::Grammar;
use crate::parse::forking;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// Recovery gives up at this many errors. With a bounded effort for each, its time is linear.
pub const MOST_ERRORS: usize = 100;
/// The tokens before an error at which a repair may begin.
pub const LOOK_BACK: usize = 32;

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
    Retreat(Retreat<T>),
    End(End),
}

/// Where the recogniser begins.
pub enum Begin<G: Grammar> {
    /// At the next token.
    Plain,
    /// After a token that was consumed, but whose action failed with this error.
    Failed(Token, ParseError<G>),
    /// With terminals to insert. If one is `error`, it stands for this span.
    Inserting(Vec<usize>, Option<Span>),
}

/// One stretch of parsing by the recogniser.
pub struct Stretch<'a, G: Grammar, R: Editable<G>> {
    pub planner: Planner<'a, G, R>,
    pub errors: &'a mut Vec<ParseError<G>>,
    pub locator: &'a mut Locator,
    pub repairs: bool,
    pub readings: Readings<R::State>,
    /// The parser before each of the last tokens, back to the last repair.
    pub history: VecDeque<Readings<R::State>>,
    pub changes: Vec<Change>,
}

impl<G: Grammar, R: Editable<G>> Stretch<'_, G, R> {
    pub fn run(&mut self, begin: Begin<G>, mut until: Option<Progress>) -> Then<R::State> {
        match begin {
            Begin::Plain => {}
            Begin::Failed(token, error) => {
                self.history.push_back(self.readings.clone());
                if let Err(then) = self.mend(error, Some(token)) {
                    return then;
                }
            }
            Begin::Inserting(terminals, lost) => {
                for terminal in terminals {
                    let span = lost.filter(|_| Some(terminal) == G::PARSER.error);
                    if !self.insert(terminal, span) {
                        return Then::End(End::GaveUp);
                    }
                }
            }
        }
        loop {
            if self.history.len() > LOOK_BACK {
                self.history.pop_front();
            }
            let before = self.history.push_back_mut(self.readings.clone());
            let recogniser = &mut self.planner.recogniser;
            if let Err(end) = recogniser.shift(&mut self.readings) {
                self.readings.clone_from(before);
                let error = forking::error(&mut recogniser.graph, &recogniser.tried, end);
                let error = recogniser.source.complete(error, self.locator);
                until = None;
                match self.mend(error, None) {
                    Ok(()) => continue,
                    Err(then) => return then,
                }
            }
            let progress = recogniser.progress(&self.readings);
            match progress {
                _ if !recogniser.is_settled(&self.readings) => {}
                None => return Then::End(End::Accepted),
                Some(_) if progress > until => return Then::GoOn,
                Some(_) => {}
            }
        }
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

    /// Gets past `error`. `failed` is a token that was consumed, but whose action failed.
    fn mend(&mut self, error: ParseError<G>, failed: Option<Token>) -> Result<(), Then<R::State>> {
        if self.errors.len() == MOST_ERRORS {
            return Err(Then::End(End::GaveUp));
        }
        let is_hopeless = matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::TooAmbiguous);
        self.errors.push(error);
        self.changes.push(Change::Error);
        if is_hopeless || !self.repairs {
            return Err(Then::End(End::GaveUp));
        }
        let retreat = |plan: Retreat<R::State>| {
            Then::Retreat(Retreat { skipped: join(failed.map(|it| it.span), plan.skipped), ..plan })
        };
        if let Some(plan) = resume::plan(&mut self.planner, &self.readings[0]) {
            return Err(retreat(plan));
        }
        let can_make = |it: &Token| G::AUXILIARY.insertable.get(it.terminal) != 0;
        if failed.filter(can_make).is_some_and(|it| self.insert(it.terminal, Some(it.span))) {
            return Ok(());
        }
        let Some(Edits { from, edits }) =
            search::plan(&mut self.planner, self.history.make_contiguous())
        else {
            let plan = skip::plan(&mut self.planner, &self.readings[0]);
            return Err(plan.map_or(Then::End(End::GaveUp), retreat));
        };
        self.readings = from;
        self.history.clear();
        let mut repairs = Vec::new();
        if let Some(Token { span, .. }) = failed {
            self.changes.push(Change::Pass(span));
            repairs.push(Repair::Skip { span: self.planner.recogniser.source.place(span).range() });
        }
        for edit in edits {
            let before = self.readings.clone();
            self.make(edit, &mut repairs);
            if self.readings.is_empty() {
                self.readings = before;
                break;
            }
        }
        self.errors
            .last_mut()
            .into_iter()
            .for_each(|error| error.repairs = repairs.as_slice().into());
        Ok(())
    }

    fn make(&mut self, edit: Edit, repairs: &mut Vec<Repair>) {
        match edit {
            Edit::Insert(terminal) => {
                let source = &self.planner.recogniser.source;
                let at = source.place(Span::empty(source.last_end(&self.readings[0].state))).end;
                repairs.push(Repair::Insert { terminal: G::terminal(terminal), at });
                self.insert(terminal, None);
            }
            Edit::Delete => {
                let Some(lexed) = self.planner.delete(&mut self.readings) else { return };
                let span = self.planner.recogniser.source.place(span_of(lexed)).range();
                let terminal = lexed.ok().map(|token| G::terminal(token.terminal));
                repairs.push(Repair::Delete { terminal, span });
                self.changes.push(Change::Pass(span_of(lexed)));
            }
            Edit::Keep => _ = self.planner.edit(&mut self.readings, edit),
        }
    }
}
