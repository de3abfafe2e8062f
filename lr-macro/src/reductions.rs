//! A function for each production, and the `match` that calls them.
//!
//! A production that is a whole alternative knows which option each choice took. An alternative
//! with shared suffixes has one function for all its productions, which asks the notes that they
//! left in `selections`.

use crate::actions::{action_function, call};
use crate::alternative::{Body, Reduction};
use crate::arms::Arms;
use crate::chains::{Chains, Link};
use crate::generator::Generator;
use lr_core::bit_set::BitSet;
use lr_core::collections::CollectVec;
use lr_core::pack::PackedParser;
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
    pub fn reductions(&self, parser: &PackedParser<'_>) -> Reductions {
        let lowered = &self.definition.lowered;
        let (mut bodies, mut idle) = (Vec::new(), BitSet::default());
        for (recipe, production) in lowered.recipes.iter().zip(&lowered.grammar.productions) {
            let body = match recipe {
                Recipe::Whole(selections) => Some(
                    Reduction::new(self, Some(selections))
                        .body(&lowered.alternatives[production.origin]),
                ),
                _ => None,
            };
            let is_idle = match recipe {
                Recipe::Suffix(selections) => selections.is_empty(),
                _ => body.as_ref().is_some_and(Body::is_empty),
            };
            if is_idle && production.mistake.is_none() {
                idle.insert(bodies.len());
            }
            bodies.push(body.filter(|it| !it.is_empty()));
        }
        let is_inlined = bodies.len() <= INLINED_PRODUCTIONS;
        let (targets, chains) = match is_inlined {
            true => (
                parser.only_targets(),
                Chains::new(&lowered.grammar, &bodies, &parser.reductions_after(&idle)),
            ),
            false => Default::default(),
        };
        let code = Dispatch { generator: self, parser, bodies, is_inlined, targets, chains };
        Reductions { dispatch: code.dispatch(&idle), functions: code.functions(), idle }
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

/// Writes the code for all productions.
struct Dispatch<'a> {
    generator: &'a Generator<'a>,
    parser: &'a PackedParser<'a>,
    /// By production, if it is a whole alternative and has any code.
    bodies: Vec<Option<Body<'a>>>,
    is_inlined: bool,
    /// By nonterminal: the code of the one state that it leads to.
    targets: Vec<Option<usize>>,
    chains: Chains,
}

