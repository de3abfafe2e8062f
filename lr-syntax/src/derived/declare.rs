//! Decides which types there are, and fills them in.
//!
//! ```text
//! rule call { callee:NAME "(" ")" }                    bindings make a struct
//! rule sign { #[node(Up)] "+", #[node(Down)] "-" }     labels make an enum
//! rule item { call, sign }                             so do rules of different types
//! ```
//!
//! Whether a rule is an enum of the last kind depends on the types of other rules, which may in
//! turn depend on it. The same holds for the parameters that a type needs. The set of enums and the
//! sets of parameters only ever grow, so the types are filled in again and again until none does.
//! Only the last round reports faults.

use super::checks::{check_header, check_labels};
use super::fields::{has_bindings, of_choice};
use super::infer::{Arguments, Deriver, Symbol};
use super::model::{Ast, DerivedType, Shape, TypeId, ValueType, Variant};
use crate::ast::{self, Atom, spelling};
use crate::diagnostic::Diagnostics;
use crate::names;
use crate::types::Type;
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, TokenStream};

/// What an alternative of an enum gives.
pub(super) enum AlternativeKind {
    /// The variant that has the name of its label.
    Labelled(String),
    /// No variant: its one value has the enum's type already, as in `"(" expr ")"`.
    PassThrough,
    /// The variant that holds the value of a `rule`, which is the term at `position`.
    HoldsRule { position: usize, rule: usize },
    /// Nothing: it needs a label, or its type is not known.
    Faulty,
}

impl<'a> Deriver<'a> {
    /// Derives the types of a grammar. There is no deriver unless the header has a valid `#[ast]`.
    pub(crate) fn new(
        file: &'a ast::File,
        token_type: &'a dyn Fn(&Atom) -> Option<Symbol<Type>>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let options = file.header.attributes.ast.clone()?;
        check_header(file, &options.module, diagnostics)?;
        check_labels(file, diagnostics);
        let mut types = Vec::new();
        for rule in &file.rules {
            let name = names::upper_camel_case(&spelling(&rule.name));
            types.push(undeclared_type(name, &rule.name, &rule.attributes.docs));
        }
        let ast = Ast {
            options,
            types,
            is_bytes: file.header.attributes.bytes,
            movable_types: Vec::new(),
        };
        let mut deriver = Self::empty(file, ast, token_type);
        deriver.declare();
        deriver.fill_silently(diagnostics);
        let mut has_grown = true;
        while has_grown {
            has_grown = deriver.find_parameters();
            has_grown |= deriver.find_enums();
            deriver.fill_silently(diagnostics);
        }
        deriver.fill(diagnostics);
        deriver.check_transparent(diagnostics);
        deriver.check_names(diagnostics);
        deriver.find_lifetimes(diagnostics);
        deriver.find_empty();
        deriver.ast.add_boxes();
        Some(deriver)
    }

    /// Declares the types that labels and bindings ask for.
    fn declare(&mut self) {
        for root in self.roots() {
            let alternatives = self.alternatives(root);
            for alternative in &alternatives {
                let is_bound = alternative.terms.iter().any(has_bindings);
                match &alternative.attributes.label {
                    Some(label) => {
                        self.ast.types[root].shape = Shape::Enum(Vec::new());
                        if is_bound && self.label_type(root, label).is_none() {
                            let ty = undeclared_type(spelling(label), label, &TokenStream::new());
                            self.labels.insert((root, spelling(label)), self.ast.types.len());
                            self.ast
                                .types
                                .push(DerivedType { shape: Shape::Struct(Vec::new()), ..ty });
                        }
                    }
                    None if is_bound && !self.ast.types[root].exists() => {
                        self.ast.types[root].shape = Shape::Struct(Vec::new())
                    }
                    None => {}
                }
            }
        }
    }

    /// Makes an enum of each rule whose alternatives give different rules' types. Says whether it
    /// made any.
    fn find_enums(&mut self) -> bool {
        let mut found = self.roots();
        found.retain(|&it| {
            !matches!(self.ast.types[it].shape, Shape::Enum(_)) && self.gives_different_types(it)
        });
        for &root in &found {
            self.ast.types[root].shape = Shape::Enum(Vec::new());
        }
        !found.is_empty() || self.find_recursive_enum()
    }

