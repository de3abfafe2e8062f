//! The arms of a `match` on a number, such as a terminal or a production.
//!
//! Numbers with the same code share an arm, so the compiler sees that code once:
//!
//! ```text
//! 3 | 4 | 9 => { __values.stack_0.discard(); }
//! ```

use lr_core::collections::SortedMap;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The arms, by the text of their code.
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
        for Arm { numbers, code } in self.0.values() {
            tokens.extend(quote!(#(#numbers)|* => { #code }));
        }
    }
}
