//! The textbook algorithms.

use fastrand::Rng;
use lr_core::automaton::Method;
use lr_core::grammar::{Grammar, NonterminalId, ProductionId, Role, Symbol, TerminalId};
use lr_core::lexer::dfa::Dfa;
use lr_core::lexer::minimize::minimize;
use lr_core::lexer::nfa::Nfa;
use lr_core::sets::Sets;
use lr_core::table::Table;
use lr_core::{digraph, health};
use lr_theory::generate::Generator;
use lr_theory::ll::LlTable;
use lr_theory::regular::Regular;
use lr_theory::top_down::{Move, Run, predict};
use lr_theory::transform::Transformation;
use lr_theory::{forms, pushdown};
use properties::random::{grammars, show, strings, wild};
use properties::{earley, reference};
use std::collections::BTreeSet;

/// All sentences of at most `length` tokens, as the least solution of the grammar's equations.
fn language(grammar: &Grammar, length: usize) -> BTreeSet<Vec<TerminalId>> {
    let mut sets = vec![BTreeSet::<Vec<TerminalId>>::new(); grammar.nonterminals.len()];
    loop {
        let mut grew = false;
        for id in grammar.production_ids().into_iter().rev() {
            let mut found = BTreeSet::from([Vec::new()]);
            for symbol in &grammar[id].rhs {
                let next = symbol.nonterminal().map_or_else(
                    || symbol.terminal().into_iter().map(|it| vec![it]).collect(),
                    |it| sets[it.index()].clone(),
                );
                found = found
                    .iter()
                    .flat_map(|start| {
                        next.iter()
                            .filter(|end| start.len() + end.len() <= length)
                            .map(|end| [&start[..], end].concat())
                    })
                    .collect();
            }
            found
                .into_iter()
                .for_each(|sentence| grew |= sets[grammar[id].lhs.index()].insert(sentence));
        }
        if !grew {
            return sets.swap_remove(0);
        }
    }
}

fn has_form(grammar: &Grammar, transformation: Transformation) -> bool {
    let mut productions = grammar
        .production_ids()
        .into_iter()
        .filter(|&id| !grammar.accepts(id))
        .map(|id| &grammar[id]);
    match transformation {
        Transformation::Useless => {
            health::unproductive(grammar).is_empty()
                && health::reachable(grammar).len() == grammar.nonterminals.len()
        }
        Transformation::Epsilon => {
            let live = || grammar.production_ids().into_iter().filter(|&id| !grammar.accepts(id));
            let is_used = |lhs| {
                live()
                    .any(|id| grammar[id].rhs.contains(&lr_core::grammar::Symbol::Nonterminal(lhs)))
            };
            live().all(|id| !grammar[id].rhs.is_empty() || !is_used(grammar[id].lhs))
        }
        Transformation::Unit => {
            !productions.any(|it| matches!(it.rhs[..], [Symbol::Nonterminal(_)]))
        }
        Transformation::LeftRecursion => {
            digraph::cycles(&health::relation(grammar, |rhs| Sets::new(grammar).left_corners(rhs)))
                .is_empty()
        }
        Transformation::LeftFactor => {
            let mut seen = BTreeSet::new();
            productions.all(|it| seen.insert((it.lhs, it.rhs.first())))
        }
        Transformation::Chomsky => forms::not_chomsky(grammar).is_none(),
        Transformation::Greibach => forms::not_greibach(grammar).is_none(),
    }
}

#[test]
fn each_transformation_keeps_the_language_and_reaches_its_form() {
    let (rng, mut done) = (&mut Rng::with_seed(10), 0);
    for _ in 0..500 {
        let grammar = wild(rng, false);
        if health::unproductive(&grammar).contains(&grammar.entry(0)) {
            continue;
        }
        let sentences = language(&grammar, 4);
        for transformation in Transformation::ALL {
            let Some(result) = transformation
                .apply(&grammar)
                .ok()
                .map(|it| it.grammar)
                .filter(|it| it.productions.len() < 500)
            else {
                continue;
            };
            let context = format!("{transformation:?}\n{}\n{}", show(&grammar), show(&result));
            assert_eq!(language(&result, 4), sentences, "{context}");
            assert!(has_form(&result, transformation), "{context}");
            done += 1;
        }
    }
    assert!(done > 2_000, "{done}");
}

/// Checks that `run` derives `input`, and gives its productions in the order of an LR parser.
fn bottom_up(grammar: &Grammar, run: &Run, input: &[TerminalId]) -> Vec<ProductionId> {
    let (mut stack, mut matched, mut order) =
        (vec![Ok(Symbol::Nonterminal(grammar.entry(0)))], Vec::new(), Vec::new());
    for &step in &run.moves {
        match (step, stack.pop().unwrap().unwrap()) {
            (Move::Match(terminal), Symbol::Terminal(top)) if top == terminal => matched.push(top),
            (Move::Expand(id), Symbol::Nonterminal(top)) if top == grammar[id].lhs => {
                stack.push(Err(id));
                stack.extend(grammar[id].rhs.iter().rev().copied().map(Ok));
            }
            other => panic!("{other:?}"),
        }
        while let Some(Err(id)) = stack.pop_if(|top| top.is_err()) {
            order.push(id);
        }
    }
    assert!(stack.is_empty() && matched == input);
    order
}

