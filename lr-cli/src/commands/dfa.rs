//! `lr dfa`: an NFA, its subset construction, the minimal DFA, and a run.

use super::classify::irregular;
use crate::arguments::{self, GraphFormat};
use crate::drawing::dot_label;
use crate::failure::{Failure, Outcome};
use crate::grid::Grid;
use crate::output::Output;
use crate::tokenizer::{Tokenizer, Tokens};
use lr_core::lexer::dfa::{DEAD, Dfa};
use lr_core::lexer::minimize::minimize;
use lr_core::lexer::nfa::Nfa;
use lr_core::lexer::pattern::{Alphabet, Pattern};
use lr_core::lexer::{self, Rule};
use lr_core::text::count;
use lr_core::text::printable;
use lr_notation::subject::{Rust, Subject};
use lr_theory::limits::ALPHABET;
use lr_theory::regular::Regular;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};

/// An automaton's source, and the words for its parts.
struct Origin<'a> {
    nfa: &'a Nfa,
    /// The names of the NFA's states, if they have any.
    names: &'a [String],
    /// The names of the bytes, if they stand for terminals.
    alphabet: Option<Vec<&'a str>>,
    lexer: Option<Lexer<'a>>,
    input: Option<Input>,
}

/// A minimal DFA that is more than the subsets minimised.
struct Lexer<'a> {
    dfa: &'a Dfa,
    /// Where a run begins, if some pattern has `\A`.
    anchored_start: Option<usize>,
    /// What each label accepts.
    labels: Vec<String>,
}

/// An input, as far as it is in the alphabet.
struct Input {
    bytes: Vec<u8>,
    is_whole: bool,
}

/// An automaton, ready to be shown.
struct Machine {
    title: &'static str,
    states: Vec<State>,
    transitions: usize,
}

struct State {
    name: String,
    /// The NFA states that it stands for.
    subset: Option<String>,
    starts: bool,
    /// What it accepts; empty if that needs no name.
    accepts: Option<String>,
    edges: Vec<Edge>,
}

struct Edge {
    label: String,
    /// The position of a state.
    target: usize,
}

/// A transition on one byte.
struct Move {
    byte: u8,
    target: usize,
}

pub fn of_regex(options: &arguments::Dfa, out: &mut Output) -> Outcome {
    let regex = options.regex.as_deref().unwrap_or_default();
    let pattern = Pattern::possibly_empty(regex, Alphabet::Text).map_err(Failure::grammar)?;
    if let Some(letter) = regex
        .chars()
        .find(|&it| lr_notation::names::is_epsilon(&it.to_string()) || "λΛ∅".contains(it))
    {
        out.warn(&format!("note: `{letter}` is a letter here, as in the regex crate; `a?` and `(a|)` may be empty\n"));
    }
    // In a textbook `(0+1)*` is a union. Nobody needs one or more of the first inside a repeat.
    let groups = regex.split(')').zip(regex.split(')').skip(1)).filter(|it| it.1.starts_with('*'));
    let is_union = |inside: &str| {
        inside.contains('+')
            && inside.split('+').all(|it| !it.is_empty() && it.chars().all(char::is_alphanumeric))
    };
    if groups.filter_map(|it| it.0.rsplit_once('(')).any(|it| is_union(it.1)) {
        out.warn("note: `+` means one or more here, as in the regex crate; a union is `a|b`\n");
    }
    let nfa = Nfa::of_rules(
        &[Rule { pattern, mode: 0, priority: 0, outcome: lexer::Outcome::default() }],
        1,
    )
    .map_err(Failure::grammar)?;
    let input = options
        .input
        .as_ref()
        .map(|text| Input { bytes: text.clone().into_bytes(), is_whole: true });
    Origin { nfa: &nfa, names: &[], alphabet: None, lexer: None, input }.show(options, out)
}

