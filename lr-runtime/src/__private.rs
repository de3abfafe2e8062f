//! All that generated code may use, and nothing else. **Internal**: it may change in any release.

pub use crate::generated::auxiliary::AuxiliaryTables;
pub use crate::generated::grammar::{Generated, Mistake, NamedRule, Observer, Policy};
pub use crate::generated::hook::run_hook;
pub use crate::generated::phrases::PhraseTables;
pub use crate::generated::scan::Question;
pub use crate::generated::terminal::terminal;
pub use crate::generated::values::{FixedValues, Spans, copy_of_parameter};
pub use crate::grammar::actions::{Actions, Failed, Failure, RunByParseOwned, WithoutGenerics};
pub use crate::grammar::lexeme::Lexeme;
pub use crate::grammar::scanner::{Holds, Methods, methods};
pub use crate::grammar::traits::{HasLexer, HasOwnTokens};
pub use crate::lexer::fast_path::{Aligned, FastPathTables};
pub use crate::lexer::modes::FixedModes;
pub use crate::lexer::tables::LexerTables;
pub use crate::parser::parser;
pub use crate::storage::Fixed;
pub use crate::token::Span;
pub use core::mem::ManuallyDrop;
pub use lr_driver::{NonterminalId, ParserTables, ProductionId, Reduction, TerminalId, corrupt};
#[cfg(feature = "alloc")]
pub use {
    crate::generated::derived::{Heights, concatenate, map_list},
    crate::generated::positions::Positions,
    crate::generated::values::{HeapValues, list_of},
    crate::grammar::actions::Owning,
    crate::lexer::modes::HeapModes,
    crate::quick_push::append,
    crate::storage::Heap,
    crate::tree::typed::{NodesOf, child, children, production_in, required},
    crate::ways::rejection::Skipped,
    alloc::{borrow::ToOwned, boxed::Box, string::String, vec::Vec},
};

/// A grammar with forks evaluates this while it is compiled.
pub const fn require_alloc_for_forks() {
    if cfg!(not(feature = "alloc")) {
        panic!("a grammar with forks needs the feature `alloc` of lr-runtime");
    }
}
