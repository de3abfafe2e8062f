//! Hands the value of one reduction straight to the next.
//!
//! After `value → STRING`, the state entered may have nothing to do but `member → STRING ":" value`.
//! A value that is pushed field by field and at once popped whole stalls the processor, so in such a
//! chain it stays in a variable. The code of each production is there once: labelled blocks stand in
//! for forward jumps, and a chain that would lead backwards goes through the stack.
//!
//! Without chains, JSON takes 9% longer. Only `parse` and the push parser follow them, so the tests
//! that set the ways of parsing against each other run the same cases with and without.

use crate::alternative::Body;
use lr_core::bit_set::BitSet;
use lr_core::grammar::Grammar;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// The most productions in chains. Each has its own copies of a value in a debug build's frame.
const MOST_PRODUCTIONS: usize = 64;

/// A piece of code that is jumped to with a `__value`, and the `__length` that is still to be popped.
#[derive(Clone, Copy)]
pub enum Link {
    /// Takes the GOTO step of this nonterminal, whose value it is.
    Goto(usize),
    /// Reduces by this production, whose last symbol has the value.
    Reduce(usize),
}

impl Link {
    fn label(self) -> Lifetime {
        let name = match self {
            Self::Goto(nonterminal) => format!("'__goto_{nonterminal}"),
            Self::Reduce(production) => format!("'__reduce_{production}"),
        };
        Lifetime::new(&name, Span::call_site())
    }

    /// Jumps to it.
    pub fn jump(self, value: &TokenStream, length: &TokenStream) -> TokenStream {
        let label = self.label();
        quote!(break #label (#value, #length))
    }

    /// Its `code`, after the code `before` that jumps to it. Neither comes to its end.
    pub fn after(self, before: &TokenStream, code: &TokenStream) -> TokenStream {
        let label = self.label();
        quote!(let (__value, __length) = #label: { #before }; #code)
    }
}

/// The chains of a grammar.
#[derive(Default)]
pub struct Chains {
    /// Each is jumped to only from those before it.
    pub links: Vec<Link>,
    /// By nonterminal: the productions that its value is handed to.
    pub takers: Vec<Vec<usize>>,
    /// The productions that hand their value on.
    pub giving: BitSet,
    /// Those that are handed one.
    pub taking: BitSet,
}

impl Chains {
    /// `next` has, by nonterminal, the productions that may be reduced at once after it.
    pub fn new(grammar: &Grammar, bodies: &[Option<Body<'_>>], next: &[BitSet]) -> Self {
        let pushed = |production: usize| bodies[production].as_ref()?.pushed();
        let left_side = |production: usize| grammar.productions[production].lhs.index();
        let mut chains = Self { takers: vec![Vec::new(); next.len()], ..Self::default() };
        let mut is_placed = BitSet::default();
        for nonterminal in in_order(next, &left_side) {
            let (mut givers, mut stack) = (BitSet::default(), None);
            for production in &grammar.nonterminals[nonterminal].productions {
                if chains.taking.contains(production.index()) {
                    chains.links.push(Link::Reduce(production.index()));
                }
                if let Some(own) = pushed(production.index()) {
                    givers.insert(production.index());
                    stack = Some(own);
                }
            }
            is_placed.insert(nonterminal);
            let mut takers = Vec::new();
            for production in next[nonterminal].iter() {
                let popped = bodies[production].as_ref().and_then(Body::popped_first);
                let is_forwards = !is_placed.contains(left_side(production));
                // The runtime has to see a mistake before its action runs, so no chain leads into one.
                let is_mistake = grammar.productions[production].mistake.is_some();
                if stack.is_some() && popped == stack && is_forwards && !is_mistake {
                    takers.push(production);
                }
            }
            let count = chains.giving.len() + chains.taking.len() + givers.len() + takers.len();
            if !takers.is_empty() && count <= MOST_PRODUCTIONS {
                chains.links.push(Link::Goto(nonterminal));
                chains.giving.union_with(&givers);
                for &production in &takers {
                    chains.taking.insert(production);
                }
                chains.takers[nonterminal] = takers;
            }
        }
        chains
    }
}

/// The nonterminals in reverse postorder, so each before those that its value goes into, cycles aside.
fn in_order(next: &[BitSet], left_side: &dyn Fn(usize) -> usize) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), BitSet::default());
    for root in 0..next.len() {
        let mut path = Vec::from_iter(seen.insert(root).then_some(root));
        while let Some(&last) = path.last() {
            match next[last].iter().map(left_side).find(|&it| seen.insert(it)) {
                Some(unseen) => path.push(unseen),
                None => order.extend(path.pop()),
            }
        }
    }
    order.reverse();
    order
}
