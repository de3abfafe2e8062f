//! The code for tokens: classifying, shifting, inserting and discarding them.

use crate::actions::{Function, Unpack, call};
use crate::arms::Arms;
use crate::generator::Generator;
use crate::lints;
use crate::stacks::Kept;
use lr_core::bit_set::BitSet;
use lr_syntax::ast::Code;
use lr_syntax::lower::Target;
use lr_syntax::resolve::{TokenId, TypedBinding};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};

/// The bodies of `Actions::shift` and `Actions::insert`.
pub struct Pushes {
    pub shift: TokenStream,
    pub insert: TokenStream,
    /// The terminals for which `shift` has code.
    pub with_code: BitSet,
}

fn value_function(id: TokenId) -> Ident {
    lints::function("token", id)
}

fn missing_function(id: TokenId) -> Ident {
    lints::function("missing", id)
}

impl Generator<'_> {
    /// The functions for the tokens' actions and `#[missing]` values.
    pub fn token_functions(&self) -> TokenStream {
        let (file, tokens) = (&self.definition.file, &self.definition.scope.tokens);
        let mut functions = TokenStream::new();
        for (id, declared) in
            (0..tokens.all.len()).filter_map(|id| Some((id, self.definition.declared(id)?)))
        {
            let (ty, lints) =
                (tokens[id].computed.as_ref().unwrap_or(&tokens.text), &declared.attributes.lints);
            if let Some(code) = &declared.action {
                let text = declared
                    .binding
                    .clone()
                    .map(|binding| TypedBinding { binding, ty: tokens.text.clone() });
                let external = declared.external.as_ref().zip(file.external.as_ref());
                let unpack = external.map(|(pattern, token_type)| Unpack { pattern, token_type });
                let (bindings, error) = (text.as_slice(), self.error_of(code));
                let function = Function {
                    name: value_function(id),
                    code,
                    bindings,
                    has_accessors: false,
                    unpack,
                    ty,
                    error,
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

    /// The body of `Actions::classify`.
    pub fn classify(&self) -> TokenStream {
        let lowered = &self.definition.lowered;
        let arms = lowered.terminals.iter().enumerate().filter_map(|(id, terminal)| {
            let (pattern, terminal) =
                (self.definition.declared(id)?.external.as_ref()?, (*terminal)?.index());
            Some(
                quote!(#pattern => ::core::option::Option::Some(__lr::TerminalId::new(#terminal)),),
            )
        });
        quote!(match __token { #(#arms)* _ => ::core::option::Option::None })
    }

    pub fn shift_and_insert(&self) -> Pushes {
        let (mut shifts, mut inserts, mut with_code) =
            (Arms::default(), Arms::default(), BitSet::default());
        let lowered = &self.definition.lowered;
        for (terminal, id) in
            lowered.tokens().into_iter().filter(|&(_, id)| lowered.used_tokens.contains(id))
        {
            let Kept { text, value } = self.stacks.kept(Target::Token(id));
            let computed = self.definition.scope.tokens[id].computed.is_some();
            let keep = |made: Option<TokenStream>, own_text: &TokenStream| {
                let made = made.map(|made| {
                    value.map_or(quote!(#made;), |stack| quote!(__values.#stack.push(#made);))
                });
                let text = text.map(|stack| quote!(__values.#stack.push(#own_text);));
                quote!(#made #text)
            };
            let missing =
                self.definition.declared(id).and_then(|token| token.attributes.missing.as_ref());
            let missing =
                missing.map(|code| call(&missing_function(id), &self.signature, spans(code)));
            let shift = keep(self.token_value(id).filter(|_| computed), &quote!(__token));
            if !shift.is_empty() || self.tracks_spans {
                with_code.insert(terminal.index());
            }
            if !shift.is_empty() {
                shifts.add(terminal.index(), quote!(let __token = __token(); #shift));
            }
            let literal = self.definition.literal(id).map_or(&[][..], |it| &it.value);
            let own_text = match self.definition.file.header.attributes.bytes {
                true => Literal::byte_string(literal),
                false => Literal::string(&String::from_utf8_lossy(literal)),
            };
            inserts.add(
                terminal.index(),
                match missing {
                    Some(text) if !computed => keep(None, &text),
                    missing => keep(missing, &quote!(#own_text)),
                },
            );
        }
        let offsets = self.definition.file.position.is_none().then(
            || quote!(__values.positions.next = ::core::option::Option::Some(__span.range());),
        );
        let positions = self.if_positions(quote!(#offsets __values.positions.shift();));
        let span = self.tracks_spans.then(|| quote!(__values.spans.push(__span); #positions));
        Pushes {
            shift: quote!(match __terminal.index() { #shifts _ => {} } #span ::core::result::Result::Ok(())),
            insert: quote!(match __terminal.index() { #inserts _ => {} } #span),
            with_code,
        }
    }

    /// The value of a token that has a type or an action.
    fn token_value(&self, id: TokenId) -> Option<TokenStream> {
        let declared = self.definition.declared(id)?;
        let Some(code) = &declared.action else {
            let (ty, span) = (lints::ty(declared.ty.as_ref()?), declared.patterns.first()?.span);
            let text = quote_spanned!(span=> __text);
            return Some(quote!({ let #text = __token; let __value: #ty = #text; __value }));
        };
        let token =
            (declared.binding.is_some() || declared.external.is_some()).then(|| quote!(__token));
        let value =
            call(&value_function(id), &self.signature, token.into_iter().chain(spans(code)));
        let error = self.kept_error(quote!(__error));
        Some(match self.error_of(code) {
            Some(_) if self.definition.file.is_error_local => {
                quote!(#value.map_err(|__error| #error)?)
            }
            Some(_) => quote!(#value?),
            None => value,
        })
    }

    /// The body of `Actions::discard`.
    pub fn discard(&self) -> TokenStream {
        let (lowered, mut arms) = (&self.definition.lowered, Arms::default());
        for (terminal, token) in lowered.tokens() {
            if lowered.used_tokens.contains(token) {
                arms.add(terminal.index(), self.stacks.discard(Target::Token(token)));
            }
        }
        for rule in lowered.stored_rules.iter() {
            for nonterminal in lowered.nonterminals_of(rule) {
                let symbol = lowered.grammar.terminals.len() + nonterminal.index();
                let values = self.stacks.discard(Target::Rule(rule));
                let height = self
                    .has_height(Target::Rule(rule))
                    .then(|| quote!(__values.heights.discard(1);));
                arms.add(symbol, quote!(#values #height));
            }
        }
        let positions = self.if_positions(quote!(__values.positions.discard();));
        let span = self.tracks_spans.then(|| quote!(__values.spans.discard(); #positions));
        quote!(match __symbol { #arms _ => {} } #span)
    }
}

/// In a token's code, every `span!` is the token's.
fn spans(code: &Code) -> impl Iterator<Item = TokenStream> {
    code.spans.iter().map(|_| quote!(__span))
}
