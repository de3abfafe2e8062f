//! Views of the byte strings that `lr_core::pack` writes, where their format is described.
//!
//! They are made by `const fn`, so a generated parser initialises nothing at run time.

use super::bug::item;

/// An array of unsigned integers, one, two or four bytes each.
#[derive(Clone, Copy, Debug)]
pub struct Numbers<'a> {
    width: u8,
    bytes: &'a [u8],
}

impl<'a> Numbers<'a> {
    const EMPTY: Self = Self { width: 1, bytes: &[] };

    /// Takes the next array off `bytes`.
    pub const fn read(bytes: &mut &'a [u8]) -> Self {
        let width = bytes[0];
        let len = u32::from_le_bytes([bytes[1], bytes[2], bytes[3], bytes[4]]) as usize;
        let (own, rest) = bytes.split_at(5).1.split_at(len * width as usize);
        *bytes = rest;
        Self { width, bytes: own }
    }

    /// As `read`, for one of the last arrays, which are left out if they are not needed.
    const fn read_optional(bytes: &mut &'a [u8]) -> Self {
        if bytes.is_empty() { Self::EMPTY } else { Self::read(bytes) }
    }

    /// As `read`, but the view goes on over the bytes that follow until it has 256 entries. Then an
    /// index that is a byte needs no bounds check, and the array no padding.
    pub const fn read_extended(bytes: &mut &'a [u8]) -> Self {
        let onward = bytes.split_at(5).1;
        let own = Self::read(bytes);
        match onward.split_at_checked(256 * own.width as usize) {
            Some((bytes, _)) if own.len() < 256 => Self { bytes, ..own },
            _ => own,
        }
    }

    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        match self.width {
            1 => *item(self.bytes, index) as usize,
            2 => u16::from_le_bytes(*item(self.bytes.as_chunks().0, index)) as usize,
            _ => u32::from_le_bytes(*item(self.bytes.as_chunks().0, index)) as usize,
        }
    }

    /// The row at `index`, in an array that holds rows of `N`.
    #[inline(always)]
    pub fn row<const N: usize>(&self, index: usize) -> [usize; N] {
        core::array::from_fn(|column| self.get(N * index + column))
    }

    /// As `get`, in an array that is left empty if it is all zeros.
    #[inline(always)]
    pub const fn get_or_zero(&self, index: usize) -> usize {
        if self.bytes.is_empty() { 0 } else { self.get(index) }
    }

    #[inline(always)]
    pub const fn len(&self) -> usize {
        self.bytes.len() >> (self.width / 2)
    }

    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }
}

/// A matrix, stored whole or by row displacement.
#[derive(Clone, Copy, Debug)]
struct Matrix<'a> {
    /// From one row to the next. It is zero if the rows are displaced.
    row_stride: usize,
    column_stride: usize,
    values: Numbers<'a>,
    checks: Numbers<'a>,
    bases: Numbers<'a>,
    defaults: Numbers<'a>,
}

impl<'a> Matrix<'a> {
    const fn read(bytes: &mut &'a [u8]) -> Self {
        let strides = Numbers::read(bytes);
        Self {
            row_stride: strides.get(0),
            column_stride: strides.get(1),
            values: Numbers::read(bytes),
            checks: Numbers::read(bytes),
            bases: Numbers::read(bytes),
            defaults: Numbers::read(bytes),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, row: usize, column: usize) -> usize {
        if self.row_stride != 0 {
            return self.values.get(row * self.row_stride + column * self.column_stride);
        }
        let cell = self.bases.get(row) + column;
        if cell < self.checks.len() && self.checks.get(cell) == column + 1 {
            self.values.get(cell)
        } else {
            self.defaults.get(row)
        }
    }
}

/// What a cell of ACTION says. `lr_core::pack::parser` explains the codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Consume the terminal, and enter the state with this code.
    Shift(usize),
    /// Reduce by this production.
    Reduce(usize),
    /// The terminal cannot come here.
    Error,
    /// The input is a sentence.
    Accept,
    /// Try each action of the fork with this number.
    Fork(usize),
}

