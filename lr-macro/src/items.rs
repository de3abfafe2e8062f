//! The generated items: the grammar type, its entries, and the structs behind them.
//!
//! All but the grammar type stand in an unnamed constant, so that they add no name to the user's
//! scope while actions see all of it.

use crate::actions::{Function, action_function};
use crate::generator::{Generator, InlineInRelease};
use crate::lints::{self, docs_or};
use crate::reductions::Reductions;
use crate::signature::Signature;
use crate::stacks::Stack;
use crate::terminals::Pushes;
use lr_core::bit_set::BitSet;
use lr_core::collections::CollectVec;
use lr_syntax::Definition;
use lr_syntax::ast::Atom;
use lr_syntax::check::Checked;
use lr_syntax::lower::{Recipe, Target};

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

/// Without `checked` the grammar has an error. It still gets its type, entries and actions.
pub fn generate(definition: &Definition, checked: Option<&Checked>) -> TokenStream {
    let header = &definition.file.header;
    let generator = Generator::new(definition);
    let (name, visibility, allowed, runtime) = (
        &header.name,
        lints::visibility(&header.visibility),
        &header.attributes.lints,
        &generator.runtime,
    );
    let docs = docs_or(&header.attributes.docs, "A grammar. Its functions give parsers.");
    let packed = checked.map(|checked| generator.pack(checked));
    let parts = [
        lints::support(),
        generator.grammar_impl(packed.as_ref()),
        generator.scanner_holder(),
        generator.nodes_link(),
        generator.entries(),
        generator.structs(),
        generator.owning_impl(packed.as_ref().map(|it| &it.parser)),
        generator.actions(packed.as_ref().map(|packed| &packed.reductions)),
    ];
    let nodes = generator.nodes_module();
    let ast = generator.ast_module();
    quote! {
        #docs #allowed
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default, ::core::cmp::PartialEq, ::core::cmp::Eq)]
        #visibility struct #name;

        #nodes #ast

        #allowed
        const _: () = {
            use #runtime::__private as __lr;
            #(#parts)*
            let _ = (#name, __LrRoot);
        };
    }
}

