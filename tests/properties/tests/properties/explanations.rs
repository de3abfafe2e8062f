//! Every explanation of a conflict is checked by replaying it.

use lr_core::automaton::{Method, StateId};
use lr_core::explain::{Budget, Derivation, Example, Explainer, Rivals, Step};
use lr_core::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use lr_core::precedence::Action;
use lr_core::sets::Sets;
use lr_core::table::Table;
use properties::random::{grammars, read, show};

/// Checks that `derivation` is one, and that it takes `action` in the conflict's state.
fn replay(
    grammar: &Grammar,
    table: &Table,
    rivals: &Rivals,
    derivation: &Derivation,
    action: Action,
) {
    let mut stack: Vec<Symbol> = Vec::new();
    for (index, step) in derivation.steps.iter().enumerate() {
        match *step {
            Step::Leaf(symbol) => stack.push(symbol),
            Step::Reduce(id) => {
                assert_eq!(stack.split_off(stack.len() - grammar[id].rhs.len()), grammar[id].rhs);
                stack.push(Symbol::Nonterminal(grammar[id].lhs));
            }
            Step::Conflict => {
                let state = stack.iter().fold(StateId(0), |state, &symbol| {
                    table.automaton[state].target(symbol).unwrap()
                });
                let taken = if let Action::Reduce(id) = action {
                    Step::Reduce(id)
                } else {
                    Step::Leaf(Symbol::Terminal(rivals.terminal))
                };
                assert_eq!((state, derivation.steps[index + 1]), (rivals.state, taken));
            }
        }
    }
    assert_eq!(stack, [Symbol::Nonterminal(NonterminalId::START)]);
    let lookahead = derivation.leaves().get(derivation.dot()).copied();
    assert_eq!(
        lookahead.unwrap_or(Symbol::Terminal(TerminalId::END)),
        Symbol::Terminal(rivals.terminal)
    );
}

#[test]
fn both_derivations_are_valid_and_differ_and_an_ambiguity_has_one_sentence() {
    let mut kinds = [0; 4];
    let merged = read("S -> h P . | h Q ! | c Q . | c P !; P -> n; Q -> n");
    let random = grammars(5, 1_500, false).zip(Method::ALL.into_iter().cycle());
    for (grammar, method) in random.chain([(merged, Method::Lalr)]) {
        let sets = Sets::new(&grammar);
        let table = Table::new(&grammar, &sets, method).unwrap();
        let is_lr1 = Table::new(&grammar, &sets, Method::Canonical).unwrap().conflicts.is_empty();
        let explainer =
            || Explainer::new(&grammar, &sets, &table, Budget { each: 1_000, total: 4_000 });
        let of_causes =
            explainer().diagnose().into_iter().map(|it| (it.cause.rivals[0], it.example));
        let of_conflicts =
            table.conflicts.iter().map(|it| Rivals::of(it)[0]).zip(explainer().examples()).take(6);
        for (rivals, example) in of_causes.chain(of_conflicts) {
            println!("{method:?}: {}", show(&grammar));
            if let Some(both @ [first, second]) = example.derivations() {
                assert_ne!(first, second);
                both.iter().zip(rivals.actions).for_each(|(derivation, action)| {
                    replay(&grammar, &table, &rivals, derivation, action)
                });
            }
            kinds[match &example {
                Example::Ambiguity([first, second]) => {
                    assert!(first.leaves() == second.leaves() && !is_lr1);
                    let nodes = |it: &Derivation| {
                        it.steps
                            .iter()
                            .copied()
                            .filter(|&step| step != Step::Conflict)
                            .collect::<Vec<_>>()
                    };
                    assert_ne!(nodes(first), nodes(second));
                    0
                }
                Example::SharedPrefix([first, second]) => {
                    assert_eq!(first.leaves()[..first.dot()], second.leaves()[..second.dot()]);
                    1
                }
                Example::SeparatePrefixes(_) => 2,
                Example::Prefix(_) => 3,
            }] += 1;
        }
    }
    assert!(kinds.iter().all(|&count| count > 2), "{kinds:?}");
}

#[test]
fn a_conflict_that_more_lookahead_would_settle_is_not_called_ambiguous() {
    let grammar = read("S -> V | P = V; V -> n | ( V ); P -> n | ( P )");
    let sets = Sets::new(&grammar);
    let table = Table::new(&grammar, &sets, Method::Ielr).unwrap();
    let diagnoses = Explainer::new(&grammar, &sets, &table, Budget::MACRO).diagnose();
    let prefixes = diagnoses.iter().map(|diagnosis| {
        let Example::SharedPrefix([first, _]) = &diagnosis.example else { panic!("{diagnosis:?}") };
        assert!(diagnosis.cause.rivals[0].other_reduction().is_some());
        grammar.spell(&first.leaves()[..=first.dot()])
    });
    assert_eq!(prefixes.collect::<Vec<_>>(), ["( n )"]);
}
