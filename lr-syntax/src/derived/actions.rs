//! The types and the actions that resolution asks for.
//!
//! An action that makes a struct has a variable for each field. It takes the values of its symbols
//! apart, in the order of the input, and puts each piece into the variable of its binding:
//!
//! ```text
//! "if" tests:expr ("elif" tests:expr)*
//!
//! let mut tests = Vec::new();
//! tests.push(first);
//! for value in rest { tests.push(value); }
//! If { tests, span: span!() }
//! ```

use super::declare::Role;
use super::fields::{has_bindings, is_plain_choice};
use super::infer::{Arguments, Deriver, Symbol};
use super::model::{Ast, Field, Shape, TypeId, ValueType};
use super::spelling::Site;
use super::walk::{Purpose, Walker};
use crate::ast::{self, Cardinality, Form, Repetition, spelling};
use crate::diagnostic::Diagnostics;
use crate::names;
use crate::types::Type;
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The action of an alternative.
pub(crate) struct Action {
    /// The positions of the terms whose values it takes, and its names for them.
    pub values: Vec<(usize, Ident)>,
    pub body: TokenStream,
    /// Whether it makes a struct. Then it uses `span!()`, and its groups keep each binding's value.
    pub has_fields: bool,
    /// Whether its value is a level of the tree above those that it takes.
    pub adds_level: bool,
}

