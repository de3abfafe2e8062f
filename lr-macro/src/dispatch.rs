//! A function for each production, and the `match` in `Actions::reduce` that calls them.
//!
//! ```text
//! match __production.index() {
//!     2 => { self.__lr_reduce_2(__values); Reduction { length: 3, left_side: … } }
//!     …
//! }
//! ```
//!
//! In a small grammar the functions are inlined, each arm gives its `Reduction` as constants, and
//! [chains](crate::chains) lead from one production to the next. In a large one the functions stay
//! apart, and the `Reduction` is looked up in the tables.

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

/// The bodies of all reductions, and how they are to be called.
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
    pub representatives: Vec<usize>,
}

/// The name of the function for a production that is a whole alternative.
fn whole_function(production: usize) -> Ident {
    format_ident!("__lr_reduce_{production}")
}

/// The name of the one function for an alternative with shared suffixes.
fn shared_function(alternative: usize) -> Ident {
    format_ident!("__lr_finish_{alternative}")
}

/// A call of one of the functions.
struct Call {
    code: TokenStream,
    can_fail: bool,
}

impl Call {
    /// The call as an expression that passes a failure on.
    fn value(&self) -> TokenStream {
        let code = &self.code;
        if self.can_fail { quote!(#code?) } else { code.clone() }
    }
}

impl Dispatch<'_> {
    /// Defines the functions, and fills in `representatives`. Productions with the same code share
    /// a function, as the instances of a rule with parameters mostly do.
    pub fn functions(&mut self) -> TokenStream {
        let mut functions = TokenStream::new();
        let mut known = SortedMap::new();
        for (number, body) in self.bodies.iter().enumerate() {
            let Some(body) = body else {
                self.representatives.push(number);
                continue;
            };
            let receives = self.chains.receiving.contains(number);
            let sends = self.chains.sending.contains(number);
            let text = body.code(receives, sends).to_string();
            let representative = *known.get_or_insert_with(text, || number);
            if representative == number {
                functions.extend(self.define(&whole_function(number), body, receives, sends));
            }
            self.representatives.push(representative);
        }
        for (&alternative, body) in &self.shared {
            functions.extend(self.define(&shared_function(alternative), body, false, false));
        }
        functions
    }

    /// The body of `Actions::reduce`. The productions `without_code` have no arm.
    pub fn code(&self, without_code: &BitSet) -> TokenStream {
        let ok = quote!(::core::result::Result::Ok);
        let mut arms = Arms::default();
        for (number, recipe) in self.generator.definition.lowered.recipes.iter().enumerate() {
            let records = match recipe {
                Recipe::Accept => continue,
                _ if without_code.contains(number) => continue,
                Recipe::Whole(_) => TokenStream::new(),
                Recipe::Suffix(selections) | Recipe::Head(selections) => record(selections),
            };
            let arm = self.arm(number);
            arms.add(number, quote!(#records #arm));
        }
        let grammar = &self.generator.definition.file.header.name;
        let looked_up =
            quote!(<#grammar as __lr::Generated>::short_parser_tables().reduction(__production));
        if !self.is_inlined {
            // In a debug build each `?` has slots of its own in the frame, so all arms share one.
            let result = quote!(::core::result::Result);
            let error = &self.generator.error;
            return quote! {
                let __done: #result<(), __lr::Failure<#error>> =
                    match __production.index() { #arms _ => #ok(()) };
                __done?;
                #ok(#looked_up)
            };
        }
        let others = if without_code.is_empty() { quote!(__lr_unreachable()) } else { looked_up };
        let mut code = quote! {
            let __reduction = match __production.index() { #arms _ => #others };
            return #ok(__reduction)
        };
        for &link in &self.chains.links {
            let mut link_code = match link {
                Link::Goto(nonterminal) => self.hand_on(nonterminal),
                Link::Reduce(number) => self.reduce(number, &quote!(__value), &quote!(__length)),
            };
            let ends_in_jump =
                matches!(link, Link::Reduce(number) if self.chains.sending.contains(number));
            if !ends_in_jump {
                link_code = quote!(return #ok({ #link_code }));
            }
            code = link.after(&code, &link_code);
        }
        code
    }

    fn production(&self, number: usize) -> &Production {
        &self.generator.definition.lowered.grammar.productions[number]
    }

    /// The function `name` with this `body`. For `receives` and `sends`, see [`Body::code`].
    fn define(&self, name: &Ident, body: &Body<'_>, receives: bool, sends: bool) -> TokenStream {
        let Generator { signature, stacks, error, .. } = self.generator;
        let inline = if self.is_inlined { quote!(#[inline]) } else { quote!(#[inline(never)]) };
        let type_of = |stack: Option<&Ident>| stacks.type_of(stack?);
        let received_type = type_of(body.popped_first().filter(|_| receives));
        let received = received_type.map(|ty| quote!(__value: #ty));
        let sent_type = type_of(body.pushed().filter(|_| sends));
        let output = match sent_type {
            Some(ty) if body.can_fail => {
                quote!(-> ::core::result::Result<#ty, __lr::Failure<#error>>)
            }
            None if body.can_fail => quote!(-> ::core::result::Result<(), __lr::Failure<#error>>),
            Some(ty) => quote!(-> #ty),
            None => TokenStream::new(),
        };
        let applied = &signature.applied;
        let code = body.code(receives, sends);
        quote! {
            #inline
            fn #name(&mut self, __values: &mut __LrValues #applied, #received) #output { #code }
        }
    }

    /// The call for the production with this `number`, if it has a function. `handed` is the value
    /// of its last symbol in a chain, and is otherwise empty.
    fn call(&self, number: usize, handed: &TokenStream) -> Option<Call> {
        let origin = self.production(number).origin;
        let (name, body) = match self.generator.definition.lowered.recipes[number] {
            Recipe::Head(_) => (shared_function(origin), &self.shared[&origin]),
            _ => (whole_function(self.representatives[number]), self.bodies[number].as_ref()?),
        };
        Some(Call { code: quote!(self.#name(__values, #handed)), can_fail: body.can_fail })
    }

    /// The code in the `match` for the production with this `number`.
    fn arm(&self, number: usize) -> TokenStream {
        let length = self.production(number).rhs.len();
        let nothing = &TokenStream::new();
        if !self.is_inlined {
            return match self.call(number, nothing) {
                Some(Call { code, can_fail: true }) => code,
                Some(Call { code, .. }) => quote!(#code; ::core::result::Result::Ok(())),
                None => quote!(::core::result::Result::Ok(())),
            };
        }
        match self.bodies[number].as_ref().and_then(Body::popped_first) {
            Some(stack) if self.chains.receiving.contains(number) => {
                Link::Reduce(number).jump(&quote!(__values.#stack.pop()), &quote!(#length))
            }
            _ => self.reduce(number, nothing, &quote!(#length)),
        }
    }

    /// Calls a production's function with what it is `handed`, and then hands its value on, or
    /// answers that `length` states are to be popped.
    fn reduce(&self, number: usize, handed: &TokenStream, length: &TokenStream) -> TokenStream {
        let left_side = self.production(number).lhs.index();
        let value = self.call(number, handed).map(|it| it.value());
        if self.chains.sending.contains(number) {
            return Link::Goto(left_side).jump(&quote!(#value), length);
        }
        let statement = value.map(|value| quote!(#value;));
        let reduction = reduction(left_side, length);
        quote!(#statement #reduction)
    }

    /// Hands the value of `nonterminal` to the reduction that follows at once, or else pushes it.
    fn hand_on(&self, nonterminal: usize) -> TokenStream {
        let receivers = &self.chains.receivers[nonterminal];
        let reduction = reduction(nonterminal, &quote!(__length));
        let stack = self.bodies[receivers[0]].as_ref().and_then(Body::popped_first);
        let value = quote!(__lr::ManuallyDrop::into_inner(__value));
        let arm = |&number: &usize| {
            // The state of the last symbol is never pushed.
            let others = self.production(number).rhs.len() - 1;
            let jump = Link::Reduce(number).jump(&value, &quote!(__length + #others));
            quote!(::core::option::Option::Some(#number) => #jump,)
        };
        let arms = receivers.iter().map(arm).collect_vec();
        // Without `ManuallyDrop` the optimiser would keep the value in memory, so as to drop it if
        // `__next` panics.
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

/// An expression for the `Reduction` that tells the driver what to pop and push.
fn reduction(left_side: usize, length: &TokenStream) -> TokenStream {
    quote!(__lr::Reduction {
        length: #length,
        left_side: const { __lr::NonterminalId::new(#left_side) }
    })
}

/// Statements that record the `selections`, for the function that finishes the alternative.
fn record(selections: &[Selection]) -> TokenStream {
    let choices = selections.iter().map(|it| it.choice);
    let options = selections.iter().map(|it| it.option as u16);
    quote!(#(__values.selections[#choices] = #options;)*)
}
