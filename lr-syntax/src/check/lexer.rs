//! Builds the lexer from tokens, skips and the patterns in rules.

use super::patterns::Patterns;
use crate::Definition;
use crate::ast::{self, Text, spelling};
use crate::diagnostic::Diagnostics;
use lr_core::bit_set::BitSet;
use lr_core::collections::CollectVec;
use lr_core::grammar::TerminalId;
use lr_core::lexer::pattern::Pattern;
use lr_core::lexer::{Lexer, Outcome, Rule, Tie};
use lr_core::table::Table;
use proc_macro2::{Span, TokenStream};

/// A lexer, and its ties to the source.
pub struct Lexing {
    /// The lexer. Under `extern` it matches nothing.
    pub lexer: Lexer,
    /// The paths of the scan hooks, by their numbers.
    pub hooks: Vec<TokenStream>,
    /// What it was built from.
    pub rules: Vec<Rule>,
    /// By rule.
    pub origins: Vec<Origin>,
    /// The patterns of `#[not_before]`, by their numbers.
    pub guards: Vec<Pattern>,
    /// By declaration: what a token does, whether it has a pattern or not.
    pub outcomes: Vec<Outcome>,
    /// Those of [`ast::File::fragments`] that some regex names.
    pub used_fragments: BitSet,
}

/// Where a lexer's rule comes from.
pub struct Origin {
    /// What messages call it.
    pub name: String,
    /// Its pattern.
    pub span: Span,
    /// Its `token` or `skip` in [`ast::File::tokens`]. A pattern in a rule has none.
    pub declaration: Option<usize>,
    /// Whether it is not to be warned of.
    pub allow_unused: bool,
}

/// `bytes` as text, with escapes if they are not UTF-8.
pub(super) fn as_text(bytes: &[u8]) -> String {
    std::str::from_utf8(bytes).map_or_else(|_| bytes.escape_ascii().to_string(), str::to_owned)
}

/// Builds the lexer.
pub fn build(definition: &Definition, diagnostics: &mut Diagnostics) -> Option<Lexing> {
    let Definition { file, scope, lowered, .. } = definition;
    let mut builder = Builder {
        file,
        patterns: Patterns::new(file, diagnostics),
        diagnostics,
        rules: Vec::new(),
        origins: Vec::new(),
        hooks: Vec::new(),
        guards: Vec::new(),
    };
    let mut outcomes = vec![Outcome::default(); file.tokens.len()];
    let mut undeclared = Vec::new();
    for (terminal, id) in lowered.tokens() {
        let token = &scope.tokens[id];
        let outcome = Outcome {
            terminal: Some(terminal),
            contextual: token.contextual.is_some(),
            forks: token.forks,
            ..Outcome::default()
        };
        match (token.declaration, &token.pattern) {
            (Some(index), _) => outcomes[index] = outcome,
            (_, Some(pattern)) => undeclared.push((pattern, outcome)),
            _ => {}
        }
        if let Some(span) = token.contextual.filter(|_| !token.has_pattern) {
            builder
                .diagnostics
                .error(span, format!("{} has no pattern, so it cannot be contextual", token.name));
        }
    }
    for (index, (declared, outcome)) in file.tokens.iter().zip(&mut outcomes).enumerate() {
        // A second token of one name has been reported, and has no terminal.
        if declared.name.is_none() || outcome.terminal.is_some() {
            builder.declared(index, outcome);
        }
    }
    check_scanner(file, builder.diagnostics);
    for (pattern, outcome) in undeclared {
        builder.add(pattern, pattern.spelling.clone(), None, outcome);
    }
    let Builder { rules, origins, hooks, guards, patterns: Patterns { used, .. }, .. } = builder;
    let lexer = Lexer::with_guards(&rules, file.modes.len() + 1, &guards).map_err(|error| {
        let span = origins.get(error.rule).map_or(file.header.name.span(), |origin| origin.span);
        diagnostics
            .error(span, lr_core::text::wrap(&error.to_string(), lr_core::explain::WIDTH, 0));
    });
    let lexing = Lexing {
        lexer: lexer.ok()?,
        hooks,
        rules,
        origins,
        guards,
        outcomes,
        used_fragments: used,
    };
    for tie in lexing.lexer.ties.iter().filter(|tie| lexing.contextual_pair(tie).is_none()) {
        lexing.report(tie, diagnostics);
    }
    Some(lexing)
}

