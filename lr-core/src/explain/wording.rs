//! Puts a [`Diagnosis`] into words, for the compiler and the terminal alike.

use super::context::Context;
use super::drawing::{Reading, WIDTH, draw};
use super::{Advice, Derivation, Diagnosis, Example, Explainer, Phrase, Rivals};
use crate::automaton::Method;
use crate::collections::CollectVec;
use crate::grammar::{NonterminalId, ProductionId, Role, Symbol, TerminalId};
use crate::precedence::{Action, Reason};
use crate::table::Resolution;
use crate::{restriction, text};
use std::ops::Range;

/// The most tokens in an example.
const LONGEST_EXAMPLE: usize = 2_000;

/// The notation that advice is given in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `grammar!`.
    Macro,
    /// yacc and Bison.
    Yacc,
    /// Textbook notation, which has no declarations.
    Textbook,
}

/// What only the reader of a grammar's source knows.
pub trait Source {
    /// The notation.
    fn dialect(&self) -> Dialect;
    /// The alternative that `production` was made from, as written, and its line: `7`, or
    /// `7 of src/types.rs` in a grammar of several files.
    fn alternative(&self, production: ProductionId) -> (String, String);
    /// An input that consists of `terminals`.
    fn input(&self, terminals: &[TerminalId]) -> String;
    /// Whether the `#[fork]` of an alternative holds for the lists in it.
    fn forks_reach_lists(&self) -> bool {
        false
    }
}

/// Writes messages about one table.
pub struct Wording<'a> {
    /// The explainer that made the diagnoses.
    pub explainer: &'a Explainer<'a>,
    /// The grammar's source.
    pub source: &'a dyn Source,
}

