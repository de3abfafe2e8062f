//! The Rust types of values.
//!
//! The macro cannot resolve a type, so it compares spellings: each [`Type`] has its tokens, and a
//! *key* to compare. The types that the macro makes for text, options and lists have a `?` in front
//! of their keys. So `x*` has the key `?Vec<X>`, and is never taken for a `Vec<X>` that the user
//! wrote, whose `Vec` may be any type.

use crate::fragments::{is_punctuation, regroup};
use crate::generics::{Generic, GenericKind, lifetime};
use lr_core::collections::{CollectVec, SortedMap};
use proc_macro2::{
    Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree, token_stream,
};
use quote::{ToTokens, format_ident, quote};
use std::iter::Peekable;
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

    /// The type of a symbol that could not be resolved.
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

    /// A lifetime in it that is not in scope. A type with a `for<…>` is left to the compiler.
    pub(crate) fn undeclared_lifetime(&self, generics: &[Generic]) -> Option<Ident> {
        let is_known = |name: &Ident| {
            name == "input"
                || name == "static"
                || name == "_"
                || generics.iter().any(|it| it.is_lifetime() && it.name == *name)
        };
        let mut pending = vec![self.to_token_stream()];
        let mut found = None;
        while let Some(stream) = pending.pop() {
            let mut follows_apostrophe = false;
            for token in stream {
                match &token {
                    TokenTree::Group(group) => pending.push(group.stream()),
                    TokenTree::Ident(word) if word == "for" => return None,
                    TokenTree::Ident(name) if follows_apostrophe && !is_known(name) => {
                        found.get_or_insert(name.clone());
                    }
                    _ => {}
                }
                follows_apostrophe = is_punctuation(Some(&token), "'");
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

/// `group` with other `contents`. If they are spelled as before it is the very same group, which
/// keeps the `macro_rules!` fragments in it whole.
fn regroup_if_changed(group: &Group, contents: TokenStream) -> TokenTree {
    if contents.to_string() == group.stream().into_iter().collect::<TokenStream>().to_string() {
        group.clone().into()
    } else {
        regroup(group, contents)
    }
}

/// Replaces the parameters in `tokens`, and clears `known` if it puts in a type that is unknown.
fn substitute(
    tokens: TokenStream,
    arguments: &SortedMap<&str, &Type>,
    known: &mut bool,
) -> TokenStream {
    let mut output = TokenStream::new();
    // The `X` in `module::X` or in `'X` is no parameter.
    let mut is_qualified = false;
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                let contents = substitute(group.stream(), arguments, known);
                output.extend([regroup_if_changed(group, contents)]);
            }
            TokenTree::Ident(name)
                if !is_qualified && let Some(ty) = arguments.get(name.to_string().as_str()) =>
            {
                *known &= ty.is_known();
                ty.to_tokens(&mut output);
            }
            _ => token.to_tokens(&mut output),
        }
        is_qualified = is_punctuation(Some(&token), ":'");
    }
    output
}

/// Gives each `&` without a lifetime, and each `'_`, a name from `fresh`. Those in the signature of
/// a function type belong to it, and stay.
pub fn name_lifetimes(tokens: TokenStream, fresh: &mut dyn FnMut(Span) -> Ident) -> TokenStream {
    let mut output = TokenStream::new();
    let mut tokens = tokens.into_iter().peekable();
    let mut open_angles = 0usize;
    // Inside a function's signature: how many angle brackets were open where it began.
    let mut signature = None;
    let mut previous_mark = None;
    while let Some(token) = tokens.next() {
        let mark = punctuation(&token);
        match (&token, mark) {
            (TokenTree::Ident(word), _) if begins_signature(word) => {
                signature.get_or_insert(open_angles);
            }
            (_, Some('<')) => open_angles += 1,
            (_, Some('>')) if previous_mark == Some('-') => {}
            // What follows is the length of an array, where `&` is an operator.
            (_, Some(';')) => {
                output.extend([token].into_iter().chain(tokens));
                break;
            }
            (_, Some('>' | ',' | '+')) => {
                if signature.is_some_and(|began| began >= open_angles) {
                    signature = None;
                }
                if mark == Some('>') {
                    open_angles = open_angles.saturating_sub(1);
                }
            }
            _ => {}
        }
        previous_mark = mark;
        match token {
            _ if signature.is_some() => output.extend([token]),
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                output.extend([regroup_if_changed(&group, name_lifetimes(group.stream(), fresh))]);
            }
            _ if mark == Some('&') && !is_punctuation(tokens.peek(), "'") => {
                let mut ampersand = Punct::new('&', Spacing::Alone);
                ampersand.set_span(token.span());
                ampersand.to_tokens(&mut output);
                lifetime(&fresh(token.span())).to_tokens(&mut output);
            }
            _ if mark == Some('\'') && tokens.next_if(|it| it.to_string() == "_").is_some() => {
                lifetime(&fresh(token.span())).to_tokens(&mut output);
            }
            _ => output.extend([token]),
        }
    }
    output
}

