//! Writes arrays of integers, in the format that [`pack`](super) describes.
//!
//! Every byte of every table passes through here, and the macro runs unoptimised in a debug build.
//! So the inner loops use indices, which cost no calls there, and not iterators.

/// Bytes that can be read as any kind of table, for a grammar with errors. They cannot be run.
pub fn placeholder() -> Vec<u8> {
    let mut out = Writer::default();
    for _ in 0..32 {
        out.array(&[0; 8]);
    }
    out.bytes
}

/// A byte string under construction.
#[derive(Default)]
pub(super) struct Writer {
    pub bytes: Vec<u8>,
}

impl Writer {
    /// Appends `values` at the least width that holds them all.
    pub fn array(&mut self, values: &[u32]) {
        let mut bits = 0;
        let mut index = 0;
        while index < values.len() {
            bits |= values[index];
            index += 1;
        }
        let width = match bits {
            0..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        self.bytes.push(width as u8);
        self.bytes.extend((values.len() as u32).to_le_bytes());
        let start = self.bytes.len();
        self.bytes.resize(start + values.len() * width, 0);
        let bytes = &mut self.bytes[start..];
        let mut index = 0;
        while index < bytes.len() {
            bytes[index] = (values[index / width] >> (index % width * 8)) as u8;
            index += 1;
        }
    }

    /// Appends `bytes` as an array of width 1, which the runtime can use as a slice.
    pub fn byte_string(&mut self, bytes: &[u8]) {
        self.numbers(bytes.iter().map(|&byte| usize::from(byte)));
    }

    /// Appends `values` as an array. Each has to fit in 32 bits.
    pub fn numbers(&mut self, values: impl IntoIterator<Item = usize>) {
        let mut narrow = Vec::new();
        for value in values {
            narrow.push(value as u32);
        }
        self.array(&narrow);
    }
}

/// Zero for `None`, else one more than the value.
pub(super) fn optional(value: Option<usize>) -> usize {
    value.map_or(0, |value| value + 1)
}
