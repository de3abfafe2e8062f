//! Why a file gives no grammar.

/// Why a file gives no grammar, or not the part that was asked for.
#[derive(Debug)]
pub enum Error {
    /// The grammar is faulty, and the messages say why.
    Faulty,
    /// The file has no grammar that can be read.
    NoGrammar(String),
    /// The file is unreadable, or lacks what was asked for.
    Usage(String),
}
