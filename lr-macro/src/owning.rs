//! The code for positions, and for what `parse_owned` hands back by value.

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
        self.definition.file.error.as_ref().filter(|_| self.definition.file.is_error_local)
    }

    /// Further fields of the struct of stacks.
    pub fn owning_fields(&self) -> TokenStream {
        let (position, error) =
            (self.definition.file.position_type(), self.local_error().into_iter());
        let positions = self.if_positions(quote!(positions: __lr::Positions<#position>,));
        quote!(#positions #(failure: ::core::option::Option<#error>,)*)
    }

    /// Their first values.
    pub fn owning_values(&self) -> TokenStream {
        let positions = self.if_positions(quote!(positions: ::core::default::Default::default(),));
        let failure = self.local_error().map(|_| quote!(failure: ::core::option::Option::None,));
        quote!(#positions #failure)
    }

    /// `Actions::look_ahead`, if positions are kept and are offsets.
    pub fn look_ahead(&self) -> Option<TokenStream> {
        self.definition.file.position.is_none().then_some(())?;
        self.if_positions(quote! {
            const LOOKS_AHEAD: ::core::primitive::bool = true;

            #InlineInRelease
            fn look_ahead(__values: &mut Self::Values, __start: ::core::option::Option<::core::primitive::usize>) {
                __values.positions.next = __start.map(|__start| __start..__start);
            }
        })
    }

    pub fn owning_impl(&self, parser: Option<&PackedParser<'_>>) -> TokenStream {
        let (file, error) = (&self.definition.file, &self.error);
        if file.header.attributes.capacity.is_some() {
            return TokenStream::new();
        }
        let Signature { declared, applied, bounds, .. } = &self.signature;
        let (position, owned, skipped) =
            (file.position_type(), file.owned_type(), file.skipped_type());
        let span = match file.position {
            None => quote!(__lr::Span { start: *__start, end: *__end }),
            Some(_) => quote!(::core::default::Default::default()),
        };
        let (failure, taken) = match self.local_error() {
            Some(local) => {
                (local, quote!(__values.failure.take().unwrap_or_else(|| __lr::corrupt())))
            }
            None => (error, quote!(__error)),
        };
        let positions = self.if_positions(quote! {
            #InlineInRelease
            fn positions(__values: &mut Self::Values) -> ::core::option::Option<&mut __lr::Positions<#position>> {
                ::core::option::Option::Some(&mut __values.positions)
            }
        });
        let matters = file.owns_errors()
            || self.definition.scope.actions.iter().any(|it| it.code.gives_result);
        let lookaheads = parser.filter(|_| matters).map(|parser| {
            let bytes = Literal::byte_string(&parser.lookaheads());
            quote!(const LOOKAHEADS: &'static [::core::primitive::u8] = #bytes;)
        });
        let recovery = file.owns_errors().then(|| {
            let stack = self.stacks.kept(Target::Token(Tokens::ERROR)).value.into_iter();
            quote! {
                const RECOVERS: ::core::primitive::bool = true;
                fn copy(__token: &Self::Owned) -> Self::Owned { ::core::clone::Clone::clone(__token) }
                fn skipped(__values: &mut Self::Values, __skipped: Self::Skipped) { #(__values.#stack.push(__skipped);)* }
            }
        });
        quote! {
                impl #declared __lr::Owning<'input> for __LrActions #applied #bounds {
                    type Position = #position;
                    type Owned = #owned;
                    type Failure = #failure;
                    type Skipped = #skipped;
                    #positions #recovery #lookaheads

                    #[inline]
                    fn span(__start: &Self::Position, __end: &Self::Position) -> __lr::Span { #span }

                    fn failure(__values: &mut Self::Values, __error: #error) -> Self::Failure { #taken }
                }
        }
    }
}
