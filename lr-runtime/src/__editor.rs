//! What `lr-lsp` needs to know of a grammar. **Internal**: it may change in any release.

pub use crate::error::render::{Label, render};
pub use crate::error::typed_at;

use crate::{Grammar, Terminal};

/// The text of `terminal`, if it has a literal among its patterns.
pub fn literal<G: Grammar>(terminal: Terminal) -> Option<&'static str> {
    let bytes = G::auxiliary_tables().literal(G::id_of(terminal)?);
    str::from_utf8(bytes).ok().filter(|it| !it.is_empty())
}

/// Each opener with its closer, maybe several times. A closer comes alone if it ends a phrase whose
/// opener is a word before that phrase.
pub fn pairs<G: Grammar>() -> impl Iterator<Item = (Option<Terminal>, Terminal)> {
    let pairs = G::phrase_tables().pairs();
    pairs.map(|(opener, closer)| (opener.map(G::terminal), G::terminal(closer)))
}
