//! Warns of a token that is wanted where the lexer is never in its mode.
//!
//! A data-flow analysis carries the set of possible modes through the rules. It merges all uses of
//! a rule, and lets `#[pop]` return to any mode that can lie below, so a set can be too large but
//! never too small: a warning is always right.

use super::Lexing;
use crate::Definition;
use crate::ast::{Alternative, spelling};
use crate::diagnostic::{Diagnostics, Place, Position};
use crate::resolve::{RuleId, Term, TermKind, TokenId};
use lr_core::bit_set::BitSet;
use lr_core::collections::{CollectVec, SortedMap, SortedSet};
use lr_core::digraph::{self, Relation};
use lr_core::lexer::Rule;

/// Modes, by their numbers.
type Modes = BitSet;

/// What the tokens and skips of a lexer do to its mode.
struct Transitions {
    /// By mode: those that can lie right below it on the stack.
    below: Vec<Modes>,
    /// By mode: those that one skip leads to.
    skips: Relation,
}

impl Transitions {
    fn new(rules: &[Rule], modes: usize) -> Self {
        let mut below = vec![Modes::default(); modes];
        let mut replaces: Relation = vec![Vec::new(); modes];
        below[0].insert(0);
        for rule in rules {
            match rule.outcome.push {
                Some(pushed) if rule.outcome.pop => replaces[pushed].push(rule.mode),
                Some(pushed) => _ = below[pushed].insert(rule.mode),
                None => {}
            }
        }
        digraph::close_over(&replaces, &mut below);
        let mut transitions = Self { below, skips: vec![Vec::new(); modes] };
        for skip in rules.iter().filter(|rule| rule.outcome.terminal.is_none()) {
            let targets = transitions.targets(skip);
            transitions.skips[skip.mode].extend(targets);
        }
        transitions
    }

    /// The modes right after a match of `rule`.
    fn targets(&self, rule: &Rule) -> Vec<usize> {
        match rule.outcome.push {
            Some(pushed) => vec![pushed],
            None if rule.outcome.pop => self.below[rule.mode].iter().collect_vec(),
            None => vec![rule.mode],
        }
    }

    /// The modes in which the token after a match of `rule` can be read.
    fn after(&self, rule: &Rule) -> Modes {
        digraph::reachable(&self.skips, self.targets(rule))
    }
}

/// A token where a rule has it.
struct Occurrence {
    token: TokenId,
    place: Place,
    modes: Modes,
}

struct Flow<'a> {
    definition: &'a Definition,
    diagnostics: &'a Diagnostics,
    transitions: Transitions,
    /// By terminal: one of its rules in the lexer. They all have the same mode and outcome.
    patterns: Vec<Option<&'a Rule>>,
    /// By rule: the modes in which it can begin.
    entries: Vec<Modes>,
    /// By rule: the modes in which it can end.
    exits: Vec<Modes>,
    /// By rule: those that use it.
    users: Vec<SortedSet<RuleId>>,
    pending: BitSet,
    /// By token and position in the source, so that all instances of a rule count as one.
    occurrences: SortedMap<(TokenId, Position), Occurrence>,
}

pub(super) fn warn(definition: &Definition, lexing: &Lexing, diagnostics: &mut Diagnostics) {
    let Definition { file, scope, .. } = definition;
    if file.modes.is_empty() {
        return;
    }
    let entered: Modes = lexing.rules.iter().filter_map(|it| it.outcome.push).chain([0]).collect();
    let name = |mode: usize| match mode.checked_sub(1) {
        Some(index) => format!("`{}`", spelling(&file.modes[index])),
        None => "`default`".into(),
    };
    let occurrences = Flow::new(definition, lexing, diagnostics).run();
    for Occurrence { token, place, modes } in occurrences {
        let token = &scope.tokens[token];
        let declared = token.declaration.map(|index| &file.tokens[index]);
        let own = declared.map_or(0, |it| it.mode);
        // A mode that is never entered has a warning of its own.
        if modes.contains(own)
            || !entered.contains(own)
            || declared.is_some_and(|it| it.attributes.allow_unused)
        {
            continue;
        }
        let (own, found) = (name(own), lr_core::text::list(modes.iter().map(name), "or"));
        let message = format!(
            "`{}` can never match here: it belongs to the mode {own}, and the lexer is in {found}",
            token.name
        );
        diagnostics.warning(place, message);
    }
}

