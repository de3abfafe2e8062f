//! Makes a type of each rule and label.
//!
//! A rule without labels is a struct. A rule with labels is an enum, with a struct for each label:
//!
//! ```text
//! rule expr {                                  enum Expr
//!     #[node(Sum)] left:expr "+" right:expr,   the variant Sum, and a struct Sum
//!     call,                                    the variant Call, with the type of `call`
//!     "(" expr ")",                            a wrapper, which stands for the `expr` in it
//! }
//! ```
//!
//! The rules that `#[same_as]` joins are a *family*, and share the type of its *root*. A root is
//! given as the index of its declaration.

use super::bindings::{Bindings, Bound, Fault, Walk, has_only_literals};
use super::fields::Numbering;
use super::{Accessor, Content, NodeType, Nodes, Shape, Variant, Wrapper};
use crate::ast::{self, spelling};
use crate::diagnostic::{Diagnostics, Place};
use crate::limits;
use crate::lower::Lowered;
use crate::names::{self, TypeNames};
use crate::resolve::{RuleId, Scope, Term, TermKind};
use lr_core::collections::{CollectVec, Sort, SortedMap};
use lr_core::grammar::ProductionId;
use proc_macro2::{Ident, TokenStream};
use std::rc::Rc;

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

    // By root: the rules of its family that leave nodes, in all their instances.
    let mut instances = SortedMap::<usize, Vec<RuleId>>::new();
    for (id, rule) in scope.rules.iter().enumerate() {
        if let Some(declaration) = rule.declaration
            && lowered.nonterminals[id].is_some()
        {
            let root = file.rules[declaration].root.unwrap_or(declaration);
            instances.get_or_default(root).push(id);
        }
    }
    let mut names = TypeNames::of("typed node");
    let mut rule_names = SortedMap::new();
    for &root in instances.keys() {
        if let Some(name) = names.of_rule(&file.rules[root].name, diagnostics) {
            rule_names.insert(root, name);
        }
    }
    let walk = Walk::new(file, scope, Numbering::new(lowered));
    let mut builder = Builder {
        file,
        instances: &instances,
        scope,
        diagnostics,
        walk,
        names,
        rule_names,
        types: Vec::new(),
        intact: lowered.intact,
    };
    for &root in instances.keys() {
        builder.add_family(root);
    }
    Some(Nodes { module, types: builder.types, fields: builder.walk.numbering.finish() })
}

/// An alternative of an instance of a rule: the rule, and the alternative's position in it.
type AlternativeId = (RuleId, usize);

struct Builder<'a> {
    file: &'a ast::File,
    /// By root: the rules of its family that leave nodes.
    instances: &'a SortedMap<usize, Vec<RuleId>>,
    scope: &'a Scope,
    diagnostics: &'a mut Diagnostics,
    walk: Walk<'a>,
    names: TypeNames,
    /// By root: the name of a rule's type.
    rule_names: SortedMap<usize, Ident>,
    types: Vec<NodeType>,
    /// Whether every alternative so far could be expanded. Only the first that cannot is reported.
    intact: bool,
}

impl<'a> Builder<'a> {
    /// Adds the one type that all instances of all rules in the family of `root` have, and the
    /// structs of its labels.
    fn add_family(&mut self, root: usize) {
        let Some(name) = self.rule_names.get(&root).cloned() else { return };
        let rule = &self.file.rules[root];
        let alternatives = self.alternatives(root);
        let mut wrappers = Vec::new();
        let has_labels = alternatives.iter().any(|&it| self.written(it).attributes.label.is_some());
        let shape = if has_labels && !rule.attributes.inline {
            Shape::Enum(self.variants(root, &alternatives, &mut wrappers))
        } else {
            self.struct_shape(&alternatives)
        };
        let docs = rule.attributes.docs.clone();
        self.types.push(NodeType { name, rule: spelling(&rule.name), docs, wrappers, shape });
    }

    /// The alternatives of the family of `root`, in the order in which they are written.
    fn alternatives(&self, root: usize) -> Vec<AlternativeId> {
        let Some(instances) = self.instances.get(&root) else { return Vec::new() };
        let mut all = Vec::new();
        for &id in instances {
            for index in 0..self.scope.rules[id].alternatives.len() {
                all.push((id, index));
            }
        }
        all.order_by(|&it| self.written(it).order);
        all
    }