impl Dispatch<'_> {
    fn functions(&self) -> TokenStream {
        let Generator { definition, signature, stacks, error, .. } = self.generator;
        let (lowered, applied) = (&definition.lowered, &signature.applied);
        let inline = if self.is_inlined { quote!(#[inline]) } else { quote!(#[inline(never)]) };
        let (mut functions, mut last_shared) = (TokenStream::new(), None);
        for (number, production) in lowered.grammar.productions.iter().enumerate() {
            let is_head = matches!(lowered.recipes[number], Recipe::Head(_));
            let shared = (is_head
                && last_shared.replace(production.origin) != Some(production.origin))
            .then(|| {
                Reduction::new(self.generator, None).body(&lowered.alternatives[production.origin])
            });
            let Some(body) = self.bodies[number].as_ref().or(shared.as_ref()) else { continue };
            let (takes, gives) =
                (self.chains.taking.contains(number), self.chains.giving.contains(number));
            let taken = body
                .popped_first()
                .filter(|_| takes)
                .and_then(|it| stacks.type_of(it))
                .map(|ty| quote!(__value: #ty));
            let given = body
                .pushed()
                .filter(|_| gives)
                .and_then(|it| stacks.type_of(it))
                .map_or_else(|| quote!(()), |ty| quote!(#ty));
            let (name, code) = (self.function(number), body.code(takes, gives));
            functions.extend(quote! {
                #inline
                fn #name(&mut self, __values: &mut __LrValues #applied, #taken) -> ::core::result::Result<#given, __lr::Failure<#error>> { #code }
            });
        }
        functions
    }

    /// The name of the function for the production with this `number`, if it has one.
    fn function(&self, number: usize) -> Option<Ident> {
        let lowered = &self.generator.definition.lowered;
        match lowered.recipes[number] {
            Recipe::Head(_) => {
                Some(format_ident!("__lr_finish_{}", lowered.grammar.productions[number].origin))
            }
            _ => self.bodies[number].as_ref().map(|_| format_ident!("__lr_reduce_{number}")),
        }
    }

    fn dispatch(&self, idle: &BitSet) -> TokenStream {
        let (lowered, ok) =
            (&self.generator.definition.lowered, quote!(::core::result::Result::Ok));
        let mut arms = Arms::default();
        for (number, recipe) in lowered.recipes.iter().enumerate() {
            let notes = match recipe {
                Recipe::Accept => continue,
                _ if idle.contains(number) => continue,
                Recipe::Whole(_) => TokenStream::new(),
                Recipe::Suffix(selections) | Recipe::Head(selections) => notes(selections),
            };
            let call = self.function(number).map(|name| quote!(self.#name(__values)));
            let length = lowered.grammar.productions[number].rhs.len();
            let code = match self.bodies[number].as_ref().and_then(Body::popped_first) {
                _ if !self.is_inlined => call.unwrap_or_else(|| quote!(#ok(()))),
                Some(stack) if self.chains.taking.contains(number) => {
                    Link::Reduce(number).jump(&quote!(__values.#stack.pop()), &quote!(#length))
                }
                _ => self.go_on(number, call, &quote!(#length)),
            };
            arms.add(number, quote!(#notes #code));
        }
        let unknown = quote!(__then(__lr::KnownReduction::Unknown));
        if !self.is_inlined {
            // In a debug build each `?` has slots of its own in the frame, so all arms share one.
            return quote!((match __production { #arms _ => #ok(()) })?; #ok(#unknown));
        }
        let others = if idle.is_empty() { quote!(__lr_unreachable()) } else { unknown };
        let mut code = quote!(return #ok(match __production { #arms _ => #others }));
        for &link in &self.chains.links {
            let own = match link {
                Link::Goto(nonterminal) => self.hand_on(nonterminal),
                Link::Reduce(number) => {
                    let name = self.function(number);
                    self.go_on(
                        number,
                        Some(quote!(self.#name(__values, __value))),
                        &quote!(__length),
                    )
                }
            };
            let is_jump = matches!(link, Link::Reduce(it) if self.chains.giving.contains(it));
            code = link.after(&code, &if is_jump { own } else { quote!(return #ok({ #own })) });
        }
        code
    }

    /// Makes the `call` for a production, and then pops `length` states and takes the GOTO step.
    fn go_on(&self, number: usize, call: Option<TokenStream>, length: &TokenStream) -> TokenStream {
        let left_side = self.generator.definition.lowered.grammar.productions[number].lhs.index();
        if self.chains.giving.contains(number) {
            return Link::Goto(left_side).jump(&quote!(#call?), length);
        }
        let (call, goto) = (call.into_iter(), self.goto(left_side, length));
        quote!(#(#call?;)* #goto)
    }

    fn goto(&self, left_side: usize, length: &TokenStream) -> TokenStream {
        match self.targets[left_side] {
            Some(target) => quote!(__then(__lr::KnownReduction::Target(#length, #target))),
            None => quote!(__then(__lr::KnownReduction::LeftSide(#length, #left_side))),
        }
    }

    /// Takes the GOTO step of `nonterminal`, and hands its value on or pushes it.
    fn hand_on(&self, nonterminal: usize) -> TokenStream {
        let (takers, goto) =
            (&self.chains.takers[nonterminal], self.goto(nonterminal, &quote!(__length)));
        let stack = self.bodies[takers[0]].as_ref().and_then(Body::popped_first);
        let arm = |&number: &usize| {
            // The state of the last symbol is never pushed.
            let length =
                self.generator.definition.lowered.grammar.productions[number].rhs.len() - 1;
            let (code, jump) = (
                self.parser.fused_code(number),
                Link::Reduce(number)
                    .jump(&quote!(__lr::ManuallyDrop::into_inner(__value)), &quote!(#length)),
            );
            quote!(#code if __may_chain => #jump,)
        };
        let arms = takers.iter().map(arm).collect_vec();
        // A value that a panic would have to drop is kept in memory.
        quote! {
            let __value = __lr::ManuallyDrop::new(__value);
            match #goto {
                #(#arms)*
                __code => { __values.#stack.push(__lr::ManuallyDrop::into_inner(__value)); __code }
            }
        }
    }
}

fn notes(selections: &[Selection]) -> TokenStream {
    let (choices, options) =
        (selections.iter().map(|it| it.choice), selections.iter().map(|it| it.option as u16));
    quote!(#(__values.selections[#choices] = #options;)*)
}
