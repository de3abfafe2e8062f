//! Resolves an alternative: its bindings, its action or default value, and its attributes.
//!
//! An alternative becomes a sequence with the type of its rule. Its value is the first of these
//! that applies:
//!
//! ```text
//! a:sum "+" b:NUM => a + b     that of its action
//! #[node(Neg)] "-" x:expr      that of the action which #[ast] derives
//! NAME ";"                     (), if that is the rule's type
//! "(" expr ")"                 the default value: here that of expr, as literals have none
//! ```

use super::resolver::{Arguments, GroupValues, Resolver, symbols};
use super::sugar::{selection, sequence, type_of};
use super::{Action, ActionId, Build, Construction, Term, TermKind, Tokens, TypedBinding};
use crate::ast::{self, Binding, Code};
use crate::derived;
use crate::types::Type;
use lr_core::collections::CollectVec;
use lr_core::grammar::Fork;
use proc_macro2::{Ident, TokenStream};
use std::rc::Rc;

impl Resolver<'_> {
    /// An alternative of the rule at `declaration`, in the instance with this type and `arguments`.
    /// If its guard fails it is a choice of nothing, so that the others keep their positions.
    pub(super) fn alternative(
        &mut self,
        declaration: usize,
        written: &ast::Alternative,
        ty: &Type,
        arguments: &Arguments,
    ) -> Rc<Term> {
        if let Some(guard) = &written.guard
            && !self.guard_holds(guard, arguments)
        {
            let nothing = TermKind::Choice(Vec::new());
            return Rc::new(Term::symbol(nothing, ty.clone(), String::new(), written.place));
        }
        self.alternative_order = written.order;
        self.lists_in_alternative = 0;
        let derived = match &mut self.deriver {
            Some(deriver) => {
                deriver.action(declaration, written, &symbols(arguments), self.diagnostics)
            }
            None => None,
        };
        let has_fields = derived.as_ref().is_some_and(|it| it.has_fields);
        self.group_values = if has_fields { GroupValues::Bindings } else { GroupValues::Usual };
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
            if let Some(atom) = &attributes.precedence {
                sequence.precedence = Some(self.precedence_override(atom));
            }
            sequence.mistake = attributes.mistake.clone();
            sequence.prefer_shift =
                attributes.prefer_shift.iter().filter_map(|atom| self.token(atom)).collect_vec();
            if let Some(fork) = &attributes.fork {
                let fork = Fork { on: fork.on.clone(), order: written.order };
                sequence.fork = Some(fork.map(|atom| self.token(atom)));
            }
        }
        Rc::new(term)
    }

    /// Whether `guard` keeps its alternative. An argument that is no literal differs from every
    /// literal. If the parameter or the argument is unknown, the alternative is kept to be checked.
    fn guard_holds(&mut self, guard: &ast::Guard, arguments: &Arguments) -> bool {
        let name = ast::spelling(&guard.parameter);
        let Some(argument) = arguments.iter().find(|it| it.parameter == name) else {
            let known = arguments.iter().map(|it| it.parameter.as_str());
            self.diagnostics.unknown(&guard.parameter, "parameter", &name, known);
            return true;
        };
        if !argument.term.ty.is_known() {
            return true;
        }
        let is_listed = guard.literals.iter().any(|it| it.spelling == argument.term.name);
        is_listed != guard.is_negated
    }

    /// The value of an alternative without an action. An unbound literal is not that value, unless
    /// the rule `has_arguments`, the literal came as one of them, and no other item has a value.
    fn default_value(
        &mut self,
        written: &ast::Alternative,
        items: &[Rc<Term>],
        ty: &Type,
        has_arguments: bool,
    ) -> Construction {
        let mut positions = selection(&written.terms, items);
        let has_value =
            |&index: &usize| items[index].valued || written.terms[index].binding.is_some();
        if !positions.iter().any(has_value) {
            let is_pattern = |index: usize| {
                matches!(written.terms[index].form, ast::Form::Atom(ast::Atom::Text(_)))
            };
            positions.retain(|&index| has_arguments && !is_pattern(index));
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

    /// The value of an alternative whose action is `code`.
    fn action(
        &mut self,
        rule: &ast::Rule,
        written: &ast::Alternative,
        code: &Code,
        items: &[Rc<Term>],
        ty: &Type,
    ) -> Construction {
        let mut bindings: Vec<TypedBinding> = Vec::new();
        let mut positions = Vec::new();
        for (position, term) in written.terms.iter().enumerate() {
            let Some(binding) = &term.binding else { continue };
            let name = &binding.name;
            if bindings.iter().any(|earlier| earlier.binding.name == *name) {
                self.diagnostics
                    .error(name, format!("`{name}` is bound twice in this alternative"));
                continue;
            }
            bindings
                .push(TypedBinding { binding: binding.clone(), ty: items[position].ty.clone() });
            positions.push(position);
        }
        let mut spans = Vec::new();
        for argument in &code.spans {
            spans.push(argument.as_ref().and_then(|name| self.span_position(written, name)));
        }
        let takes_error = self.takes_error(code, items);
        let rule_lints = &rule.attributes.lints;
        let own_lints = &written.attributes.lints;
        let action = Action {
            bindings,
            code: code.clone(),
            spans,
            takes_error,
            adds_height: false,
            ty: ty.clone(),
            lints: quote::quote!(#rule_lints #own_lints),
        };
        Construction { build: Build::Action(self.intern(written, action)), arguments: positions }
    }

    /// The position of the symbol that `span!(name)` refers to. It is an error if there is none.
    fn span_position(&mut self, written: &ast::Alternative, name: &Ident) -> Option<usize> {
        let binds_name =
            |term: &ast::Term| term.binding.as_ref().is_some_and(|it| it.name == *name);
        let position = written.terms.iter().position(binds_name);
        if position.is_none() {
            let message =
                format!("`span!` takes a symbol that this alternative binds, and `{name}` is none");
            self.diagnostics.error(name, message);
        }
        position
    }

    /// Whether `code` calls the grammar's `syntax_error!()`, which only `#[recovery]` without
    /// `owned` provides. A call is an error unless one of the `items` is `error`.
    fn takes_error(&mut self, code: &Code, items: &[Rc<Term>]) -> bool {
        let Some(call) = code.syntax_error else { return false };
        if self.file.header.attributes.recovery.is_none_or(|it| it.is_owned) {
            return false;
        }
        let is_error =
            |it: &Rc<Term>| matches!(it.kind, TermKind::Token { token: Tokens::ERROR, .. });
        if !items.iter().any(is_error) {
            let message = "`syntax_error!()` belongs in the action of an alternative with `error`";
            self.diagnostics.error(call, message);
        }
        true
    }

    /// The value of an alternative whose action `#[ast]` has derived.
    fn derived_action(
        &mut self,
        written: &ast::Alternative,
        derived: derived::Action,
        items: &[Rc<Term>],
        ty: &Type,
    ) -> Construction {
        let mut bindings = Vec::new();
        let mut positions = Vec::new();
        for (position, name) in derived.values {
            let binding = Binding { mutable: None, name };
            bindings.push(TypedBinding { binding, ty: items[position].ty.clone() });
            positions.push(position);
        }
        // An action that fills in fields is given one span: that of the whole alternative.
        let span_count = usize::from(derived.has_fields);
        let action = Action {
            bindings,
            code: Code { spans: vec![None; span_count], ..Code::new(derived.body, written.place) },
            spans: vec![None; span_count],
            takes_error: false,
            adds_height: derived.adds_height,
            ty: ty.clone(),
            lints: TokenStream::new(),
        };
        Construction { build: Build::Action(self.intern(written, action)), arguments: positions }
    }

    /// The id of `action`, which is added unless another instance of the rule has the same action
    /// with the same types. So the user's code is compiled once for each set of types.
    fn intern(&mut self, written: &ast::Alternative, action: Action) -> ActionId {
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
