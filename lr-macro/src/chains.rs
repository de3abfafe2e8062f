//! Hands the value of one reduction straight to the next.
//!
//! After `value → STRING`, the state entered may have nothing to do but
//! `member → STRING ":" value`. A value that is pushed field by field and at once popped whole
//! stalls the processor, so in such a *chain* it stays in a variable. In short:
//!
//! ```text
//! let (__value, __length) = '__reduce_member: {
//!     let (__value, __length) = '__goto_value: {
//!         match __production { STRING_VALUE => break '__goto_value (string_value(), 1), … }
//!     };
//!     match __next(…) { Some(MEMBER) => break '__reduce_member (__value, __length + 2), … }
//! };
//! member(__value)
//! ```
//!
//! The code of each production is there once. Labelled blocks stand in for jumps, which can only
//! lead forwards, so a value that would have to go backwards goes through the stack.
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

/// A step of a chain. It is jumped to with a `__value`, and the `__length` of states to be popped.
#[derive(Clone, Copy)]
pub enum Link {
    /// Has the value of this nonterminal, and asks GOTO whether a sole reduction takes it.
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

    /// An expression that jumps to this link.
    pub fn jump(self, value: &TokenStream, length: &TokenStream) -> TokenStream {
        let label = self.label();
        quote!(break #label (#value, #length))
    }

    /// Puts the link's `code` after the code `before`, which may jump to it. Each of the two has to
    /// end in a jump or a `return`.
    pub fn after(self, before: &TokenStream, code: &TokenStream) -> TokenStream {
        let label = self.label();
        quote!(let (__value, __length) = #label: { #before }; #code)
    }
}

/// The chains of a grammar.
#[derive(Default)]
pub struct Chains {
    /// The links in the order of their code. Each is jumped to only from code before it.
    pub links: Vec<Link>,
    /// By nonterminal: the productions that its value is handed to.
    pub receivers: Vec<Vec<usize>>,
    /// The productions that hand their value on.
    pub sending: BitSet,
    /// The productions that may be handed a value.
    pub receiving: BitSet,
}

impl Chains {
    /// `next` has, by nonterminal, the productions that may be reduced at once after it.
    pub fn new(grammar: &Grammar, bodies: &[Option<Body<'_>>], next: &[BitSet]) -> Self {
        let pushed = |production: usize| bodies[production].as_ref()?.pushed();
        let left_side = |production: usize| grammar.productions[production].lhs.index();
        let mut chains = Self { receivers: vec![Vec::new(); next.len()], ..Self::default() };
        let mut is_placed = BitSet::default();
        for nonterminal in reverse_postorder(next, &left_side) {
            let mut senders = BitSet::default();
            let mut stack = None;
            for production in &grammar.nonterminals[nonterminal].productions {
                if chains.receiving.contains(production.index()) {
                    chains.links.push(Link::Reduce(production.index()));
                }
                if let Some(own) = pushed(production.index()) {
                    senders.insert(production.index());
                    stack = Some(own);
                }
            }
            is_placed.insert(nonterminal);
            let mut receivers = Vec::new();
            for production in next[nonterminal].iter() {
                let popped = bodies[production].as_ref().and_then(Body::popped_first);
                let is_forwards = !is_placed.contains(left_side(production));
                // The runtime has to see a mistake before its action runs, so no chain leads into
                // one.
                let is_mistake = grammar.productions[production].mistake.is_some();
                if stack.is_some() && popped == stack && is_forwards && !is_mistake {
                    receivers.push(production);
                }
            }
            let count =
                chains.sending.len() + chains.receiving.len() + senders.len() + receivers.len();
            if !receivers.is_empty() && count <= MOST_PRODUCTIONS {
                chains.links.push(Link::Goto(nonterminal));
                chains.sending.union_with(&senders);
                for &production in &receivers {
                    chains.receiving.insert(production);
                }
                chains.receivers[nonterminal] = receivers;
            }
        }
        chains
    }
}

/// The nonterminals, each before those that its value goes into, as far as cycles allow.
fn reverse_postorder(next: &[BitSet], left_side: &dyn Fn(usize) -> usize) -> Vec<usize> {
    let mut order = Vec::new();
    let mut seen = BitSet::default();
    for root in 0..next.len() {
        if !seen.insert(root) {
            continue;
        }
        let mut path = vec![root];
        while let Some(&last) = path.last() {
            match next[last].iter().map(left_side).find(|&it| seen.insert(it)) {
                Some(unseen) => path.push(unseen),
                None => {
                    order.push(last);
                    path.pop();
                }
            }
        }
    }
    order.reverse();
    order
}
