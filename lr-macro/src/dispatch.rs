//! A function for each production, and the `match` that calls them.

use crate::alternative::Body;
use crate::arms::Arms;
use crate::chains::{Chains, Link};
use crate::generator::Generator;
use lr_core::bit_set::BitSet;
use lr_core::collections::{CollectVec, SortedMap};
use lr_core::grammar::Production;
use lr_syntax::lower::{Recipe, Selection};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub struct Dispatch<'a> {
    pub generator: &'a Generator<'a>,
    /// By production, if it is a whole alternative and has any code.
    pub bodies: Vec<Option<Body<'a>>>,
    /// By alternative, if it has shared suffixes.
    pub shared: SortedMap<usize, Body<'a>>,
    /// Whether all the functions go into the driver.
    pub is_inlined: bool,
    pub chains: Chains,
    /// By production with a body: the first production whose function is the same.
    pub owners: Vec<usize>,
}

fn whole_function(production: usize) -> Ident {
    format_ident!("__lr_reduce_{production}")
}

fn shared_function(alternative: usize) -> Ident {
    format_ident!("__lr_finish_{alternative}")
}

/// A call of one of the functions.
struct Call {
    code: TokenStream,
    can_fail: bool,
}

impl Call {
    fn value(&self) -> TokenStream {
        let code = &self.code;
        if self.can_fail { quote!(#code?) } else { code.clone() }
    }
}

impl Dispatch<'_> {
    /// Defines the functions, and notes their `owners`. The instances of a rule mostly have the same.
    pub fn functions(&mut self) -> TokenStream {
        let mut functions = TokenStream::new();
        let mut known = SortedMap::new();
        for (number, body) in self.bodies.iter().enumerate() {
            let owner = body.as_ref().map_or(number, |body| {
                let takes = self.chains.taking.contains(number);
                let gives = self.chains.giving.contains(number);
                *known.get_or_insert_with(body.code(takes, gives).to_string(), || {
                    functions.extend(self.define(&whole_function(number), body, takes, gives));
                    number
                })
            });
            self.owners.push(owner);
        }
        for (&alternative, body) in &self.shared {
            functions.extend(self.define(&shared_function(alternative), body, false, false));
        }
        functions
    }

    /// The body of `Actions::reduce`. The `idle` productions have no arm.
    pub fn code(&self, idle: &BitSet) -> TokenStream {
        let (mut arms, ok) = (Arms::default(), quote!(::core::result::Result::Ok));
        for (number, recipe) in self.generator.definition.lowered.recipes.iter().enumerate() {
            let notes = match recipe {
                Recipe::Accept => continue,
                _ if idle.contains(number) => continue,
                Recipe::Whole(_) => TokenStream::new(),
                Recipe::Suffix(selections) | Recipe::Head(selections) => notes(selections),
            };
            let arm = self.arm(number);
            arms.add(number, quote!(#notes #arm));
        }
        let grammar = &self.generator.definition.file.header.name;
        let unknown =
            quote!(<#grammar as __lr::Generated>::short_parser_tables().reduction(__production));
        if !self.is_inlined {
            // In a debug build each `?` has slots of its own in the frame, so all arms share one.
            let (result, error) = (quote!(::core::result::Result), &self.generator.error);
            return quote! {
                let __done: #result<(), __lr::Failure<#error>> = match __production.index() { #arms _ => #ok(()) };
                __done?;
                #ok(#unknown)
            };
        }
        let others = if idle.is_empty() { quote!(__lr_unreachable()) } else { unknown };
        let mut code = quote!(let __reduction = match __production.index() { #arms _ => #others }; return #ok(__reduction));
        for &link in &self.chains.links {
            let (own, is_jump) = match link {
                Link::Goto(nonterminal) => (self.hand_on(nonterminal), false),
                Link::Reduce(number) => (
                    self.go_on(number, &quote!(__value), &quote!(__length)),
                    self.chains.giving.contains(number),
                ),
            };
            code = link.after(&code, &if is_jump { own } else { quote!(return #ok({ #own })) });
        }
        code
    }

    fn production(&self, number: usize) -> &Production {
        &self.generator.definition.lowered.grammar.productions[number]
    }

    fn define(&self, name: &Ident, body: &Body<'_>, takes: bool, gives: bool) -> TokenStream {
        let Generator { signature, stacks, error, .. } = self.generator;
        let inline = if self.is_inlined { quote!(#[inline]) } else { quote!(#[inline(never)]) };
        let type_of = |stack: Option<&Ident>| stacks.type_of(stack?);
        let taken = type_of(body.popped_first().filter(|_| takes)).map(|ty| quote!(__value: #ty));
        let given = type_of(body.pushed().filter(|_| gives));
        let output = match given {
            Some(ty) if body.can_fail => {
                quote!(-> ::core::result::Result<#ty, __lr::Failure<#error>>)
            }
            None if body.can_fail => quote!(-> ::core::result::Result<(), __lr::Failure<#error>>),
            Some(ty) => quote!(-> #ty),
            None => TokenStream::new(),
        };
        let (applied, code) = (&signature.applied, body.code(takes, gives));
        quote!(#inline fn #name(&mut self, __values: &mut __LrValues #applied, #taken) #output { #code })
    }

    /// The call for the production with this `number`, if it has a function.
    fn call(&self, number: usize, handed: &TokenStream) -> Option<Call> {
        let origin = self.production(number).origin;
        let (name, body) = match self.generator.definition.lowered.recipes[number] {
            Recipe::Head(_) => (shared_function(origin), &self.shared[&origin]),
            _ => (whole_function(self.owners[number]), self.bodies[number].as_ref()?),
        };
        Some(Call { code: quote!(self.#name(__values, #handed)), can_fail: body.can_fail })
    }

    fn arm(&self, number: usize) -> TokenStream {
        let (length, nothing) = (self.production(number).rhs.len(), &TokenStream::new());
        if !self.is_inlined {
            return match self.call(number, nothing) {
                Some(Call { code, can_fail: true }) => code,
                Some(Call { code, .. }) => quote!(#code; ::core::result::Result::Ok(())),
                None => quote!(::core::result::Result::Ok(())),
            };
        }
        match self.bodies[number].as_ref().and_then(Body::popped_first) {
            Some(stack) if self.chains.taking.contains(number) => {
                Link::Reduce(number).jump(&quote!(__values.#stack.pop()), &quote!(#length))
            }
            _ => self.go_on(number, nothing, &quote!(#length)),
        }
    }

    /// Calls a production's function with what it is `handed`, and then hands its value on, or
    /// answers that `length` states are to be popped.
    fn go_on(&self, number: usize, handed: &TokenStream, length: &TokenStream) -> TokenStream {
        let (left_side, value) =
            (self.production(number).lhs.index(), self.call(number, handed).map(|it| it.value()));
        if self.chains.giving.contains(number) {
            return Link::Goto(left_side).jump(&quote!(#value), length);
        }
        let (value, reduction) = (value.into_iter(), reduction(left_side, length));
        quote!(#(#value;)* #reduction)
    }

    /// Hands the value of `nonterminal` to the reduction that follows at once, or else pushes it.
    fn hand_on(&self, nonterminal: usize) -> TokenStream {
        let takers = &self.chains.takers[nonterminal];
        let reduction = reduction(nonterminal, &quote!(__length));
        let stack = self.bodies[takers[0]].as_ref().and_then(Body::popped_first);
        let value = quote!(__lr::ManuallyDrop::into_inner(__value));
        let arm = |&number: &usize| {
            // The state of the last symbol is never pushed.
            let others = self.production(number).rhs.len() - 1;
            let jump = Link::Reduce(number).jump(&value, &quote!(__length + #others));
            quote!(::core::option::Option::Some(#number) => #jump,)
        };
        let arms = takers.iter().map(arm).collect_vec();
        // A value that a panic would have to drop is kept in memory.
        quote! {
            let __value = __lr::ManuallyDrop::new(__value);
            let __reduction = #reduction;
            match __next(__reduction).map(__lr::ProductionId::index) {
                #(#arms)*
                _ => { __values.#stack.push(#value); __reduction }
            }
        }
    }
}

fn reduction(left_side: usize, length: &TokenStream) -> TokenStream {
    quote!(__lr::Reduction { length: #length, left_side: const { __lr::NonterminalId::new(#left_side) } })
}

fn notes(selections: &[Selection]) -> TokenStream {
    let (choices, options) =
        (selections.iter().map(|it| it.choice), selections.iter().map(|it| it.option as u16));
    quote!(#(__values.selections[#choices] = #options;)*)
}
