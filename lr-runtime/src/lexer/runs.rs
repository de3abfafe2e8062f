//! Finds the end of a run of bytes, sixteen at a time.
//!
//! The bytes of a *run* are given by four ranges, such as `a-z`, `A-Z`, `0-9` and `_` for a name.
//! Each range has a *bias*, which moves its first byte to -128, and a *limit*, which is where that
//! moves its last. So one addition and one signed comparison test a range, and a vector instruction
//! does either for all the *lanes* of a *block* of sixteen bytes.
//!
//! This is safe, portable code that the compiler turns into those instructions, so its shape
//! matters. The answer is always that of a loop over single bytes, as the test below checks.

/// The bytes that are tested at once.
pub const BLOCK_BYTES: usize = 16;

/// A range is a block of copies of its bias, and then a block of copies of its limit.
const RANGE_BYTES: usize = 2 * BLOCK_BYTES;

/// The four ranges of bytes that a run consists of.
pub type RunRanges = [u8; 4 * RANGE_BYTES];

/// Whether `byte` ends `run`. The answer is the same for each `lane`, but to read each lane's own
/// copy of the bounds lets the compiler load them as vectors.
#[inline(always)]
fn leaves(run: &RunRanges, byte: u8, lane: usize) -> bool {
    let outside = |range: usize| {
        let biased = byte.wrapping_add(run[RANGE_BYTES * range + lane]) as i8;
        let limit = run[RANGE_BYTES * range + BLOCK_BYTES + lane] as i8;
        biased > limit
    };
    outside(0) & outside(1) & outside(2) & outside(3)
}

/// A mask with `0xFF` for each byte of `block` that ends `run`. The first byte is the lowest.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn stops(block: &[u8; BLOCK_BYTES], run: &RunRanges) -> u128 {
    let mut stops = [0u8; BLOCK_BYTES];
    for lane in 0..BLOCK_BYTES {
        stops[lane] = if leaves(run, block[lane], lane) { 0xFF } else { 0 };
    }
    u128::from_le_bytes(stops)
}

/// The position of the first byte from `position` on that is not in `run`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_end(input: &[u8], mut position: usize, run: &RunRanges) -> usize {
    while let Some(block) =
        input.get(position..position.wrapping_add(BLOCK_BYTES)).and_then(<[u8]>::as_array)
    {
        // To choose a half takes fewer instructions than to test and count all 128 bits.
        let stops = stops(block, run);
        let low = (stops as u64, position);
        let high = ((stops >> 64) as u64, position + BLOCK_BYTES / 2);
        let (half, start) = core::hint::select_unpredictable(low.0 != 0, low, high);
        if half != 0 {
            return start + half.trailing_zeros() as usize / 8;
        }
        position += BLOCK_BYTES;
    }
    last_run_end(input, position, run)
}

/// The end of a run where less than a block of the input is left.
///
/// It is cold, but every parse comes here once. `#[inline]` keeps the code beside its
/// caller's, where a first parse does not have to fault in another page for it.
#[cold]
#[inline]
fn last_run_end(input: &[u8], position: usize, run: &RunRanges) -> usize {
    position + input.iter().skip(position).take_while(|&&byte| !leaves(run, byte, 0)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_any_length_ends_where_a_byte_loop_says() {
        let bias = 0x80 - b'a';
        let limit = (b'z' - b'a') ^ 0x80;
        let letters: RunRanges =
            core::array::from_fn(|it| if it / 16 % 2 == 0 { bias } else { limit });
        for stop in 0..60 {
            let mut bytes = [b'a'; 60];
            bytes[stop] = b'{';
            for input in (0..=60).map(|length| &bytes[..length]) {
                for start in 0..input.len() + 2 {
                    let length =
                        input.iter().skip(start).take_while(|it| it.is_ascii_lowercase()).count();
                    assert_eq!(run_end(input, start, &letters), start + length);
                }
            }
        }
    }
}
