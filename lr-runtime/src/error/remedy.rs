//! A repair in the terms of a message.

use super::opener::Opener;
use super::repair::Repair;
use crate::generated::grammar::Generated;
use crate::generated::terminal::bare;
use crate::locate::Location;
use crate::token::Span;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// The most clauses that a message has.
const MOST_CLAUSES: usize = 3;

/// All that recovery did at one error.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Remedy {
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
    Skipped,
    /// More is missing after the last claim, and could be many things.
    Rest,
}

impl Clause {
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
        let mut said = location;
        for (position, clause) in self.clauses.iter().take(MOST_CLAUSES).enumerate() {
            said = clause.location.or(said);
            out.write_str(if position == 0 { " (" } else { ", " })?;
            match (&clause.claim, clause.location) {
                (Claim::Misspelt(typed, _), Some(at)) => {
                    write!(out, "{typed:?} at {at}: {}", clause.label())
                }
                (_, Some(at)) => write!(out, "{} at {at}", clause.label()),
                (_, None) => write!(out, "{}", clause.label()),
            }?;
            if let Claim::Missing(_, Some(opener)) = clause.claim
                && let Some(at) =
                    opener.before(if self.clauses.len() == 1 { location } else { said })
            {
                write!(out, " to close {} at {at}", G::terminal(opener.terminal()))?;
            }
        }
        match self.clauses.len() {
            0 => Ok(()),
            count if count > MOST_CLAUSES => write!(out, " and {} more)", count - MOST_CLAUSES),
            _ => out.write_str(")"),
        }
    }
}
