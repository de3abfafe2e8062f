//! How a run of the core goes, and how it ends.

use crate::generated::grammar::Generated;
use crate::token::Token;
use lr_driver::{ParserTables, ProductionId};

/// How the core runs. Each way of parsing passes constants, so what it does not ask for is compiled
/// out of its loop.
#[derive(Clone, Copy)]
pub struct Settings {
    /// The grammar's own tables, or the short ones that leave out reductions without code.
    pub tables: &'static ParserTables<'static>,
    /// Whether each token is tried on a probe first, so that one that does not fit leaves the stack
    /// as it was. Otherwise the driver may reduce before it finds that out.
    pub is_exact: bool,
    /// Whether a token that stops an exact run also leaves the scanner as it was, so that the token can
    /// be read again. It costs a copy of the scanner for each token.
    pub restores_scanner: bool,
    /// Whether the loop gets its own copies of the lexer's fast path and of the probe. A run that
    /// is rare does better to stay small.
    pub favours_speed: bool,
    /// Whether the core notes where each symbol on the stack starts.
    pub keeps_starts: bool,
    /// Whether a `#[mistake]` is refused. Otherwise it is reduced like any other production.
    pub stops_at_mistakes: bool,
    /// The run pauses after the first token that ends here or later, outside a fork.
    pub pause: Option<usize>,
}

impl Settings {
    /// For input that is hoped to be valid. After a dead end, the core is of no further use.
    #[inline(always)]
    pub fn plain<G: Generated>(tables: &'static ParserTables<'static>) -> Self {
        Self {
            tables,
            is_exact: false,
            restores_scanner: false,
            favours_speed: true,
            keeps_starts: G::OBSERVES_RULES,
            stops_at_mistakes: G::HAS_MISTAKES,
            pause: None,
        }
    }

    /// For a parse whose first error is to be described.
    #[inline(always)]
    pub fn exact<G: Generated>() -> Self {
        Self { is_exact: true, keeps_starts: true, ..Self::plain::<G>(G::parser_tables()) }
    }

    /// For a parse that goes on after errors.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn recovering<G: Generated>() -> Self {
        Self {
            keeps_starts: true,
            stops_at_mistakes: false,
            ..Self::plain::<G>(G::parser_tables())
        }
    }
}

/// Why a run of the core has ended. `E` is the sink's error.
pub enum Stop<E> {
    /// The input is a sentence.
    Accepted,
    /// It has come to its pause, or the source has no token yet.
    Paused,
    /// A syntax error, a lexical error or a limit. After an exact run, `Core::error` describes it.
    DeadEnd,
    /// The next step would reduce by this `#[mistake]`.
    Mistake(ProductionId),
    /// There are several ways to go on with this token. `Core::run` never stops for that.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "forks allocate"))]
    Fork(Token),
    /// The sink has refused an event.
    Sink(E),
}
