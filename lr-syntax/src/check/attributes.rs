//! Warns of attributes and fragments that have no effect.
//!
//! An unused token or rule has a warning of its own, and gets none here.

use super::Lexing;
use crate::Definition;
use crate::ast::{self, Atom, Folding, Text};
use crate::diagnostic::{Diagnostics, Place};
use crate::resolve::{Rule, RuleId, Scope, Sequence, Term, TermKind};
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
    of_header(definition, table, diagnostics);
    of_contextual(definition, table, lexing, diagnostics);
    of_ignore_case(definition, diagnostics);
    of_fragments(&definition.file, lexing, diagnostics);
    of_tokens(definition, lexing, diagnostics);
    of_rules(definition, table, diagnostics);
}

fn no_effect(diagnostics: &mut Diagnostics, place: impl Into<Place>, attribute: &str, why: &str) {
    diagnostics.warning(place, format!("`#[{attribute}]` has no effect: {why}"));
}

fn of_ignore_case(Definition { file, scope, .. }: &Definition, diagnostics: &mut Diagnostics) {
    let Some(folding) = file.header.attributes.ignore_case else { return };
    let mut has_effect = false;
    let mut visit = |text: &Text, allow_unused: bool| {
        if text.is_regex {
            return;
        }
        let mut letters = str::from_utf8(&text.value).unwrap_or_default().chars();
        let other = letters.find(|&letter| !letter.is_ascii() && cases(letter).len() > 1);
        has_effect |= other.is_some() || text.value.iter().any(u8::is_ascii_alphabetic);
        if let Some(letter) = other.filter(|_| folding == Folding::Ascii && !allow_unused) {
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

fn of_fragments(file: &ast::File, lexing: &Lexing, diagnostics: &mut Diagnostics) {
    for (index, ast::Fragment { attributes, name, .. }) in file.fragments.iter().enumerate() {
        if !lexing.used_fragments.contains(index) && !attributes.allow_unused {
            let warning = diagnostics.warning(name, format!("the fragment `{name}` is never used"));
            warning.help(format!("a regex uses it as `(?&{})`", ast::spelling(name)));
        }
    }
}

fn of_contextual(
    definition: &Definition,
    table: &Table,
    lexing: &Lexing,
    diagnostics: &mut Diagnostics,
) {
    let rivals = lexing.lexer.fork_rivals();
    let has_rival = |terminal| {
        let mut rivals = rivals.get(&terminal).into_iter().flat_map(|it| it.terminals());
        rivals.any(|rival| table.can_shift_both(terminal, rival))
    };
    for (token, terminal) in definition.scope.tokens.all.iter().zip(&definition.lowered.terminals) {
        if let (true, Some(span), Some(terminal)) = (token.forks, token.contextual, *terminal)
            && !has_rival(terminal)
        {
            let why = format!("where {} can come, its text can be no other token", token.name);
            no_effect(diagnostics, span, "fork", &why);
        }
    }
}

fn of_header(Definition { file, .. }: &Definition, table: &Table, diagnostics: &mut Diagnostics) {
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

fn of_tokens(definition: &Definition, lexing: &Lexing, diagnostics: &mut Diagnostics) {
    let Definition { file, scope, lowered, .. } = definition;
    let prioritized: BitSet = lexing
        .lexer
        .prioritized
        .iter()
        .filter_map(|rule| lexing.origins[rule].declaration)
        .collect();
    let pushed: BitSet = lexing.pushed_modes();
    let unread = lowered.used_tokens.iter().filter(|&id| {
        let token = &scope.tokens[id];
        token.has_text && token.computed.is_none() && !lowered.texts.contains(id)
    });
    let unread: BitSet = unread.filter_map(|id| scope.tokens[id].declaration).collect();

    for (index, token) in file.tokens.iter().enumerate() {
        let attributes = &token.attributes;
        let span = token.name.as_ref().map(Atom::span).or(token.patterns.first().map(|it| it.span));
        let Some(span) = span.filter(|_| !attributes.allow_unused) else { continue };
        let mut warn = |applies: bool, attribute: &str, why: &str| {
            if applies {
                no_effect(diagnostics, span, attribute, why);
            }
        };
        let is_own_name =
            |name: &String| token.name.as_ref().is_some_and(|it| it.spelling() == *name);
        warn(
            attributes.name.as_ref().is_some_and(is_own_name),
            "name",
            "it is the token's own name",
        );
        warn(
            attributes.missing.is_some() && unread.contains(index),
            "missing",
            "no rule uses this token's text",
        );
        if token.patterns.is_empty() {
            let why = "this token has no pattern";
            warn(attributes.priority != 0, "priority", why);
            warn(attributes.scan.is_some(), "scan", why);
            warn(attributes.not_before.is_some(), "not_before", why);
            warn(attributes.push.is_some() && file.scanner.is_none(), "push", why);
            warn(attributes.pop && file.scanner.is_none(), "pop", why);
            continue;
        }
        warn(
            attributes.priority != 0 && !prioritized.contains(index),
            "priority",
            "it decides no tie with another pattern",
        );
        warn(
            attributes.pop && token.mode == 0 && !pushed.contains(0),
            "pop",
            "no mode is open here, as no token has #[push(default)]",
        );
    }
}

/// The part that the productions of one alternative take in conflicts.
#[derive(Clone, Default)]
struct Contests {
    /// The terminals that they yield to by `#[prefer_shift]`.
    yielded: TerminalSet,
    /// The terminals on which they ask for a fork, and get one.
    forked: TerminalSet,
    /// The precedences that they bring to the others.
    precedences: SortedSet<Option<Precedence>>,
}

impl Contests {
    fn add(&mut self, other: &Self) {
        self.yielded.union_with(&other.yielded);
        self.forked.union_with(&other.forked);
        self.precedences.extend(other.precedences.iter().copied());
    }

    /// By origin.
    fn of_table(Definition { lowered, .. }: &Definition, table: &Table) -> Vec<Self> {
        let mut all = vec![Self::default(); lowered.alternatives.len()];
        for resolution in &table.resolutions {
            let production = &lowered.grammar[resolution.production];
            let Some(contests) = all.get_mut(production.origin) else { continue };
            match resolution.reason {
                Reason::PreferShift => contests.yielded.insert(resolution.terminal.index()),
                _ => contests.precedences.insert(production.precedence),
            };
        }
        // In a ported grammar, a `#[prec]` can be what keeps a conflict open.
        let open =
            table.conflicts.iter().chain(&table.forks).filter(|it| it.contest.shift.is_some());
        for production in open.flat_map(|it| &it.contest.reductions).map(|&id| &lowered.grammar[id])
        {
            if let Some(contests) = all.get_mut(production.origin) {
                contests.precedences.insert(production.precedence);
            }
        }
        for fork in &table.forks {
            for &id in &fork.contest.reductions {
                let production = &lowered.grammar[id];
                if production.fork.is_some()
                    && let Some(contests) = all.get_mut(production.origin)
                {
                    contests.forked.insert(fork.terminal.index());
                }
            }
        }
        all
    }
}

fn of_rules(definition: &Definition, table: &Table, diagnostics: &mut Diagnostics) {
    let Definition { file, scope, lowered, .. } = definition;
    // By declaration and position, so that all instances and expansions of an alternative count.
    let mut contests: Vec<SortedMap<usize, Contests>> = vec![SortedMap::new(); file.rules.len()];
    let mut expanded = BitSet::default();
    let by_origin = Contests::of_table(definition, table);
    let mut forked = vec![TerminalSet::default(); scope.rules.len()];
    for (alternative, own) in lowered.alternatives.iter().zip(&by_origin) {
        forked[alternative.rule].union_with(&own.forked);
    }
    for (alternative, mut own) in lowered.alternatives.iter().zip(by_origin) {
        let rule = &scope.rules[alternative.rule];
        let term = &rule.alternatives[alternative.index];
        if !table.forks.is_empty() {
            for &list in &rules_in(scope, term, &|it| it.inline || it.declaration.is_none()) {
                own.forked.union_with(&forked[list]);
            }
        }
        if let Some(declaration) = rule.declaration {
            contests[declaration].get_or_default(alternative.index).add(&own);
        }
        for &inner in &rules_in(scope, term, &|it| it.inline) {
            let Some(declaration) = scope.rules[inner].declaration else { continue };
            expanded.insert(declaration);
            for index in 0..scope.rules[inner].alternatives.len() {
                contests[declaration].get_or_default(index).add(&own);
            }
        }
    }

    let mut seen = BitSet::default();
    for rule in lowered.used_rules.iter().map(|id| &scope.rules[id]) {
        let Some(declaration) = rule.declaration.filter(|&it| seen.insert(it)) else { continue };
        let ast::Rule { attributes, name, alternatives, .. } = &file.rules[declaration];
        if attributes.allow_unused {
            continue;
        }
        if attributes.inline && !expanded.contains(declaration) {
            no_effect(diagnostics, name, "inline", "no other rule uses this one");
        }
        for (&index, contests) in &contests[declaration] {
            if let TermKind::Sequence(resolved) = &rule.alternatives[index].kind
                && !alternatives[index].attributes.allow_unused
            {
                of_alternative(
                    definition,
                    &alternatives[index].attributes,
                    resolved,
                    contests,
                    diagnostics,
                );
            }
        }
    }
}

fn of_alternative(
    definition: &Definition,
    attributes: &ast::Attributes,
    resolved: &Sequence,
    contests: &Contests,
    diagnostics: &mut Diagnostics,
) {
    if let (Some(label), None, None) = (&attributes.label, &definition.nodes, &definition.ast) {
        no_effect(
            diagnostics,
            label,
            &format!("node({label})"),
            "the header has no #[nodes(…)] or #[ast(…)]",
        );
    }
    if let (Some(level), Some(precedence)) = (&attributes.precedence, resolved.precedence)
        && !contests.precedences.contains(&precedence.precedence())
    {
        let attribute = format!("prec({})", level.spelling());
        no_effect(diagnostics, level.span(), &attribute, "it settles no conflict");
    }
    if let (Some(written), Some(fork)) = (&attributes.fork, &resolved.fork) {
        let why = "this alternative ends in no open conflict";
        if written.on.is_none() && contests.forked.is_empty() {
            no_effect(diagnostics, written.place, "fork", why);
        }
        for (atom, &token) in written.on.iter().flatten().zip(fork.on.iter().flatten()) {
            if definition.lowered.terminals[token]
                .is_none_or(|it| !contests.forked.contains(it.index()))
            {
                let attribute = format!("fork({})", atom.spelling());
                no_effect(diagnostics, atom.span(), &attribute, &format!("{why} on that token"));
            }
        }
    }
    for (atom, &token) in attributes.prefer_shift.iter().zip(&resolved.prefer_shift) {
        if definition.lowered.terminals[token]
            .is_none_or(|it| !contests.yielded.contains(it.index()))
        {
            let attribute = format!("prefer_shift({})", atom.spelling());
            no_effect(diagnostics, atom.span(), &attribute, "it settles no conflict");
        }
    }
}

/// The `wanted` rules in `term`, and in those, at any depth.
fn rules_in(scope: &Scope, term: &Term, wanted: &dyn Fn(&Rule) -> bool) -> SortedSet<RuleId> {
    let (mut found, mut pending) = (SortedSet::new(), vec![term]);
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
