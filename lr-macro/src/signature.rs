//! The generics and parameters that all generated items share.

use lr_core::collections::{CollectVec, Sort};
use lr_syntax::ast::{self, File};
use lr_syntax::types::{name_impl_traits, name_lifetimes};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{GenericParam, Lifetime, LifetimeParam};

/// A parameter of the grammar.
pub struct Parameter {
    pub name: Ident,
    /// Where the generated struct keeps it.
    pub field: Ident,
    /// Its type, with every lifetime named.
    pub stored: TokenStream,
    /// Its type in an action, which borrows a `&mut` only for the call.
    pub lent: TokenStream,
    /// The expression that gives it to an action.
    pub passed: TokenStream,
}

pub struct Signature {
    /// `<'input, T: Bound>`
    pub declared: TokenStream,
    /// `<'input, T>`
    pub applied: TokenStream,
    pub bounds: TokenStream,
    /// A type that uses every lifetime and type parameter.
    pub marker: TokenStream,
    /// `applied` with every lifetime `'input`, if the user declared no generics.
    pub plain: Option<TokenStream>,
    pub parameters: Vec<Parameter>,
    /// The generics of an action: shorter lifetimes for the parameters that it borrows.
    pub reborrowed: Option<TokenStream>,
}

impl Signature {
    pub fn new(file: &File) -> Self {
        let header = &file.header;
        let mut generics = header.generics.clone();
        let is_input = |it: &GenericParam| matches!(it, GenericParam::Lifetime(it) if it.lifetime.ident == "input");

        let mut added = Vec::new();
        if !generics.params.iter().any(is_input) {
            added.push(Lifetime::new("'input", Span::call_site()));
        }
        let mut fresh = |_| {
            added
                .push_mut(Lifetime::new(&format!("'lent{}", added.len()), Span::call_site()))
                .clone()
        };
        let mut anonymous = Vec::new();
        let parameter = |(index, ast::Parameter { name, ty }): (usize, &ast::Parameter)| {
            let stored = name_impl_traits(name_lifetimes(ty.clone(), &mut fresh), &mut anonymous);
            let field = format_ident!("parameter_{index}");
            let (lent, passed) = match reborrowed(&stored) {
                Some(lent) => (lent, quote!(self.#field)),
                // This way the error for a type that is not `Copy` points at that type.
                None => (stored.clone(), quote!(__lr::copy_of_parameter::<#stored>(&self.#field))),
            };
            Parameter { name: name.clone(), field, stored, lent, passed }
        };
        let mut parameters: Vec<Parameter> =
            header.parameters.iter().enumerate().map(parameter).collect_vec();
        let reborrowed = shorten_lifetimes(&mut parameters, file, &anonymous);
        generics.params.extend(anonymous.into_iter().map(GenericParam::Type));
        let is_plain = generics.params.iter().all(is_input);
        for lifetime in added.into_iter().rev() {
            generics.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(lifetime)));
        }

        let (declared, applied, bounds) = generics.split_for_impl();
        let lifetimes = generics.lifetimes().map(|it| &it.lifetime);
        let types = generics.type_params().map(|it| &it.ident);
        let inputs = generics.params.iter().map(|_| quote!('input));
        Self {
            declared: quote!(#declared),
            applied: quote!(#applied),
            bounds: quote!(#bounds),
            marker: quote!(::core::marker::PhantomData<fn() -> (#(&#lifetimes (),)* #(*const #types,)*)>),
            plain: is_plain.then(|| quote!(<#(#inputs),*>)),
            parameters,
            reborrowed,
        }
    }
}

/// `&mut T`, if `ty` is `&'a mut T`.
fn reborrowed(ty: &TokenStream) -> Option<TokenStream> {
    let tokens: Vec<TokenTree> = ty.clone().into_iter().collect_vec();
    match &tokens[..] {
        [TokenTree::Punct(mark), _, _, TokenTree::Ident(word), target @ ..]
            if mark.as_char() == '&' && word == "mut" =>
        {
            Some(quote!(&mut #(#target)*))
        }
        _ => None,
    }
}

/// A parameter's type may be an alias of `&'a mut T`, which an action can only borrow for less than
/// `'a`. So each lifetime in a named type that nothing but parameters mention becomes the action's own.
fn shorten_lifetimes(
    parameters: &mut [Parameter],
    file: &File,
    anonymous: &[syn::TypeParam],
) -> Option<TokenStream> {
    let is_named =
        |it: &Parameter| matches!(it.stored.clone().into_iter().next(), Some(TokenTree::Ident(_)));
    let mut free = Vec::new();
    parameters
        .iter()
        .filter(|it| is_named(it))
        .for_each(|it| mentions(it.stored.clone(), &mut |name| free.push(name)));
    if free.is_empty() {
        return None;
    }
    let (generics, bounds) = (&file.header.generics, &file.header.generics.where_clause);
    let (types, bounded) = (
        generics.type_params().chain(anonymous),
        generics.lifetimes().filter(|it| !it.bounds.is_empty()),
    );
    let alternatives = file.rules.iter().flat_map(|it| &it.alternatives).map(|it| &it.action);
    let missing = file
        .rules
        .iter()
        .map(|it| &it.attributes)
        .chain(file.tokens.iter().map(|it| &it.attributes))
        .map(|it| &it.missing);
    let code = alternatives
        .chain(file.tokens.iter().map(|it| &it.action))
        .chain(missing)
        .flatten()
        .map(|it| &it.body);
    let values = file.rules.iter().map(|it| &it.ty).chain(file.tokens.iter().flat_map(|it| &it.ty));
    let declared = [&file.error, &file.position, &file.external];
    let elsewhere =
        quote!('input 'static #bounds #(#types)* #(#bounded)* #(#values)* #(#declared)* #(#code)*);
    free.order();
    free.dedup();
    mentions(elsewhere, &mut |name| free.retain(|it| *it != name));
    for parameter in parameters {
        let mut may_borrow = false;
        mentions(parameter.stored.clone(), &mut |name| may_borrow |= free.contains(&name));
        if may_borrow {
            let field = &parameter.field;
            (parameter.lent, parameter.passed) =
                (renamed(parameter.lent.clone(), &free), quote!(self.#field));
        }
    }
    let lifetimes = free.iter().map(|it| Lifetime::new(&format!("'{it}"), Span::call_site()));
    Some(renamed(quote!(<#(#lifetimes),*>), &free))
}

/// Calls `visit` with the name of each lifetime in `tokens`.
fn mentions(tokens: TokenStream, visit: &mut dyn FnMut(String)) {
    let mut pending = vec![tokens];
    while let Some(tokens) = pending.pop() {
        let mut is_lifetime = false;
        for token in tokens {
            match &token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(name) if is_lifetime => visit(name.to_string()),
                _ => {}
            }
            is_lifetime = is_quote(&token);
        }
    }
}

/// `ty` with a new name for each of `lifetimes`.
fn renamed(ty: TokenStream, lifetimes: &[String]) -> TokenStream {
    let mut is_lifetime = false;
    let rename =
        |token: TokenTree| match (std::mem::replace(&mut is_lifetime, is_quote(&token)), token) {
            (_, TokenTree::Group(group)) => {
                proc_macro2::Group::new(group.delimiter(), renamed(group.stream(), lifetimes))
                    .into()
            }
            (true, TokenTree::Ident(name)) if lifetimes.contains(&name.to_string()) => {
                format_ident!("__lr_{name}").into()
            }
            (_, token) => token,
        };
    ty.into_iter().map(rename).collect()
}

fn is_quote(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(mark) if mark.as_char() == '\'')
}
