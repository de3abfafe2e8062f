//! Finds the literals and regexes that rules add to LALRPOP's lexer.
//!
//! LALRPOP takes them from every rule that `#[cfg]` keeps, in use or not, and from the alternatives
//! that conditions keep in each use of a macro. `grammar!` takes only those that an entry reaches,
//! so the others have to be declared: a keyword reserves its text even if nothing accepts it.

use super::cfg::Predicate;
use super::expansion::{Expansion, Term};
use super::syntax::Atom;
use crate::message::Message;
use std::collections::{BTreeMap, BTreeSet};

/// The most combinations of `#[cfg]`s under which one symbol may be used.
const MOST_WAYS: usize = 256;

/// Predicates that together bring a symbol into the grammar.
type Way<'a> = BTreeSet<&'a Predicate<'a>>;

pub struct Terminal<'a> {
    /// One of its uses.
    pub atom: &'a Atom<'a>,
    /// Whether an entry reaches it in every configuration.
    pub is_reached: bool,
    ways: Vec<Way<'a>>,
}

impl<'a> Terminal<'a> {
    /// When it is a token, unless that is always.
    pub fn predicate(&self) -> Option<Predicate<'a>> {
        let all = |way: &Way<'a>| Predicate::all(way.iter().copied().cloned().collect());
        (!self.ways.iter().any(Way::is_empty))
            .then(|| Predicate::any(self.ways.iter().map(all).collect()))
    }
}

/// By their text.
pub fn terminals<'a>(
    expansion: &Expansion<'a>,
) -> Result<BTreeMap<&'a str, Terminal<'a>>, Message> {
    let nonterminals = &expansion.nonterminals;
    let reached = expansion.reached(|it| it.predicates.is_empty());
    let mut found = BTreeMap::new();
    let mut ways = vec![Vec::new(); nonterminals.len()];
    // The shortest ways come first, as they make longer ones needless.
    let defined = (0..nonterminals.len()).filter(|&it| nonterminals[it].is_defined);
    let mut pending = BTreeSet::from_iter(defined.map(|id| (0, id, Way::new())));
    while let Some((_, id, way)) = pending.pop_first() {
        if !add(&mut ways[id], &way)? {
            continue;
        }
        pending.extend(nonterminals[id].arguments.iter().map(|&it| (way.len(), it, way.clone())));
        for production in &nonterminals[id].productions {
            let way: Way<'_> = way.iter().chain(&production.predicates).copied().collect();
            pending.extend(production.nonterminals().map(|it| (way.len(), it, way.clone())));
            for term in &production.terms {
                if let Term::Terminal(atom) = *term
                    && (atom.is_literal() || atom.is_regex())
                {
                    let new = Terminal { atom, is_reached: false, ways: Vec::new() };
                    let terminal = found.entry(atom.text).or_insert(new);
                    terminal.is_reached |= reached[id] && production.predicates.is_empty();
                    add(&mut terminal.ways, &way)
                        .map_err(|it| Message { place: Some(atom.place.clone()), ..it })?;
                }
            }
        }
    }
    Ok(found)
}

/// Adds `way` unless one of `ways` asks no more, and says whether it did.
fn add<'a>(ways: &mut Vec<Way<'a>>, way: &Way<'a>) -> Result<bool, Message> {
    if ways.iter().any(|it| it.is_subset(way)) {
        return Ok(false);
    }
    ways.retain(|it| !way.is_subset(it));
    ways.push(way.clone());
    if ways.len() > MOST_WAYS {
        let text = format!(
            "a symbol is used under too many combinations of `#[cfg]`: the limit is {MOST_WAYS}"
        );
        return Err(Message::error(None, text));
    }
    Ok(true)
}
