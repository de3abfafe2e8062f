//! Declares the rules, and resolves each that is declared or instantiated.
//!
//! A rule gets its id and its type first, and then waits in a work list for its alternatives to be
//! resolved. So rules can refer to each other in any order, without recursion here. Resolving a use
//! such as `parens<expr>` adds that instance to the list, if it is new.

use super::resolver::{Arguments, GroupValues, Instance, Resolver};
use super::{Action, Levels, RuleId, Scope, Tokens};
use crate::ast::{self, spelling};
use crate::derived::{Ast, Deriver};
use crate::diagnostic::Diagnostics;
use lr_core::bit_set::BitSet;
use lr_core::collections::{CollectVec, SortedMap};

/// Resolves `file`, and derives the types of its AST if it has `#[ast]`.
pub(crate) fn resolve(file: &ast::File, diagnostics: &mut Diagnostics) -> (Scope, Option<Ast>) {
    let tokens = Tokens::declare(file, diagnostics);
    // The deriver reads a table of its own, because resolution goes on adding tokens to the first.
    let derives_ast = file.header.attributes.ast.is_some();
    let declared = derives_ast.then(|| Tokens::declare(file, &mut diagnostics.scratch()));
    let token_type = |atom: &ast::Atom| declared.as_ref()?.symbol(atom, file.external.is_some());
    let deriver = Deriver::new(file, &token_type, diagnostics);
    let scope = Scope {
        tokens,
        levels: Levels::default(),
        rules: Vec::new(),
        actions: Vec::new(),
        intact: true,
        has_positions: false,
    };
    let mut resolver = Resolver {
        file,
        diagnostics,
        scope,
        declarations: SortedMap::new(),
        instances: SortedMap::new(),
        pending: Vec::new(),
        instantiations: 0,
        alternative_order: 0,
        lists_in_alternative: 0,
        actions: SortedMap::new(),
        deriver,
        group_values: GroupValues::Usual,
    };
    resolver.declare_rules();
    resolver.declare_levels();
    // The list is a stack, and the declared rules are to come off it in source order.
    resolver.pending.reverse();
    while let Some(Instance { rule, arguments }) = resolver.pending.pop() {
        resolver.resolve_rule(rule, &arguments);
    }
    resolver.check_uninstantiated_rules();
    resolver.mark_contextual();
    resolver.check_feature_combinations();
    (resolver.scope, resolver.deriver.map(Deriver::finish))
}

impl Resolver<'_> {
    /// Records the name of each rule, and puts those without parameters on the work list.
    fn declare_rules(&mut self) {
        for (index, rule) in self.file.rules.iter().enumerate() {
            let name = spelling(&rule.name);
            let token = self.scope.tokens.named(&name).map(|token| self.scope.tokens[token].span);
            let earlier = self.declarations.get(&name).map(|&it| self.file.rules[it].name.span());
            if name == "error" {
                self.diagnostics
                    .error(&rule.name, "`error` is reserved for recovery")
                    .help("choose another name");
            } else if let Some(earlier) = token.or(earlier) {
                let error = self.diagnostics.duplicate(&rule.name, &format!("`{name}`"), earlier);
                if token.is_none() {
                    error.help(format!("to add alternatives to it, write `extend rule {name}`"));
                }
                self.scope.intact = false;
            } else {
                self.declarations.insert(name, index);
                if rule.parameters.is_empty() {
                    self.instance(index, Vec::new());
                } else if !rule.visibility.is_empty() {
                    let help = "make an entry of one use of it, \
                                as in `pub rule numbers -> … { list<NUM> }`";
                    self.diagnostics
                        .error(&rule.name, "a rule with parameters cannot be `pub`")
                        .help(help);
                }
            }
        }
    }

    /// Resolves the alternatives of a rule, and its `#[missing]`.
    fn resolve_rule(&mut self, id: RuleId, arguments: &Arguments) {
        let Some(declaration) = self.scope.rules[id].declaration else { return };
        let rule = &self.file.rules[declaration];
        let ty = self.scope.rules[id].ty.clone();
        let mut alternatives = Vec::new();
        for written in &rule.alternatives {
            alternatives.push(self.alternative(declaration, written, &ty, arguments));
        }
        self.scope.rules[id].alternatives = alternatives;
        let Some(code) = &rule.attributes.missing else { return };
        if rule.attributes.inline {
            let error = self.diagnostics.error(code.place, "an inline rule cannot have #[missing]");
            error.help("put it on the rule that uses this one, or take #[inline] off");
        }
        self.scope.rules[id].missing = Some(self.scope.actions.len());
        self.scope.actions.push(Action {
            bindings: Vec::new(),
            code: ast::Code { may_fail: false, gives_result: false, ..code.clone() },
            spans: vec![None; code.spans.len()],
            takes_error: false,
            adds_height: false,
            ty,
            lints: rule.attributes.lints.clone(),
        });
    }

    /// Resolves each rule with parameters that nothing uses, once and with unknown arguments, so
    /// that the faults in it are reported too.
    fn check_uninstantiated_rules(&mut self) {
        let used: BitSet = self.scope.rules.iter().filter_map(|rule| rule.declaration).collect();
        let unused = self.declarations.values().copied().filter(|&it| !used.contains(it));
        for index in unused.collect_vec() {
            let parameters = self.file.rules[index].parameters.iter();
            let arguments =
                parameters.map(|name| self.unknown(&spelling(name), name.into())).collect_vec();
            self.instance(index, arguments);
            if let Some(Instance { rule, arguments }) = self.pending.pop() {
                self.resolve_rule(rule, &arguments);
            }
            self.pending.clear();
        }
    }

    /// Reports features that lack another which they need, or that cannot be used together.
    fn check_feature_combinations(&mut self) {
        let file = self.file;
        let of_tokens = file.tokens.iter().filter_map(|it| it.action.as_ref());
        for code in self.scope.actions.iter().map(|it| &it.code).chain(of_tokens) {
            if code.gives_result && file.error.is_none() {
                self.diagnostics
                    .error(code.place, "`=>?` needs an error type")
                    .help("add `type Error = …;` to the grammar");
            }
            if !code.spans.is_empty() && file.position.is_some() {
                let message = "`span!` gives offsets, and this grammar has `type Position`";
                self.diagnostics.error(code.place, message).help("bind `@start` and `@end`");
            }
        }
        if file.external.is_none()
            && let Some(position) = &file.position
            && let Some(first_token) = position.clone().into_iter().next()
        {
            let message = "`type Position` needs `extern` tokens, which bring their positions";
            self.diagnostics.error(first_token.span(), message);
        }
        let allocates = self.scope.has_positions
            || file.position.is_some()
            || file.owns_errors()
            || file.error_borrows_or_is_generic;
        if allocates && file.header.attributes.capacity.is_some() {
            let message = "#[capacity] cannot go with positions, #[recovery(owned)] \
                           or an error type that borrows";
            self.diagnostics.error(&file.header.name, message);
        }
    }

    /// Marks each `contextual token`, and each token in a `contextual` list.
    fn mark_contextual(&mut self) {
        for token in &mut self.scope.tokens.all {
            if let Some(declared) = token.declaration.map(|it| &self.file.tokens[it])
                && declared.is_contextual
            {
                token.contextual = Some(token.span);
                token.forks = declared.attributes.fork.is_some();
            }
        }
        for ast::Contextual { atom, forks, allow_unused } in &self.file.contextual {
            if let Some(id) = self.token(atom) {
                let token = &mut self.scope.tokens[id];
                token.contextual = Some(atom.span());
                token.allow_unused |= allow_unused;
                token.forks |= forks;
            }
        }
    }
}
