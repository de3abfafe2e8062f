//! Parses one input bottom up or top down, and records what `lr parse` may show of that.

use super::table::ll_conflict;
use crate::analysis::{Analysis, useful};
use crate::arguments::{self, Technique};
use crate::drawing::Node;
use crate::failure::{Failure, Outcome};
use crate::parser::{LrParser, Rejection, Step};
use crate::tokenizer::{Token, Tokenizer, Tokens};
use lr_core::automaton::StateId;
use lr_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use lr_core::health;
use lr_core::sets::Sets;
use lr_notation::subject::Subject;
use lr_theory::ll::LlTable;
use lr_theory::top_down::{self, Move};
use lr_theory::{occurrences, pushdown};

/// The most entries of the stack, and of the input, that a line of a trace shows.
const SHOWN: usize = 24;

/// A parse by any method.
#[derive(Default)]
pub struct Record {
    pub productions: Vec<ProductionId>,
    /// The rows of the trace, if one is wanted. The first is the heading.
    pub trace: Vec<Vec<String>>,
    pub nodes: Vec<Node>,
    pub root: usize,
    pub rejection: Option<Rejection>,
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

pub fn bottom_up(
    analysis: &Analysis<'_>,
    parser: &LrParser,
    entry: usize,
    input: &[u8],
    options: &arguments::Parse,
) -> Outcome<Record> {
    let grammar = &analysis.grammar;
    let parse = parser.parse(entry, input)?;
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

pub fn top_down(
    subject: &Subject<'_>,
    entry: usize,
    input: &[u8],
    options: &arguments::Parse,
) -> Outcome<Record> {
    let Tokens { valid: mut tokens, invalid } = Tokenizer::new(subject)?.tokens(input)?;
    let terminals: Vec<TerminalId> = tokens.iter().map(|token| token.terminal).collect();
    let (grammar, start) = (&subject.grammar, subject.grammar.entry(entry));
    let mut run = if options.method.method == Some(Technique::Pushdown) {
        pushdown::search(grammar, grammar.entries()[entry], &terminals)?
    } else {
        let grammar = useful(subject)?;
        let table = LlTable::simplest(&grammar, start, options.method.k.k)?;
        if let Some(witness) = ll_conflict(&grammar, &table) {
            return Err(Failure::Grammar(format!("the grammar is not LL({}): {witness}", table.k)));
        }
        if health::oversized_empty_tree(&grammar, &Sets::new(&grammar)).is_some() {
            return Err(Failure::Grammar(
                health::oversized_empty_tree_message().replace("this", "a rule"),
            ));
        }
        top_down::predict(&grammar, &table, &terminals)
    };
    tokens.push(Token { terminal: TerminalId::END, place: input.len()..input.len() });
    // The tokens end where an invalid one stands, so the parser's view of the end may be of that.
    let blames_lexer =
        |position: usize| invalid.is_some() && position + options.method.k.k >= tokens.len();
    let mistake = stop_at_mistake(grammar, &mut run.moves, &tokens);
    let rejection = match run.failure {
        _ if mistake.is_some() => mistake,
        Some(failure) if !blames_lexer(failure.position) => {
            let token = &tokens[failure.position];
            Some(Rejection {
                place: token.place.clone(),
                found: Some(token.terminal),
                expected: failure.expected,
                mistake: None,
            })
        }
        _ => invalid.map(|place| Rejection {
            place,
            found: None,
            expected: Vec::new(),
            mistake: None,
        }),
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

/// Ends `moves` before the first that predicts a `#[mistake]`, and blames the token ahead.
fn stop_at_mistake(
    grammar: &Grammar,
    moves: &mut Vec<Move>,
    tokens: &[Token],
) -> Option<Rejection> {
    let (index, mistake) = moves.iter().enumerate().find_map(|(index, step)| match *step {
        Move::Expand(id) => Some((index, grammar[id].mistake.as_ref()?)),
        Move::Match(_) => None,
    })?;
    moves.truncate(index);
    let matched = moves.iter().filter(|it| matches!(it, Move::Match(_))).count();
    Some(Rejection::of_mistake(mistake, tokens[matched].place.clone()))
}
