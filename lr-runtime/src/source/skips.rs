//! Remembers what a scanner has skipped, for the tree.
//!
//! A tree's builder finds skipped text by lexing the gaps between tokens again. It cannot ask the
//! scanner again, whose answers depend on the parse, so those are written down.

use crate::generated::grammar::Generated;
use crate::token::Span;
use alloc::vec::Vec;

/// The places of [`Scan::Skip`](crate::Scan::Skip)s. Recovery may add one several times, and some
/// that lie on ways which it does not take in the end.
pub struct ScannerSkips<G: Generated>(G::IfAsks<Option<Vec<Span>>>);

impl<G: Generated> Default for ScannerSkips<G> {
    /// Records nothing, as a parse that makes no tree needs none.
    #[inline]
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<G: Generated> ScannerSkips<G> {
    #[inline]
    pub fn recording() -> Self {
        let mut skips = Self::default();
        if let [list] = skips.0.as_mut() {
            *list = Some(Vec::new());
        }
        skips
    }

    #[inline]
    pub fn add(&mut self, span: Span) {
        if let [Some(list)] = self.0.as_mut() {
            list.push(span);
        }
    }

    /// Takes those that start before `end`, in order and each once.
    #[inline]
    pub fn take_before(&mut self, end: usize) -> Vec<Span> {
        let [Some(list)] = self.0.as_mut() else { return Vec::new() };
        let mut taken: Vec<Span> = list.extract_if(.., |it| it.start < end).collect();
        taken.sort_unstable_by_key(|it| (it.start, it.end));
        taken.dedup();
        taken
    }
}
