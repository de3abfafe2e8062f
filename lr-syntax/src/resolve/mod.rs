//! Resolves names, fills in the parameters of rules, and works out the type of every symbol.
//!
//! It turns the syntax tree into a [`Scope`], whose rules have no parameters and no sugar. A rule
//! with parameters gives one *instance* for each distinct list of arguments, and sugar becomes
//! sequences and choices:
//!
//! ```text
//! rule parens<X> { "(" X ")" }          parens<NUM> = "(" NUM ")"
//! rule call { NAME parens<NUM>? }       call = NAME (parens<NUM> | nothing)
//! ```
//!
//! A name that cannot be resolved is reported, and becomes a token of its own with an unknown type.
//! So later passes never meet a missing symbol. Start reading at `resolve` in `rules.rs`.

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
