//! A type for each kind of index, so that none can be taken for another.

macro_rules! ids {
    ($($(#[$docs:meta])* $name:ident($integer:ty),)*) => {$(
        $(#[$docs])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name($integer);

        impl $name {
            /// The one with this index.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as $integer)
            }

            /// Its place in a table.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A kind of token.
    TerminalId(usize),
    /// A rule of the grammar.
    NonterminalId(usize),
    /// One way to make a nonterminal: a left side and a right side.
    ProductionId(usize),
    /// A state of the automaton. Those with a row in ACTION come first.
    StateId(u32),
}

impl TerminalId {
    /// The terminal that follows the input.
    pub const END: Self = Self(0);
}
