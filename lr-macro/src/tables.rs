//! Implements `lr_runtime::Grammar`: the tables, and the names that messages use.

use crate::generator::Generator;
use crate::reductions::Reductions;
use lr_core::bit_set::BitSet;
use lr_core::pack::{Options, PackedParser, pack_fast_path, pack_lexer};
use lr_syntax::ast::spelling;
use lr_syntax::check::Checked;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// What only a grammar without errors has.
pub struct Packed<'a> {
    pub reductions: Reductions,
    checked: &'a Checked,
    parser: PackedParser<'a>,
}

impl Generator<'_> {
    pub fn pack<'a>(&'a self, checked: &'a Checked) -> Packed<'a> {
        let lowered = &self.definition.lowered;
        let options = Options {
            error: lowered.error(),
            lexer_forks: checked.lexing.lexer.has_forks(),
            ..Options::default()
        };
        let parser = PackedParser::new(&lowered.grammar, &checked.sets, &checked.table, options);
        Packed { reductions: self.reductions(&parser.only_targets()), checked, parser }
    }

    /// Without tables, the grammar has an error and the implementation only has to compile.
    pub fn grammar_impl(&self, packed: Option<&Packed<'_>>) -> TokenStream {
        let (header, lowered) = (&self.definition.file.header, &self.definition.lowered);
        let (name, runtime, error, storage) =
            (&header.name, &self.runtime, &self.error, &self.storage);
        let table = |name: &str, ty: &str, pack: &dyn Fn(&Packed<'_>) -> Option<Vec<u8>>| {
            let bytes = packed.map_or_else(|| Some(lr_core::pack::placeholder()), pack);
            let (name, ty) = (format_ident!("{name}"), format_ident!("{ty}"));
            let value = bytes.map_or(quote!(<Self as __lr::Generated>::PARSER), |bytes| {
                let (length, bytes) = (bytes.len(), Literal::byte_string(&bytes));
                quote!(static BYTES: __lr::Aligned<#length> = __lr::Aligned(*#bytes); &__lr::#ty::new(&BYTES.0))
            });
            quote!(const #name: &'static __lr::#ty<'static> = { #value };)
        };
        let tables = [
            table("PARSER", "ParserTables", &|it| Some(it.parser.bytes())),
            table("SHORT_PARSER", "ParserTables", &|it| it.parser.shortened(&it.reductions.idle)),
            table("LEXER", "LexerTables", &|it| Some(pack_lexer(&it.checked.lexing.lexer))),
            table("FAST_PATH", "FastPathTables", &|it| {
                Some(pack_fast_path(&it.checked.lexing.lexer, !header.attributes.bytes))
            }),
            table("AUXILIARY", "AuxiliaryTables", &|it| {
                Some(it.parser.auxiliary(&self.terminal_facts(&it.checked.lexing)))
            }),
        ];
        let named_rules = packed
            .map(|it| self.named_rules(&it.parser, &it.checked.sets.first))
            .unwrap_or_default();
        let names = lowered.tokens().into_iter().map(|(_, id)| self.display_name(id));
        let rules = lowered.grammar.nonterminals.iter().map(|nonterminal| &nonterminal.name);
        let expected = (lowered.grammar.terminals.len() + named_rules.len()).div_ceil(8);
        let (input, scanner) =
            (self.input(), self.scanner_items(packed.map(|it| &it.checked.lexing)));
        let mode_names = self.definition.file.modes.iter().map(spelling);
        let switches = self.definition.file.tokens.iter().any(|it| it.attributes.push.is_some());
        let modes = match &header.attributes.capacity {
            _ if !switches => quote!(()),
            Some(size) => quote!(__lr::FixedModes<{ #size }>),
            None => quote!(__lr::HeapModes),
        };
        let mode_names = switches.then(|| {
            quote!(const MODES: &'static [&'static ::core::primitive::str] = &["default", #(#mode_names),*];)
        });
        let kind = if self.definition.file.external.is_some() {
            quote!(HasOwnTokens)
        } else {
            quote!(HasLexer)
        };
        let has_forks = packed.is_some_and(|it| it.parser.has_forks());
        let needs_alloc = has_forks.then(|| {
            quote!(
                const _: () = __lr::require_alloc_for_forks();
            )
        });
        quote! {
            #needs_alloc
            impl __lr::#kind for #name {}

            impl #runtime::Grammar for #name {
                type Error = #error;
                type Input = #input;
            }

            impl __lr::Generated for #name {
                type Text = #input;
                type Modes = #modes;
                type Storage = #storage;
                type Expected = [::core::primitive::u8; #expected];
                const NOTHING_EXPECTED: Self::Expected = [0; #expected];
                #(#tables)*
                const NAMES: &'static [&'static ::core::primitive::str] = &[#runtime::Terminal::END.name(), #(#names),*];
                const RULES: &'static [&'static ::core::primitive::str] = &[#(#rules),*];
                const NAMED_RULES: &'static [__lr::NamedRule] = &[#(#named_rules),*];
                #mode_names
                #scanner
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
