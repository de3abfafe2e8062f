//! The code that runs at reductions.
//!
//! An alternative such as `a b? c?` is written out as a production for each way to choose. Each of
//! those knows which options it took, and gets a [body](crate::alternative) of its own.
//!
//! With many choices that would be too many productions, so they *share suffixes*: the end of the
//! alternative becomes a nonterminal. Reducing that leaves all values where they are, and only
//! records its options:
//!
//! ```text
//! __values.selections[1] = 0;
//! ```
//!
//! The productions for the start of the alternative all call one function, which reads those
//! records.

use crate::actions::{action_function, call};
use crate::alternative::BodyBuilder;
use crate::chains::Chains;
use crate::dispatch::Dispatch;
use crate::generator::Generator;
use lr_core::bit_set::BitSet;
use lr_core::collections::SortedMap;
use lr_core::pack::PackedParser;
use lr_syntax::lower::{Recipe, Target};
use proc_macro2::TokenStream;
use quote::quote;

/// Up to this many productions, all their code is inlined into the driver.
/// The optimiser's time grows faster than the size of that one function.
const INLINED_PRODUCTIONS: usize = 256;

/// The code for all productions.
pub struct Reductions {
    /// The body of `Actions::reduce`.
    pub dispatch: TokenStream,
    /// The functions that it calls. One large function would overflow the stack in a debug build.
    pub functions: TokenStream,
    /// The productions that have no code and are no `#[mistake]`, so a parser may pass over them.
    pub without_code: BitSet,
}

impl Generator<'_> {
    /// The code for all productions. `parser` tells which reductions can follow each other at once.
    pub fn reductions(&self, parser: &PackedParser<'_>) -> Reductions {
        let lowered = &self.definition.lowered;
        let mut bodies = Vec::new();
        let mut shared = SortedMap::new();
        let mut without_code = BitSet::default();
        for (recipe, production) in lowered.recipes.iter().zip(&lowered.grammar.productions) {
            let body = |selections| {
                BodyBuilder::new(self, selections).body(&lowered.alternatives[production.origin])
            };
            let mut own = None;
            let has_code = match recipe {
                Recipe::Accept => true,
                Recipe::Suffix(selections) => !selections.is_empty(),
                Recipe::Whole(selections) => {
                    own = Some(body(Some(selections))).filter(|it| !it.is_empty());
                    own.is_some()
                }
                Recipe::Head(_) => {
                    shared.get_or_insert_with(production.origin, || body(None));
                    true
                }
            };
            if !has_code && production.mistake.is_none() {
                without_code.insert(bodies.len());
            }
            bodies.push(own);
        }
        let is_inlined = bodies.len() <= INLINED_PRODUCTIONS;
        let chains = if is_inlined {
            Chains::new(&lowered.grammar, &bodies, &parser.reductions_after(&without_code))
        } else {
            Chains::default()
        };
        let representatives = Vec::new();
        let mut dispatch =
            Dispatch { generator: self, bodies, shared, is_inlined, chains, representatives };
        let functions = dispatch.functions();
        Reductions { dispatch: dispatch.code(&without_code), functions, without_code }
    }

    /// `Actions::substitute`, if any rule has `#[missing]`.
    pub fn substitute(&self) -> Option<TokenStream> {
        let scope = &self.definition.scope;
        let mut arms = TokenStream::new();
        for (id, rule) in scope.rules.iter().enumerate() {
            let Some(action) = rule.missing else { continue };
            let productions = self.definition.lowered.productions_of(id);
            if productions.is_empty() {
                continue;
            }
            // The failed reduction has left the rule's span on top.
            let span = quote!(__values.spans.over(__values.spans.base(1), __values.spans.base(0)));
            let spans = scope.actions[action].spans.iter().map(|_| span.clone());
            let value = call(&action_function(action), &self.signature, spans);
            let push = match self.stacks.of(Target::Rule(id)).value {
                Some(stack) => quote!(__values.#stack.push(#value)),
                None => value,
            };
            let productions = productions.iter().map(|it| it.index());
            arms.extend(quote!(#(| #productions)* => { #push; true }));
        }
        if arms.is_empty() {
            return None;
        }
        Some(quote! {
            const SUBSTITUTES: ::core::primitive::bool = true;

            fn substitute(&mut self, __values: &mut Self::Values, __production: __lr::ProductionId)
                -> ::core::primitive::bool
            {
                match __production.index() { #arms _ => false }
            }
        })
    }
}
