//! Reads yacc and Bison files as they are found in the wild.

mod code;
mod symbols;
mod syntax;

use crate::file::File;
use crate::message::Message;
use crate::subject::Subject;
use lr_core::explain::Dialect;
use lr_core::grammar::{NonterminalId, Role, Symbol};
use lr_core::table::ConflictCounts;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use symbols::Symbols;
use syntax::{Item, Placed, Word, Yacc};

/// One alternative of a rule.
struct Alternative<'a> {
    head: &'a str,
    parts: Vec<Placed<'a>>,
    precedence: Option<Placed<'a>>,
    /// Its symbols, or the `:` or `|` before it.
    place: Range<usize>,
}

pub fn read<'a>(file: &'a File, messages: &mut Vec<Message>) -> Option<Subject<'a>> {
    let items = Yacc::file().parse(&file.text).map_err(|error| {
        let is_unclosed = error.found().is_none()
            && ["{", "%{", "<", "/*"]
                .iter()
                .any(|it| file.text[error.span().start..].starts_with(it));
        messages.push(if is_unclosed {
            Message::error(error.span(), "this is never closed")
        } else if !file.text.contains("%%") {
            Message::error(error.span(), "a yacc file needs a line `%%` before its rules")
                .help("declarations, such as `%token`, go above that line")
        } else {
            Message::syntax(&error)
        });
    });
    let (items, mut subject) = (items.ok()?, Subject::new(file, Dialect::Yacc));
    let declarations: Vec<_> = items
        .iter()
        .filter_map(|it| if let Item::Declaration(it) = it { Some(it) } else { None })
        .collect();
    let symbols = Symbols::declare(&declarations, &mut subject, messages);
    fold_repeated_warnings(messages);
    let alternatives = alternatives(&items, &mut subject, messages);
    let Some(first) = alternatives.first() else {
        messages.push(Message::error(file.text.len()..file.text.len(), "the grammar has no rules"));
        return None;
    };
    let mut builder = Builder { subject, symbols, rules: BTreeMap::new(), actions: 0, messages };
    builder.declare_rules(&items, &alternatives);
    let mut starts = std::mem::take(&mut builder.symbols.starts);
    starts.extend(
        starts
            .is_empty()
            .then(|| Placed { word: Word::Name(first.head), place: first.place.clone() }),
    );
    builder.entry(&starts[0])?;
    alternatives.iter().for_each(|alternative| builder.production(alternative));
    starts[1..].iter().try_for_each(|start| builder.entry(start))?;
    Some(builder.subject)
}

/// Keeps the first of the warnings that say the same, with a count of the others.
fn fold_repeated_warnings(messages: &mut Vec<Message>) {
    let mut counts = BTreeMap::<String, usize>::new();
    for warning in messages.iter().filter(|it| !it.is_error()) {
        *counts.entry(warning.text.clone()).or_default() += 1;
    }
    messages.retain_mut(|message| {
        if message.is_error() {
            return true;
        }
        let Some(count) = counts.remove(&message.text) else { return false };
        if count > 1 {
            let note = format!("note: this is the first of {count}\n{}", message.detail);
            message.detail = note.trim_end().into();
        }
        true
    });
}

/// Gathers the flat list of `items` into alternatives.
fn alternatives<'a>(
    items: &[Item<'a>],
    subject: &mut Subject<'_>,
    messages: &mut Vec<Message>,
) -> Vec<Alternative<'a>> {
    let (mut all, mut is_open, mut expected) =
        (Vec::<Alternative<'a>>::new(), false, None::<ConflictCounts>);
    let begin = |head, place: &Range<usize>| Alternative {
        head,
        parts: Vec::new(),
        precedence: None,
        place: place.clone(),
    };
    for item in items {
        match (item, all.last_mut()) {
            (&Item::Head(head, ref place), _)
            | (&Item::Bar(ref place), Some(&mut Alternative { head, .. })) => {
                all.push(begin(head, place));
                is_open = true;
            }
            (Item::Semicolon | Item::Declaration(_), _) => is_open = false,
            (Item::Part(part), Some(last)) if is_open => last.parts.push(part.clone()),
            (Item::Precedence(symbol), Some(last)) if is_open => {
                last.precedence = Some(symbol.clone())
            }
            (Item::Empty(place), Some(last)) if is_open => last.place = place.clone(),
            (Item::Expect("%expect", count), _) => {
                expected.get_or_insert_default().shift_reduce += *count as u32 as usize
            }
            (Item::Expect(_, count), _) => {
                expected.get_or_insert_default().reduce_reduce += *count as u32 as usize
            }
            (
                Item::Part(Placed { place, .. })
                | Item::Precedence(Placed { place, .. })
                | Item::Empty(place)
                | Item::Bar(place),
                _,
            ) => {
                messages.push(
                    Message::error(place.clone(), "this is in no rule")
                        .help("a rule begins with `name:`"),
                );
                break;
            }
            _ => {}
        }
    }
    subject.declared = subject.declared.or(expected);
    all
}

