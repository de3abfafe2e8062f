//! Why a conflict is there, and what would mend it.
//!
//! Conflicts are grouped by [`Cause`]. For one conflict of each, a search looks for a sentence with
//! two derivations. The result is data; [`Wording`] turns it into text for the macro and for `lr`.

mod advice;
mod budget;
mod causes;
mod context;
mod derivation;
mod drawing;
mod edit;
mod example;
mod explainer;
mod openings;
mod search;
mod wording;

pub use budget::Budget;
pub use causes::{Cause, Rivals};
pub use derivation::{Derivation, Phrase, Step};
pub use drawing::WIDTH;
pub use edit::Advice;
pub use example::Example;
pub use explainer::{Diagnosis, Explainer};
pub use openings::SharedOpening;
pub use wording::{Dialect, Source, Wording};
