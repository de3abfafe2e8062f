//! What the `lr` command and the property tests need beyond [`__private`](crate::__private), to run
//! tables that they have just built. **Internal**: it may change in any release.

pub use crate::event::{Event, LocatedEvent};
pub use crate::glr::graph::{Arena, Graph};
pub use crate::glr::readings::Readings;
pub use crate::glr::recogniser::Recogniser;
pub use crate::lexer::general::{Lexer, Position};
pub use crate::lexer::host::Host;
pub use crate::parse::Start;
pub use crate::source::{CanShift, DeadEnd, Limit, Progress, Source};
pub use crate::storage::HeapBuffer;
pub use crate::token::{Lexed, Token, span_of};
pub use crate::tree::parse::recover_tree;
