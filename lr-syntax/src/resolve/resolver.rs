//! The state that all parts of resolution share.

use super::{RuleId, Scope, Term};
use crate::ast;
use crate::derived::{Deriver, Symbol};
use crate::diagnostic::Diagnostics;
use crate::types::Type;
use lr_core::collections::{CollectVec, SortedMap};
use std::rc::Rc;

/// What a parameter of a rule stands for.
pub(super) struct Argument {
    pub parameter: String,
    pub term: Rc<Term>,
}

/// The arguments of the rule that is being resolved.
pub(super) type Arguments = Vec<Argument>;

/// Their types, for the deriver.
pub(super) fn symbols(arguments: &Arguments) -> Vec<Symbol<Type>> {
    arguments
        .iter()
        .map(|it| Symbol { ty: it.term.ty.clone(), is_valued: it.term.valued })
        .collect_vec()
}

/// A rule, and the arguments that it was made with.
pub(super) struct Instance {
    pub rule: RuleId,
    pub arguments: Arguments,
}

/// What the groups keep that are being resolved.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keeping {
    /// The values that a written action would see.
    Usual,
    /// The value of each binding in them, for the fields of a derived struct.
    Bindings,
    /// The usual values, for one field. The options of a choice need not agree on their sugar.
    Field,
}

pub(super) struct Resolver<'a> {
    pub file: &'a ast::File,
    pub diagnostics: &'a mut Diagnostics,
    pub scope: Scope,
    /// By name: the index of a rule's declaration.
    pub declarations: SortedMap<String, usize>,
    /// By key: the rules made so far.
    pub instances: SortedMap<String, RuleId>,
    /// The rules whose alternatives are still to be resolved. Taking the newest first finds
    /// endless instantiation at once.
    pub pending: Vec<Instance>,
    pub instantiations: usize,
    /// The alternative that is being resolved, and how many lists it has had. Together they name a
    /// list in the same way for all instances of a rule.
    pub alternative_order: usize,
    pub lists_in_alternative: usize,
    /// By an alternative's order and the types in it: its action, which the instances of a rule share.
    pub actions: SortedMap<String, usize>,
    /// It is there if the header has `#[ast]`.
    pub deriver: Option<Deriver<'a>>,
    pub keeping: Keeping,
}
