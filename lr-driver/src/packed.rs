//! Arrays and matrices of integers, as views of the bytes that `lr_core::pack` writes.
//!
//! An array is its width (1, 2 or 4), its length in four bytes, and then its integers, all
//! little-endian. Views are made by `const fn`, so a generated parser initialises nothing at run time.

use crate::bug::item;

/// The bytes of an array's width and length.
const HEADER: usize = 5;

/// An array of unsigned integers, each as wide as the largest needs.
#[derive(Clone, Copy, Debug)]
pub struct Numbers<'a> {
    width: u8,
    bytes: &'a [u8],
}

impl<'a> Numbers<'a> {
    /// Takes the next array off `bytes`. The last arrays may be left out if they are empty.
    pub const fn read(bytes: &mut &'a [u8]) -> Self {
        let Some((&[width, len @ ..], rest)) = bytes.split_first_chunk::<HEADER>() else {
            return Self { width: 1, bytes: &[] };
        };
        let (own, rest) = rest.split_at(u32::from_le_bytes(len) as usize * width as usize);
        *bytes = rest;
        Self { width, bytes: own }
    }

    /// As `read`, but the view goes on over the bytes that follow until it has 256 entries. Then an
    /// index that is a byte needs no bounds check, and the array no padding.
    pub const fn read_extended(bytes: &mut &'a [u8]) -> Self {
        let onward = bytes.split_at(HEADER).1;
        let own = Self::read(bytes);
        match onward.split_at_checked(256 * own.width as usize) {
            Some((bytes, _)) if own.len() < 256 => Self { bytes, ..own },
            _ => own,
        }
    }

    /// The integer at `index`.
    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        match self.width {
            1 => *item(self.bytes, index) as usize,
            2 => u16::from_le_bytes(*item(self.bytes.as_chunks().0, index)) as usize,
            _ => u32::from_le_bytes(*item(self.bytes.as_chunks().0, index)) as usize,
        }
    }

    /// As `get`, in an array that is left empty if it is all zeros.
    #[inline(always)]
    pub const fn get_or_zero(&self, index: usize) -> usize {
        if self.is_empty() { 0 } else { self.get(index) }
    }

    /// The number of integers.
    #[inline(always)]
    pub const fn len(&self) -> usize {
        self.bytes.len() >> self.width.trailing_zeros()
    }

    /// Whether there are none.
    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The array as it is stored.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }
}

/// A matrix. A small one is stored whole, and a large one by row displacement (Tarjan and Yao 1979):
/// each row keeps only some of its cells, and the rows are slid into each other's gaps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrix<'a> {
    /// From one row to the next. It is zero if the rows are displaced.
    row_stride: usize,
    column_stride: usize,
    values: Numbers<'a>,
    /// By cell: one more than the column that it belongs to. It is empty if nobody asks for a cell
    /// that is not stored, as in GOTO.
    checks: Numbers<'a>,
    /// By row: the cell of its first column.
    bases: Numbers<'a>,
    /// By row: the value of the cells that are not stored. Without checks it is instead the step from
    /// one column to the next, which is zero if they all have one value.
    extras: Numbers<'a>,
}

impl<'a> Matrix<'a> {
    pub const fn read(bytes: &mut &'a [u8]) -> Self {
        let strides = Numbers::read(bytes);
        Self {
            row_stride: strides.get(0),
            column_stride: strides.get(1),
            values: Numbers::read(bytes),
            checks: Numbers::read(bytes),
            bases: Numbers::read(bytes),
            extras: Numbers::read(bytes),
        }
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> usize {
        if self.row_stride != 0 {
            return self.values.get(row * self.row_stride + column * self.column_stride);
        }
        if self.checks.is_empty() {
            return self.values.get(self.bases.get(row) + column * self.extras.get(row));
        }
        let cell = self.bases.get(row) + column;
        if cell < self.checks.len() && self.checks.get(cell) == column + 1 {
            self.values.get(cell)
        } else {
            self.extras.get(row)
        }
    }
}
