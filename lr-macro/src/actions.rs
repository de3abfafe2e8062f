//! Makes a function of each action, with its bindings as typed parameters.
//!
//! The user's tokens pass through untouched, so type errors point into them and an editor can
//! complete them. These functions are emitted even when the grammar has errors.

use crate::lints;
use crate::signature::Signature;
use lr_core::collections::CollectVec;
use lr_syntax::ast::{Binding, Code};
use lr_syntax::resolve::{ActionId, TypedBinding};
use lr_syntax::types::Type;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// A piece of the user's code, and what it sees.
pub struct Function<'a> {
    pub name: Ident,
    pub code: &'a Code,
    pub bindings: &'a [TypedBinding],
    /// Whether typed nodes use the bindings, so that the code need not.
    pub has_accessors: bool,
    pub unpack: Option<Unpack<'a>>,
    pub ty: &'a Type,
    /// The grammar's error type, if the code may fail with it.
    pub error: Option<&'a TokenStream>,
    pub lints: &'a TokenStream,
    /// The type of `syntax_error!()`, if the code is given that.
    pub syntax_error: Option<TokenStream>,
}

/// The pattern that takes an `extern` token apart.
#[derive(Clone, Copy)]
pub struct Unpack<'a> {
    pub pattern: &'a TokenStream,
    pub token_type: &'a TokenStream,
}

impl Function<'_> {
    pub fn define(&self, signature: &Signature) -> TokenStream {
        let Self { name, lints: allowed, .. } = self;
        if !self.ty.is_known() || self.bindings.iter().any(|it| !it.ty.is_known()) {
            return TokenStream::new();
        }
        let (mut names, mut types, mut prelude) = (Vec::new(), Vec::new(), TokenStream::new());
        let mut take = |name: Ident, ty: TokenStream| {
            names.push(name);
            types.push(ty);
        };
        for parameter in &signature.parameters {
            take(parameter.name.clone(), lints::ty(&parameter.lent));
            prelude.extend(lints::mark_used(&parameter.name));
        }
        // A `let` shadows a parameter of the same name only if hygiene says that it is the same.
        for (index, TypedBinding { binding, ty }) in self.bindings.iter().enumerate() {
            let Binding { mutable, name } = binding;
            let input = format_ident!("__lr_value_{index}");
            take(input.clone(), lints::ty(ty));
            prelude.extend(quote!(let #mutable #name = #input;));
            if self.has_accessors || self.code.spans.iter().flatten().any(|it| it == name) {
                prelude.extend(lints::mark_used(name));
            }
        }
        let mut body = self.code.body.clone();
        if let Some(Unpack { pattern, token_type }) = self.unpack {
            let pattern = without_guard(pattern);
            take(format_ident!("__lr_token"), lints::ty(token_type));
            body = quote!(match __lr_token { #pattern => { #body } _ => __lr::corrupt() });
        }
        for index in 0..self.code.spans.len() {
            take(span_variable(index), quote!(__lr::Span));
        }
        if let Some(ty) = &self.syntax_error {
            take(format_ident!("__lr_error"), quote!(&#ty));
            body = quote!(macro_rules! syntax_error { () => { __lr_error }; } { #body });
        }
        let inputs = lints::parameters(&names, &types);
        let (ty, body) = (lints::ty(self.ty), with_span_macro(self.code, body));
        let (output, body) = match self.error {
            None if let Some(span) = self.code.question_mark => {
                let message = "`?` needs an error type: add `type Error = …;` to the grammar";
                (ty, quote_spanned!(span=> ::core::compile_error!(#message)))
            }
            None if self.code.gives_result => return TokenStream::new(),
            None => (ty, quote!({ #body })),
            Some(error) if self.code.gives_result => {
                (quote!(::core::result::Result<#ty, #error>), quote!({ #body }))
            }
            Some(error) => {
                let body = lints::may_diverge(&body);
                (
                    quote!(::core::result::Result<#ty, #error>),
                    quote!(let __lr_value: #ty = #body; ::core::result::Result::Ok(__lr_value)),
                )
            }
        };
        let lifetimes = &signature.reborrowed;
        quote!(#allowed #[inline] fn #name #lifetimes(#inputs) -> #output { #prelude #body })
    }
}

/// The variable that holds the span at `index` of [`Code::spans`].
fn span_variable(index: usize) -> Ident {
    format_ident!("__lr_span_{index}")
}

/// `body` in the scope of `span!`. Replacing the calls would mean rebuilding the brackets around
/// them, and the compiler forgets the kinds of `macro_rules!` fragments in those.
fn with_span_macro(code: &Code, body: TokenStream) -> TokenStream {
    if code.spans.is_empty() {
        return body;
    }
    let rules = code.spans.iter().enumerate().map(|(index, argument)| {
        let variable = span_variable(index);
        quote!((#argument) => { #variable.range() };)
    });
    if !code.has_other_span_macro {
        return quote!(macro_rules! span { #(#rules)* } { #body });
    }
    quote! {
        use span as __lr_other_span;
        {
            macro_rules! span { #(#rules)* ($($other:tt)*) => { __lr_other_span!($($other)*) }; }
            { #body }
        }
    }
}

pub fn action_function(id: ActionId) -> Ident {
    lints::function("action", id)
}

/// A call of the function `name` from a method of the generated struct.
pub fn call(
    name: &Ident,
    signature: &Signature,
    arguments: impl IntoIterator<Item = TokenStream>,
) -> TokenStream {
    let parameters = signature.parameters.iter().map(|it| it.passed.clone());
    let arguments = lints::arguments(parameters.chain(arguments).collect_vec());
    quote!(Self::#name(#arguments))
}

/// The guard has held already, when the token was classified.
fn without_guard(pattern: &TokenStream) -> TokenStream {
    let is_guard = |token: &proc_macro2::TokenTree| matches!(token, proc_macro2::TokenTree::Ident(it) if it == "if");
    let tokens = pattern.clone().into_iter().take_while(|token| !is_guard(token));
    quote!(#(#tokens)*)
}