pub fn of_grammar(subject: &Subject<'_>, options: &arguments::Dfa, out: &mut Output) -> Outcome {
    let grammar = &subject.grammar;
    if let Some(scanner) = subject.scanner() {
        out.warn(&format!("note: this leaves out the scanner `{scanner}`, which is Rust code that `lr` cannot run\n"));
    }
    if let Some(Rust { definition, lexing }) =
        subject.rust.as_ref().filter(|rust| !rust.lexing.rules.is_empty())
    {
        let modes = definition.file.modes.len() + 1;
        let nfa = Nfa::of_rules(&lexing.rules, modes).map_err(Failure::grammar)?;
        // The grammar's own DFA also has states for `#[not_before]`, which accept no token.
        let own = lexer::Lexer::new(&lexing.rules, modes).map_err(Failure::grammar)?;
        let guards: BTreeMap<usize, &str> = (lexing.outcomes.iter().zip(&definition.file.tokens))
            .filter_map(|(outcome, token)| {
                Some((outcome.not_before?, &token.attributes.not_before.as_ref()?.spelling[..]))
            })
            .collect();
        let name = |outcome: &lexer::Outcome| {
            let name = outcome.terminal.map_or("skip", |terminal| &grammar[terminal].name);
            match outcome.not_before {
                Some(guard) => format!("{name} (not before {})", guards[&guard]),
                None => name.into(),
            }
        };
        let labels = own
            .candidates
            .iter()
            .map(|all| all.iter().map(name).collect::<Vec<_>>().join(" or "))
            .collect();
        let input = options
            .input
            .as_ref()
            .map(|text| Input { bytes: text.clone().into_bytes(), is_whole: true });
        return Origin {
            nfa: &nfa,
            names: &[],
            alphabet: None,
            lexer: Some(Lexer { dfa: &own.dfa, anchored_start: own.anchored_start, labels }),
            input,
        }
        .show(options, out);
    }
    let regular =
        Regular::new(grammar, grammar.entry(0)).ok_or_else(|| match irregular(grammar) {
            Some(witness) => Failure::Grammar(format!("the grammar is not regular: {witness}")),
            None => Failure::Grammar(format!(
                "the grammar has more than {ALPHABET} terminals, which is the limit"
            )),
        })?;
    let input = options.input.as_ref().map(|text| -> Outcome<_> {
        let Tokens { valid: tokens, invalid } = Tokenizer::new(subject)?.tokens(text.as_bytes())?;
        let bytes: Vec<u8> =
            tokens.iter().map_while(|token| regular.byte(token.terminal)).collect();
        let is_whole = invalid.is_none() && bytes.len() == tokens.len();
        Ok(Input { bytes, is_whole })
    });
    let alphabet =
        Some(regular.alphabet.iter().map(|&terminal| grammar[terminal].name.as_str()).collect());
    Origin {
        nfa: &regular.nfa,
        names: &regular.names,
        alphabet,
        lexer: None,
        input: input.transpose()?,
    }
    .show(options, out)
}

