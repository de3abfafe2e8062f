//! Reports what cannot be derived, of that which shows only once all types are known.

use super::infer::{Arguments, Deriver, Symbol};
use super::model::{Derived, ValueType};
use crate::ast::{self, Form, spelling};
use crate::diagnostic::Diagnostics;
use crate::names::{self, TypeNames};
use lr_core::collections::CollectVec;
use proc_macro2::Ident;

impl Deriver<'_> {
    /// Reports each transparent rule that has no type, or whose alternatives do not agree on one.
    pub(super) fn check_transparent(&mut self, diagnostics: &mut Diagnostics) {
        let mut endless = Vec::new();
        for root in
            self.roots().into_iter().filter(|&it| !self.ast.types[it].exists()).collect_vec()
        {
            let rule = &self.file.rules[root];
            let Some(ty) = self.rule(root, &Arguments::of_declaration(rule)) else {
                endless.push(root);
                continue;
            };
            for (alternative, arguments) in self.declared_alternatives(root) {
                let Some(Symbol { ty: own, is_valued }) =
                    self.given(&alternative.terms, &arguments).map(|it| it.symbol)
                else {
                    continue;
                };
                let own = if is_valued { own } else { ValueType::UNIT };
                // The compiler knows better whether two written types are the same.
                let is_open = |it: &ValueType| {
                    it.any(&|it| matches!(it, ValueType::Written(..) | ValueType::Unknown))
                };
                let may_agree = is_open(&own) && is_open(&ty) || !own.is_known() || !ty.is_known();
                if own != ty && !may_agree {
                    diagnostics
                        .error(alternative.place, format!("this alternative does not give the same type as the others of `{}`", rule.name))
                        .help("to make an enum, put #[node(Label)] before each that is not just a rule; to make a struct, bind their symbols");
                    self.faulty.insert(root);
                    break;
                }
            }
        }
        // A rule that only uses an endless one is not to blame.
        for &root in &endless {
            if self.reaches_itself(root, &endless)
                || endless.iter().all(|&it| !self.reaches_itself(it, &endless))
                    && Some(&root) == endless.last()
            {
                let name = &self.file.rules[root].name;
                diagnostics
                    .error(name, format!("the type of `{name}` has no end, or is too large"))
                    .help("bind a symbol in it, as in `items:item*`, which makes it a struct");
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
                Form::Call(_, given) => pending.extend(given),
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
        for id in (0..self.ast.types.len()).filter(|&it| self.ast.types[it].exists()).collect_vec()
        {
            let Derived { name, written, .. } = &self.ast.types[id];
            let is_label = id >= self.file.rules.len();
            let mut is_valid = if is_label {
                taken.of_label(written, diagnostics)
            } else {
                taken.of_rule(written, diagnostics)
            }
            .is_some();
            let method = names::snake_case(name);
            let own = [format!("{method}_mut"), method];
            let is_reserved = ["Span", "Visit", "VisitMut"].contains(&name.as_str());
            if is_valid
                && self.ast.options.visits
                && (is_reserved || own.iter().any(|it| methods.contains(it)))
            {
                diagnostics
                    .error(written, format!("`{name}` would clash with a name that `visit` needs"))
                    .help("choose another name");
                is_valid = false;
            }
            methods.extend(own);
            self.ast.types[id].is_faulty = !is_valid;
        }
    }
}

/// Warns of each rule that an action has made `()`, though a label in it asks for an enum.
pub(super) fn check_labels(file: &ast::File, diagnostics: &mut Diagnostics) {
    for rule in file.rules.iter().filter(|it| it.is_written() && !it.has_type) {
        let mut plain = rule.alternatives.iter().filter(|it| it.action.is_none());
        if let Some(label) = plain.find_map(|it| it.attributes.label.as_ref()) {
            diagnostics
                .warning(label, format!("this makes no variant, as `{}` has an action", rule.name))
                .help("take the action out, or move it to a rule with #[same_as]; if `()` is meant, write `-> ()`");
        }
    }
}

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
    let is_taken = [Some(name), attributes.nodes.as_ref()]
        .into_iter()
        .flatten()
        .any(|it| spelling(it) == spelling(module));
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
