//! The plain grammar that LALRPOP makes of a file, before it inlines anything.
//!
//! Each level of precedence, use of a macro, group, repetition and marker becomes a nonterminal,
//! named as LALRPOP spells it: `Comma<Expr>`, `(<Expr> ",")*`, `@L`. None of this is written out. It
//! answers what the text alone cannot: which literals are tokens, which arguments a condition sees,
//! and in which order things are inlined.

use super::cfg::{Features, Predicate};
use super::model::Model;
use super::patterns::{matches, string_value, value};
use super::syntax::{Atom, Attribute, Choice, Condition, Form, Place, Rule, Symbol};
use super::tiers::tiers;
use crate::message::Message;
use std::collections::BTreeMap;

/// The most that an expansion may measure: the bytes of its symbols' names, and `OVERHEAD` for each.
pub const LARGEST: usize = 20_000_000;
const OVERHEAD: usize = 40;

/// An index into [`Expansion::nonterminals`].
pub type NonterminalId = usize;

#[derive(Default)]
pub struct Expansion<'a> {
    pub nonterminals: Vec<Nonterminal<'a>>,
    /// By the start of a condition: each literal that it sees, and whether that equals or matches.
    pub tested: BTreeMap<usize, BTreeMap<&'a str, bool>>,
    pub size: usize,
}

#[derive(Default)]
pub struct Nonterminal<'a> {
    pub name: String,
    /// Whether the file defines it, so that it is there even if nothing uses it.
    pub is_defined: bool,
    pub is_entry: bool,
    pub is_inline: bool,
    /// The `@L` or `@R` that it is. Each has a nonterminal of its own, though they share two names.
    pub marker: Option<&'a Symbol<'a>>,
    /// The arguments of a macro, which are expanded even if it drops them.
    pub arguments: Vec<NonterminalId>,
    pub productions: Vec<Production<'a>>,
}

pub struct Production<'a> {
    pub terms: Vec<Term<'a>>,
    /// The `#[cfg]`s of its rule and its alternative.
    pub predicates: Vec<&'a Predicate<'a>>,
}

#[derive(Clone, Copy)]
pub enum Term<'a> {
    Terminal(&'a Atom<'a>),
    Nonterminal(NonterminalId),
    Error,
}

impl Term<'_> {
    pub fn nonterminal(&self) -> Option<NonterminalId> {
        if let Self::Nonterminal(id) = self { Some(*id) } else { None }
    }
}

impl Production<'_> {
    pub fn nonterminals(&self) -> impl DoubleEndedIterator<Item = NonterminalId> {
        self.terms.iter().filter_map(Term::nonterminal)
    }
}

impl<'a> Expansion<'a> {
    /// The grammar under `features`, or else with all that any configuration has.
    pub fn new(model: &'a Model<'a>, features: Option<&Features<'_>>) -> Result<Self, Message> {
        let mut expander = Expander {
            model,
            features,
            expansion: Self::default(),
            ids: BTreeMap::new(),
            pending: Vec::new(),
        };
        for rule in model.all_rules().filter(|it| it.parameters.is_empty()) {
            expander.rule(rule, None, &[])?;
        }
        while let Some(Instance { id, name, arguments }) = expander.pending.pop() {
            for rule in model.definitions(name) {
                expander.rule(rule, Some(id), &arguments)?;
            }
        }
        Ok(expander.expansion)
    }

    /// For each nonterminal: whether an entry leads to it by productions that are `open`.
    pub fn reached(&self, is_open: impl Fn(&Production<'_>) -> bool) -> Vec<bool> {
        let mut reached = Vec::from_iter(self.nonterminals.iter().map(|it| it.is_entry));
        let mut pending = Vec::from_iter((0..reached.len()).filter(|&it| reached[it]));
        while let Some(id) = pending.pop() {
            let open = self.nonterminals[id].productions.iter().filter(|it| is_open(it));
            for next in open.flat_map(Production::nonterminals) {
                if !std::mem::replace(&mut reached[next], true) {
                    pending.push(next);
                }
            }
        }
        reached
    }
}

struct Expander<'a, 'f> {
    model: &'a Model<'a>,
    features: Option<&'f Features<'f>>,
    expansion: Expansion<'a>,
    /// By name, and by what tells apart those of one name: the markers in them.
    ids: BTreeMap<(String, Vec<usize>), NonterminalId>,
    pending: Vec<Instance<'a>>,
}

/// A use of the macro `name`.
struct Instance<'a> {
    id: NonterminalId,
    name: &'a str,
    arguments: Vec<Argument<'a>>,
}

