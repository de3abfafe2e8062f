//! The code for tokens: classifying, shifting, inserting and discarding them.
//!
//! For `token NUM -> i64 = digits:r"[0-9]+" => …`, `Actions::shift` has an arm like this:
//!
//! ```text
//! 1 => { let __token = __token(); __values.stack_0.push(Self::token_action(__token)); }
//! ```
//!
//! A token that keeps nothing and has no action, as most punctuation, has no arm. Recovery
//! *inserts* a token that is not in the input, and *discards* a symbol that it gives up. To insert
//! a token pushes on the same stacks as to shift it, and to discard it pops those.

use crate::actions::{Function, Unpack, call};
use crate::arms::Arms;
use crate::generator::Generator;
use crate::lints;
use lr_core::bit_set::BitSet;
use lr_syntax::ast::Code;
use lr_syntax::lower::Target;
use lr_syntax::resolve::{TokenId, TypedBinding};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};

/// The bodies of `Actions::shift` and `Actions::insert`.
pub struct ShiftCode {
    pub shift: TokenStream,
    pub insert: TokenStream,
    /// The terminals for which `shift` has code.
    pub with_code: BitSet,
}

/// The name of the function for a token's action.
fn value_function(id: TokenId) -> Ident {
    lints::function("token", id)
}

/// The name of the function for a token's `#[missing]` value.
fn missing_function(id: TokenId) -> Ident {
    lints::function("missing", id)
}

