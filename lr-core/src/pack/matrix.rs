//! Stores a sparse matrix whole, or by row displacement (Tarjan and Yao, 1979).
//!
//! Displaced rows are slid over one another until their entries fall on free cells. A cell then
//! records its column, and no two different rows start at the same place, so a look-up can tell
//! its own entry from a neighbour's:
//!
//! ```text
//! row 0     a . b        base 0
//! row 1       c . d      base 1
//! values    a c b d
//! columns   0 0 2 2
//! ```
//!
//! Row 0 seeks its column 1 in the cell `0 + 1`. That records column 0, so the row has its default
//! there. GOTO is never asked for a cell that it lacks, so it needs no record of the columns.
//!
//! Either form is written as five arrays: strides, values, checks, bases and extras. The `Matrix`
//! of `lr_driver` reads them.

use super::writer::Writer;
use crate::collections::{CollectVec, Sort};
use crate::interner::Interner;

/// The most cells that ACTION may have and still be stored whole.
const DENSE_ACTIONS: usize = 512 * 1024;
/// The most cells that GOTO may have and still be stored whole.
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

/// A row as a default value, and the cells that differ from that.
pub(super) struct Row {
    pub default: u32,
    /// Column and value in turn, by ascending column.
    pub cells: Vec<u32>,
}

impl Row {
    /// The row with these pairs of a column and its value. The commonest value becomes the default,
    /// which any column without a pair gets too.
    pub fn of(cells: Vec<[u32; 2]>) -> Self {
        let mut values: Vec<u32> = cells.iter().map(|cell| cell[1]).collect_vec();
        values.sort_unstable();
        let commonest = values.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        let default = commonest.map_or(0, |run| run[0]);
        let others = cells.into_iter().filter(|cell| cell[1] != default);
        Self { default, cells: others.flatten().collect_vec() }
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
        // ACTION is looked up with a state that has only just been found, and a terminal that has
        // long been known. Stored by columns, it needs no arithmetic on the state.
        return write_dense(out, rows, columns, [1, rows.len()]);
    }
    let mut displaced = Displaced::of(&rows.iter().map(|row| &row.cells[..]).collect_vec());
    // An empty array would say that there are no checks.
    displaced.checks.push(0);
    displaced.write(out, &rows.iter().map(|row| row.default).collect_vec());
}

/// Writes GOTO. Each of its `rows` has a pair of a column and its value for all that can be asked
/// for.
pub(super) fn write_gotos(
    out: &mut Writer,
    rows: Vec<Vec<[u32; 2]>>,
    columns: usize,
    layout: Layout,
) {
    if layout.is_dense(rows.len() * columns, DENSE_GOTOS) {
        let rows = rows.into_iter().map(Row::of).collect_vec();
        return write_dense(out, &rows, columns, [columns, 1]);
    }
    // A row that has one value throughout is stored as one cell, with a step of zero between
    // columns.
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

/// Writes every cell. The `strides` lead from one row to the next, and from one column to the next.
fn write_dense(out: &mut Writer, rows: &[Row], columns: usize, strides: [usize; 2]) {
    let mut values = vec![0; rows.len() * columns];
    for (index, row) in rows.iter().enumerate() {
        let row_values = row.values(columns);
        let cells = values.as_mut_slice();
        let mut column = 0;
        while column < columns {
            cells[index * strides[0] + column * strides[1]] = row_values.as_slice()[column];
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
    /// By cell: one more than the column of its value, or zero if it is free.
    checks: Vec<u32>,
    /// By row: the cell of its column 0.
    bases: Vec<u32>,
}

impl Displaced {
    /// Places the `rows`, each of which has column and value in turn, by ascending column. Equal
    /// rows share a place. The longest go first, and the shorter then fill their gaps.
    fn of(rows: &[&[u32]]) -> Self {
        let mut distinct = Interner::new();
        let ids: Vec<usize> = rows.iter().map(|row| distinct.intern(row).0).collect_vec();
        let mut order: Vec<usize> = (0..distinct.len()).collect_vec();
        order.order_by(|&id| std::cmp::Reverse(distinct.get(id).len()));

        let mut values = Vec::new();
        let mut checks = Vec::new();
        let mut bases = vec![0; distinct.len()];
        let mut used_cells = Occupied::default();
        let mut used_bases = Occupied::default();
        let mut previous_length = 0;
        let mut previous_base = 0;
        for id in order {
            let cells = distinct.get(id);
            // A row seldom fits where the last one of its length did not, so the search goes on
            // from there.
            let from = if previous_length == cells.len() { previous_base / 64 * 64 } else { 0 };
            let base = first_fit(cells, from, &used_cells, &used_bases);
            previous_length = cells.len();
            previous_base = base;
            bases[id] = base as u32;
            used_bases.set(base);
            for cell in cells.chunks(2) {
                let at = base + cell[0] as usize;
                if at >= values.len() {
                    values.resize(at + 1, 0);
                    checks.resize(at + 1, 0);
                }
                checks[at] = cell[0] + 1;
                values[at] = cell[1];
                used_cells.set(at);
            }
        }
        Self { values, checks, bases: ids.iter().map(|&id| bases[id]).collect_vec() }
    }

    /// `extras` are by row: its default in ACTION, and its step between columns in GOTO.
    fn write(&self, out: &mut Writer, extras: &[u32]) {
        out.numbers([0, 0]);
        for array in [&self.values, &self.checks, &self.bases, extras] {
            out.array(array);
        }
    }
}

/// The first base from `from` on at which `cells` fit. Tries 64 bases at a time.
fn first_fit(
    cells: &[u32],
    mut from: usize,
    used_cells: &Occupied,
    used_bases: &Occupied,
) -> usize {
    let used_cells = used_cells.0.as_slice();
    let used_bases = used_bases.0.as_slice();
    loop {
        // The bit `n` is set if the base `from + n` will not do.
        let mut blocked = window(used_bases, from);
        let mut index = 0;
        while index < cells.len() && blocked != u64::MAX {
            blocked |= window(used_cells, from + cells[index] as usize);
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
    let word = start >> 6;
    let bit = start & 63;
    if word + 1 >= words.len() {
        return 0;
    }
    // The second word is shifted in two steps, because one shift by 64 would overflow.
    (words[word] >> bit) | (words[word + 1] << 1 << (63 - bit))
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