    fn written(&self, (id, index): AlternativeId) -> &'a ast::Alternative {
        let declaration = self.scope.rules[id].declaration.expect("a list has no typed node");
        &self.file.rules[declaration].alternatives[index]
    }

    /// The root of the family of a rule. A list has none.
    fn root(&self, id: RuleId) -> Option<usize> {
        let declaration = self.scope.rules[id].declaration?;
        Some(self.file.rules[declaration].root.unwrap_or(declaration))
    }

    /// The variants of the enum of `root`. The alternatives that need none are added to `wrappers`.
    fn variants(
        &mut self,
        root: usize,
        alternatives: &[AlternativeId],
        wrappers: &mut Vec<Wrapper>,
    ) -> Vec<Variant> {
        let label = |it: AlternativeId| self.written(it).attributes.label.as_ref();
        let labels = alternatives.iter().map(|&it| label(it)).collect_vec();
        let mut by_label = SortedMap::<String, Vec<AlternativeId>>::new();
        for (&alternative, label) in alternatives.iter().zip(&labels) {
            if let Some(label) = label {
                by_label.get_or_default(spelling(label)).push(alternative);
            }
        }
        let first_struct = self.types.len();
        let mut variants = Vec::new();
        for (&alternative, label) in alternatives.iter().zip(labels) {
            let Some(label) = label else {
                self.add_unlabelled(root, alternative, &mut variants, wrappers);
                continue;
            };
            // A label's variant takes the place of the first alternative that has the label.
            let with_label = &by_label[&spelling(label)];
            if with_label[0] == alternative
                && let Some(variant) = self.labelled_variant(label, root, with_label)
            {
                variants.push(variant);
            }
        }
        for ty in &mut self.types[first_struct..] {
            ty.wrappers.clone_from(wrappers);
        }
        variants
    }

    /// The variant for the `alternatives` of a label. Its struct is added to the types.
    fn labelled_variant(
        &mut self,
        label: &Ident,
        root: usize,
        alternatives: &[AlternativeId],
    ) -> Option<Variant> {
        let mut written = alternatives.iter().map(|&it| self.written(it)).collect_vec();
        // The instances of a rule with parameters repeat its alternatives.
        written.dedup_by_key(|it| it.order);
        let docs: TokenStream = written.iter().map(|it| it.attributes.docs.clone()).collect();
        let productions = self.productions(alternatives);
        let shape = self.struct_shape(alternatives);
        // A label without bindings makes no type in a derived AST, so two enums may both have it.
        // Here they share its struct.
        let can_share = |known: &&mut NodeType| {
            spelling(&known.name) == spelling(label)
                && is_struct_without_accessors(&shape)
                && is_struct_without_accessors(&known.shape)
                && !self.rule_names.values().any(|name| *name == known.name)
        };
        let name = match self.types.iter_mut().find(can_share) {
            Some(NodeType { name, shape: Shape::Struct { productions: known, .. }, .. }) => {
                known.extend_from_slice(&productions);
                name.clone()
            }
            _ => {
                let name = self.names.of_label(label, self.diagnostics)?;
                let rule = spelling(&self.file.rules[root].name);
                self.types.push(NodeType {
                    name: name.clone(),
                    rule,
                    docs: docs.clone(),
                    wrappers: Vec::new(),
                    shape,
                });
                name
            }
        };
        Some(Variant { name, docs, productions, content: Content::Labelled })
    }

    /// Adds an alternative without a label to the variant of the one rule in it. If that rule is of
    /// the family of `root`, the alternative is added to the `wrappers` instead.
    fn add_unlabelled(
        &mut self,
        root: usize,
        alternative: AlternativeId,
        variants: &mut Vec<Variant>,
        wrappers: &mut Vec<Wrapper>,
    ) {
        let written = self.written(alternative);
        let (id, index) = alternative;
        let term = &self.scope.rules[id].alternatives[index];
        let TermKind::Sequence(sequence) = &term.kind else { return };
        let mut items = sequence.items.iter().collect_vec();
        if items.len() > 1 {
            items.retain(|it| !self.is_punctuation(it));
        }
        let child = match items[..] {
            [only] if let TermKind::Rule(child) = only.kind => {
                self.root(child).map(|root| (child, root))
            }
            // An unknown name has been reported already.
            [only] if matches!(only.kind, TermKind::Token { .. }) && !only.ty.is_known() => return,
            _ => None,
        };
        let Some((child, child_root)) = child else {
            let message = "this alternative needs a label, as others of its rule have one";
            let help = "put #[node(Label)] before it; \
                only one rule, with nothing but literals around it, needs none";
            self.diagnostics.error(written.place, message).help(help);
            return;
        };
        let productions = self.productions(&[alternative]);
        let child_productions = self.productions(&self.alternatives(child_root));
        let (name, content) = match self.scope.rules[child].declaration {
            Some(declaration) if self.scope.rules[child].inline => {
                let rule = &self.file.rules[declaration].name;
                let name = names::upper_camel_case(&spelling(rule));
                (names::checked(&name, "variant", rule, self.diagnostics), Content::Inline)
            }
            _ if child_root == root => {
                wrappers.push(Wrapper { productions, child: child_productions });
                return;
            }
            _ => (self.rule_names.get(&child_root).cloned(), Content::Child(child_productions)),
        };
        let Some(name) = name else { return };
        match variants.iter_mut().find(|it| it.name == name) {
            Some(variant) => variant.productions.extend(productions),
            None => variants.push(Variant {
                name,
                docs: written.attributes.docs.clone(),
                productions,
                content,
            }),
        }
    }

    /// Whether `term` is only literals and tokens without a value, or a rule of nothing else.
    fn is_punctuation(&self, term: &Term) -> bool {
        self.is_plain_punctuation(term)
            || matches!(term.kind, TermKind::Rule(id) if self.is_punctuation_rule(id))
    }

    /// Whether `term` is only literals, or is a token without a value.
    fn is_plain_punctuation(&self, term: &Term) -> bool {
        let is_token = matches!(term.kind, TermKind::Token { .. });
        has_only_literals(self.scope, term) || is_token && !term.has_value()
    }

    /// Whether a rule has nothing but plain punctuation, with no label and no binding.
    fn is_punctuation_rule(&self, id: RuleId) -> bool {
        let rule = &self.scope.rules[id];
        let has_labels = rule.declaration.is_some_and(|it| {
            self.file.rules[it].alternatives.iter().any(|it| it.attributes.label.is_some())
        });
        let is_punctuation = |alternative: &Rc<Term>| {
            let TermKind::Sequence(sequence) = &alternative.kind else { return false };
            sequence.items.iter().all(|item| self.is_plain_punctuation(item))
                && sequence.bindings.iter().all(Option::is_none)
        };
        !has_labels && rule.alternatives.iter().all(is_punctuation)
    }

    /// The productions of these `alternatives`, in ascending order.
    fn productions(&self, alternatives: &[AlternativeId]) -> Vec<ProductionId> {
        let mut productions = Vec::new();
        for &(id, index) in alternatives {
            productions.extend_from_slice(self.walk.numbering.productions(id, index));
        }
        productions.order();
        productions
    }

    /// The struct for these `alternatives`.
    fn struct_shape(&mut self, alternatives: &[AlternativeId]) -> Shape {
        let mut all = Vec::new();
        for &(id, index) in alternatives {
            match self.walk.alternative(id, index) {
                Ok(bindings) => all.push(bindings),
                Err(fault) => self.report(fault, self.scope.rules[id].alternatives[index].place),
            }
        }
        let bindings = Bindings::of_choice(all).0.into_values();
        let accessors = bindings.into_iter().filter_map(|bound| self.accessor(bound)).collect_vec();
        Shape::Struct { productions: self.productions(alternatives), accessors }
    }

    fn accessor(&mut self, Bound { name, fields, cardinality, rule }: Bound) -> Option<Accessor> {
        let ty = rule.and_then(|root| self.rule_names.get(&root)).cloned();
        Some(Accessor { name: names::method(&name, self.diagnostics)?, fields, cardinality, ty })
    }

    fn report(&mut self, fault: Fault, place: Place) {
        if !self.intact {
            return;
        }
        self.intact = false;
        match fault {
            Fault::Recursive(id) => {
                let rule = &self.scope.rules[id];
                let message = format!("`{}` uses itself, so it cannot be #[inline]", rule.name);
                let note = "under #[nodes], a use in a list counts too";
                self.diagnostics.error(rule.place, message).note(note);
            }
            Fault::TooLarge => {
                let message =
                    "the typed nodes are too large once lists and inline rules are expanded";
                self.diagnostics.error(place, message).note(format!(
                    "the limits are {} symbols, {} levels, and {} ways to bind a child or a list",
                    limits::GRAMMAR_SIZE,
                    limits::EXPANDED_NESTING,
                    limits::FIELDS
                ));
            }
        }
    }
}

fn is_struct_without_accessors(shape: &Shape) -> bool {
    matches!(shape, Shape::Struct { accessors, .. } if accessors.is_empty())
}
