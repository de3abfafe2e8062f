//! A repair in the terms of a message.
//!
//! A [`Repair`] is an edit, for programs. A [`Clause`] is what a person is told, and the two do not
//! correspond one to one: to delete `whlie` and insert `while` are two repairs and one clause,
//! `did you mean "while"?`. `recover::explain` gathers both, and this module words the clauses.
//!
//! A clause gives its place only if that is not the place of the error.

use super::opener::Opener;
use super::repair::Repair;
use crate::generated::grammar::Generated;
use crate::locate::Location;
use crate::token::Span;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// All that recovery did at one error.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Remedy {
    /// The edits, in the order in which they were made.
    pub repairs: Vec<Repair>,
    /// By repair.
    places: Vec<StackPlace>,
    /// What is worth saying of them.
    pub clauses: Vec<Clause>,
    /// The token that was found, in quotes, if it has no better name than its regex.
    pub found: Option<String>,
}

/// Where a token or a symbol stands, which tells whether a later pop takes it off the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StackPlace {
    /// Its start in the source.
    pub start: usize,
    /// The number of symbols under it.
    pub depth: usize,
}

impl StackPlace {
    /// The place of text that is left out.
    #[inline]
    pub fn not_shifted(start: usize) -> Self {
        Self { start, depth: usize::MAX }
    }
}

/// One thing that a message says of a repair.
#[derive(Clone, PartialEq, Eq)]
pub struct Clause {
    pub claim: Claim,
    pub span: Span,
    /// Whether only skipped text lies between it and the error.
    adjoins_error: bool,
    location: Option<Location>,
}

/// What a clause says is wrong with the input. Its strings are ready to be shown.
#[derive(Clone, PartialEq, Eq)]
pub enum Claim {
    Missing(Omission),
    /// This is too much.
    Extra(String),
    /// So is this, but it has no text that could be taken out.
    Unexpected(String),
    /// This is no token. It is not quoted if it is long.
    Invalid(Option<String>),
    /// The first was typed for the second.
    Misspelt(String, String),
    /// The first stands where the second belongs.
    Wrong(String, String),
    /// This keyword stands where a name belongs.
    Keyword(String),
    /// This operator cannot follow one of its level.
    Chained(String),
    /// A stretch of the input was given up.
    Skipped,
}

/// The tokens that are missing at one place.
#[derive(Clone, PartialEq, Eq)]
pub struct Omission {
    /// The place of their [`Repair::Insert`], which is the end of the token before them. Their clause
    /// has another if they begin a phrase: the start of the next token.
    pub inserted_at: usize,
    /// The first of them, each by its own name or that of its class.
    pub names: Vec<String>,
    /// Whether there are more.
    pub has_rest: bool,
    /// The opener that the first closes.
    pub closed: Option<Opener>,
    pub ends_line: bool,
}

impl Omission {
    pub const MOST_NAMES: usize = 3;
}

impl fmt::Display for Omission {
    #[inline]
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rest = self.has_rest.then_some("what follows");
        let count = self.names.len() + usize::from(self.has_rest);
        for (position, name) in self.names.iter().map(String::as_str).chain(rest).enumerate() {
            let joint = match position {
                0 => "missing ",
                _ if position + 1 < count => ", ",
                _ => " and ",
            };
            write!(out, "{joint}{name}")?;
        }
        Ok(())
    }
}

/// What a clause needs to know of its error.
#[derive(Clone, Copy)]
pub(super) struct ErrorPlace {
    pub location: Option<Location>,
    pub is_at_end: bool,
}

impl Clause {
    #[inline]
    pub fn new(claim: Claim, span: Span, adjoins_error: bool) -> Self {
        Self { claim, span, adjoins_error, location: None }
    }

    /// Writes the claim, with `at` where its place belongs.
    #[inline]
    fn write_claim(&self, out: &mut dyn fmt::Write, at: &dyn fmt::Display) -> fmt::Result {
        match &self.claim {
            Claim::Missing(omission) => write!(out, "{omission}{at}"),
            Claim::Extra(text) => write!(out, "extra {text}{at}"),
            Claim::Unexpected(name) => write!(out, "unexpected {name}{at}"),
            Claim::Invalid(Some(text)) => write!(out, "invalid token {text}{at}"),
            Claim::Invalid(None) => write!(out, "invalid token{at}"),
            Claim::Misspelt(_, meant) => write!(out, "did you mean {meant}?"),
            Claim::Wrong(found, meant) => write!(out, "expected {meant}{at}, not {found}"),
            Claim::Keyword(word) => {
                write!(out, "{word}{at} is a keyword, and cannot be a name here")
            }
            Claim::Chained(operator) => write!(out, "{operator} cannot be chained; use brackets"),
            Claim::Skipped => write!(out, "{}", Repair::Skip { span: self.span.range() }),
        }
    }

