//! Builds the lexer from tokens, skips and the patterns in rules.
//!
//! Each pattern becomes one [`Rule`] of the lexer, which is not to be confused with a rule of the
//! grammar. Its [`Outcome`] says what a match does:
//!
//! ```text
//! token NUM = r"[0-9]+";        gives the terminal NUM
//! skip r"\s+";                  gives no terminal
//! rule sum { sum "+" NUM }      "+" is not declared, and gives a terminal of its own
//! ```
//!
//! `lr_core` makes the DFA, and speaks of rules by their numbers. [`Lexing::origins`] has the place
//! in the source for each number.

use super::patterns::Patterns;
use crate::Definition;
use crate::ast::{self, Text, spelling};
use crate::diagnostic::Diagnostics;
use lr_core::bit_set::BitSet;
use lr_core::grammar::TerminalId;
use lr_core::lexer::pattern::Pattern;
use lr_core::lexer::{Lexer, Outcome, Rule, Tie};
use lr_core::table::Table;
use proc_macro2::{Ident, Span, TokenStream};

/// A lexer, and its ties to the source.
pub struct Lexing {
    /// The lexer. Under `extern` it matches nothing.
    pub lexer: Lexer,
    /// The paths of the scan hooks, by their numbers.
    pub hooks: Vec<TokenStream>,
    /// The rules that the lexer was built from, one for each pattern.
    pub rules: Vec<Rule>,
    /// By rule of the lexer: where it comes from.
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
    /// Where its pattern is written.
    pub span: Span,
    /// Its `token` or `skip` in [`ast::File::tokens`]. A pattern in a rule has none.
    pub declaration: Option<usize>,
    /// Whether its declaration has `#[allow(unused)]`.
    pub allow_unused: bool,
}

/// `bytes` as text, with escapes if they are not UTF-8.
pub(super) fn as_text(bytes: &[u8]) -> String {
    std::str::from_utf8(bytes).map_or_else(|_| bytes.escape_ascii().to_string(), str::to_owned)
}

/// Builds the lexer. A faulty pattern is reported and left out, so there may be a lexer despite
/// errors.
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
        if let Some(span) = token.contextual
            && !token.has_pattern
        {
            let message = format!("{} has no pattern, so it cannot be contextual", token.name);
            builder.diagnostics.error(span, message);
        }
    }
    for (index, (declared, outcome)) in file.tokens.iter().zip(&mut outcomes).enumerate() {
        // A second token of one name has been reported, and has no terminal.
        if declared.name.is_none() || outcome.terminal.is_some() {
            builder.add_declaration(index, outcome);
        }
    }
    check_scanner(file, builder.diagnostics);
    for (pattern, outcome) in undeclared {
        builder.add_rule(pattern, pattern.spelling.clone(), None, outcome);
    }
    let Builder { rules, origins, hooks, guards, patterns: Patterns { used, .. }, .. } = builder;
    let lexer = match Lexer::with_guards(&rules, file.modes.len() + 1, &guards) {
        Ok(lexer) => lexer,
        Err(error) => {
            let span = origins.get(error.rule).map_or(file.header.name.span(), |it| it.span);
            let message = lr_core::text::wrap(&error.to_string(), lr_core::explain::WIDTH, 0);
            diagnostics.error(span, message);
            return None;
        }
    };
    let lexing = Lexing { lexer, hooks, rules, origins, guards, outcomes, used_fragments: used };
    // A tie between contextual tokens can be judged only once there is a table.
    for tie in lexing.lexer.ties.iter().filter(|tie| lexing.contextual_pair(tie).is_none()) {
        lexing.report_tie(tie, diagnostics);
    }
    Some(lexing)
}

/// Reports the misuses of `type Scanner` and `#[observe]`.
fn check_scanner(file: &ast::File, diagnostics: &mut Diagnostics) {
    let start = |tokens: &TokenStream| tokens.clone().into_iter().next().map(|it| it.span());
    if file.external.is_some()
        && let Some(span) = file.scanner.as_ref().and_then(start)
    {
        diagnostics.error(span, "a grammar with `extern` tokens has no lexer, so no scanner");
    }
    let tokens = file.tokens.iter().map(|token| &token.attributes);
    for attributes in tokens.chain(file.rules.iter().map(|rule| &rule.attributes)) {
        let Some(span) = attributes.observe.as_ref().and_then(start) else { continue };
        if file.scanner.is_none() && file.has_all_names {
            diagnostics
                .error(span, "an observer tells a scanner, and this grammar has none")
                .help("add `type Scanner = …;`");
        } else if attributes.inline {
            diagnostics
                .error(span, "an #[inline] rule is never reduced, so it cannot be observed")
                .help("remove #[inline], or observe a rule that uses this one");
        }
    }
}

