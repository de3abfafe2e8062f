//! What the `lr` command, the benchmarks and the property tests need beyond [`__private`](crate::__private), to run
//! tables that they have just built. **Internal**: it may change in any release.

pub use crate::error::claims;
pub use crate::event::{Event, LocatedEvent};
pub use crate::generated::terminal::is_regex;
pub use crate::glr::graph::{Arena, Graph};
pub use crate::glr::readings::Readings;
pub use crate::glr::recogniser::Recogniser;
pub use crate::lexer::general::{Lexer, Position, choose_token};
pub use crate::lexer::host::Host;
pub use crate::lexer::ids::DfaState;
pub use crate::parse::Start;
pub use crate::recover::weights::{Cost, WEIGHTS, Weights};
pub use crate::source::{CanShift, DeadEnd, Limit, Progress, Source};
pub use crate::storage::HeapBuffer;
pub use crate::token::{Lexed, Token, span_of};
pub use crate::tree::node::{bindings, label};

use crate::{Grammar, Model, Recovered, Tree};

/// As [`Parser::recover_tree`](crate::Parser::recover_tree), without a model.
pub fn recover_tree<'input, G: Grammar>(
    start: &Start<G>,
    input: &'input G::Input,
) -> Recovered<G, Tree<'input, G::Input>> {
    crate::tree::parse::recover_tree(start, Model::EMPTY, input)
}

/// `model` with other `weights`, for the benchmark that fits them.
pub fn with_weights<G>(mut model: Model<G>, weights: Weights) -> Model<G> {
    model.weights = weights;
    model
}
