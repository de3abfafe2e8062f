//! What generated code and the `lr` command use. **Internal**: it may change in any release.

pub use crate::engine::auxiliary::AuxiliaryTables;
pub use crate::engine::bug::corrupt;
pub use crate::engine::driver::{Failure, KnownReduction, Semantics, Stop};
pub use crate::engine::fast_path::{Aligned, FastPathTables};
pub use crate::engine::lexer::{Context, Lexer, Position};
pub use crate::engine::machine::{Keeps, Machine};
pub use crate::engine::modes::FixedModes;
pub use crate::engine::phrases::PhraseTables;
pub use crate::engine::source::{CanShift, Progress, Source};
pub use crate::engine::storage::Fixed;
pub use crate::engine::tables::{LexerTables, ParserTables};
pub use crate::engine::token::{Cause, Fault, Lexed, Span, Token, span_of};
pub use crate::grammar::actions::{Actions, Failed, RunByParseOwned, WithoutGenerics};
pub use crate::grammar::generated::{Generated, Mistake, NamedRule, Observer, Policy, run_hook};
pub use crate::grammar::lexeme::Lexeme;
pub use crate::grammar::scan::Question;
pub use crate::grammar::scanner::{Holds, Methods, methods};
pub use crate::grammar::terminal::terminal;
pub use crate::grammar::traits::{HasLexer, HasOwnTokens};
pub use crate::grammar::values::{FixedValues, Spans, copy_of_parameter};
pub use crate::parse::parser::{Start, parser};
pub use core::mem::ManuallyDrop;
#[cfg(feature = "alloc")]
pub use {
    crate::engine::modes::HeapModes,
    crate::engine::storage::{Heap, append},
    crate::forks::graph::{Arena, Graph, Move, NodeId},
    crate::forks::readings::Readings,
    crate::forks::recogniser::{DeadEnd, Limit, Recogniser},
    crate::grammar::actions::Owning,
    crate::grammar::positions::Positions,
    crate::grammar::values::{HeapValues, list_of},
    crate::owned::{OwnedToken, Skipped},
    crate::tree::node::{field, production},
    crate::tree::parse::recover_tree,
    crate::typed::{NodesOf, child, children, production_in, required, rule_child},
    alloc::vec::Vec,
};

/// A grammar with forks evaluates this while it is compiled.
pub const fn require_alloc_for_forks() {
    if cfg!(not(feature = "alloc")) {
        panic!("a grammar with forks needs the feature `alloc` of lr-runtime");
    }
}
