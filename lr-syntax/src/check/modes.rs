//! Warns of a token that is wanted where the lexer is never in its mode.
//!
//! If `TEXT` belongs to the mode `string`, and only `QUOTE` pushes that mode, then an entry
//! `pub rule start { TEXT QUOTE }` can never match: the lexer begins in `default`.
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
    /// By mode: the modes that can lie right below it on the stack.
    below: Vec<Modes>,
    /// By mode: the modes that one skip leads to.
    skips: Relation,
}

impl Transitions {
    fn new(rules: &[Rule], modes: usize) -> Self {
        let mut below = vec![Modes::default(); modes];
        // A rule that pops and pushes replaces a mode, so the new one lies on what the old one did.
        let mut replaces: Relation = vec![Vec::new(); modes];
        below[0].insert(0);
        for rule in rules {
            match rule.outcome.push {
                Some(pushed) if rule.outcome.pop => replaces[pushed].push(rule.mode),
                Some(pushed) => {
                    below[pushed].insert(rule.mode);
                }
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

/// A use of a token in a rule.
struct Occurrence {
    token: TokenId,
    place: Place,
    /// The modes that the lexer can be in when the token is wanted there.
    modes: Modes,
}

/// The state of the analysis. Its sets of modes only grow, so it comes to an end.
struct Flow<'a> {
    definition: &'a Definition,
    diagnostics: &'a Diagnostics,
    transitions: Transitions,
    /// By terminal: one of its rules in the lexer. They all have the same mode and outcome.
    lexer_rules: Vec<Option<&'a Rule>>,
    /// By rule: the modes in which it can begin.
    start_modes: Vec<Modes>,
    /// By rule: the modes in which it can end.
    end_modes: Vec<Modes>,
    /// By rule: the rules that use it.
    users: Vec<SortedSet<RuleId>>,
    /// The rules that have to be gone through, because a set that they depend on has grown.
    pending: BitSet,
    /// By token and position in the source, so that all instances of a rule count as one.
    occurrences: SortedMap<(TokenId, Position), Occurrence>,
}

pub(super) fn warn(definition: &Definition, lexing: &Lexing, diagnostics: &mut Diagnostics) {
    let Definition { file, scope, .. } = definition;
    if file.modes.is_empty() {
        return;
    }
    let mut entered: Modes = lexing.rules.iter().filter_map(|it| it.outcome.push).collect();
    entered.insert(0);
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
        let own = name(own);
        let found = lr_core::text::list(modes.iter().map(name), "or");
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
        let mut lexer_rules = vec![None; lowered.grammar.terminals.len()];
        for rule in &lexing.rules {
            if let Some(terminal) = rule.outcome.terminal {
                lexer_rules[terminal.index()] = Some(rule);
            }
        }
        let end_modes = vec![Modes::default(); scope.rules.len()];
        let mut start_modes = end_modes.clone();
        for &entry in &lowered.entries {
            start_modes[entry] = digraph::reachable(&transitions.skips, [0]);
        }
        Self {
            definition,
            diagnostics,
            transitions,
            lexer_rules,
            start_modes,
            end_modes,
            users: vec![SortedSet::new(); scope.rules.len()],
            pending: lowered.entries.iter().copied().collect(),
            occurrences: SortedMap::new(),
        }
    }

    /// The occurrences that are reached, except those under `#[allow(unused)]`.
    fn run(mut self) -> Vec<Occurrence> {
        let Definition { file, scope, .. } = self.definition;
        while let Some(id) = self.pending.first() {
            self.pending.remove(id);
            let rule = &scope.rules[id];
            for alternative in &rule.alternatives {
                let end = self.modes_after(alternative, self.start_modes[id].clone(), id);
                if self.end_modes[id].union_with(&end) {
                    for &user in &self.users[id] {
                        self.pending.insert(user);
                    }
                }
            }
        }
        // Lists and arguments are resolved apart from where they are written, so this goes by
        // place.
        let locate = self.diagnostics.locate;
        let mut allowed = Vec::new();
        for rule in &file.rules {
            for Alternative { attributes, place, .. } in &rule.alternatives {
                if rule.attributes.allow_unused || attributes.allow_unused {
                    allowed.push(locate(place.first)..=locate(place.last));
                }
            }
        }
        let mut occurrences = self.occurrences.into_values();
        occurrences
            .retain(|it| !allowed.iter().any(|range| range.contains(&locate(it.place.first))));
        occurrences
    }

    /// The modes after `term`, which is part of `user` and begins in `modes`.
    fn modes_after(&mut self, term: &Term, modes: Modes, user: RuleId) -> Modes {
        if modes.is_empty() {
            return modes;
        }
        match &term.kind {
            &TermKind::Token { token, .. } => self.modes_after_token(token, term.place, &modes),
            &TermKind::Rule(rule) => {
                self.users[rule].insert(user);
                if self.start_modes[rule].union_with(&modes) {
                    self.pending.insert(rule);
                }
                self.end_modes[rule].clone()
            }
            TermKind::Sequence(sequence) => {
                let mut modes = modes;
                for item in &sequence.items {
                    modes = self.modes_after(item, modes, user);
                }
                modes
            }
            TermKind::Choice(options) => {
                let mut after = Modes::default();
                for option in options {
                    after.union_with(&self.modes_after(option, modes.clone(), user));
                }
                after
            }
        }
    }

    /// Records that `token` is wanted at `place` in `modes`, and gives the modes after it. There
    /// are none if it cannot match in any of `modes`.
    fn modes_after_token(&mut self, token: TokenId, place: Place, modes: &Modes) -> Modes {
        let terminal = self.definition.lowered.terminals[token];
        let Some(rule) = terminal.and_then(|it| self.lexer_rules[it.index()]) else {
            // The text of `error` or of a token without a pattern is unknown, so any mode may
            // follow.
            return (0..self.transitions.below.len()).collect();
        };
        let key = (token, (self.diagnostics.locate)(place.first));
        let unseen = Occurrence { token, place, modes: Modes::default() };
        self.occurrences.get_or_insert_with(key, || unseen).modes.union_with(modes);
        if modes.contains(rule.mode) { self.transitions.after(rule) } else { Modes::default() }
    }
}
