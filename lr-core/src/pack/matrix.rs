//! Stores a sparse matrix whole, or by row displacement (Tarjan and Yao, 1979).
//!
//! Displaced rows are slid over one another until their entries fall on free cells. A cell then
//! records its column, and no two different rows start at the same place, so a look-up can tell
//! its own entry from a neighbour's.

use super::writer::Writer;
use crate::collections::{CollectVec, Sort};
use crate::interner::Interner;

/// The most cells that ACTION may have and still be stored whole.
const DENSE_ACTIONS: usize = 512 * 1024;
/// The same for GOTO.
const DENSE_GOTOS: usize = 32 * 1024;

/// How to store a matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// Dense if it is small, else displaced.
    #[default]
    BySize,
    /// Every cell.
    Dense,
    /// By row displacement.
    Displaced,
}

impl Layout {
    fn is_dense(self, cells: usize, most: usize) -> bool {
        self == Self::Dense || (self == Self::BySize && cells <= most)
    }
}

/// A row's commonest value, and its other cells.
pub(super) struct Row {
    pub default: u32,
    /// Column and value in turn, by ascending column.
    pub cells: Vec<u32>,
}

impl Row {
    /// The row with these pairs of a column and its value. Any other column may have any value.
    pub fn of(cells: Vec<[u32; 2]>) -> Self {
        let mut values: Vec<u32> = cells.iter().map(|cell| cell[1]).collect_vec();
        values.sort_unstable();
        let commonest = values.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        let default = commonest.map_or(0, |run| run[0]);
        Self {
            default,
            cells: cells.into_iter().filter(|cell| cell[1] != default).flatten().collect_vec(),
        }
    }

    /// By column: its value.
    pub fn values(&self, columns: usize) -> Vec<u32> {
        let mut values = vec![self.default; columns];
        for cell in self.cells.chunks(2) {
            values[cell[0] as usize] = cell[1];
        }
        values
    }
}

/// Writes ACTION.
pub(super) fn write_actions(out: &mut Writer, rows: &[Row], columns: usize, layout: Layout) {
    if layout.is_dense(rows.len() * columns, DENSE_ACTIONS) {
        // ACTION is looked up with a state that has only just been found, and a terminal that has long
        // been known. Stored by columns, it needs no arithmetic on the state.
        return write_dense(out, rows, columns, [1, rows.len()]);
    }
    let mut displaced = Displaced::of(&rows.iter().map(|row| &row.cells[..]).collect_vec());
    // An empty array would say that there are no checks.
    displaced.checks.push(0);
    displaced.write(out, &rows.iter().map(|row| row.default).collect_vec());
}

/// Writes GOTO. Each of its `rows` has a pair of a column and its value for all that can be asked for.
pub(super) fn write_gotos(
    out: &mut Writer,
    rows: Vec<Vec<[u32; 2]>>,
    columns: usize,
    layout: Layout,
) {
    if layout.is_dense(rows.len() * columns, DENSE_GOTOS) {
        return write_dense(
            out,
            &rows.into_iter().map(Row::of).collect_vec(),
            columns,
            [columns, 1],
        );
    }
    let mut steps = Vec::new();
    let mut stored = Vec::new();
    for row in &rows {
        let value = row.first().map_or(0, |cell| cell[1]);
        let varies = row.iter().any(|cell| cell[1] != value);
        steps.push(u32::from(varies));
        stored.push(if varies { row.as_flattened().to_vec() } else { vec![0, value] });
    }
    let displaced = Displaced::of(&stored.iter().map(Vec::as_slice).collect_vec());
    Displaced { checks: Vec::new(), ..displaced }.write(out, &steps);
}

fn write_dense(out: &mut Writer, rows: &[Row], columns: usize, strides: [usize; 2]) {
    let mut values = vec![0; rows.len() * columns];
    for (index, row) in rows.iter().enumerate() {
        let (own, all) = (row.values(columns), values.as_mut_slice());
        let mut column = 0;
        while column < columns {
            all[index * strides[0] + column * strides[1]] = own.as_slice()[column];
            column += 1;
        }
    }
    out.numbers(strides);
    for array in [&values[..], &[], &[], &[]] {
        out.array(array);
    }
}

/// Rows that have been slid over one another.
struct Displaced {
    values: Vec<u32>,
    checks: Vec<u32>,
    bases: Vec<u32>,
}

impl Displaced {
    /// Each of the `rows` has column and value in turn, by ascending column.
    fn of(rows: &[&[u32]]) -> Self {
        let mut distinct = Interner::new();
        let ids: Vec<usize> = rows.iter().map(|row| distinct.intern(row).0).collect_vec();
        let mut order: Vec<usize> = (0..distinct.len()).collect_vec();
        order.order_by(|&id| std::cmp::Reverse(distinct.get(id).len()));

        let (mut values, mut checks, mut bases) = (Vec::new(), Vec::new(), vec![0; distinct.len()]);
        let (mut full, mut started) = (Occupied::default(), Occupied::default());
        let mut previous = (0, 0);
        for id in order {
            let cells = distinct.get(id);
            // A row is seldom luckier than the last of its length, so the search goes on from there.
            let from = if previous.0 == cells.len() { previous.1 / 64 * 64 } else { 0 };
            let base = first_fit(cells, from, &full, &started);
            previous = (cells.len(), base);
            bases[id] = base as u32;
            started.set(base);
            for cell in cells.chunks(2) {
                let at = base + cell[0] as usize;
                if at >= values.len() {
                    values.resize(at + 1, 0);
                    checks.resize(at + 1, 0);
                }
                (checks[at], values[at]) = (cell[0] + 1, cell[1]);
                full.set(at);
            }
        }
        Self { values, checks, bases: ids.iter().map(|&id| bases[id]).collect_vec() }
    }

    fn write(&self, out: &mut Writer, extras: &[u32]) {
        out.numbers([0, 0]);
        for array in [&self.values, &self.checks, &self.bases, extras] {
            out.array(array);
        }
    }
}

/// The first base from `from` on at which `cells` fit. Tries 64 bases at a time.
fn first_fit(cells: &[u32], mut from: usize, full: &Occupied, started: &Occupied) -> usize {
    let (full, started) = (full.0.as_slice(), started.0.as_slice());
    loop {
        let (mut blocked, mut index) = (window(started, from), 0);
        while index < cells.len() && blocked != u64::MAX {
            blocked |= window(full, from + cells[index] as usize);
            index += 2;
        }
        if blocked != u64::MAX {
            return from + blocked.trailing_ones() as usize;
        }
        from += 64;
    }
}

/// The 64 bits from `start` on.
#[inline(always)]
fn window(words: &[u64], start: usize) -> u64 {
    let (word, bit) = (start >> 6, start & 63);
    if word + 1 < words.len() { words[word] >> bit | words[word + 1] << 1 << (63 - bit) } else { 0 }
}

/// Bits that end in a spare word, for [`window`] to read.
#[derive(Default)]
struct Occupied(Vec<u64>);

impl Occupied {
    fn set(&mut self, index: usize) {
        if index / 64 + 2 > self.0.len() {
            self.0.resize(index / 64 + 2, 0);
        }
        self.0[index / 64] |= 1 << (index % 64);
    }
}
