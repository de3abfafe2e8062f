//! A repair in the terms of a message.
//!
//! A [`Repair`] is an edit, for programs. A [`Clause`] is what a person is told, and the two do not
//! correspond one to one: to delete `whlie` and insert `while` are two repairs and one clause,
//! `did you mean "while"?`. `recover::explain` gathers both, and this module words the clauses.
//!
//! A clause gives its place only if the reader could not tell it from the last place mentioned.

use super::opener::Opener;
use super::repair::Repair;
use crate::generated::grammar::Generated;
use crate::generated::terminal::bare;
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
    /// What is worth saying of them.
    pub clauses: Vec<Clause>,
}

/// One thing that a message says of a repair.
#[derive(Clone, PartialEq, Eq)]
pub struct Clause {
    pub claim: Claim,
    pub span: Span,
    /// Whether only skipped text lies between it and the error.
    pub adjoins_error: bool,
    /// Its place, if that is not plain from the error's.
    pub location: Option<Location>,
}

/// What a clause says is wrong with the input.
#[derive(Clone, PartialEq, Eq)]
pub enum Claim {
    /// A token, or one of a class, is missing. A closer has its opener.
    Missing(&'static str, Option<Opener>),
    /// A token is too many. An invalid one has no name.
    Extra(Option<&'static str>),
    /// This text was typed for that terminal.
    Misspelt(String, &'static str),
    /// The first terminal stands where the second belongs.
    Wrong(&'static str, &'static str),
    /// A stretch of the input was given up.
    Skipped,
    /// More is missing after the last claim, and could be many things.
    Rest,
}

impl Clause {
    /// Whether a reader can tell that the clause is `at` this place without being told, in a
    /// message about an `error` whose `last_mentioned` place may be that of an earlier clause.
    #[inline]
    fn is_place_implied(
        &self,
        at: Option<Location>,
        error: Option<Location>,
        last_mentioned: Option<Location>,
    ) -> bool {
        let is_still_at_error = last_mentioned == error;
        if self.adjoins_error && is_still_at_error {
            return true;
        }
        let is_on_same_line = at.map(|it| it.line) == last_mentioned.map(|it| it.line);
        match self.claim {
            Claim::Missing(..) | Claim::Skipped => is_on_same_line,
            // Without a place, a claim about a token would seem to be about the one that was found.
            _ if is_still_at_error => at == error,
            _ => is_on_same_line,
        }
    }

    /// The claim alone, for a label at its place.
    #[inline]
    pub fn label(&self) -> impl fmt::Display {
        fmt::from_fn(|out| match self.claim {
            Claim::Missing(name, _) => write!(out, "missing {name}"),
            Claim::Extra(Some(name)) => write!(out, "extra {}", bare(name)),
            Claim::Extra(None) => out.write_str("ignored an invalid token"),
            Claim::Misspelt(_, meant) => write!(out, "did you mean {meant}?"),
            Claim::Wrong(found, meant) => write!(out, "{meant} in place of {found}"),
            Claim::Rest => out.write_str("and the rest of the phrase"),
            Claim::Skipped => write!(out, "{}", Repair::Skip { span: self.span.range() }),
        })
    }
}

impl Remedy {
    /// The most clauses that a message spells out. It only counts any others.
    pub const MOST_CLAUSES: usize = 3;

    /// Finds the places that the message of an `error` has to mention. `locate` gives the line and
    /// column of an offset, if it knows them.
    pub(super) fn locate(
        &mut self,
        error: Option<Location>,
        mut locate: impl FnMut(usize) -> Option<Location>,
    ) {
        let mut last_mentioned = error;
        for clause in self.clauses.iter_mut().take(Self::MOST_CLAUSES) {
            if let Claim::Missing(_, Some(opener)) = &mut clause.claim
                && let Some(at) = locate(opener.span().start)
            {
                opener.locate(at);
            }
            let at = locate(clause.span.start);
            let is_implied = clause.is_place_implied(at, error, last_mentioned);
            clause.location = if is_implied { None } else { at };
            last_mentioned = clause.location.or(last_mentioned);
        }
    }

    /// Drops the edits that begin after `offset`.
    #[inline]
    pub fn forget_after(&mut self, offset: usize) {
        self.repairs.retain(|repair| match repair {
            Repair::Insert { at, .. } => *at <= offset,
            Repair::Delete { span, .. } | Repair::Skip { span } => span.start <= offset,
        });
        self.clauses.retain(|clause| clause.span.start <= offset);
    }

    /// Appends ` (missing ";")` to the message of an error at `location`.
    pub fn describe<G: Generated>(
        &self,
        out: &mut dyn fmt::Write,
        location: Option<Location>,
    ) -> fmt::Result {
        let mut last_mentioned = location;
        for (position, clause) in self.clauses.iter().take(Self::MOST_CLAUSES).enumerate() {
            last_mentioned = clause.location.or(last_mentioned);
            out.write_str(if position == 0 { " (" } else { ", " })?;
            match (&clause.claim, clause.location) {
                (Claim::Misspelt(typed, _), Some(at)) => {
                    write!(out, "{typed:?} at {at}: {}", clause.label())
                }
                (_, Some(at)) => write!(out, "{} at {at}", clause.label()),
                (_, None) => write!(out, "{}", clause.label()),
            }?;
            // An opener is mentioned only if it is on an earlier line than the reader is looking
            // at.
            let in_view = if self.clauses.len() == 1 { location } else { last_mentioned };
            if let Claim::Missing(_, Some(opener)) = clause.claim
                && let Some(at) = opener.before(in_view)
            {
                write!(out, " to close {} at {at}", G::terminal(opener.terminal()))?;
            }
        }
        match self.clauses.len() {
            0 => Ok(()),
            count if count > Self::MOST_CLAUSES => {
                write!(out, " and {} more)", count - Self::MOST_CLAUSES)
            }
            _ => out.write_str(")"),
        }
    }
}