/// ACTION and GOTO.
#[derive(Clone, Copy, Debug)]
pub struct ParserTables<'a> {
    pub(crate) states: usize,
    pub(crate) productions: usize,
    pub(crate) terminals: usize,
    /// The terminal `error`.
    pub(crate) error: Option<usize>,
    pub(crate) lengths: Numbers<'a>,
    pub(crate) left_sides: Numbers<'a>,
    action: Matrix<'a>,
    goto: Matrix<'a>,
    /// By fork: where its actions begin. They end where those of the next do.
    forks: Numbers<'a>,
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "forks allocate"))]
    fork_actions: Numbers<'a>,
    /// By production, and last for a shift: of two readings, the one with the lower rank at their
    /// fork wins.
    pub(crate) ranks: Numbers<'a>,
}

impl<'a> ParserTables<'a> {
    /// Reads what `PackedParser::bytes` wrote.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        let header = Numbers::read(bytes);
        Self {
            states: header.get(0),
            productions: header.get(1),
            terminals: header.get(2),
            error: header.get(3).checked_sub(1),
            lengths: Numbers::read(bytes),
            left_sides: Numbers::read(bytes),
            action: Matrix::read(bytes),
            goto: Matrix::read(bytes),
            forks: Numbers::read_optional(bytes),
            fork_actions: Numbers::read_optional(bytes),
            ranks: Numbers::read_optional(bytes),
        }
    }

    /// The number of states that have a row.
    pub fn states(&self) -> usize {
        self.states
    }

    /// The code of ACTION[`state`, `terminal`].
    #[inline(always)]
    pub fn action(&self, state: usize, terminal: usize) -> usize {
        self.action.get(state, terminal)
    }

    /// The code of GOTO[`state`, `nonterminal`].
    #[inline(always)]
    pub fn goto(&self, state: usize, nonterminal: usize) -> usize {
        self.goto.get(nonterminal, state)
    }

    /// Whether this grammar leaves any choice to parse time.
    #[inline(always)]
    pub const fn has_forks(&self) -> bool {
        self.ranks.len() != 0
    }

    /// What the `code` of an action means.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decode(&self, code: usize) -> Action {
        let Some(reduction) = code.checked_sub(self.states + self.productions) else {
            return Action::Shift(code);
        };
        match reduction.checked_sub(self.productions) {
            None => Action::Reduce(reduction),
            Some(0) => Action::Error,
            Some(number @ 2..) if self.forks.len() != 0 => Action::Fork(number - 2),
            Some(_) => Action::Accept,
        }
    }

    /// The actions that `action` stands for: those of a fork, or else itself.
    #[cfg(feature = "alloc")]
    pub(crate) fn alternatives(&self, action: Action) -> impl Iterator<Item = Action> {
        let (range, only) = match action {
            Action::Fork(fork) => (self.forks.get(fork)..self.forks.get(fork + 1), None),
            only => (0..0, Some(only)),
        };
        range.map(|index| self.decode(self.fork_actions.get(index))).chain(only)
    }

    /// The code of the state that shifting `terminal` in `state` leads to, if it is shifted there.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&self, state: usize, terminal: usize) -> Option<usize> {
        self.alternatives(self.decode(self.action(state, terminal))).find_map(|action| match action
        {
            Action::Shift(code) => Some(code),
            _ => None,
        })
    }

    /// The production, if the state with this code can do nothing but reduce, and so has no row.
    #[inline(always)]
    pub fn only_reduction(&self, code: usize) -> Option<usize> {
        code.checked_sub(self.states)
    }
}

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
    pub(super) starts: Numbers<'a>,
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
    pub(super) const DEAD: usize = 0;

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
            forks: Numbers::read_optional(bytes),
            not_before: Numbers::read_optional(bytes),
        }
    }

    #[inline(always)]
    pub(super) fn step(&self, state: usize, byte: u8) -> usize {
        self.targets.get(self.bases.get(state) + self.classes[byte as usize] as usize)
    }

    /// Whether any token or skip has a scan hook.
    pub(crate) const fn has_hooks(&self) -> bool {
        self.hooks.len() != 0
    }
}
