//! Calls a scan hook, which may have either of two signatures.

/// A scan hook with either signature. `Arity` only tells the two apart.
#[diagnostic::on_unimplemented(
    message = "this is not a scan hook",
    label = "expected `fn(rest: &{I}) -> Option<usize>` or `fn(matched: &{I}, rest: &{I}) -> Option<usize>`"
)]
pub trait Hook<I: ?Sized, Arity> {
    /// Runs it.
    fn run(self, matched: &I, rest: &I) -> Option<usize>;
}

impl<I: ?Sized, F: Fn(&I) -> Option<usize>> Hook<I, [(); 1]> for F {
    #[inline]
    fn run(self, _: &I, rest: &I) -> Option<usize> {
        self(rest)
    }
}

impl<I: ?Sized, F: Fn(&I, &I) -> Option<usize>> Hook<I, [(); 2]> for F {
    #[inline]
    fn run(self, matched: &I, rest: &I) -> Option<usize> {
        self(matched, rest)
    }
}

/// Runs `hook`.
#[inline(always)]
pub fn run_hook<I: ?Sized, Arity>(
    hook: impl Hook<I, Arity>,
    matched: &I,
    rest: &I,
) -> Option<usize> {
    hook.run(matched, rest)
}
