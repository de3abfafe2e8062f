//! Keeps lints off the generated code without `#[allow]`, which a user's `#![forbid]` would refuse.
//!
//! Lints pass over what a macro of another crate wrote, and know that by the hygiene of its spans.
//! A span can have the macro's hygiene and still point at the user's source. So the names and types
//! that the user wrote get such spans where they are copied into generated items. For example, an
//! entry that is never called is not reported as dead code, yet an editor still finds its rule.

use lr_syntax::ast::{Header, spelling};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// A span that points at `span`, and has the macro's hygiene.
fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// The words that are names in some editions, and keywords in this crate's.
const LATER_KEYWORDS: [&str; 5] = ["async", "await", "dyn", "gen", "try"];

/// The user's name for a generated item, which may be unused or in any case.
///
/// With the macro's hygiene it also gets the macro's edition, so it may have to be raw.
pub fn name(written: &Ident) -> Ident {
    let span = generated_at(written.span());
    if let Some(word) = LATER_KEYWORDS.iter().find(|word| written == word) {
        return Ident::new_raw(word, span);
    }
    let mut name = written.clone();
    name.set_span(span);
    name
}

/// The user's visibility, for a generated item. An item counts as generated only if its first token
/// does.
pub fn visibility(written: &TokenStream) -> TokenStream {
    let word = |token| match token {
        TokenTree::Ident(word) => name(&word).into(),
        other => other,
    };
    let words = written.clone().into_iter().map(word);
    quote!(#(#words)*)
}

/// The user's doc comments, or else `default`.
pub fn docs_or(docs: &TokenStream, default: &str) -> TokenStream {
    if docs.is_empty() { quote!(#[doc = #default]) } else { docs.clone() }
}

/// The user's type, for a generated signature. It is wrapped as `__LrType<T>`, an alias of `T`, so
/// that it begins and ends with generated tokens.
pub fn ty(written: &impl ToTokens) -> TokenStream {
    let written = written.to_token_stream();
    let mut spans = written.clone().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    let close = quote_spanned!(generated_at(spans.last().unwrap_or(first))=> >);
    quote_spanned!(generated_at(first)=> __LrType<#written #close)
}

/// The name of a function with the user's code. Clippy lets only one with `box` in it return a
/// `Box`.
pub fn function(kind: &str, number: usize) -> Ident {
    format_ident!("__lr_{kind}_{number}_may_box")
}

/// The most parameters that Clippy lets a function have.
const MOST_PARAMETERS: usize = 7;

/// The arguments of a function as a list, which is one tuple if they are too many.
pub fn arguments(arguments: Vec<TokenStream>) -> TokenStream {
    if arguments.len() > MOST_PARAMETERS {
        quote!((#(#arguments),*))
    } else {
        quote!(#(#arguments),*)
    }
}

/// The parameters that take [`arguments`].
pub fn parameters(names: &[Ident], types: &[TokenStream]) -> TokenStream {
    if names.len() > MOST_PARAMETERS {
        quote!((#(#names),*): (#(#types),*))
    } else {
        quote!(#(#names: #types),*)
    }
}

/// The `#[allow]`s for an entry that Clippy would object to. Its name and parameters are the user's
/// choice, so the lints cannot be avoided in any other way.
pub fn allow_for_entry(header: &Header, entry: &Ident) -> TokenStream {
    let is_namesake =
        spelling(entry).replace('_', "") == spelling(&header.name).to_lowercase().replace('_', "");
    let namesake = is_namesake.then(|| quote!(#[allow(clippy::self_named_constructors)]));
    let long = (header.parameters.len() > MOST_PARAMETERS)
        .then(|| quote!(#[allow(clippy::too_many_arguments)]));
    quote!(#namesake #long)
}

/// A statement after which `variable` counts as used.
pub fn mark_used(variable: &Ident) -> Option<TokenStream> {
    (!variable.to_string().starts_with('_')).then(|| quote!(let _ = &#variable;))
}

/// The value of `body`, such that the code after it counts as reachable even if `body` returns.
pub fn may_diverge(body: &TokenStream) -> TokenStream {
    quote!(if true { #body } else { __lr_unreachable() })
}

/// The items that the code from [`ty`] and [`may_diverge`] refers to.
pub fn support() -> TokenStream {
    quote! {
        type __LrType<T> = T;
        fn __lr_unreachable<T>() -> T { __lr::corrupt() }
    }
}
