//! Resolves symbols: tokens, rules, parameters, and uses of rules with parameters.
//!
//! A name is looked up among the parameters of its rule, then the tokens, then the rules, and last
//! the built-in lists such as `sep`. A use such as `parens<expr>` stands for an instance of
//! `parens`, which all uses with the same arguments share.
//!
//! A rule such as `rule a<X> { a<(X X)> }` would have instances without end, so their number and
//! the size of their arguments are limited.

use super::resolver::{Argument, Arguments, GroupValues, Instance, Resolver, symbols};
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
    /// A term without nesting or arguments. A token or a rule gets its key here, and any other kind
    /// an empty one.
    pub(super) fn symbol(kind: TermKind, ty: Type, name: String, place: Place) -> Self {
        let key = match kind {
            TermKind::Token { token, gives_text: true } => format!("t{token}'"),
            TermKind::Token { token, gives_text: false } => format!("t{token}"),
            TermKind::Rule(rule) => format!("r{rule}"),
            _ => String::new(),
        };
        let valued = !ty.is_unit();
        Self {
            valued,
            kind,
            ty,
            name,
            place,
            key,
            depth: 0,
            arguments: Vec::new(),
            parameter: None,
        }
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
        let mut trailing_markers = items.iter().rev().take_while(|it| it.is_marker());
        if let Some(last) = trailing_markers.find(|it| !it.forbidden().is_empty()) {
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
                if let Some(token) = self.token(atom) {
                    forbidden.push(token);
                }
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

    /// Resolves `term`, having decided which values the groups in it keep.
    fn term(&mut self, term: &ast::Term, arguments: &Arguments) -> Rc<Term> {
        let outer = self.group_values;
        self.group_values = match (outer, &term.form) {
            (_, Form::Call(name, _)) if self.declarations.contains_key(&spelling(name)) => {
                GroupValues::Usual
            }
            (GroupValues::Bindings, _) if term.binding.is_some() => GroupValues::Field,
            (GroupValues::Bindings, _) if !derived::has_bindings(term) => GroupValues::Usual,
            _ => outer,
        };
        let resolved = self.form(term, arguments);
        self.group_values = outer;
        resolved
    }

    fn form(&mut self, term: &ast::Term, arguments: &Arguments) -> Rc<Term> {
        let place = term.place;
        match &term.form {
            Form::Atom(Atom::Name(name)) => self.named_symbol(name, Vec::new(), place, arguments),
            Form::Atom(atom @ Atom::Text(text)) => match self.token(atom) {
                Some(token) => {
                    Rc::new(self.token_term(token, !text.is_regex, text.spelling.clone(), place))
                }
                None => self.unknown(&text.spelling, place),
            },
            Form::Call(name, given) => {
                let given =
                    given.iter().map(|term| self.argument(term, name, arguments)).collect_vec();
                self.named_symbol(name, given, place, arguments)
            }
            Form::Group(options) => {
                let is_plain = match self.group_values {
                    GroupValues::Usual => true,
                    GroupValues::Bindings => options.len() == 1,
                    GroupValues::Field => options.len() == 1 || derived::is_plain_choice(options),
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
                let ty = self.file.position_type();
                let term =
                    sugar::sequence(Vec::new(), Build::Position(side), Vec::new(), ty, place);
                Rc::new(Term { name: name.into(), key: name.into(), valued: true, ..term })
            }
        }
    }

    /// An argument of `rule`.
    ///
    /// A literal that only guards look at need not be a token. So one that `extern` does not
    /// declare becomes a choice of nothing, which is reported only if the rule uses it as a symbol.
    fn argument(&mut self, term: &ast::Term, rule: &Ident, arguments: &Arguments) -> Rc<Term> {
        match &term.form {
            _ if !self.declarations.contains_key(&spelling(rule)) => self.term(term, arguments),
            Form::Atom(atom @ Atom::Text(text))
                if self.file.external.is_some() && self.scope.tokens.find(atom).is_none() =>
            {
                let nothing = TermKind::Choice(Vec::new());
                let literal =
                    Term::symbol(nothing, Type::unit(), text.spelling.clone(), term.place);
                Rc::new(Term { key: text.spelling.clone(), ..literal })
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

    /// The token that `atom` refers to, or an error. A new pattern becomes a token, unless the
    /// tokens are `extern`.
    pub(super) fn token(&mut self, atom: &Atom) -> Option<TokenId> {
        if let Some(token) = self.scope.tokens.find(atom) {
            return Some(token);
        }
        let name = atom.spelling();
        match atom {
            Atom::Text(text) if self.file.external.is_none() => {
                return Some(self.scope.tokens.of_pattern(text));
            }
            Atom::Text(_) => self.report_undeclared(&name, atom.span().into()),
            Atom::Name(_) if self.declarations.contains_key(&name) => {
                let message = format!("`{name}` is a rule, and only a token can stand here");
                self.diagnostics.error(atom.span(), message);
            }
            Atom::Name(_) => {
                self.diagnostics.unknown(atom.span(), "token", &name, self.scope.tokens.names());
            }
        }
        None
    }

    fn token_term(&self, id: TokenId, as_literal: bool, name: String, place: Place) -> Term {
        let (gives_text, Symbol { ty, is_valued }) = self.scope.tokens.value(id, as_literal);
        let kind = TermKind::Token { token: id, gives_text };
        Term { valued: is_valued, ..Term::symbol(kind, ty, name, place) }
    }

    /// Stands for a symbol that could not be resolved. As a token of its own it causes no conflict.
    pub(super) fn unknown(&mut self, name: &str, place: Place) -> Rc<Term> {
        let token = self.scope.tokens.add(name.into(), place.first);
        let kind = TermKind::Token { token, gives_text: false };
        Rc::new(Term::symbol(kind, Type::unknown(), name.into(), place))
    }

    /// The symbol `ident<given>`, or plain `ident` if nothing is `given`. `arguments` are those of
    /// the rule in which it stands.
    fn named_symbol(
        &mut self,
        ident: &Ident,
        given: Vec<Rc<Term>>,
        place: Place,
        arguments: &Arguments,
    ) -> Rc<Term> {
        let name = spelling(ident);
        let parameter = arguments.iter().find(|it| it.parameter == name);
        let token = self.scope.tokens.named(&name);
        let declaration = self.declarations.get(&name).copied();
        let wanted = match declaration {
            _ if parameter.is_some() || token.is_some() => 0,
            Some(index) => self.file.rules[index].parameters.len(),
            None if ast::SEPARATED.contains(&name.as_str()) => 2,
            None => {
                self.report_unknown_symbol(ident, arguments);
                return self.unknown(&name, place);
            }
        };
        if given.len() != wanted {
            let wanted = lr_core::text::count(wanted, "argument");
            let given = given.len();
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
                let term = Term::symbol(TermKind::Rule(id), ty.clone(), name.clone(), place);
                Rc::new(Term { depth, arguments: given, ..term })
            }
            _ => self.separated(&name, &given[0], &given[1], place),
        }
    }

    fn report_unknown_symbol(&mut self, ident: &Ident, arguments: &Arguments) {
        let name = spelling(ident);
        let rules = self.declarations.keys().map(String::as_str);
        let parameters = arguments.iter().map(|it| it.parameter.as_str());
        let tokens = self.scope.tokens.names();
        let known = rules.chain(parameters).chain(tokens).chain(ast::SEPARATED).collect_vec();
        // An item that could not be read may have declared the name. Then it is reported only if it
        // looks like a misspelling.
        if !self.file.has_all_names && lr_core::text::nearest(&name, known.clone()).is_none() {
            return;
        }
        let error = self.diagnostics.unknown(ident, "symbol", &name, known);
        if name == "EOF" || name == "EOI" {
            error.note("the end of input needs no symbol: an entry has to match all of it");
        }
        if self.file.fragments.iter().any(|it| spelling(&it.name) == name) {
            error.help(format!(
                "`{name}` is a fragment, which only a regex can use: write r\"(?&{name})\""
            ));
        }
    }

    /// Whether a rule may be used with the arguments `given`. It may not if they, or the number of
    /// instances, have grown past the limits. Only the first such refusal is reported.
    fn can_instantiate(&mut self, given: &[Rc<Term>]) -> bool {
        let Some(first) = given.first() else { return true };
        let too_large = |term: &&Rc<Term>| {
            term.depth > limits::NESTING
                || term.name.len().max(term.ty.key.len()) > limits::SPELLING
        };
        let oversized = given.iter().find(too_large);
        let message = match oversized {
            Some(term) if term.depth <= limits::NESTING => {
                let limit = limits::SPELLING;
                format!("this argument grows too large: the limit is {limit} characters")
            }
            Some(_) => {
                let limit = limits::NESTING;
                format!("this argument grows without end: the limit is {limit} levels")
            }
            None if self.instantiations < limits::INSTANTIATIONS => return true,
            None => {
                let limit = limits::INSTANTIATIONS;
                format!("rules with parameters are used in more than {limit} ways")
            }
        };
        if self.instantiations != usize::MAX {
            let help = "a rule that uses itself must pass its parameters on unchanged";
            self.diagnostics.error(oversized.unwrap_or(first).place, message).help(help);
        }
        self.instantiations = usize::MAX;
        self.scope.intact = false;
        false
    }

    /// The instance of the declaration at `index` for the arguments `given`. A new one has no
    /// alternatives yet, and is put on the work list.
    pub(super) fn instance(&mut self, index: usize, given: Vec<Rc<Term>>) -> RuleId {
        let keys: Vec<&str> = given.iter().map(|term| term.key.as_str()).collect_vec();
        let key = format!("{index}<{}>", keys.join(","));
        if let Some(&id) = self.instances.get(&key) {
            return id;
        }
        let declared = &self.file.rules[index];
        let mut name = spelling(&declared.name);
        let mut ty = declared.ty.clone();
        let mut arguments = Arguments::new();
        for (position, (parameter, term)) in declared.parameters.iter().zip(given).enumerate() {
            let term = Rc::new(Term { parameter: Some(position), ..Term::clone(&term) });
            arguments.push(Argument { parameter: spelling(parameter), term });
        }
        if !arguments.is_empty() {
            let names: Vec<&str> = arguments.iter().map(|it| it.term.name.as_str()).collect_vec();
            name += &format!("<{}>", names.join(", "));
            let types = arguments.iter().map(|it| (it.parameter.as_str(), &it.term.ty)).collect();
            ty = ty.substitute(&types);
            self.instantiations = self.instantiations.saturating_add(1);
        }
        if let Some(deriver) = &mut self.deriver {
            ty = deriver.rule_type(index, &symbols(&arguments)).unwrap_or(ty);
        }
        let id = self.scope.rules.len();
        let first_instance = *self.instances.get_or_insert_with(format!("rule {index}"), || id);
        self.scope.rules.push(Rule {
            name,
            declaration: Some(index),
            first_instance,
            inline: declared.attributes.inline,
            ty,
            place: (&declared.name).into(),
            alternatives: Vec::new(),
            missing: None,
        });
        self.instances.insert(key, id);
        self.pending.push(Instance { rule: id, arguments });
        id
    }
}
