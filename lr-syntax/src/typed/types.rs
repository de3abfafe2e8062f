//! Makes a type of each rule and label.

use super::bindings::{Bindings, Bound, Fault, Walk};
use super::fields::Numbering;
use super::names::{self, TypeNames};
use super::{Accessor, NodeType, Nodes, Shape, Variant};
use crate::ast::{self, spelling};
use crate::diagnostic::{Diagnostics, Place};
use crate::limits;
use crate::lower::Lowered;
use crate::resolve::{RuleId, Scope, TermKind};
use lr_core::collections::{CollectVec, SortedMap};
use lr_core::grammar::ProductionId;
use proc_macro2::{Ident, TokenStream};

/// The typed nodes, if the header asks for them. Whatever has a fault is left out.
pub(crate) fn nodes(
    file: &ast::File,
    scope: &Scope,
    lowered: &Lowered,
    diagnostics: &mut Diagnostics,
) -> Option<Nodes> {
    let written = file.header.attributes.nodes.as_ref()?;
    if spelling(written) == spelling(&file.header.name) {
        let error = diagnostics.error(written, "the module and the grammar have the same name");
        error.help("choose another, as in #[nodes(ast)]");
        return None;
    }
    let module = names::checked(&spelling(written), "module", written, diagnostics)?;
    refuse_labels_in_inline_rules(file, diagnostics);

    let mut instances = SortedMap::<usize, Vec<RuleId>>::new();
    for (id, rule) in scope.rules.iter().enumerate() {
        if let (Some(declaration), Some(_)) = (rule.declaration, lowered.nonterminals[id]) {
            instances.get_or_default(declaration).push(id);
        }
    }
    let mut names = TypeNames::default();
    let rule_names = instances
        .keys()
        .filter_map(|&it| Some((it, names.of_rule(&file.rules[it].name, diagnostics)?)))
        .collect();
    let walk = Walk::new(scope, Numbering::new(lowered));
    let mut builder = Builder {
        scope,
        diagnostics,
        walk,
        names,
        rule_names,
        types: Vec::new(),
        intact: lowered.intact,
    };
    for (&declaration, instances) in &instances {
        builder.rule(declaration, &file.rules[declaration], instances);
    }
    Some(Nodes { module, types: builder.types, codes: builder.walk.numbering.codes })
}

fn refuse_labels_in_inline_rules(file: &ast::File, diagnostics: &mut Diagnostics) {
    for rule in file.rules.iter().filter(|it| it.attributes.inline) {
        for label in rule.alternatives.iter().filter_map(|it| it.attributes.label.as_ref()) {
            diagnostics
                .error(label, "an inline rule leaves no node, so it cannot have a label")
                .help("label the alternative that uses it, or take #[inline] off");
        }
    }
}

struct Builder<'a> {
    scope: &'a Scope,
    diagnostics: &'a mut Diagnostics,
    walk: Walk<'a>,
    names: TypeNames,
    /// By declaration: the name of a rule's type.
    rule_names: SortedMap<usize, Ident>,
    types: Vec<NodeType>,
    /// Whether every alternative so far could be expanded. Only the first that cannot is reported.
    intact: bool,
}

