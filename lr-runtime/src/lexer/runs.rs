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
pub fn run_end(input: &[u8], mut position: usize, run: &Run) -> usize {
    while let Some(block) =
        input.get(position..position.wrapping_add(16)).and_then(<[u8]>::as_array)
    {
        // To choose a half takes fewer instructions than to test and count all 128 bits.
        let marks = marks(block, run);
        let (low, high) = ((marks as u64, position), ((marks >> 64) as u64, position + 8));
        let (half, start) = core::hint::select_unpredictable(low.0 != 0, low, high);
        if half != 0 {
            return start + half.trailing_zeros() as usize / 8;
        }
        position += 16;
    }
    last_run_end(input, position, run)
}

/// The same in the last few bytes. Every parse comes here. `#[inline]` keeps the code beside its
/// caller's, where a first parse does not have to fault in another page for it.
#[cold]
#[inline]
fn last_run_end(input: &[u8], position: usize, run: &Run) -> usize {
    position + input.iter().skip(position).take_while(|&&byte| !leaves(run, byte, 0)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_any_length_ends_where_a_byte_loop_says() {
        let (bias, limit) = (0x80 - b'a', (b'z' - b'a') ^ 0x80);
        let letters: Run = core::array::from_fn(|it| if it / 16 % 2 == 0 { bias } else { limit });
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
