//! The state that all parts of resolution share. The methods of [`Resolver`] are in the other files
//! of this module, by subject.

use super::{ActionId, RuleId, Scope, Term};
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

/// The types of `arguments`, as the [`Deriver`] takes them.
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

/// Which values a group keeps. Only a derived action needs any but the usual ones.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum GroupValues {
    /// The values that a written action would see.
    Usual,
    /// The value of each binding in the group, for the fields of a derived struct.
    Bindings,
    /// The usual values, inside the binding of one field. The options of a choice may differ in
    /// their sugar, and so in their types.
    Field,
}

/// Builds the [`Scope`] of a file.
pub(super) struct Resolver<'a> {
    pub file: &'a ast::File,
    pub diagnostics: &'a mut Diagnostics,
    pub scope: Scope,
    /// By name: the index of a rule's declaration.
    pub declarations: SortedMap<String, usize>,
    /// The instances and lists made so far, by a key that is equal for uses which share one rule.
    /// Under keys of another form, it also has each
    /// [`first_instance`](super::Rule::first_instance).
    pub instances: SortedMap<String, RuleId>,
    /// The rules whose alternatives are still to be resolved. Taking the newest first finds
    /// endless instantiation at once.
    pub pending: Vec<Instance>,
    /// How many instances of rules with parameters there are. It is `usize::MAX` once a limit on
    /// them has been reported.
    pub instantiations: usize,
    /// The [`order`](ast::Alternative::order) of the alternative that is being resolved.
    pub alternative_order: usize,
    /// How many lists that alternative has had so far. With its order, this identifies a list in
    /// the source, whichever instance of the rule is being resolved.
    pub lists_in_alternative: usize,
    /// The action of each alternative, by its order and the types in it. Instances of a rule that
    /// agree in those share one action.
    pub actions: SortedMap<String, ActionId>,
    /// Derives types and actions, if the header has `#[ast]`.
    pub deriver: Option<Deriver<'a>>,
    /// Which values the groups keep in the term that is being resolved.
    pub group_values: GroupValues,
}