#[test]
fn top_down_methods_agree_with_lr() {
    let mut kinds = BTreeSet::new();
    for grammar in grammars(11, 1_500, false) {
        let lr = Table::new(&grammar, &Sets::new(&grammar), Method::Ielr).unwrap();
        let tables = [(1, true), (1, false), (2, true), (2, false), (3, false)]
            .map(|(k, strong)| LlTable::new(&grammar, grammar.entry(0), k, strong).unwrap());
        let is_sound = tables.each_ref().map(|table| table.conflicts().next().is_none());
        assert!(is_sound.is_sorted() && is_sound[0] == is_sound[1], "{}", show(&grammar));
        kinds.insert(is_sound);
        for input in strings(&grammar, 4).iter().filter(|_| is_sound[4] && lr.conflicts.is_empty())
        {
            let expected = reference::parse(&grammar, &lr, input).ok();
            let predicted = tables
                .iter()
                .zip(is_sound)
                .filter(|it| it.1)
                .map(|(table, _)| predict(&grammar, table, input));
            for run in
                predicted.chain([pushdown::search(&grammar, grammar.entries()[0], input).unwrap()])
            {
                assert_eq!(
                    run.failure.is_none().then(|| bottom_up(&grammar, &run, input)),
                    expected,
                    "{}\n{input:?}",
                    show(&grammar)
                );
            }
        }
    }
    assert!(kinds.len() >= 4, "{kinds:?}");
}

#[test]
fn the_pushdown_search_ends_on_any_grammar() {
    let rng = &mut Rng::with_seed(12);
    for _ in 0..400 {
        let grammar = wild(rng, false);
        let sentences = language(&grammar, 3);
        for input in strings(&grammar, 3) {
            let run = pushdown::search(&grammar, grammar.entries()[0], &input).unwrap();
            assert_eq!(
                run.failure.is_none(),
                sentences.contains(&input),
                "{}\n{input:?}",
                show(&grammar)
            );
            run.failure.is_none().then(|| bottom_up(&grammar, &run, &input));
        }
    }
}

fn nfa_accepts(nfa: &Nfa, input: &[u8]) -> bool {
    let epsilon: Vec<Vec<usize>> = nfa
        .states
        .iter()
        .map(|state| state.epsilon.iter().map(|&it| it as usize).collect())
        .collect();
    let mut states = digraph::reachable(&epsilon, [nfa.starts[0] as usize]);
    for byte in input {
        let edges = states
            .iter()
            .flat_map(|state| &nfa.states[state].edges)
            .filter(|edge| (edge.first..=edge.last).contains(byte));
        states = digraph::reachable(
            &epsilon,
            edges.map(|edge| edge.target as usize).collect::<Vec<_>>(),
        );
    }
    states.iter().any(|state| nfa.states[state].accepts)
}

#[test]
fn a_linear_grammar_its_nfa_and_the_minimal_dfa_agree() {
    let rng = &mut Rng::with_seed(13);
    for round in 0..600 {
        let mut grammar = Grammar::default();
        let terminals = ["a", "b"].map(|name| Symbol::Terminal(grammar.add_terminal(name)));
        let rules: Vec<NonterminalId> =
            ('A'..='D').map(|name| grammar.add_nonterminal(name, Role::Rule)).collect();
        grammar.add_entry(rules[0]);
        grammar.add_production(rules[3], terminals.into());
        for _ in 0..8 {
            let mut rhs: Vec<Symbol> =
                (0..rng.usize(..3)).map(|_| terminals[rng.usize(..2)]).collect();
            rhs.extend((rng.u8(..4) > 0).then(|| Symbol::Nonterminal(rules[rng.usize(..4)])));
            if round % 2 == 0 {
                rhs.reverse();
            }
            grammar.add_production(rules[rng.usize(..4)], rhs);
        }
        let regular = Regular::new(&grammar, rules[0]).unwrap();
        let (dfa, sentences) =
            (minimize(&Dfa::determinize(&regular.nfa).unwrap().0), language(&grammar, 6));
        let bytes = |input: &[TerminalId]| {
            input.iter().map(|&it| regular.byte(it).unwrap()).collect::<Vec<u8>>()
        };
        for input in strings(&grammar, 6) {
            let verdicts = (
                nfa_accepts(&regular.nfa, &bytes(&input)),
                dfa.labels[dfa.run(dfa.starts[0], &bytes(&input))] != 0,
            );
            assert_eq!(
                verdicts,
                (sentences.contains(&input), sentences.contains(&input)),
                "{}\n{input:?}",
                show(&grammar)
            );
        }
        // Moore's refinement finds no two states alike.
        let mut classes: Vec<usize> = dfa.labels.iter().map(|&label| label as usize).collect();
        for _ in 0..dfa.len() {
            let keys: Vec<_> = (0..dfa.len())
                .map(|state| {
                    (classes[state], classes[dfa.step(state, 0)], classes[dfa.step(state, 1)])
                })
                .collect();
            classes = keys
                .iter()
                .map(|key| keys.iter().position(|other| other == key).unwrap())
                .collect();
        }
        assert!(classes.into_iter().eq(0..dfa.len()), "{}", show(&grammar));
    }
}

#[test]
fn generated_sentences_are_sentences() {
    for (grammar, seed) in grammars(14, 400, false).zip(0..) {
        let mut generator = Generator::new(&grammar, seed);
        for id in grammar.production_ids() {
            let (covering, random) =
                (generator.using(id, 0).unwrap(), generator.random(5).unwrap());
            assert!(covering.productions.contains(&id));
            assert!(
                earley::accepts(&grammar, &covering.terminals)
                    && earley::accepts(&grammar, &random.terminals),
                "{}",
                show(&grammar)
            );
        }
    }
}
