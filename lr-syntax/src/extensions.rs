//! Joins each `extend rule` to its rule.

use crate::allow;
use crate::ast::{File, Rule, spelling};
use crate::diagnostic::Diagnostics;
use lr_core::collections::{CollectVec, Sort, SortedMap};

pub fn join(file: &mut File, diagnostics: &mut Diagnostics) {
    if file.extensions.is_empty() {
        return;
    }
    // Of two rules with one name, the first counts.
    let rules: SortedMap<String, usize> = file
        .rules
        .iter()
        .enumerate()
        .rev()
        .map(|(index, it)| (spelling(&it.name), index))
        .collect();
    let parameters = |rule: &Rule| rule.parameters.iter().map(spelling).collect_vec();
    for extension in std::mem::take(&mut file.extensions) {
        let name = spelling(&extension.name);
        let Some(rule) = rules.get(&name).map(|&index| &mut file.rules[index]) else {
            if file.has_all_names {
                diagnostics
                    .unknown(&extension.name, "rule", &name, rules.keys().map(String::as_str))
                    .note("`extend rule` adds to a rule that the grammar or one of its parts declares");
            }
            file.intact = false;
            continue;
        };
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