impl Builder<'_> {
    /// A rule with parameters has one type for all its `instances`.
    fn rule(&mut self, declaration: usize, rule: &ast::Rule, instances: &[RuleId]) {
        let Some(name) = self.rule_names.get(&declaration).cloned() else { return };
        let has_labels = rule.alternatives.iter().any(|it| it.attributes.label.is_some());
        let shape = if has_labels && !rule.attributes.inline {
            Shape::Enum(self.variants(rule, instances))
        } else {
            self.structure(instances, &Vec::from_iter(0..rule.alternatives.len()))
        };
        let docs = rule.attributes.docs.clone();
        self.types.push(NodeType { name, rule: spelling(&rule.name), docs, shape });
    }

    fn variants(&mut self, rule: &ast::Rule, instances: &[RuleId]) -> Vec<Variant> {
        let mut labelled = SortedMap::<String, Vec<usize>>::new();
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            if let Some(label) = &alternative.attributes.label {
                labelled.get_or_default(spelling(label)).push(index);
            }
        }
        let mut variants = Vec::new();
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            match &alternative.attributes.label {
                Some(label) => {
                    let indices = &labelled[&spelling(label)];
                    if indices[0] == index {
                        variants.extend(self.labelled(label, rule, instances, indices));
                    }
                }
                None => instances
                    .iter()
                    .for_each(|&id| self.unlabelled(alternative, id, index, &mut variants)),
            }
        }
        variants
    }

    /// The variant for the alternatives at `indices`. Its struct is added to the types.
    fn labelled(
        &mut self,
        label: &Ident,
        rule: &ast::Rule,
        instances: &[RuleId],
        indices: &[usize],
    ) -> Option<Variant> {
        let name = self.names.of_label(label, self.diagnostics)?;
        let mut docs = TokenStream::new();
        for &index in indices {
            docs.extend(rule.alternatives[index].attributes.docs.clone());
        }
        let shape = self.structure(instances, indices);
        let ty = NodeType { name: name.clone(), rule: spelling(&rule.name), docs, shape };
        let docs = self.types.push_mut(ty).docs.clone();
        Some(Variant {
            name,
            docs,
            productions: self.productions(instances, indices),
            holds_child: false,
        })
    }

    /// Adds the alternative at `index` of the rule `id` to the variant of the one rule that it is.
    fn unlabelled(
        &mut self,
        written: &ast::Alternative,
        id: RuleId,
        index: usize,
        variants: &mut Vec<Variant>,
    ) {
        let TermKind::Sequence(sequence) = &self.scope.rules[id].alternatives[index].kind else {
            return;
        };
        let declaration = match &sequence.items[..] {
            [only] => match only.kind {
                TermKind::Rule(child) if !self.scope.rules[child].inline => {
                    self.scope.rules[child].declaration
                }
                TermKind::Token { .. } if !only.ty.is_known() => return,
                _ => None,
            },
            _ => None,
        };
        let Some(declaration) = declaration else {
            self.diagnostics
                .error(written.place, "this alternative needs a label, as others of its rule have one")
                .help("put #[node(Label)] before it; only a single rule that leaves a node needs none");
            return;
        };
        let Some(name) = self.rule_names.get(&declaration) else { return };
        let productions = self.productions(&[id], &[index]);
        match variants.iter_mut().find(|it| it.name == *name) {
            Some(variant) => variant.productions.extend(productions),
            None => {
                let (name, docs) = (name.clone(), written.attributes.docs.clone());
                variants.push(Variant { name, docs, productions, holds_child: true });
            }
        }
    }

    fn productions(&self, instances: &[RuleId], indices: &[usize]) -> Vec<ProductionId> {
        let numbering = &self.walk.numbering;
        let of_rule = |&id| indices.iter().flat_map(move |&index| numbering.productions(id, index));
        instances.iter().flat_map(of_rule).copied().collect_vec()
    }

    /// The struct for the alternatives at `indices`.
    fn structure(&mut self, instances: &[RuleId], indices: &[usize]) -> Shape {
        let mut alternatives = Vec::new();
        for &id in instances {
            for &index in indices {
                match self.walk.alternative(id, index) {
                    Ok(bindings) => alternatives.push(bindings),
                    Err(fault) => {
                        self.report(fault, self.scope.rules[id].alternatives[index].place)
                    }
                }
            }
        }
        let bindings = Bindings::of_choice(alternatives).0.into_values();
        let accessors = bindings.into_iter().filter_map(|bound| self.accessor(bound)).collect_vec();
        Shape::Struct { productions: self.productions(instances, indices), accessors }
    }

    fn accessor(&mut self, Bound { name, fields, cardinality, rule }: Bound) -> Option<Accessor> {
        let ty =
            rule.and_then(|id| self.rule_names.get(&self.scope.rules[id].declaration?)).cloned();
        Some(Accessor { name: names::method(&name, self.diagnostics)?, fields, cardinality, ty })
    }

    fn report(&mut self, fault: Fault, place: Place) {
        if !std::mem::take(&mut self.intact) {
            return;
        }
        match fault {
            Fault::Recursive(id) => {
                let rule = &self.scope.rules[id];
                let message = format!("`{}` uses itself, so it cannot be #[inline]", rule.name);
                self.diagnostics
                    .error(rule.place, message)
                    .note("under #[nodes], a use in a list counts too")
            }
            Fault::TooLarge => self
                .diagnostics
                .error(
                    place,
                    "the typed nodes are too large once lists and inline rules are expanded",
                )
                .note(format!(
                    "the limits are {} symbols, {} levels, and {} ways to bind a child or a list",
                    limits::GRAMMAR_SIZE,
                    limits::EXPANDED_NESTING,
                    limits::FIELDS
                )),
        };
    }
}
