//! Resolves names, fills in the parameters of rules, and works out the type of every symbol.
//!
//! All sugar becomes sequences and choices here. `x?` is a choice between `Some(x)` and `None`,
//! `x+` is a rule of its own, and `x*` is a choice between that and an empty list.

mod alternatives;
mod levels;
mod precedence;
mod resolver;
mod rules;
mod scope;
mod sugar;
mod terms;
mod tokens;

pub use levels::Levels;
pub(crate) use levels::Member;
pub(crate) use rules::resolve;
pub use scope::{
    Action, ActionId, Build, Construction, PrecedenceOverride, Rule, RuleId, Scope, Sequence, Term,
    TermKind, TypedBinding,
};
pub use tokens::{Token, TokenId, Tokens};