impl<'a> Flow<'a> {
    fn new(definition: &'a Definition, lexing: &'a Lexing, diagnostics: &'a Diagnostics) -> Self {
        let Definition { file, scope, lowered, .. } = definition;
        let transitions = Transitions::new(&lexing.rules, file.modes.len() + 1);
        let mut patterns = vec![None; lowered.grammar.terminals.len()];
        for rule in &lexing.rules {
            rule.outcome.terminal.inspect(|terminal| patterns[terminal.index()] = Some(rule));
        }
        let exits = vec![Modes::default(); scope.rules.len()];
        let mut entries = exits.clone();
        for &entry in &lowered.entries {
            entries[entry] = digraph::reachable(&transitions.skips, [0]);
        }
        Self {
            definition,
            diagnostics,
            transitions,
            patterns,
            entries,
            exits,
            users: vec![SortedSet::new(); scope.rules.len()],
            pending: lowered.entries.iter().copied().collect(),
            occurrences: SortedMap::new(),
        }
    }

    /// The occurrences that are reached, but for those under `#[allow(unused)]`.
    fn run(mut self) -> Vec<Occurrence> {
        let Definition { file, scope, .. } = self.definition;
        while let Some(id) = self.pending.first() {
            self.pending.remove(id);
            let rule = &scope.rules[id];
            for alternative in &rule.alternatives {
                let exit = self.through(alternative, self.entries[id].clone(), id);
                if self.exits[id].union_with(&exit) {
                    for &user in &self.users[id] {
                        self.pending.insert(user);
                    }
                }
            }
        }
        // Lists and arguments are resolved apart from where they are written, so this goes by place.
        let locate = self.diagnostics.locate;
        let allowed = file.rules.iter().flat_map(|rule| {
            let allows =
                |it: &&Alternative| rule.attributes.allow_unused || it.attributes.allow_unused;
            rule.alternatives.iter().filter(allows)
        });
        let allowed: Vec<_> =
            allowed.map(|it| locate(it.place.first)..=locate(it.place.last)).collect_vec();
        let mut occurrences = self.occurrences.into_values();
        occurrences
            .retain(|it| !allowed.iter().any(|range| range.contains(&locate(it.place.first))));
        occurrences
    }

    /// The modes after `term`, which is part of `user` and begins in `modes`.
    fn through(&mut self, term: &Term, modes: Modes, user: RuleId) -> Modes {
        if modes.is_empty() {
            return modes;
        }
        match &term.kind {
            &TermKind::Token { token, .. } => self.token(token, term.place, &modes),
            &TermKind::Rule(rule) => {
                self.users[rule].insert(user);
                if self.entries[rule].union_with(&modes) {
                    self.pending.insert(rule);
                }
                self.exits[rule].clone()
            }
            TermKind::Sequence(sequence) => {
                sequence.items.iter().fold(modes, |modes, item| self.through(item, modes, user))
            }
            TermKind::Choice(options) => {
                let mut after = Modes::default();
                for option in options {
                    after.union_with(&self.through(option, modes.clone(), user));
                }
                after
            }
        }
    }

    fn token(&mut self, token: TokenId, place: Place, modes: &Modes) -> Modes {
        let terminal = self.definition.lowered.terminals[token];
        let Some(rule) = terminal.and_then(|it| self.patterns[it.index()]) else {
            // What stands for `error` or for a token without a pattern is not known.
            return (0..self.transitions.below.len()).collect();
        };
        let key = (token, (self.diagnostics.locate)(place.first));
        let unseen = Occurrence { token, place, modes: Modes::default() };
        self.occurrences.get_or_insert_with(key, || unseen).modes.union_with(modes);
        if modes.contains(rule.mode) { self.transitions.after(rule) } else { Modes::default() }
    }
}