    /// Writes the claim and its place, for the message of an `error`.
    fn describe<G: Generated>(&self, out: &mut dyn fmt::Write, error: ErrorPlace) -> fmt::Result {
        let at = self.location.filter(|_| !self.adjoins_error);
        let at = fmt::from_fn(|out| at.map_or(Ok(()), |at| write!(out, " at {at}")));
        let error_line = error.location.map(|it| it.line);
        match &self.claim {
            Claim::Missing(Omission { closed: Some(opener), .. })
                if let Some(opened) = opener.location()
                    && (error.is_at_end || Some(opened.line) != error_line) =>
            {
                write!(out, "the {} at {opened} is never closed", G::terminal(opener.terminal()))
            }
            Claim::Missing(omission) if omission.ends_line => match self.location.map(|it| it.line)
            {
                Some(line) if Some(line) != error_line => {
                    write!(out, "{omission} at the end of line {line}")
                }
                _ => write!(out, "{omission} at the end of the line"),
            },
            Claim::Misspelt(typed, _) => write!(out, "unexpected {typed}{at}; {self}"),
            _ => self.write_claim(out, &at),
        }
    }
}

/// The claim alone, for a label at its place.
impl fmt::Display for Clause {
    #[inline]
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_claim(out, &"")
    }
}

impl Remedy {
    /// The most clauses that a message spells out. It only counts any others.
    pub const MOST_CLAUSES: usize = 2;

    #[inline]
    pub fn add(&mut self, repair: Repair, place: StackPlace) {
        self.repairs.push(repair);
        self.places.push(place);
    }

    /// Finds the places that a message may mention. `locate` gives the line and column of an offset, if
    /// it knows them.
    pub(super) fn locate(&mut self, mut locate: impl FnMut(usize) -> Option<Location>) {
        for clause in self.clauses.iter_mut().take(Self::MOST_CLAUSES) {
            if let Claim::Missing(Omission { closed: Some(opener), .. }) = &mut clause.claim
                && let Some(at) = locate(opener.span().start)
            {
                opener.locate(at);
            }
            clause.location = locate(clause.span.start);
        }
    }

    /// Drops the edits that begin after `offset`.
    #[inline]
    pub fn forget_after(&mut self, offset: usize) {
        let is_after = |repair: &Repair| match repair {
            Repair::Insert { at, .. } => *at > offset,
            Repair::Delete { span, .. } | Repair::Skip { span } => span.start > offset,
        };
        self.truncate(self.repairs.iter().position(is_after));
        self.clauses.retain(|clause| clause.span.start <= offset);
    }

    /// Drops the edits in the symbols from `popped` up. The clauses stay, since the fault was there.
    ///
    /// Insertions have no text, so several may start where the lowest popped symbol does. Its first
    /// token is the last that was shifted at its depth.
    #[inline]
    pub fn forget_popped(&mut self, popped: StackPlace) {
        let is_inside = |it: &StackPlace| {
            it.start > popped.start || *it == StackPlace::not_shifted(popped.start)
        };
        let first = self.places.iter().rposition(|&it| it == popped);
        self.truncate(first.or_else(|| self.places.iter().position(is_inside)));
    }

    #[inline]
    fn truncate(&mut self, first_dropped: Option<usize>) {
        if let Some(count) = first_dropped {
            self.repairs.truncate(count);
            self.places.truncate(count);
        }
    }

    /// Whether the clauses say what is wrong, and not merely what was given up.
    #[inline]
    pub(super) fn tells_cause(&self) -> bool {
        !self.clauses.is_empty() && self.clauses.iter().all(|it| it.claim != Claim::Skipped)
    }

    /// Writes the clauses from the one at `first` on, for the message of an `error`.
    pub(super) fn describe<G: Generated>(
        &self,
        out: &mut dyn fmt::Write,
        first: usize,
        error: ErrorPlace,
    ) -> fmt::Result {
        for (position, clause) in self.clauses.iter().enumerate().skip(first) {
            if position == Self::MOST_CLAUSES {
                return write!(out, ", and {} more", self.clauses.len() - position);
            }
            out.write_str(if position > first { ", and " } else { "" })?;
            clause.describe::<G>(out, error)?;
        }
        Ok(())
    }

    /// Whether the first clause is about the invalid token of the error.
    #[inline]
    pub(super) fn begins_with_invalid_token(&self) -> bool {
        matches!(
            self.clauses.first(),
            Some(Clause { claim: Claim::Invalid(_), adjoins_error: true, .. })
        )
    }
}
