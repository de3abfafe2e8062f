//! What happens if the tables and the code that was generated with them disagree.

/// `items[index]`, for an index that the tables vouch for. A failure shares the code of all others,
/// and leaves no file name or line in the program.
#[inline(always)]
pub const fn item<T>(items: &[T], index: usize) -> &T {
    if index < items.len() { &items[index] } else { corrupt() }
}

/// Reports the bug.
#[cold]
pub const fn corrupt() -> ! {
    panic!("lr-runtime: a parser's stacks are out of step; please report this bug")
}

/// [`corrupt`], without unwinding. Values that it would have to drop could not stay in registers.
#[cfg(feature = "alloc")]
#[cold]
pub extern "C" fn abort() -> ! {
    corrupt()
}
