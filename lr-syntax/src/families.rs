//! Follows each `#[same_as]` to the rule whose type it shares.
//!
//! ```text
//! rule expr { … }   #[same_as(expr)] rule term { … }   #[same_as(term)] rule atom { … }
//! ```
//!
//! These three rules are a *family*, and share the type of `expr`, its *root*. A root has no
//! `#[same_as]` that leads further, so later passes need follow only one link.

use crate::ast::{File, spelling};
use crate::diagnostic::Diagnostics;
use lr_core::collections::CollectVec;

/// Sets the `root` of each rule that has a valid `#[same_as]`.
pub fn find_roots(file: &mut File, diagnostics: &mut Diagnostics) {
    if file.rules.iter().all(|it| it.attributes.same_as.is_none()) {
        return;
    }
    let derives_types =
        file.header.attributes.ast.is_some() || file.header.attributes.nodes.is_some();
    let names = file.rules.iter().map(|it| spelling(&it.name)).collect_vec();
    let target_of = |index: usize| {
        let target = spelling(file.rules[index].attributes.same_as.as_ref()?);
        names.iter().position(|it| *it == target)
    };
    let targets = (0..names.len()).map(target_of).collect_vec();
    for index in 0..names.len() {
        let rule = &file.rules[index];
        let Some(target) = &rule.attributes.same_as else { continue };
        // A path with more steps than there are rules goes in a circle, so it is cut off there.
        let path = std::iter::successors(Some(index), |&it| targets[it]);
        let root = path.take(names.len() + 1).last().unwrap_or(index);
        let root_rule = &file.rules[root];
        if targets[index].is_none() {
            let known = names.iter().map(String::as_str);
            diagnostics.unknown(target, "rule", &spelling(target), known);
        } else if targets[root].is_some() {
            diagnostics
                .error(target, "#[same_as] leads in a circle")
                .help("take it off the rule that is to name the type");
        } else if rule.has_type {
            diagnostics
                .error(target, "a rule with #[same_as] cannot have a type of its own")
                .help("take one of them off");
        } else if root_rule.has_type
            && let Some(missing) =
                root_rule.parameters.iter().find(|it| !rule.parameters.contains(it))
        {
            let message = format!(
                "the type of `{}` has the parameter `{missing}`, which this rule lacks",
                names[root]
            );
            diagnostics.error(target, message).help("give this rule a parameter of that name");
        } else if !derives_types {
            diagnostics
                .error(target, "#[same_as] needs a grammar whose types are derived")
                .help("put #[ast(ast)] or #[nodes(nodes)] on the header");
        } else {
            file.rules[index].root = Some(root);
        }
    }
}
