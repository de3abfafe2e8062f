//! Stores a sparse matrix whole, or by row displacement (Tarjan and Yao, 1979).
//!
//! Displaced rows are slid over one another until their entries fall on free cells. A cell then
//! records its column, and no two different rows start at the same place, so a look-up can tell
//! its own entry from a neighbour's.

use super::writer::Writer;
use crate::collections::{CollectVec, Sort};
use crate::interner::Interner;

/// The most cells that a matrix may have and still be stored whole.
pub(super) const DENSE_CELLS: usize = 32 * 1024;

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

/// A row's commonest value, and its other cells.
pub(super) struct Row {
    pub default: u32,
    /// Column and value in turn, by ascending column.
    pub cells: Vec<u32>,
}

pub(super) fn write(
    out: &mut Writer,
    rows: &[Row],
    columns: usize,
    by_columns: bool,
    layout: Layout,
) {
    let small = rows.len() * columns <= DENSE_CELLS;
    if layout == Layout::Displaced || (layout == Layout::BySize && !small) {
        return displace(out, rows);
    }
    // ACTION is looked up with a state that has only just been found, and a terminal that has long
    // been known. Stored by columns, it needs no arithmetic on the state.
    let at = |row: usize, column: usize| {
        if by_columns { column * rows.len() + row } else { row * columns + column }
    };
    let mut values = vec![0; rows.len() * columns];
    for (index, row) in rows.iter().enumerate() {
        for column in 0..columns {
            values[at(index, column)] = row.default;
        }
        for cell in row.cells.chunks(2) {
            values[at(index, cell[0] as usize)] = cell[1];
        }
    }
    out.numbers([at(1, 0), at(0, 1)]);
    for array in [&values[..], &[], &[], &[]] {
        out.array(array);
    }
}

fn displace(out: &mut Writer, rows: &[Row]) {
    let mut distinct = Interner::new();
    let ids: Vec<usize> = rows.iter().map(|row| distinct.intern(&row.cells).0).collect_vec();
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
    out.numbers([0, 0]);
    out.array(&values);
    out.array(&checks);
    out.array(&ids.iter().map(|&id| bases[id]).collect_vec());
    out.array(&rows.iter().map(|row| row.default).collect_vec());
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
