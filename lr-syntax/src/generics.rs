//! A grammar's generics, as the user's own tokens.
//!
//! `syn` checks them and tells their kinds, but they are written out from the tokens that were
//! read. So `syn`'s code for cloning and printing syntax trees, which every user would have to
//! build, is not needed.

use crate::fragments::{angles_after, is_punctuation};
use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// One of the generics, such as `'a` or `T: Clone = u8`.
#[derive(Clone)]
pub struct Generic {
    /// What it stands for.
    pub kind: GenericKind,
    /// Its name. That of a lifetime has no apostrophe.
    pub name: Ident,
    /// As an `impl` declares it: with its bounds, and without its default.
    pub declared: TokenStream,
}

/// What a [`Generic`] stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum GenericKind {
    /// `'a`
    Lifetime,
    /// `'a: 'b`
    BoundedLifetime,
    /// `T`
    Type,
    /// `const N: usize`
    Const,
}

impl Generic {
    /// The lifetime `'name`, without bounds.
    pub fn lifetime(name: Ident) -> Self {
        Self { kind: GenericKind::Lifetime, declared: lifetime(&name), name }
    }

    /// Whether it is a lifetime, with or without bounds.
    pub fn is_lifetime(&self) -> bool {
        matches!(self.kind, GenericKind::Lifetime | GenericKind::BoundedLifetime)
    }

    /// The generic as an argument of a type: `'a` or `T`.
    pub fn as_argument(&self) -> TokenStream {
        if self.is_lifetime() { lifetime(&self.name) } else { self.name.to_token_stream() }
    }
}

/// `'name`
pub fn lifetime(name: &Ident) -> TokenStream {
    let mut apostrophe = Punct::new('\'', Spacing::Joint);
    apostrophe.set_span(name.span());
    quote!(#apostrophe #name)
}

/// The generics in the list `<…>`, which is given both as `syn` has read it and as its `tokens`.
pub(crate) fn split(syntax: &syn::Generics, tokens: TokenStream) -> Vec<Generic> {
    let mut generics = Vec::new();
    for (parameter, declared) in syntax.params.iter().zip(declarations(tokens)) {
        let (kind, name) = match parameter {
            syn::GenericParam::Lifetime(it) if it.bounds.is_empty() => {
                (GenericKind::Lifetime, &it.lifetime.ident)
            }
            syn::GenericParam::Lifetime(it) => (GenericKind::BoundedLifetime, &it.lifetime.ident),
            syn::GenericParam::Type(it) => (GenericKind::Type, &it.ident),
            syn::GenericParam::Const(it) => (GenericKind::Const, &it.ident),
        };
        generics.push(Generic { kind, name: name.clone(), declared });
    }
    generics
}

/// What stands between the outermost commas of `<…>`, up to any `=` of a default.
fn declarations(list: TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = Vec::from_iter(list);
    let mut declarations = Vec::new();
    let mut declaration = TokenStream::new();
    let mut is_default = false;
    let mut depth = 1;
    for index in 1..tokens.len() {
        let token = &tokens[index];
        depth = angles_after(depth, &tokens[..index], token);
        is_default |= depth == 1 && is_punctuation(Some(token), "=");
        if depth == 0 || (depth == 1 && is_punctuation(Some(token), ",")) {
            declarations.push(std::mem::take(&mut declaration));
            is_default = false;
        } else if !is_default {
            token.to_tokens(&mut declaration);
        }
    }
    declarations
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_generic_keeps_its_bounds_and_loses_its_default() {
        let tokens = quote!(<'a, 'b: 'a, I: Iterator<Item = Map<u8, u8>> = Empty<Map<u8, u8>>,
            F: Fn(u8, u8) -> u8, const N: bool = { 1 < 2 },>);
        let syntax = syn::parse2(tokens.clone()).unwrap();
        let generics = split(&syntax, tokens);
        let spell = |it: &Generic| format!("{}|{}", it.as_argument(), it.declared).replace(' ', "");
        assert_eq!(
            generics.iter().map(spell).collect::<Vec<_>>(),
            [
                "'a|'a",
                "'b|'b:'a",
                "I|I:Iterator<Item=Map<u8,u8>>",
                "F|F:Fn(u8,u8)->u8",
                "N|constN:bool"
            ]
        );
    }
}
