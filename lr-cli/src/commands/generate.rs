//! `lr generate`: random sentences, or a few that use every production.

use crate::analysis::Analysis;
use crate::arguments::Generate;
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::parser::{LrParser, Step};
use lr_core::bit_set::BitSet;
use lr_core::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use lr_core::health;
use lr_notation::message::Message;
use lr_notation::subject::Subject;
use lr_theory::generate::{Generator, MOST_STEPS, Sentence};
use serde_json::json;
use std::io::Write;

/// The tokens that a random sentence may have beyond the shortest.
const SPARE_TOKENS: u64 = 24;
/// How often a sentence is drawn again when the parser rejects it.
const ATTEMPTS: u64 = 200;

pub fn run(subject: &Subject<'_>, options: &Generate, out: &mut Output) -> Outcome {
    let (analysis, entry) =
        (Analysis::for_parsing(subject, None)?, subject.entry(options.entry.as_deref())?);
    let grammar = generable(&analysis, entry);
    // Precedence and the lexer can rule out what the productions allow, so the parser has the last
    // word. With open conflicts or a scanner there is no parser to ask.
    let scanner = subject.scanner();
    if let Some(scanner) = &scanner {
        let text = format!(
            "`lr` cannot run the scanner `{scanner}`, so the parser may reject these sentences; a token without a pattern is shown by its name"
        );
        out.messages(subject.file, &[Message::warning(None, text)]);
    }
    let parser = (scanner.is_none() && analysis.is_as_declared() && analysis.loops().is_empty())
        .then(|| LrParser::new(&analysis))
        .transpose()?;
    let source = subject.source();
    let confirm = |Sentence { terminals, productions }: Sentence| {
        let text = source.input(&terminals);
        let Some(Ok(parse)) = parser.as_ref().map(|parser| parser.parse(entry, text.as_bytes()))
        else {
            return Some((text, productions));
        };
        let used = parse
            .steps
            .iter()
            .filter_map(|step| if let Step::Reduce(id, _) = step { Some(*id) } else { None });
        parse.rejection.is_none().then(|| (text, used.collect::<Vec<ProductionId>>()))
    };
    let (mut generator, mut sentences, mut missed) =
        (Generator::new(&grammar, options.seed), Vec::new(), Vec::new());
    let mut emit = |text: String, out: &mut Output| {
        if !options.json {
            return writeln!(out, "{text}");
        }
        sentences.push(text);
        Ok(())
    };
    if options.cover {
        // Later productions tend to lie deeper, and take earlier ones along.
        let mut covered = BitSet::default();
        for id in grammar.production_ids().into_iter().rev().filter(|&id| !grammar.accepts(id)) {
            if covered.contains(id.index()) {
                continue;
            }
            let attempts =
                (0..ATTEMPTS).map_while(|attempt| generator.using(id, attempt.min(SPARE_TOKENS)));
            let Some((text, used)) =
                attempts.filter_map(confirm).find(|(_, used)| used.contains(&id))
            else {
                missed.push(id);
                continue;
            };
            covered.union_with(&used.iter().map(|id| id.index()).collect());
            emit(text, out)?;
        }
        missed.retain(|id| !covered.contains(id.index()));
    } else {
        for _ in 0..options.n {
            if !out.is_read() {
                break;
            }
            let attempts = (0..ATTEMPTS).map_while(|attempt| {
                generator.random(SPARE_TOKENS - attempt * SPARE_TOKENS / ATTEMPTS)
            });
            let none = || {
                Failure::Grammar(format!(
                    "found no sentence of at most {MOST_STEPS} symbols that the parser accepts"
                ))
            };
            emit(attempts.filter_map(confirm).next().ok_or_else(none)?.0, out)?;
        }
    }
    if options.json {
        out.json(&json!({"sentences": sentences, "uncovered": missed.iter().rev().map(|id| id.0).collect::<Vec<_>>()}))?;
    }
    let warn = |&id: &ProductionId| {
        Message::warning(
            subject.place(id),
            format!("found no sentence whose parse uses `{}`", grammar.spell_production(id)),
        )
    };
    out.messages(subject.file, &missed.iter().rev().map(warn).collect::<Vec<_>>());
    Ok(())
}

/// The productions that `entry` can use on valid input, which has no `error` and no `#[mistake]`.
fn generable(analysis: &Analysis<'_>, entry: usize) -> Grammar {
    let (whole, error) = (&analysis.grammar, analysis.subject.error.map(Symbol::Terminal));
    let mut grammar = whole.clone();
    grammar[NonterminalId::START].productions = vec![whole.entries()[entry]];
    for nonterminal in &mut grammar.nonterminals {
        nonterminal.productions.retain(|&id| {
            whole[id].mistake.is_none() && error.is_none_or(|it| !whole[id].rhs.contains(&it))
        });
    }
    health::drop_useless(&mut grammar);
    grammar
}