impl Origin<'_> {
    fn show(&self, options: &arguments::Dfa, out: &mut Output) -> Outcome {
        let (dfa, subsets) = Dfa::determinize(self.nfa).map_err(Failure::grammar)?;
        let minimal = self.lexer.as_ref().map_or_else(|| minimize(&dfa), |lexer| lexer.dfa.clone());
        let machines = [
            self.nondeterministic(),
            self.deterministic("subset construction", &dfa, Some(&subsets)),
            self.deterministic("minimal DFA", &minimal, None),
        ];
        let run = self.input.as_ref().map(|Input { bytes, is_whole }| {
            let anchored_start = self.lexer.as_ref().and_then(|lexer| lexer.anchored_start);
            let mut states = vec![anchored_start.unwrap_or(minimal.starts[0])];
            bytes
                .iter()
                .for_each(|&byte| states.push(minimal.step(states[states.len() - 1], byte)));
            let accepted = *is_whole && minimal.labels[states[bytes.len()]] != 0;
            (
                states
                    .into_iter()
                    .take_while(|&state| state != DEAD)
                    .map(|state| state - 1)
                    .collect::<Vec<_>>(),
                accepted,
            )
        });
        if options.json {
            let mut report = json!({"nfa": machines[0].json(), "dfa": machines[1].json(), "minimal": machines[2].json()});
            run.iter().for_each(|(states, accepted)| {
                (report["accepted"], report["run"]) = (json!(accepted), json!(states))
            });
            out.json(&report)?;
        } else if options.format == GraphFormat::Dot {
            machines[if options.nfa { 0 } else { 2 }].dot(out)?;
        } else {
            machines[usize::from(!options.nfa)..]
                .iter()
                .try_for_each(|machine| machine.text(out))?;
            if let Some(((states, accepted), Input { bytes, .. })) =
                run.as_ref().zip(self.input.as_ref())
            {
                let target =
                    |index: usize| states.get(index).map_or("nowhere".into(), usize::to_string);
                let steps = bytes.iter().take(states.len()).enumerate().map(|(index, &byte)| {
                    format!(" ─{}→ {}", self.label(&[byte]), target(index + 1))
                });
                writeln!(out, "run: {}{}", target(0), printable(&steps.collect::<String>()))?;
                let token = states
                    .last()
                    .filter(|_| *accepted)
                    .and_then(|&last| machines[2].states[last].accepts.as_ref())
                    .filter(|it| !it.is_empty());
                writeln!(
                    out,
                    "{}{}",
                    if *accepted { "accepted" } else { "rejected" },
                    token.map(|it| format!(" as {}", printable(it))).unwrap_or_default()
                )?;
            }
        }
        Failure::unless(run.is_none_or(|(_, accepted)| accepted))
    }

    /// The label of an edge on `bytes`, which are ascending.
    fn label(&self, bytes: &[u8]) -> String {
        if let Some(alphabet) = &self.alphabet {
            return bytes
                .iter()
                .map(|&byte| alphabet[usize::from(byte)])
                .collect::<Vec<_>>()
                .join(" ");
        }
        let shown = |byte: u8| {
            if byte == b' ' {
                "␣".into()
            } else if byte.is_ascii_graphic() {
                char::from(byte).into()
            } else {
                byte.escape_ascii().to_string()
            }
        };
        let range = |run: &[u8]| match *run {
            [first, _, .., last] => format!("{}-{}", shown(first), shown(last)),
            _ => run.iter().map(|&byte| shown(byte)).collect::<Vec<_>>().join(" "),
        };
        bytes.chunk_by(|&a, &b| a.wrapping_add(1) == b).map(range).collect::<Vec<_>>().join(" ")
    }

    /// One edge for each target of `moves`.
    fn edges(&self, moves: impl Iterator<Item = Move>, transitions: &mut usize) -> Vec<Edge> {
        let mut by_target: BTreeMap<usize, std::collections::BTreeSet<u8>> = BTreeMap::new();
        moves.for_each(|Move { byte, target }| {
            *transitions += usize::from(by_target.entry(target).or_default().insert(byte))
        });
        by_target
            .into_iter()
            .map(|(target, bytes)| Edge { label: self.label(&Vec::from_iter(bytes)), target })
            .collect()
    }

    fn nfa_name(&self, state: usize) -> String {
        self.names.get(state).cloned().unwrap_or_else(|| format!("n{state}"))
    }

    fn nondeterministic(&self) -> Machine {
        let mut transitions = 0;
        let states = self.nfa.states.iter().enumerate().map(|(number, state)| {
            let moves = state.edges.iter().flat_map(|edge| {
                (edge.first..=edge.last).map(|byte| Move { byte, target: edge.target as usize })
            });
            let mut edges = self.edges(moves, &mut transitions);
            edges.extend(
                state
                    .epsilon
                    .iter()
                    .map(|&target| Edge { label: "ε".into(), target: target as usize }),
            );
            transitions += state.epsilon.len();
            let (starts, accepts) =
                (self.nfa.starts.contains(&(number as u32)), state.accepts.then(String::new));
            State { name: self.nfa_name(number), subset: None, starts, accepts, edges }
        });
        Machine { title: "NFA", states: states.collect(), transitions }
    }

    /// The dead state is left out, so the others count from 0.
    fn deterministic(
        &self,
        title: &'static str,
        dfa: &Dfa,
        subsets: Option<&[Vec<u32>]>,
    ) -> Machine {
        let mut transitions = 0;
        let states = (1..dfa.len()).map(|state| {
            let moves = (0..=u8::MAX).filter_map(|byte| {
                Some(Move { byte, target: dfa.step(state, byte).checked_sub(1)? })
            });
            let members = subsets.map(|all| {
                all[state].iter().map(|&member| self.nfa_name(member as usize)).collect::<Vec<_>>()
            });
            let token = self
                .lexer
                .as_ref()
                .filter(|_| subsets.is_none())
                .map(|lexer| lexer.labels[dfa.labels[state] as usize].clone());
            State {
                name: (state - 1).to_string(),
                subset: members.map(|members| format!("{{{}}}", members.join(", "))),
                starts: dfa.starts.contains(&state),
                accepts: (dfa.labels[state] != 0).then(|| token.unwrap_or_default()),
                edges: self.edges(moves, &mut transitions),
            }
        });
        Machine { title, states: states.collect(), transitions }
    }
}

