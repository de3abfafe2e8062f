//! Makes a function of each action, with its bindings as typed parameters.
//!
//! The user's tokens pass through untouched, so type errors point into them and an editor can
//! complete them. These functions are emitted even when the grammar has errors.

use crate::signature::Signature;
use lr_syntax::ast::{Binding, Code, span_variable};
use lr_syntax::types::Type;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// A piece of the user's code, and what it sees.
pub struct Function<'a> {
    pub name: Ident,
    pub code: &'a Code,
    pub bindings: Vec<(&'a Binding, &'a Type)>,
    /// A pattern for the `extern` token, whose type is the second part.
    pub unpack: Option<(&'a TokenStream, &'a TokenStream)>,
    pub ty: &'a Type,
    /// The grammar's error type, if the code may fail with it.
    pub error: Option<&'a TokenStream>,
    pub lints: &'a TokenStream,
}

impl Function<'_> {
    pub fn define(&self, signature: &Signature) -> TokenStream {
        let Self { name, ty, lints, .. } = self;
        if !ty.is_known() || self.bindings.iter().any(|(_, ty)| !ty.is_known()) {
            return TokenStream::new();
        }
        let parameters = signature.parameters.iter().map(|parameter| {
            let shadowed = self.bindings.iter().any(|(binding, _)| binding.name == parameter.name);
            let (name, ty) = (
                if shadowed { quote!(_) } else { parameter.name.to_token_stream() },
                &parameter.lent,
            );
            quote!(#[allow(unused_variables)] #name: #ty)
        });
        let bindings = self.bindings.iter().map(|(Binding { mutable, name }, ty)| {
            let for_span = self
                .code
                .spans
                .iter()
                .flatten()
                .any(|it| it == name)
                .then(|| quote!(#[allow(unused_variables)]));
            quote!(#for_span #mutable #name: #ty)
        });
        let spans = (0..self.code.spans.len()).map(span_variable);
        let (mut body, mut token) = (self.code.body.clone(), None);
        if let Some((pattern, token_type)) = self.unpack {
            let pattern = without_guard(pattern);
            token = Some(quote!(__lr_token: #token_type,));
            body = quote!(match __lr_token { #pattern => { #body } #[allow(unreachable_patterns)] _ => __lr::corrupt() });
        }
        let (output, body) = match self.error {
            None if let Some(span) = self.code.question_mark => {
                let message = "`?` needs an error type: add `type Error = …;` to the grammar";
                (quote!(#ty), quote_spanned!(span=> ::core::compile_error!(#message)))
            }
            None => (quote!(#ty), body),
            Some(error) => (
                quote!(::core::result::Result<#ty, #error>),
                quote! {
                    let __lr_value: #ty = { #body };
                    #[allow(unreachable_code)]
                    ::core::result::Result::Ok(__lr_value)
                },
            ),
        };
        quote! {
            #lints #[inline]
            fn #name(#(#parameters,)* #(#bindings,)* #token #(#spans: __lr::Span),*) -> #output { #body }
        }
    }
}

/// A call of the function `name` from a method of the generated struct.
pub fn call(
    name: &Ident,
    signature: &Signature,
    arguments: impl IntoIterator<Item = TokenStream>,
) -> TokenStream {
    let (parameters, arguments) =
        (signature.parameters.iter().map(|it| &it.passed), arguments.into_iter());
    quote!(Self::#name(#(#parameters,)* #(#arguments),*))
}

/// The guard has held already, when the token was classified.
fn without_guard(pattern: &TokenStream) -> TokenStream {
    let is_guard = |token: &proc_macro2::TokenTree| matches!(token, proc_macro2::TokenTree::Ident(it) if it == "if");
    pattern.clone().into_iter().take_while(|token| !is_guard(token)).collect()
}
