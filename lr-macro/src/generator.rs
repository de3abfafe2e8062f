//! The [`Generator`], which holds what every part of the expansion has to agree on.
//!
//! Other modules add methods to it, each of which returns one piece of the generated code. Those
//! pieces meet through a few fixed names:
//!
//! | Name in generated code | Meaning |
//! |---|---|
//! | `__lr` | `lr_runtime::__private` |
//! | `__LrActions`, `self` | the struct of the grammar's parameters |
//! | `__LrValues`, `__values` | the struct of the value stacks |

use crate::lints;
use crate::signature::Signature;
use crate::stacks::Stacks;
use lr_syntax::Definition;
use lr_syntax::ast::Code;
use lr_syntax::lower::Target;
use lr_syntax::types::Type;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

/// A grammar, and the decisions that hold for all of its generated code.
pub struct Generator<'a> {
    pub definition: &'a Definition,
    pub signature: Signature,
    pub stacks: Stacks<'a>,
    /// The path of `lr_runtime`.
    pub runtime: TokenStream,
    /// The type by which a `ParseError` reports a failed action.
    pub error: TokenStream,
    /// The type that says where the stacks are: on the heap, or in arrays of a fixed size.
    pub storage: TokenStream,
    /// Whether the span of each symbol is kept, as for `span!` or to say where an action failed.
    pub tracks_spans: bool,
    /// Whether the height of each rule's value is kept, to limit the depth of a derived tree.
    pub tracks_heights: bool,
}

impl<'a> Generator<'a> {
    pub fn new(definition: &'a Definition) -> Self {
        let header = &definition.file.header;
        let error = match &definition.file.error {
            None => quote!(::core::convert::Infallible),
            Some(_) if definition.file.error_borrows_or_is_generic => quote!(__lr::Failed),
            Some(error) => error.clone(),
        };
        let storage = match &header.attributes.capacity {
            Some(size) => quote!(__lr::Fixed<{ #size }>),
            None => quote!(__lr::Heap),
        };
        let mut generator = Self {
            definition,
            signature: Signature::new(&definition.file),
            stacks: Stacks::new(definition),
            runtime: header.attributes.runtime.clone().unwrap_or_else(|| quote!(::lr_runtime)),
            error,
            storage,
            tracks_spans: false,
            tracks_heights: definition.scope.actions.iter().any(|it| it.adds_height),
        };
        generator.tracks_spans = definition.scope.has_positions
            || generator.tracks_heights
            || definition.scope.actions.iter().any(|action| generator.needs_spans(&action.code));
        generator
    }

    /// Whether a symbol has an entry on the stack of heights.
    pub fn has_height(&self, target: Target) -> bool {
        self.tracks_heights
            && matches!(target, Target::Rule(_))
            && self.stacks.of(target).value.is_some()
    }

    /// A module of `items` that stands beside the grammar's type, and has the same visibility.
    pub fn module(&self, name: &Ident, docs: &str, items: &TokenStream) -> TokenStream {
        let header = &self.definition.file.header;
        let name = lints::name(name);
        let visibility = lints::visibility(&header.visibility);
        let allowed = &header.attributes.lints;
        // The import is for written types, a relative `#[runtime]`, and links in doc comments.
        quote!(#[doc = #docs] #allowed #visibility mod #name { use super::*; #items })
    }

    /// The path of `lr_runtime` from inside a [`module`](Self::module).
    pub fn runtime_in_module(&self) -> TokenStream {
        let runtime = &self.runtime;
        match runtime.clone().into_iter().next() {
            Some(TokenTree::Ident(first)) if first == "super" => quote!(super::#runtime),
            _ => runtime.clone(),
        }
    }

    /// The type of the input: `str` or `[u8]`.
    pub fn input(&self) -> TokenStream {
        Type::input(self.definition.file.header.attributes.bytes)
    }

    /// The error type, if `code` may fail with it.
    pub fn error_of(&self, code: &Code) -> Option<&TokenStream> {
        self.definition.file.error.as_ref().filter(|_| code.may_fail)
    }

    /// Turns `error`, the value that an action has failed with, into one that a `ParseError` can
    /// hold. An error that borrows or is generic is stored beside the values, and a marker stands
    /// for it.
    pub fn reported_error(&self, error: TokenStream) -> TokenStream {
        if self.definition.file.error_borrows_or_is_generic {
            quote!({ __values.failure = ::core::option::Option::Some(#error); __lr::Failed })
        } else {
            error
        }
    }

    /// `code`, if the grammar keeps positions.
    pub fn if_positions(&self, code: TokenStream) -> Option<TokenStream> {
        self.definition.scope.has_positions.then_some(code)
    }

    /// The grammar's `ParseError`.
    pub fn syntax_error(&self) -> TokenStream {
        let runtime = &self.runtime;
        let grammar = &self.definition.file.header.name;
        quote!(#runtime::ParseError<#grammar>)
    }

    /// Whether any action calls `syntax_error!()`, so that the error is kept beside the values.
    pub fn keeps_syntax_error(&self) -> bool {
        self.definition.scope.actions.iter().any(|it| it.takes_error)
    }

    /// Whether the action `code` needs spans: for `span!`, or to say where it has failed.
    pub fn needs_spans(&self, code: &Code) -> bool {
        !code.spans.is_empty() || self.error_of(code).is_some()
    }
}

/// `#[inline(always)]`, but not in a debug build. There it would copy a function into all the
/// runtime's code that calls it, and an edit of the grammar would compile all that again.
pub struct InlineInRelease;

impl quote::ToTokens for InlineInRelease {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
    }
}
