//! Scores the Python example on mistakes that people made, against the fixes that they made.

use crate::outcome::{Outcome, Row};
use lr_runtime::{Model, NodeKind, Terminal, Tree};
use python::Python;
use serde_json::Value;
use std::collections::BTreeMap;

struct Case {
    broken: String,
    /// The kinds of the fix's tokens.
    meant: Vec<Terminal>,
}

/// The cases, by the number of tokens in which a fix differs.
pub struct Trial(BTreeMap<u64, Vec<Case>>);

impl Trial {
    /// Reads a file in which each line is like `{"edits": 1, "broken": "f(", "fixed": "f()"}`.
    pub fn new(path: &str) -> Result<Self, String> {
        let lines = std::fs::read_to_string(path).map_err(|error| format!("cannot read {path}: {error}"))?;
        let mut cases: BTreeMap<u64, Vec<Case>> = BTreeMap::new();
        for (line, number) in lines.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
            let (edits, case) = read(line).ok_or_else(|| {
                format!("{path}:{number}: expected `edits`, `broken`, and valid Python as `fixed`")
            })?;
            cases.entry(edits).or_default().push(case);
        }
        if cases.is_empty() { Err(format!("{path} has no case")) } else { Ok(Self(cases)) }
    }

    pub fn run(&self, model: &'static Model<Python>) -> Vec<Row> {
        let judge = |case: &Case| {
            let recover = |text| python::recover_tree_with(model, text);
            Outcome::of(&case.broken, recover, |tree| kinds(tree) == case.meant)
        };
        let mut rows = Vec::new();
        for (edits, cases) in &self.0 {
            let name = format!("{edits} {}", if *edits == 1 { "edit" } else { "edits" });
            rows.push(Row { name, outcomes: cases.iter().map(judge).collect() });
        }
        rows
    }
}

fn read(line: &str) -> Option<(u64, Case)> {
    let case: Value = serde_json::from_str(line).ok()?;
    let meant = kinds(&python::tree(case["fixed"].as_str()?).ok()?);
    Some((case["edits"].as_u64()?, Case { broken: case["broken"].as_str()?.into(), meant }))
}

/// A token that recovery supplied counts as present.
fn kinds(tree: &Tree<'_>) -> Vec<Terminal> {
    let kinds = tree.leaves().filter_map(|leaf| match leaf.kind() {
        NodeKind::Token(terminal) | NodeKind::Missing(terminal) => Some(terminal),
        _ => None,
    });
    kinds.collect()
}
