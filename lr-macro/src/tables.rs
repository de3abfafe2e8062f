//! Implements `Grammar` and `Generated`, through which the runtime gets a grammar's tables and the
//! names that messages use.
//!
//! `lr_core::pack` writes each table as a byte string, and the compiler makes a view of it:
//!
//! ```text
//! fn parser_tables() -> &'static ParserTables<'static> {
//!     static BYTES: Aligned<412> = Aligned(*b"\x01\x04\0\0\0…");
//!     const { &ParserTables::new(&BYTES.0) }
//! }
//! ```
//!
//! So nothing is initialised at run time, and a program links only the tables that it uses.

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

/// The parser's tables and the code of its reductions. Only a grammar without errors has them.
pub struct Packed<'a> {
    pub reductions: Reductions,
    checked: &'a Checked,
    pub parser: PackedParser<'a>,
}

impl Generator<'_> {
    /// Packs ACTION and GOTO, and generates the reductions, whose chains depend on those tables.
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

    /// The implementations of `Grammar` and `Generated`. Without `packed` the grammar has an error,
    /// and they only have to compile.
    pub fn grammar_impl(&self, packed: Option<&Packed<'_>>) -> TokenStream {
        let Self { runtime, error, storage, .. } = self;
        let header = &self.definition.file.header;
        let lowered = &self.definition.lowered;
        let name = &header.name;
        let recovery = self.recovery_items();
        let fields = self.field_items();
        // Whether the lexer ever asks which terminals the parser can take.
        let asks = self.definition.file.scanner.is_some()
            || packed.is_some_and(|it| !it.checked.lexing.lexer.contextual.is_empty());
        let tables = self.table_functions(packed, asks);
        let named_rules =
            packed.map(|it| self.named_rules(&it.parser, &it.checked.sets)).unwrap_or_default();
        let names = lowered.tokens().into_iter().map(|(_, id)| self.definition.display_name(id));
        let rules = lowered.grammar.nonterminals.iter().map(|nonterminal| &nonterminal.name);
        let expected_bytes = (lowered.grammar.terminals.len() + named_rules.len()).div_ceil(8);
        let input = self.input();
        let scanner = self.scanner_items(packed.map(|it| &it.checked.lexing));
        let mode_names = self.definition.file.modes.iter().map(spelling);
        let has_modes = self.definition.file.tokens.iter().any(|it| it.attributes.push.is_some());
        let modes = match &header.attributes.capacity {
            _ if !has_modes => quote!(()),
            Some(size) => quote!(__lr::FixedModes<{ #size }>),
            None => quote!(__lr::HeapModes),
        };
        let texts = quote!(&'static [&'static ::core::primitive::str]);
        let mode_names = has_modes.then(|| {
            quote!(#InlineInRelease fn mode_names() -> #texts { &["default", #(#mode_names),*] })
        });
        let token_source = match (&self.definition.file.external, &self.definition.file.position) {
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
            #token_source

            impl #runtime::Grammar for #name {
                type Error = #error;
                type Input = #input;
            }

            impl __lr::Generated for #name {
                type Text = #input;
                type Modes = #modes;
                type Storage = #storage;
                type IfForks<__LrT: ::core::default::Default> =
                    [__LrT; #has_forks as ::core::primitive::usize];
                type IfAsks<__LrT: ::core::default::Default> =
                    [__LrT; #asks as ::core::primitive::usize];
                type Expected = [::core::primitive::u8; #expected_bytes];
                const NOTHING_EXPECTED: Self::Expected = [0; #expected_bytes];
                #(#tables)*
                const HAS_FORKS: ::core::primitive::bool = #has_forks;
                const ASKS: ::core::primitive::bool = #asks;
                #InlineInRelease
                fn terminal_names() -> #texts {
                    const { &[#runtime::Terminal::END.name(), #(#names),*] }
                }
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

    /// The functions of `Generated` that give the tables. A grammar with errors gets placeholders.
    fn table_functions(&self, packed: Option<&Packed<'_>>, asks: bool) -> [TokenStream; 6] {
        let is_text = !self.definition.file.header.attributes.bytes;
        let facts = match packed {
            Some(Packed { checked: Checked { lexing, .. }, .. }) => {
                self.definition.terminal_facts(&lexing.lexer, &lexing.outcomes)
            }
            None => Vec::new(),
        };
        let table = |name: &str, ty: &str, pack: &dyn Fn(&Packed<'_>) -> Option<Vec<u8>>| {
            let bytes = packed.map_or_else(|| Some(lr_core::pack::placeholder()), pack);
            table_function(name, ty, bytes)
        };
        [
            table("parser_tables", "ParserTables", &|it| Some(it.parser.bytes())),
            table("short_parser_tables", "ParserTables", &|it| {
                it.parser.short_bytes(&it.reductions.without_code)
            }),
            table("lexer_tables", "LexerTables", &|it| Some(pack_lexer(&it.checked.lexing.lexer))),
            table("fast_path_tables", "FastPathTables", &|it| {
                Some(pack_fast_path(&it.checked.lexing.lexer, is_text, asks))
            }),
            table("auxiliary_tables", "AuxiliaryTables", &|it| {
                Some(it.parser.auxiliary_bytes(&it.checked.lexing.lexer, &facts))
            }),
            table("phrase_tables", "PhraseTables", &|it| {
                Some(it.parser.phrase_bytes(&it.checked.lexing.lexer, &facts))
            }),
        ]
    }

    /// The items of `Generated` that carry `#[recovery]` and `#[mistake]`.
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
        let mut arms = TokenStream::new();
        for (number, production) in self.definition.lowered.grammar.productions.iter().enumerate() {
            if let Some(Mistake { message, symbols: Range { start, end } }) = &production.mistake {
                let mistake = quote!(__lr::Mistake { message: #message, from: #start, to: #end });
                arms.extend(quote!(#number => ::core::option::Option::Some(#mistake),));
            }
        }
        if !arms.is_empty() {
            items.extend(quote! {
                const HAS_MISTAKES: ::core::primitive::bool = true;

                #[inline]
                fn mistake(__production: __lr::ProductionId)
                    -> ::core::option::Option<__lr::Mistake>
                {
                    match __production.index() { #arms _ => ::core::option::Option::None }
                }
            });
        }
        items
    }

    /// The rules with a `#[name]`, which a message may give in the place of the tokens that they
    /// begin with.
    fn named_rules(&self, parser: &PackedParser<'_>, sets: &Sets) -> Vec<TokenStream> {
        let describe = |NamedRule { name, first, states }| {
            let first = Literal::byte_string(&first);
            let states = Literal::byte_string(&states);
            quote!(__lr::NamedRule { name: #name, first: #first, states: #states })
        };
        self.definition.named_rules(parser, sets).into_iter().map(describe).collect_vec()
    }
}

/// The function `name`, which gives a view of the type `ty` over `bytes`. Only the short tables can
/// be without bytes, and then they are the parser's full tables.
fn table_function(name: &str, ty: &str, bytes: Option<Vec<u8>>) -> TokenStream {
    let name = format_ident!("{name}");
    let ty = format_ident!("{ty}");
    let body = match bytes {
        None => quote!(<Self as __lr::Generated>::parser_tables()),
        Some(bytes) => {
            let length = bytes.len();
            let bytes = Literal::byte_string(&bytes);
            // The optimiser cannot see into a static from another codegen unit, and the fast path
            // gains by what it sees. Each unit has its own copy of a constant.
            let keyword = if ty == "FastPathTables" { quote!(const) } else { quote!(static) };
            quote! {
                #keyword BYTES: __lr::Aligned<#length> = __lr::Aligned(*#bytes);
                const { &__lr::#ty::new(&BYTES.0) }
            }
        }
    };
    quote!(#InlineInRelease fn #name() -> &'static __lr::#ty<'static> { #body })
}
