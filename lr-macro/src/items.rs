//! The outline of the expansion: the grammar's type, its entries, and the structs behind them.
//!
//! For `grammar Calc;` with `pub rule expr -> i64`, it is in short:
//!
//! ```text
//! struct Calc;
//!
//! const _: () = {
//!     impl Generated for Calc { /* the tables */ }
//!     impl Calc { pub fn expr() -> Parser<Calc, i64, __LrActions> { … } }
//!
//!     struct __LrActions { /* the grammar's parameters */ }
//!     struct __LrValues { stack_0: HeapValues<i64>, … }
//!
//!     impl __LrActions { /* a function for each action, and for each reduction */ }
//!     impl Actions for __LrActions { fn shift(…) { … }  fn reduce(…) { … } }
//! };
//! ```
//!
//! The unnamed constant adds no name to the user's scope, while the actions in it see all of that
//! scope. Only the grammar's type and the modules of `#[nodes]` and `#[ast]` stand outside it.

use crate::actions::{Function, action_function};
use crate::generator::{Generator, InlineInRelease};
use crate::lints::{self, docs_or};
use crate::reductions::Reductions;
use crate::signature::Signature;
use crate::stacks::Stack;
use crate::terminals::ShiftCode;
use lr_core::bit_set::BitSet;
use lr_core::collections::CollectVec;
use lr_syntax::Definition;
use lr_syntax::ast::Atom;
use lr_syntax::check::Checked;
use lr_syntax::lower::{Recipe, Target};
use lr_syntax::resolve::RuleId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

