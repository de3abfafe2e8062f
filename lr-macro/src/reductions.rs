//! The code that runs at reductions.
//!
//! A production that is a whole alternative knows which option each choice took. An alternative
//! with shared suffixes has one function for all its productions, which asks the notes that they
//! left in `selections`.

use crate::actions::{action_function, call};
use crate::alternative::Reduction;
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
    /// The productions that have no code.
    pub idle: BitSet,
}

impl Generator<'_> {
    pub fn reductions(&self, parser: &PackedParser<'_>) -> Reductions {
        let lowered = &self.definition.lowered;
        let (mut bodies, mut shared, mut idle) = (Vec::new(), SortedMap::new(), BitSet::default());
        for (recipe, production) in lowered.recipes.iter().zip(&lowered.grammar.productions) {
            let body = |selections| {
                Reduction::new(self, selections).body(&lowered.alternatives[production.origin])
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
                idle.insert(bodies.len());
            }
            bodies.push(own);
        }
        let is_inlined = bodies.len() <= INLINED_PRODUCTIONS;
        let chains = match is_inlined {
            true => Chains::new(&lowered.grammar, &bodies, &parser.reductions_after(&idle)),
            false => Chains::default(),
        };
        let mut dispatch =
            Dispatch { generator: self, bodies, shared, is_inlined, chains, owners: Vec::new() };
        let functions = dispatch.functions();
        Reductions { dispatch: dispatch.code(&idle), functions, idle }
    }

    /// `Actions::substitute`, if any rule has `#[missing]`.
    pub fn substitute(&self) -> Option<TokenStream> {
        let (scope, lowered) = (&self.definition.scope, &self.definition.lowered);
        let arms = scope.rules.iter().enumerate().filter_map(|(id, rule)| {
            let productions = lowered.productions_of(id);
            let action = rule.missing.filter(|_| !productions.is_empty())?;
            let span = quote!(__values.spans.over(__values.spans.base(1), __values.spans.base(0)));
            let spans = scope.actions[action].spans.iter().map(|_| span.clone());
            let value = call(&action_function(action), &self.signature, spans);
            let stack = self.stacks.kept(Target::Rule(id)).value;
            let push = stack.map_or(value.clone(), |stack| quote!(__values.#stack.push(#value)));
            let productions = productions.iter().map(|it| it.index());
            Some(quote!(#(| #productions)* => { #push; true }))
        });
        let arms: TokenStream = arms.collect();
        (!arms.is_empty()).then(|| quote! {
            const SUBSTITUTES: ::core::primitive::bool = true;

            fn substitute(&mut self, __values: &mut Self::Values, __production: __lr::ProductionId) -> ::core::primitive::bool {
                match __production.index() { #arms _ => false }
            }
        })
    }
}
