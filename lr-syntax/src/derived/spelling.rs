//! Turns Rust's tokens into a [`ValueType`], and back.
//!
//! A written type is looked into as far as it consists of `Option`, `Vec`, `Box`, tuples and the
//! module's types, such as `ast::Expr`. So a rule with an action can give a derived type, and is
//! then boxed and visited like any other.

use super::model::{Ast, TypeId, ValueType};
use crate::ast::spelling;
use crate::fragments::{angles_after, is_punctuation, regroup};
use crate::generics::lifetime;
use crate::names;
use crate::types::Type;
use lr_core::collections::CollectVec;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// The types of the prelude that the module uses, each with its module in `std`.
const PRELUDE: [(&str, &str); 4] =
    [("Box", "boxed"), ("Option", "option"), ("String", "string"), ("Vec", "vec")];

/// Where generated code stands, which decides how it spells a type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Site {
    /// Beside the grammar.
    Grammar,
    /// In the module, where paths must work whatever names the user has in scope.
    Module,
    /// In the module as a person would write it.
    Listing,
}

impl Ast {
    /// The structure of `ty`, in which the parameters with these `names` stand for the `arguments`.
    pub(super) fn read(&self, ty: &Type, names: &[String], arguments: &[ValueType]) -> ValueType {
        if !ty.is_known() {
            return ValueType::Unknown;
        }
        let tokens = ty.to_token_stream();
        if tokens.to_string() == Type::text(self.is_bytes).to_token_stream().to_string() {
            return ValueType::Text;
        }
        let tokens = tokens.into_iter().collect_vec();
        let read_all = |tokens: &[TokenTree]| {
            let mut types = Vec::new();
            for part in split_at_commas(tokens) {
                let is_lifetime = is_punctuation(Some(&part[0]), "'");
                if !is_lifetime {
                    types.push(self.read(&Type::written(quote!(#(#part)*)), names, arguments));
                }
            }
            types
        };
        if let [TokenTree::Group(group)] = &tokens[..]
            && group.delimiter() == Delimiter::Parenthesis
        {
            let inside = group.stream().into_iter().collect_vec();
            // `ValueType::tuple` would take `(T,)` for `T`.
            let is_tuple_of_one =
                split_at_commas(&inside).len() == 1 && is_punctuation(inside.last(), ",");
            if !is_tuple_of_one {
                return ValueType::tuple(read_all(&inside));
            }
        }
        if let Some((path, inside)) = split_path(&tokens)
            && let Some(known) = self.read_path(&path, read_all(inside), names, arguments)
        {
            return known;
        }
        let mut mentioned_names = Vec::new();
        let mut mentioned_arguments = Vec::new();
        for (name, argument) in names.iter().zip(arguments) {
            if mentions(ty.to_token_stream(), false, name) {
                mentioned_names.push(name.clone());
                mentioned_arguments.push(argument.clone());
            }
        }
        ValueType::Written(ty.clone(), mentioned_names, mentioned_arguments)
    }

    /// The type `path<inside>`, if its structure is known.
    fn read_path(
        &self,
        path: &[String],
        inside: Vec<ValueType>,
        names: &[String],
        arguments: &[ValueType],
    ) -> Option<ValueType> {
        let (last, before) = path.split_last()?;
        if before.last() == Some(&spelling(&self.options.module)) {
            let id = self.named(last)?;
            let has_all_arguments = self.types[id].parameters.len() == inside.len();
            return has_all_arguments.then_some(ValueType::Derived(id, inside));
        }
        if before.is_empty()
            && let Some(index) = names.iter().position(|it| it == last)
        {
            return Some(arguments[index].clone());
        }
        let is_standard = |root: &String| ["__lr", "alloc", "core", "std"].contains(&root.as_str());
        if !before.first().is_none_or(is_standard) {
            return None;
        }
        match (last.as_str(), &inside[..]) {
            ("Box", [only]) => Some(ValueType::Boxed(Box::new(only.clone()))),
            ("Option", [only]) => Some(ValueType::Option(Box::new(only.clone()))),
            ("Vec", [only]) => Some(ValueType::List(Box::new(only.clone()))),
            ("String", []) if !self.is_bytes => Some(ValueType::OwnedText),
            _ => None,
        }
    }

    /// `ty` as resolution represents it. Options, lists and tuples are built as sugar builds them,
    /// so that resolution sees the same type in both and passes values on unchanged.
    pub(super) fn to_type(&self, ty: &ValueType) -> Type {
        match ty {
            _ if !self.is_usable(ty) => Type::unknown(),
            ValueType::Text => Type::text(self.is_bytes),
            ValueType::Option(inner) => self.to_type(inner).option(),
            ValueType::List(inner) => self.to_type(inner).list(),
            ValueType::Tuple(parts) => {
                let parts = parts.iter().map(|it| self.to_type(it)).collect_vec();
                Type::tuple(&parts.iter().collect_vec())
            }
            ValueType::Written(written, names, _) if names.is_empty() => written.clone(),
            _ => Type::written(self.write(ty, Site::Grammar)),
        }
    }

    /// The Rust for `ty`, as it is spelled at `site`.
    pub(super) fn write(&self, ty: &ValueType, site: Site) -> TokenStream {
        let parts = ty.parts().iter().map(|it| self.write(it, site)).collect_vec();
        let prelude_type = |name: &str| {
            let path = self.prelude(name, site);
            quote!(#path<#(#parts)*>)
        };
        match ty {
            ValueType::Text if site == Site::Listing && self.is_bytes => quote!(&'input [u8]),
            ValueType::Text if site == Site::Listing => quote!(&'input str),
            ValueType::Text => Type::text(self.is_bytes).to_token_stream(),
            ValueType::OwnedText if self.is_bytes => {
                let list = self.prelude("Vec", site);
                quote!(#list<u8>)
            }
            ValueType::OwnedText => self.prelude("String", site),
            ValueType::Bool => quote!(bool),
            ValueType::Parameter(name) => names::generated(name).into_token_stream(),
            &ValueType::Derived(id, _) => {
                let path = self.path(id, site);
                let lifetimes = self.types[id].lifetimes.iter().map(lifetime);
                let all = lifetimes.chain(parts).collect_vec();
                if all.is_empty() { path } else { quote!(#path<#(#all),*>) }
            }
            ValueType::Option(_) => prelude_type("Option"),
            ValueType::List(_) => prelude_type("Vec"),
            ValueType::Boxed(_) => prelude_type("Box"),
            ValueType::Tuple(_) | ValueType::Unknown => quote!((#(#parts),*)),
            ValueType::Written(written, names, _) => {
                let mut tokens = written.to_token_stream();
                if site != Site::Grammar {
                    tokens = self.move_into_module(tokens, site);
                }
                let arguments = parts.into_iter().map(Type::written).collect_vec();
                let by_name = names.iter().map(String::as_str).zip(&arguments).collect();
                Type::written(tokens).substitute(&by_name).into_token_stream()
            }
        }
    }

    /// The name of a derived type, without its generics.
    pub(super) fn path(&self, id: TypeId, site: Site) -> TokenStream {
        let module = names::generated(&spelling(&self.options.module));
        let name = names::generated_at(&self.types[id].name, &self.types[id].written);
        if site == Site::Grammar { quote!(#module::#name) } else { quote!(#name) }
    }

    /// The path of a type of the prelude, which a derived type or one of the user's may hide.
    fn prelude(&self, name: &str, site: Site) -> TokenStream {
        let word = names::generated(name);
        match PRELUDE.iter().find(|it| it.0 == name) {
            Some(&(_, module)) if site == Site::Listing && self.named(name).is_some() => {
                let module = names::generated(module);
                quote!(std::#module::#word)
            }
            _ if site == Site::Listing => quote!(#word),
            _ if name == "Option" => quote!(::core::option::Option),
            _ => quote!(__lr::#word),
        }
    }

    /// Adjusts the paths in a type that was written beside the grammar, so that they mean the same
    /// inside the module: `self::Name` becomes `super::Name`, and `ast::Expr` becomes `self::Expr`.
    fn move_into_module(&self, tokens: TokenStream, site: Site) -> TokenStream {
        let mut moved = TokenStream::new();
        let mut begins_path = true;
        for token in tokens {
            match &token {
                TokenTree::Group(group) => {
                    let inside = self.move_into_module(group.stream(), site);
                    regroup(group, inside).to_tokens(&mut moved)
                }
                TokenTree::Ident(word) if begins_path => {
                    moved.extend(match spelling(word).as_str() {
                        "self" => quote!(super),
                        "super" => quote!(super::super),
                        name if name == spelling(&self.options.module) => quote!(self),
                        name if self.named(name).is_none() => quote!(#word),
                        name if PRELUDE.iter().any(|it| it.0 == name) => self.prelude(name, site),
                        _ => quote!(super::#word),
                    })
                }
                _ => token.to_tokens(&mut moved),
            }
            begins_path = !is_punctuation(Some(&token), ":") && !is_punctuation(Some(&token), "'");
        }
        moved
    }
}

/// Whether `tokens` have this `name`, as a lifetime if `is_lifetime`, and otherwise as the start of
/// a path.
pub(super) fn mentions(tokens: TokenStream, is_lifetime: bool, name: &str) -> bool {
    let mut previous = ' ';
    for token in tokens {
        match &token {
            TokenTree::Group(group) if mentions(group.stream(), is_lifetime, name) => return true,
            TokenTree::Ident(word)
                if word == name && previous != ':' && (previous == '\'') == is_lifetime =>
            {
                return true;
            }
            _ => {}
        }
        previous = if let TokenTree::Punct(mark) = &token { mark.as_char() } else { ' ' };
    }
    false
}

/// The names in `a::b<…>`, and what stands in its angle brackets.
fn split_path(tokens: &[TokenTree]) -> Option<(Vec<String>, &[TokenTree])> {
    let mut path = Vec::new();
    let mut is_name_next = true;
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Ident(word) if is_name_next => path.push(spelling(word)),
            _ if is_punctuation(Some(token), ":") => {}
            _ if is_punctuation(Some(token), "<") => {
                let inside = &tokens[index + 1..tokens.len().max(index + 2) - 1];
                // In `A<B>::C<D>` the first bracket is closed before the end.
                let path_goes_on = inside.windows(3).any(|it| {
                    is_punctuation(Some(&it[0]), ">") && is_punctuation(Some(&it[1]), ":")
                });
                let is_closed_at_end = is_punctuation(tokens.last(), ">") && !path_goes_on;
                return is_closed_at_end.then_some((path, inside));
            }
            _ => return None,
        }
        is_name_next = is_punctuation(Some(token), ":");
    }
    Some((path, &[]))
}

/// The parts between the commas that stand outside all angle brackets, without any that is empty.
fn split_at_commas(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        depth = angles_after(depth, &tokens[..index], token);
        if depth == 0 && is_punctuation(Some(token), ",") {
            parts.push(&tokens[start..index]);
            start = index + 1;
        }
    }
    parts.push(&tokens[start..]);
    parts.retain(|it| !it.is_empty());
    parts
}