/// All the items of a grammar. Without `checked` the grammar has an error. It still gets its type,
/// entries and actions, so that the code which uses them has no errors of its own.
pub fn generate(definition: &Definition, checked: Option<&Checked>) -> TokenStream {
    let header = &definition.file.header;
    let generator = Generator::new(definition);
    let name = &header.name;
    let visibility = lints::visibility(&header.visibility);
    let allowed = &header.attributes.lints;
    let runtime = &generator.runtime;
    let docs = docs_or(&header.attributes.docs, "A grammar. Its functions give parsers.");
    let packed = checked.map(|checked| generator.pack(checked));
    let hidden_items = [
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
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
            ::core::default::Default, ::core::cmp::PartialEq, ::core::cmp::Eq
        )]
        #visibility struct #name;

        #nodes #ast

        #allowed
        const _: () = {
            use #runtime::__private as __lr;
            #(#hidden_items)*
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

    /// The grammar type's members: a constant for each named token, and a function for each entry.
    fn entries(&self) -> TokenStream {
        let Definition { file, lowered, .. } = self.definition;
        let grammar = &file.header.name;
        let runtime = &self.runtime;
        let mut members = TokenStream::new();
        for (terminal, id) in lowered.tokens() {
            let Some(declared) = self.definition.declared(id) else { continue };
            let Some(Atom::Name(name)) = &declared.name else { continue };
            let name = lints::name(name);
            let index = terminal.index();
            let display_name = self.definition.display_name(id);
            let docs = docs_or(&declared.attributes.docs, "A kind of token.");
            members.extend(quote! {
                #docs pub const #name: #runtime::Terminal = __lr::terminal(#index, #display_name);
            });
        }
        for (start, &id) in lowered.entries.iter().enumerate() {
            self.entry(id, start).to_tokens(&mut members);
        }
        quote!(impl #grammar { #members })
    }

    /// The function that gives a parser for the rule `id`, which begins in the state `start`.
    fn entry(&self, id: RuleId, start: usize) -> Option<TokenStream> {
        let Definition { file, scope, .. } = self.definition;
        let Signature { declared, applied, bounds, parameters, .. } = &self.signature;
        let grammar = &file.header.name;
        let runtime = &self.runtime;
        let rule = &file.rules[scope.rules[id].declaration?];
        let ty = &scope.rules[id].ty;
        let name = lints::name(&rule.name);
        let visibility = lints::visibility(&rule.visibility);
        let docs = docs_or(&rule.attributes.docs, "A parser for this rule.");
        let allowed = lints::allow_for_entry(&file.header, &rule.name);
        let names: Vec<Ident> = parameters.iter().map(|it| lints::name(&it.name)).collect_vec();
        let types = parameters.iter().map(|it| lints::ty(&it.field_type));
        let fields = parameters.iter().map(|it| &it.field);
        let stack = self.stacks.of(Target::Rule(id)).value;
        let result = stack.map(|stack| quote!(__values.#stack.pop()));
        Some(quote! {
            #docs #allowed #[inline]
            #visibility fn #name #declared(#(#names: #types),*)
                -> #runtime::Parser<'input, #grammar, #ty, __LrActions #applied> #bounds
            {
                let __actions = __LrActions {
                    #(#fields: #names,)*
                    marker: ::core::marker::PhantomData
                };
                __lr::parser(__actions, #start, |__values| { #result })
            }
        })
    }

    /// `__LrActions`, which holds the grammar's parameters, and `__LrValues`, which holds the
    /// stacks.
    fn structs(&self) -> TokenStream {
        let header = &self.definition.file.header;
        let grammar = &header.name;
        let visibility = lints::visibility(&header.visibility);
        let storage = &self.storage;
        let Signature { declared, applied, bounds, marker, applied_to_input, parameters, .. } =
            &self.signature;
        let fields = parameters.iter().map(|it| &it.field);
        let types = parameters.iter().map(|it| lints::ty(&it.field_type));
        let stacks = self.stacks.all().map(|stack| &stack.name);
        let stack_types =
            self.stacks.all().map(|Stack { ty, .. }| match &header.attributes.capacity {
                Some(size) => quote!(__lr::FixedValues<#ty, { #size }>),
                None => quote!(__lr::HeapValues<#ty>),
            });
        let spans = self.tracks_spans.then(|| quote!(spans: __lr::Spans<#storage>,));
        let heights = self.tracks_heights.then(|| quote!(heights: __lr::Heights,));
        let owning_fields = self.owning_fields();
        let syntax_error = self.keeps_syntax_error().then(|| {
            let ty = self.syntax_error();
            quote!(syntax_error: ::core::option::Option<#ty>,)
        });
        let selections = self.most_selections();
        let without_generics = applied_to_input.as_ref().map(|arguments| {
            quote! {
                impl __lr::WithoutGenerics for #grammar {
                    type Actions<'input> = __LrActions #arguments;
                }
            }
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
                #spans #heights #owning_fields #syntax_error
                selections: [::core::primitive::u16; #selections],
                marker: #marker,
            }

            // The enclosing constant uses this, so what the actions use is not dead code, even if
            // no entry is called.
            struct __LrRoot;
            impl #declared ::core::convert::From<__LrActions #applied> for __LrRoot #bounds {
                fn from(_: __LrActions #applied) -> Self { Self }
            }

            #without_generics
        }
    }

    /// The length of the array `selections`: the most choices in an alternative with shared
    /// suffixes.
    fn most_selections(&self) -> usize {
        let lowered = &self.definition.lowered;
        let mut most = 0;
        for (recipe, production) in lowered.recipes.iter().zip(&lowered.grammar.productions) {
            if matches!(recipe, Recipe::Head(_))
                && let Some(alternative) = lowered.alternatives.get(production.origin)
            {
                most = most.max(alternative.choices);
            }
        }
        most
    }

    /// The user's code, and the implementation of `Actions` that calls it. Without `reductions` the
    /// grammar has an error, and the methods only have to compile.
    fn actions(&self, reductions: Option<&Reductions>) -> TokenStream {
        let Definition { file, scope, lowered, .. } = self.definition;
        let Signature { declared, applied, bounds, .. } = &self.signature;
        let action_functions = self.action_functions();
        let token_functions = self.token_functions();
        let reduction_functions = reductions.map(|it| &it.functions);

        let is_valid = reductions.is_some();
        let stub = || quote!(__lr::corrupt());
        let ShiftCode { shift, insert, mut with_code } = if is_valid {
            self.shift_and_insert()
        } else {
            ShiftCode { shift: stub(), insert: stub(), with_code: BitSet::default() }
        };
        let reduce = reductions.map_or_else(stub, |it| it.dispatch.clone());
        let classify = if is_valid { self.classify() } else { stub() };
        let discard = if is_valid { self.discard() } else { stub() };
        let substitute = if is_valid { self.substitute() } else { None };
        let syntax_error_method = self.syntax_error_method();
        let look_ahead = self.look_ahead();
        let empty_values = self.empty_values();

        // `HAS_CODE` has a bit for each terminal, and after those one for each production.
        for production in 0..lowered.recipes.len() {
            if reductions.is_some_and(|it| !it.without_code.contains(production)) {
                with_code.insert(lowered.grammar.terminals.len() + production);
            }
        }
        let with_code = Literal::byte_string(&with_code.to_bytes());

        let grammar = &file.header.name;
        let error = &self.error;
        let token = file.external.clone().unwrap_or_else(|| scope.tokens.text.to_token_stream());
        // Under `#[recovery(owned)]`, only `parse_owned` can make the value of `error`. Another
        // type here keeps `recover` from being called.
        let syntax_error =
            if file.owns_errors() { quote!(__lr::RunByParseOwned) } else { self.syntax_error() };
        let index = quote!(::core::primitive::usize);
        let option = quote!(::core::option::Option);
        let result = quote!(::core::result::Result);
        quote! {
            impl #declared __LrActions #applied #bounds { #token_functions #action_functions }

            impl #declared __LrActions #applied #bounds { #reduction_functions }

            // The attribute lets `classify` leave the variables of `extern` patterns unused.
            #[automatically_derived]
            impl #declared __lr::Actions<'input> for __LrActions #applied #bounds {
                type Grammar = #grammar;
                type Token = #token;
                type Values = __LrValues #applied;
                type SyntaxError = #syntax_error;
                const HAS_CODE: &'static [::core::primitive::u8] = #with_code;
                #syntax_error_method #substitute #look_ahead

                #[inline]
                fn values(__max_depth: #index) -> Self::Values { #empty_values }

                #[inline]
                fn classify(__token: &Self::Token) -> #option<__lr::TerminalId> { #classify }

                #InlineInRelease
                fn shift(
                    &mut self,
                    __values: &mut Self::Values,
                    __terminal: __lr::TerminalId,
                    __token: impl ::core::ops::FnOnce() -> Self::Token,
                    __span: __lr::Span
                ) -> #result<(), #error> { #shift }

                #InlineInRelease
                fn reduce(
                    &mut self,
                    __values: &mut Self::Values,
                    __production: __lr::ProductionId,
                    __next: impl ::core::ops::Fn(__lr::Reduction) -> #option<__lr::ProductionId>
                ) -> #result<__lr::Reduction, __lr::Failure<#error>> { #reduce }

                #[inline]
                fn insert(
                    &mut self,
                    __values: &mut Self::Values,
                    __terminal: __lr::TerminalId,
                    __span: __lr::Span
                ) { #insert }

                #[inline]
                fn discard(__values: &mut Self::Values, __symbol: #index) { #discard }
            }
        }
    }

    /// A function for each action of the rules.
    fn action_functions(&self) -> TokenStream {
        let mut functions = TokenStream::new();
        for (id, action) in self.definition.scope.actions.iter().enumerate() {
            let function = Function {
                name: action_function(id),
                code: &action.code,
                bindings: &action.bindings,
                has_accessors: self.definition.nodes.is_some(),
                unpack: None,
                ty: &action.ty,
                error: self.error_of(&action.code),
                lints: &action.lints,
                syntax_error: action.takes_error.then(|| self.syntax_error()),
            };
            functions.extend(function.define(&self.signature));
        }
        functions
    }

    /// The body of `Actions::values`: an `__LrValues` whose stacks are empty.
    fn empty_values(&self) -> TokenStream {
        let stacks = self.stacks.all().map(|stack| &stack.name);
        let spans = self.tracks_spans.then(|| quote!(spans: ::core::default::Default::default(),));
        let heights =
            self.tracks_heights.then(|| quote!(heights: __lr::Heights::new(__max_depth),));
        let syntax_error =
            self.keeps_syntax_error().then(|| quote!(syntax_error: ::core::option::Option::None,));
        let owning_values = self.owning_values();
        let selections = self.most_selections();
        quote! {
            __LrValues {
                #(#stacks: ::core::default::Default::default(),)*
                #spans #heights #syntax_error #owning_values
                selections: [0; #selections],
                marker: ::core::marker::PhantomData,
            }
        }
    }

    /// `Actions::syntax_error`, if any action calls `syntax_error!()`.
    fn syntax_error_method(&self) -> Option<TokenStream> {
        if !self.keeps_syntax_error() {
            return None;
        }
        let ty = self.syntax_error();
        Some(quote! {
            fn syntax_error(__values: &mut Self::Values)
                -> ::core::option::Option<&mut ::core::option::Option<#ty>>
            {
                ::core::option::Option::Some(&mut __values.syntax_error)
            }
        })
    }
}
