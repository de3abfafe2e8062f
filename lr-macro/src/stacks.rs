//! Decides which stack each symbol's values go on.

use lr_core::collections::SortedMap;
use lr_syntax::Definition;
use lr_syntax::lower::Target;
use lr_syntax::types::Type;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// One stack for each spelling of a type.
pub struct Stacks<'a> {
    definition: &'a Definition,
    by_key: SortedMap<&'a str, Stack<'a>>,
}

/// A field of the generated struct of values.
pub struct Stack<'a> {
    pub name: Ident,
    pub ty: &'a Type,
}

/// What one symbol keeps. A token can keep both, on two stacks.
#[derive(Clone, Copy)]
pub struct Kept<'a> {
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

    pub fn kept(&self, target: Target) -> Kept<'_> {
        let Definition { scope, lowered, .. } = self.definition;
        let stack = |ty: &Type| self.by_key.get(&*ty.key).map(|stack| &stack.name);
        match target {
            Target::Rule(id) => Kept {
                text: None,
                value: stack(&scope.rules[id].ty).filter(|_| lowered.stored_rules.contains(id)),
            },
            Target::Token(id) => {
                let value = scope.tokens[id].computed.as_ref().and_then(stack);
                Kept {
                    text: stack(&scope.tokens.text).filter(|_| lowered.texts.contains(id)),
                    value,
                }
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

    /// Statements that drop what `target` keeps.
    pub fn discard(&self, target: Target) -> TokenStream {
        let Kept { text, value } = self.kept(target);
        let stacks = value.into_iter().chain(text);
        quote!(#(__values.#stacks.discard();)*)
    }
}
