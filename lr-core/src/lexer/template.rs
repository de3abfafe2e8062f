//! Regexes that use fragments, as `(?&NAME)`.
//!
//! A use is read as a capture group of the same length, so the regex parser itself decides what is
//! in a class, an escape or a comment. The fragment replaces that group once flags have been
//! applied, so no flag reaches into it or out of it.

use super::pattern::{Alphabet, Pattern, PatternError, parse};
use crate::collections::{CollectVec, SortedMap};
use crate::limits;
use regex_syntax::ast::Ast;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use std::ops::Range;

/// A pattern whose fragments are yet to be filled in.
pub struct Template {
    pattern: Pattern,
    /// The names that it uses, by the index of the group that stands for each.
    uses: SortedMap<u32, String>,
    /// Each name that is written like a use inside a class, where it is only so many characters.
    pub in_classes: Vec<String>,
}

impl From<Pattern> for Template {
    fn from(pattern: Pattern) -> Self {
        Self { pattern, uses: SortedMap::new(), in_classes: Vec::new() }
    }
}

impl Template {
    /// Reads a regex, which may match the empty string, and may begin with `\A`.
    pub fn regex(source: &str, alphabet: Alphabet) -> Result<Self, PatternError> {
        let name_at = |start: usize| {
            let rest = &source[start + "(?&".len()..];
            let end = rest.find(|it: char| it != '_' && !it.is_alphanumeric())?;
            (end > 0 && rest[end..].starts_with(')')).then(|| (start, &rest[..end]))
        };
        let mut names: Vec<(usize, &str)> =
            source.match_indices("(?&").filter_map(|(start, _)| name_at(start)).collect_vec();
        let written = names.clone();
        loop {
            let mut masked = source.to_owned();
            for (start, name) in &names {
                let length = "?&".len() + name.len();
                masked.replace_range(start + 1..=start + length, &"_".repeat(length));
            }
            let ast = parse(&masked, source)?;
            let (Outline { groups, classes }, candidates) = (outline(&ast), names.len());
            names.retain(|(start, _)| groups.contains_key(start));
            if names.len() == candidates {
                let uses =
                    names.iter().map(|&(start, name)| (groups[&start], name.into())).collect();
                let from = |offset: usize| written.partition_point(|it| it.0 < offset);
                let in_classes =
                    classes.iter().flat_map(|it| &written[from(it.start)..from(it.end)]);
                let in_classes = in_classes.map(|&(_, name)| name.into()).collect_vec();
                return Ok(Self {
                    pattern: Pattern::translate(&ast, source, alphabet)?,
                    uses,
                    in_classes,
                });
            }
        }
    }

    /// The name of each use, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.uses.values().map(String::as_str)
    }

    /// Puts in `fragments`, one for each of [`Self::names`]. `copied` counts the parts of all copies.
    pub fn fill(
        &self,
        fragments: &[&Pattern],
        copied: &mut usize,
    ) -> Result<Pattern, PatternError> {
        if fragments.is_empty() {
            return Ok(self.pattern.clone());
        }
        for fragment in fragments {
            *copied += parts(&fragment.hir);
            if *copied > limits::FRAGMENT_PARTS {
                return Err(PatternError::Expansion);
            }
        }
        let by_group = self.uses.keys().copied().zip(fragments.iter().map(|it| &it.hir)).collect();
        let hir = substitute(&self.pattern.hir, &by_group);
        if nesting(&hir) > limits::REGEX_NESTING {
            return Err(PatternError::Nesting);
        }
        let lazy = self.pattern.lazy || fragments.iter().any(|it| it.lazy);
        Ok(Pattern { hir, literal: None, lazy, anchored: self.pattern.anchored })
    }
}

struct Outline {
    /// The index of each capture group, by its offset.
    groups: SortedMap<usize, u32>,
    /// Where the classes in brackets are.
    classes: Vec<Range<usize>>,
}

fn outline(ast: &Ast) -> Outline {
    let (mut groups, mut classes, mut pending) = (SortedMap::new(), Vec::new(), vec![ast]);
    while let Some(part) = pending.pop() {
        match part {
            Ast::Group(it) => {
                if let Some(index) = it.capture_index() {
                    groups.insert(it.span.start.offset, index);
                }
                pending.push(&it.ast);
            }
            Ast::ClassBracketed(it) => classes.push(it.span.start.offset..it.span.end.offset),
            Ast::Repetition(it) => pending.push(&it.ast),
            Ast::Alternation(it) => pending.extend(&it.asts),
            Ast::Concat(it) => pending.extend(&it.asts),
            _ => {}
        }
    }
    Outline { groups, classes }
}

fn substitute(hir: &Hir, by_group: &SortedMap<u32, &Hir>) -> Hir {
    let all = |parts: &[Hir]| parts.iter().map(|part| substitute(part, by_group)).collect_vec();
    match hir.kind() {
        HirKind::Capture(it) => match by_group.get(&it.index) {
            Some(&fragment) => fragment.clone(),
            None => substitute(&it.sub, by_group),
        },
        &HirKind::Repetition(Repetition { min, max, greedy, ref sub }) => {
            Hir::repetition(Repetition { min, max, greedy, sub: substitute(sub, by_group).into() })
        }
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(options) => Hir::alternation(all(options)),
        _ => hir.clone(),
    }
}

/// What a copy costs. Sixteen ranges of a class take about the room of one node.
fn parts(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Literal(it) => it.0.len(),
        HirKind::Class(Class::Unicode(it)) => 1 + it.ranges().len() / 16,
        other => 1 + other.subs().iter().map(parts).sum::<usize>(),
    }
}

fn nesting(hir: &Hir) -> u32 {
    hir.kind().subs().iter().map(|part| 1 + nesting(part)).max().unwrap_or(0)
}
