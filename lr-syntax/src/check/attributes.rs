//! Warns of attributes and fragments that have no effect.
//!
//! An attribute is judged by what it did to the finished lexer and table. So `#[prec(X)]` gets a
//! warning if no production of its alternative takes part in a shift/reduce conflict with that
//! precedence. An unused rule has a warning of its own, and its attributes get none here.

use super::Lexing;
use super::lexer::declaration_span;
use crate::Definition;
use crate::ast::{self, Atom, Folding, Text};
use crate::diagnostic::{Diagnostics, Place};
use crate::resolve::{Rule, RuleId, Scope, Sequence, Term, TermKind, TokenId};
use lr_core::bit_set::{BitSet, TerminalSet};
use lr_core::collections::{SortedMap, SortedSet};
use lr_core::lexer::pattern::cases;
use lr_core::precedence::{Precedence, Reason};
use lr_core::table::{ConflictCounts, Table};

pub(super) fn warn(
    definition: &Definition,
    table: &Table,
    lexing: &Lexing,
    diagnostics: &mut Diagnostics,
) {
    check_header(definition, table, diagnostics);
    check_contextual_forks(definition, table, lexing, diagnostics);
    check_ignore_case(definition, diagnostics);
    check_fragments(&definition.file, lexing, diagnostics);
    check_tokens(definition, lexing, diagnostics);
    check_rules(definition, table, diagnostics);
}

fn no_effect(diagnostics: &mut Diagnostics, place: impl Into<Place>, attribute: &str, why: &str) {
    diagnostics.warning(place, format!("`#[{attribute}]` has no effect: {why}"));
}

/// Warns if `#[ignore_case]` affects no literal, and of letters beyond ASCII that it does not
/// cover.
fn check_ignore_case(Definition { file, scope, .. }: &Definition, diagnostics: &mut Diagnostics) {
    let Some(folding) = file.header.attributes.ignore_case else { return };
    let mut has_effect = false;
    let mut visit = |text: &Text, allow_unused: bool| {
        if text.is_regex {
            return;
        }
        let mut letters = str::from_utf8(&text.value).unwrap_or_default().chars();
        let non_ascii = letters.find(|&letter| !letter.is_ascii() && cases(letter).len() > 1);
        has_effect |= non_ascii.is_some() || text.value.iter().any(u8::is_ascii_alphabetic);
        if let Some(letter) = non_ascii
            && folding == Folding::Ascii
            && !allow_unused
        {
            let message =
                format!("`#[ignore_case]` is for ASCII, so `{letter}` matches only in this case");
            diagnostics.warning(text.span, message).help("write #[ignore_case(unicode)]");
        }
    };
    for token in &file.tokens {
        for text in &token.patterns {
            visit(text, token.attributes.allow_unused);
        }
        if let Some(Atom::Text(text)) = &token.name {
            visit(text, true);
        }
    }
    for fragment in &file.fragments {
        if let Some(text) = &fragment.pattern {
            visit(text, fragment.attributes.allow_unused);
        }
    }
    for token in &scope.tokens.all {
        if let Some(text) = &token.pattern {
            visit(text, false);
        }
    }
    if !has_effect {
        let letter =
            if folding == Folding::Ascii { "an ASCII letter" } else { "a letter with cases" };
        let why = format!("no literal has {letter}, and a regex needs `(?i)`");
        no_effect(diagnostics, &file.header.name, "ignore_case", &why);
    }
}

fn check_fragments(file: &ast::File, lexing: &Lexing, diagnostics: &mut Diagnostics) {
    for (index, ast::Fragment { attributes, name, .. }) in file.fragments.iter().enumerate() {
        if !lexing.used_fragments.contains(index) && !attributes.allow_unused {
            let warning = diagnostics.warning(name, format!("the fragment `{name}` is never used"));
            warning.help(format!("a regex uses it as `(?&{})`", ast::spelling(name)));
        }
    }
}

/// Warns of a `#[fork] contextual` token whose text the parser could never take as another token.
fn check_contextual_forks(
    definition: &Definition,
    table: &Table,
    lexing: &Lexing,
    diagnostics: &mut Diagnostics,
) {
    let rivals = lexing.lexer.fork_rivals();
    let has_rival = |terminal| {
        let Some(rivals) = rivals.get(&terminal) else { return false };
        rivals.terminals().any(|rival| table.can_shift_both(terminal, rival))
    };
    for (token, terminal) in definition.scope.tokens.all.iter().zip(&definition.lowered.terminals) {
        if token.forks
            && let Some(span) = token.contextual
            && let Some(terminal) = *terminal
            && !has_rival(terminal)
        {
            let why = format!("where {} can come, its text can be no other token", token.name);
            no_effect(diagnostics, span, "fork", &why);
        }
    }
}

