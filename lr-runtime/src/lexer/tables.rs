//! A lexer's DFA, as a view of the bytes that `lr_core::pack::lexer` writes.

use lr_driver::Numbers;

/// A lexer's DFA, and what its accepting states mean.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    /// Whether a scan that finds a match may read far past it.
    pub(crate) backtracks: bool,
    pub(crate) skips_byte_order_mark: bool,
    /// The first mode's start with the patterns that begin with `\A`, or zero if there are none.
    pub(super) anchored_start: usize,
    classes: &'a [u8],
    /// By state: where its row begins among the targets.
    bases: Numbers<'a>,
    targets: Numbers<'a>,
    /// By mode.
    pub(crate) starts: Numbers<'a>,
    /// By state: the first candidate to try, or zero.
    pub(super) candidates: Numbers<'a>,
    pub(super) contextual_terminals: Numbers<'a>,
    /// By candidate: 0 for no match, 1 for a skip, else the terminal plus one.
    pub(super) outcomes: Numbers<'a>,
    /// By candidate: its position in `contextual_terminals` plus one, or zero.
    pub(super) contextual: Numbers<'a>,
    /// By candidate: its scan hook plus one, or zero.
    pub(super) hooks: Numbers<'a>,
    /// By candidate: its `Switch`.
    pub(super) switches: Numbers<'a>,
    /// By candidate: whether the next is to be tried too.
    pub(super) forks: Numbers<'a>,
    /// By candidate: the start of the automaton for what may not follow it, or zero.
    pub(super) not_before: Numbers<'a>,
}

impl<'a> LexerTables<'a> {
    /// The state from which nothing matches.
    pub(crate) const DEAD: usize = 0;

    /// Reads what `pack_lexer` wrote.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        let header = Numbers::read(bytes);
        Self {
            backtracks: header.get(0) != 0,
            skips_byte_order_mark: header.get(1) != 0,
            anchored_start: header.get(2),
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
        }
    }

    #[inline(always)]
    pub(crate) fn step(&self, state: usize, byte: u8) -> usize {
        self.targets.get(self.bases.get(state) + self.classes[byte as usize] as usize)
    }

    /// Whether any token or skip has a scan hook.
    pub(crate) const fn has_hooks(&self) -> bool {
        !self.hooks.is_empty()
    }
}