impl Deriver<'_> {
    /// The module, once all actions have been made.
    pub(crate) fn finish(self) -> Ast {
        self.ast
    }

    fn arguments(&self, rule: usize, given: &[Symbol<Type>]) -> Arguments {
        let names = self.file.rules[rule].parameters.iter().map(spelling).collect_vec();
        let read = |it: &Symbol<Type>| Symbol {
            ty: self.ast.read(&it.ty, &[], &[]),
            is_valued: it.is_valued,
        };
        Arguments { names, symbols: given.iter().map(read).collect_vec() }
    }

    /// The type of the `rule` with this index and these arguments, unless it is as written.
    pub(crate) fn rule_type(&mut self, rule: usize, given: &[Symbol<Type>]) -> Option<Type> {
        if self.file.rules[rule].is_written() {
            return None;
        }
        let arguments = self.arguments(rule, given);
        let ty = self
            .settled(|it| it.rule(rule, &arguments))
            .filter(|_| !self.faulty.contains(self.root(rule)));
        Some(self.ast.to_type(&ty.unwrap_or(ValueType::Unknown)))
    }

    /// The action of an `alternative` of that rule, unless it only passes a value on.
    pub(crate) fn action(
        &mut self,
        rule: usize,
        alternative: &ast::Alternative,
        given: &[Symbol<Type>],
        diagnostics: &mut Diagnostics,
    ) -> Option<Action> {
        let root = self.root(rule);
        if !self.ast.types[root].exists() || alternative.action.is_some() {
            return None;
        }
        let arguments = &self.arguments(rule, given);
        if matches!(self.ast.types[root].shape, Shape::Struct(_)) {
            return Some(self.make_struct(root, rule, alternative, arguments, diagnostics));
        }
        let declared = &Arguments::of_declaration(&self.file.rules[rule]);
        let mut action = Action {
            values: Vec::new(),
            body: TokenStream::new(),
            has_fields: false,
            adds_level: false,
        };
        let name = match self.role(root, alternative, declared) {
            Role::Passing => return None,
            Role::Faulty => String::new(),
            Role::Labelled(name) => {
                match alternative.attributes.label.as_ref().and_then(|it| self.label_type(root, it))
                {
                    Some(id) => {
                        action = self.make_struct(id, rule, alternative, arguments, diagnostics)
                    }
                    None => self.report_lost(&alternative.terms, arguments, diagnostics),
                }
                name
            }
            Role::Holding(position, held) => {
                let value = format_ident!("__value");
                action.body = self.store(&alternative.terms[position], arguments, quote!(#value));
                action.values.push((position, value));
                self.ast.types[held].name.clone()
            }
        };
        let Shape::Enum(variants) = &self.ast.types[root].shape else { return None };
        let variant = variants
            .iter()
            .find(|it| it.name == name && it.value.as_ref().is_none_or(ValueType::is_known));
        let Some(variant) = variant else {
            return Some(Action { body: quote!(__lr::corrupt()), ..action });
        };
        let path = self.ast.path(root, Site::Grammar);
        let name = names::generated(&variant.name);
        action.adds_level |= variant.is_boxed
            || matches!(variant.value, Some(ValueType::List(_) | ValueType::Boxed(_)));
        action.body = match &variant.value {
            None => quote!(#path::#name),
            Some(ty) => {
                let value = if variant.is_boxed { boxed(ty, action.body) } else { action.body };
                quote!(#path::#name(#value))
            }
        };
        Some(action)
    }

    fn make_struct(
        &mut self,
        id: TypeId,
        rule: usize,
        alternative: &ast::Alternative,
        arguments: &Arguments,
        diagnostics: &mut Diagnostics,
    ) -> Action {
        self.report_lost(&alternative.terms, arguments, diagnostics);
        let fields = match &self.ast.types[id].shape {
            Shape::Struct(fields) => fields.clone(),
            _ => Vec::new(),
        };
        let mut values = Vec::new();
        let mut statements = TokenStream::new();
        for (position, term) in alternative.terms.iter().enumerate().filter(|it| has_bindings(it.1))
        {
            let value = format_ident!("__value_{position}");
            statements.extend(self.take(term, None, &fields, arguments, &quote!(#value)));
            values.push((position, value));
        }
        let variables = (0..fields.len()).map(variable).collect_vec();
        let initial = fields.iter().map(|field| match field.cardinality {
            _ if field.is_flag() => quote!(false),
            Cardinality::Many => quote!(__lr::Vec::new()),
            _ => quote!(::core::option::Option::None),
        });
        let finished =
            fields.iter().zip(&variables).map(|(field, variable)| match field.cardinality {
                Cardinality::One => quote!(#variable.unwrap_or_else(|| __lr::corrupt())),
                _ => quote!(#variable),
            });
        let names = fields.iter().map(|it| names::generated(&spelling(&it.name))).collect_vec();
        let path = self.ast.path(id, Site::Grammar);
        let moves = self.move_empty_children(&fields, rule, alternative, arguments);
        let body = quote!({
            #(let mut #variables = #initial;)*
            #statements
            let mut __node = #path { #(#names: #finished,)* span: span!() };
            #moves
            __node
        });
        let is_sound = fields.iter().all(|it| it.element.is_known());
        Action {
            values,
            body: if is_sound { body } else { quote!(__lr::corrupt()) },
            has_fields: true,
            adds_level: true,
        }
    }

    /// An empty child stands after the token before it, which lies outside a node that it begins. This
    /// code moves it to the start of that node.
    fn move_empty_children(
        &mut self,
        fields: &[Field],
        rule: usize,
        alternative: &ast::Alternative,
        arguments: &Arguments,
    ) -> TokenStream {
        if !alternative
            .terms
            .first()
            .is_some_and(|it| self.can_be_empty(it, &self.file.rules[rule]))
        {
            return TokenStream::new();
        }
        let types = fields.iter().map(|it| self.instantiate(&it.ty(), arguments)).collect_vec();
        let helped = std::mem::take(&mut self.ast.moved);
        let mut walker =
            Walker { ast: &self.ast, purpose: Purpose::MoveEmpty, site: Site::Grammar, helped };
        let mut code = TokenStream::new();
        for (field, ty) in fields.iter().zip(&types) {
            let name = names::generated(&spelling(&field.name));
            code.extend(walker.visit(ty, &quote!(&mut __node.#name)));
        }
        self.ast.moved = walker.helped;
        if code.is_empty() { code } else { quote!(let start = __node.span.start; #code) }
    }

    /// Code that puts the `value` of `term` into the variables of the `fields`. It mirrors `fields_of`.
    fn take(
        &mut self,
        term: &ast::Term,
        outer: Option<&Ident>,
        fields: &[Field],
        arguments: &Arguments,
        value: &TokenStream,
    ) -> TokenStream {
        let name = outer.or(term.binding.as_ref().map(|it| &it.name));
        let inner = &quote!(__inner);
        let element = match &term.form {
            _ if let Some([element, _]) = self.separated(term) => element,
            Form::Repeat(option, Repetition::ZeroOrOne) => {
                let code = self.take(option, name, fields, arguments, inner);
                return quote!(if let ::core::option::Option::Some(#inner) = #value { #code });
            }
            Form::Repeat(element, _) => element,
            Form::Group(options) if options.len() == 1 => {
                return self.take_option(&options[0], name, fields, arguments, value);
            }
            Form::Group(options) if name.is_none() || !is_plain_choice(options) => {
                let parts =
                    (0..options.len()).map(|it| format_ident!("__option_{it}")).collect_vec();
                let codes = options
                    .iter()
                    .map(|it| self.take_option(it, name, fields, arguments, inner))
                    .collect_vec();
                return quote!({
                    let (#(#parts),*) = #value;
                    #(if let ::core::option::Option::Some(#inner) = #parts { #codes })*
                });
            }
            _ => return put(name, fields, self.store(term, arguments, value.clone())),
        };
        // A list of what the field holds is taken as it is.
        if matches!(element.form, Form::Atom(_) | Form::Call(..))
            && self.separated(element).is_none()
            && let Some(variable) =
                position(name.or(element.binding.as_ref().map(|it| &it.name)), fields).map(variable)
        {
            let list = self.store(term, arguments, value.clone());
            return quote!(__lr::concatenate(&mut #variable, #list););
        }
        let code = self.take(element, name, fields, arguments, inner);
        quote!(for #inner in #value { #code })
    }

    /// The same for one option of a group.
    fn take_option(
        &mut self,
        terms: &[ast::Term],
        name: Option<&Ident>,
        fields: &[Field],
        arguments: &Arguments,
        value: &TokenStream,
    ) -> TokenStream {
        if name.is_none() {
            let bound = terms.iter().filter(|it| has_bindings(it)).collect_vec();
            let parts = (0..bound.len()).map(|it| format_ident!("__part_{it}")).collect_vec();
            let mut code = TokenStream::new();
            for (term, part) in bound.into_iter().zip(&parts) {
                code.extend(self.take(term, None, fields, arguments, &quote!(#part)));
            }
            let pattern =
                if let [only] = &parts[..] { quote!(#only) } else { quote!((#(#parts),*)) };
            return quote!({ let #pattern = #value; #code });
        }
        let Some(given) = self.settled(|it| it.given(terms, arguments)) else {
            return TokenStream::new();
        };
        match (&given.positions[..], terms) {
            (&[position], _) => self.take(&terms[position], name, fields, arguments, value),
            ([], []) => TokenStream::new(),
            _ => put(name, fields, self.ast.store(&given.symbol.ty, value.clone())),
        }
    }

    /// The `value` of `term` as the tree keeps it.
    fn store(
        &mut self,
        term: &ast::Term,
        arguments: &Arguments,
        value: TokenStream,
    ) -> TokenStream {
        let symbol = self.settled(|it| it.symbol(term, arguments));
        self.ast.store(&symbol.map_or(ValueType::Unknown, |it| it.ty), value)
    }
}

impl Ast {
    /// Code that makes a `value` of `ty` one of the type that is [stored](Self::stored).
    fn store(&self, ty: &ValueType, value: TokenStream) -> TokenStream {
        let each = |inner: &ValueType| self.store(inner, quote!(__each));
        match ty {
            _ if self.stored(ty) == *ty => value,
            ValueType::Option(inner) => {
                let each = each(inner);
                quote!(#value.map(|__each| #each))
            }
            ValueType::List(inner) => {
                let each = each(inner);
                quote!(__lr::map_list(#value, |__each| #each))
            }
            ValueType::Tuple(types) => {
                let parts = (0..types.len()).map(|it| format_ident!("__part_{it}")).collect_vec();
                let stored =
                    types.iter().zip(&parts).map(|(ty, part)| self.store(ty, quote!(#part)));
                quote!({ let (#(#parts),*) = #value; (#(#stored),*) })
            }
            _ => quote!(__lr::ToOwned::to_owned(#value)),
        }
    }
}

fn variable(field: usize) -> Ident {
    format_ident!("__field_{field}")
}

fn position(name: Option<&Ident>, fields: &[Field]) -> Option<usize> {
    let name = spelling(name?);
    fields.iter().position(|it| spelling(&it.name) == name)
}

/// Code that puts one `value` into the variable of the field with this `name`.
fn put(name: Option<&Ident>, fields: &[Field], value: TokenStream) -> TokenStream {
    let Some(index) = position(name, fields) else { return TokenStream::new() };
    let field = &fields[index];
    let variable = variable(index);
    let value = if field.is_boxed { boxed(&field.element, value) } else { value };
    match field.cardinality {
        _ if field.is_flag() => quote!(#variable = true;),
        Cardinality::Many => quote!(#variable.push(#value);),
        _ => quote!(#variable = ::core::option::Option::Some(#value);),
    }
}

/// Code that makes a `value` of `ty` one of the type that is [boxed](ValueType::boxed).
fn boxed(ty: &ValueType, value: TokenStream) -> TokenStream {
    let ValueType::Option(inner) = ty else { return quote!(__lr::Box::new(#value)) };
    let each = boxed(inner, quote!(__each));
    quote!(#value.map(|__each| #each))
}
