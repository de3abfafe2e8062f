//! The Rust types of values. The macro cannot resolve them, so it compares their spelling.

use crate::fragments::regroup;
use crate::generics::{Generic, GenericKind, lifetime};
use lr_core::collections::{CollectVec, SortedMap};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use std::rc::Rc;

/// A type. `__lr` in it stands for the runtime's private module.
#[derive(Clone)]
pub struct Type {
    tokens: Rc<TokenStream>,
    /// Equal keys are the same type. Others may be too, by an alias.
    pub key: Rc<str>,
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

/// Stands in the key of whatever depends on a symbol that could not be resolved.
const UNKNOWN: &str = "?unknown?";

impl Type {
    /// A type as the user wrote it. A lifetime that is left out is `'input`.
    pub(crate) fn written(tokens: TokenStream) -> Self {
        let tokens = name_lifetimes(tokens, &mut |span| Ident::new("input", span));
        Self::new(tokens.to_string(), tokens)
    }

    fn new(key: impl Into<Rc<str>>, tokens: TokenStream) -> Self {
        Self { key: key.into(), tokens: Rc::new(tokens) }
    }

    /// `()`
    pub fn unit() -> Self {
        Self::new("()", quote!(()))
    }

    /// The type of a token's text.
    pub fn text(bytes: bool) -> Self {
        let target = Self::input(bytes);
        Self::new("?text?", quote!(&'input #target))
    }

    /// `str` or `[u8]`.
    pub fn input(bytes: bool) -> TokenStream {
        if bytes { quote!([::core::primitive::u8]) } else { quote!(::core::primitive::str) }
    }

    pub(crate) fn unknown() -> Self {
        Self::new(UNKNOWN, quote!(()))
    }

    pub(crate) fn option(&self) -> Self {
        Self::new(format!("?Option<{}>", self.key), quote!(::core::option::Option<#self>))
    }

    pub(crate) fn list(&self) -> Self {
        Self::new(format!("?Vec<{}>", self.key), quote!(__lr::Vec<#self>))
    }

    /// The one type itself, or the tuple of none or several.
    pub(crate) fn tuple(types: &[&Self]) -> Self {
        if let [only] = types {
            return Self::clone(only);
        }
        let keys: Vec<&str> = types.iter().map(|ty| &*ty.key).collect_vec();
        Self::new(format!("({})", keys.join(" , ")), quote!((#(#types),*)))
    }

    /// Whether it is `()`, whose values are never stored.
    pub fn is_unit(&self) -> bool {
        &*self.key == "()"
    }

    /// Whether it is known. It is not if it depends on a name that could not be resolved.
    pub fn is_known(&self) -> bool {
        !self.key.contains(UNKNOWN)
    }

    /// The first lifetime in it that is not in scope. A type with a `for<…>` is left to the compiler.
    pub(crate) fn undeclared_lifetime(&self, generics: &[Generic]) -> Option<Ident> {
        let is_known = |name: &Ident| {
            name == "input"
                || name == "static"
                || name == "_"
                || generics.iter().any(|it| it.is_lifetime() && it.name == *name)
        };
        let (mut pending, mut found) = (vec![self.to_token_stream()], None);
        while let Some(stream) = pending.pop() {
            let mut after_quote = false;
            for token in stream {
                match &token {
                    TokenTree::Group(group) => pending.push(group.stream()),
                    TokenTree::Ident(word) if word == "for" => return None,
                    TokenTree::Ident(name) if after_quote && !is_known(name) => {
                        _ = found.get_or_insert(name.clone())
                    }
                    _ => {}
                }
                after_quote = matches!(token, TokenTree::Punct(mark) if mark.as_char() == '\'');
            }
        }
        found
    }

    /// The type with each of a rule's parameters replaced by its argument's type.
    pub(crate) fn substitute(&self, arguments: &SortedMap<&str, &Self>) -> Self {
        if let Some(only) = arguments.get(&*self.key) {
            return Self::clone(only);
        }
        let mut known = true;
        let tokens = substitute(TokenStream::clone(&self.tokens), arguments, &mut known);
        if known { Self::new(tokens.to_string(), tokens) } else { Self::unknown() }
    }
}

impl ToTokens for Type {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

/// A group that stays as it is keeps the `macro_rules!` fragments in it whole.
fn regroup_if_changed(group: &Group, contents: TokenStream) -> TokenTree {
    if contents.to_string() == group.stream().into_iter().collect::<TokenStream>().to_string() {
        group.clone().into()
    } else {
        regroup(group, contents)
    }
}

fn substitute(
    tokens: TokenStream,
    arguments: &SortedMap<&str, &Type>,
    known: &mut bool,
) -> TokenStream {
    let (mut output, mut in_path) = (TokenStream::new(), false);
    for token in tokens {
        match &token {
            TokenTree::Group(group) => output
                .extend([regroup_if_changed(group, substitute(group.stream(), arguments, known))]),
            TokenTree::Ident(name)
                if !in_path && let Some(ty) = arguments.get(name.to_string().as_str()) =>
            {
                *known &= ty.is_known();
                ty.to_tokens(&mut output);
            }
            _ => token.to_tokens(&mut output),
        }
        in_path =
            matches!(&token, TokenTree::Punct(punct) if matches!(punct.as_char(), ':' | '\''));
    }
    output
}

/// Gives each `&` without a lifetime, and each `'_`, a name from `fresh`. Those in the signature of
/// a function type belong to it, and stay.
pub fn name_lifetimes(tokens: TokenStream, fresh: &mut dyn FnMut(Span) -> Ident) -> TokenStream {
    let is_quote =
        |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == '\'');
    let (mut output, mut tokens) = (TokenStream::new(), tokens.into_iter().peekable());
    // The depth of angle brackets, and that at which a function's signature began.
    let (mut depth, mut signature, mut previous) = (0usize, None, ' ');
    while let Some(token) = tokens.next() {
        let punct = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
        match (&token, punct) {
            (TokenTree::Ident(name), _)
                if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|it| name == it) =>
            {
                signature = signature.or(Some(depth));
            }
            (_, '<') => depth += 1,
            (_, '>') if previous == '-' => {}
            // What follows is the length of an array, where `&` is an operator.
            (_, ';') => {
                output.extend([token].into_iter().chain(tokens));
                break;
            }
            (_, '>' | ',' | '+') => {
                signature = signature.filter(|&began| began < depth);
                depth = depth.saturating_sub(usize::from(punct == '>'));
            }
            _ => {}
        }
        previous = punct;
        match token {
            _ if signature.is_some() => output.extend([token]),
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                output.extend([regroup_if_changed(&group, name_lifetimes(group.stream(), fresh))]);
            }
            _ if punct == '&' && !tokens.peek().is_some_and(is_quote) => {
                let mut ampersand = Punct::new('&', Spacing::Alone);
                ampersand.set_span(token.span());
                ampersand.to_tokens(&mut output);
                lifetime(&fresh(token.span())).to_tokens(&mut output);
            }
            _ if punct == '\'' && tokens.next_if(|next| next.to_string() == "_").is_some() => {
                lifetime(&fresh(token.span())).to_tokens(&mut output);
            }
            _ => output.extend([token]),
        }
    }
    output
}

/// Replaces each `impl Trait` by a new type parameter with those bounds, which goes to `parameters`.
pub fn name_impl_traits(tokens: TokenStream, parameters: &mut Vec<Generic>) -> TokenStream {
    let (mut output, mut tokens) = (TokenStream::new(), tokens.into_iter().peekable());
    while let Some(token) = tokens.next() {
        match &token {
            TokenTree::Ident(word) if word == "impl" => {
                let (mut depth, mut previous) = (0usize, ' ');
                let mut is_bound = |token: &TokenTree| {
                    let mark = if let TokenTree::Punct(it) = token { it.as_char() } else { ' ' };
                    let closes = mark == '>' && previous != '-';
                    let ends = depth == 0 && (closes || mark == ',' || mark == ';');
                    depth = (depth + usize::from(mark == '<')).saturating_sub(usize::from(closes));
                    previous = mark;
                    !ends
                };
                let bounds = std::iter::from_fn(|| tokens.next_if(&mut is_bound)).collect();
                let bounds = name_impl_traits(bounds, parameters);
                let span = Span::call_site().located_at(word.span());
                let name = format_ident!("__LrImpl{}", parameters.len(), span = span);
                name.to_tokens(&mut output);
                let declared = quote!(#name: #bounds);
                parameters.push(Generic { kind: GenericKind::Type, name, declared });
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                let known = parameters.len();
                let mut named =
                    regroup_if_changed(group, name_impl_traits(group.stream(), parameters));
                if parameters.len() > known {
                    // The parentheses of `&(impl A + B)` are needless now, by no fault of the user's.
                    named.set_span(Span::call_site().located_at(group.span()));
                }
                output.extend([named]);
            }
            _ => output.extend([token]),
        }
    }
    output
}

/// The first lifetime in `ty` besides `'static`, or the first of the `generics`.
pub(crate) fn local_name(ty: TokenStream, generics: &[Generic]) -> Option<Span> {
    let (mut previous, mut is_bound) = (' ', false);
    ty.into_iter().find_map(|token| {
        let mark = if let TokenTree::Punct(it) = &token { it.as_char() } else { ' ' };
        match (std::mem::replace(&mut previous, mark), token) {
            (_, TokenTree::Group(group)) => {
                local_name(group.stream(), generics).filter(|_| !is_bound)
            }
            ('\'', TokenTree::Ident(name)) => (name != "static" && !is_bound).then(|| name.span()),
            (before, TokenTree::Ident(name)) => {
                is_bound |= ["for", "fn", "Fn", "FnMut", "FnOnce"].iter().any(|it| name == it);
                (before != ':'
                    && generics.iter().any(|it| it.kind == GenericKind::Type && it.name == name))
                .then(|| name.span())
            }
            _ => None,
        }
    })
}
