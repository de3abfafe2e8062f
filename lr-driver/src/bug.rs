//! What happens if the tables and the code that was generated with them disagree.

/// `items[index]`, for an index that the tables vouch for.
///
/// Plain indexing would leave a call, a file name and a line in the program for each use.
#[inline]
pub const fn item<T>(items: &[T], index: usize) -> &T {
    if index < items.len() { &items[index] } else { corrupt() }
}

/// Reports the bug.
#[cold]
pub const fn corrupt() -> ! {
    panic!("lr-runtime: a parser's stacks are out of step; please report this bug")
}
