//! Resolves symbols: tokens, rules, parameters, and uses of rules with parameters.

use super::resolver::{Argument, Arguments, Instance, Keeping, Resolver, symbols};
use super::{Build, Rule, RuleId, Term, TermKind, TokenId, sugar};
use crate::ast::{self, Atom, Form, Side, spelling};
use crate::derived::{self, Symbol};
use crate::diagnostic::Place;
use crate::limits;
use crate::types::Type;
use lr_core::collections::CollectVec;
use proc_macro2::Ident;
use std::rc::Rc;

impl Term {
    /// A single symbol.
    pub(super) fn symbol(kind: TermKind, ty: Type, name: String, place: Place) -> Self {
        let key = match kind {
            TermKind::Token { token, gives_text } => {
                format!("t{token}{}", if gives_text { "'" } else { "" })
            }
            TermKind::Rule(rule) => format!("r{rule}"),
            _ => String::new(),
        };
        let (valued, arguments) = (!ty.is_unit(), Vec::new());
        Self { valued, kind, ty, name, place, key, depth: 0, arguments, parameter: None }
    }

    /// This sequence, with the names that its items were `written` with.
    pub(super) fn with_bindings(mut self, written: &[ast::Term]) -> Self {
        if let TermKind::Sequence(sequence) = &mut self.kind {
            let name = |term: &ast::Term| term.binding.as_ref().map(|it| it.name.clone());
            sequence.bindings = written.iter().map(name).collect_vec();
        }
        self
    }
}

