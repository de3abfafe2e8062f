//! Reads literals and regexes, and fills in their fragments.
//!
//! ```text
//! fragment DIGIT = r"[0-9]";
//! token NUM = r"(?&DIGIT)+";        the pattern [0-9]+
//! ```
//!
//! A regex is first read as a [`Template`], which has a gap for each fragment that it names.
//! Filling the gaps gives a [`Pattern`]. A fragment may use other fragments, but not in a cycle.

use crate::ast::{self, Folding, Text, spelling};
use crate::diagnostic::Diagnostics;
use lr_core::bit_set::BitSet;
use lr_core::collections::{CollectVec, SortedMap};
use lr_core::lexer::pattern::{Alphabet, Pattern, PatternError};
use lr_core::lexer::template::Template;
use lr_core::limits::FRAGMENT_PARTS;

/// Makes a grammar's patterns. A regex that uses a faulty fragment fails without an error of its
/// own.
pub(super) struct Patterns<'a> {
    file: &'a ast::File,
    /// By name: the index of a fragment.
    by_name: SortedMap<String, usize>,
    /// By fragment: its pattern, with other fragments filled in. A faulty one has none.
    filled: Vec<Option<Pattern>>,
    /// The fragments that some regex names.
    pub used: BitSet,
    /// How many parts of fragments have been copied into patterns, which [`FRAGMENT_PARTS`] limits.
    copied: usize,
}

/// A pattern with the names of its fragments resolved.
struct Resolved<'a> {
    text: &'a Text,
    template: Template,
    /// The fragment for each of [`Template::names`].
    uses: Vec<usize>,
}

/// A fragment on the path of the search, and how many of its uses have been followed.
struct Visit {
    fragment: usize,
    followed: usize,
}

impl<'a> Patterns<'a> {
    /// Checks every fragment, used or not.
    pub fn new(file: &'a ast::File, diagnostics: &mut Diagnostics) -> Self {
        let mut by_name = SortedMap::new();
        for (index, ast::Fragment { name, .. }) in file.fragments.iter().enumerate() {
            let first = *by_name.get_or_insert_with(spelling(name), || index);
            if first != index {
                let what = format!("the fragment `{name}`");
                diagnostics.duplicate(name, &what, &file.fragments[first].name);
            }
        }
        let filled = vec![None; file.fragments.len()];
        let mut patterns = Self { file, by_name, filled, used: BitSet::default(), copied: 0 };
        let resolve = |it: &'a ast::Fragment| patterns.resolve(it.pattern.as_ref()?, diagnostics);
        let resolved = file.fragments.iter().map(resolve).collect_vec();
        patterns.fill_fragments(&resolved, diagnostics);
        patterns
    }

    /// The pattern of a token or a skip in the default mode, which may begin with `\A`.
    pub fn pattern(&mut self, text: &Text, diagnostics: &mut Diagnostics) -> Option<Pattern> {
        let resolved = self.resolve(text, diagnostics)?;
        let pattern = self.fill(&resolved, diagnostics)?;
        reported(pattern.not_empty(), text, diagnostics)
    }

    /// The pattern of a guard, or of a token or a skip in another mode.
    pub fn unanchored(&mut self, text: &Text, diagnostics: &mut Diagnostics) -> Option<Pattern> {
        let pattern = self.pattern(text, diagnostics)?;
        reported(pattern.not_anchored(), text, diagnostics)
    }

