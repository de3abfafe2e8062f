//! Finds the definition of each reference, in one sweep over the text.
//!
//! The sweep meets the references in order. A definition becomes a candidate where it becomes visible,
//! and is dropped when a reference finds it out of date. So each is handled a fixed number of times,
//! however deep the scopes are.

use crate::kind::Kind;
use crate::leaves::Leaf;
use crate::names::{Definition, Names, Reference};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The definition with this index.
    Definition(usize),
    /// Nothing. Unresolved names have the same number if they are spelled the same.
    Unresolved(usize),
}

/// A name in the text.
#[derive(Clone, Debug)]
pub struct Occurrence {
    pub span: Range<usize>,
    pub target: Target,
    /// A definition has none.
    pub reference: Option<Reference>,
}

/// The definitions of a document, and what refers to them; see [`Language::resolve`].
///
/// [`Language::resolve`]: crate::Language::resolve
#[derive(Clone, Debug, Default)]
pub struct Resolution {
    /// In the order of the walk.
    pub(crate) definitions: Vec<Definition>,
    /// In the order of the text.
    pub(crate) occurrences: Vec<Occurrence>,
}

/// Of two visible definitions, the greater is the nearer: the deeper, and then the one that became
/// visible later. Last comes its index.
pub type Nearness = (usize, usize, usize);

pub fn nearness(index: usize, definition: &Definition) -> Nearness {
    (definition.depth, definition.visible.start, index)
}

/// What two names have in common if they match.
pub fn key(name: &str, ignores_case: bool) -> Cow<'_, str> {
    if ignores_case { name.to_lowercase().into() } else { name.into() }
}

/// The definitions of one name that the sweep has reached, by kind. Each has the end of its scope.
#[derive(Default)]
struct Candidates(BTreeMap<Kind, BTreeMap<Nearness, usize>>);

impl Candidates {
    fn nearest(&mut self, reference: &Reference) -> Option<usize> {
        let fitting = self.0.iter_mut().filter(|(kind, _)| reference.takes(**kind));
        let nearest = fitting.filter_map(|(_, ends)| {
            loop {
                let (&nearness, &end) =
                    ends.range(..=(reference.depth, usize::MAX, usize::MAX)).next_back()?;
                if reference.span.start < end {
                    return Some(nearness);
                }
                ends.remove(&nearness);
            }
        });
        nearest.max().map(|(.., index)| index)
    }
}

impl Resolution {
    /// Every definition, in the order in which the language gave them.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// The definition of the name that `offset` is in or at the end of.
    pub fn definition_at(&self, offset: usize) -> Option<&Definition> {
        self.definition_of(self.at(offset)?)
    }

    /// The places of the references that have no definition, in the order of the text.
    pub fn unresolved(&self) -> impl Iterator<Item = Range<usize>> {
        let is_in_rule =
            |it: &&Occurrence| it.reference.as_ref().is_some_and(|it| it.kinds.is_some());
        let in_rules = self.occurrences.iter().filter(is_in_rule);
        in_rules.filter(|it| matches!(it.target, Target::Unresolved(_))).map(|it| it.span.clone())
    }

    /// The name that `offset` is in or at the end of.
    pub(crate) fn at(&self, offset: usize) -> Option<&Occurrence> {
        let begun = self.occurrences.partition_point(|it| it.span.start <= offset);
        self.occurrences[..begun].last().filter(|it| offset <= it.span.end)
    }

    pub(crate) fn definition_of(&self, occurrence: &Occurrence) -> Option<&Definition> {
        match occurrence.target {
            Target::Definition(index) => Some(&self.definitions[index]),
            Target::Unresolved(_) => None,
        }
    }

    /// All names that stand for `target`.
    pub(crate) fn all_for(&self, target: Target) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(move |it| it.target == target)
    }

    pub(crate) fn new(text: &str, names: Names<'_>, leaves: &[Leaf], ignores_case: bool) -> Self {
        let mut references = strays(&names, leaves);
        references.extend(names.references);
        references.sort_by_key(|it| it.span.start);
        let mut definitions = names.definitions;
        let originals = originals(&definitions, ignores_case);

        let mut occurrences = Vec::new();
        for (definition, &original) in definitions.iter().zip(&originals) {
            let target = Target::Definition(original);
            occurrences.extend(definition.span().map(|span| Occurrence {
                span,
                target,
                reference: None,
            }));
        }

        let mut waiting: Vec<usize> =
            (0..definitions.len()).filter(|&it| originals[it] == it).collect();
        waiting.sort_by_key(|&it| definitions[it].visible.start);
        let mut waiting = waiting.into_iter().peekable();
        let mut candidates = HashMap::<Cow<'_, str>, Candidates>::new();
        let mut unresolved = HashMap::new();
        for reference in references {
            let span = reference.span.clone();
            while let Some(index) =
                waiting.next_if(|&it| definitions[it].visible.start <= span.start)
            {
                let definition = &definitions[index];
                let of_name = candidates.entry(key(&definition.name, ignores_case)).or_default();
                let of_kind = of_name.0.entry(definition.kind).or_default();
                of_kind.insert(nearness(index, definition), definition.visible.end);
            }
            let key = key(&text[span.clone()], ignores_case);
            let target = match candidates.get_mut(&*key).and_then(|it| it.nearest(&reference)) {
                Some(index) => Target::Definition(index),
                None => {
                    let next = unresolved.len();
                    Target::Unresolved(*unresolved.entry(key).or_insert(next))
                }
            };
            occurrences.push(Occurrence { span, target, reference: Some(reference) });
        }

        // A token that is described twice counts once, and as a definition if it is one.
        occurrences.sort_by_key(|it| it.span.start);
        occurrences.dedup_by_key(|it| it.span.start);
        for occurrence in occurrences.iter().filter(|it| it.reference.is_some()) {
            if let Target::Definition(index) = occurrence.target {
                definitions[index].references.push(occurrence.span.clone());
            }
        }
        Self { definitions, occurrences }
    }
}

/// By definition: the index of the first that is the same thing, which is usually its own.
fn originals(definitions: &[Definition], ignores_case: bool) -> Vec<usize> {
    let mut firsts = HashMap::new();
    let originals = definitions.iter().enumerate().map(|(index, it)| {
        if !it.is_hoisted || it.span.is_none() {
            return index;
        }
        *firsts
            .entry((key(&it.name, ignores_case), it.kind, it.depth, it.visible.clone()))
            .or_insert(index)
    });
    originals.collect()
}

/// The tokens that recovery passed over and that look like names. A rename must not miss them.
fn strays(names: &Names<'_>, leaves: &[Leaf]) -> Vec<Reference> {
    let terminal_at = |span: Range<usize>| {
        leaves[leaves.binary_search_by_key(&span.start, |it| it.span.start).ok()?].terminal
    };
    let defined = names.definitions.iter().filter_map(Definition::span);
    let spans = defined.chain(names.references.iter().map(|it| it.span.clone()));
    let terminals: HashSet<_> = spans.filter_map(terminal_at).collect();
    let is_name = |it: &&Leaf| it.is_stray && it.terminal.is_some_and(|it| terminals.contains(&it));
    let reference = |it: &Leaf| Reference { span: it.span.clone(), kinds: None, depth: usize::MAX };
    leaves.iter().filter(is_name).map(reference).collect()
}
