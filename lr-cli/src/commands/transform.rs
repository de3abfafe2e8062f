//! `lr transform`: the grammar after each step. The output is itself a grammar file.

use crate::analysis::useful;
use crate::arguments::Transform;
use crate::failure::Outcome;
use crate::output::Output;
use lr_core::health;
use lr_core::text::printable;
use lr_notation::subject::Subject;
use lr_notation::write::bnf;
use serde_json::json;
use std::io::Write;

pub fn run(subject: &Subject<'_>, options: &Transform, out: &mut Output) -> Outcome {
    useful(subject)?;
    if subject
        .grammar
        .productions
        .iter()
        .any(|it| it.precedence.is_some() || !it.prefer_shift.is_empty())
    {
        out.warn(
            "note: a transformation keeps the language of the productions; precedence is dropped\n",
        );
    }
    let (mut grammar, mut steps) = (subject.grammar.clone(), Vec::new());
    for transformation in &options.transformations {
        let transformed = transformation.apply(&grammar)?;
        grammar = transformed.grammar;
        // A nonterminal without a rule would be read back as a terminal.
        if grammar.nonterminals.iter().any(|nonterminal| nonterminal.productions.is_empty()) {
            health::drop_unproductive(&mut grammar);
        }
        steps.push((
            transformation.name(),
            transformed.working,
            bnf::write(&grammar, &subject.spellings, None, None),
        ));
    }
    let result = steps.last().map(|(.., rules)| rules.clone()).unwrap_or_default();
    if options.json {
        let steps: Vec<_> = steps.iter().map(|(name, working, rules)| json!({"step": name, "working": working, "grammar": rules})).collect();
        return Ok(out.json(&json!({"grammar": result, "steps": steps}))?);
    }
    for (number, (name, working, rules)) in (1..).zip(&steps).filter(|_| options.steps) {
        writeln!(out, "# {name}")?;
        working.iter().try_for_each(|line| writeln!(out, "#   {}", printable(line)))?;
        if number < steps.len() {
            rules.iter().try_for_each(|line| writeln!(out, "#     {line}"))?;
            writeln!(out)?;
        }
    }
    Ok(result.iter().try_for_each(|line| writeln!(out, "{line}"))?)
}
