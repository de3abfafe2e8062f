//! A rule as a railroad diagram.

use lr_core::grammar::{Grammar, NonterminalId, Symbol};
use lr_core::text::printable;
use lr_notation::subject::Subject;
use lr_syntax::Definition;
use lr_syntax::resolve::{Rule, RuleId, Term, TermKind};
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Terminal,
};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The most alternatives that are drawn. A list of keywords says more as text.
const MOST_ALTERNATIVES: usize = 40;
/// How deeply inline rules, which have no diagram of their own, are drawn in place.
const MOST_NESTED: usize = 2;

type Part = Box<dyn Node>;

/// Draws the rules of one grammar.
pub struct Diagrams<'a> {
    grammar: &'a Grammar,
    definition: Option<&'a Definition>,
    /// The rules of a `grammar!`, as they were written.
    written: BTreeMap<NonterminalId, RuleId>,
}

impl<'a> Diagrams<'a> {
    pub fn new(grammar: &'a Grammar, subject: &'a Subject<'_>) -> Self {
        let definition = subject.rust.as_ref().map(|it| &it.definition);
        let nonterminals = definition.iter().flat_map(|it| &it.lowered.nonterminals);
        let written = nonterminals.zip(0..).filter_map(|(it, rule)| Some(((*it)?, rule))).collect();
        Self { grammar, definition, written }
    }

    /// The SVG of `rule`, with each nonterminal a link to its own.
    pub fn of(&self, rule: NonterminalId) -> Option<String> {
        let (count, body) = match self.definition.zip(self.written.get(&rule)) {
            Some((definition, &id)) => {
                (definition.scope.rules[id].alternatives.len(), written(definition, id, 0))
            }
            None => (self.grammar[rule].productions.len(), body(self.grammar, rule)),
        };
        let parts: Vec<Part> = vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)];
        (count <= MOST_ALTERNATIVES)
            .then(|| Diagram::new(Sequence::new(parts)).to_string().replace('\n', " "))
    }

    /// By the name of an inline rule, which has no diagram of its own: the rules that it is copied into.
    pub fn inline_rules(&self) -> BTreeMap<&'a str, BTreeSet<u32>> {
        let mut users = BTreeMap::<_, BTreeSet<_>>::new();
        let Some(Definition { scope, .. }) = self.definition else { return users };
        for (user, &rule) in &self.written {
            let mut pending = Vec::from_iter(&scope.rules[rule].alternatives);
            while let Some(term) = pending.pop() {
                match &term.kind {
                    TermKind::Sequence(sequence) => pending.extend(&sequence.items),
                    TermKind::Choice(options) => pending.extend(options),
                    &TermKind::Rule(id)
                        if let Rule { name, inline: true, alternatives, .. } = &scope.rules[id]
                            && users.entry(name.as_str()).or_default().insert(user.0) =>
                    {
                        pending.extend(alternatives)
                    }
                    _ => {}
                }
            }
        }
        users
    }
}

/// A rule of a `grammar!`, with its sugar.
fn written(definition: &Definition, rule: RuleId, depth: usize) -> Part {
    let Rule { declaration, alternatives, .. } = &definition.scope.rules[rule];
    // A list is `x | list separator x`.
    if let (None, [_, longer]) = (declaration, &alternatives[..])
        && let TermKind::Sequence(longer) = &longer.kind
        && let [_, separator @ .., element] = &longer.items[..]
    {
        let back =
            separator.first().map_or(Box::new(Empty) as Part, |it| term(definition, it, depth));
        return Box::new(Repeat::new(term(definition, element, depth), back));
    }
    choice(definition, alternatives, depth)
}

/// An empty option is a bypass.
fn choice(definition: &Definition, options: &[Rc<Term>], depth: usize) -> Part {
    let is_empty =
        |it: &&Rc<Term>| matches!(&it.kind, TermKind::Sequence(own) if own.items.is_empty());
    let (empty, others): (Vec<_>, Vec<_>) =
        options.iter().filter(|it| !it.is_left_out()).partition(is_empty);
    let mut parts: Vec<Part> = others.iter().map(|it| term(definition, it, depth)).collect();
    let rest = match parts.len() {
        0 => return Box::new(Empty),
        1 => parts.remove(0),
        _ => Box::new(Choice::new(parts)),
    };
    if empty.is_empty() { rest } else { Box::new(Optional::new(rest)) }
}

fn term(definition: &Definition, own: &Term, depth: usize) -> Part {
    match &own.kind {
        TermKind::Token { .. } => Box::new(Terminal::new(printable(&own.name).into())),
        _ if !own.forbidden().is_empty() => Box::new(Comment::new(printable(&own.name).into())),
        _ if own.is_marker() => Box::new(Empty),
        TermKind::Sequence(sequence) => Box::new(Sequence::new(
            sequence.items.iter().map(|it| term(definition, it, depth)).collect(),
        )),
        TermKind::Choice(options) => choice(definition, options, depth),
        &TermKind::Rule(id) => {
            match (&definition.scope.rules[id], definition.lowered.nonterminals[id]) {
                (Rule { declaration: None, .. }, _) => written(definition, id, depth),
                (rule, Some(nonterminal)) => link(&rule.name, nonterminal),
                _ if depth < MOST_NESTED => written(definition, id, depth + 1),
                (rule, None) => Box::new(NonTerminal::new(printable(&rule.name).into())),
            }
        }
    }
}

fn link(name: &str, rule: NonterminalId) -> Part {
    Box::new(Link::new(NonTerminal::new(printable(name).into()), format!("#rule-{}", rule.0)))
}

/// A rule by its productions.
fn body(grammar: &Grammar, rule: NonterminalId) -> Part {
    let sequence = |symbols: &[Symbol]| -> Part {
        if symbols.is_empty() {
            Box::new(Empty)
        } else {
            Box::new(Sequence::new(symbols.iter().map(|&it| symbol(grammar, it)).collect()))
        }
    };
    let alternatives: Vec<&[Symbol]> =
        grammar[rule].productions.iter().map(|&id| &grammar[id].rhs[..]).collect();
    // `L → x | L "," x` is a loop. Its way back runs from right to left.
    if let [once, [first, again @ ..]] | [[first, again @ ..], once] = alternatives[..]
        && *first == Symbol::Nonterminal(rule)
        && let Some(separator) = again.strip_suffix(once).filter(|_| !once.is_empty())
    {
        return Box::new(Repeat::new(
            sequence(once),
            sequence(&separator.iter().rev().copied().collect::<Vec<_>>()),
        ));
    }
    Box::new(Choice::new(alternatives.into_iter().map(sequence).collect()))
}

fn symbol(grammar: &Grammar, symbol: Symbol) -> Part {
    match symbol {
        Symbol::Terminal(_) => Box::new(Terminal::new(printable(grammar.name(symbol)).into())),
        Symbol::Nonterminal(id) => link(grammar.name(symbol), id),
    }
}
