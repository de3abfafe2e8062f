//! Resolves an alternative: its bindings, its action or default value, and its attributes.

use super::resolver::{Arguments, Keeping, Resolver, symbols};
use super::sugar::{selection, sequence, type_of};
use super::{Action, Build, Construction, Term, TermKind, Tokens, TypedBinding};
use crate::ast::{self, Binding, Code};
use crate::derived;
use crate::types::Type;
use lr_core::collections::CollectVec;
use lr_core::grammar::Fork;
use proc_macro2::{Ident, TokenStream};
use std::rc::Rc;

impl Resolver<'_> {
    pub(super) fn alternative(
        &mut self,
        declaration: usize,
        written: &ast::Alternative,
        ty: &Type,
        arguments: &Arguments,
    ) -> Rc<Term> {
        if written.guard.as_ref().is_some_and(|guard| !self.holds(guard, arguments)) {
            return Rc::new(Term::symbol(
                TermKind::Choice(Vec::new()),
                ty.clone(),
                String::new(),
                written.place,
            ));
        }
        self.alternative_order = written.order;
        self.lists_in_alternative = 0;
        let derived = self
            .deriver
            .as_mut()
            .and_then(|it| it.action(declaration, written, &symbols(arguments), self.diagnostics));
        let has_fields = derived.as_ref().is_some_and(|it| it.has_fields);
        self.keeping = if has_fields { Keeping::Bindings } else { Keeping::Usual };
        let items = self.terms(&written.terms, arguments);
        let value = match &written.action {
            Some(code) => self.action(&self.file.rules[declaration], written, code, &items, ty),
            None if let Some(action) = derived => self.derived_action(written, action, &items, ty),
            None if ty.is_unit() => Construction { build: Build::Tuple, arguments: Vec::new() },
            None => self.default_value(written, &items, ty, !arguments.is_empty()),
        };
        let mut term = sequence(items, value.build, value.arguments, ty.clone(), written.place)
            .with_bindings(&written.terms);
        if let TermKind::Sequence(sequence) = &mut term.kind {
            let attributes = &written.attributes;
            sequence.precedence = attributes.precedence.as_ref().map(|atom| self.level(atom));
            sequence.mistake = attributes.mistake.clone();
            sequence.prefer_shift =
                attributes.prefer_shift.iter().filter_map(|atom| self.token(atom)).collect_vec();
            sequence.fork = attributes.fork.as_ref().map(|fork| {
                Fork { on: fork.on.clone(), order: written.order }.map(|atom| self.token(atom))
            });
        }
        Rc::new(term)
    }

    /// Whether `guard` lets its alternative be there. Any argument that is no literal differs from all.
    fn holds(&mut self, guard: &ast::Guard, arguments: &Arguments) -> bool {
        let name = ast::spelling(&guard.parameter);
        let Some(argument) = arguments.iter().find(|it| it.parameter == name) else {
            self.diagnostics.unknown(
                &guard.parameter,
                "parameter",
                &name,
                arguments.iter().map(|it| it.parameter.as_str()),
            );
            return true;
        };
        !argument.term.ty.is_known()
            || guard.literals.iter().any(|it| it.spelling == argument.term.name) != guard.is_negated
    }

    /// The value of an alternative without an action. In an `instance`, a literal that came as an
    /// argument may be that value.
    fn default_value(
        &mut self,
        written: &ast::Alternative,
        items: &[Rc<Term>],
        ty: &Type,
        instance: bool,
    ) -> Construction {
        let mut positions = selection(&written.terms, items);
        let has_value =
            |&index: &usize| items[index].valued || written.terms[index].binding.is_some();
        if !positions.iter().any(has_value) {
            let is_argument = |&index: &usize| {
                !matches!(written.terms[index].form, ast::Form::Atom(ast::Atom::Text(_)))
            };
            positions.retain(|index| instance && is_argument(index));
        }
        if positions.is_empty() && ty.is_known() {
            let error = self
                .diagnostics
                .error(written.place, "this alternative has no value, but its rule has a type");
            error.help("add `=> value`; to give a literal's text, bind it, as in `text:\"+\"`");
        }
        let found = type_of(items, &positions);
        let build = if found.key == ty.key {
            Build::Tuple
        } else {
            Build::Checked(ty.clone(), written.place)
        };
        Construction { build, arguments: positions }
    }

    fn action(
        &mut self,
        rule: &ast::Rule,
        written: &ast::Alternative,
        code: &Code,
        items: &[Rc<Term>],
        ty: &Type,
    ) -> Construction {
        let mut bound: Vec<(usize, &Binding)> = Vec::new();
        for (position, term) in written.terms.iter().enumerate() {
            let Some(binding) = &term.binding else { continue };
            match bound.iter().find(|(_, earlier)| earlier.name == binding.name) {
                Some(_) => {
                    _ = self.diagnostics.error(
                        &binding.name,
                        format!("`{}` is bound twice in this alternative", binding.name),
                    )
                }
                None => bound.push((position, binding)),
            }
        }
        let mut position = |name: &Ident| {
            let found = bound
                .iter()
                .find(|(_, binding)| binding.name == *name)
                .map(|&(position, _)| position);
            if found.is_none() {
                let message = format!(
                    "`span!` takes a symbol that this alternative binds, and `{name}` is none"
                );
                self.diagnostics.error(name, message);
            }
            found
        };
        let spans =
            code.spans.iter().map(|name| name.as_ref().and_then(&mut position)).collect_vec();
        let call = code
            .syntax_error
            .filter(|_| self.file.header.attributes.recovery.is_some_and(|it| !it.is_owned));
        let is_error =
            |it: &Rc<Term>| matches!(it.kind, TermKind::Token { token: Tokens::ERROR, .. });
        if let Some(call) = call.filter(|_| !items.iter().any(is_error)) {
            let message = "`syntax_error!()` belongs in the action of an alternative with `error`";
            self.diagnostics.error(call, message);
        }
        let (outer, inner) = (&rule.attributes.lints, &written.attributes.lints);
        let action = Action {
            bindings: bound
                .iter()
                .map(|&(position, binding)| TypedBinding {
                    binding: binding.clone(),
                    ty: items[position].ty.clone(),
                })
                .collect_vec(),
            code: code.clone(),
            spans,
            takes_error: call.is_some(),
            adds_level: false,
            ty: ty.clone(),
            lints: quote::quote!(#outer #inner),
        };
        Construction {
            build: Build::Action(self.share(written, action)),
            arguments: bound.into_iter().map(|(position, _)| position).collect_vec(),
        }
    }

    fn derived_action(
        &mut self,
        written: &ast::Alternative,
        derived: derived::Action,
        items: &[Rc<Term>],
        ty: &Type,
    ) -> Construction {
        let binding = |(position, name): &(usize, Ident)| TypedBinding {
            binding: Binding { mutable: None, name: name.clone() },
            ty: items[*position].ty.clone(),
        };
        let spans = usize::from(derived.has_fields);
        let action = Action {
            bindings: derived.values.iter().map(binding).collect_vec(),
            code: Code { spans: vec![None; spans], ..Code::new(derived.body, written.place) },
            spans: vec![None; spans],
            takes_error: false,
            adds_level: derived.adds_level,
            ty: ty.clone(),
            lints: TokenStream::new(),
        };
        Construction {
            build: Build::Action(self.share(written, action)),
            arguments: derived.values.iter().map(|it| it.0).collect_vec(),
        }
    }

    /// The number of `action`, or that of its like in another instance of the rule.
    fn share(&mut self, written: &ast::Alternative, action: Action) -> usize {
        let mut key = format!("{} {}", written.order, action.ty.key);
        for binding in &action.bindings {
            key = format!("{key};{}", binding.ty.key);
        }
        let actions = &mut self.scope.actions;
        *self.actions.get_or_insert_with(key, || {
            actions.push(action);
            actions.len() - 1
        })
    }
}
