//! What spreads from one type or rule to those that use it: lifetimes, and whether it can be empty.

use super::infer::{Arguments, Deriver};
use super::model::ValueType;
use super::spelling::mentions;
use crate::ast::{self, Atom, Form, Repetition, spelling};
use crate::diagnostic::Diagnostics;
use crate::generics::Generic;
use crate::names;
use lr_core::collections::CollectVec;
use quote::ToTokens;

impl Deriver<'_> {
    /// Gives each type the lifetimes that it holds.
    pub(super) fn find_lifetimes(&mut self, diagnostics: &mut Diagnostics) {
        let input = Generic::lifetime(names::generated("input"));
        for generic in [&input]
            .into_iter()
            .chain(self.file.header.generics.iter().filter(|it| it.name != "input"))
        {
            let name = generic.name.to_string();
            let is_in = |ty: &ValueType| match ty {
                ValueType::Text => name == "input",
                ValueType::Written(written, parameters, _) => {
                    !parameters.contains(&name)
                        && mentions(written.to_token_stream(), generic.is_lifetime(), &name)
                }
                _ => false,
            };
            if generic.is_lifetime() {
                for id in self.ast.holders(&is_in).iter() {
                    self.ast.types[id].lifetimes.push(generic.name.clone());
                }
                continue;
            }
            for ty in
                self.ast.types.iter_mut().filter(|ty| ty.contents().iter().any(|it| it.any(&is_in)))
            {
                diagnostics
                    .error(
                        &ty.written,
                        format!(
                            "`{}` would hold the grammar's `{name}`, and a derived type cannot",
                            ty.name
                        ),
                    )
                    .help("give its rule a type and actions");
                ty.is_faulty = true;
            }
        }
        // What holds a type that is left out must be left out too.
        let faulty =
            (0..self.ast.types.len()).filter(|&it| self.ast.types[it].is_faulty).collect_vec();
        for id in self
            .ast
            .holders(&|ty| matches!(ty, ValueType::Derived(id, _) if faulty.contains(id)))
            .iter()
        {
            self.ast.types[id].is_faulty = true;
        }
    }

    /// Finds the types whose values may cover no token.
    pub(super) fn find_empty(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, rule) in self.file.rules.iter().enumerate().rev() {
                for alternative in &rule.alternatives {
                    if alternative.terms.iter().all(|it| self.can_be_empty(it, rule)) {
                        has_changed |= self.empty_rules.insert(index);
                        let root = self.root(index);
                        let label = alternative
                            .attributes
                            .label
                            .as_ref()
                            .and_then(|it| self.label_type(root, it));
                        for id in label.into_iter().chain([root]) {
                            self.ast.types[id].can_be_empty = true;
                        }
                    }
                }
            }
        }
    }

    /// Whether `term`, which stands in `rule`, may cover no token. A parameter may.
    pub(super) fn can_be_empty(&self, term: &ast::Term, rule: &ast::Rule) -> bool {
        match &term.form {
            Form::Call(name, _) if let Some([element, _]) = self.separated(term) => {
                !spelling(name).starts_with("sep1") || self.can_be_empty(element, rule)
            }
            Form::Atom(Atom::Name(name)) if rule.parameters.contains(name) => true,
            Form::Atom(_) | Form::Call(..) => self
                .rule_of(term, &Arguments::default())
                .is_some_and(|it| self.empty_rules.contains(it)),
            Form::Group(options) => {
                options.iter().any(|terms| terms.iter().all(|it| self.can_be_empty(it, rule)))
            }
            Form::Repeat(inner, Repetition::OneOrMore) => self.can_be_empty(inner, rule),
            Form::Repeat(..) | Form::Position(_) | Form::Restriction(_) => true,
        }
    }
}
