//! What the page is built from. Symbols are numbers: terminals first, then nonterminals.

use super::railroad::Diagrams;
use crate::analysis::{Analysis, Columns};
use crate::parser::{Parse, Step};
use lr_core::automaton::{Item, StateId};
use lr_core::bit_set::TerminalSet;
use lr_core::explain::{self, Budget, Derivation, Diagnosis, Wording};
use lr_core::grammar::{Grammar, NonterminalId, Role, Symbol};
use lr_core::precedence::Action;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;

fn number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(id) => id.index(),
        Symbol::Nonterminal(id) => grammar.terminals.len() + id.index(),
    }
}

/// Lists of numbers, each kept once. Large grammars repeat their rows and lookaheads very often.
#[derive(Default)]
struct Pool(BTreeMap<Vec<usize>, usize>);

impl Pool {
    fn id(&mut self, list: impl IntoIterator<Item = usize>) -> usize {
        let next = self.0.len();
        *self.0.entry(list.into_iter().collect()).or_insert(next)
    }

    fn finish(self) -> Vec<Vec<usize>> {
        let mut lists: Vec<_> = self.0.into_iter().collect();
        lists.sort_by_key(|&(_, id)| id);
        lists.into_iter().map(|(list, _)| list).collect()
    }
}

pub fn grammar(analysis: &Analysis<'_>, budget: Budget) -> Value {
    let Analysis { grammar, sets, table, subject, .. } = analysis;
    let (mut pool, follow, lookaheads) =
        (Pool::default(), sets.follow(grammar), analysis.kernel_lookaheads());
    let diagrams = Diagrams::new(grammar, subject);
    let rule = |id: NonterminalId| {
        let (own, is_live) = (&grammar[id], !grammar[id].productions.is_empty());
        json!({
            "productions": own.productions.iter().map(|it| it.0).collect::<Vec<_>>(),
            "hidden": own.role == Role::Suffix,
            "nullable": sets.nullable[id.index()],
            "first": pool.id(sets.first[id.index()].iter()),
            "follow": pool.id(follow[id.index()].iter()),
            "diagram": is_live.then(|| diagrams.of(id)).flatten(),
        })
    };
    let rules: Value = grammar.nonterminal_ids().map(rule).collect();
    let state = |id: StateId| {
        state(analysis, id, lookaheads.as_ref().map(|all| &all[id.index()][..]), &mut pool)
    };
    let states: Value = table.automaton.ids().map(state).collect();

    let mut explainer = analysis.explainer_with(budget);
    let (diagnoses, source) = (explainer.diagnose(), subject.source());
    let wording = Wording { explainer: &explainer, source: &*source };
    let names = grammar
        .terminals
        .iter()
        .map(|it| &it.name)
        .chain(grammar.nonterminals.iter().map(|it| &it.name));
    let production = |it: &lr_core::grammar::Production| {
        [Symbol::Nonterminal(it.lhs)]
            .iter()
            .chain(&it.rhs)
            .map(|&it| number(grammar, it))
            .collect::<Value>()
    };
    let Columns { terminals, rules: used_rules } = analysis.columns();
    json!({
        "title": Path::new(&subject.file.name).file_name().unwrap_or_default().to_string_lossy(),
        "method": table.method.name(),
        "verdict": analysis.conflicts_in_words(),
        "notes": subject.notes.iter().cloned().chain(analysis.loops().into_iter().map(|it| it.text)).collect::<Value>(),
        "names": names.collect::<Vec<_>>(),
        "terminals": grammar.terminals.len(),
        "columns": terminals.into_iter().map(Symbol::Terminal).chain(used_rules).map(|it| number(grammar, it)).collect::<Value>(),
        "productions": grammar.productions.iter().map(production).collect::<Value>(),
        "rules": rules,
        "inline": Vec::from_iter(diagrams.inline_rules()),
        "states": states,
        "conflicts": diagnoses.iter().map(|diagnosis| conflict(analysis, &wording, diagnosis)).collect::<Value>(),
        "lists": pool.finish(),
    })
}

fn state(
    analysis: &Analysis<'_>,
    id: StateId,
    lookaheads: Option<&[TerminalSet]>,
    pool: &mut Pool,
) -> Value {
    let (grammar, state) = (&analysis.grammar, &analysis.table.automaton[id]);
    let item = |(index, item): (usize, &Item)| {
        json!([item.production.0, item.dot, lookaheads.map(|all| pool.id(all[index].iter()))])
    };
    let kernel: Value = state.kernel.iter().enumerate().map(item).collect();
    let pairs = |is_terminal: bool| {
        let own = state.transitions().filter(move |(on, _)| on.terminal().is_some() == is_terminal);
        own.flat_map(|(on, to)| [number(grammar, on), to.index()])
    };
    let contested = analysis.table.winners[id.index()]
        .iter()
        .map(|&(on, _)| (on.0.to_string(), analysis.cell_text(id, on)));
    json!({
        "kernel": kernel,
        "shifts": pool.id(pairs(true)),
        "gotos": pool.id(pairs(false)),
        "reductions": state.reductions.iter().map(|it| json!([it.production.0, pool.id(it.lookahead.iter())])).collect::<Value>(),
        "contested": contested.collect::<Value>(),
    })
}

fn conflict(analysis: &Analysis<'_>, wording: &Wording<'_>, diagnosis: &Diagnosis) -> Value {
    let rivals = &diagnosis.cause.rivals[0];
    let step = |step: &explain::Step| match *step {
        explain::Step::Leaf(symbol) => json!({"leaf": number(&analysis.grammar, symbol)}),
        explain::Step::Reduce(id) => json!({"reduce": id.0}),
        explain::Step::Conflict => json!({"dot": true}),
    };
    let reading = |(derivation, action): (&Derivation, Action)| json!({"label": wording.label(rivals, action), "steps": derivation.steps.iter().map(step).collect::<Value>()});
    json!({
        "headline": wording.headline(diagnosis),
        "text": wording.notes(diagnosis),
        "state": rivals.state.0,
        "production": rivals.production.0,
        "readings": diagnosis.example.derivations().into_iter().flatten().zip(rivals.actions).map(reading).collect::<Value>(),
    })
}

pub fn parse(analysis: &Analysis<'_>, entry: usize, input: &str, parse: &Parse) -> Value {
    let step = |step: &Step| match *step {
        Step::Shift(state) => json!({"state": state.0}),
        Step::Reduce(id, state) => json!({"state": state.0, "reduce": id.0}),
    };
    json!({
        "start": entry,
        "tokens": parse.tokens.iter().map(|token| json!([token.terminal.0, String::from_utf8_lossy(&input.as_bytes()[token.place.clone()])])).collect::<Value>(),
        "steps": parse.steps.iter().map(step).collect::<Value>(),
        "error": parse.rejection.as_ref().map(|rejection| rejection.message(&analysis.grammar, input.as_bytes()).text),
    })
}
