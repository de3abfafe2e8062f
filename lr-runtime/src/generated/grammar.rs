//! What the runtime knows of a grammar: its tables, and the user's code that its lexer calls.

use super::auxiliary::AuxiliaryTables;
use super::phrases::PhraseTables;
use super::scan::{Question, Scan};
use super::terminal::{Terminal, terminal};
use crate::input::Input;
use crate::lexer::fast_path::FastPathTables;
use crate::lexer::modes::Modes;
use crate::lexer::tables::LexerTables;
use crate::storage::Storage;
use lr_driver::{ParserTables, ProductionId, TerminalId};

/// The part of [`Grammar`](crate::Grammar) that only this crate reads.
///
/// The tables come from functions, so that `lr play` can give some that it has just built. Those of
/// the macro are constants once the functions are inlined.
pub trait Generated: Sized + 'static {
    /// `str` or `[u8]`.
    type Text: Input + ?Sized;
    /// Where its stacks live.
    type Storage: Storage;
    /// `()` if it has no modes.
    type Modes: Modes;
    /// `()` if it has no scanner.
    type ScannerState: Clone + Default + PartialEq;
    /// `[T; 1]` if it has forks, and otherwise `[T; 0]`.
    type IfForks<T: Default>: Default + AsRef<[T]> + AsMut<[T]>;
    /// The same, for whether its lexer `ASKS`.
    type IfAsks<T: Default>: Default + AsMut<[T]>;
    /// One bit for each terminal and each named rule.
    type Expected: AsRef<[u8]> + AsMut<[u8]> + Copy + Eq + Send + Sync + Unpin;

    /// No bit.
    const NOTHING_EXPECTED: Self::Expected;
    /// Whether any choice is left to parse time.
    const HAS_FORKS: bool;
    /// Whether its lexer ever asks what the parser can take.
    const ASKS: bool;
    /// Whether it has a `type Scanner`.
    const HAS_SCANNER: bool = false;
    /// What that has as [`Scanner::ASK_BEFORE`](crate::Scanner::ASK_BEFORE).
    const ASK_BEFORE: Option<&'static [u8]> = None;
    /// Whether any rule has an observer.
    const OBSERVES_RULES: bool = false;

    /// Whether any alternative is a `#[mistake]`.
    const HAS_MISTAKES: bool = false;
    /// Whether no action feeds the lexer, by `#[recovery(look_back)]`.
    const LOOKS_BACK: bool = false;

    /// Whether its trees keep a field for each node, as they do under `#[nodes]` and `#[ast]`.
    const HAS_FIELDS: bool = false;

    /// ACTION and GOTO.
    fn parser_tables() -> &'static ParserTables<'static>;

    /// The same without the reductions that do nothing, for where no one watches the steps.
    fn short_parser_tables() -> &'static ParserTables<'static>;

    /// The DFA.
    fn lexer_tables() -> &'static LexerTables<'static>;

    /// Its shortcuts.
    fn fast_path_tables() -> &'static FastPathTables<'static>;

    /// What plain parsing does not need.
    fn auxiliary_tables() -> &'static AuxiliaryTables<'static>;

    /// What errors need.
    fn phrase_tables() -> &'static PhraseTables<'static>;

    /// By terminal.
    fn terminal_names() -> &'static [&'static str];

    /// By nonterminal.
    fn rule_names() -> &'static [&'static str];

    /// The rules with a `#[name]`, those with the most first terminals first.
    fn named_rules() -> &'static [NamedRule];

    /// By mode.
    #[inline]
    fn mode_names() -> &'static [&'static str] {
        &[]
    }

    /// What recovery prefers.
    #[inline]
    fn recovery_policy() -> Policy {
        Policy::ErrorFirst
    }

    /// A code for each symbol of `production`, or none if all are zero. That of a token or a rule
    /// is its node's field, which stands for a set of bindings. That of a list or a suffix is the
    /// `context` of its productions. A rule's context is zero.
    #[inline]
    fn fields(_context: u16, _production: ProductionId) -> &'static [u16] {
        &[]
    }

    /// By field: its bindings, with commas between them.
    #[inline]
    fn bindings() -> &'static [&'static str] {
        &[]
    }

    /// By production: its label, which is empty if it has none.
    #[inline]
    fn labels() -> &'static [&'static str] {
        &[]
    }

    /// What is wrong with `production`, if it is a `#[mistake]`.
    #[inline]
    fn mistake(_production: ProductionId) -> Option<Mistake> {
        None
    }

    /// Runs a scan hook, which says how much of `rest` belongs to the token.
    fn hook(hook: usize, matched: &Self::Text, rest: &Self::Text) -> Option<usize>;

    /// Asks the scanner.
    #[inline]
    fn scan(_scanner: &mut Self::ScannerState, _question: &Question<'_, Self::Text>) -> Scan {
        Scan::Pass
    }

    /// Runs the observer of `terminal`, if it has one.
    #[inline(always)]
    fn observe_token<'a>(
        _scanner: &mut Self::ScannerState,
        _terminal: TerminalId,
        _text: impl FnOnce() -> &'a Self::Text,
    ) {
    }

    /// The observer of the left side of `production`.
    #[inline]
    fn rule_observer(_production: ProductionId) -> Option<Observer<Self>> {
        None
    }

    /// The terminal with this id, as users see it.
    #[inline]
    fn terminal(id: TerminalId) -> Terminal {
        terminal(id.index(), Self::terminal_names().get(id.index()).copied().unwrap_or_default())
    }

    /// The id of `terminal`, if it is a token of this grammar.
    #[inline]
    fn id_of(terminal: Terminal) -> Option<TerminalId> {
        terminal.id_among(Self::terminal_names())
    }
}

/// How `error` alternatives and repairs share the work.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    /// An `error` alternative in reach is used in place of a repair.
    ErrorFirst,
    /// It serves only where no small repair does.
    RepairFirst,
    /// There are no repairs.
    ErrorOnly,
}

/// A `#[mistake]`.
#[derive(Clone, Copy)]
pub struct Mistake {
    /// What to say.
    pub message: &'static str,
    /// The first symbol of the right side that it is about.
    pub from: usize,
    /// The symbol after the last.
    pub to: usize,
}

/// What `#[observe]` names.
pub type Observer<G> = fn(&mut <G as Generated>::ScannerState, &<G as Generated>::Text);

/// A rule with a `#[name]`. Both sets are bit sets.
#[derive(Debug)]
pub struct NamedRule {
    /// What messages call it.
    pub name: &'static str,
    /// The terminals that it can begin with.
    pub first: &'static [u8],
    /// The states in which it can begin. An inline rule has none.
    pub states: &'static [u8],
}

/// The terminals of `G`, from `END` on.
#[inline]
pub fn terminals_of<G: Generated>() -> impl Iterator<Item = TerminalId> + Clone {
    (0..G::parser_tables().terminals).map(TerminalId::new)
}

/// The terminal `error`, if `G` has one.
#[inline]
pub fn error_terminal<G: Generated>() -> Option<TerminalId> {
    G::phrase_tables().error
}
