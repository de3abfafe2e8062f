//! Hands diagnostics to the compiler.
//!
//! An error becomes `compile_error! { "…" }`. Stable Rust lets a macro warn only by using something
//! deprecated, so a warning becomes a call of a function with `#[deprecated(note = "…")]`. Either
//! is given the spans of the user's tokens, so the compiler points into the grammar.

use lr_syntax::diagnostic::{Diagnostic, Diagnostics, Severity};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};

/// An item for each of the `diagnostics`, which makes the compiler report it.
pub fn generate(diagnostics: Diagnostics) -> TokenStream {
    let messages = diagnostics.into_sorted().into_iter().map(message);
    quote!(#(#messages)*)
}

fn message(Diagnostic { severity, place, message, detail }: Diagnostic) -> TokenStream {
    let text = if detail.is_empty() { message } else { format!("{message}\n{detail}") };
    let mut text = Literal::string(&text);
    match severity {
        // The compiler underlines from the first token of the call to its last.
        Severity::Error => {
            text.set_span(place.last);
            let path = quote_spanned!(place.first=> ::core::compile_error!);
            let arguments = quote_spanned!(place.last=> {#text});
            quote!(#path #arguments)
        }
        Severity::Warning => {
            let name = Ident::new("grammar_warning", place.first);
            quote! {
                const _: () = {
                    #[deprecated(note = #text)]
                    const fn grammar_warning() {}
                    #name()
                };
            }
        }
    }
}
