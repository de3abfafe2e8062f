//! `lr parse`: the verdict, the productions used, each configuration, and the tree.

use super::repairs;
use super::table::ll_conflict;
use crate::analysis::{Analysis, useful};
use crate::arguments::{self, Technique};
use crate::drawing::{self, Node, Row};
use crate::failure::{Failure, Outcome};
use crate::grid::Grid;
use crate::output::{Output, message_json};
use crate::parser::{LrParser, Rejection, Step};
use crate::recovery;
use crate::tokenizer::{Token, Tokenizer, Tokens};
use lr_core::automaton::{Method, StateId};
use lr_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use lr_core::health;
use lr_core::sets::Sets;
use lr_notation::decode;
use lr_notation::file::File;
use lr_notation::load::{self, Loaded};
use lr_notation::subject::Subject;
use lr_theory::ll::LlTable;
use lr_theory::top_down::{self, Move};
use lr_theory::{occurrences, pushdown};
use serde_json::{Value, json};
use std::io::Write;

/// The most entries of the stack, and of the input, that a line of a trace shows.
const SHOWN: usize = 24;

/// A parse by any method.
#[derive(Default)]
struct Record {
    productions: Vec<ProductionId>,
    /// The rows of the trace, if one is wanted. The first is the heading.
    trace: Vec<Vec<String>>,
    nodes: Vec<Node>,
    root: usize,
    rejection: Option<Rejection>,
}

pub fn run(subject: &Subject<'_>, options: &arguments::Parse, out: &mut Output) -> Outcome {
    let input = input(subject, options)?;
    let entry = subject.entry(options.method.entry.as_deref())?;
    let technique =
        options.method.method.unwrap_or(Technique::Lr(subject.method.unwrap_or_default()));
    if options.recover && !matches!(technique, Technique::Lr(_)) {
        return Err(Failure::Usage("`--recover` needs an LR method".into()));
    }
    let mut analysis = None;
    let record = match technique {
        Technique::Ll | Technique::Pushdown => top_down(subject, entry, &input, options)?,
        Technique::Lr(method) => bottom_up(
            analysis.insert(Analysis::for_parsing(subject, Some(method))?),
            entry,
            &input,
            options,
        )?,
        Technique::Occurrences => bottom_up(
            analysis.insert(Analysis::for_parsing(subject, Some(Method::Slr))?),
            entry,
            &input,
            options,
        )?,
    };
    let (grammar, accepted) = (&subject.grammar, record.rejection.is_none());
    let numbers: Vec<u32> = record.productions.iter().map(|id| id.0).collect();
    let tree = if options.tree && accepted {
        drawing::preorder(grammar, &record.nodes, record.root)
    } else {
        Vec::new()
    };
    // A byte that is not UTF-8 becomes one that is, so that places stay right.
    let shown = input
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()))
        .collect();
    let name = options.input_file.as_deref().map_or("input".into(), decode::name);
    let (file, error) =
        (File::verbatim(name, shown), record.rejection.as_ref().map(|it| it.message(grammar)));
    let repaired = match &analysis {
        Some(analysis) if options.recover && !accepted => Some(
            recovery::recover(analysis, entry, &input)?
                .map_err(|it| Failure::Usage(it.to_string()))?,
        ),
        _ => None,
    };
    if options.json {
        let mut report = json!({"accepted": accepted, "productions": numbers, "method": technique.name(), "error": error.map(|it| message_json(&it, &file))});
        if let Some((heading, rows)) = record.trace.split_first() {
            report["trace"] = rows
                .iter()
                .map(|row| heading.iter().zip(row.iter().map(String::as_str)).collect::<Value>())
                .collect();
        }
        if options.tree {
            report["tree"] = tree.iter().map(|Row { depth, node, .. }| json!({"depth": depth, "symbol": grammar.name(node.symbol), "text": node.text})).collect();
        }
        if options.recover {
            report["errors"] = repairs::errors_json(repaired.as_ref(), &file);
        }
        if let Some(repaired) = repaired.as_ref().filter(|_| options.tree) {
            report["tree"] = repairs::tree_json(repaired);
        }
        out.json(&report)?;
    } else if let Some(repaired) = &repaired {
        repairs::write(repaired, options.tree, &file, out)?;
    } else {
        if options.trace {
            Grid(record.trace).write_text(out)?;
            writeln!(out)?;
        }
        drawing::tree(grammar, &tree, out)?;
        let numbers: String = numbers.iter().map(|number| format!(" {number}")).collect();
        writeln!(
            out,
            "{}{}\nproductions:{numbers}",
            if tree.is_empty() { "" } else { "\n" },
            if accepted { "accepted" } else { "rejected" }
        )?;
        out.messages(&file, error.as_slice());
    }
    analysis
        .map_or(Ok(()), |analysis| analysis.insist_on_declared(out))
        .and(Failure::unless(accepted))
}

