//! Gives resolution the type of each instance of a rule, and writes the actions that build the AST.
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

use super::declare::AlternativeKind;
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
    pub adds_height: bool,
}

impl Deriver<'_> {
    /// The module, once all actions have been made.
    pub(crate) fn finish(self) -> Ast {
        self.ast
    }

    /// The `given` arguments of an instance of `rule`, in the deriver's terms.
    fn arguments(&self, rule: usize, given: &[Symbol<Type>]) -> Arguments {
        let names = self.file.rules[rule].parameters.iter().map(spelling).collect_vec();
        let read = |it: &Symbol<Type>| Symbol {
            ty: self.ast.read(&it.ty, &[], &[]),
            is_valued: it.is_valued,
        };
        Arguments { names, symbols: given.iter().map(read).collect_vec() }
    }

    /// The type of the `rule` with this index and these arguments, unless its type is written.
    pub(crate) fn rule_type(&mut self, rule: usize, given: &[Symbol<Type>]) -> Option<Type> {
        if self.file.rules[rule].has_own_type_or_action() {
            return None;
        }
        let arguments = self.arguments(rule, given);
        let ty = match self.at_fixed_point(|it| it.infer_rule(rule, &arguments)) {
            Some(ty) if !self.faulty.contains(self.root(rule)) => ty,
            _ => ValueType::Unknown,
        };
        Some(self.ast.to_type(&ty))
    }

    /// The action of an `alternative` of `rule` with the `given` arguments. There is none if the
    /// alternative has its own, or only passes a value on.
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
        // At first this makes what the variant holds. It is wrapped in the variant below.
        let mut action = Action {
            values: Vec::new(),
            body: TokenStream::new(),
            has_fields: false,
            adds_height: false,
        };
        let name = match self.alternative_kind(root, alternative, declared) {
            AlternativeKind::PassThrough => return None,
            AlternativeKind::Faulty => String::new(),
            AlternativeKind::Labelled(name) => {
                let label = alternative.attributes.label.as_ref();
                match label.and_then(|it| self.label_type(root, it)) {
                    Some(id) => {
                        action = self.make_struct(id, rule, alternative, arguments, diagnostics)
                    }
                    None => self.report_lost(&alternative.terms, arguments, diagnostics),
                }
                name
            }
            AlternativeKind::HoldsRule { position, rule: held } => {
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
            // A fault has been reported, so the body only has to have the right type.
            return Some(Action { body: quote!(__lr::corrupt()), ..action });
        };
        let path = self.ast.path(root, Site::Grammar);
        let name = names::generated(&variant.name);
        action.adds_height |= variant.is_boxed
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

    /// The action by which `alternative`, of `rule`, makes the struct `id`.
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
        for (position, term) in alternative.terms.iter().enumerate() {
            if !has_bindings(term) {
                continue;
            }
            let value = format_ident!("__value_{position}");
            statements.extend(self.distribute(term, None, &fields, arguments, &quote!(#value)));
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
        let is_known = fields.iter().all(|it| it.element.is_known());
        Action {
            values,
            body: if is_known { body } else { quote!(__lr::corrupt()) },
            has_fields: true,
            adds_height: true,
        }
    }

    /// Code that moves the empty children at the start of a node into the node's span. An empty
    /// phrase is placed after the token before it, which may be before the node's first token.
    fn move_empty_children(
        &mut self,
        fields: &[Field],
        rule: usize,
        alternative: &ast::Alternative,
        arguments: &Arguments,
    ) -> TokenStream {
        let rule = &self.file.rules[rule];
        if !alternative.terms.first().is_some_and(|it| self.can_be_empty(it, rule)) {
            return TokenStream::new();
        }
        let types = fields.iter().map(|it| self.instantiate(&it.ty(), arguments)).collect_vec();
        let helper_types = std::mem::take(&mut self.ast.movable_types);
        let mut walker = Walker {
            ast: &self.ast,
            purpose: Purpose::MoveEmpty,
            site: Site::Grammar,
            helper_types,
        };
        let mut code = TokenStream::new();
        for (field, ty) in fields.iter().zip(&types) {
            let name = names::generated(&spelling(&field.name));
            code.extend(walker.visit(ty, &quote!(&mut __node.#name)));
        }
        self.ast.movable_types = walker.helper_types;
        if code.is_empty() { code } else { quote!(let start = __node.span.start; #code) }
    }

    /// Code that takes the `value` of `term` apart, and puts the pieces into the variables of the
    /// `fields`. `outer` is the binding around `term`. The cases are those of `fields_of`.
    fn distribute(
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
                let code = self.distribute(option, name, fields, arguments, inner);
                return quote!(if let ::core::option::Option::Some(#inner) = #value { #code });
            }
            Form::Repeat(element, _) => element,
            Form::Group(options) if options.len() == 1 => {
                return self.distribute_option(&options[0], name, fields, arguments, value);
            }
            Form::Group(options) if name.is_none() || !is_plain_choice(options) => {
                // The value is a tuple with an `Option` for each option.
                let parts =
                    (0..options.len()).map(|it| format_ident!("__option_{it}")).collect_vec();
                let mut codes = Vec::new();
                for option in options {
                    codes.push(self.distribute_option(option, name, fields, arguments, inner));
                }
                return quote!({
                    let (#(#parts),*) = #value;
                    #(if let ::core::option::Option::Some(#inner) = #parts { #codes })*
                });
            }
            _ => return put(name, fields, self.store(term, arguments, value.clone())),
        };
        // A list of what the field holds is taken as it is.
        let element_name = name.or(element.binding.as_ref().map(|it| &it.name));
        if matches!(element.form, Form::Atom(_) | Form::Call(..))
            && self.separated(element).is_none()
            && let Some(index) = field_index(element_name, fields)
        {
            let variable = variable(index);
            let list = self.store(term, arguments, value.clone());
            return quote!(__lr::concatenate(&mut #variable, #list););
        }
        let code = self.distribute(element, name, fields, arguments, inner);
        quote!(for #inner in #value { #code })
    }

    /// Code that distributes the `value` of one option of a group, which may be bound as `name`.
    fn distribute_option(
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
                code.extend(self.distribute(term, None, fields, arguments, &quote!(#part)));
            }
            let pattern =
                if let [only] = &parts[..] { quote!(#only) } else { quote!((#(#parts),*)) };
            return quote!({ let #pattern = #value; #code });
        }
        let Some(implicit) = self.at_fixed_point(|it| it.infer_value(terms, arguments)) else {
            return TokenStream::new();
        };
        match (&implicit.positions[..], terms) {
            (&[position], _) => self.distribute(&terms[position], name, fields, arguments, value),
            ([], []) => TokenStream::new(),
            _ => put(name, fields, self.ast.store(&implicit.symbol.ty, value.clone())),
        }
    }

    /// Code that converts the `value` of `term` to the type that the tree keeps.
    fn store(
        &mut self,
        term: &ast::Term,
        arguments: &Arguments,
        value: TokenStream,
    ) -> TokenStream {
        let symbol = self.at_fixed_point(|it| it.infer_symbol(term, arguments));
        self.ast.store(&symbol.map_or(ValueType::Unknown, |it| it.ty), value)
    }
}

impl Ast {
    /// Code that converts a `value` of `ty` to the type that is [stored](Self::stored).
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

/// The variable in which an action gathers the field with this index.
fn variable(field: usize) -> Ident {
    format_ident!("__field_{field}")
}

fn field_index(name: Option<&Ident>, fields: &[Field]) -> Option<usize> {
    let name = spelling(name?);
    fields.iter().position(|it| spelling(&it.name) == name)
}

/// Code that puts one `value` into the variable of the field with this `name`.
fn put(name: Option<&Ident>, fields: &[Field], value: TokenStream) -> TokenStream {
    let Some(index) = field_index(name, fields) else { return TokenStream::new() };
    let field = &fields[index];
    let variable = variable(index);
    let value = if field.is_boxed { boxed(&field.element, value) } else { value };
    match field.cardinality {
        _ if field.is_flag() => quote!(#variable = true;),
        Cardinality::Many => quote!(#variable.push(#value);),
        _ => quote!(#variable = ::core::option::Option::Some(#value);),
    }
}

/// Code that converts a `value` of `ty` to the type that is [boxed](ValueType::boxed).
fn boxed(ty: &ValueType, value: TokenStream) -> TokenStream {
    let ValueType::Option(inner) = ty else { return quote!(__lr::Box::new(#value)) };
    let each = boxed(inner, quote!(__each));
    quote!(#value.map(|__each| #each))
}