struct Builder<'a, 'b> {
    subject: Subject<'a>,
    symbols: Symbols<'a>,
    rules: BTreeMap<&'a str, NonterminalId>,
    /// The mid-rule actions so far.
    actions: usize,
    messages: &'b mut Vec<Message>,
}

impl<'a> Builder<'a, '_> {
    fn declare_rules(&mut self, items: &[Item<'a>], alternatives: &[Alternative<'a>]) {
        let mut warned = BTreeSet::new();
        // `%prec` makes a token of a name that is not yet one.
        for Placed { word, place } in
            alternatives.iter().filter_map(|alternative| alternative.precedence.as_ref())
        {
            let known = self.subject.grammar.terminals.len();
            let Some(terminal) = self.symbols.add(*word, &mut self.subject) else { continue };
            let terminals = &self.subject.grammar.terminals;
            if terminals[terminal.index()].precedence.is_none()
                && self.messages.len() < 100
                && warned.insert(terminal)
            {
                let name = &terminals[terminal.index()].name;
                let levels = terminals
                    .iter()
                    .filter(|it| it.precedence.is_some())
                    .map(|it| it.name.as_str());
                let help = match lr_core::text::nearest(name, levels) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => {
                        format!("declare its level among the others, as with `%precedence {name}`")
                    }
                };
                let fault =
                    if terminal.index() >= known { "is not defined" } else { "has no precedence" };
                let text = format!("the token for %prec {fault}: `{name}`");
                self.messages.push(Message::warning(place.clone(), text).help(help));
            }
        }
        for item in items {
            let Item::Head(name, place) = item else { continue };
            if self.symbols.token(Word::Name(name), &mut self.subject).is_some() {
                self.messages.push(Message::error(
                    place.clone(),
                    format!("`{name}` is a token, so it cannot have a rule"),
                ));
            }
            self.rule(name);
        }
    }

    fn rule(&mut self, name: &'a str) -> NonterminalId {
        *self
            .rules
            .entry(name)
            .or_insert_with(|| self.subject.grammar.add_nonterminal(name, Role::Rule))
    }

    fn entry(&mut self, Placed { word, place }: &Placed<'a>) -> Option<()> {
        let rule = if let Word::Name(name) = word { self.rules.get(name).copied() } else { None };
        self.messages.extend(
            rule.is_none().then(|| Message::error(place.clone(), "the start symbol has no rule")),
        );
        let (rule, grammar) = (rule?, &mut self.subject.grammar);
        if grammar.entries().is_empty() {
            grammar[NonterminalId::START].name = format!("{}'", grammar[rule].name);
        }
        grammar.add_entry(rule);
        self.subject.places.push(place.clone());
        Some(())
    }

    fn production(&mut self, Alternative { head, parts, precedence, place }: &Alternative<'a>) {
        let parts = if let [others @ .., Placed { word: Word::Code(_), .. }] = &parts[..] {
            others
        } else {
            parts
        };
        let rhs: Vec<Symbol> = parts.iter().filter_map(|part| self.symbol(part)).collect();
        let explicit =
            precedence.as_ref().and_then(|it| self.symbols.token(it.word, &mut self.subject));
        let (lhs, grammar) = (self.rule(head), &mut self.subject.grammar);
        let id = grammar.add_production(lhs, rhs);
        if explicit.is_some() || self.symbols.only_explicit_precedence {
            grammar[id].precedence = explicit.and_then(|terminal| grammar[terminal].precedence);
        }
        self.subject.places.push(
            parts
                .first()
                .zip(parts.last())
                .map_or(place.clone(), |(first, last)| first.place.start..last.place.end),
        );
    }

    /// An action in the middle of an alternative is an empty rule of its own.
    fn symbol(&mut self, Placed { word, place }: &Placed<'a>) -> Option<Symbol> {
        if let Some(terminal) = self.symbols.token(*word, &mut self.subject) {
            return Some(Symbol::Terminal(terminal));
        }
        let Word::Name(name) = *word else {
            self.actions += 1;
            let rule =
                self.subject.grammar.add_nonterminal(format!("$@{}", self.actions), Role::Rule);
            self.subject.grammar.add_production(rule, Vec::new());
            self.subject.places.push(place.start..place.start + 1);
            return Some(Symbol::Nonterminal(rule));
        };
        if !self.rules.contains_key(name) {
            let message = format!("`{name}` is not declared as a token, and has no rule");
            let tokens =
                self.subject.spellings.iter().filter_map(|spelling| spelling.name.as_deref());
            let nearest = (self.messages.len() < 100)
                .then(|| lr_core::text::nearest(name, self.rules.keys().copied().chain(tokens)))
                .flatten();
            let message = if self.symbols.typed.contains(&name) {
                Message::warning(place.clone(), message)
            } else {
                Message::error(place.clone(), message)
            };
            self.messages.push(nearest.map_or(message.clone(), |nearest| {
                message.help(format!("did you mean `{nearest}`?"))
            }));
        }
        Some(Symbol::Nonterminal(self.rule(name)))
    }
}
