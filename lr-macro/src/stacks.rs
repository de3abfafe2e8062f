//! Decides which stack each symbol's values go on.
//!
//! The textbook has one stack of values, whose elements would be an enum of all their types. Here
//! each type has a stack of its own, so a value needs no tag, and a pop no check of one:
//!
//! ```text
//! struct __LrValues<'input> { stack_0: HeapValues<i64>, stack_1: HeapValues<&'input str>, … }
//! ```
//!
//! Each stack holds its values in the order of their symbols on the parser's stack. So a reduction
//! that pops from right to left always finds the next value on top. A `()` is never stored.

use lr_core::collections::SortedMap;
use lr_syntax::Definition;
use lr_syntax::lower::Target;
use lr_syntax::types::Type;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The value stacks of a grammar. A macro cannot resolve names, so two spellings of one type get
/// two stacks.
pub struct Stacks<'a> {
    definition: &'a Definition,
    by_key: SortedMap<&'a str, Stack<'a>>,
}

/// A field of the generated struct of values.
pub struct Stack<'a> {
    pub name: Ident,
    pub ty: &'a Type,
}

/// The stacks on which one symbol has an entry. A token can keep both its text and a computed
/// value.
#[derive(Clone, Copy)]
pub struct SymbolStacks<'a> {
    pub text: Option<&'a Ident>,
    pub value: Option<&'a Ident>,
}

impl<'a> Stacks<'a> {
    pub fn new(definition: &'a Definition) -> Self {
        let Definition { scope, lowered, .. } = definition;
        let text = (!lowered.texts.is_empty()).then_some(&scope.tokens.text);
        let tokens = lowered.used_tokens.iter().filter_map(|id| scope.tokens[id].computed.as_ref());
        let rules = lowered.stored_rules.iter().map(|id| &scope.rules[id].ty);
        let mut by_key = SortedMap::new();
        for ty in tokens.chain(rules).chain(text).filter(|ty| !ty.is_unit()) {
            let name = format_ident!("stack_{}", by_key.len());
            by_key.get_or_insert_with(&*ty.key, || Stack { name, ty });
        }
        Self { definition, by_key }
    }

    /// The stacks of the token or rule `target`.
    pub fn of(&self, target: Target) -> SymbolStacks<'_> {
        let Definition { scope, lowered, .. } = self.definition;
        let stack = |ty: &Type| self.by_key.get(&*ty.key).map(|stack| &stack.name);
        match target {
            Target::Rule(id) => SymbolStacks {
                text: None,
                value: stack(&scope.rules[id].ty).filter(|_| lowered.stored_rules.contains(id)),
            },
            Target::Token(id) => {
                let text = stack(&scope.tokens.text).filter(|_| lowered.texts.contains(id));
                let value = scope.tokens[id].computed.as_ref().and_then(stack);
                SymbolStacks { text, value }
            }
        }
    }

    /// The type of the values on the stack with this `name`.
    pub fn type_of(&self, name: &Ident) -> Option<&Type> {
        self.all().find(|stack| stack.name == *name).map(|stack| stack.ty)
    }

    pub fn all(&self) -> impl Iterator<Item = &Stack<'a>> {
        self.by_key.values()
    }

    /// Statements that drop the entries of `target`, which must be the topmost symbol.
    pub fn discard(&self, target: Target) -> TokenStream {
        let SymbolStacks { text, value } = self.of(target);
        let stacks = value.into_iter().chain(text);
        quote!(#(__values.#stacks.discard();)*)
    }
}