    /// Makes an enum of one rule that has no type because all its alternatives depend on it, as in
    /// `value { list<value>, map<value> }`, and says whether it did. Each such rule is taken for an
    /// enum on trial, to see whether its alternatives then give different types.
    fn find_recursive_enum(&mut self) -> bool {
        let mut untyped = self.roots();
        untyped.retain(|&it| {
            self.alternatives(it).len() > 1
                && self.infer_rule(it, &Arguments::of_declaration(&self.file.rules[it])).is_none()
        });
        for &root in &untyped {
            self.ast.types[root].shape = Shape::Enum(Vec::new());
            self.infer_all();
            if self.at_fixed_point(|it| it.gives_different_types(root)) {
                return true;
            }
            self.ast.types[root].shape = Shape::None;
        }
        false
    }

    /// Whether two alternatives of the family of `root` hold rules of different types.
    fn gives_different_types(&mut self, root: usize) -> bool {
        let mut types = Vec::new();
        for (alternative, arguments) in self.declared_alternatives(root) {
            if !alternative.terms.iter().any(has_bindings)
                && let AlternativeKind::HoldsRule { position, .. } =
                    self.alternative_kind(root, alternative, &arguments)
                && let Some(Symbol { ty, .. }) =
                    self.infer_symbol(&alternative.terms[position], &arguments)
                && ty.is_known()
            {
                types.push(ty);
            }
        }
        types.iter().any(|it| *it != types[0])
    }

    /// Gives each type the parameters that its contents mention. Says whether any has gained one.
    fn find_parameters(&mut self) -> bool {
        // Each type, after the root of the family that it belongs to.
        let mut types = self.roots().into_iter().map(|root| (root, root)).collect_vec();
        for (&(root, _), &id) in &self.labels {
            types.push((root, id));
        }
        let mut has_grown = false;
        for (root, id) in types {
            let contents = self.ast.types[id].contents();
            let mut parameters = Vec::new();
            for member in [root].iter().chain(&self.families[root]) {
                for name in self.file.rules[*member].parameters.iter().map(spelling) {
                    let is_mentioned = |ty: &ValueType| {
                        ty.any(&|it| matches!(it, ValueType::Parameter(it) if *it == name))
                    };
                    let had_it = self.ast.types[id].parameters.contains(&name);
                    if !parameters.contains(&name) && (had_it || contents.iter().any(is_mentioned))
                    {
                        parameters.push(name);
                    }
                }
            }
            has_grown |= parameters != self.ast.types[id].parameters;
            self.ast.types[id].parameters = parameters;
        }
        has_grown
    }

    /// What `alternative` gives if the family of `root` is an enum.
    pub(super) fn alternative_kind(
        &mut self,
        root: usize,
        alternative: &ast::Alternative,
        arguments: &Arguments,
    ) -> AlternativeKind {
        if let Some(label) = &alternative.attributes.label {
            return AlternativeKind::Labelled(spelling(label));
        }
        let Some(value) = self.infer_value(&alternative.terms, arguments) else {
            return AlternativeKind::Faulty;
        };
        match (&value.positions[..], value.symbol.ty) {
            (_, ValueType::Derived(id, _)) if id == root => AlternativeKind::PassThrough,
            (&[position], _)
                if value.symbol.is_valued
                    && let Some(rule) = self.rule_of(&alternative.terms[position], arguments) =>
            {
                AlternativeKind::HoldsRule { position, rule }
            }
            _ => AlternativeKind::Faulty,
        }
    }

    /// Infers all types afresh, and fills the derived ones in without reporting a fault.
    fn fill_silently(&mut self, diagnostics: &Diagnostics) {
        self.infer_all();
        self.at_fixed_point(|it| it.fill(&mut diagnostics.scratch()));
    }

    /// Gives each struct its fields and each enum its variants, by the types as they are known now.
    fn fill(&mut self, diagnostics: &mut Diagnostics) {
        for root in self.roots() {
            match self.ast.types[root].shape {
                Shape::None => {}
                Shape::Struct(_) => {
                    self.fill_struct(root, &self.declared_alternatives(root), diagnostics)
                }
                Shape::Enum(_) => self.fill_enum(root, diagnostics),
            }
        }
    }