/// Reports the misuses of `type Scanner` and `#[observe]`.
fn check_scanner(file: &ast::File, diagnostics: &mut Diagnostics) {
    let start = |tokens: &TokenStream| tokens.clone().into_iter().next().map(|it| it.span());
    if let Some(span) = file.scanner.as_ref().filter(|_| file.external.is_some()).and_then(start) {
        diagnostics.error(span, "a grammar with `extern` tokens has no lexer, so no scanner");
    }
    let tokens = file.tokens.iter().map(|token| &token.attributes);
    for attributes in tokens.chain(file.rules.iter().map(|rule| &rule.attributes)) {
        match attributes.observe.as_ref().and_then(start) {
            Some(span) if file.scanner.is_none() && file.has_all_names => {
                let error = diagnostics
                    .error(span, "an observer tells a scanner, and this grammar has none");
                error.help("add `type Scanner = …;`");
            }
            Some(span) if attributes.inline => {
                let error = diagnostics
                    .error(span, "an #[inline] rule is never reduced, so it cannot be observed");
                error.help("remove #[inline], or observe a rule that uses this one");
            }
            _ => {}
        }
    }
}

struct Builder<'a> {
    file: &'a ast::File,
    patterns: Patterns<'a>,
    diagnostics: &'a mut Diagnostics,
    rules: Vec<Rule>,
    origins: Vec<Origin>,
    hooks: Vec<TokenStream>,
    guards: Vec<Pattern>,
}

impl Builder<'_> {
    fn declared(&mut self, index: usize, outcome: &mut Outcome) {
        let token = &self.file.tokens[index];
        let attributes = &token.attributes;
        let span =
            token.name.as_ref().map(ast::Atom::span).or(token.patterns.first().map(|it| it.span));
        if let Some(span) =
            span.filter(|_| self.file.external.is_some() && token.external.is_none())
        {
            self.diagnostics.error(
                span,
                "a grammar with `extern` tokens has no lexer, so no `token` or `skip`",
            );
            return;
        }
        let has_text = !token.patterns.is_empty() || self.file.scanner.is_some();
        if let Some(missing) =
            attributes.missing.as_ref().filter(|_| token.ty.is_none() && !has_text)
        {
            self.diagnostics
                .error(missing.place, "this token has no value, so it needs no #[missing]");
        }
        for name in token
            .action
            .iter()
            .chain(&attributes.missing)
            .flat_map(|code| code.spans.iter().flatten())
        {
            if token.binding.as_ref().is_none_or(|binding| binding.name != *name) {
                self.diagnostics
                    .error(name, format!("this token does not bind `{name}`"))
                    .help("write `span!()`");
            }
        }
        outcome.pop = attributes.pop;
        outcome.push = attributes.push.as_ref().and_then(|name| {
            let modes: Vec<String> = ["default".into()]
                .into_iter()
                .chain(self.file.modes.iter().map(spelling))
                .collect_vec();
            let found = modes.iter().position(|mode| *mode == spelling(name));
            if found.is_none() {
                self.diagnostics.unknown(
                    name,
                    "mode",
                    &spelling(name),
                    modes.iter().map(String::as_str),
                );
            }
            found
        });
        outcome.scan = attributes.scan.as_ref().map(|path| {
            self.hooks.push(path.clone());
            self.hooks.len() - 1
        });
        outcome.not_before =
            attributes.not_before.as_ref().and_then(|text| self.guard(text, attributes));
        for pattern in &token.patterns {
            let name = token
                .name
                .as_ref()
                .map_or_else(|| format!("skip {}", pattern.spelling), ast::Atom::spelling);
            self.add(pattern, name, Some(index), *outcome);
        }
    }

    /// The number of the guard for `#[not_before(text)]`.
    fn guard(&mut self, text: &Text, attributes: &ast::Attributes) -> Option<usize> {
        let pattern = self.patterns.unanchored(text, self.diagnostics)?;
        if !pattern.is_one_character() {
            let error =
                self.diagnostics.error(text.span, "#[not_before] takes a pattern of one character");
            error.help(
                "list the characters in a class, as in r\"[.a-z]\"; a scanner can look further",
            );
        } else if attributes.scan.is_some() {
            let error = self
                .diagnostics
                .error(text.span, "#[not_before] cannot see where a scan hook ends");
            error.help("look at what follows in the hook, or in a scanner");
        }
        self.guards.push(pattern);
        Some(self.guards.len() - 1)
    }

    fn add(&mut self, text: &Text, name: String, declaration: Option<usize>, outcome: Outcome) {
        let declared = declaration.map(|index| &self.file.tokens[index]);
        let mode = declared.map_or(0, |token| token.mode);
        let pattern = match mode {
            0 => self.patterns.pattern(text, self.diagnostics),
            _ => self.patterns.unanchored(text, self.diagnostics),
        };
        let Some(pattern) = pattern else { return };
        let priority = declared.map_or(0, |token| token.attributes.priority);
        let allow_unused = declared.is_some_and(|token| token.attributes.allow_unused);
        self.rules.push(Rule { pattern, mode, priority, outcome });
        self.origins.push(Origin { name, span: text.span, declaration, allow_unused });
    }
}

