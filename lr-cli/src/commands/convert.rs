//! `lr convert`: the same grammar in another notation.

use crate::analysis::Analysis;
use crate::arguments::Convert;
use crate::failure::{Failure, Outcome};
use crate::faults;
use crate::output::Output;
use lr_core::automaton::Method;
use lr_core::explain::Wording;
use lr_core::grammar::TerminalId;
use lr_notation::format::Format;
use lr_notation::message::Message;
use lr_notation::subject::Subject;
use lr_notation::write::{Input, bnf, is_used, rust, yacc};
use lr_notation::{ebnf, lalrpop};
use std::io::Write;

/// `has_warnings` says that reading the file gave some.
pub fn run(
    subject: &Subject<'_>,
    has_warnings: bool,
    options: &Convert,
    out: &mut Output,
) -> Outcome {
    let keeps_actions = subject.format == Format::Lalrpop && options.to == Format::Rust;
    if options.lalrpop_api.is_some() && !keeps_actions {
        return Err(Failure::Usage("--lalrpop-api is for a LALRPOP file and `--to rust`".into()));
    }
    let analysis = Analysis::for_parsing(subject, options.method.method)?;
    let forks = !analysis.table.forks.is_empty();
    let unmarked =
        (forks && options.to != Format::Rust).then(|| analysis.without_forks()).transpose()?;
    let Analysis { grammar, table, counts, .. } = unmarked.as_ref().unwrap_or(&analysis);
    let input = Input { subject, grammar, table, counts: *counts };
    let mut losses =
        Vec::from_iter(fork_loss(subject, options.to).filter(|_| forks).map(String::from));
    let lines = match options.to {
        Format::Rust if keeps_actions => {
            return from_lalrpop(&analysis, has_warnings, options, out);
        }
        Format::Lalrpop | Format::Ebnf => {
            return Err(Failure::Usage(format!(
                "the notation `{}` is only read",
                options.to.name()
            )));
        }
        Format::Rust if subject.format == Format::Ebnf => {
            analysis.insist_on_no_loops()?;
            let converted =
                ebnf::convert(subject.file, &rust::table_attributes(&input), &mut Vec::new());
            converted.iter().flat_map(|it| it.text.text.lines()).map(String::from).collect()
        }
        Format::Rust => analysis.insist_on_no_loops().map(|()| rust::write(&input, &mut losses))?,
        Format::Yacc => yacc::write(&input, forks || subject.is_glr_parser, &mut losses),
        Format::Bnf => {
            let (method, conflicts) = (
                options.method.method.or(subject.method),
                (forks || subject.declared.is_some()).then_some(*counts),
            );
            bnf::write(&analysis.grammar, &subject.spellings, method, conflicts)
        }
    };
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    if !matches!(options.to, Format::Yacc) && is_used(&analysis.grammar, TerminalId::END) {
        losses.push("only in yacc can a rule name the end of the input, so here it is a token that the lexer has to supply".into());
    }
    losses.extend(lexing_losses(subject, options.to));
    losses.extend(table_loss(&analysis, options)?);
    if !analysis.is_as_declared() {
        losses.push(format!(
            "the grammar has {}, which are settled as yacc does; `lr check` explains them",
            analysis.conflicts_in_words()
        ));
    }
    out.messages(
        subject.file,
        &losses.into_iter().map(|loss| Message::warning(None, loss)).collect::<Vec<_>>(),
    );
    Ok(())
}

fn from_lalrpop(
    analysis: &Analysis<'_>,
    has_warnings: bool,
    options: &Convert,
    out: &mut Output,
) -> Outcome {
    let subject = analysis.subject;
    if !analysis.is_as_declared() {
        let (mut explainer, source) = (analysis.explainer(), subject.source());
        let diagnoses = explainer.diagnose();
        let wording = Wording { explainer: &explainer, source: &*source };
        out.messages(
            subject.file,
            &Vec::from_iter(diagnoses.iter().map(|it| analysis.message(&wording, it))),
        );
        return Err(Failure::Reported);
    }
    // LALRPOP says nothing of what is unused, and `#[cfg]` may decide what is.
    let (errors, warnings): (Vec<_>, Vec<_>) =
        faults::warnings(analysis).into_iter().partition(Message::is_error);
    if !errors.is_empty() {
        out.messages(subject.file, &errors);
        return Err(lr_notation::error::Error::Faulty.into());
    }
    let allows_unused = has_warnings || !warnings.is_empty() || subject.file.text.contains("#[cfg");
    let converted = lalrpop::convert(
        subject.file,
        lalrpop::Options { api: options.lalrpop_api, allows_unused },
        &mut Vec::new(),
    );
    Ok(out.write_all(converted.unwrap_or_default().text.as_bytes())?)
}

/// How the result's table differs from the one that yacc builds, which is LALR unless the file says
/// otherwise. IELR splits a state only where that changes an action, so mostly they are the same.
fn table_loss(analysis: &Analysis<'_>, options: &Convert) -> Outcome<Option<String>> {
    let subject = analysis.subject;
    let original = options.method.method.or(subject.method).unwrap_or(Method::Lalr);
    // `#[method(glr)]` leaves no choice of a table.
    let is_fixed = options.to == Format::Rust && subject.is_glr_parser;
    let written = if is_fixed { Method::Ielr } else { analysis.table.method };
    if subject.format != Format::Yacc || original == written {
        return Ok(None);
    }
    let before = Analysis::new(subject, Some(original))?;
    let after = Analysis::new(subject, Some(written))?;
    let states = |it: &Analysis<'_>| it.table.automaton.states.len();
    if states(&before) == states(&after) && before.counts == after.counts {
        return Ok(None);
    }
    let describe = |it: &Analysis<'_>| {
        let method = it.table.method.name();
        format!("{method}, with {} states and {}", states(it), it.conflicts_in_words())
    };
    let remedy = if is_fixed { "" } else { "; `--method lalr` keeps the table" };
    Ok(Some(format!(
        "the table differs: yacc's is {}, and the result's is {}{remedy}",
        describe(&before),
        describe(&after)
    )))
}

/// What becomes of forks in the notation `to`, if it is not the same.
fn fork_loss(subject: &Subject<'_>, to: Format) -> Option<&'static str> {
    match (to, subject.is_glr_parser) {
        (Format::Bnf, _) => Some(
            "this notation has no forks, so they are declared as conflicts, and settled as yacc does",
        ),
        (Format::Yacc, false) => Some(
            "%glr-parser forks at every conflict, and does not say which of two readings of the same text wins",
        ),
        _ => None,
    }
}

/// What decides the tokens of a `grammar!` besides its patterns, and is not written.
fn lexing_losses(subject: &Subject<'_>, to: Format) -> Vec<String> {
    let Some(rust) = &subject.rust else { return Vec::new() };
    let file = &rust.definition.file;
    let tokens = file.tokens.iter().map(|token| &token.attributes);
    let observes =
        tokens.chain(file.rules.iter().map(|rule| &rule.attributes)).any(|it| it.observe.is_some());
    let scanner = subject.scanner().map(|scanner| {
        let observers = if observes { ", with its observers" } else { "" };
        format!("the scanner `{scanner}` is left out{observers}, so something else has to supply its tokens")
    });
    let guards = (to != Format::Rust && !rust.lexing.guards.is_empty())
        .then(|| "#[not_before] is left out, as this notation has no patterns".into());
    let forks = (to != Format::Rust && rust.lexing.lexer.has_forks())
        .then(|| "`#[fork] contextual` is left out, as this notation has no patterns".into());
    scanner.into_iter().chain(guards).chain(forks).collect()
}