impl Generator<'_> {
    /// The module that `#[ast]` names.
    fn ast_module(&self) -> Option<TokenStream> {
        let ast = self.definition.ast.as_ref()?;
        let runtime = self.runtime_in_module();
        let items = ast.items();
        let docs = format!("The abstract syntax tree of `{}`.", self.definition.file.header.name);
        Some(self.module(ast.name(), &docs, &quote!(use #runtime::__private as __lr; #items)))
    }

    /// The grammar type's constants and functions.
    fn entries(&self) -> TokenStream {
        let Definition { file, scope, lowered, .. } = self.definition;
        let (grammar, runtime) = (&file.header.name, &self.runtime);
        let constants = lowered.tokens().into_iter().filter_map(|(terminal, id)| {
            let declared = self.definition.declared(id)?;
            let Some(Atom::Name(name)) = &declared.name else { return None };
            let (name, index, shown) =
                (lints::name(name), terminal.index(), self.definition.display_name(id));
            let docs = docs_or(&declared.attributes.docs, "A kind of token.");
            Some(
                quote!(#docs pub const #name: #runtime::Terminal = __lr::terminal(#index, #shown);),
            )
        });
        let Signature { declared, applied, bounds, parameters, .. } = &self.signature;
        let functions = lowered.entries.iter().enumerate().filter_map(|(start, &id)| {
            let (rule, ty) = (&file.rules[scope.rules[id].declaration?], &scope.rules[id].ty);
            let (name, visibility, docs) = (lints::name(&rule.name), lints::visibility(&rule.visibility), docs_or(&rule.attributes.docs, "A parser for this rule."));
            let names: Vec<Ident> = parameters.iter().map(|it| lints::name(&it.name)).collect_vec();
            let allowed = lints::allow_for_entry(&file.header, &rule.name);
            let (types, fields) = (parameters.iter().map(|it| lints::ty(&it.stored)), parameters.iter().map(|it| &it.field));
            let result = self.stacks.kept(Target::Rule(id)).value.map(|stack| quote!(__values.#stack.pop()));
            Some(quote! {
                #docs #allowed #[inline]
                #visibility fn #name #declared(#(#names: #types),*)
                    -> #runtime::Parser<'input, #grammar, #ty, __LrActions #applied> #bounds
                {
                    let __actions = __LrActions { #(#fields: #names,)* marker: ::core::marker::PhantomData };
                    __lr::parser(__actions, #start, |__values| { #result })
                }
            })
        });
        quote! {
            impl #grammar { #(#constants)* #(#functions)* }
        }
    }

    /// The struct of parameters, and that of stacks.
    fn structs(&self) -> TokenStream {
        let header = &self.definition.file.header;
        let (grammar, visibility, storage) =
            (&header.name, lints::visibility(&header.visibility), &self.storage);
        let Signature { declared, applied, bounds, marker, plain, parameters, .. } =
            &self.signature;
        let (fields, types) = (
            parameters.iter().map(|it| &it.field),
            parameters.iter().map(|it| lints::ty(&it.stored)),
        );
        let stacks = self.stacks.all().map(|stack| &stack.name);
        let stack_types =
            self.stacks.all().map(|Stack { ty, .. }| match &header.attributes.capacity {
                Some(size) => quote!(__lr::FixedValues<#ty, { #size }>),
                None => quote!(__lr::HeapValues<#ty>),
            });
        let (spans, selections) = (
            self.tracks_spans.then(|| quote!(spans: __lr::Spans<#storage>,)),
            self.most_selections(),
        );
        let (syntax_error, owning_fields) =
            (self.kept_syntax_error().into_iter(), self.owning_fields());
        let heights = self.tracks_heights.then(|| quote!(heights: __lr::Heights,));
        let plain = plain.as_ref().map(|arguments| {
            quote!(impl __lr::WithoutGenerics for #grammar { type Actions<'input> = __LrActions #arguments; })
        });
        quote! {
            // The marker makes every bound that a value's type implies hold in the actions too.
            #[doc(hidden)]
            #visibility struct __LrActions #declared #bounds {
                #(#fields: #types,)*
                marker: ::core::marker::PhantomData<fn() -> __LrValues #applied>,
            }

            #[doc(hidden)]
            #visibility struct __LrValues #declared #bounds {
                #(#stacks: #stack_types,)*
                #spans #heights #owning_fields
                #(syntax_error: ::core::option::Option<#syntax_error>,)*
                selections: [::core::primitive::u16; #selections],
                marker: #marker,
            }

            // The enclosing constant uses this, so what the actions use is not dead code, even if no entry is called.
            struct __LrRoot;
            impl #declared ::core::convert::From<__LrActions #applied> for __LrRoot #bounds {
                fn from(_: __LrActions #applied) -> Self { Self }
            }

            #plain
        }
    }

    /// The most choices in any alternative with shared suffixes.
    fn most_selections(&self) -> usize {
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
        let Definition { file, scope, lowered, .. } = self.definition;
        let Signature { declared, applied, bounds, .. } = &self.signature;
        let functions = scope.actions.iter().enumerate().map(|(id, action)| {
            let (code, ty, lints) = (&action.code, &action.ty, &action.lints);
            let function = Function {
                name: action_function(id),
                code,
                bindings: &action.bindings,
                has_accessors: self.definition.nodes.is_some(),
                unpack: None,
                ty,
                error: self.error_of(code),
                lints,
                syntax_error: action.takes_error.then(|| self.syntax_error()),
            };
            function.define(&self.signature)
        });
        let token_functions = self.token_functions();
        let unsound = || quote!(__lr::corrupt());
        let Pushes { shift, insert, mut with_code } = if sound {
            self.shift_and_insert()
        } else {
            Pushes { shift: unsound(), insert: unsound(), with_code: BitSet::default() }
        };
        for number in 0..lowered.recipes.len() {
            if reductions.is_some_and(|it| !it.idle.contains(number)) {
                with_code.insert(lowered.grammar.terminals.len() + number);
            }
        }
        let with_code = Literal::byte_string(&with_code.to_bytes());
        let (reduce, reductions) = (
            reductions.map_or_else(unsound, |it| it.dispatch.clone()),
            reductions.map(|it| &it.functions),
        );
        let (classify, discard) =
            if sound { (self.classify(), self.discard()) } else { (unsound(), unsound()) };
        let (grammar, error, stacks, selections) = (
            &file.header.name,
            &self.error,
            self.stacks.all().map(|stack| &stack.name),
            self.most_selections(),
        );
        let token = file.external.clone().unwrap_or_else(|| scope.tokens.text.to_token_stream());
        let spans = self.tracks_spans.then(|| quote!(spans: ::core::default::Default::default(),));
        let heights =
            self.tracks_heights.then(|| quote!(heights: __lr::Heights::new(__max_depth),));
        let (syntax_error, substitute) = (self.syntax_error(), sound.then(|| self.substitute()));
        let (no_error, error_slot) = self.kept_syntax_error().map(|_| (
            quote!(syntax_error: ::core::option::Option::None,),
            quote! {
                fn syntax_error(__values: &mut Self::Values) -> ::core::option::Option<&mut ::core::option::Option<#syntax_error>> {
                    ::core::option::Option::Some(&mut __values.syntax_error)
                }
            },
        )).unzip();
        let (owning_values, look_ahead) = (self.owning_values(), self.look_ahead());
        // `recover` has no value to give `error`.
        let syntax_error =
            if file.owns_errors() { quote!(__lr::RunByParseOwned) } else { syntax_error };
        let (index, result) = (quote!(::core::primitive::usize), quote!(::core::result::Result));
        quote! {
            impl #declared __LrActions #applied #bounds { #token_functions #(#functions)* }

            impl #declared __LrActions #applied #bounds { #reductions }

            // The attribute lets `classify` leave the variables of `extern` patterns unused.
            #[automatically_derived]
            impl #declared __lr::Actions<'input> for __LrActions #applied #bounds {
                type Grammar = #grammar;
                type Token = #token;
                type Values = __LrValues #applied;
                type SyntaxError = #syntax_error;
                const HAS_CODE: &'static [::core::primitive::u8] = #with_code;
                #error_slot #substitute #look_ahead

                #[inline]
                fn values(__max_depth: #index) -> Self::Values {
                    __LrValues {
                        #(#stacks: ::core::default::Default::default(),)* #spans #heights #no_error #owning_values
                        selections: [0; #selections],
                        marker: ::core::marker::PhantomData,
                    }
                }

                #[inline]
                fn classify(__token: &Self::Token) -> ::core::option::Option<__lr::TerminalId> { #classify }

                #InlineInRelease
                fn shift(&mut self, __values: &mut Self::Values, __terminal: __lr::TerminalId, __token: impl ::core::ops::FnOnce() -> Self::Token, __span: __lr::Span) -> #result<(), #error> { #shift }

                #InlineInRelease
                fn reduce(&mut self, __values: &mut Self::Values, __production: __lr::ProductionId, __next: impl ::core::ops::Fn(__lr::Reduction) -> ::core::option::Option<__lr::ProductionId>) -> #result<__lr::Reduction, __lr::Failure<#error>> { #reduce }

                #[inline]
                fn insert(&mut self, __values: &mut Self::Values, __terminal: __lr::TerminalId, __span: __lr::Span) { #insert }

                #[inline]
                fn discard(__values: &mut Self::Values, __symbol: #index) { #discard }
            }
        }
    }
}
