//! Makes a function of each action, with its bindings as typed parameters.
//!
//! `a:expr "+" b:expr => a + b` becomes, in short:
//!
//! ```text
//! fn action(__lr_value_0: i64, __lr_value_1: i64) -> i64 {
//!     let a = __lr_value_0;
//!     let b = __lr_value_1;
//!     { a + b }
//! }
//! ```
//!
//! The user's tokens pass through untouched, so type errors point into them and an editor can
//! complete them. These functions are emitted even when the grammar has errors.

use crate::lints;
use crate::signature::Signature;
use lr_core::collections::CollectVec;
use lr_syntax::ast::{Binding, Code};
use lr_syntax::resolve::{ActionId, TypedBinding};
use lr_syntax::types::Type;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

/// A piece of the user's code, and what it sees.
pub struct Function<'a> {
    pub name: Ident,
    pub code: &'a Code,
    pub bindings: &'a [TypedBinding],
    /// Whether typed nodes use the bindings, so that the code need not.
    pub has_accessors: bool,
    pub unpack: Option<Unpack<'a>>,
    /// The type of the value that the code makes.
    pub ty: &'a Type,
    /// The grammar's error type, if the code may fail with it.
    pub error: Option<&'a TokenStream>,
    /// The user's lint attributes, such as `#[allow(…)]`.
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
    /// The function's definition. There is none if one of its types is unknown, or if it follows
    /// `=>?` in a grammar without an error type.
    pub fn define(&self, signature: &Signature) -> TokenStream {
        let Self { name, lints: allowed, .. } = self;
        if !self.ty.is_known() || self.bindings.iter().any(|it| !it.ty.is_known()) {
            return TokenStream::new();
        }
        let mut names = Vec::new();
        let mut types = Vec::new();
        let mut prelude = TokenStream::new();
        let mut add_parameter = |name: Ident, ty: TokenStream| {
            names.push(name);
            types.push(ty);
        };
        for parameter in &signature.parameters {
            add_parameter(parameter.name.clone(), lints::ty(&parameter.action_type));
            prelude.extend(lints::mark_used(&parameter.name));
        }
        // A binding may have the name of one of the grammar's parameters. So it is a `let`, which
        // shadows that parameter exactly if hygiene says that the names are the same.
        for (index, TypedBinding { binding, ty }) in self.bindings.iter().enumerate() {
            let Binding { mutable, name } = binding;
            let input = format_ident!("__lr_value_{index}");
            add_parameter(input.clone(), lints::ty(ty));
            prelude.extend(quote!(let #mutable #name = #input;));
            if self.has_accessors || self.code.spans.iter().flatten().any(|it| it == name) {
                prelude.extend(lints::mark_used(name));
            }
        }
        let mut body = self.code.body.clone();
        if let Some(Unpack { pattern, token_type }) = self.unpack {
            let pattern = without_guard(pattern);
            add_parameter(format_ident!("__lr_token"), lints::ty(token_type));
            body = quote!(match __lr_token { #pattern => { #body } _ => __lr::corrupt() });
        }
        for index in 0..self.code.spans.len() {
            add_parameter(span_variable(index), quote!(__lr::Span));
        }
        if let Some(ty) = &self.syntax_error {
            add_parameter(format_ident!("__lr_error"), quote!(&#ty));
            body = quote!(macro_rules! syntax_error { () => { __lr_error }; } { #body });
        }
        let inputs = lints::parameters(&names, &types);
        let ty = lints::ty(self.ty);
        let body = with_span_macro(self.code, body);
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
                let value = lints::may_diverge(&body);
                let body = quote! {
                    let __lr_value: #ty = #value;
                    ::core::result::Result::Ok(__lr_value)
                };
                (quote!(::core::result::Result<#ty, #error>), body)
            }
        };
        let lifetimes = &signature.action_lifetimes;
        quote!(#allowed #[inline] fn #name #lifetimes(#inputs) -> #output { #prelude #body })
    }
}

/// The variable that holds the span at `index` of [`Code::spans`].
fn span_variable(index: usize) -> Ident {
    format_ident!("__lr_span_{index}")
}

/// `body` after a definition of `span!`. The calls are not simply replaced, because that would
/// rebuild the brackets around them, in which the compiler forgets the kinds of `macro_rules!`
/// fragments.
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

/// The name of the function for the action `id` of a rule.
pub fn action_function(id: ActionId) -> Ident {
    lints::function("action", id)
}

/// A call of the function `name` from a method of `__LrActions`. The grammar's parameters come
/// before the `arguments`.
pub fn call(
    name: &Ident,
    signature: &Signature,
    arguments: impl IntoIterator<Item = TokenStream>,
) -> TokenStream {
    let parameters = signature.parameters.iter().map(|it| it.argument.clone());
    let arguments = lints::arguments(parameters.chain(arguments).collect_vec());
    quote!(Self::#name(#arguments))
}

/// `pattern` without its `if` guard, which has held already when the token was classified.
fn without_guard(pattern: &TokenStream) -> TokenStream {
    let is_guard = |token: &TokenTree| matches!(token, TokenTree::Ident(it) if it == "if");
    let tokens = pattern.clone().into_iter().take_while(|token| !is_guard(token));
    quote!(#(#tokens)*)
}