/// The input's bytes.
fn input(subject: &Subject<'_>, options: &arguments::Parse) -> Outcome<Vec<u8>> {
    let Some(path) = &options.input_file else {
        return Ok(options.input.clone().unwrap_or_default().into_bytes());
    };
    if subject.rust.as_ref().is_some_and(|rust| rust.definition.file.header.attributes.bytes) {
        return Ok(load::bytes(path)?);
    }
    let Loaded { text, damage } = load::text(path, options.source.reading.encoding.as_deref())?;
    damage.map_or(Ok(text.into_bytes()), |damage| Err(damage.into()))
}

/// The last of `words`, after an ellipsis if there are more.
fn tail<T>(words: &[T], word: impl Fn(&T) -> String) -> String {
    let hidden = words.len().saturating_sub(SHOWN);
    (hidden > 0)
        .then(|| "…".into())
        .into_iter()
        .chain(words[hidden..].iter().map(word))
        .collect::<Vec<_>>()
        .join(" ")
}

/// The first of `tokens`.
fn ahead(grammar: &Grammar, tokens: &[Token]) -> String {
    let words = tokens.iter().take(SHOWN).map(|token| grammar[token.terminal].name.as_str());
    words.chain((tokens.len() > SHOWN).then_some("…")).collect::<Vec<_>>().join(" ")
}

fn leaf(token: &Token, input: &[u8]) -> Node {
    Node {
        symbol: Symbol::Terminal(token.terminal),
        text: Some(String::from_utf8_lossy(&input[token.place.clone()]).into()),
        children: Vec::new(),
    }
}

fn bottom_up(
    analysis: &Analysis<'_>,
    entry: usize,
    input: &[u8],
    options: &arguments::Parse,
) -> Outcome<Record> {
    analysis.insist_on_no_loops()?;
    let (grammar, parse) = (&analysis.grammar, LrParser::new(analysis)?.parse(entry, input)?);
    let name = |state: StateId| match options.method.method {
        Some(Technique::Occurrences) => {
            occurrences::name(grammar, &analysis.table.automaton[state].kernel)
        }
        _ => state.0.to_string(),
    };
    let (mut record, mut states, mut nodes, mut position) =
        (Record::default(), vec![StateId::new(entry)], Vec::<usize>::new(), 0);
    record.trace.extend(
        options.trace.then(|| ["stack", "symbols", "input", "action"].map(String::from).into()),
    );
    for step in parse.steps.iter().map(Some).chain([None]) {
        if options.trace {
            let action = match step {
                Some(&Step::Shift(state)) => format!("shift {}", name(state)),
                Some(&Step::Reduce(id, _)) => {
                    format!("reduce {}: {}", id.0, grammar.spell_production(id))
                }
                None => if parse.rejection.is_none() { "accept" } else { "error" }.into(),
            };
            let symbols = tail(&nodes, |&node| grammar.name(record.nodes[node].symbol).into());
            record.trace.push(vec![
                tail(&states, |&it| name(it)),
                symbols,
                ahead(grammar, &parse.tokens[position..]),
                action,
            ]);
        }
        let (node, state) = match step {
            None => break,
            Some(&Step::Shift(state)) => {
                position += 1;
                (leaf(&parse.tokens[position - 1], input), state)
            }
            Some(&Step::Reduce(id, state)) => {
                record.productions.push(id);
                let children = nodes.split_off(nodes.len() - grammar[id].rhs.len());
                (Node { symbol: Symbol::Nonterminal(grammar[id].lhs), text: None, children }, state)
            }
        };
        states.splice(nodes.len() + 1.., [state]);
        record.root = record.nodes.len();
        nodes.push(record.root);
        record.nodes.push(node);
    }
    Ok(Record { rejection: parse.rejection, ..record })
}

