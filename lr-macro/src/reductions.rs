//! A function for each production, and the `match` that calls them.
//!
//! A production that is a whole alternative knows which option each choice took. An alternative
//! with shared suffixes has one function for all its productions, which asks the notes that they
//! left in `selections`.

use crate::actions::{action_function, call};
use crate::alternative::Reduction;
use crate::arms::Arms;
use crate::generator::Generator;
use lr_core::bit_set::BitSet;
use lr_syntax::lower::{Recipe, Selection, Target};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Up to this many productions, all their code and their GOTO steps are inlined into the driver.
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
    /// `targets` has, by nonterminal, the code of the one state that it leads to.
    pub fn reductions(&self, targets: &[Option<usize>]) -> Reductions {
        let (lowered, error) = (&self.definition.lowered, &self.error);
        let (mut arms, mut functions, mut idle) =
            (Arms::default(), TokenStream::new(), BitSet::default());
        let is_inlined = lowered.recipes.len() <= INLINED_PRODUCTIONS;
        let inline = if is_inlined { quote!(#[inline]) } else { quote!(#[inline(never)]) };
        let success = quote!(::core::result::Result::Ok(()));
        let mut define = |name: &Ident, body: &TokenStream| {
            let applied = &self.signature.applied;
            functions.extend(quote! {
                #inline
                fn #name(&mut self, __values: &mut __LrValues #applied) -> ::core::result::Result<(), __lr::Failure<#error>> {
                    #body #success
                }
            });
        };
        let mut last_shared = None;
        for (number, (recipe, production)) in
            lowered.recipes.iter().zip(&lowered.grammar.productions).enumerate()
        {
            let (notes, function) = match recipe {
                Recipe::Accept => continue,
                Recipe::Suffix(selections) => (notes(selections), None),
                Recipe::Whole(selections) => {
                    let body = Reduction::new(self, Some(selections))
                        .body(&lowered.alternatives[production.origin]);
                    if body.is_empty() {
                        (TokenStream::new(), None)
                    } else {
                        let name = format_ident!("__lr_reduce_{number}");
                        define(&name, &body);
                        (TokenStream::new(), Some(name))
                    }
                }
                Recipe::Head(selections) => {
                    let name = format_ident!("__lr_finish_{}", production.origin);
                    if last_shared.replace(production.origin) != Some(production.origin) {
                        define(
                            &name,
                            &Reduction::new(self, None)
                                .body(&lowered.alternatives[production.origin]),
                        );
                    }
                    (notes(selections), Some(name))
                }
            };
            if notes.is_empty() && function.is_none() && production.mistake.is_none() {
                idle.insert(number);
                continue;
            }
            let call = function.map(|name| quote!(self.#name(__values)));
            if !is_inlined {
                let outcome = call.as_ref().unwrap_or(&success);
                arms.add(number, quote!(#notes #outcome));
                continue;
            }
            let (length, left_side) = (production.rhs.len(), production.lhs.index());
            let known = match targets[left_side] {
                Some(target) => quote!(Target(#length, #target)),
                None => quote!(LeftSide(#length, #left_side)),
            };
            let call = call.map(|call| quote!(#call?;));
            arms.add(number, quote!(#notes #call __then(__lr::KnownReduction::#known)));
        }
        let dispatch = if is_inlined {
            quote!(match __production { #arms _ => __then(__lr::KnownReduction::Unknown) })
        } else {
            // In a debug build each `?` has slots of its own in the frame, so all arms share one.
            quote!({ (match __production { #arms _ => #success })?; __then(__lr::KnownReduction::Unknown) })
        };
        let dispatch = quote!(::core::result::Result::Ok(#dispatch));
        Reductions { dispatch, functions, idle }
    }

    /// `Actions::substitute`, if any rule has `#[missing]`.
    pub fn substitute(&self) -> Option<TokenStream> {
        let (scope, lowered) = (&self.definition.scope, &self.definition.lowered);
        let arms = scope.rules.iter().enumerate().filter_map(|(id, rule)| {
            let (action, nonterminal) = (rule.missing?, lowered.nonterminals[id]?);
            let span = quote!(__values.spans.over(__values.spans.base(1), __values.spans.base(0)));
            let spans = scope.actions[action].spans.iter().map(|_| span.clone());
            let value = call(&action_function(action), &self.signature, spans);
            let stack = self.stacks.kept(Target::Rule(id)).value;
            let push = stack.map_or(value.clone(), |stack| quote!(__values.#stack.push(#value)));
            let productions = lowered.grammar[nonterminal].productions.iter().map(|it| it.index());
            Some(quote!(#(| #productions)* => { #push; true }))
        });
        let arms: TokenStream = arms.collect();
        (!arms.is_empty()).then(|| quote! {
            const SUBSTITUTES: ::core::primitive::bool = true;

            fn substitute(&mut self, __values: &mut Self::Values, __production: ::core::primitive::usize) -> ::core::primitive::bool {
                match __production { #arms _ => false }
            }
        })
    }
}

fn notes(selections: &[Selection]) -> TokenStream {
    let (choices, options) =
        (selections.iter().map(|it| it.choice), selections.iter().map(|it| it.option as u16));
    quote!(#(__values.selections[#choices] = #options;)*)
}
