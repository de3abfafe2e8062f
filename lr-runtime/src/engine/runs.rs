//! Finds the end of a run of bytes, sixteen at a time.

/// The bias and the limit of each of four ranges of bytes, all sixteen times over.
pub type Run = [u8; 128];

/// Whether `byte` ends `run`. Every lane says the same.
#[inline(always)]
fn leaves(run: &Run, byte: u8, lane: usize) -> bool {
    let outside = |range: usize| {
        byte.wrapping_add(run[32 * range + lane]) as i8 > run[32 * range + 16 + lane] as i8
    };
    outside(0) & outside(1) & outside(2) & outside(3)
}

/// All ones in each byte of `block` that ends `run`. The compiler makes a few vector instructions of this.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn marks(block: &[u8; 16], run: &Run) -> u128 {
    let mut marks = [0u8; 16];
    for lane in 0..16 {
        marks[lane] = if leaves(run, block[lane], lane) { 0xFF } else { 0 };
    }
    u128::from_le_bytes(marks)
}

/// The position of the first byte from `position` on that is not in `run`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_end(input: &[u8], position: usize, run: &Run) -> usize {
    let Some(mut rest) = input.get(position..) else { return position };
    while let Some((block, later)) = rest.split_first_chunk::<16>() {
        // The next block does not wait for this one's count.
        match marks(block, run) {
            0 => rest = later,
            marks => return input.len() - rest.len() + marks.trailing_zeros() as usize / 8,
        }
    }
    input.len() - after_last_run(rest, run)
}

/// The number of bytes after `run` in the last few. Every parse comes here once. `#[inline]` keeps
/// the code beside its caller's, where a first parse does not have to fault in another page for it.
#[cold]
#[inline]
fn after_last_run(rest: &[u8], run: &Run) -> usize {
    rest.len() - rest.iter().take_while(|&&byte| !leaves(run, byte, 0)).count()
}
