//! Kinds of token, as a user sees them.
//!
//! Inside the runtime a terminal is a [`TerminalId`], which means nothing without its grammar. A
//! [`Terminal`] carries its name as well, so it can be displayed alone, and one that a user hands
//! in can be checked against the grammar before its index is trusted.

use core::fmt;
use lr_driver::TerminalId;

/// A kind of token, such as `Calc::NUM`.
///
/// It displays as its `#[name]`, else as its token's name, else as its quoted literal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Terminal {
    index: u32,
    name: &'static str,
}

/// The terminal with this index and name.
pub const fn terminal(index: usize, name: &'static str) -> Terminal {
    Terminal { index: index as u32, name }
}

impl Terminal {
    /// The end of the input, in every grammar.
    pub const END: Self = terminal(0, "end of input");

    /// What it displays as.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// Its id, if it is a token of the grammar whose terminals have these `names`.
    #[inline]
    pub(super) fn id_among(self, names: &[&str]) -> Option<TerminalId> {
        let index = self.index as usize;
        let name = *names.get(index).filter(|_| index != TerminalId::END.index())?;
        // The names are usually the very same string, which saves comparing their bytes.
        (core::ptr::eq(name, self.name) || name == self.name).then_some(TerminalId::new(index))
    }
}

impl fmt::Display for Terminal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name)
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name)
    }
}

/// `name` without its article, so that "a number" can become "extra number".
pub fn bare(name: &str) -> &str {
    name.strip_prefix("a ").or(name.strip_prefix("an ")).unwrap_or(name)
}

/// Whether the `name` of a terminal is only its regex, which tells a reader less than a token's text.
#[cfg(feature = "alloc")]
#[inline]
pub fn is_regex(name: &str) -> bool {
    ["r\"", "r#", "br\"", "br#"].iter().any(|it| name.starts_with(it)) && name.contains('"')
}
