//! Implements `lr_runtime::Grammar`: the tables, and the names that messages use.

use crate::generator::{Generator, InlineInRelease};
use crate::reductions::Reductions;
use lr_core::collections::CollectVec;
use lr_core::grammar::Mistake;
use lr_core::pack::{Options, PackedParser, pack_fast_path, pack_lexer};
use lr_core::sets::Sets;
use lr_syntax::ast::{Policy, Recovery, spelling};
use lr_syntax::check::Checked;
use lr_syntax::facts::NamedRule;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::ops::Range;

/// What only a grammar without errors has.
pub struct Packed<'a> {
    pub reductions: Reductions,
    checked: &'a Checked,
    pub parser: PackedParser<'a>,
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
        Packed { reductions: self.reductions(&parser), checked, parser }
    }

    /// Without tables, the grammar has an error and the implementation only has to compile.
    pub fn grammar_impl(&self, packed: Option<&Packed<'_>>) -> TokenStream {
        let (header, lowered) = (&self.definition.file.header, &self.definition.lowered);
        let (name, runtime, error, storage) =
            (&header.name, &self.runtime, &self.error, &self.storage);
        let table = |name: &str, ty: &str, pack: &dyn Fn(&Packed<'_>) -> Option<Vec<u8>>| {
            let bytes = packed.map_or_else(|| Some(lr_core::pack::placeholder()), pack);
            let (name, ty) = (format_ident!("{name}"), format_ident!("{ty}"));
            let value = bytes.map_or(quote!(<Self as __lr::Generated>::parser_tables()), |bytes| {
                let (length, bytes) = (bytes.len(), Literal::byte_string(&bytes));
                // The optimiser cannot see into a static from another codegen unit, and the fast path
                // gains by what it sees. Each unit has its own copy of a constant.
                let item = if ty == "FastPathTables" { quote!(const) } else { quote!(static) };
                quote!(#item BYTES: __lr::Aligned<#length> = __lr::Aligned(*#bytes); const { &__lr::#ty::new(&BYTES.0) })
            });
            quote!(#InlineInRelease fn #name() -> &'static __lr::#ty<'static> { #value })
        };
        let facts = packed
            .map(|it| &it.checked.lexing)
            .map(|it| self.definition.terminal_facts(&it.lexer, &it.outcomes))
            .unwrap_or_default();
        let (recovery, fields) = (self.recovery_items(), self.field_items());
        let asks = self.definition.file.scanner.is_some()
            || packed.is_some_and(|it| !it.checked.lexing.lexer.contextual.is_empty());
        let tables = [
            table("parser_tables", "ParserTables", &|it| Some(it.parser.bytes())),
            table("short_parser_tables", "ParserTables", &|it| {
                it.parser.shortened(&it.reductions.idle)
            }),
            table("lexer_tables", "LexerTables", &|it| Some(pack_lexer(&it.checked.lexing.lexer))),
            table("fast_path_tables", "FastPathTables", &|it| {
                Some(pack_fast_path(&it.checked.lexing.lexer, !header.attributes.bytes, asks))
            }),
            table("auxiliary_tables", "AuxiliaryTables", &|it| {
                Some(it.parser.auxiliary(&it.checked.lexing.lexer, &facts))
            }),
            table("phrase_tables", "PhraseTables", &|it| {
                Some(it.parser.phrases(&it.checked.lexing.lexer, &facts))
            }),
        ];
        let named_rules =
            packed.map(|it| self.named_rules(&it.parser, &it.checked.sets)).unwrap_or_default();
        let names = lowered.tokens().into_iter().map(|(_, id)| self.definition.display_name(id));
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
        let texts = quote!(&'static [&'static ::core::primitive::str]);
        let mode_names = switches.then(|| {
            quote!(#InlineInRelease fn mode_names() -> #texts { &["default", #(#mode_names),*] })
        });
        let kind = match (&self.definition.file.external, &self.definition.file.position) {
            (None, _) => quote!(impl __lr::HasLexer for #name {}),
            (Some(_), None) => quote!(impl __lr::HasOwnTokens for #name {}),
            (Some(_), Some(_)) => TokenStream::new(),
        };
        let has_forks = packed.is_some_and(|it| it.parser.has_forks());
        let needs_alloc = has_forks.then(|| {
            quote!(
                const _: () = __lr::require_alloc_for_forks();
            )
        });
        quote! {
            #needs_alloc
            #kind

            impl #runtime::Grammar for #name {
                type Error = #error;
                type Input = #input;
            }

            impl __lr::Generated for #name {
                type Text = #input;
                type Modes = #modes;
                type Storage = #storage;
                type IfForks<__LrT: ::core::default::Default> = [__LrT; #has_forks as ::core::primitive::usize];
                type IfAsks<__LrT: ::core::default::Default> = [__LrT; #asks as ::core::primitive::usize];
                type Expected = [::core::primitive::u8; #expected];
                const NOTHING_EXPECTED: Self::Expected = [0; #expected];
                #(#tables)*
                const HAS_FORKS: ::core::primitive::bool = #has_forks;
                const ASKS: ::core::primitive::bool = #asks;
                #InlineInRelease
                fn terminal_names() -> #texts { const { &[#runtime::Terminal::END.name(), #(#names),*] } }
                #InlineInRelease
                fn rule_names() -> #texts { &[#(#rules),*] }
                #InlineInRelease
                fn named_rules() -> &'static [__lr::NamedRule] { const { &[#(#named_rules),*] } }
                #mode_names
                #scanner
                #recovery
                #fields
            }
        }
    }

    /// What `#[recovery]` and `#[mistake]` say.
    fn recovery_items(&self) -> TokenStream {
        let mut items = TokenStream::new();
        if let Some(Recovery { policy, looks_back, .. }) =
            self.definition.file.header.attributes.recovery
        {
            let policy = match policy.unwrap_or(Policy::ErrorFirst) {
                Policy::ErrorFirst => quote!(ErrorFirst),
                Policy::RepairFirst => quote!(RepairFirst),
                Policy::ErrorOnly => quote!(ErrorOnly),
            };
            items.extend(quote! {
                #InlineInRelease
                fn recovery_policy() -> __lr::Policy { __lr::Policy::#policy }
                const LOOKS_BACK: ::core::primitive::bool = #looks_back;
            });
        }
        let productions = self.definition.lowered.grammar.productions.iter().enumerate();
        let arms = productions.filter_map(|(number, production)| {
            let Mistake { message, symbols: Range { start, end } } = production.mistake.as_ref()?;
            Some(quote!(#number => ::core::option::Option::Some(__lr::Mistake { message: #message, from: #start, to: #end }),))
        });
        let arms: TokenStream = arms.collect();
        items.extend((!arms.is_empty()).then(|| quote! {
            const HAS_MISTAKES: ::core::primitive::bool = true;

            #[inline]
            fn mistake(__production: __lr::ProductionId) -> ::core::option::Option<__lr::Mistake> {
                match __production.index() { #arms _ => ::core::option::Option::None }
            }
        }));
        items
    }

    fn named_rules(&self, parser: &PackedParser<'_>, sets: &Sets) -> Vec<TokenStream> {
        let describe = |NamedRule { name, first, states }| {
            let (first, states) = (Literal::byte_string(&first), Literal::byte_string(&states));
            quote!(__lr::NamedRule { name: #name, first: #first, states: #states })
        };
        self.definition.named_rules(parser, sets).into_iter().map(describe).collect_vec()
    }
}