/// Replaces each `impl Trait` by a new type parameter with those bounds, which goes to
/// `parameters`.
pub fn name_impl_traits(tokens: TokenStream, parameters: &mut Vec<Generic>) -> TokenStream {
    let mut output = TokenStream::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match &token {
            TokenTree::Ident(word) if word == "impl" => {
                let bounds = name_impl_traits(take_bounds(&mut tokens), parameters);
                let span = Span::call_site().located_at(word.span());
                let name = format_ident!("__LrImpl{}", parameters.len(), span = span);
                name.to_tokens(&mut output);
                let declared = quote!(#name: #bounds);
                parameters.push(Generic { kind: GenericKind::Type, name, declared });
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                let count_before = parameters.len();
                let mut named =
                    regroup_if_changed(group, name_impl_traits(group.stream(), parameters));
                if parameters.len() > count_before {
                    // The parentheses of `&(impl A + B)` are needless now, by no fault of the
                    // user's.
                    named.set_span(Span::call_site().located_at(group.span()));
                }
                output.extend([named]);
            }
            _ => output.extend([token]),
        }
    }
    output
}

/// Takes the bounds after an `impl`: all up to a `,`, `;` or `>` outside their own angle brackets.
fn take_bounds(tokens: &mut Peekable<token_stream::IntoIter>) -> TokenStream {
    let mut bounds = TokenStream::new();
    let mut open_angles = 0usize;
    let mut previous_mark = None;
    while let Some(token) = tokens.peek() {
        let mark = punctuation(token);
        match mark {
            Some('<') => open_angles += 1,
            Some('>') if previous_mark == Some('-') => {}
            Some('>' | ',' | ';') if open_angles == 0 => break,
            Some('>') => open_angles -= 1,
            _ => {}
        }
        previous_mark = mark;
        token.to_tokens(&mut bounds);
        tokens.next();
    }
    bounds
}

/// Where `ty` first names a lifetime besides `'static`, or one of the type parameters in
/// `generics`.
pub(crate) fn find_lifetime_or_generic(ty: TokenStream, generics: &[Generic]) -> Option<Span> {
    let mut previous_mark = None;
    // After `for` or in a function's signature, a lifetime may be one that the type itself binds.
    let mut binds_lifetimes = false;
    for token in ty {
        match &token {
            TokenTree::Group(group) if !binds_lifetimes => {
                if let Some(span) = find_lifetime_or_generic(group.stream(), generics) {
                    return Some(span);
                }
            }
            TokenTree::Ident(name) if previous_mark == Some('\'') => {
                let is_free_lifetime = name != "static" && !binds_lifetimes;
                if is_free_lifetime {
                    return Some(name.span());
                }
            }
            TokenTree::Ident(name) => {
                binds_lifetimes |= name == "for" || begins_signature(name);
                let is_generic =
                    generics.iter().any(|it| it.kind == GenericKind::Type && it.name == *name);
                if is_generic && previous_mark != Some(':') {
                    return Some(name.span());
                }
            }
            _ => {}
        }
        previous_mark = punctuation(&token);
    }
    None
}

/// Whether `word` begins a function's signature in a type.
fn begins_signature(word: &Ident) -> bool {
    ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|it| word == it)
}

/// The character of `token`, if it is a punctuation mark.
fn punctuation(token: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(mark) = token { Some(mark.as_char()) } else { None }
}