impl Lexing {
    /// The modes that some token or skip enters.
    pub(super) fn pushed_modes(&self) -> BitSet {
        self.outcomes.iter().filter_map(|outcome| outcome.push).collect()
    }

    /// Two contextual tokens tie only where the parser could shift both.
    pub(super) fn report_contextual_ties(&self, table: &Table, diagnostics: &mut Diagnostics) {
        for tie in &self.lexer.ties {
            if self.contextual_pair(tie).is_some_and(|[a, b]| table.can_shift_both(a, b)) {
                self.report(tie, diagnostics);
            }
        }
    }

    /// Warns of each literal that a skip can swallow.
    pub(super) fn warn_of_overlaps(&self, diagnostics: &mut Diagnostics) {
        for overlap in &self.lexer.overlaps {
            let (literal, skip) = (&self.origins[overlap.literal], &self.origins[overlap.skip]);
            if !literal.allow_unused && !skip.allow_unused {
                let line = diagnostics.line(skip.span.into(), literal.span.into());
                let message = format!(
                    "`{}` (line {line}) also matches `{}`, and swallows it wherever it can match more",
                    skip.name, literal.name
                );
                diagnostics.warning(literal.span, message);
            }
        }
    }

    fn contextual_pair(&self, tie: &Tie) -> Option<[TerminalId; 2]> {
        let contextual = |rule: usize| {
            self.rules[rule].outcome.terminal.filter(|_| self.rules[rule].outcome.contextual)
        };
        Some([contextual(tie.rules.0)?, contextual(tie.rules.1)?])
    }

    fn report(&self, tie: &Tie, diagnostics: &mut Diagnostics) {
        let (first, second) = (&self.origins[tie.rules.0], &self.origins[tie.rules.1]);
        let (line, text) = (
            diagnostics.line(first.span.into(), second.span.into()),
            lr_core::text::shorten(&lr_core::text::printable(&as_text(&tie.text)), 40),
        );
        let message =
            format!("`{}` and `{}` (line {line}) both match `{text}`", second.name, first.name);
        diagnostics
            .error(second.span, message)
            .help("put #[priority(1)] on the token that is to win, or make the patterns differ");
    }
}
