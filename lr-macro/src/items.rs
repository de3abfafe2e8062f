//! The generated items: the grammar type, its entries, and the structs behind them.
//!
//! All but the grammar type stand in an unnamed constant, so that they add no name to the user's
//! scope while actions see all of it.

use crate::actions::Function;
use crate::reductions::Reductions;
use crate::signature::Signature;
use crate::stacks::Stacks;
use lr_syntax::Definition;
use lr_syntax::ast::{Atom, Code};
use lr_syntax::check::Checked;
use lr_syntax::lower::{Recipe, Target};
use lr_syntax::resolve::ActionId;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// What all parts of code generation share.
pub struct Generator<'a> {
    pub definition: &'a Definition,
    pub signature: Signature,
    pub stacks: Stacks<'a>,
    /// The path of `lr_runtime`.
    pub runtime: TokenStream,
    pub error: TokenStream,
    pub storage: TokenStream,
    /// Whether the span of each symbol is kept, for `span!` or to place a failed action.
    pub tracks_spans: bool,
}

pub fn action_function(id: ActionId) -> Ident {
    format_ident!("__lr_action_{id}")
}

/// Without `checked` the grammar has an error. It still gets its type, entries and actions.
pub fn generate(definition: &Definition, checked: Option<&Checked>) -> TokenStream {
    let header = &definition.file.header;
    let mut generator = Generator {
        definition,
        signature: Signature::new(header),
        stacks: Stacks::new(definition),
        runtime: header.attributes.runtime.clone().unwrap_or_else(|| quote!(::lr_runtime)),
        error: definition.file.error.clone().unwrap_or_else(|| quote!(::core::convert::Infallible)),
        storage: header
            .attributes
            .capacity
            .as_ref()
            .map_or(quote!(__lr::Heap), |size| quote!(__lr::Fixed<{ #size }>)),
        tracks_spans: false,
    };
    generator.tracks_spans =
        definition.scope.actions.iter().any(|action| generator.needs_spans(&action.code));

    let (name, visibility, lints, runtime) =
        (&header.name, &header.visibility, &header.attributes.lints, &generator.runtime);
    let docs = docs_or(&header.attributes.docs, "A grammar. Its functions give parsers.");
    let packed = checked.map(|checked| generator.pack(checked));
    let parts = [
        generator.grammar_impl(packed.as_ref()),
        generator.entries(),
        generator.structs(),
        generator.actions(packed.as_ref().map(|packed| &packed.reductions)),
    ];
    quote! {
        #docs #lints
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default, ::core::cmp::PartialEq, ::core::cmp::Eq)]
        #[allow(dead_code)]
        #visibility struct #name;

        #lints
        #[allow(unnameable_types, clippy::type_complexity, clippy::too_many_arguments)]
        const _: () = {
            use #runtime::__private as __lr;
            #(#parts)*
        };
    }
}

fn docs_or(docs: &TokenStream, default: &str) -> TokenStream {
    if docs.is_empty() { quote!(#[doc = #default]) } else { docs.clone() }
}

impl Generator<'_> {
    /// The error type, if `code` may fail with it.
    pub fn error_of(&self, code: &Code) -> Option<&TokenStream> {
        self.definition.file.error.as_ref().filter(|_| code.may_leave)
    }

    /// Whether an alternative with the action `code` has to know where it is.
    pub fn needs_spans(&self, code: &Code) -> bool {
        !code.spans.is_empty() || self.error_of(code).is_some()
    }

    /// The grammar type's constants and functions.
    fn entries(&self) -> TokenStream {
        let Definition { file, scope, lowered, .. } = self.definition;
        let (grammar, runtime) = (&file.header.name, &self.runtime);
        let constants = lowered.tokens().into_iter().filter_map(|(terminal, id)| {
            let declared = self.declared(id)?;
            let Some(Atom::Name(name)) = &declared.name else { return None };
            let (index, shown) = (terminal.index(), self.display_name(id));
            let docs = docs_or(&declared.attributes.docs, "A kind of token.");
            Some(
                quote!(#docs pub const #name: #runtime::Terminal = __lr::terminal(#index, #shown);),
            )
        });
        let Signature { declared, applied, bounds, parameters, .. } = &self.signature;
        let functions = lowered.entries.iter().enumerate().filter_map(|(start, &id)| {
            let (rule, ty) = (&file.rules[scope.rules[id].declaration?], &scope.rules[id].ty);
            let (name, visibility, docs) = (&rule.name, &rule.visibility, docs_or(&rule.attributes.docs, "A parser for this rule."));
            let names: Vec<&Ident> = parameters.iter().map(|it| &it.name).collect();
            let (types, fields) = (parameters.iter().map(|it| &it.stored), parameters.iter().map(|it| &it.field));
            let result = self.stacks.kept(Target::Rule(id)).value.map(|stack| quote!(__values.#stack.pop()));
            Some(quote! {
                #docs #[inline]
                #visibility fn #name #declared(#(#names: #types),*)
                    -> #runtime::Parser<'input, #grammar, #ty, __LrActions #applied> #bounds
                {
                    let __actions = __LrActions { #(#fields: #names,)* marker: ::core::marker::PhantomData };
                    __lr::parser(__actions, #start, |__values| { #result })
                }
            })
        });
        quote! {
            #[allow(dead_code, non_snake_case, non_upper_case_globals, unreachable_pub, clippy::style, clippy::complexity, clippy::pedantic)]
            impl #grammar { #(#constants)* #(#functions)* }
        }
    }

    /// The struct of parameters, and that of stacks.
    fn structs(&self) -> TokenStream {
        let header = &self.definition.file.header;
        let (grammar, visibility, storage) = (&header.name, &header.visibility, &self.storage);
        let Signature { declared, applied, bounds, marker, plain, parameters } = &self.signature;
        let (fields, types) =
            (parameters.iter().map(|it| &it.field), parameters.iter().map(|it| &it.stored));
        let (stacks, values) = self.stacks.all();
        let stack_types = values.into_iter().map(|ty| match &header.attributes.capacity {
            Some(size) => quote!(__lr::FixedValues<#ty, { #size }>),
            None => quote!(__lr::HeapValues<#ty>),
        });
        let (spans, picks) =
            (self.tracks_spans.then(|| quote!(spans: __lr::Spans<#storage>,)), self.most_picks());
        let plain = plain.as_ref().map(|arguments| {
            quote!(impl __lr::WithoutGenerics for #grammar { type Actions<'input> = __LrActions #arguments; })
        });
        quote! {
            // The marker makes every bound that a value's type implies hold in the actions too.
            #[doc(hidden)]
            #[allow(dead_code, missing_debug_implementations, unreachable_pub)]
            #visibility struct __LrActions #declared #bounds {
                #(#fields: #types,)*
                marker: ::core::marker::PhantomData<fn() -> __LrValues #applied>,
            }

            #[doc(hidden)]
            #[allow(dead_code, missing_debug_implementations, unreachable_pub, clippy::complexity, clippy::perf, clippy::pedantic)]
            #visibility struct __LrValues #declared #bounds {
                #(#stacks: #stack_types,)*
                #spans
                picks: [::core::primitive::u16; #picks],
                marker: #marker,
            }

            #plain
        }
    }

    /// The most choices in any alternative with shared suffixes.
    fn most_picks(&self) -> usize {
        let lowered = &self.definition.lowered;
        let heads = lowered
            .recipes
            .iter()
            .zip(&lowered.grammar.productions)
            .filter(|it| matches!(it.0, Recipe::Head(_)));
        let alternatives =
            heads.filter_map(|(_, production)| lowered.alternatives.get(production.origin));
        alternatives.map(|alternative| alternative.choices).max().unwrap_or(0)
    }

    /// The user's code, and the implementation of `Actions` that calls it if the grammar has no error.
    fn actions(&self, reductions: Option<&Reductions>) -> TokenStream {
        let sound = reductions.is_some();
        let Definition { file, scope, .. } = self.definition;
        let Signature { declared, applied, bounds, .. } = &self.signature;
        let functions = scope.actions.iter().enumerate().map(|(id, action)| {
            let bindings = action.bindings.iter().map(|(binding, ty)| (binding, ty)).collect();
            let (code, ty, lints) = (&action.code, &action.ty, &action.lints);
            let function = Function {
                name: action_function(id),
                code,
                bindings,
                unpack: None,
                ty,
                error: self.error_of(code),
                lints,
            };
            function.define(&self.signature)
        });
        let token_functions = self.token_functions();
        let unsound = || quote!(__lr::corrupt());
        let (shift, insert) = if sound { self.shift_and_insert() } else { (unsound(), unsound()) };
        let (reduce, reductions) = (
            reductions.map_or_else(unsound, |it| it.dispatch.clone()),
            reductions.map(|it| &it.functions),
        );
        let (classify, discard) =
            if sound { (self.classify(), self.discard()) } else { (unsound(), unsound()) };
        let (grammar, error, stacks, picks) =
            (&file.header.name, &self.error, self.stacks.all().0, self.most_picks());
        let token = file.external.clone().unwrap_or_else(|| scope.tokens.text.to_token_stream());
        let spans = self.tracks_spans.then(|| quote!(spans: ::core::default::Default::default(),));
        let (index, result) = (quote!(::core::primitive::usize), quote!(::core::result::Result));
        quote! {
            // These lints are about signatures, which are not the user's.
            #[allow(
                dead_code, clippy::boxed_local, clippy::fn_params_excessive_bools, clippy::many_single_char_names,
                clippy::needless_pass_by_value, clippy::ptr_arg, clippy::ref_option, clippy::similar_names,
                clippy::trivially_copy_pass_by_ref, clippy::unnecessary_box_returns, clippy::unnecessary_wraps,
                clippy::unused_unit, clippy::let_unit_value, clippy::diverging_sub_expression, clippy::vec_box,
                clippy::semicolon_if_nothing_returned, clippy::option_option, clippy::needless_lifetimes,
            )]
            impl #declared __LrActions #applied #bounds { #token_functions #(#functions)* }

            #[allow(unused, clippy::all, clippy::pedantic)]
            impl #declared __LrActions #applied #bounds { #reductions }

            #[allow(unused, clippy::all, clippy::pedantic)]
            impl #declared __lr::Actions<'input> for __LrActions #applied #bounds {
                type Grammar = #grammar;
                type Token = #token;
                type Values = __LrValues #applied;

                #[inline]
                fn values() -> Self::Values {
                    __LrValues {
                        #(#stacks: ::core::default::Default::default(),)* #spans
                        picks: [0; #picks],
                        marker: ::core::marker::PhantomData,
                    }
                }

                #[inline]
                fn classify(__token: &Self::Token) -> ::core::option::Option<#index> { #classify }

                #[inline(always)]
                fn shift(&mut self, __values: &mut Self::Values, __terminal: #index, __token: impl ::core::ops::FnOnce() -> Self::Token, __span: __lr::Span) -> #result<(), #error> { #shift }

                #[inline(always)]
                fn reduce<__R>(&mut self, __values: &mut Self::Values, __production: #index, __then: impl ::core::ops::FnOnce(__lr::KnownReduction) -> __R) -> #result<__R, (#error, __lr::Span)> { #reduce }

                #[inline]
                fn insert(&mut self, __values: &mut Self::Values, __terminal: #index, __span: __lr::Span) { #insert }

                #[inline]
                fn discard(__values: &mut Self::Values, __symbol: #index) { #discard }
            }
        }
    }
}
