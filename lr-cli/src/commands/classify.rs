//! `lr classify`: the classes that a grammar is in, each "no" with its witness.

use super::table::ll_conflict;
use crate::analysis::useful;
use crate::arguments;
use crate::failure::Outcome;
use crate::grid::Grid;
use crate::output::Output;
use lr_core::automaton::Method;
use lr_core::grammar::{Grammar, ProductionId};
use lr_core::sets::Sets;
use lr_core::table::Table;
use lr_notation::subject::Subject;
use lr_theory::forms;
use lr_theory::ll::LlTable;
use serde_json::{Value, json};

/// No witness for a member of the class. An error means that a limit kept it from being decided.
type Verdict = Result<Option<String>, String>;

pub fn run(subject: &Subject<'_>, options: &arguments::Lookahead, out: &mut Output) -> Outcome {
    let (written, k) = (&subject.grammar, options.k.k);
    // A class is a matter of the productions alone.
    let mut bare = useful(subject)?.without_forks();
    let mut settles = false;
    for production in &mut bare.productions {
        settles |= production.precedence.take().is_some()
            | !std::mem::take(&mut production.prefer_shift).is_empty();
    }
    let sets = Sets::new(&bare);
    let form = |found: Option<ProductionId>, form: &str| {
        Ok(found.map(|id| format!("`{}` is not of the form {form}", written.spell_production(id))))
    };
    let verdicts: [(String, Verdict); 9] = [
        ("regular".into(), Ok(irregular(written))),
        (format!("LL({k})"), ll(&bare, k, false)),
        (format!("strong LL({k})"), ll(&bare, k, true)),
        ("LR(0)".into(), lr(&bare, &sets, Method::Lr0)),
        ("SLR".into(), lr(&bare, &sets, Method::Slr)),
        ("LALR".into(), lr(&bare, &sets, Method::Lalr)),
        ("LR(1)".into(), lr(&bare, &sets, Method::Ielr)),
        ("Chomsky form".into(), form(forms::not_chomsky(written), "A → B C or A → a")),
        ("Greibach form".into(), form(forms::not_greibach(written), "A → a B C …")),
    ];
    if settles {
        out.warn("note: classes are those of the productions alone; precedence is left aside\n");
    }
    if options.json {
        let class = |(name, verdict): &(String, Verdict)| match verdict {
            Ok(witness) => json!({"class": name, "member": witness.is_none(), "witness": witness}),
            Err(reason) => json!({"class": name, "member": null, "witness": reason}),
        };
        return Ok(
            out.json(&json!({"k": k, "classes": verdicts.iter().map(class).collect::<Value>()}))?
        );
    }
    let row = |(name, verdict): (String, Verdict)| match verdict {
        Ok(None) => vec![name, "yes".into()],
        Ok(Some(witness)) => vec![name, "no".into(), witness],
        Err(reason) => vec![name, "?".into(), reason],
    };
    Ok(Grid(verdicts.into_iter().map(row).collect()).write_text(out)?)
}

/// Why `grammar` is neither right- nor left-linear, if it is neither.
pub fn irregular(grammar: &Grammar) -> Option<String> {
    let (right, left) = forms::not_right_linear(grammar).zip(forms::not_left_linear(grammar))?;
    let (first, second) = (grammar.spell_production(right), grammar.spell_production(left));
    Some(match right == left {
        true => format!("`{first}` is neither right- nor left-linear"),
        false => format!("`{first}` is not right-linear, and `{second}` is not left-linear"),
    })
}

fn ll(grammar: &Grammar, k: usize, strong: bool) -> Verdict {
    for entry in (0..grammar.entries().len()).map(|entry| grammar.entry(entry)) {
        let table = if strong {
            LlTable::new(grammar, entry, k, true)
        } else {
            LlTable::simplest(grammar, entry, k)
        };
        if let Some(witness) = ll_conflict(grammar, &table.map_err(|refused| refused.to_string())?)
        {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}

fn lr(grammar: &Grammar, sets: &Sets, method: Method) -> Verdict {
    let automaton = method.automaton(grammar, sets).map_err(|error| error.to_string())?;
    let table = Table::settle(grammar, method, automaton);
    Ok(table.conflicts.first().map(|conflict| {
        let reduce = |&id: &ProductionId| {
            if grammar.accepts(id) {
                "accept".into()
            } else {
                format!("reduce `{}`", grammar.spell_production(id))
            }
        };
        let actions = conflict
            .contest
            .shift
            .map(|_| "shift".into())
            .into_iter()
            .chain(conflict.contest.reductions.iter().map(reduce));
        format!(
            "in state {}, on `{}`, it can {}",
            conflict.state.0,
            grammar[conflict.terminal].name,
            lr_core::text::list(actions, "or")
        )
    }))
}
