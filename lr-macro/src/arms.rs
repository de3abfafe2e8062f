//! A `match` on a number.

use lr_core::collections::SortedMap;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Its arms, by the text of their code. Numbers with the same code share an arm.
#[derive(Default)]
pub struct Arms(SortedMap<String, Arm>);

struct Arm {
    numbers: Vec<Literal>,
    code: TokenStream,
}

impl Arms {
    /// Adds `code` for `number`, unless it is empty.
    pub fn add(&mut self, number: usize, code: TokenStream) {
        if !code.is_empty() {
            let arm =
                self.0.get_or_insert_with(code.to_string(), || Arm { numbers: Vec::new(), code });
            arm.numbers.push(Literal::usize_unsuffixed(number));
        }
    }
}

impl quote::ToTokens for Arms {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(
            self.0.values().map(|Arm { numbers, code }| quote!(#(#numbers)|* => { #code })),
        );
    }
}
