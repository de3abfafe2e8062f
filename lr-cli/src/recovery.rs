//! Runs the runtime's own recovery with tables that were built just now. So `lr parse --recover` and the
//! playground show the errors and repairs that a compiled parser gives without a model.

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
use lr_runtime::{Grammar, Input, NodeKind, Repair, Terminal};
use lr_syntax::ast;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

/// The bytes of a set of terminals and named rules.
const SET_BYTES: usize = 256;

/// A process answers one question, so it has one grammar.
static TABLES: OnceLock<Tables> = OnceLock::new();

/// Whether the lexer has wanted to run a scan hook, which is Rust code.
static NEEDS_HOOK: AtomicBool = AtomicBool::new(false);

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
    pub errors: Vec<RepairedError>,
    /// The tree in preorder, without skipped text.
    pub nodes: Vec<RepairedNode>,
}

pub struct RepairedError {
    pub message: Message,
    pub repairs: Vec<Repair>,
}

pub struct RepairedNode {
    pub depth: usize,
    pub kind: NodeKind,
    /// The text of a leaf.
    pub text: String,
}

/// Why recovery cannot be run as a compiled parser would run it.
#[derive(Debug, thiserror::Error)]
pub enum Unavailable {
    #[error("recovery takes a grammar of at most {} terminals and rules", 8 * SET_BYTES)]
    TooLarge,
    #[error(
        "recovery needs a scan hook here, which is Rust code that `lr` cannot run; call `recover` on the compiled grammar"
    )]
    NeedsHook,
}

pub fn recover(
    analysis: &Analysis<'_>,
    entry: usize,
    input: &[u8],
) -> Outcome<Result<Repaired, Unavailable>> {
    let grammar = &analysis.grammar;
    if grammar.terminals.len() + grammar.nonterminals.len() > 8 * SET_BYTES {
        return Ok(Err(Unavailable::TooLarge));
    }
    let is_bytes =
        analysis.subject.rust.as_ref().is_some_and(|it| it.definition.file.header.attributes.bytes);
    let is_first = TABLES.set(Tables::new(analysis, is_bytes)?).is_ok();
    assert!(is_first, "a process answers one question");
    let repaired = match str::from_utf8(input) {
        Ok(text) if !is_bytes => repair::<str>(entry, text),
        _ => repair::<[u8]>(entry, input),
    };
    Ok(if NEEDS_HOOK.load(Ordering::Relaxed) { Err(Unavailable::NeedsHook) } else { Ok(repaired) })
}

fn repair<T: Input + AsRef<[u8]> + ?Sized + 'static>(entry: usize, input: &T) -> Repaired {
    let start = Start { state: lr_driver::StateId::new(entry), limit: MAX_DEPTH, scanner: () };
    let recovered = recover_tree::<Typed<T>>(&start, input);
    let nodes = recovered.value.iter().flat_map(|tree| tree.nodes());
    let nodes = nodes.filter(|node| node.kind() != NodeKind::Skipped).map(|node| RepairedNode {
        depth: node.depth(),
        kind: node.kind(),
        text: match node.kind() {
            NodeKind::Rule(_) => String::new(),
            _ => String::from_utf8_lossy(node.text().as_ref()).into(),
        },
    });
    let errors = recovered.errors.iter().map(|it| RepairedError {
        message: Message::error(it.span(), it.message().to_string()),
        repairs: it.repairs().into(),
    });
    Repaired { nodes: nodes.collect(), errors: errors.collect() }
}

fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}

impl Tables {
    fn new(analysis: &Analysis<'_>, is_bytes: bool) -> Outcome<Self> {
        let Analysis { subject, grammar, sets, table, .. } = analysis;
        let (lexer, definition) =
            (lexer_of(subject)?, subject.rust.as_ref().map(|it| &it.definition));
        let options =
            Options { error: subject.error, lexer_forks: lexer.has_forks(), ..Options::default() };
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
            fast_path: FastPathTables::new(pack_fast_path(&lexer, !is_bytes, true).leak()),
            auxiliary: AuxiliaryTables::new(parser.auxiliary(&lexer, &facts).leak()),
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
    (TerminalFacts { is_insertable, is_hidden: false, switch: 0, literal, patterns: 1 }, name)
}

/// The grammar that was typed, for input of the type `I`.
struct Typed<I: ?Sized>(PhantomData<I>);

impl<I: Input + ?Sized + 'static> Grammar for Typed<I> {
    type Error = Infallible;
    type Input = I;
}

macro_rules! tables {
    ($($function:ident -> $ty:ty = $field:ident,)*) => {
        $(fn $function() -> &'static $ty { &TABLES.wait().$field })*
    };
}

impl<I: Input + ?Sized + 'static> Generated for Typed<I> {
    type Text = I;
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

    fn hook(_: usize, _: &I, _: &I) -> Option<usize> {
        NEEDS_HOOK.store(true, Ordering::Relaxed);
        None
    }
}
