//! Keeps lints off the generated code without `#[allow]`, which a user's `#![forbid]` would refuse.
//!
//! Lints pass over what a macro of another crate wrote, and know that by the hygiene of its spans.
//! A span can have the macro's hygiene and still point at the user's source.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// The user's name for a generated item, which may be unused or in any case.
pub fn name(written: &Ident) -> Ident {
    let mut name = written.clone();
    name.set_span(generated_at(name.span()));
    name
}

/// An item counts as generated only if its first token does.
pub fn visibility(written: &TokenStream) -> TokenStream {
    let word = |token| match token {
        TokenTree::Ident(word) => name(&word).into(),
        other => other,
    };
    written.clone().into_iter().map(word).collect()
}

/// The user's type, for a signature that is not the user's.
pub fn ty(written: &impl ToTokens) -> TokenStream {
    let written = written.to_token_stream();
    let mut spans = written.clone().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    let close = quote_spanned!(generated_at(spans.last().unwrap_or(first))=> >);
    quote_spanned!(generated_at(first)=> __LrType<#written #close)
}

/// A statement after which `variable` counts as used.
pub fn mark_used(variable: &Ident) -> Option<TokenStream> {
    (!variable.to_string().starts_with('_')).then(|| quote!(let _ = &#variable;))
}

/// The value of `body`, such that the code after it counts as reachable even if `body` returns.
pub fn may_diverge(body: &TokenStream) -> TokenStream {
    quote!(if true { #body } else { __lr_unreachable() })
}

/// What the functions above refer to.
pub fn support() -> TokenStream {
    quote! {
        type __LrType<T> = T;
        fn __lr_unreachable<T>() -> T { __lr::corrupt() }
    }
}
