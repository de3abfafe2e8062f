//! Views of the byte strings that `lr_core::pack` writes, where their format is described.
//!
//! They are made by `const fn`, so a generated parser initialises nothing at run time.

/// An array of unsigned integers, one, two or four bytes each.
#[derive(Clone, Copy, Debug)]
pub struct Numbers<'a> {
    width: u8,
    bytes: &'a [u8],
}

impl<'a> Numbers<'a> {
    /// Takes the next array off `bytes`.
    pub const fn read(bytes: &mut &'a [u8]) -> Self {
        let width = bytes[0];
        let len = u32::from_le_bytes([bytes[1], bytes[2], bytes[3], bytes[4]]) as usize;
        let (own, rest) = bytes.split_at(5).1.split_at(len * width as usize);
        *bytes = rest;
        Self { width, bytes: own }
    }

    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        match self.width {
            1 => self.bytes[index] as usize,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
        }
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
    /// From one row to the next, and from one column to the next. Zero if the rows are displaced.
    strides: (usize, usize),
    values: Numbers<'a>,
    checks: Numbers<'a>,
    bases: Numbers<'a>,
    defaults: Numbers<'a>,
}

impl<'a> Matrix<'a> {
    const fn read(bytes: &mut &'a [u8]) -> Self {
        let strides = Numbers::read(bytes);
        Self {
            strides: (strides.get(0), strides.get(1)),
            values: Numbers::read(bytes),
            checks: Numbers::read(bytes),
            bases: Numbers::read(bytes),
            defaults: Numbers::read(bytes),
        }
    }

    #[inline(always)]
    fn get(&self, row: usize, column: usize) -> usize {
        if self.strides.0 != 0 {
            return self.values.get(row * self.strides.0 + column * self.strides.1);
        }
        let cell = self.bases.get(row) + column;
        if cell < self.checks.len() && self.checks.get(cell) == column + 1 {
            self.values.get(cell)
        } else {
            self.defaults.get(row)
        }
    }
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

    /// Whether the action `code` consumes the terminal.
    #[inline(always)]
    pub(crate) fn is_shift(&self, code: usize) -> bool {
        code < self.states + self.productions
    }
}

/// A lexer's DFA, and what its accepting states mean.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    class_count: usize,
    pub(crate) skips_byte_order_mark: bool,
    classes: &'a [u8],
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
    /// By candidate: one if it pops, plus twice one more than the mode that it pushes.
    pub(super) switches: Numbers<'a>,
}

impl<'a> LexerTables<'a> {
    /// The state from which nothing matches.
    pub(super) const DEAD: usize = 0;

    /// Reads what `pack_lexer` wrote.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        let header = Numbers::read(bytes);
        Self {
            class_count: header.get(0),
            skips_byte_order_mark: header.get(1) != 0,
            classes: Numbers::read(bytes).bytes(),
            targets: Numbers::read(bytes),
            starts: Numbers::read(bytes),
            candidates: Numbers::read(bytes),
            contextual_terminals: Numbers::read(bytes),
            outcomes: Numbers::read(bytes),
            contextual: Numbers::read(bytes),
            hooks: Numbers::read(bytes),
            switches: Numbers::read(bytes),
        }
    }

    #[inline(always)]
    pub(super) fn step(&self, state: usize, byte: u8) -> usize {
        self.targets.get(state * self.class_count + self.classes[byte as usize] as usize)
    }

    /// How `terminal` changes the mode, or 0 if it does not.
    #[cfg(feature = "alloc")]
    pub(crate) fn switch_of(&self, terminal: usize) -> usize {
        let candidate = (0..self.switches.len()).find(|&it| self.outcomes.get(it) == terminal + 1);
        candidate.map_or(0, |it| self.switches.get(it))
    }
}