fn top_down(
    subject: &Subject<'_>,
    entry: usize,
    input: &[u8],
    options: &arguments::Parse,
) -> Outcome<Record> {
    let Tokens { valid: mut tokens, invalid } = Tokenizer::new(subject)?.tokens(input)?;
    let terminals: Vec<TerminalId> = tokens.iter().map(|token| token.terminal).collect();
    let (grammar, start) = (&subject.grammar, subject.grammar.entry(entry));
    let run = if options.method.method == Some(Technique::Pushdown) {
        pushdown::search(grammar, grammar.entries()[entry], &terminals)?
    } else {
        let grammar = useful(subject)?;
        let table = LlTable::simplest(&grammar, start, options.method.k.k)?;
        if let Some(witness) = ll_conflict(&grammar, &table) {
            return Err(Failure::Grammar(format!("the grammar is not LL({}): {witness}", table.k)));
        }
        if health::vast_empty_tree(&grammar, &Sets::new(&grammar)).is_some() {
            return Err(Failure::Grammar(
                health::vast_empty_tree_message().replace("this", "a rule"),
            ));
        }
        top_down::predict(&grammar, &table, &terminals)
    };
    tokens.push(Token { terminal: TerminalId::END, place: input.len()..input.len() });
    // The tokens end where an invalid one stands, so the parser's view of the end may be of that.
    let blames_lexer =
        |position: usize| invalid.is_some() && position + options.method.k.k >= tokens.len();
    let rejection = match run.failure {
        Some(failure) if !blames_lexer(failure.position) => {
            let token = &tokens[failure.position];
            Some(Rejection {
                place: token.place.clone(),
                found: Some(token.terminal),
                expected: failure.expected,
            })
        }
        _ => invalid.map(|place| Rejection { place, found: None, expected: Vec::new() }),
    };

    let blank = |symbol| Node { symbol, text: None, children: Vec::new() };
    let (mut record, mut stack, mut position) = (
        Record { nodes: vec![blank(Symbol::Nonterminal(start))], ..Record::default() },
        vec![0],
        0,
    );
    record
        .trace
        .extend(options.trace.then(|| ["stack", "input", "action"].map(String::from).into()));
    for step in run.moves.iter().map(Some).chain([None]) {
        if options.trace {
            let action = match step {
                Some(&Move::Expand(id)) => {
                    format!("expand {}: {}", id.0, grammar.spell_production(id))
                }
                Some(&Move::Match(terminal)) => format!("match {}", grammar[terminal].name),
                None => if rejection.is_none() { "accept" } else { "error" }.into(),
            };
            let symbols =
                tail(&stack, |&node: &usize| grammar.name(record.nodes[node].symbol).into());
            record.trace.push(vec![
                format!("$ {symbols}").trim_end().into(),
                ahead(grammar, &tokens[position..]),
                action,
            ]);
        }
        let Some((step, top)) = step.zip(stack.pop()) else { break };
        if let &Move::Expand(id) = step {
            let children = record.nodes.len()..record.nodes.len() + grammar[id].rhs.len();
            record.productions.push(id);
            record.nodes.extend(grammar[id].rhs.iter().copied().map(blank));
            record.nodes[top].children.extend(children.clone());
            stack.extend(children.rev());
        } else {
            record.nodes[top] = leaf(&tokens[position], input);
            position += 1;
        }
    }
    Ok(Record { rejection, ..record })
}
