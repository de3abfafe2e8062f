//! Reports why an AST cannot be derived.
//!
//! The header and the labels are checked before any type is inferred. The transparent rules and the
//! names of types are checked once all types are known.

use super::infer::{Arguments, Deriver};
use super::model::{DerivedType, ValueType};
use crate::ast::{self, Form, spelling};
use crate::diagnostic::Diagnostics;
use crate::names::{self, TypeNames};
use lr_core::collections::CollectVec;
use proc_macro2::Ident;

impl Deriver<'_> {
    /// Reports each transparent rule that has no type, or whose alternatives do not agree on one.
    pub(super) fn check_transparent(&mut self, diagnostics: &mut Diagnostics) {
        let mut endless = Vec::new();
        for root in self.roots() {
            if self.ast.types[root].exists() {
                continue;
            }
            match self.infer_rule(root, &Arguments::of_declaration(&self.file.rules[root])) {
                Some(ty) => self.check_agreement(root, &ty, diagnostics),
                None => endless.push(root),
            }
        }
        // A rule that only uses an endless one is not to blame. If none uses itself, the last is
        // blamed.
        let mut to_blame = endless.clone();
        to_blame.retain(|&root| self.reaches_itself(root, &endless));
        if to_blame.is_empty()
            && let Some(&last) = endless.last()
        {
            to_blame.push(last);
        }
        for root in to_blame {
            let name = &self.file.rules[root].name;
            diagnostics
                .error(name, format!("the type of `{name}` has no end, or is too large"))
                .help("bind a symbol in it, as in `items:item*`, which makes it a struct");
        }
    }

    /// Reports the first alternative of the transparent rule `root` that does not give its type
    /// `ty`.
    fn check_agreement(&mut self, root: usize, ty: &ValueType, diagnostics: &mut Diagnostics) {
        for (alternative, arguments) in self.declared_alternatives(root) {
            let Some(value) = self.infer_value(&alternative.terms, &arguments) else { continue };
            let own = if value.symbol.is_valued { value.symbol.ty } else { ValueType::UNIT };
            if !may_agree(&own, ty) {
                let name = &self.file.rules[root].name;
                let message = format!(
                    "this alternative does not give the same type as the others of `{name}`"
                );
                let help = "to make an enum, \
                    put #[node(Label)] before each that is not just a rule; \
                    to make a struct, bind their symbols";
                diagnostics.error(alternative.place, message).help(help);
                self.faulty.insert(root);
                return;
            }
        }
    }

    /// Whether the rule `start` uses itself by way of the rules in `among`.
    fn reaches_itself(&self, start: usize, among: &[usize]) -> bool {
        let mut seen = Vec::new();
        let mut pending =
            self.alternatives(start).into_iter().flat_map(|it| &it.terms).collect_vec();
        while let Some(term) = pending.pop() {
            match &term.form {
                Form::Group(options) => pending.extend(options.iter().flatten()),
                Form::Repeat(inner, _) => pending.push(inner),
                Form::Call(_, call_arguments) => pending.extend(call_arguments),
                _ => {}
            }
            if let Some(root) = self.rule_of(term, &Arguments::default()).map(|it| self.root(it))
                && among.contains(&root)
                && !seen.contains(&root)
            {
                seen.push(root);
                pending.extend(self.alternatives(root).into_iter().flat_map(|it| &it.terms));
            }
        }
        seen.contains(&start)
    }

    /// Reports the names that Rust would refuse. Their types are left out.
    pub(super) fn check_names(&mut self, diagnostics: &mut Diagnostics) {
        let mut taken = TypeNames::of("derived type");
        let mut methods = Vec::new();
        for id in 0..self.ast.types.len() {
            if !self.ast.types[id].exists() {
                continue;
            }
            let DerivedType { name, written, .. } = &self.ast.types[id];
            let is_label = id >= self.file.rules.len();
            let mut is_valid = if is_label {
                taken.of_label(written, diagnostics).is_some()
            } else {
                taken.of_rule(written, diagnostics).is_some()
            };
            let method = names::snake_case(name);
            let own_methods = [format!("{method}_mut"), method];
            let is_reserved = ["Span", "Visit", "VisitMut"].contains(&name.as_str());
            let clashes = is_reserved || own_methods.iter().any(|it| methods.contains(it));
            if is_valid && self.ast.options.visits && clashes {
                diagnostics
                    .error(written, format!("`{name}` would clash with a name that `visit` needs"))
                    .help("choose another name");
                is_valid = false;
            }
            methods.extend(own_methods);
            self.ast.types[id].is_faulty = !is_valid;
        }
    }
}

/// Whether two types may be the same. If both have a written type in them, rustc is left to decide.
fn may_agree(first: &ValueType, second: &ValueType) -> bool {
    let has_written = |ty: &ValueType| ty.any(&|it| matches!(it, ValueType::Written(..)));
    first == second
        || !first.is_known()
        || !second.is_known()
        || has_written(first) && has_written(second)
}

/// Warns of each rule that an action has made `()`, though a label in it asks for an enum.
pub(super) fn check_labels(file: &ast::File, diagnostics: &mut Diagnostics) {
    for rule in file.rules.iter().filter(|it| it.has_own_type_or_action() && !it.has_type) {
        let mut without_action = rule.alternatives.iter().filter(|it| it.action.is_none());
        if let Some(label) = without_action.find_map(|it| it.attributes.label.as_ref()) {
            let message = format!("this makes no variant, as `{}` has an action", rule.name);
            let help = "take the action out, or move it to a rule with #[same_as]; \
                if `()` is meant, write `-> ()`";
            diagnostics.warning(label, message).help(help);
        }
    }
}

/// Checks `#[ast(module)]` against the rest of the header. It gives `None` if it reports an error.
pub(super) fn check_header(
    file: &ast::File,
    module: &Ident,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let ast::Header { name, attributes, .. } = &file.header;
    if ["borrow", "visit"].contains(&spelling(module).as_str()) {
        diagnostics
            .warning(module, format!("`{module}` names the module here, and is no option"))
            .help(format!("put a name before it, as in #[ast(ast, {module})]"));
    }
    let is_module = |other: &Ident| spelling(other) == spelling(module);
    let is_taken = is_module(name) || attributes.nodes.as_ref().is_some_and(is_module);
    let (message, help) = if file.position.is_some() {
        ("#[ast] cannot go with `type Position`, as its spans are offsets", "take one of them out")
    } else if attributes.capacity.is_some() {
        ("#[ast] cannot go with #[capacity], as its types allocate", "take one of them out")
    } else if is_taken {
        (
            "the grammar or its typed nodes have this name already",
            "choose another, as in #[ast(syntax)]",
        )
    } else {
        return names::checked(&spelling(module), "module", module, diagnostics).map(drop);
    };
    diagnostics.error(module, message).help(help);
    None
}
