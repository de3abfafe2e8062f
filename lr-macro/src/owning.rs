//! Implements `Owning`, which `parse_owned` needs, and keeps the positions for `@start` and `@end`.
//!
//! `parse_owned` hands tokens, positions and errors back by value, so their types may borrow or be
//! generic. A `ParseError` can hold none of those. They are kept beside the value stacks instead:
//!
//! ```text
//! struct __LrValues { …, positions: Positions<usize>, failure: Option<MyError<'input>> }
//! ```
//!
//! Each of these fields is there only if the grammar needs it.

use crate::generator::{Generator, InlineInRelease};
use crate::signature::Signature;
use lr_core::pack::PackedParser;
use lr_syntax::lower::Target;
use lr_syntax::resolve::Tokens;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Generator<'_> {
    /// The error type, if it is kept beside the values because no `ParseError` can hold it.
    fn local_error(&self) -> Option<&TokenStream> {
        self.definition
            .file
            .error
            .as_ref()
            .filter(|_| self.definition.file.error_borrows_or_is_generic)
    }

    /// The fields of `__LrValues` for positions and for an action's error.
    pub fn owning_fields(&self) -> TokenStream {
        let position = self.definition.file.position_type();
        let positions = self.if_positions(quote!(positions: __lr::Positions<#position>,));
        let failure = self.local_error().map(|ty| quote!(failure: ::core::option::Option<#ty>,));
        quote!(#positions #failure)
    }

    /// The initial values of the [`owning_fields`](Self::owning_fields).
    pub fn owning_values(&self) -> TokenStream {
        let positions = self.if_positions(quote!(positions: ::core::default::Default::default(),));
        let failure = self.local_error().map(|_| quote!(failure: ::core::option::Option::None,));
        quote!(#positions #failure)
    }

    /// `Actions::look_ahead`, if positions are kept and are offsets.
    pub fn look_ahead(&self) -> Option<TokenStream> {
        if self.definition.file.position.is_some() {
            return None;
        }
        self.if_positions(quote! {
            const LOOKS_AHEAD: ::core::primitive::bool = true;

            #InlineInRelease
            fn look_ahead(
                __values: &mut Self::Values,
                __start: ::core::option::Option<::core::primitive::usize>
            ) {
                __values.positions.next = __start.map(|__start| __start..__start);
            }
        })
    }

    /// The implementation of `Owning`. That needs the heap, so a grammar with a fixed capacity has
    /// none.
    pub fn owning_impl(&self, parser: Option<&PackedParser<'_>>) -> TokenStream {
        let file = &self.definition.file;
        let error = &self.error;
        if file.header.attributes.capacity.is_some() {
            return TokenStream::new();
        }
        let Signature { declared, applied, bounds, .. } = &self.signature;
        let position = file.position_type();
        let owned = file.owned_token_type();
        let skipped = file.skipped_type();
        let span = match file.position {
            None => quote!(__lr::Span { start: *__start, end: *__end }),
            Some(_) => quote!(::core::default::Default::default()),
        };
        let (failure_type, failure) = match self.local_error() {
            Some(local) => {
                (local, quote!(__values.failure.take().unwrap_or_else(|| __lr::corrupt())))
            }
            None => (error, quote!(__error)),
        };
        let positions = self.if_positions(quote! {
            #InlineInRelease
            fn positions(__values: &mut Self::Values)
                -> ::core::option::Option<&mut __lr::Positions<#position>>
            {
                ::core::option::Option::Some(&mut __values.positions)
            }
        });
        let needs_lookaheads = file.owns_errors()
            || self.definition.scope.actions.iter().any(|it| it.code.gives_result);
        let lookaheads = parser.filter(|_| needs_lookaheads).map(|parser| {
            let bytes = Literal::byte_string(&parser.lookaheads());
            quote!(const LOOKAHEADS: &'static [::core::primitive::u8] = #bytes;)
        });
        let recovery = file.owns_errors().then(|| {
            let stack = self.stacks.of(Target::Token(Tokens::ERROR)).value;
            let push = stack.map(|stack| quote!(__values.#stack.push(__skipped);));
            quote! {
                const RECOVERS: ::core::primitive::bool = true;
                fn copy(__token: &Self::Owned) -> Self::Owned {
                    ::core::clone::Clone::clone(__token)
                }
                fn skipped(__values: &mut Self::Values, __skipped: Self::Skipped) { #push }
            }
        });
        quote! {
            impl #declared __lr::Owning<'input> for __LrActions #applied #bounds {
                type Position = #position;
                type Owned = #owned;
                type Failure = #failure_type;
                type Skipped = #skipped;
                #positions #recovery #lookaheads

                #[inline]
                fn span(__start: &Self::Position, __end: &Self::Position) -> __lr::Span { #span }

                fn failure(__values: &mut Self::Values, __error: #error) -> Self::Failure {
                    #failure
                }
            }
        }
    }
}
