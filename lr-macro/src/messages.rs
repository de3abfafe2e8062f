//! Hands diagnostics to the compiler.

use lr_syntax::diagnostic::{Diagnostic, Diagnostics, Severity};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};

pub fn generate(diagnostics: Diagnostics) -> TokenStream {
    let messages = diagnostics.into_sorted().into_iter().map(message);
    quote::quote!(#(#messages)*)
}

fn message(Diagnostic { severity, place, message, detail }: Diagnostic) -> TokenStream {
    let mut text =
        Literal::string(&if detail.is_empty() { message } else { format!("{message}\n{detail}") });
    match severity {
        // The compiler underlines from the first token of the call to its last.
        Severity::Error => {
            text.set_span(place.last);
            let (path, arguments) = (
                quote_spanned!(place.first=> ::core::compile_error!),
                quote_spanned!(place.last=> {#text}),
            );
            quote!(#path #arguments)
        }
        // Stable Rust lets a macro warn only by using something deprecated.
        Severity::Warning => {
            let name = Ident::new("grammar_warning", place.first);
            quote!(const _: () = { #[deprecated(note = #text)] const fn grammar_warning() {} #name() };)
        }
    }
}
