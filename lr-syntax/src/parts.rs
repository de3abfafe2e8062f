//! How the parser gets the `part!` that a `use` names.
//!
//! At `use crate::syntax::Types;` the parser needs tokens that stand elsewhere. The macro and the
//! `lr` command find them in different ways, so each gives the parser its own [`Parts`].

use crate::ast::Header;
use crate::cfg::Condition;
use crate::diagnostic::Place;
use proc_macro2::{Ident, TokenStream};

/// `use PATH;`
pub struct Use {
    /// The path as it was written.
    pub path: TokenStream,
    /// Its names. There is at least one.
    pub segments: Vec<Ident>,
    /// Where the path was written.
    pub place: Place,
    /// The [`Part::id`] of the part that it stands in, if it is not the grammar's own.
    pub within: Option<String>,
}

impl Use {
    /// The path, as messages show it.
    pub fn spelling(&self) -> String {
        self.path.to_string().replace(' ', "")
    }
}

/// A `part!`.
#[derive(Clone)]
pub struct Part {
    /// Identifies the part, by whatever path it is reached.
    pub id: String,
    /// All that stands between the macro's brackets.
    pub body: TokenStream,
}

/// The parts that a grammar can use.
pub trait Parts {
    /// Whether a `#[cfg]` on a `use` holds.
    fn holds(&mut self, condition: &Condition) -> bool;

    /// The part that `wanted` names, or why there is none.
    fn find(&mut self, wanted: &Use) -> Result<Part, String>;

    /// The tokens to read for `part`, the first time that the grammar with `header` reaches it.
    fn open(&mut self, part: Part, _header: &Header) -> TokenStream {
        part.body
    }
}

/// The parts of a grammar that is in no crate: there are none, and no configuration option is set.
pub(crate) struct NoParts;

impl Parts for NoParts {
    fn holds(&mut self, condition: &Condition) -> bool {
        condition.predicate.holds(&[])
    }

    fn find(&mut self, _: &Use) -> Result<Part, String> {
        Err("this grammar is in no crate".into())
    }
}
