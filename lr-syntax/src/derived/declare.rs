//! Decides which types there are, and fills them in.
//!
//! Whether a rule is an enum depends on the types of other rules, and those may depend on that. So
//! may the parameters that reach a type. Both only ever grow, and the types are filled in again until
//! neither does. Only the last round reports faults.

use super::checks::{check_header, check_labels};
use super::fields::{has_bindings, of_choice};
use super::infer::{Arguments, Deriver, Symbol};
use super::model::{Ast, Derived, Shape, TypeId, ValueType, Variant};
use crate::ast::{self, Atom, spelling};
use crate::diagnostic::Diagnostics;
use crate::names;
use crate::types::Type;
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, TokenStream};

/// What an alternative of an enum gives.
pub(super) enum Role {
    /// The variant of its label.
    Labelled(String),
    /// Its one value, which is of the enum's type.
    Passing,
    /// The variant of the rule that the term at this position is.
    Holding(usize, usize),
    Faulty,
}

impl<'a> Deriver<'a> {
    /// There is none unless the header has `#[ast]`.
    pub(crate) fn new(
        file: &'a ast::File,
        tokens: &'a dyn Fn(&Atom) -> Option<Symbol<Type>>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let options = file.header.attributes.ast.clone()?;
        check_header(file, &options.module, diagnostics)?;
        check_labels(file, diagnostics);
        let types = file.rules.iter().map(|it| {
            derived(names::upper_camel_case(&spelling(&it.name)), &it.name, &it.attributes.docs)
        });
        let ast = Ast {
            options,
            types: types.collect_vec(),
            is_bytes: file.header.attributes.bytes,
            moved: Vec::new(),
        };
        let mut deriver = Self::empty(file, ast, tokens);
        deriver.declare();
        deriver.fill_in_silence(diagnostics);
        let mut has_grown = true;
        while has_grown {
            has_grown = deriver.find_parameters() | deriver.find_enums();
            deriver.fill_in_silence(diagnostics);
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
                            let ty = derived(spelling(label), label, &TokenStream::new());
                            self.labels.insert((root, spelling(label)), self.ast.types.len());
                            self.ast.types.push(Derived { shape: Shape::Struct(Vec::new()), ..ty });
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

    /// Makes an enum of each rule whose alternatives give different rules' types. Says if there is any.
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

    /// The same for one rule that has no type because all its alternatives depend on it, as in
    /// `value { list<value>, map<value> }`. It is taken for an enum, to see whether they differ then.
    fn find_recursive_enum(&mut self) -> bool {
        let mut untyped = self.roots();
        untyped.retain(|&it| {
            self.alternatives(it).len() > 1
                && self.rule(it, &Arguments::of_declaration(&self.file.rules[it])).is_none()
        });
        for &root in &untyped {
            self.ast.types[root].shape = Shape::Enum(Vec::new());
            self.infer_all();
            if self.settled(|it| it.gives_different_types(root)) {
                return true;
            }
            self.ast.types[root].shape = Shape::None;
        }
        false
    }

    fn gives_different_types(&mut self, root: usize) -> bool {
        let mut types = Vec::new();
        for (alternative, arguments) in self.declared_alternatives(root) {
            if !alternative.terms.iter().any(has_bindings)
                && let Role::Holding(position, _) = self.role(root, alternative, &arguments)
                && let Some(Symbol { ty, .. }) =
                    self.symbol(&alternative.terms[position], &arguments)
                && ty.is_known()
            {
                types.push(ty);
            }
        }
        types.iter().any(|it| *it != types[0])
    }

    /// Gives each type the parameters that its contents mention. Says if any has gained one.
    fn find_parameters(&mut self) -> bool {
        let mut has_grown = false;
        let roots = self.roots().into_iter().map(|it| (it, it));
        for (root, id) in
            roots.chain(self.labels.iter().map(|(key, &id)| (key.0, id))).collect_vec()
        {
            let contents = self.ast.types[id].contents();
            let mut parameters = Vec::new();
            for member in [root].iter().chain(&self.families[root]) {
                for name in self.file.rules[*member].parameters.iter().map(spelling) {
                    let is_mentioned = |ty: &ValueType| {
                        ty.any(&|it| matches!(it, ValueType::Parameter(it) if *it == name))
                    };
                    let is_known = self.ast.types[id].parameters.contains(&name);
                    if !parameters.contains(&name)
                        && (is_known || contents.iter().any(is_mentioned))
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

    pub(super) fn role(
        &mut self,
        root: usize,
        alternative: &ast::Alternative,
        arguments: &Arguments,
    ) -> Role {
        if let Some(label) = &alternative.attributes.label {
            return Role::Labelled(spelling(label));
        }
        let Some(given) = self.given(&alternative.terms, arguments) else { return Role::Faulty };
        match (&given.positions[..], given.symbol.ty) {
            (_, ValueType::Derived(id, _)) if id == root => Role::Passing,
            (&[position], _)
                if given.symbol.is_valued
                    && let Some(rule) = self.rule_of(&alternative.terms[position], arguments) =>
            {
                Role::Holding(position, rule)
            }
            _ => Role::Faulty,
        }
    }

    /// Infers all types afresh, and fills the derived ones in without reporting a fault.
    fn fill_in_silence(&mut self, diagnostics: &Diagnostics) {
        self.infer_all();
        self.settled(|it| it.fill(&mut diagnostics.scratch()));
    }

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
                let error = diagnostics
                    .error(&field.name, "every derived struct already has a field `span`");
                error.help("choose another name for this binding");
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
            let label = alternative.attributes.label.as_ref();
            let (name, written, value) = match (self.role(root, alternative, arguments), label) {
                (Role::Passing, _) => continue,
                (Role::Labelled(name), Some(label)) => {
                    (name, label, self.label_type(root, label).map(|id| self.ast.own_type(id)))
                }
                (Role::Holding(position, rule), _) => {
                    let ty = self
                        .symbol(&alternative.terms[position], arguments)
                        .map(|it| self.ast.stored(&it.ty));
                    (self.ast.types[rule].name.clone(), &self.file.rules[rule].name, ty)
                }
                _ => {
                    if self
                        .given(&alternative.terms, arguments)
                        .is_some_and(|it| it.symbol.ty.is_known())
                    {
                        diagnostics
                            .error(alternative.place, format!("this alternative needs a label, as `{}` is an enum", self.ast.types[root].name))
                            .help("put #[node(Label)] before it; it needs none only if its one value is that of a rule");
                    }
                    continue;
                }
            };
            let docs = alternative.attributes.docs.clone();
            match variants.iter_mut().find(|it| it.name == name) {
                Some(known) if known.value == value && known.is_label == label.is_some() => {
                    known.docs.extend(docs)
                }
                Some(known) => {
                    known.value = Some(ValueType::Unknown);
                    diagnostics
                        .error(
                            alternative.place,
                            format!("two different variants would be named `{name}`"),
                        )
                        .help("put #[node(Label)] before this one, with another name");
                }
                None => variants.push(Variant {
                    name,
                    written: written.clone(),
                    is_label: label.is_some(),
                    docs,
                    value,
                    is_boxed: false,
                }),
            }
        }
        for variant in variants.iter().filter(|it| it.is_label) {
            if let Some(id) = self.label_type(root, &variant.written) {
                let mut own = alternatives.clone();
                own.retain(|it| {
                    it.0.attributes.label.as_ref().map(spelling).as_ref() == Some(&variant.name)
                });
                self.fill_struct(id, &own, diagnostics);
                self.ast.types[id].docs = variant.docs.clone();
            }
        }
        variants
            .retain(|it| names::checked(&it.name, "variant", &it.written, diagnostics).is_some());
        self.ast.types[root].shape = Shape::Enum(variants);
    }
}

fn derived(name: String, written: &Ident, docs: &TokenStream) -> Derived {
    Derived {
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
