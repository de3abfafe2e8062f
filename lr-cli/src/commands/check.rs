//! `lr check`: size, warnings, and each conflict explained.

use crate::analysis::{Analysis, Columns};
use crate::arguments::Check;
use crate::failure::{Failure, Outcome};
use crate::faults;
use crate::output::{Output, message_json};
use lr_core::explain::{Cause, Explainer, Wording};
use lr_core::precedence::Action;
use lr_core::table::{Conflict, ConflictCounts, Resolution};
use lr_core::text::count;
use lr_core::text::printable;
use lr_notation::message::Message;
use lr_notation::subject::Subject;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::Write;

/// Something to report.
enum Finding {
    Message(Message),
    /// These have yet to be explained.
    Conflicts(Cause),
}

impl Finding {
    fn start(&self, subject: &Subject<'_>) -> Option<usize> {
        match self {
            Self::Message(message) => message.place.as_ref().map(|it| it.start),
            Self::Conflicts(cause) => subject.place(cause.rivals[0].production).map(|it| it.start),
        }
    }
}

pub fn run(
    subject: &Subject<'_>,
    mut messages: Vec<Message>,
    options: &Check,
    out: &mut Output,
) -> Outcome {
    let analysis = Analysis::new(subject, options.method.method)?;
    let (grammar, table) = (&analysis.grammar, &analysis.table);
    messages.extend(faults::all(&analysis));

    let searches = !options.brief && !table.conflicts.is_empty();
    let mut explainer: Option<Explainer<'_>> =
        (searches || options.resolved).then(|| analysis.explainer());
    let source = explainer.as_ref().map(|_| subject.source());
    if !options.json {
        subject.notes.iter().try_for_each(|note| writeln!(out, "note: {}", printable(note)))?;
    }

    // An explanation can take a while, so each message is printed as soon as it is ready.
    let causes = explainer.as_mut().filter(|_| searches).map(Explainer::causes).unwrap_or_default();
    let mut causes_left = causes.len();
    let mut findings: Vec<Finding> = messages.drain(..).map(Finding::Message).collect();
    findings.extend(causes.into_iter().map(Finding::Conflicts));
    findings.sort_by_key(|it| it.start(subject));
    for finding in findings {
        let message = match (finding, explainer.as_mut().zip(source.as_deref())) {
            (Finding::Message(message), _) => message,
            (Finding::Conflicts(cause), Some((explainer, source))) => {
                let diagnosis = explainer.explain(cause, causes_left);
                causes_left -= 1;
                analysis.message(&Wording { explainer, source }, &diagnosis)
            }
            (Finding::Conflicts(_), None) => continue,
        };
        if !options.json {
            out.styled(&(message.render(Some(subject.file)) + "\n"))?;
            out.flush()?;
        }
        messages.push(message);
    }
    let examples =
        if searches && options.json { analysis.explainer().examples() } else { Vec::new() };
    let wording = explainer
        .as_ref()
        .zip(source.as_deref())
        .map(|(explainer, source)| Wording { explainer, source });

    // The same decision is made in many states.
    let mut seen = BTreeSet::new();
    let key = |it: &Resolution| {
        (
            grammar[it.production].origin,
            it.terminal,
            matches!(it.winner, Action::Shift(_)),
            it.winner == Action::Error,
        )
    };
    let mut resolved: Vec<&Resolution> =
        table.resolutions.iter().filter(|it| options.resolved && seen.insert(key(it))).collect();
    resolved.sort_by_key(|it| key(it));
    let resolved: Vec<String> = wording
        .iter()
        .flat_map(|wording| resolved.iter().map(|it| wording.resolution(it)))
        .collect();

    let productions = grammar.production_ids().len() - grammar.entries().len();
    let (states, ConflictCounts { shift_reduce, reduce_reduce }) =
        (table.automaton.states.len(), analysis.counts);
    if options.json {
        let conflict = |(index, conflict): (usize, &Conflict)| {
            let example = examples.get(index).zip(wording.as_ref());
            json!({
                "terminal": grammar[conflict.terminal].name,
                "ambiguous": example.is_some_and(|(example, _)| example.is_ambiguity()),
                "example": example.map(|(example, wording)| wording.example(example)),
                "state": conflict.state.0,
                "shift": conflict.contest.shift.is_some(),
                "reductions": conflict.contest.reductions.iter().map(|id| id.0).collect::<Vec<_>>(),
            })
        };
        let mut report = json!({
            "method": table.method.name(), "productions": productions, "states": states,
            "shift_reduce": shift_reduce, "reduce_reduce": reduce_reduce,
            "conflicts": table.conflicts.iter().enumerate().map(conflict).collect::<Value>(),
            "diagnostics": messages.iter().map(|message| message_json(message, subject.file)).collect::<Value>(),
            "notes": subject.notes,
        });
        if !table.forks.is_empty() {
            report["forks"] = json!(table.forks.len());
        }
        if options.resolved {
            report["resolved"] = json!(resolved);
        }
        out.json(&report)?;
    } else {
        if options.resolved {
            writeln!(out, "precedence made {}", count(resolved.len(), "decision"))?;
            resolved.iter().try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
        }
        let (Columns { terminals, rules }, method) = (analysis.columns(), table.method.name());
        let declared = if subject.declared == Some(analysis.counts) && !table.conflicts.is_empty() {
            ", as declared"
        } else {
            ""
        };
        let sizes = [
            count(terminals.len() - 1, "terminal"),
            count(rules.len(), "nonterminal"),
            count(productions, "production"),
        ];
        writeln!(out, "{}: {}", subject.file.name, sizes.join(", "))?;
        writeln!(
            out,
            "{method}: {}, {}{declared}",
            count(states, "state"),
            analysis.conflicts_in_words()
        )?;
    }
    Failure::unless(analysis.is_as_declared() && !messages.iter().any(Message::is_error))
}
