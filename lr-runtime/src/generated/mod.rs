//! What `grammar!` hands to the runtime, and the small types that its code works with.
//!
//! [`Generated`](grammar::Generated) is the centre: a type for each grammar, whose functions give
//! constant tables. The rest of the runtime is generic over it, so each grammar gets a parser of its
//! own in which the features that it lacks have folded away.

pub mod auxiliary;
#[cfg(feature = "alloc")]
pub mod derived;
pub mod grammar;
pub mod hook;
pub mod phrases;
#[cfg(feature = "alloc")]
pub mod positions;
pub mod scan;
pub mod terminal;
pub mod values;
