//! `lr sets`: nullable, FIRST and FOLLOW.

use crate::analysis::{in_textbook_order, spell};
use crate::arguments;
use crate::failure::Outcome;
use crate::grid::Grid;
use crate::output::Output;
use lr_core::grammar::NonterminalId;
use lr_notation::subject::Subject;
use lr_theory::lookahead::{Lookahead, Strings};
use serde_json::{Value, json};
use std::io::Write;

pub fn run(subject: &Subject<'_>, options: &arguments::Lookahead, out: &mut Output) -> Outcome {
    let (grammar, k) = (&subject.grammar, options.k.k);
    let sets = Lookahead::new(grammar, k)?;
    let rules: Vec<NonterminalId> = grammar
        .nonterminal_ids()
        .skip(1)
        .filter(|&id| !grammar[id].productions.is_empty())
        .collect();
    let nullable = rules.iter().filter(|id| sets.first[id.index()].contains(&Vec::new()));
    let nullable: Vec<&str> = nullable.map(|&id| grammar[id].name.as_str()).collect();
    let words = |strings: &Strings| {
        in_textbook_order(strings).into_iter().map(|it| spell(grammar, it)).collect::<Vec<_>>()
    };
    if options.json {
        let all = |sets: &[Strings]| {
            rules
                .iter()
                .map(|&id| (grammar[id].name.clone(), words(&sets[id.index()])))
                .collect::<Value>()
        };
        return Ok(out.json(&json!({"k": k, "nullable": nullable, "first": all(&sets.first), "follow": all(&sets.follow)}))?);
    }
    writeln!(out, "nullable = {{{}}}", lr_core::text::printable(&nullable.join(", ")))?;
    let subscript: String = k
        .to_string()
        .bytes()
        .filter(|_| k > 1)
        .filter_map(|digit| char::from_u32(0x2050 + u32::from(digit)))
        .collect();
    for (label, sets) in [("FIRST", &sets.first), ("FOLLOW", &sets.follow)] {
        let line = |&id: &NonterminalId| {
            vec![format!(
                "{label}{subscript}({}) = {{{}}}",
                grammar[id].name,
                words(&sets[id.index()]).join(", ")
            )]
        };
        writeln!(out)?;
        Grid(rules.iter().map(line).collect()).write_text(out)?;
    }
    Ok(())
}