    fn fill_struct(
        &mut self,
        id: TypeId,
        alternatives: &[(&ast::Alternative, Arguments)],
        diagnostics: &mut Diagnostics,
    ) {
        let mut options = Vec::new();
        for (alternative, arguments) in alternatives {
            options.push(self.fields(&alternative.terms, arguments, diagnostics));
        }
        let mut fields = of_choice(options, diagnostics);
        fields.retain(|field| {
            if spelling(&field.name) == "span" {
                diagnostics
                    .error(&field.name, "every derived struct already has a field `span`")
                    .help("choose another name for this binding");
                return false;
            }
            names::checked(&spelling(&field.name), "field", &field.name, diagnostics).is_some()
        });
        self.ast.types[id].shape = Shape::Struct(fields);
    }

    fn fill_enum(&mut self, root: usize, diagnostics: &mut Diagnostics) {
        let alternatives = self.declared_alternatives(root);
        let mut variants: Vec<Variant> = Vec::new();
        for (alternative, arguments) in &alternatives {
            let Some(variant) = self.variant(root, alternative, arguments, diagnostics) else {
                continue;
            };
            match variants.iter_mut().find(|it| it.name == variant.name) {
                Some(known)
                    if known.value == variant.value && known.is_label == variant.is_label =>
                {
                    known.docs.extend(variant.docs)
                }
                Some(known) => {
                    known.value = Some(ValueType::Unknown);
                    let message = format!("two different variants would be named `{}`", known.name);
                    let help = "put #[node(Label)] before this one, with another name";
                    diagnostics.error(alternative.place, message).help(help);
                }
                None => variants.push(variant),
            }
        }
        for variant in variants.iter().filter(|it| it.is_label) {
            if let Some(id) = self.label_type(root, &variant.written) {
                let mut with_label = alternatives.clone();
                with_label.retain(|(alternative, _)| {
                    let label = alternative.attributes.label.as_ref();
                    label.is_some_and(|it| spelling(it) == variant.name)
                });
                self.fill_struct(id, &with_label, diagnostics);
                self.ast.types[id].docs = variant.docs.clone();
            }
        }
        variants
            .retain(|it| names::checked(&it.name, "variant", &it.written, diagnostics).is_some());
        self.ast.types[root].shape = Shape::Enum(variants);
    }

    /// The variant that `alternative` makes in the enum of `root`, if it makes one.
    fn variant(
        &mut self,
        root: usize,
        alternative: &ast::Alternative,
        arguments: &Arguments,
        diagnostics: &mut Diagnostics,
    ) -> Option<Variant> {
        let label = alternative.attributes.label.as_ref();
        let (name, written, value) = match self.alternative_kind(root, alternative, arguments) {
            AlternativeKind::PassThrough => return None,
            AlternativeKind::Labelled(name) => {
                let label = label?;
                let ty = self.label_type(root, label).map(|id| self.ast.own_type(id));
                (name, label, ty)
            }
            AlternativeKind::HoldsRule { position, rule } => {
                let symbol = self.infer_symbol(&alternative.terms[position], arguments);
                let ty = symbol.map(|it| self.ast.stored(&it.ty));
                (self.ast.types[rule].name.clone(), &self.file.rules[rule].name, ty)
            }
            AlternativeKind::Faulty => {
                // If its type is not known, the fault lies elsewhere.
                let value = self.infer_value(&alternative.terms, arguments);
                if value.is_some_and(|it| it.symbol.ty.is_known()) {
                    let name = &self.ast.types[root].name;
                    let message = format!("this alternative needs a label, as `{name}` is an enum");
                    let help = "put #[node(Label)] before it; \
                        it needs none only if its one value is that of a rule";
                    diagnostics.error(alternative.place, message).help(help);
                }
                return None;
            }
        };
        Some(Variant {
            name,
            written: written.clone(),
            is_label: label.is_some(),
            docs: alternative.attributes.docs.clone(),
            value,
            is_boxed: false,
        })
    }
}

/// A type that has a name, and as yet no shape.
fn undeclared_type(name: String, written: &Ident, docs: &TokenStream) -> DerivedType {
    DerivedType {
        name,
        written: written.clone(),
        docs: docs.clone(),
        parameters: Vec::new(),
        lifetimes: Vec::new(),
        can_be_empty: false,
        is_faulty: false,
        shape: Shape::None,
    }
}