fn check_header(
    Definition { file, .. }: &Definition,
    table: &Table,
    diagnostics: &mut Diagnostics,
) {
    let attributes = &file.header.attributes;
    if attributes.is_glr && table.forks.is_empty() {
        no_effect(diagnostics, &file.header.name, "method(glr)", "the grammar has no conflict");
    }
    if let Some(ast::DeclaredConflicts { counts, place }) = attributes.conflicts
        && counts == ConflictCounts::default()
    {
        no_effect(diagnostics, place, "conflicts", "it declares none");
    }
}

fn check_tokens(definition: &Definition, lexing: &Lexing, diagnostics: &mut Diagnostics) {
    let Definition { file, scope, lowered, .. } = definition;
    let pushed_modes = lexing.pushed_modes();
    // The declarations whose priority decides a tie.
    let mut prioritized = BitSet::default();
    for rule in lexing.lexer.prioritized.iter() {
        if let Some(declaration) = lexing.origins[rule].declaration {
            prioritized.insert(declaration);
        }
    }
    // The declarations of the tokens in use whose only value is their text, which no rule needs.
    let mut unread = BitSet::default();
    for id in lowered.used_tokens.iter() {
        let token = &scope.tokens[id];
        let is_unread = token.has_text && token.computed.is_none() && !lowered.texts.contains(id);
        if is_unread && let Some(declaration) = token.declaration {
            unread.insert(declaration);
        }
    }

    for (index, token) in file.tokens.iter().enumerate() {
        let attributes = &token.attributes;
        if attributes.allow_unused {
            continue;
        }
        let Some(span) = declaration_span(token) else { continue };
        let mut warn_if = |applies: bool, attribute: &str, why: &str| {
            if applies {
                no_effect(diagnostics, span, attribute, why);
            }
        };
        if let (Some(given), Some(own)) = (&attributes.name, &token.name) {
            warn_if(*given == own.spelling(), "name", "it is the token's own name");
        }
        warn_if(
            attributes.missing.is_some() && unread.contains(index),
            "missing",
            "no rule uses this token's text",
        );
        if token.patterns.is_empty() {
            let why = "this token has no pattern";
            warn_if(attributes.priority != 0, "priority", why);
            warn_if(attributes.scan.is_some(), "scan", why);
            warn_if(attributes.not_before.is_some(), "not_before", why);
            warn_if(attributes.push.is_some() && file.scanner.is_none(), "push", why);
            warn_if(attributes.pop && file.scanner.is_none(), "pop", why);
            continue;
        }
        warn_if(
            attributes.priority != 0 && !prioritized.contains(index),
            "priority",
            "it decides no tie with another pattern",
        );
        warn_if(
            attributes.pop && token.mode == 0 && !pushed_modes.contains(0),
            "pop",
            "no mode is open here, as no token has #[push(default)]",
        );
    }
}

/// What the attributes of one alternative have done to the conflicts of its productions.
#[derive(Clone, Default)]
struct Effects {
    /// The terminals that are shifted because of `#[prefer_shift]`.
    shifted: TerminalSet,
    /// The terminals on which `#[fork]` has made a fork.
    forked: TerminalSet,
    /// The precedences that the productions have in shift/reduce conflicts, settled or open, other
    /// than those that `#[prefer_shift]` settles.
    precedences: SortedSet<Option<Precedence>>,
}

impl Effects {
    fn add(&mut self, other: &Self) {
        self.shifted.union_with(&other.shifted);
        self.forked.union_with(&other.forked);
        self.precedences.extend(other.precedences.iter().copied());
    }

    /// The effects for each of the lowered alternatives.
    fn of_table(Definition { lowered, .. }: &Definition, table: &Table) -> Vec<Self> {
        let mut all = vec![Self::default(); lowered.alternatives.len()];
        for resolution in &table.resolutions {
            let production = &lowered.grammar[resolution.production];
            let Some(effects) = all.get_mut(production.origin) else { continue };
            match resolution.reason {
                Reason::PreferShift => effects.shifted.insert(resolution.terminal.index()),
                _ => effects.precedences.insert(production.precedence),
            };
        }
        // In a ported grammar, a `#[prec]` can be what keeps a conflict open.
        for conflict in table.conflicts.iter().chain(&table.forks) {
            if conflict.contest.shift.is_none() {
                continue;
            }
            for &id in &conflict.contest.reductions {
                let production = &lowered.grammar[id];
                if let Some(effects) = all.get_mut(production.origin) {
                    effects.precedences.insert(production.precedence);
                }
            }
        }
        for fork in &table.forks {
            for &id in &fork.contest.reductions {
                let production = &lowered.grammar[id];
                if production.fork.is_some()
                    && let Some(effects) = all.get_mut(production.origin)
                {
                    effects.forked.insert(fork.terminal.index());
                }
            }
        }
        all
    }
}

