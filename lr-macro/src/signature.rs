//! The generics and parameters that all generated items share.

use lr_syntax::ast::{self, Header};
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
}

impl Signature {
    pub fn new(header: &Header) -> Self {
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
        let parameters = header.parameters.iter().enumerate().map(parameter).collect();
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
        }
    }
}

/// `&mut T`, if `ty` is `&'a mut T`.
fn reborrowed(ty: &TokenStream) -> Option<TokenStream> {
    let tokens: Vec<TokenTree> = ty.clone().into_iter().collect();
    match &tokens[..] {
        [TokenTree::Punct(mark), _, _, TokenTree::Ident(word), target @ ..]
            if mark.as_char() == '&' && word == "mut" =>
        {
            Some(quote!(&mut #(#target)*))
        }
        _ => None,
    }
}
