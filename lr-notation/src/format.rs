//! The notations.

/// A notation for grammars.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Format {
    /// grammar!
    #[cfg_attr(feature = "clap", value(alias = "rs"))]
    Rust,
    /// yacc and Bison
    #[cfg_attr(feature = "clap", value(alias = "bison"))]
    Yacc,
    /// LALRPOP, which is only read
    Lalrpop,
    /// EBNF in the ISO, Wirth or W3C style, which is only read
    Ebnf,
    /// Textbook notation
    #[cfg_attr(feature = "clap", value(alias = "textbook"))]
    Bnf,
}

impl Format {
    /// Its name after `--from`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rust => "rust",
            Self::Yacc => "yacc",
            Self::Lalrpop => "lalrpop",
            Self::Ebnf => "ebnf",
            Self::Bnf => "bnf",
        }
    }
}