#[derive(Clone, Copy)]
struct Argument<'a> {
    term: Term<'a>,
    written: &'a Symbol<'a>,
}

/// What names mean in an alternative.
struct Scope<'a, 's> {
    parameters: &'s [&'a str],
    arguments: &'s [Argument<'a>],
    /// By its start: the level that a use of the rule itself stands for.
    levels: BTreeMap<usize, &'s str>,
}

impl<'a> Scope<'a, '_> {
    fn argument(&self, name: &str) -> Option<Argument<'a>> {
        self.arguments.get(self.parameters.iter().position(|it| *it == name)?).copied()
    }

    /// The argument that takes the place of `symbol`, with any angle brackets that it has.
    fn replacement(&self, symbol: &Symbol<'_>) -> Option<Argument<'a>> {
        let Form::Atom(atom) = &symbol.form else { return None };
        self.argument(atom.text)
            .filter(|_| symbol.choice == Choice::None && symbol.repeats.is_empty())
    }
}

impl<'a> Expander<'a, '_> {
    fn is_on(&self, attributes: &[Attribute<'_>]) -> bool {
        self.features
            .is_none_or(|features| self.model.predicates(attributes).all(|it| it.holds(features)))
    }

    /// Adds the productions of `rule`, to `instance` if it is a macro.
    fn rule(
        &mut self,
        rule: &'a Rule<'a>,
        instance: Option<NonterminalId>,
        arguments: &[Argument<'a>],
    ) -> Result<(), Message> {
        let model = self.model;
        let attributes = model.attributes(rule);
        if !self.is_on(attributes) {
            return Ok(());
        }
        // Faulty levels are reported when the rule is written.
        let tiers = tiers(rule, |it| self.is_on(&it.attributes)).unwrap_or_default();
        let mut tighter = String::new();
        for (number, tier) in tiers.iter().enumerate() {
            let mut name = rule.name.text.trim_matches('`').to_owned();
            if number + 1 < tiers.len() {
                name += &tier.level.to_string();
            }
            let id = instance.unwrap_or_else(|| self.named(&name));
            let mut productions = Vec::new();
            for member in &tier.members {
                let alternative = &rule.alternatives[member.index];
                let levels = member.uses(rule, alternative, &name, &tighter);
                let scope = Scope { parameters: &rule.parameters, arguments, levels };
                self.charge(0, &alternative.place)?;
                if alternative.condition.as_ref().map_or(Ok(true), |it| self.holds(it, &scope))? {
                    let own = model.predicates(&alternative.attributes);
                    productions.push(Production {
                        terms: self.sequence(&alternative.symbols, &scope)?,
                        predicates: model.predicates(attributes).chain(own).collect(),
                    });
                }
            }
            if number > 0 {
                productions.push(Production {
                    terms: vec![Term::Nonterminal(self.named(&tighter))],
                    predicates: model.predicates(attributes).collect(),
                });
            }
            let nonterminal = &mut self.expansion.nonterminals[id];
            nonterminal.is_defined = instance.is_none();
            nonterminal.is_entry |= rule.visibility.is_some();
            nonterminal.is_inline |= attributes.iter().any(|it| it.name() == "inline");
            nonterminal.productions.append(&mut productions);
            tighter = name;
        }
        Ok(())
    }

    fn holds(&mut self, condition: &Condition<'a>, scope: &Scope<'a, '_>) -> Result<bool, Message> {
        let Condition { parameter, operator, literal, place } = condition;
        let Some(argument) = scope.argument(parameter) else {
            let text = format!("`{parameter}` is not a parameter of this rule, or has no argument");
            return Err(Message::error(place.clone(), text));
        };
        let atom = match argument.term {
            Term::Terminal(atom) if atom.is_literal() => atom,
            _ => {
                let text = "a condition tests this argument, so it has to be a literal";
                return Err(Message::error(argument.written.place.clone(), text));
            }
        };
        let tested = self.expansion.tested.entry(place.start).or_default();
        let agrees = match tested.get(atom.text) {
            Some(&known) => known,
            None if operator.contains('~') => matches(literal, &value(atom)?)?,
            None => atom.text == literal.text,
        };
        tested.insert(atom.text, agrees);
        Ok(agrees != operator.starts_with('!'))
    }

    fn sequence(
        &mut self,
        symbols: &'a [Symbol<'a>],
        scope: &Scope<'a, '_>,
    ) -> Result<Vec<Term<'a>>, Message> {
        let has_choice = symbols.len() > 1 && !symbols.iter().any(Symbol::is_named);
        let mut arguments = symbols.iter().filter_map(|it| Some(scope.replacement(it)?.written));
        match arguments.find(|it| it.is_named() || has_choice && it.choice == Choice::Anonymous) {
            Some(argument) => Err(Message::error(
                argument.place.clone(),
                "angle brackets on an argument that choose the macro's values are not supported",
            )
            .help("put them on the parameter, in the macro")),
            None => symbols.iter().map(|it| self.term(it, scope)).collect(),
        }
    }

    fn term(&mut self, symbol: &'a Symbol<'a>, scope: &Scope<'a, '_>) -> Result<Term<'a>, Message> {
        let mut term = match &symbol.form {
            Form::Atom(atom) => self.atom(atom, scope),
            Form::Call(name, written) => self.call(name, written, scope)?,
            Form::Group(symbols) => {
                let terms = self.sequence(symbols, scope)?;
                let name = format!("({})", self.list(symbols, &terms, " ")?);
                self.sugar(name, &terms, true, |_| vec![terms.clone()])
            }
            Form::Left => self.marker("@L", symbol),
            Form::Right => self.marker("@R", symbol),
            Form::Error => Term::Error,
        };
        self.charge(0, &symbol.place)?;
        for repeat in &symbol.repeats {
            let name = self.spell(term, symbol)?;
            term = self.repeat(term, &name, repeat);
        }
        Ok(term)
    }

    fn atom(&mut self, atom: &'a Atom<'a>, scope: &Scope<'a, '_>) -> Term<'a> {
        if let Some(argument) = scope.argument(atom.text) {
            argument.term
        } else if let Some(level) = scope.levels.get(&atom.place.start) {
            Term::Nonterminal(self.named(level))
        } else if self.model.definitions(atom.text).is_empty() {
            Term::Terminal(atom)
        } else {
            Term::Nonterminal(self.named(atom.text.trim_matches('`')))
        }
    }

    fn call(
        &mut self,
        name: &'a Atom<'a>,
        written: &'a [Symbol<'a>],
        scope: &Scope<'a, '_>,
    ) -> Result<Term<'a>, Message> {
        let mut arguments = Vec::new();
        for symbol in written {
            let own = Argument { term: self.term(symbol, scope)?, written: symbol };
            arguments.push(scope.replacement(symbol).unwrap_or(own));
        }
        let terms = Vec::from_iter(arguments.iter().map(|it| it.term));
        let inner = Vec::from_iter(terms.iter().filter_map(Term::nonterminal));
        let list = self.list(arguments.iter().map(|it| it.written), &terms, ", ")?;
        let (id, is_new) = self.intern(format!("{}<{list}>", name.text), inner.clone());
        if is_new {
            self.expansion.nonterminals[id].arguments = inner;
            self.pending.push(Instance { id, name: name.text, arguments });
        }
        Ok(Term::Nonterminal(id))
    }

    /// `operand`, which is called `name`, with `?`, `*` or `+`.
    fn repeat(&mut self, operand: Term<'a>, name: &str, repeat: &str) -> Term<'a> {
        let whole = format!("{name}{repeat}");
        let present = match repeat {
            "?" => operand,
            "*" => self.repeat(operand, name, "+"),
            _ => {
                let productions = |list| vec![vec![operand], vec![list, operand]];
                return self.sugar(whole, &[operand], false, productions);
            }
        };
        self.sugar(whole, &[operand], true, |_| vec![vec![present], Vec::new()])
    }

    fn marker(&mut self, name: &str, symbol: &'a Symbol<'a>) -> Term<'a> {
        let (id, _) = self.intern(name.into(), vec![symbol.place.start]);
        let nonterminal = &mut self.expansion.nonterminals[id];
        nonterminal.is_inline = true;
        nonterminal.marker = Some(symbol);
        nonterminal.productions = vec![Production { terms: Vec::new(), predicates: Vec::new() }];
        Term::Nonterminal(id)
    }

    /// The group or repetition of `inner`. `productions` is given the term itself.
    fn sugar(
        &mut self,
        name: String,
        inner: &[Term<'a>],
        is_inline: bool,
        productions: impl FnOnce(Term<'a>) -> Vec<Vec<Term<'a>>>,
    ) -> Term<'a> {
        let (id, is_new) = self.intern(name, inner.iter().filter_map(Term::nonterminal).collect());
        let term = Term::Nonterminal(id);
        if is_new {
            let production = |terms| Production { terms, predicates: Vec::new() };
            let nonterminal = &mut self.expansion.nonterminals[id];
            nonterminal.is_inline = is_inline;
            nonterminal.productions = productions(term).into_iter().map(production).collect();
        }
        term
    }

    fn named(&mut self, name: &str) -> NonterminalId {
        self.intern(name.into(), Vec::new()).0
    }

    /// The nonterminal, and whether it is new.
    fn intern(&mut self, name: String, inner: Vec<usize>) -> (NonterminalId, bool) {
        let next = self.expansion.nonterminals.len();
        let id = *self.ids.entry((name.clone(), inner)).or_insert(next);
        if id == next {
            self.expansion.nonterminals.push(Nonterminal { name, ..Nonterminal::default() });
        }
        (id, id == next)
    }

    /// The names of `terms`, with the angle brackets of the `symbols` that they stand for.
    fn list(
        &mut self,
        symbols: impl IntoIterator<Item = &'a Symbol<'a>>,
        terms: &[Term<'a>],
        separator: &str,
    ) -> Result<String, Message> {
        let mut names = Vec::new();
        for (symbol, &term) in symbols.into_iter().zip(terms) {
            let name = self.spell(term, symbol)?;
            names.push(if symbol.choice == Choice::None { name } else { format!("<{name}>") });
        }
        Ok(names.join(separator))
    }

    /// LALRPOP's name for `term`, which stands for `symbol`.
    fn spell(&mut self, term: Term<'a>, symbol: &Symbol<'_>) -> Result<String, Message> {
        let name = match term {
            Term::Nonterminal(id) => self.expansion.nonterminals[id].name.clone(),
            Term::Terminal(atom) => match string_value(atom.text) {
                Some(source) if atom.is_regex() => format!("r#{source:?}#"),
                Some(text) => format!("{text:?}"),
                None => atom.text.into(),
            },
            Term::Error => "error".into(),
        };
        self.charge(name.len(), &symbol.place)?;
        Ok(name)
    }

    fn charge(&mut self, bytes: usize, place: &Place) -> Result<(), Message> {
        self.expansion.size += bytes + OVERHEAD;
        if self.expansion.size <= LARGEST {
            return Ok(());
        }
        let text = format!("the grammar grows too large here: the limit is {LARGEST} bytes");
        Err(Message::error(place.clone(), text)
            .help("a macro that uses itself must pass its parameters on unchanged"))
    }
}