/// Where a message about a `token` or `skip` points: at its name, or else at its first pattern.
pub(super) fn declaration_span(token: &ast::Token) -> Option<Span> {
    match &token.name {
        Some(name) => Some(name.span()),
        None => token.patterns.first().map(|pattern| pattern.span),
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
    /// Adds a rule for each pattern of the `token` or `skip` with this `index`, and completes its
    /// `outcome` from its attributes.
    fn add_declaration(&mut self, index: usize, outcome: &mut Outcome) {
        let token = &self.file.tokens[index];
        let attributes = &token.attributes;
        if self.file.external.is_some()
            && token.external.is_none()
            && let Some(span) = declaration_span(token)
        {
            let message = "a grammar with `extern` tokens has no lexer, so no `token` or `skip`";
            self.diagnostics.error(span, message);
            return;
        }
        self.check_code(token);
        outcome.pop = attributes.pop;
        outcome.push = attributes.push.as_ref().and_then(|name| self.mode_number(name));
        if let Some(path) = &attributes.scan {
            outcome.scan = Some(self.hooks.len());
            self.hooks.push(path.clone());
        }
        outcome.not_before =
            attributes.not_before.as_ref().and_then(|text| self.add_guard(text, attributes));
        for pattern in &token.patterns {
            let name = match &token.name {
                Some(name) => name.spelling(),
                None => format!("skip {}", pattern.spelling),
            };
            self.add_rule(pattern, name, Some(index), *outcome);
        }
    }

    /// Reports a needless `#[missing]`, and each `span!(name)` whose name the token does not bind.
    fn check_code(&mut self, token: &ast::Token) {
        let has_text = !token.patterns.is_empty() || self.file.scanner.is_some();
        let has_value = token.ty.is_some() || has_text;
        if !has_value && let Some(missing) = &token.attributes.missing {
            let message = "this token has no value, so it needs no #[missing]";
            self.diagnostics.error(missing.place, message);
        }
        for code in [&token.action, &token.attributes.missing] {
            let Some(code) = code else { continue };
            for name in code.spans.iter().flatten() {
                if token.binding.as_ref().is_none_or(|binding| binding.name != *name) {
                    let message = format!("this token does not bind `{name}`");
                    self.diagnostics.error(name, message).help("write `span!()`");
                }
            }
        }
    }

    /// The number of the mode with this `name`. An unknown name is reported.
    fn mode_number(&mut self, name: &Ident) -> Option<usize> {
        let mut modes = vec![String::from("default")];
        modes.extend(self.file.modes.iter().map(spelling));
        let wanted = spelling(name);
        let number = modes.iter().position(|mode| *mode == wanted);
        if number.is_none() {
            self.diagnostics.unknown(name, "mode", &wanted, modes.iter().map(String::as_str));
        }
        number
    }

    /// Adds the guard for `#[not_before(text)]`, and returns its number.
    fn add_guard(&mut self, text: &Text, attributes: &ast::Attributes) -> Option<usize> {
        let pattern = self.patterns.unanchored(text, self.diagnostics)?;
        if !pattern.is_one_character() {
            let message = "#[not_before] takes a pattern of one character";
            let help =
                "list the characters in a class, as in r\"[.a-z]\"; a scanner can look further";
            self.diagnostics.error(text.span, message).help(help);
        } else if attributes.scan.is_some() {
            self.diagnostics
                .error(text.span, "#[not_before] cannot see where a scan hook ends")
                .help("look at what follows in the hook, or in a scanner");
        }
        self.guards.push(pattern);
        Some(self.guards.len() - 1)
    }

    fn add_rule(
        &mut self,
        text: &Text,
        name: String,
        declaration: Option<usize>,
        outcome: Outcome,
    ) {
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

    /// Reports the ties between two contextual tokens that the parser could shift in the same
    /// place. Any other tie between such tokens is harmless, as the lexer gives only one that can
    /// be shifted.
    pub(super) fn report_contextual_ties(&self, table: &Table, diagnostics: &mut Diagnostics) {
        for tie in &self.lexer.ties {
            if self.contextual_pair(tie).is_some_and(|[a, b]| table.can_shift_both(a, b)) {
                self.report_tie(tie, diagnostics);
            }
        }
    }

    /// Warns of each literal that a skip can swallow.
    pub(super) fn warn_of_overlaps(&self, diagnostics: &mut Diagnostics) {
        for overlap in &self.lexer.overlaps {
            let literal = &self.origins[overlap.literal];
            let skip = &self.origins[overlap.skip];
            if !literal.allow_unused && !skip.allow_unused {
                let line = diagnostics.line(skip.span.into(), literal.span.into());
                let message = format!(
                    "`{}` (line {line}) also matches `{}`, \
                    and swallows it wherever it can match more",
                    skip.name, literal.name
                );
                diagnostics.warning(literal.span, message);
            }
        }
    }

    /// The two terminals of `tie`, if both are contextual.
    fn contextual_pair(&self, tie: &Tie) -> Option<[TerminalId; 2]> {
        let contextual = |rule: usize| {
            let outcome = &self.rules[rule].outcome;
            if outcome.contextual { outcome.terminal } else { None }
        };
        Some([contextual(tie.rules.0)?, contextual(tie.rules.1)?])
    }

    fn report_tie(&self, tie: &Tie, diagnostics: &mut Diagnostics) {
        let first = &self.origins[tie.rules.0];
        let second = &self.origins[tie.rules.1];
        let line = diagnostics.line(first.span.into(), second.span.into());
        let text = as_text(&tie.text);
        let text = lr_core::text::shorten(&lr_core::text::printable(&text), 40);
        let message =
            format!("`{}` and `{}` (line {line}) both match `{text}`", second.name, first.name);
        diagnostics
            .error(second.span, message)
            .help("put #[priority(1)] on the token that is to win, or make the patterns differ");
    }
}