/// Checks `#[inline]` and the attributes of the alternatives, in each rule that is in use.
fn check_rules(definition: &Definition, table: &Table, diagnostics: &mut Diagnostics) {
    let Definition { file, scope, lowered, .. } = definition;
    // By declaration and position, so that all instances and expansions of an alternative count.
    let mut effects: Vec<SortedMap<usize, Effects>> = vec![SortedMap::new(); file.rules.len()];
    // The declarations of the inline rules that are expanded somewhere.
    let mut expanded = BitSet::default();
    let by_origin = Effects::of_table(definition, table);
    let mut forked = vec![TerminalSet::default(); scope.rules.len()];
    for (alternative, own) in lowered.alternatives.iter().zip(&by_origin) {
        forked[alternative.rule].union_with(&own.forked);
    }
    for (alternative, mut own) in lowered.alternatives.iter().zip(by_origin) {
        let rule = &scope.rules[alternative.rule];
        let term = &rule.alternatives[alternative.index];
        // A `#[fork]` also reaches the lists in its alternative.
        if !table.forks.is_empty() {
            for &list in &rules_in(scope, term, &|it| it.inline || it.declaration.is_none()) {
                own.forked.union_with(&forked[list]);
            }
        }
        if let Some(declaration) = rule.declaration {
            effects[declaration].get_or_default(alternative.index).add(&own);
        }
        // The productions do not show which alternative of an inline rule had an effect, so all
        // get the credit.
        for &inner in &rules_in(scope, term, &|it| it.inline) {
            let Some(declaration) = scope.rules[inner].declaration else { continue };
            expanded.insert(declaration);
            for index in 0..scope.rules[inner].alternatives.len() {
                effects[declaration].get_or_default(index).add(&own);
            }
        }
    }

    let mut seen = BitSet::default();
    for rule in lowered.used_rules.iter().map(|id| &scope.rules[id]) {
        let Some(declaration) = rule.declaration else { continue };
        if !seen.insert(declaration) {
            continue;
        }
        let ast::Rule { attributes, name, alternatives, .. } = &file.rules[declaration];
        if attributes.allow_unused {
            continue;
        }
        if attributes.inline && !expanded.contains(declaration) {
            no_effect(diagnostics, name, "inline", "no other rule uses this one");
        }
        for (&index, effects) in &effects[declaration] {
            let attributes = &alternatives[index].attributes;
            if let TermKind::Sequence(resolved) = &rule.alternatives[index].kind
                && !attributes.allow_unused
            {
                check_alternative(definition, attributes, resolved, effects, diagnostics);
            }
        }
    }
}

fn check_alternative(
    definition: &Definition,
    attributes: &ast::Attributes,
    resolved: &Sequence,
    effects: &Effects,
    diagnostics: &mut Diagnostics,
) {
    let is_among = |token: TokenId, terminals: &TerminalSet| {
        definition.lowered.terminals[token].is_some_and(|it| terminals.contains(it.index()))
    };
    if let Some(label) = &attributes.label
        && definition.nodes.is_none()
        && definition.ast.is_none()
    {
        let why = "the header has no #[nodes(…)] or #[ast(…)]";
        no_effect(diagnostics, label, &format!("node({label})"), why);
    }
    if let (Some(level), Some(precedence)) = (&attributes.precedence, resolved.precedence)
        && !effects.precedences.contains(&precedence.precedence())
    {
        let attribute = format!("prec({})", level.spelling());
        no_effect(diagnostics, level.span(), &attribute, "it settles no conflict");
    }
    if let (Some(written), Some(fork)) = (&attributes.fork, &resolved.fork) {
        let why = "this alternative ends in no open conflict";
        if written.on.is_none() && effects.forked.is_empty() {
            no_effect(diagnostics, written.place, "fork", why);
        }
        if let (Some(atoms), Some(tokens)) = (&written.on, &fork.on) {
            for (atom, &token) in atoms.iter().zip(tokens) {
                if !is_among(token, &effects.forked) {
                    let attribute = format!("fork({})", atom.spelling());
                    no_effect(
                        diagnostics,
                        atom.span(),
                        &attribute,
                        &format!("{why} on that token"),
                    );
                }
            }
        }
    }
    for (atom, &token) in attributes.prefer_shift.iter().zip(&resolved.prefer_shift) {
        if !is_among(token, &effects.shifted) {
            let attribute = format!("prefer_shift({})", atom.spelling());
            no_effect(diagnostics, atom.span(), &attribute, "it settles no conflict");
        }
    }
}

/// The `wanted` rules that `term` uses, directly or by way of other `wanted` rules.
fn rules_in(scope: &Scope, term: &Term, wanted: &dyn Fn(&Rule) -> bool) -> SortedSet<RuleId> {
    let mut found = SortedSet::new();
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        let parts = match &term.kind {
            &TermKind::Rule(id) if wanted(&scope.rules[id]) && found.insert(id) => {
                &scope.rules[id].alternatives
            }
            TermKind::Sequence(sequence) => &sequence.items,
            TermKind::Choice(options) => options,
            _ => continue,
        };
        pending.extend(parts.iter().map(|part| &**part));
    }
    found
}
