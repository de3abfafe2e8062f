//! Joins each `extend rule` to its rule.
//!
//! ```text
//! rule value { NUM }   extend rule value { STRING }     →     rule value { NUM, STRING }
//! ```
//!
//! Afterwards the file has no extensions, and each rule has its alternatives in source order.

use crate::allow;
use crate::ast::{File, Rule, spelling};
use crate::diagnostic::Diagnostics;
use lr_core::collections::{CollectVec, Sort, SortedMap};

/// Moves the alternatives of each extension to the rule that it names.
pub fn join(file: &mut File, diagnostics: &mut Diagnostics) {
    if file.extensions.is_empty() {
        return;
    }
    // Of two rules with one name, the first counts.
    let mut rules = SortedMap::new();
    for (index, rule) in file.rules.iter().enumerate() {
        rules.get_or_insert_with(spelling(&rule.name), || index);
    }
    let parameters = |rule: &Rule| rule.parameters.iter().map(spelling).collect_vec();
    for extension in std::mem::take(&mut file.extensions) {
        let name = spelling(&extension.name);
        let Some(&index) = rules.get(&name) else {
            if file.has_all_names {
                let known = rules.keys().map(String::as_str);
                diagnostics.unknown(&extension.name, "rule", &name, known).note(
                    "`extend rule` adds to a rule that the grammar or one of its parts declares",
                );
            }
            file.intact = false;
            continue;
        };
        let rule = &mut file.rules[index];
        if parameters(rule) != parameters(&extension) {
            let list = parameters(rule).join(", ");
            let list = if list.is_empty() { list } else { format!("<{list}>") };
            let line = diagnostics.line((&rule.name).into(), (&extension.name).into());
            diagnostics
                .error(&extension.name, format!("`{name}` has other parameters on line {line}"))
                .help(format!("write `extend rule {name}{list} {{ … }}`"));
            file.intact = false;
            continue;
        }
        for mut alternative in extension.alternatives {
            allow::inherit(&mut alternative.attributes, &extension.attributes);
            rule.alternatives.push(alternative);
        }
    }
    for rule in &mut file.rules {
        rule.alternatives.order_by(|it| it.order);
    }
}