    /// Fills in all fragments, and reports cycles. The search is depth first, so that each fragment
    /// is filled after those that it uses.
    fn fill_fragments(&mut self, all: &[Option<Resolved<'_>>], diagnostics: &mut Diagnostics) {
        let mut entered = BitSet::default();
        let mut finished = BitSet::default();
        let mut in_cycle = BitSet::default();
        for start in 0..all.len() {
            if !entered.insert(start) {
                continue;
            }
            let mut path = vec![Visit { fragment: start, followed: 0 }];
            while let Some(visit) = path.last_mut() {
                let fragment = visit.fragment;
                let resolved = all[fragment].as_ref();
                let next = resolved.and_then(|it| it.uses.get(visit.followed)).copied();
                visit.followed += 1;
                match next {
                    None => {
                        if let Some(resolved) = resolved
                            && let Some(pattern) = self.fill(resolved, diagnostics)
                        {
                            self.filled[fragment] =
                                reported(pattern.not_anchored(), resolved.text, diagnostics);
                        }
                        finished.insert(fragment);
                        path.pop();
                    }
                    Some(next) if entered.insert(next) => {
                        path.push(Visit { fragment: next, followed: 0 })
                    }
                    Some(next) if finished.contains(next) => {}
                    // `next` is on the path, so this is a cycle. Of cycles that overlap, only the
                    // first is reported.
                    Some(next) => {
                        let from = path.iter().rposition(|it| it.fragment == next).unwrap_or(0);
                        if path[from..].iter().all(|it| in_cycle.insert(it.fragment)) {
                            self.report_cycle(&path[from..], diagnostics);
                        }
                    }
                }
            }
        }
    }

    fn report_cycle(&self, cycle: &[Visit], diagnostics: &mut Diagnostics) {
        let name = |visit: &Visit| &self.file.fragments[visit.fragment].name;
        let first = name(&cycle[0]);
        let error = diagnostics.error(first, format!("the fragment `{first}` uses itself"));
        if cycle.len() > 1 {
            let others = cycle[1..].iter().map(|it| format!("`{}`", name(it)));
            let others = lr_core::text::list(others, "and");
            error.note(format!("it does so through {}", lr_core::text::shorten(&others, 200)));
        }
        error.help("a regex cannot recurse; repeat with `*`, or match what nests with rules");
    }

    fn resolve<'t>(
        &mut self,
        text: &'t Text,
        diagnostics: &mut Diagnostics,
    ) -> Option<Resolved<'t>> {
        let template = self.template(text, diagnostics)?;
        if let Some(name) = template.in_classes.iter().find(|it| self.by_name.contains_key(*it)) {
            diagnostics
                .error(text.span, format!("the fragment `{name}` cannot be used inside a class"))
                .help(format!("write a choice, as in `((?&{name})|[0-9])`"));
            return None;
        }
        let mut uses = Vec::new();
        for name in template.names() {
            let Some(&fragment) = self.by_name.get(name) else {
                if self.file.has_all_names {
                    self.report_unknown(name, text, diagnostics);
                }
                return None;
            };
            self.used.insert(fragment);
            uses.push(fragment);
        }
        Some(Resolved { text, template, uses })
    }

    /// Reports that the regex `text` uses a fragment `name`, which is not declared.
    fn report_unknown(&self, name: &str, text: &Text, diagnostics: &mut Diagnostics) {
        let known = self.by_name.keys().map(String::as_str);
        let error = diagnostics.unknown(text.span, "fragment", name, known);
        let has_name =
            |token: &ast::Token| token.name.as_ref().is_some_and(|it| it.spelling() == name);
        if self.file.tokens.iter().any(has_name) {
            error.help(format!(
                "`{name}` is a token; move its regex to a `fragment`, and use that in both"
            ));
        }
    }

    fn template(&self, text: &Text, diagnostics: &mut Diagnostics) -> Option<Template> {
        let header = &self.file.header.attributes;
        let alphabet = match (header.bytes, text.is_bytes) {
            (false, false) => Alphabet::Text,
            (true, false) => Alphabet::TextInBytes,
            (true, true) => Alphabet::Bytes,
            (false, true) => {
                diagnostics.error(text.span, "a pattern over bytes needs #[bytes] on the header");
                return None;
            }
        };
        let template = match header.ignore_case {
            _ if text.is_regex => Template::regex(&String::from_utf8_lossy(&text.value), alphabet),
            Some(Folding::Unicode) => Pattern::folded(&text.value).map(Template::from),
            folding => Pattern::literal(&text.value, folding.is_some()).map(Template::from),
        };
        reported(template, text, diagnostics)
    }

    fn fill(&mut self, resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) -> Option<Pattern> {
        let mut fragments = Vec::new();
        for &fragment in &resolved.uses {
            // The pattern that passed the limit has been reported, and later ones are not.
            if self.copied > FRAGMENT_PARTS {
                return None;
            }
            fragments.push(self.filled[fragment].as_ref()?);
        }
        let pattern = resolved.template.fill(&fragments, &mut self.copied);
        reported(pattern, resolved.text, diagnostics)
    }
}

/// The value of `result`. An error is reported at `text`.
fn reported<T>(
    result: Result<T, PatternError>,
    text: &Text,
    diagnostics: &mut Diagnostics,
) -> Option<T> {
    match result {
        Ok(value) => Some(value),
        Err(error) => {
            diagnostics.error(text.span, error.to_string()).help(error.advice());
            None
        }
    }
}
