//! The limit on the effort of explaining.

/// How much searching is allowed, counted in configurations and never by a clock.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// For one conflict.
    pub each: usize,
    /// For the whole grammar. Trying the edits that a help would name may take half as much again.
    pub total: usize,
}

impl Budget {
    /// For the macro, which runs unoptimised and on every keystroke.
    pub const MACRO: Self = Self { each: 30_000, total: 120_000 };
    /// For the ambiguities behind forks. A sound grammar spends all of it on every build.
    pub const FORKS: Self = Self { each: 4_000, total: 20_000 };
    /// For the `lr` command.
    pub const COMMAND: Self = Self { each: 400_000, total: 12_000_000 };
    /// For a first look at one conflict, to group it with others.
    pub(super) const TRACE: usize = 5_000;
    /// What every conflict gets even after the total is spent, so that each has an example.
    pub(super) const LEAST: usize = 500;
}
