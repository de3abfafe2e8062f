//! Two facts that spread from a type or rule to those that use it.
//!
//! A type needs a lifetime if anything in it does, at any depth: a struct with a field of borrowed
//! text needs `'input`, and so does an enum of such structs. A rule can be empty if all the terms
//! of some alternative can. That is the textbook's *nullable*, found here before there are
//! productions.

use super::infer::{Arguments, Deriver};
use super::model::ValueType;
use super::spelling::mentions;
use crate::ast::{self, Atom, Form, Repetition, spelling};
use crate::diagnostic::Diagnostics;
use crate::generics::Generic;
use crate::names;
use quote::ToTokens;

impl Deriver<'_> {
    /// Gives each type the lifetimes that it holds. A type that would hold any other generic of the
    /// grammar is reported and left out.
    pub(super) fn find_lifetimes(&mut self, diagnostics: &mut Diagnostics) {
        let input = Generic::lifetime(names::generated("input"));
        let mut generics = vec![&input];
        generics.extend(self.file.header.generics.iter().filter(|it| it.name != "input"));
        for generic in generics {
            let name = generic.name.to_string();
            let has_generic = |ty: &ValueType| match ty {
                ValueType::Text => name == "input",
                ValueType::Written(written, parameters, _) => {
                    !parameters.contains(&name)
                        && mentions(written.to_token_stream(), generic.is_lifetime(), &name)
                }
                _ => false,
            };
            if generic.is_lifetime() {
                for id in self.ast.types_containing(&has_generic).iter() {
                    self.ast.types[id].lifetimes.push(generic.name.clone());
                }
                continue;
            }
            for ty in &mut self.ast.types {
                if ty.contents().iter().any(|it| it.any(&has_generic)) {
                    let message = format!(
                        "`{}` would hold the grammar's `{name}`, and a derived type cannot",
                        ty.name
                    );
                    diagnostics
                        .error(&ty.written, message)
                        .help("give its rule a type and actions");
                    ty.is_faulty = true;
                }
            }
        }
        // A type that contains one that is left out must be left out too.
        let is_faulty = |ty: &ValueType| match *ty {
            ValueType::Derived(id, _) => self.ast.types[id].is_faulty,
            _ => false,
        };
        let dependents = self.ast.types_containing(&is_faulty);
        for id in dependents.iter() {
            self.ast.types[id].is_faulty = true;
        }
    }

    /// Finds the rules and the types whose values may cover no token.
    pub(super) fn find_empty(&mut self) {
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for (index, rule) in self.file.rules.iter().enumerate().rev() {
                let root = self.root(index);
                for alternative in &rule.alternatives {
                    if !alternative.terms.iter().all(|it| self.can_be_empty(it, rule)) {
                        continue;
                    }
                    has_changed |= self.empty_rules.insert(index);
                    self.ast.types[root].can_be_empty = true;
                    if let Some(label) = &alternative.attributes.label
                        && let Some(id) = self.label_type(root, label)
                    {
                        self.ast.types[id].can_be_empty = true;
                    }
                }
            }
        }
    }

    /// Whether `term`, which stands in `rule`, may cover no token. A parameter is assumed to.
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
