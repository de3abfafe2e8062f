//! A type for each kind of index, so that none can be taken for another.

macro_rules! ids {
    ($($(#[$docs:meta])* $name:ident,)*) => {$(
        $(#[$docs])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The one with this index.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its place in a table.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A kind of token.
    TerminalId,
    /// A rule of the grammar.
    NonterminalId,
    /// One way to make a nonterminal: a left side and a right side.
    ProductionId,
    /// A state of the automaton. Those with a row in ACTION come first.
    StateId,
}

impl TerminalId {
    /// The terminal that follows the input.
    pub const END: Self = Self(0);
}