impl Machine {
    fn text(&self, out: &mut Output) -> io::Result<()> {
        writeln!(
            out,
            "{}: {}, {}",
            self.title,
            count(self.states.len(), "state"),
            count(self.transitions, "transition")
        )?;
        let row = |state: &State| {
            let marks = format!(
                "{}{}",
                if state.starts { "→" } else { " " },
                if state.accepts.is_some() { "*" } else { "" }
            );
            let edges: Vec<String> = state
                .edges
                .iter()
                .map(|Edge { label, target }| format!("{label} → {}", self.states[*target].name))
                .collect();
            vec![
                marks,
                state.name.clone(),
                state.subset.clone().or(state.accepts.clone()).unwrap_or_default(),
                edges.join(";  "),
            ]
        };
        Grid(self.states.iter().map(row).collect()).write_text(out)?;
        writeln!(out)
    }

    fn dot(&self, out: &mut Output) -> io::Result<()> {
        writeln!(out, "digraph automaton {{\n  rankdir=LR;\n  node [shape=circle];")?;
        for (number, state) in self.states.iter().enumerate() {
            let label = [Some(&state.name), state.accepts.as_ref().filter(|it| !it.is_empty())]
                .into_iter()
                .flatten();
            writeln!(
                out,
                "  {number} [label={}{}];",
                dot_label(label, "\\n"),
                if state.accepts.is_some() { ", shape=doublecircle" } else { "" }
            )?;
            if state.starts {
                writeln!(out, "  start{number} [shape=point];\n  start{number} -> {number};")?;
            }
            state.edges.iter().try_for_each(|Edge { label, target }| {
                writeln!(out, "  {number} -> {target} [label={}];", dot_label([label], ""))
            })?;
        }
        writeln!(out, "}}")
    }

    fn json(&self) -> Value {
        let state = |state: &State| {
            let edges: Value = state
                .edges
                .iter()
                .map(|Edge { label, target }| json!({"on": label, "to": target}))
                .collect();
            let token = state.accepts.as_ref().filter(|it| !it.is_empty());
            json!({"name": state.name, "subset": state.subset, "start": state.starts, "accepting": state.accepts.is_some(), "token": token, "edges": edges})
        };
        json!({"states": self.states.iter().map(state).collect::<Value>(), "transitions": self.transitions})
    }
}