impl Resolver<'_> {
    /// The items of an alternative, or of one option of a group.
    pub(super) fn terms(&mut self, written: &[ast::Term], arguments: &Arguments) -> Vec<Rc<Term>> {
        let items = written.iter().map(|term| self.term(term, arguments)).collect_vec();
        let mut markers = items.iter().rev().take_while(|it| it.is_marker());
        if let Some(last) = markers.find(|it| !it.forbidden().is_empty()) {
            let error = self.diagnostics.error(last.place, "`!(…)` needs a symbol after it");
            error.note("it says what that symbol may not start with");
            self.scope.intact = false;
        }
        items
    }

    /// `!(atoms)`.
    fn restriction(&mut self, atoms: &[Atom], place: Place, arguments: &Arguments) -> Term {
        let mut forbidden = Vec::new();
        let mut names = Vec::new();
        for atom in atoms {
            let name = atom.spelling();
            let Some(Argument { term, .. }) = arguments.iter().find(|it| it.parameter == name)
            else {
                forbidden.extend(self.token(atom));
                names.push(name);
                continue;
            };
            match term.kind {
                TermKind::Token { token, .. } => forbidden.push(token),
                _ => {
                    let message = format!("`{name}` is `{}` here, which is no token", term.name);
                    self.diagnostics.error(atom.span(), message);
                }
            }
            names.push(term.name.clone());
        }
        self.scope.intact &= forbidden.len() == atoms.len();
        let mut term = sugar::sequence(Vec::new(), Build::Tuple, Vec::new(), Type::unit(), place);
        term.name = format!("!({})", names.join(" | "));
        term.key = format!("!{forbidden:?}");
        if let TermKind::Sequence(sequence) = &mut term.kind {
            sequence.forbidden = forbidden;
        }
        term
    }

    fn term(&mut self, term: &ast::Term, arguments: &Arguments) -> Rc<Term> {
        let outer = self.keeping;
        self.keeping = match (outer, &term.form) {
            (_, Form::Call(name, _)) if self.declarations.contains_key(&spelling(name)) => {
                Keeping::Usual
            }
            (Keeping::Bindings, _) if term.binding.is_some() => Keeping::Field,
            (Keeping::Bindings, _) if !derived::has_bindings(term) => Keeping::Usual,
            _ => outer,
        };
        let resolved = self.form(term, arguments);
        self.keeping = outer;
        resolved
    }

    fn form(&mut self, term: &ast::Term, arguments: &Arguments) -> Rc<Term> {
        let place = term.place;
        match &term.form {
            Form::Atom(Atom::Name(name)) => self.call(name, Vec::new(), place, arguments),
            Form::Atom(atom @ Atom::Text(text)) => match self.token(atom) {
                Some(token) => {
                    Rc::new(self.token_term(token, !text.is_regex, text.spelling.clone(), place))
                }
                None => self.unknown(&text.spelling, place),
            },
            Form::Call(name, given) => {
                let given =
                    given.iter().map(|term| self.argument(term, name, arguments)).collect_vec();
                self.call(name, given, place, arguments)
            }
            Form::Group(options) => {
                let is_plain = match self.keeping {
                    Keeping::Usual => true,
                    Keeping::Bindings => options.len() == 1,
                    Keeping::Field => options.len() == 1 || derived::is_plain_choice(options),
                };
                let options =
                    options.iter().map(|terms| self.group(terms, place, arguments)).collect_vec();
                if is_plain {
                    sugar::choice(options, place)
                } else {
                    sugar::mixed_choice(options, place)
                }
            }
            Form::Repeat(inner, repetition) => {
                let inner = self.term(inner, arguments);
                self.repeat(inner, *repetition, place)
            }
            Form::Restriction(atoms) => Rc::new(self.restriction(atoms, place, arguments)),
            &Form::Position(side) => {
                self.scope.has_positions = true;
                let name = if matches!(side, Side::Start) { "@start" } else { "@end" };
                let term = sugar::sequence(
                    Vec::new(),
                    Build::Position(side),
                    Vec::new(),
                    self.file.position_type(),
                    place,
                );
                Rc::new(Term { name: name.into(), key: name.into(), valued: true, ..term })
            }
        }
    }

    /// An argument of `rule`. A literal that only guards look at need not be a token, so under
    /// `extern` one that is none stays a choice of nothing until it is used as a symbol.
    fn argument(&mut self, term: &ast::Term, rule: &Ident, arguments: &Arguments) -> Rc<Term> {
        match &term.form {
            _ if !self.declarations.contains_key(&spelling(rule)) => self.term(term, arguments),
            Form::Atom(atom @ Atom::Text(text))
                if self.file.external.is_some() && self.scope.tokens.find(atom).is_none() =>
            {
                let word = Term::symbol(
                    TermKind::Choice(Vec::new()),
                    Type::unit(),
                    text.spelling.clone(),
                    term.place,
                );
                Rc::new(Term { key: text.spelling.clone(), ..word })
            }
            Form::Atom(Atom::Name(name))
                if let Some(it) = arguments.iter().find(|it| it.parameter == spelling(name)) =>
            {
                Rc::clone(&it.term)
            }
            _ => self.term(term, arguments),
        }
    }

    fn report_undeclared(&mut self, name: &str, place: Place) {
        let help = format!("add a line such as `{name} = Token::Name,` to it");
        self.diagnostics.error(place, format!("`extern` does not declare {name}")).help(help);
    }

    /// The token that `atom` refers to. A pattern is one as soon as it is used.
    pub(super) fn token(&mut self, atom: &Atom) -> Option<TokenId> {
        let (found, name) = (self.scope.tokens.find(atom), atom.spelling());
        match atom {
            _ if found.is_some() => {}
            Atom::Text(text) if self.file.external.is_none() => {
                return Some(self.scope.tokens.of_pattern(text));
            }
            Atom::Text(_) => self.report_undeclared(&name, atom.span().into()),
            Atom::Name(_) if self.declarations.contains_key(&name) => {
                self.diagnostics.error(
                    atom.span(),
                    format!("`{name}` is a rule, and only a token can stand here"),
                );
            }
            Atom::Name(_) => {
                _ = self.diagnostics.unknown(atom.span(), "token", &name, self.scope.tokens.names())
            }
        }
        found
    }

    fn token_term(&self, id: TokenId, as_literal: bool, name: String, place: Place) -> Term {
        let (gives_text, Symbol { ty, is_valued }) = self.scope.tokens.value(id, as_literal);
        Term {
            valued: is_valued,
            ..Term::symbol(TermKind::Token { token: id, gives_text }, ty, name, place)
        }
    }

    /// Stands for a symbol that could not be resolved. As a token of its own it causes no conflict.
    pub(super) fn unknown(&mut self, name: &str, place: Place) -> Rc<Term> {
        let token = self.scope.tokens.add(name.into(), place.first);
        Rc::new(Term::symbol(
            TermKind::Token { token, gives_text: false },
            Type::unknown(),
            name.into(),
            place,
        ))
    }

    /// `ident`, with the arguments `given`.
    fn call(
        &mut self,
        ident: &Ident,
        given: Vec<Rc<Term>>,
        place: Place,
        arguments: &Arguments,
    ) -> Rc<Term> {
        let name = spelling(ident);
        let parameter = arguments.iter().find(|it| it.parameter == name);
        let (token, declaration) =
            (self.scope.tokens.named(&name), self.declarations.get(&name).copied());
        let wanted = match declaration {
            _ if parameter.is_some() || token.is_some() => 0,
            Some(index) => self.file.rules[index].parameters.len(),
            None if ast::SEPARATED.contains(&name.as_str()) => 2,
            None => {
                let rules = self
                    .declarations
                    .keys()
                    .chain(arguments.iter().map(|it| &it.parameter))
                    .map(String::as_str);
                let known: Vec<&str> =
                    rules.chain(self.scope.tokens.names()).chain(ast::SEPARATED).collect_vec();
                // An item that could not be read may well have declared it.
                if self.file.has_all_names || lr_core::text::nearest(&name, known.clone()).is_some()
                {
                    let error = self.diagnostics.unknown(ident, "symbol", &name, known);
                    if ["EOF", "EOI"].contains(&name.as_str()) {
                        error.note(
                            "the end of input needs no symbol: an entry has to match all of it",
                        );
                    }
                    if self.file.fragments.iter().any(|it| spelling(&it.name) == name) {
                        error.help(format!("`{name}` is a fragment, which only a regex can use: write r\"(?&{name})\""));
                    }
                }
                return self.unknown(&name, place);
            }
        };
        if given.len() != wanted {
            let (wanted, given) = (lr_core::text::count(wanted, "argument"), given.len());
            self.diagnostics.error(place, format!("`{name}` takes {wanted}, but is given {given}"));
            return self.unknown(&name, place);
        }
        match (parameter, token, declaration) {
            (Some(Argument { term, .. }), ..) if term.is_left_out() => {
                self.report_undeclared(&term.name, term.place);
                self.unknown(&name, place)
            }
            (Some(argument), ..) => Rc::clone(&argument.term),
            (_, Some(token), _) => Rc::new(self.token_term(token, false, name, place)),
            _ if !self.can_instantiate(&given) => self.unknown(&name, place),
            (.., Some(declaration)) => {
                let depth = given.iter().map(|term| term.depth + 1).max().unwrap_or(0);
                let id = self.instance(declaration, given.clone());
                let Rule { ty, name, .. } = &self.scope.rules[id];
                Rc::new(Term {
                    depth,
                    arguments: given,
                    ..Term::symbol(TermKind::Rule(id), ty.clone(), name.clone(), place)
                })
            }
            _ => self.separated(&name, &given[0], &given[1], place),
        }
    }

    /// Refuses an argument that has grown past the limits, as it does when a rule uses itself with
    /// ever larger ones.
    fn can_instantiate(&mut self, given: &[Rc<Term>]) -> bool {
        let Some(first) = given.first() else { return true };
        let too_large = |term: &&Rc<Term>| {
            term.depth > limits::NESTING
                || term.name.len().max(term.ty.key.len()) > limits::SPELLING
        };
        let (place, message) = match given.iter().find(too_large) {
            Some(term) if term.depth <= limits::NESTING => (
                term.place,
                format!(
                    "this argument grows too large: the limit is {} characters",
                    limits::SPELLING
                ),
            ),
            Some(term) => (
                term.place,
                format!("this argument grows without end: the limit is {} levels", limits::NESTING),
            ),
            None if self.instantiations < limits::INSTANTIATIONS => return true,
            None => (
                first.place,
                format!(
                    "rules with parameters are used in more than {} ways",
                    limits::INSTANTIATIONS
                ),
            ),
        };
        if self.instantiations != usize::MAX {
            let help = "a rule that uses itself must pass its parameters on unchanged";
            self.diagnostics.error(place, message).help(help);
        }
        (self.instantiations, self.scope.intact) = (usize::MAX, false);
        false
    }

    /// The rule that the declaration at `index` is with the arguments `given`.
    pub(super) fn instance(&mut self, index: usize, given: Vec<Rc<Term>>) -> RuleId {
        let keys: Vec<&str> = given.iter().map(|term| term.key.as_str()).collect_vec();
        let key = format!("{index}<{}>", keys.join(","));
        if let Some(&id) = self.instances.get(&key) {
            return id;
        }
        let declared = &self.file.rules[index];
        let (mut name, mut ty) = (spelling(&declared.name), declared.ty.clone());
        let arguments: Arguments = declared
            .parameters
            .iter()
            .map(spelling)
            .zip(given)
            .enumerate()
            .map(|(position, (parameter, term))| Argument {
                parameter,
                term: Rc::new(Term { parameter: Some(position), ..Term::clone(&term) }),
            })
            .collect_vec();
        if !arguments.is_empty() {
            let names: Vec<&str> = arguments.iter().map(|it| it.term.name.as_str()).collect_vec();
            name += &format!("<{}>", names.join(", "));
            ty = ty.substitute(
                &arguments.iter().map(|it| (it.parameter.as_str(), &it.term.ty)).collect(),
            );
            self.instantiations = self.instantiations.saturating_add(1);
        }
        if let Some(deriver) = &mut self.deriver {
            ty = deriver.rule_type(index, &symbols(&arguments)).unwrap_or(ty);
        }
        let (id, inline, place) =
            (self.scope.rules.len(), declared.attributes.inline, (&declared.name).into());
        self.scope.rules.push(Rule {
            name,
            declaration: Some(index),
            first_instance: *self.instances.get_or_insert_with(format!("rule {index}"), || id),
            inline,
            ty,
            place,
            alternatives: Vec::new(),
            missing: None,
        });
        self.instances.insert(key, id);
        self.pending.push(Instance { rule: id, arguments });
        id
    }
}
