//! Lexes a batch of plain tokens without a branch on the input.
//!
//! A lexer that returns each token as it finds it mispredicts a branch or two for every one, and
//! that is most of its time. This loop instead writes a token's record at every byte, and moves on
//! to the next record only where one has ended. `lr_core::pack::sprint` describes its table.

use super::Span;
use super::driver::Supply;
use super::lexer::Match;
use super::tables::Numbers;

/// The tokens in a batch.
pub const BATCH: usize = 64;

/// What a cell notes where skipped text ends. A token's note is its terminal plus this.
const SKIP: u8 = 1;

/// The table to sprint with.
#[derive(Clone, Copy, Debug)]
pub struct SprintTables<'a> {
    /// The number of states, which is also the code for a stop.
    states: usize,
    first_run: usize,
    /// By byte: where its column starts in `cells`.
    columns: Numbers<'a>,
    /// Each column has the next state for every state, and then what ends there.
    cells: &'a [u8],
    /// By run: its lowest byte, the width of its range, and three bytes that end it.
    runs: &'a [[u8; 5]],
}

/// Room for tokens that are lexed ahead.
pub struct Batch {
    starts: [usize; BATCH + 1],
    ends: [usize; BATCH],
    /// The terminals, each plus [`SKIP`].
    notes: [u32; BATCH],
}

impl Batch {
    pub const EMPTY: Self = Self { starts: [0; BATCH + 1], ends: [0; BATCH], notes: [0; BATCH] };

    /// The first `count` tokens.
    #[inline(always)]
    pub fn first(&self, count: usize) -> Lexed<'_> {
        Lexed { batch: self, next: 0, count }
    }

    /// Just `token`.
    #[inline]
    pub fn only(&mut self, Match { terminal, span, .. }: Match) -> Lexed<'_> {
        (self.notes[0], self.starts[0], self.ends[0]) = (terminal as u32 + SKIP as u32, span.start, span.end);
        self.first(1)
    }

    #[inline(always)]
    fn get(&self, index: usize) -> Match {
        Match::new(self.notes[index] as usize - SKIP as usize, Span { start: self.starts[index], end: self.ends[index] })
    }
}

/// The tokens of a batch.
pub struct Lexed<'a> {
    batch: &'a Batch,
    next: usize,
    count: usize,
}

impl Lexed<'_> {
    pub fn last_consumed(&self) -> Match {
        self.batch.get(self.next.saturating_sub(1))
    }
}

impl Supply for Lexed<'_> {
    type Token = ();

    #[inline(always)]
    fn peek(&self) -> Option<usize> {
        (self.next < self.count.min(BATCH)).then(|| self.batch.get(self.next).terminal)
    }

    #[inline(always)]
    fn consume(&mut self) -> ((), Span) {
        self.next += 1;
        ((), self.batch.get(self.next - 1).span)
    }
}

impl<'a> SprintTables<'a> {
    /// Reads what `pack_sprint` wrote.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        let header = Numbers::read(bytes);
        Self {
            states: header.get(0),
            first_run: header.get(1),
            columns: Numbers::read(bytes),
            cells: Numbers::read(bytes).bytes(),
            runs: Numbers::read(bytes).bytes().as_chunks().0,
        }
    }

    /// Whether there is a table. A grammar under `#[capacity]` does without.
    #[inline(always)]
    pub(crate) fn exists(&self) -> bool {
        self.states != 0
    }

    /// Fills `batch` from `position` on, as far as it can. Returns the number of tokens, and
    /// where the first one that it did not finish starts.
    #[inline(always)]
    pub(crate) fn sprint(&self, input: &[u8], mut position: usize, batch: &mut Batch) -> (usize, usize) {
        let (mut state, mut count, mut start) = (0, 0, position);
        while count < BATCH && let Some(&byte) = input.get(position) {
            let column = &self.cells[self.columns.get(byte as usize)..][..2 * self.states];
            let note = column[self.states + state];
            state = column[state] as usize;
            (batch.starts[count], batch.ends[count], batch.notes[count]) = (start, position, note as u32);
            count += (note > SKIP) as usize;
            start = core::hint::select_unpredictable(note != 0, position, start);
            position += 1;
            if state >= self.first_run {
                let Some(&run) = self.runs.get(state - self.first_run).filter(|_| state < self.states) else { break };
                position += run_length(&input[position..], run);
            }
        }
        (count, start)
    }
}

/// The number of bytes at the start of `bytes` that stay in `run`.
#[inline(always)]
fn run_length(bytes: &[u8], [first, width, a, b, c]: [u8; 5]) -> usize {
    let ends = |byte: u8| (byte.wrapping_sub(first) > width) | (byte == a) | (byte == b) | (byte == c);
    let (blocks, tail) = bytes.as_chunks::<16>();
    for (index, block) in blocks.iter().enumerate() {
        // The compiler turns this into a few vector instructions.
        let mut marks = [0u8; 16];
        for (mark, &byte) in marks.iter_mut().zip(block) {
            *mark = if ends(byte) { 0xFF } else { 0 };
        }
        let marks = u128::from_le_bytes(marks);
        if marks != 0 {
            return 16 * index + marks.trailing_zeros() as usize / 8;
        }
    }
    16 * blocks.len() + tail.iter().take_while(|&&byte| !ends(byte)).count()
}
