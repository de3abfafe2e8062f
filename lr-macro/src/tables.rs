//! Implements `lr_runtime::Grammar`: the tables, and the names that messages use.

use crate::items::Generator;
use lr_core::bit_set::BitSet;
use lr_core::pack::{Options, PackedParser, pack_lexer, pack_sprint};
use lr_syntax::check::Checked;
use lr_syntax::resolve::TokenId;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Generator<'_> {
    /// What messages call a token.
    pub fn display_name(&self, id: TokenId) -> &str {
        let given = self.declared(id).and_then(|token| token.attributes.name.as_deref());
        given.unwrap_or(&self.definition.scope.tokens[id].name)
    }

    /// Without tables, the grammar has an error and the implementation only has to compile.
    pub fn grammar_impl(&self, checked: Option<&Checked>) -> TokenStream {
        let (header, lowered) = (&self.definition.file.header, &self.definition.lowered);
        let (mut blobs, mut named_rules) =
            ([(); 4].map(|()| lr_core::pack::placeholder()), Vec::new());
        if let Some(Checked { sets, table, lexing }) = checked {
            let options = Options { error: lowered.error(), ..Options::default() };
            let parser = PackedParser::new(&lowered.grammar, sets, table, options);
            blobs[0] = parser.bytes();
            blobs[1] = pack_lexer(&lexing.lexer);
            blobs[2] = parser.outline(&self.insertable());
            blobs[3] = pack_sprint(&lexing.lexer, !header.attributes.bytes);
            named_rules = self.named_rules(&parser, &sets.first);
        }
        let (lengths, blobs) =
            (blobs.each_ref().map(Vec::len), blobs.map(|bytes| Literal::byte_string(&bytes)));
        let statics = [quote!(__LR_PARSER), quote!(__LR_LEXER), quote!(__LR_OUTLINE), quote!(__LR_SPRINT)];
        let names = lowered.tokens().into_iter().map(|(_, id)| self.display_name(id));
        let rules = lowered.grammar.nonterminals.iter().map(|nonterminal| &nonterminal.name);
        let expected = (lowered.grammar.terminals.len() + named_rules.len()).div_ceil(8);
        let hooks = checked.iter().flat_map(|it| &it.lexing.hooks).enumerate().map(|(number, path)| {
            quote!(#number => { let __hook: fn(&Self::Input) -> ::core::option::Option<::core::primitive::usize> = #path; __hook(__rest) })
        });
        let input = if header.attributes.bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        };
        let (name, runtime, error, storage) =
            (&header.name, &self.runtime, &self.error, &self.storage);
        let kind = if self.definition.file.external.is_some() {
            quote!(HasOwnTokens)
        } else {
            quote!(HasLexer)
        };
        quote! {
            #(static #statics: [::core::primitive::u8; #lengths] = *#blobs;)*

            impl __lr::#kind for #name {}

            impl #runtime::Grammar for #name {
                type Error = #error;
                type Input = #input;
                type Storage = #storage;
                type Expected = [::core::primitive::u8; #expected];
                const NOTHING_EXPECTED: Self::Expected = [0; #expected];
                const PARSER: &'static __lr::ParserTables<'static> = &__lr::ParserTables::new(&__LR_PARSER);
                const LEXER: &'static __lr::LexerTables<'static> = &__lr::LexerTables::new(&__LR_LEXER);
                const SPRINT: &'static __lr::SprintTables<'static> = &__lr::SprintTables::new(&__LR_SPRINT);
                const OUTLINE: &'static __lr::Outline<'static> = &__lr::Outline::new(&__LR_OUTLINE);
                const NAMES: &'static [&'static ::core::primitive::str] = &[#runtime::Terminal::END.name(), #(#names),*];
                const RULES: &'static [&'static ::core::primitive::str] = &[#(#rules),*];
                const NAMED_RULES: &'static [__lr::NamedRule] = &[#(#named_rules),*];

                #[inline]
                fn scan(__number: ::core::primitive::usize, __rest: &Self::Input) -> ::core::option::Option<::core::primitive::usize> {
                    match __number { #(#hooks)* _ => ::core::option::Option::None }
                }
            }
        }
    }

    /// The rules with a `#[name]`, those that can begin with the most terminals first.
    fn named_rules(&self, parser: &PackedParser<'_>, first: &[BitSet]) -> Vec<TokenStream> {
        let lr_syntax::Definition { file, scope, lowered, .. } = self.definition;
        let named =
            scope.rules.iter().zip(&lowered.nonterminals).filter_map(|(rule, nonterminal)| {
                let (name, nonterminal) =
                    (file.rules[rule.declaration?].attributes.name.as_ref()?, (*nonterminal)?);
                let mut first = first[nonterminal.index()].clone();
                lowered.error().inspect(|error| first.remove(error.index()));
                Some((name, first, parser.states_predicting(nonterminal)))
            });
        let mut named: Vec<_> = named.collect();
        named.sort_by_key(|(_, first, _)| std::cmp::Reverse(first.len()));
        let bits = |set: &BitSet| Literal::byte_string(&set.to_bytes());
        let describe = |(name, first, states): &(&String, BitSet, BitSet)| {
            let (first, states) = (bits(first), bits(states));
            quote!(__lr::NamedRule { name: #name, first: #first, states: #states })
        };
        named.iter().map(describe).collect()
    }
}
