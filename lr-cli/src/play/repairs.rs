//! Runs the runtime's own recovery with tables that were built just now, so that the page shows the
//! errors and repairs that a compiled parser gives.

use crate::analysis::Analysis;
use crate::failure::Outcome;
use crate::tokenizer::{MAX_DEPTH, lexer_of};
use lr_core::grammar::TerminalId;
use lr_core::pack::{Options, PackedParser, TerminalFacts, pack_fast_path, pack_lexer};
use lr_notation::message::Message;
use lr_notation::subject::{Rust, Spelling};
use lr_runtime::__private::{
    AuxiliaryTables, FastPathTables, Generated, Heap, HeapModes, LexerTables, Mistake, NamedRule,
    ParserTables, PhraseTables, Policy, ProductionId,
};
use lr_runtime::__workbench::{Start, recover_tree};
use lr_runtime::{Grammar, NodeKind, Terminal};
use lr_syntax::ast;
use serde_json::{Value, json};
use std::convert::Infallible;
use std::sync::OnceLock;

/// The bytes of a set of terminals and named rules.
const SET_BYTES: usize = 256;

/// A process answers one question, so it has one grammar.
static TABLES: OnceLock<Tables> = OnceLock::new();

struct Tables {
    parser: ParserTables<'static>,
    lexer: LexerTables<'static>,
    fast_path: FastPathTables<'static>,
    auxiliary: AuxiliaryTables<'static>,
    phrases: PhraseTables<'static>,
    terminals: Vec<&'static str>,
    rules: Vec<&'static str>,
    named_rules: Vec<NamedRule>,
    modes: Vec<&'static str>,
    /// By production.
    mistakes: Vec<Option<Mistake>>,
    policy: Policy,
}

pub struct Repaired {
    pub errors: Vec<Message>,
    /// The tree in preorder: the depth, text and kind of each node.
    pub nodes: Vec<Value>,
}

/// There is no result for a grammar of bytes, or one with very many terminals.
pub fn recover(analysis: &Analysis<'_>, entry: usize, input: &str) -> Outcome<Option<Repaired>> {
    let is_bytes =
        analysis.subject.rust.as_ref().is_some_and(|it| it.definition.file.header.attributes.bytes);
    let grammar = &analysis.grammar;
    if is_bytes || grammar.terminals.len() + grammar.nonterminals.len() > 8 * SET_BYTES {
        return Ok(None);
    }
    let is_first = TABLES.set(Tables::new(analysis)?).is_ok();
    assert!(is_first, "a process answers one question");
    let recovered = recover_tree::<Typed>(
        &Start { state: lr_driver::StateId::new(entry), limit: MAX_DEPTH, scanner: () },
        input,
    );
    let nodes = recovered.value.iter().flat_map(|tree| tree.nodes()).filter_map(|node| {
        let (text, kind) = match node.kind() {
            NodeKind::Rule(name) => (name, ""),
            NodeKind::Token(_) => (node.text(), "terminal"),
            NodeKind::Missing(terminal) => (terminal.name(), "missing"),
            NodeKind::Error => (node.text(), "skipped"),
            _ => return None,
        };
        Some(json!([
            node.depth(),
            lr_core::text::shorten(&lr_core::text::printable(text), 40),
            kind
        ]))
    });
    let errors =
        recovered.errors.iter().map(|it| Message::error(it.span(), it.message().to_string()));
    Ok(Some(Repaired { nodes: nodes.collect(), errors: errors.collect() }))
}

fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}

