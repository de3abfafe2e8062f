//! Runs the runtime's own recovery with tables that were built just now. So `lr parse --recover` and the
//! playground show the errors and repairs that a compiled parser gives without a model.

use crate::analysis::Analysis;
use crate::failure::Outcome;
use crate::tokenizer::{MAX_DEPTH, hooks_of, lexer_of};
use lr_core::grammar::TerminalId;
use lr_core::pack::{Options, PackedParser, TerminalFacts, pack_fast_path, pack_lexer};
use lr_notation::message::Message;
use lr_notation::subject::{Rust, Spelling};
use lr_runtime::__private::{
    AuxiliaryTables, FastPathTables, Generated, Heap, HeapModes, LexerTables, Mistake, NamedRule,
    ParserTables, PhraseTables, Policy, ProductionId,
};
use lr_runtime::__workbench::{Start, bindings, claims, label, recover_tree};
use lr_runtime::{Grammar, Input, NodeKind, Repair, Terminal};
use lr_syntax::typed::Fields;
use lr_syntax::{Definition, ast};
use std::convert::Infallible;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// The bytes of a set of terminals and named rules.
const SET_BYTES: usize = 2_048;

/// The most terminals and rules of a grammar.
pub const MOST_SYMBOLS: usize = 8 * SET_BYTES;

/// A process has one grammar.
static TABLES: OnceLock<Tables> = OnceLock::new();

/// The first scan hook that the lexer has wanted to run on the current input.
static WANTED_HOOK: Mutex<Option<usize>> = Mutex::new(None);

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
    fields: Option<Fields>,
    bindings: Vec<&'static str>,
    labels: Vec<&'static str>,
}

/// Recovery for the one grammar of this process.
pub struct Recovery {
    is_bytes: bool,
    hooks: Vec<String>,
}

pub struct Repaired {
    pub errors: Vec<RepairedError>,
    /// The tree in preorder, without skipped text.
    pub nodes: Vec<RepairedNode>,
    /// The same as text.
    pub labelled: String,
    /// A scan hook that the input calls for. All else then rests on [`guess_hook`].
    pub guessed_hook: Option<String>,
}

pub struct RepairedError {
    pub message: Message,
    /// What is wrong at each place, if the repair has found several.
    pub parts: Vec<Message>,
    pub repairs: Vec<Repair>,
}

pub struct RepairedNode {
    pub depth: usize,
    pub kind: NodeKind,
    pub span: Range<usize>,
    pub label: Option<&'static str>,
    pub bindings: &'static str,
}

impl Recovery {
    /// There is none for a grammar with more than [`MOST_SYMBOLS`].
    pub fn new(analysis: &Analysis<'_>) -> Outcome<Option<Self>> {
        let Analysis { grammar, subject, .. } = analysis;
        if grammar.terminals.len() + grammar.nonterminals.len() > MOST_SYMBOLS {
            return Ok(None);
        }
        let is_bytes = subject.is_bytes();
        let is_first = TABLES.set(Tables::new(analysis, is_bytes)?).is_ok();
        assert!(is_first, "a process has one grammar");
        Ok(Some(Self { is_bytes, hooks: hooks_of(subject) }))
    }

    pub fn run(&self, entry: usize, input: &[u8]) -> Repaired {
        let repaired = match str::from_utf8(input) {
            Ok(text) if !self.is_bytes => repair::<str>(entry, text),
            _ => repair::<[u8]>(entry, input),
        };
        Repaired { guessed_hook: wanted_hook().take().map(|it| self.hooks[it].clone()), ..repaired }
    }
}

fn repair<T: Input + AsRef<[u8]> + ?Sized + 'static>(entry: usize, input: &T) -> Repaired {
    let start = Start { state: lr_driver::StateId::new(entry), limit: MAX_DEPTH, scanner: () };
    let recovered = recover_tree::<Typed<T>>(&start, input);
    let nodes = recovered.value.iter().flat_map(|tree| tree.nodes());
    let nodes = nodes.filter(|node| node.kind() != NodeKind::Skipped).map(|node| RepairedNode {
        depth: node.depth(),
        kind: node.kind(),
        span: node.span(),
        label: label(node),
        bindings: bindings(node),
    });
    let errors = recovered.errors.iter().map(|error| {
        let parts = claims(error).map(|(span, claim)| Message::error(span, claim.to_string()));
        RepairedError {
            message: Message::error(error.span(), error.message().to_string()),
            parts: if claims(error).count() > 1 { parts.collect() } else { Vec::new() },
            repairs: error.repairs().into(),
        }
    });
    Repaired {
        nodes: nodes.collect(),
        errors: errors.collect(),
        labelled: recovered.value.iter().map(|tree| tree.labelled().to_string()).collect(),
        guessed_hook: None,
    }
}

fn wanted_hook() -> MutexGuard<'static, Option<usize>> {
    WANTED_HOOK.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What most scan hooks would answer: that the token ends with the mirror image of its start, from
/// the first bracket or else the first mark on. So `--[=[` ends with `]=]`, and `r#"` with `"#`.
fn guess_hook(matched: &[u8], rest: &[u8]) -> Option<usize> {
    const OPENERS: &[u8] = b"([{<";
    const CLOSERS: &[u8] = b")]}>";
    let bracket = matched.iter().position(|it| OPENERS.contains(it));
    let start = bracket.or_else(|| matched.iter().position(u8::is_ascii_punctuation))?;
    let mirror =
        |&byte: &u8| OPENERS.iter().position(|&it| it == byte).map_or(byte, |it| CLOSERS[it]);
    let closer: Vec<u8> = matched[start..].iter().rev().map(mirror).collect();
    Some(rest.windows(closer.len()).position(|it| it == closer)? + closer.len())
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
        let fields = definition.map(Definition::fields);
        let labels = definition.iter().flat_map(|own| {
            own.lowered
                .grammar
                .production_ids()
                .into_iter()
                .map(|it| leak(&own.label(it).unwrap_or_default()))
        });
        Ok(Self {
            bindings: fields
                .iter()
                .flat_map(|it| &it.bindings)
                .map(|it| leak(&it.join(", ")))
                .collect(),
            fields,
            labels: labels.collect(),
            parser: ParserTables::new(parser.bytes().leak()),
            lexer: LexerTables::new(pack_lexer(&lexer).leak()),
            fast_path: FastPathTables::new(pack_fast_path(&lexer, !is_bytes, true).leak()),
            auxiliary: AuxiliaryTables::new(parser.auxiliary_bytes(&lexer, &facts).leak()),
            phrases: PhraseTables::new(parser.phrase_bytes(&lexer, &facts).leak()),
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
    const HAS_FIELDS: bool = true;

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
        bindings -> [&'static str] = bindings,
        labels -> [&'static str] = labels,
    }

    fn fields(context: u16, production: ProductionId) -> &'static [u16] {
        let key = (context, lr_core::grammar::ProductionId::new(production.index()));
        TABLES.wait().fields.as_ref().and_then(|it| it.codes.get(&key)).map_or(&[], Vec::as_slice)
    }

    fn recovery_policy() -> Policy {
        TABLES.wait().policy
    }

    fn mistake(production: ProductionId) -> Option<Mistake> {
        TABLES.wait().mistakes[production.index()]
    }

    fn hook(hook: usize, matched: &I, rest: &I) -> Option<usize> {
        wanted_hook().get_or_insert(hook);
        guess_hook(matched.as_ref(), rest.as_ref())
    }
}
