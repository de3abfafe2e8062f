//! A lexer's DFA, as a view of the bytes that `lr_core::pack::lexer` writes.
//!
//! Bytes that no pattern tells apart share a *class*, and each state has a row with a target for
//! each class. So a step is `targets[bases[state] + classes[byte]]`. A state in which patterns
//! match has a list of *candidates*, and a column for each property says what a candidate means.
//!
//! Zero always stands for nothing, and a column of zeros is left empty. The tables are constants,
//! so the compiler then drops the code for a feature that the grammar does not use.

use super::ids::{ContextualSet, DfaState, LexerCandidate};
use crate::token::Effect;
use lr_driver::{Numbers, TerminalId};

/// A lexer's DFA, and what its accepting states mean.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    /// Whether a scan that finds a match may read far past it.
    pub(crate) backtracks: bool,
    pub(crate) skips_byte_order_mark: bool,
    /// The first mode's start with the patterns that begin with `\A`, or `DEAD` if there are none.
    pub(super) anchored_start: DfaState,
    /// By byte: its class.
    classes: &'a [u8],
    /// By state: where its row begins among the targets.
    bases: Numbers<'a>,
    targets: Numbers<'a>,
    /// By mode: the state in which a scan starts.
    starts: Numbers<'a>,
    /// By state: the first candidate to try, or zero.
    candidates: Numbers<'a>,
    /// The terminals that match only where the parser can shift them.
    contextual_terminals: Numbers<'a>,
    /// By candidate: 0 for the end of a list, 1 for a skip, else the terminal plus one.
    outcomes: Numbers<'a>,
    /// By candidate: its position in `contextual_terminals` plus one, or zero.
    contextual: Numbers<'a>,
    /// By candidate: its scan hook plus one, or zero.
    hooks: Numbers<'a>,
    /// By candidate: its change of modes, in the bits of an [`Effect`].
    switches: Numbers<'a>,
    /// By candidate: whether the next is to be tried too.
    forks: Numbers<'a>,
    /// By candidate: the start of the automaton for what may not follow it, or zero.
    not_before: Numbers<'a>,
    /// By state: if only contextual terminals can match from it on, a bit for each of them.
    gates: Numbers<'a>,
}

impl<'a> LexerTables<'a> {
    /// Reads what `pack_lexer` wrote.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        let header = Numbers::read(bytes);
        Self {
            backtracks: header.get(0) != 0,
            skips_byte_order_mark: header.get(1) != 0,
            anchored_start: DfaState::new(header.get(2)),
            classes: Numbers::read(bytes).bytes(),
            bases: Numbers::read_extended(bytes),
            targets: Numbers::read(bytes),
            starts: Numbers::read(bytes),
            candidates: Numbers::read(bytes),
            contextual_terminals: Numbers::read(bytes),
            outcomes: Numbers::read(bytes),
            contextual: Numbers::read(bytes),
            hooks: Numbers::read(bytes),
            switches: Numbers::read(bytes),
            forks: Numbers::read(bytes),
            not_before: Numbers::read(bytes),
            gates: Numbers::read(bytes),
        }
    }

    /// The state in which a scan starts in the mode with this number.
    #[inline(always)]
    pub(crate) fn start(&self, mode: usize) -> DfaState {
        DfaState::new(self.starts.get(mode))
    }

    /// The class of `byte`.
    #[inline(always)]
    pub(super) fn class(&self, byte: u8) -> usize {
        self.classes[byte as usize] as usize
    }

    /// The state that `byte` leads to from `state`.
    #[inline(always)]
    pub(crate) fn step(&self, state: DfaState, byte: u8) -> DfaState {
        let cell = self.bases.get(state.index()) + self.class(byte);
        DfaState::new(self.targets.get(cell))
    }

    /// The head of the list of what matches in `state`, or `NONE`.
    #[inline(always)]
    pub(super) fn first_candidate(&self, state: DfaState) -> LexerCandidate {
        LexerCandidate::new(self.candidates.get(state.index()))
    }

    /// Whether `candidate` is no pattern, and only marks the end of a list.
    #[inline(always)]
    pub(super) fn is_end_marker(&self, candidate: LexerCandidate) -> bool {
        self.outcomes.get(candidate.index()) == 0
    }

    /// The terminal that `candidate` matches. For a skip it is `END`.
    #[inline(always)]
    pub(super) fn terminal(&self, candidate: LexerCandidate) -> TerminalId {
        TerminalId::new(self.outcomes.get(candidate.index()) - 1)
    }

    /// The number of the scan hook of `candidate`, if it has one.
    #[inline(always)]
    pub(super) fn hook(&self, candidate: LexerCandidate) -> Option<usize> {
        self.hooks.get_or_zero(candidate.index()).checked_sub(1)
    }

    /// What `candidate` does to the modes.
    #[inline(always)]
    pub(super) fn switch(&self, candidate: LexerCandidate) -> Effect {
        Effect::of_switch(self.switches.get_or_zero(candidate.index()))
    }

    /// Whether the parser is to follow both `candidate` and the next one.
    #[inline(always)]
    pub(super) fn forks(&self, candidate: LexerCandidate) -> bool {
        self.forks.get_or_zero(candidate.index()) != 0
    }

    /// The state from which the DFA matches what may not follow `candidate`, or `DEAD`.
    #[inline(always)]
    pub(super) fn not_before(&self, candidate: LexerCandidate) -> DfaState {
        DfaState::new(self.not_before.get_or_zero(candidate.index()))
    }

    /// Whether what matches in `state` may depend on the character after it.
    #[inline(always)]
    pub(super) fn looks_ahead(&self, state: DfaState) -> bool {
        let first = self.first_candidate(state);
        self.not_before(first) != DfaState::DEAD
            || (!self.not_before.is_empty() && self.contextual_index(first).is_some())
    }

    /// All that can match from `state` on, if that is only contextual terminals. Otherwise it is empty.
    #[inline(always)]
    pub(super) fn gate(&self, state: DfaState) -> ContextualSet {
        ContextualSet::from_bits(self.gates.get_or_zero(state.index()))
    }

    /// The index of `candidate` among the contextual terminals, if it is one of them.
    #[inline(always)]
    pub(super) fn contextual_index(&self, candidate: LexerCandidate) -> Option<usize> {
        self.contextual.get_or_zero(candidate.index()).checked_sub(1)
    }

    /// The contextual terminal with this `index`.
    #[inline(always)]
    pub(super) fn contextual_terminal(&self, index: usize) -> TerminalId {
        TerminalId::new(self.contextual_terminals.get(index))
    }

    /// The number of contextual terminals.
    #[inline(always)]
    pub(super) fn contextual_count(&self) -> usize {
        self.contextual_terminals.len()
    }

    /// Whether any token or skip has a scan hook.
    pub(crate) const fn has_hooks(&self) -> bool {
        !self.hooks.is_empty()
    }
}
