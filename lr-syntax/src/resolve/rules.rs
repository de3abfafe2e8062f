//! Declares the rules, and resolves each that is declared or instantiated.

use super::resolver::{Arguments, Instance, Keeping, Resolver};
use super::{Action, Levels, RuleId, Scope, Tokens};
use crate::ast::{self, spelling};
use crate::derived::{Ast, Deriver};
use crate::diagnostic::Diagnostics;
use lr_core::collections::CollectVec;

pub(crate) fn resolve(file: &ast::File, diagnostics: &mut Diagnostics) -> (Scope, Option<Ast>) {
    let tokens = Tokens::declare(file, diagnostics);
    // The deriver keeps the declared tokens to itself, as resolution adds others.
    let declared = file
        .header
        .attributes
        .ast
        .as_ref()
        .map(|_| Tokens::declare(file, &mut diagnostics.scratch()));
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
    let (declarations, instances, pending, actions) = Default::default();
    let mut resolver = Resolver {
        file,
        diagnostics,
        scope,
        declarations,
        instances,
        pending,
        instantiations: 0,
        alternative_order: 0,
        lists_in_alternative: 0,
        actions,
        deriver,
        keeping: Keeping::Usual,
    };
    resolver.declare_rules();
    resolver.declare_levels();
    resolver.pending.reverse();
    while let Some(Instance { rule, arguments }) = resolver.pending.pop() {
        resolver.resolve_rule(rule, &arguments);
    }
    resolver.check_unused_templates();
    resolver.mark_contextual();
    resolver.check_owning();
    (resolver.scope, resolver.deriver.map(Deriver::finish))
}

impl Resolver<'_> {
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
                    let help = "make an entry of one use of it, as in `pub rule numbers -> … { list<NUM> }`";
                    self.diagnostics
                        .error(&rule.name, "a rule with parameters cannot be `pub`")
                        .help(help);
                }
            }
        }
    }

    fn resolve_rule(&mut self, id: RuleId, arguments: &Arguments) {
        let Some(declaration) = self.scope.rules[id].declaration else { return };
        let (rule, ty) = (&self.file.rules[declaration], self.scope.rules[id].ty.clone());
        let alternatives =
            rule.alternatives.iter().map(|it| self.alternative(declaration, it, &ty, arguments));
        self.scope.rules[id].alternatives = alternatives.collect_vec();
        let Some(code) = &rule.attributes.missing else { return };
        if rule.attributes.inline {
            let error = self.diagnostics.error(code.place, "an inline rule cannot have #[missing]");
            error.help("put it on the rule that uses this one, or take #[inline] off");
        }
        self.scope.rules[id].missing = Some(self.scope.actions.len());
        self.scope.actions.push(Action {
            bindings: Vec::new(),
            code: ast::Code { may_leave: false, gives_result: false, ..code.clone() },
            spans: vec![None; code.spans.len()],
            takes_error: false,
            adds_level: false,
            ty,
            lints: rule.attributes.lints.clone(),
        });
    }

    /// A rule with parameters that nothing uses can still have unknown names in it.
    fn check_unused_templates(&mut self) {
        let used: lr_core::bit_set::BitSet =
            self.scope.rules.iter().filter_map(|rule| rule.declaration).collect();
        for index in
            self.declarations.values().copied().filter(|&it| !used.contains(it)).collect_vec()
        {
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

    /// Reports what cannot go with `type Position`, `=>?` and `#[recovery(owned)]`.
    fn check_owning(&mut self) {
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
        if let Some(first) = file
            .position
            .clone()
            .and_then(|it| it.into_iter().next())
            .filter(|_| file.external.is_none())
        {
            self.diagnostics.error(
                first.span(),
                "`type Position` needs `extern` tokens, which bring their positions",
            );
        }
        let allocates = self.scope.has_positions
            || file.position.is_some()
            || file.owns_errors()
            || file.is_error_local;
        if allocates && file.header.attributes.capacity.is_some() {
            let message = "#[capacity] cannot go with positions, #[recovery(owned)] or an error type that borrows";
            self.diagnostics.error(&file.header.name, message);
        }
    }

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
            if let Some(token) = self.token(atom) {
                self.scope.tokens[token].contextual = Some(atom.span());
                self.scope.tokens[token].allow_unused |= allow_unused;
                self.scope.tokens[token].forks |= forks;
            }
        }
    }
}
