//! The user's code that the lexer calls: scan hooks, the scanner and its observers.
//!
//! The tables know a hook by its number, and an observer by its terminal or production. So each
//! kind is reached through a `match` in the implementation of `Generated`:
//!
//! ```text
//! fn hook(__number: usize, __matched: &str, __rest: &str) -> Option<usize> {
//!     match __number { 0 => run_hook(long_string, __matched, __rest), _ => None }
//! }
//! ```

use crate::arms::Arms;
use crate::generator::{Generator, InlineInRelease};
use crate::lints;
use lr_core::collections::CollectVec;
use lr_syntax::Definition;
use lr_syntax::check::Lexing;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

impl Generator<'_> {
    /// The type in which the scanner is kept, so that it need not be as visible as the grammar.
    pub fn scanner_holder(&self) -> TokenStream {
        let file = &self.definition.file;
        let Some(ty) = &file.scanner else { return TokenStream::new() };
        let grammar = &file.header.name;
        let visibility = lints::visibility(&file.header.visibility);
        // All calls go through `METHODS`, so a scanner that lacks a trait is one error, at its
        // name.
        let checked = quote!(__lr::methods::<#grammar, #ty>());
        quote! {
            #[doc(hidden)]
            #visibility struct __LrScanner(#ty);

            impl __LrScanner {
                const METHODS: __lr::Methods<#grammar, #ty> = #checked;
            }

            impl __lr::Holds<#ty> for __LrScanner {
                #[inline]
                fn holding(__scanner: #ty) -> Self { Self(__scanner) }
            }

            impl ::core::clone::Clone for __LrScanner {
                #[inline]
                fn clone(&self) -> Self { Self((Self::METHODS.clone)(&self.0)) }
            }

            impl ::core::default::Default for __LrScanner {
                #[inline]
                fn default() -> Self { Self((Self::METHODS.default)()) }
            }

            impl ::core::cmp::PartialEq for __LrScanner {
                #[inline]
                fn eq(&self, __other: &Self) -> ::core::primitive::bool {
                    (Self::METHODS.eq)(&self.0, &__other.0)
                }
            }
        }
    }

    /// The items of `Generated` for hooks and the scanner. Without `lexing` the grammar has an
    /// error.
    pub fn scanner_items(&self, lexing: Option<&Lexing>) -> TokenStream {
        let index = quote!(::core::primitive::usize);
        let hooks = lexing.iter().flat_map(|it| &it.hooks).enumerate().map(|(number, hook)| {
            let call = hook_call(hook);
            quote!(#number => #call,)
        });
        let scanner = match &self.definition.file.scanner {
            Some(ty) => self.scanner(ty),
            None => quote! { type ScannerState = (); },
        };
        quote! {
            #scanner

            #[inline]
            fn hook(__number: #index, __matched: &Self::Text, __rest: &Self::Text)
                -> ::core::option::Option<#index>
            {
                match __number { #(#hooks)* _ => ::core::option::Option::None }
            }
        }
    }

    /// The items of `Generated` that call the scanner, whose type is `ty`, and its observers.
    fn scanner(&self, ty: &TokenStream) -> TokenStream {
        let Definition { file, scope, lowered, .. } = self.definition;
        let runtime = &self.runtime;
        let input = self.input();
        let observer = |path: &TokenStream| quote!(let __observer: fn(&mut #ty, &#input) = #path;);
        let mut tokens = Arms::default();
        for (terminal, id) in lowered.tokens() {
            let path = self.definition.declared(id).and_then(|it| it.attributes.observe.as_ref());
            let Some(observer) = path.map(observer) else { continue };
            tokens.add(terminal.index(), quote!(#observer __observer(&mut __scanner.0, __text());));
        }
        let mut rules = Arms::default();
        let mut observes_rules = false;
        for (id, rule) in scope.rules.iter().enumerate() {
            let path = rule.declaration.and_then(|it| file.rules[it].attributes.observe.as_ref());
            let Some(observer) = path.map(observer) else { continue };
            for production in lowered.productions_of(id) {
                observes_rules = true;
                let call =
                    quote!(|__scanner, __text| { #observer __observer(&mut __scanner.0, __text) });
                rules.add(production.index(), quote!(::core::option::Option::Some(#call)));
            }
        }
        quote! {
            type ScannerState = __LrScanner;
            const HAS_SCANNER: ::core::primitive::bool = true;
            const ASK_BEFORE: ::core::option::Option<&'static [::core::primitive::u8]> =
                __LrScanner::METHODS.ask_before;
            const OBSERVES_RULES: ::core::primitive::bool = #observes_rules;

            #InlineInRelease
            fn scan(__scanner: &mut __LrScanner, __question: &__lr::Question<'_, #input>)
                -> #runtime::Scan
            {
                (__LrScanner::METHODS.scan)(&mut __scanner.0, __question)
            }

            #InlineInRelease
            fn observe_token<'a>(
                __scanner: &mut __LrScanner,
                __terminal: __lr::TerminalId,
                __text: impl ::core::ops::FnOnce() -> &'a Self::Text
            ) {
                match __terminal.index() { #tokens _ => {} }
            }

            #InlineInRelease
            fn rule_observer(__production: __lr::ProductionId)
                -> ::core::option::Option<__lr::Observer<Self>>
            {
                match __production.index() { #rules _ => ::core::option::Option::None }
            }
        }
    }
}

/// A call of a scan hook, which takes the rest of the input and perhaps the matched text before it.
///
/// A closure's parameters need their types from outside, so they are counted here. For anything
/// else the compiler finds the signature.
fn hook_call(hook: &TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = hook.clone().into_iter().collect_vec();
    while let [TokenTree::Group(group)] = &tokens[..] {
        tokens = group.stream().into_iter().collect_vec();
    }
    let result = quote!(::core::option::Option<::core::primitive::usize>);
    let parameters = tokens.split(|it| is_punctuation(it, '|')).nth(1);
    match parameters.map(parameter_count) {
        None => quote!(__lr::run_hook(#hook, __matched, __rest)),
        Some(2) => quote!({
            let __hook: fn(&Self::Text, &Self::Text) -> #result = #hook;
            __hook(__matched, __rest)
        }),
        Some(_) => quote!({ let __hook: fn(&Self::Text) -> #result = #hook; __hook(__rest) }),
    }
}

/// The number of a closure's `parameters`. A comma between angle brackets belongs to a type.
fn parameter_count(parameters: &[TokenTree]) -> usize {
    let mut depth = 0_usize;
    let separates = |token: &TokenTree| {
        if is_punctuation(token, '<') {
            depth += 1;
        } else if is_punctuation(token, '>') {
            depth = depth.saturating_sub(1);
        }
        depth == 0 && is_punctuation(token, ',')
    };
    parameters.split(separates).filter(|it| !it.is_empty()).count()
}

fn is_punctuation(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == mark)
}