impl Wording<'_> {
    /// The first line of the message.
    pub fn headline(&self, diagnosis: &Diagnosis) -> String {
        let terminal = self.terminal(diagnosis.cause.rivals[0].terminal);
        let kind =
            if diagnosis.cause.rivals[0].other_reduction().is_some() { "reduce" } else { "shift" };
        text::wrap(
            &match (&diagnosis.example, diagnosis.cause.method) {
                (Example::Ambiguity(_), _) => {
                    "ambiguous grammar: this input has two readings".into()
                }
                (_, Some(_)) => {
                    let method = self.explainer.context.table.method.name();
                    format!(
                        "{kind}/reduce conflict on {terminal}: the method `{method}` is too weak for this grammar"
                    )
                }
                _ => format!(
                    "{kind}/reduce conflict: the lookahead {terminal} cannot decide between two ways to go on"
                ),
            },
            WIDTH,
            0,
        )
    }

    /// The drawing, and then the [notes](Self::notes).
    pub fn body(&self, diagnosis: &Diagnosis) -> String {
        format!(
            "{}\n\n{}",
            self.drawing(&diagnosis.cause.rivals[0], &diagnosis.example),
            self.notes(diagnosis)
        )
    }

    /// The example, the rival alternatives, and the help.
    pub fn notes(&self, diagnosis: &Diagnosis) -> String {
        let Diagnosis { cause, example, advice, .. } = diagnosis;
        let rivals = &cause.rivals[0];
        let mut lines = Vec::new();
        match example {
            Example::Ambiguity(_) => {
                lines.push(format!("for example: {}", shown(&self.example(example))))
            }
            Example::SharedPrefix(both) | Example::SeparatePrefixes(both) => {
                lines.push(format!("for example: {}", shown(&self.sentence(&both[0].leaves()))));
                lines.push(format!("as against: {}", shown(&self.sentence(&both[1].leaves()))));
            }
            Example::Prefix(_) => {}
        }
        let (reduced, _) = self.source.alternative(rivals.production);
        let (verb, other) = match rivals.other_reduction() {
            Some(other) => ("end", Some(other)),
            None => ("go on with", self.shifting(rivals, example)),
        };
        let terminal = self.terminal(rivals.terminal);
        lines.push(format!("note: on {terminal} the parser can end `{reduced}`"));
        lines.extend(other.map(|other| match self.source.alternative(other) {
            _ if self.explainer.context.grammar.accepts(other) => {
                "note: or accept the input".into()
            }
            _ if self.explainer.context.grammar[other].written
                == self.explainer.context.grammar[rivals.production].written =>
            {
                format!("note: or {verb} the same alternative, read another way")
            }
            (text, line) => format!("note: or {verb} `{text}` (line {line})"),
        }));
        if cause.cells() > 1 {
            let terminals =
                text::list(cause.terminals().into_iter().map(|it| self.terminal(it)), "and");
            lines.push(format!(
                "note: this one cause makes {} conflicts, on {terminals}",
                cause.cells()
            ));
        }
        let mut helps: Vec<String> =
            advice.iter().map(|it| self.advice(it, diagnosis)).collect_vec();
        let or = if helps.is_empty() { "" } else { "or, " };
        helps.extend(self.fork(diagnosis).map(|fork| format!("{or}{fork}")));
        lines.extend(helps.into_iter().map(|help| format!("help: {help}")));
        let lines = lines.iter().flat_map(|paragraph| paragraph.lines()).map(|line| {
            match line.strip_prefix("  ") {
                Some(code) => format!("      {}", text::wrap(code, WIDTH - 6, 10)),
                None => text::wrap(&text::shorten(line, 4 * WIDTH), WIDTH, 6),
            }
        });
        lines.collect_vec().join("\n")
    }

    /// A concrete input that runs into the conflict.
    pub fn example(&self, example: &Example) -> String {
        match example {
            Example::Prefix(symbols) => self.sentence(symbols),
            Example::Ambiguity([first, _])
            | Example::SharedPrefix([first, _])
            | Example::SeparatePrefixes([first, _]) => self.sentence(&first.leaves()),
        }
    }

    /// What a declaration decided, and why.
    pub fn resolution(&self, resolution: &Resolution) -> String {
        let (alternative, line) = self.source.alternative(resolution.production);
        let terminal = self.terminal(resolution.terminal);
        let action = match resolution.winner {
            Action::Shift(_) => "shift",
            Action::Reduce(_) => "reduce",
            Action::Error => "error",
        };
        let reason = match resolution.reason {
            Reason::PreferShift => "#[prefer_shift]".into(),
            Reason::TerminalTighter => format!("{terminal} binds tighter"),
            Reason::ProductionTighter => format!("{terminal} binds less tightly"),
            Reason::SameLevel(associativity) => {
                format!("the same level, `{}`", associativity.keyword())
            }
        };
        format!("line {line}: `{alternative}` before {terminal}: {action} ({reason})")
    }

    /// What each of the rivals' readings is called.
    pub fn label(&self, rivals: &Rivals, action: Action) -> String {
        match action {
            Action::Reduce(id) if self.explainer.context.grammar.accepts(id) => "accept".into(),
            Action::Reduce(id) if rivals.other_reduction().is_some() => {
                format!("reduce (line {})", self.source.alternative(id).1)
            }
            Action::Reduce(_) => "reduce".into(),
            _ => format!("shift {}", self.terminal(rivals.terminal)),
        }
    }

    fn terminal(&self, terminal: TerminalId) -> &str {
        if terminal == TerminalId::END {
            "the end of input"
        } else {
            &self.explainer.context.grammar[terminal].name
        }
    }

    /// In quotes, and without the arguments that make it an instance.
    fn rule_name(&self, rule: NonterminalId) -> String {
        let name = self.explainer.context.grammar[rule].name.as_str();
        let open = name.find('<').filter(|_| self.source.dialect() == Dialect::Macro);
        format!("`{}`", &name[..open.unwrap_or(name.len())])
    }

    fn sentence(&self, symbols: &[Symbol]) -> String {
        let Context { grammar, shortest, .. } = &self.explainer.context;
        match shortest.sentence(grammar, symbols, LONGEST_EXAMPLE) {
            Some(terminals) => self.source.input(&terminals),
            None => grammar.spell(symbols),
        }
    }

    /// The production that the shift belongs to: the example's, if there is one.
    fn shifting(&self, rivals: &Rivals, example: &Example) -> Option<ProductionId> {
        let reading = |both: &[Derivation; 2]| {
            Reading::new(self.explainer.context.grammar, &both[0], &[], true, String::new())
        };
        let shown =
            example.derivations().and_then(|both| Some(reading(both).phrases.first()?.production));
        shown.or_else(|| Some(self.explainer.context.shifting_items(rivals).next()?.production))
    }

    fn drawing(&self, rivals: &Rivals, example: &Example) -> String {
        let grammar = self.explainer.context.grammar;
        let both = match example {
            Example::Prefix(symbols) => {
                let prefix =
                    if symbols.is_empty() { String::new() } else { grammar.spell(symbols) + " " };
                let line = format!("{prefix}• {}", grammar[rivals.terminal].name);
                return format!("  {}", text::wrap(&line, WIDTH - 2, 4));
            }
            Example::Ambiguity(both)
            | Example::SharedPrefix(both)
            | Example::SeparatePrefixes(both) => both,
        };
        let phrases = [both[0].phrases(grammar), both[1].phrases(grammar)];
        let reading = |index: usize| {
            let action = rivals.actions[index];
            let shifts = matches!(action, Action::Shift(_));
            Reading::new(
                grammar,
                &both[index],
                &phrases[1 - index],
                shifts,
                self.label(rivals, action),
            )
        };
        if example.is_ambiguity() {
            let lacks = |index: usize, own: &Phrase| {
                !phrases[index]
                    .iter()
                    .any(|it| it.production == own.production && it.leaves == own.leaves)
            };
            let readings = [reading(0), reading(1)];
            let differing =
                (0..2).flat_map(|own| phrases[own].iter().filter(move |it| lacks(1 - own, it)));
            let window =
                window(&both[0], differing.chain(readings.iter().flat_map(|it| &it.phrases)));
            return draw(grammar, &both[0], window, &readings);
        }
        let draw_one = |index: usize| {
            let (derivation, mut reading) = (&both[index], reading(index));
            // Shows the phrases up to the one that takes the lookahead.
            let takes = reading.phrases.iter().position(|it| it.leaves.end > derivation.dot());
            reading.phrases.truncate(takes.map_or(usize::MAX, |last| last + 1));
            draw(grammar, derivation, 0..derivation.leaves().len(), &[reading])
        };
        format!("{}\n\n{}", draw_one(0), draw_one(1))
    }

    /// The alternative of `production`, as seen from that which `diagnosis` is reported on.
    fn place(&self, production: ProductionId, diagnosis: &Diagnosis) -> String {
        let grammar = self.explainer.context.grammar;
        match grammar[production].written == grammar[diagnosis.cause.rivals[0].production].written {
            true => "this alternative".into(),
            false => format!("the alternative on line {}", self.source.alternative(production).1),
        }
    }

    fn fork(&self, diagnosis: &Diagnosis) -> Option<String> {
        let production = diagnosis.fork.filter(|_| self.source.dialect() == Dialect::Macro)?;
        let grammar = self.explainer.context.grammar;
        if grammar[grammar[production].lhs].role == Role::List && !self.source.forks_reach_lists() {
            return None;
        }
        let terminals = diagnosis.cause.terminals();
        let names: Vec<&str> = terminals.iter().map(|&it| self.terminal(it)).collect_vec();
        let list = match terminals.contains(&TerminalId::END) {
            true => String::new(),
            false => format!("({})", names.join(", ")),
        };
        Some(format!(
            "to try both ways while parsing, put this line before {}:\n  #[fork{list}]",
            self.place(production, diagnosis)
        ))
    }

    fn advice(&self, advice: &Advice, diagnosis: &Diagnosis) -> String {
        let (grammar, dialect) = (self.explainer.context.grammar, self.source.dialect());
        let names = |terminals: &[TerminalId]| {
            terminals.iter().map(|&it| grammar[it].name.clone()).collect_vec()
        };
        match (advice, dialect) {
            (Advice::Method(Method::Ielr), Dialect::Macro) => {
                "`ielr` has no such conflict; use #[method(ielr)], which is the default".into()
            }
            (Advice::Method(method), Dialect::Macro) => {
                format!("`{0}` has no such conflict; use #[method({0})]", method.name())
            }
            (Advice::Method(method), _) => {
                format!("`{0}` has no such conflict; use --method {0}", method.name())
            }
            (Advice::Precedence(_) | Advice::Associativity(_), Dialect::Textbook) => {
                "give each level of operators a rule of its own, as in `E → E + T | T`".into()
            }
            (Advice::Precedence(terminals), _) => {
                let (before, after) = if dialect == Dialect::Yacc { ("%", "") } else { ("", ";") };
                let split = if terminals.len() > 1 {
                    "split it into one line for each level, "
                } else {
                    ""
                };
                format!(
                    "say how operators group with this line; {split}keep all levels loosest first, and write `{before}right` for one that groups to the right:\n  {before}left {}{after}",
                    names(terminals).join(" ")
                )
            }
            (Advice::Associativity(terminals), _) => format!(
                "`precedence` gives no associativity; declare {} with `left`, `right` or `nonassoc`",
                text::list(names(terminals), "and")
            ),
            (Advice::PreferShift(production, terminals), _) => {
                let place = self.place(*production, diagnosis);
                let (all, listed) =
                    (names(terminals).join(", "), text::list(names(terminals), "or"));
                let aim = match diagnosis.example.is_ambiguity() {
                    true => format!("to give {listed} to the nearest phrase that can take it"),
                    false => {
                        format!("to always go on at {listed}, and so reject the second example")
                    }
                };
                match dialect {
                    Dialect::Macro => {
                        format!("{aim}, put this line before {place}:\n  #[prefer_shift({all})]")
                    }
                    Dialect::Yacc => format!(
                        "{aim}, give {place} a %prec below that, or count the conflict in %expect"
                    ),
                    Dialect::Textbook => {
                        format!("{aim}, rewrite the rules so that {place} cannot end before it")
                    }
                }
            }
            (Advice::Restrict(production, terminals), _) => {
                let place = self.place(*production, diagnosis);
                let listed = text::list(names(terminals), "or");
                let aim = format!("if {place} is never to start with {listed}");
                match dialect {
                    Dialect::Macro => {
                        let terminals = terminals.iter().map(|it| it.index()).collect();
                        let line = restriction::spell(grammar, &terminals);
                        format!("{aim}, put this before its first symbol:\n  {line}")
                    }
                    _ => format!("{aim}, give it a copy of its first symbol that cannot"),
                }
            }
            (Advice::Inline(rules), _) => {
                let mut names = rules.iter().map(|&it| self.rule_name(it)).collect_vec();
                names.dedup();
                let rules = text::list(names, "and");
                let aim = if diagnosis.cause.operators {
                    "so that precedence sees the operator"
                } else if diagnosis.example.is_ambiguity() {
                    "so that a declaration can choose the reading"
                } else {
                    "so that the parser can decide later"
                };
                match dialect {
                    Dialect::Macro => format!("put #[inline] on {rules}, {aim}"),
                    _ => format!("write {rules} out wherever it is used, {aim}"),
                }
            }
        }
    }
}

fn shown(input: &str) -> String {
    if input.is_empty() { "the empty input".into() } else { text::printable(input).into() }
}

/// The leaves that `phrases` cover, with the lookahead.
fn window<'a>(derivation: &Derivation, phrases: impl Iterator<Item = &'a Phrase>) -> Range<usize> {
    let lookahead = derivation.dot()..(derivation.dot() + 1).min(derivation.leaves().len());
    phrases.fold(lookahead, |hull, it| hull.start.min(it.leaves.start)..hull.end.max(it.leaves.end))
}