impl Tables {
    fn new(Analysis { subject, grammar, sets, table, .. }: &Analysis<'_>) -> Outcome<Self> {
        let (lexer, definition) =
            (lexer_of(subject)?, subject.rust.as_ref().map(|it| &it.definition));
        let options =
            Options { error: subject.error, lexer_forks: Typed::HAS_FORKS, ..Options::default() };
        let parser = PackedParser::new(grammar, sets, table, options);
        let (facts, names): (Vec<TerminalFacts>, Vec<String>) = match &subject.rust {
            Some(Rust { definition, lexing }) => {
                let names = definition
                    .lowered
                    .tokens()
                    .into_iter()
                    .map(|it| definition.display_name(it.1).into());
                (
                    definition.terminal_facts(&lexer, &lexing.outcomes),
                    [String::new()].into_iter().chain(names).collect(),
                )
            }
            None => (grammar.terminal_ids().zip(&subject.spellings))
                .map(|(id, it)| describe(it, id != TerminalId::END && Some(id) != subject.error))
                .unzip(),
        };
        let named = definition.iter().flat_map(|it| it.named_rules(&parser, sets));
        let mistake = |it: &lr_core::grammar::Mistake| Mistake {
            message: leak(&it.message),
            from: it.symbols.start,
            to: it.symbols.end,
        };
        let modes =
            definition.iter().flat_map(|it| &it.file.modes).map(|it| leak(&ast::spelling(it)));
        Ok(Self {
            parser: ParserTables::new(parser.bytes().leak()),
            lexer: LexerTables::new(pack_lexer(&lexer).leak()),
            fast_path: FastPathTables::new(pack_fast_path(&lexer, true).leak()),
            auxiliary: AuxiliaryTables::new(parser.auxiliary(&facts).leak()),
            phrases: PhraseTables::new(parser.phrases(&lexer, &facts).leak()),
            terminals: [Terminal::END.name()]
                .into_iter()
                .chain(names[1..].iter().map(|it| leak(it)))
                .collect(),
            rules: grammar.nonterminals.iter().map(|it| leak(&it.name)).collect(),
            named_rules: named
                .map(|it| NamedRule {
                    name: leak(it.name),
                    first: it.first.leak(),
                    states: it.states.leak(),
                })
                .collect(),
            modes: ["default"].into_iter().chain(modes).collect(),
            mistakes: grammar
                .productions
                .iter()
                .map(|it| it.mistake.as_ref().map(mistake))
                .collect(),
            policy: match definition.and_then(|it| it.file.header.attributes.recovery?.policy) {
                None | Some(ast::Policy::ErrorFirst) => Policy::ErrorFirst,
                Some(ast::Policy::RepairFirst) => Policy::RepairFirst,
                Some(ast::Policy::ErrorOnly) => Policy::ErrorOnly,
            },
        })
    }
}

/// The facts and the name of a terminal that has no pattern.
fn describe(Spelling { name, text }: &Spelling, is_insertable: bool) -> (TerminalFacts, String) {
    let literal = text.clone().unwrap_or_default().into_bytes();
    let name =
        text.as_ref().map_or_else(|| name.clone().unwrap_or_default(), |it| format!("{it:?}"));
    (TerminalFacts { is_insertable, switch: 0, literal, patterns: 1 }, name)
}

/// The grammar that was typed.
struct Typed;

impl Grammar for Typed {
    type Error = Infallible;
    type Input = str;
}

macro_rules! tables {
    ($($function:ident -> $ty:ty = $field:ident,)*) => {
        $(fn $function() -> &'static $ty { &TABLES.wait().$field })*
    };
}

impl Generated for Typed {
    type Text = str;
    type Storage = Heap;
    type Modes = HeapModes;
    type ScannerState = ();
    type IfForks<T: Default> = [T; 1];
    type IfAsks<T: Default> = [T; 1];
    type Expected = [u8; SET_BYTES];

    const NOTHING_EXPECTED: Self::Expected = [0; SET_BYTES];
    // These only let the compiler drop code that a grammar has no use for.
    const HAS_FORKS: bool = true;
    const ASKS: bool = true;
    const HAS_MISTAKES: bool = true;

    tables! {
        parser_tables -> ParserTables<'static> = parser,
        short_parser_tables -> ParserTables<'static> = parser,
        lexer_tables -> LexerTables<'static> = lexer,
        fast_path_tables -> FastPathTables<'static> = fast_path,
        auxiliary_tables -> AuxiliaryTables<'static> = auxiliary,
        phrase_tables -> PhraseTables<'static> = phrases,
        terminal_names -> [&'static str] = terminals,
        rule_names -> [&'static str] = rules,
        named_rules -> [NamedRule] = named_rules,
        mode_names -> [&'static str] = modes,
    }

    fn recovery_policy() -> Policy {
        TABLES.wait().policy
    }

    fn mistake(production: ProductionId) -> Option<Mistake> {
        TABLES.wait().mistakes[production.index()]
    }

    fn hook(_: usize, _: &str, _: &str) -> Option<usize> {
        None
    }
}