impl Generator<'_> {
    /// The functions for the tokens' actions and `#[missing]` values.
    pub fn token_functions(&self) -> TokenStream {
        let file = &self.definition.file;
        let tokens = &self.definition.scope.tokens;
        let mut functions = TokenStream::new();
        for id in 0..tokens.all.len() {
            let Some(declared) = self.definition.declared(id) else { continue };
            let ty = tokens[id].computed.as_ref().unwrap_or(&tokens.text);
            let lints = &declared.attributes.lints;
            if let Some(code) = &declared.action {
                let text = declared
                    .binding
                    .clone()
                    .map(|binding| TypedBinding { binding, ty: tokens.text.clone() });
                let external = declared.external.as_ref().zip(file.external.as_ref());
                let unpack = external.map(|(pattern, token_type)| Unpack { pattern, token_type });
                let function = Function {
                    name: value_function(id),
                    code,
                    bindings: text.as_slice(),
                    has_accessors: false,
                    unpack,
                    ty,
                    error: self.error_of(code),
                    lints,
                    syntax_error: None,
                };
                functions.extend(function.define(&self.signature));
            }
            if let Some(code) = &declared.attributes.missing {
                let function = Function {
                    name: missing_function(id),
                    code,
                    bindings: &[],
                    has_accessors: false,
                    unpack: None,
                    ty,
                    error: None,
                    lints,
                    syntax_error: None,
                };
                functions.extend(function.define(&self.signature));
            }
        }
        functions
    }

    /// The body of `Actions::classify`, which gives the terminal of an `extern` token.
    pub fn classify(&self) -> TokenStream {
        let mut arms = TokenStream::new();
        for (id, terminal) in self.definition.lowered.terminals.iter().enumerate() {
            if let Some(terminal) = terminal
                && let Some(declared) = self.definition.declared(id)
                && let Some(pattern) = &declared.external
            {
                let index = terminal.index();
                arms.extend(quote! {
                    #pattern => ::core::option::Option::Some(__lr::TerminalId::new(#index)),
                });
            }
        }
        quote!(match __token { #arms _ => ::core::option::Option::None })
    }

    /// The bodies of `Actions::shift` and `Actions::insert`.
    pub fn shift_and_insert(&self) -> ShiftCode {
        let lowered = &self.definition.lowered;
        let mut shifts = Arms::default();
        let mut inserts = Arms::default();
        let mut with_code = BitSet::default();
        for (terminal, id) in lowered.tokens() {
            if !lowered.used_tokens.contains(id) {
                continue;
            }
            let is_computed = self.definition.scope.tokens[id].computed.is_some();
            let value = if is_computed { self.token_value(id) } else { None };
            let shift = self.push_token(id, value, &quote!(__token));
            if !shift.is_empty() || self.tracks_spans {
                with_code.insert(terminal.index());
            }
            if !shift.is_empty() {
                shifts.add(terminal.index(), quote!(let __token = __token(); #shift));
            }
            let insert = match self.missing_value(id) {
                Some(text) if !is_computed => self.push_token(id, None, &text),
                value => self.push_token(id, value, &self.literal_text(id)),
            };
            inserts.add(terminal.index(), insert);
        }
        let positions_are_offsets = self.definition.file.position.is_none();
        let offsets = positions_are_offsets.then(
            || quote!(__values.positions.next = ::core::option::Option::Some(__span.range());),
        );
        let positions = self.if_positions(quote!(#offsets __values.positions.shift();));
        let span = self.tracks_spans.then(|| quote!(__values.spans.push(__span); #positions));
        ShiftCode {
            shift: quote! {
                match __terminal.index() { #shifts _ => {} }
                #span
                ::core::result::Result::Ok(())
            },
            insert: quote!(match __terminal.index() { #inserts _ => {} } #span),
            with_code,
        }
    }

    /// Statements that push the `value` and the `text` of a token, as far as it keeps them. The
    /// value is computed even if it is not kept, since an action may have effects.
    fn push_token(
        &self,
        id: TokenId,
        value: Option<TokenStream>,
        text: &TokenStream,
    ) -> TokenStream {
        let stacks = self.stacks.of(Target::Token(id));
        let push_value = value.map(|value| match stacks.value {
            Some(stack) => quote!(__values.#stack.push(#value);),
            None => quote!(#value;),
        });
        let push_text = stacks.text.map(|stack| quote!(__values.#stack.push(#text);));
        quote!(#push_value #push_text)
    }

    /// A call of the token's `#[missing]` function, if it has one.
    fn missing_value(&self, id: TokenId) -> Option<TokenStream> {
        let code = self.definition.declared(id)?.attributes.missing.as_ref()?;
        Some(call(&missing_function(id), &self.signature, spans(code)))
    }

    /// The text for a token that recovery inserts: its literal, or the empty text if it has none.
    fn literal_text(&self, id: TokenId) -> TokenStream {
        let bytes = self.definition.literal(id).map_or(&[][..], |it| &it.value);
        let literal = if self.definition.file.header.attributes.bytes {
            Literal::byte_string(bytes)
        } else {
            Literal::string(&String::from_utf8_lossy(bytes))
        };
        quote!(#literal)
    }

    /// The value of a token that has a type or an action.
    fn token_value(&self, id: TokenId) -> Option<TokenStream> {
        let declared = self.definition.declared(id)?;
        let Some(code) = &declared.action else {
            // The value is the text. If that is not of the declared type, the error is at the
            // pattern.
            let ty = lints::ty(declared.ty.as_ref()?);
            let span = declared.patterns.first()?.span;
            let text = quote_spanned!(span=> __text);
            return Some(quote!({ let #text = __token; let __value: #ty = #text; __value }));
        };
        let mut arguments = Vec::new();
        if declared.binding.is_some() || declared.external.is_some() {
            arguments.push(quote!(__token));
        }
        arguments.extend(spans(code));
        let value = call(&value_function(id), &self.signature, arguments);
        let error = self.reported_error(quote!(__error));
        Some(match self.error_of(code) {
            Some(_) if self.definition.file.error_borrows_or_is_generic => {
                quote!(#value.map_err(|__error| #error)?)
            }
            Some(_) => quote!(#value?),
            None => value,
        })
    }

    /// The body of `Actions::discard`, which drops all that the topmost symbol has on the stacks.
    pub fn discard(&self) -> TokenStream {
        let lowered = &self.definition.lowered;
        let mut arms = Arms::default();
        for (terminal, token) in lowered.tokens() {
            if lowered.used_tokens.contains(token) {
                arms.add(terminal.index(), self.stacks.discard(Target::Token(token)));
            }
        }
        for rule in lowered.stored_rules.iter() {
            for nonterminal in lowered.nonterminals_of(rule) {
                let symbol = lowered.grammar.terminals.len() + nonterminal.index();
                let values = self.stacks.discard(Target::Rule(rule));
                let has_height = self.has_height(Target::Rule(rule));
                let height = has_height.then(|| quote!(__values.heights.discard(1);));
                arms.add(symbol, quote!(#values #height));
            }
        }
        let positions = self.if_positions(quote!(__values.positions.discard();));
        let span = self.tracks_spans.then(|| quote!(__values.spans.discard(); #positions));
        quote!(match __symbol { #arms _ => {} } #span)
    }
}

/// The arguments for the `span!`s in a token's `code`. Each is the span of the token.
fn spans(code: &Code) -> impl Iterator<Item = TokenStream> {
    code.spans.iter().map(|_| quote!(__span))
}
