//! The five methods, and the tables that the runtime reads.

use fastrand::Rng;
use lr_core::automaton::{Automaton, Item, Method};
use lr_core::grammar::{Grammar, ProductionId, Role, Symbol, TerminalId};
use lr_core::pack::{Layout, Options, PackedParser};
use lr_core::sets::Sets;
use lr_core::table::Table;
use lr_driver::{Client, Halt, ParserTables, Reduction, Stack, StateId};
use lr_runtime::__workbench::HeapBuffer;
use properties::random::{grammars, read, sentences_and_near_misses, show, strings};
use properties::{earley, reference};
use std::collections::{BTreeMap, BTreeSet};

fn table(grammar: &Grammar, method: Method) -> Table {
    Table::new(grammar, &Sets::new(grammar), method).unwrap()
}

fn can_loop(grammar: &Grammar, table: &Table) -> bool {
    table.endless_reduction(grammar, &Sets::new(grammar)).is_some()
}

fn inputs(grammar: &Grammar) -> Vec<Vec<TerminalId>> {
    [strings(grammar, 3), sentences_and_near_misses(grammar, &mut Rng::with_seed(1), 24)].concat()
}

/// A state's core, and its reductions with their lookaheads.
type Summary = (BTreeSet<Item>, BTreeSet<(ProductionId, TerminalId)>);

fn summaries(automaton: &Automaton) -> Vec<Summary> {
    let summary = |state: &lr_core::automaton::State| {
        let reductions = state
            .reductions
            .iter()
            .flat_map(|it| it.lookahead.terminals().map(|on| (it.production, on)));
        (state.kernel.iter().copied().collect(), reductions.collect())
    };
    let mut all: Vec<Summary> = automaton.states.iter().map(summary).collect();
    all.sort();
    all
}

#[test]
fn canonical_is_knuths_construction_and_lalr_is_that_merged_by_core() {
    for grammar in grammars(1, 2_000, false) {
        let summary = |items: &reference::ItemSet| -> Summary {
            let kernel = items
                .iter()
                .map(|it| it.0)
                .filter(|item| item.dot > 0 || grammar.accepts(item.production));
            (
                kernel.collect(),
                items
                    .iter()
                    .filter(|it| it.0.next(&grammar).is_none())
                    .map(|&(item, on)| (item.production, on))
                    .collect(),
            )
        };
        let mut canonical: Vec<Summary> =
            reference::item_sets(&grammar).iter().map(summary).collect();
        canonical.sort();
        let mut merged: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        canonical.iter().for_each(|(core, reductions)| {
            merged.entry(core.clone()).or_default().extend(reductions)
        });
        let built =
            |method: Method| summaries(&method.automaton(&grammar, &Sets::new(&grammar)).unwrap());
        assert_eq!(built(Method::Canonical), canonical, "{}", show(&grammar));
        assert_eq!(built(Method::Lalr), Vec::from_iter(merged), "{}", show(&grammar));
    }
}

#[test]
fn ielr_parses_as_canonical_does() {
    let (mut split, mut lalr_differs) = (0, 0);
    for grammar in grammars(2, 6_000, true) {
        let [lalr, ielr, canonical] =
            [Method::Lalr, Method::Ielr, Method::Canonical].map(|method| table(&grammar, method));
        // Precedence can cut off a canonical state with a conflict, and leave its isocores within
        // reach. IELR merges before that is known, so all states count here.
        let is_sound = |method: Method| {
            let automaton = method.automaton(&grammar, &lr_core::sets::Sets::new(&grammar));
            Table::settle(&grammar, method, automaton.unwrap()).conflicts.is_empty()
        };
        assert_eq!(is_sound(Method::Ielr), is_sound(Method::Canonical), "{grammar:?}");
        if [&lalr, &ielr, &canonical].iter().any(|table| can_loop(&grammar, table)) {
            continue;
        }
        split += usize::from(ielr.automaton.states.len() > lalr.automaton.states.len());
        for input in inputs(&grammar) {
            let expected = reference::parse(&grammar, &canonical, &input);
            assert_eq!(
                reference::parse(&grammar, &ielr, &input),
                expected,
                "{}\n{input:?}",
                show(&grammar)
            );
            lalr_differs += usize::from(reference::parse(&grammar, &lalr, &input) != expected);
        }
    }
    assert!(
        split > 200 && lalr_differs > 200,
        "too few grammars need IELR: {split}, {lalr_differs}"
    );
}

#[test]
fn a_table_without_conflicts_accepts_what_earley_does() {
    let mut tried = [0; 5];
    for grammar in grammars(3, 3_000, false) {
        let tables = Method::ALL.map(|method| table(&grammar, method));
        let sound: Vec<&Table> = tables.iter().filter(|table| table.conflicts.is_empty()).collect();
        assert!(
            sound.iter().map(|it| it.method).eq(Method::ALL[5 - sound.len()..].iter().copied()),
            "{}",
            show(&grammar)
        );
        sound.iter().for_each(|table| tried[table.method as usize] += 1);
        for input in sound.first().map(|_| inputs(&grammar)).unwrap_or_default() {
            let next = earley::continuations(&grammar, &input);
            let verdict =
                if earley::accepts(&grammar, &input) { Ok(()) } else { Err(next.len() - 1) };
            let first = reference::parse(&grammar, sound[0], &input);
            assert_eq!(first.clone().map(drop), verdict, "{}\n{input:?}", show(&grammar));
            assert!(
                sound.iter().all(|table| reference::parse(&grammar, table, &input) == first),
                "{}\n{input:?}",
                show(&grammar)
            );
        }
    }
    assert!(tried.is_sorted() && tried[0] > 100 && tried[2] > tried[1], "{tried:?}");
}

type States = HeapBuffer<StateId>;

/// Gives the driver its input, and notes the reductions.
struct Recorder<'a> {
    tables: ParserTables<'a>,
    input: &'a [TerminalId],
    position: usize,
    reductions: Vec<ProductionId>,
}

impl Client<States> for Recorder<'_> {
    type Stop = ();

    fn lookahead(&mut self, _: &Stack<States>) -> Result<lr_driver::TerminalId, ()> {
        Ok(lr_driver::TerminalId::new(self.input.get(self.position).map_or(0, |it| it.index())))
    }

    fn shift(&mut self, _: &Stack<States>) -> Result<(), ()> {
        self.position += 1;
        Ok(())
    }

    fn reduce(&mut self, _: &Stack<States>, id: lr_driver::ProductionId) -> Result<Reduction, ()> {
        self.reductions.push(ProductionId::new(id.index()));
        Ok(self.tables.reduction(id))
    }
}

/// As `reference::parse`, by the runtime's driver.
fn drive(bytes: &[u8], input: &[TerminalId]) -> Result<Vec<ProductionId>, usize> {
    let tables = ParserTables::new(bytes);
    let mut recorder = Recorder { tables, input, position: 0, reductions: Vec::new() };
    match lr_driver::drive(&tables, &mut Stack::new(StateId::new(0), 10_000), &mut recorder) {
        Ok(()) => Ok(recorder.reductions),
        Err(Halt::Rejected) => Err(recorder.position),
        Err(other) => panic!("{other:?}"),
    }
}

#[test]
fn packed_tables_equal_dense_ones_and_parse_as_the_table_says() {
    for (grammar, method) in grammars(4, 3_000, true).zip(Method::ALL.into_iter().cycle()) {
        let (sets, table) = (Sets::new(&grammar), table(&grammar, method));
        if can_loop(&grammar, &table) {
            continue;
        }
        for keeps_error_cells in [false, true] {
            let parser = |layout| {
                PackedParser::new(
                    &grammar,
                    &sets,
                    &table,
                    Options { keeps_error_cells, layout, ..Options::default() },
                )
            };
            let [dense, displaced] =
                [Layout::Dense, Layout::Displaced].map(|layout| parser(layout).bytes());
            let (a, b) = (ParserTables::new(&dense), ParserTables::new(&displaced));
            let predicting: Vec<_> = grammar
                .nonterminal_ids()
                .map(|it| parser(Layout::Dense).states_predicting(it))
                .collect();
            for state in (0..a.states).map(StateId::new) {
                assert!(
                    (0..grammar.terminals.len())
                        .map(lr_driver::TerminalId::new)
                        .all(|it| a.action(state, it) == b.action(state, it)),
                    "{}",
                    show(&grammar)
                );
                assert!(
                    (0..grammar.nonterminals.len())
                        .filter(|&it| predicting[it].contains(state.index()))
                        .map(lr_driver::NonterminalId::new)
                        .all(|it| a.goto(state, it) == b.goto(state, it)),
                    "{}",
                    show(&grammar)
                );
            }
            let shortened =
                parser(Layout::Dense).short_bytes(&(0..grammar.productions.len()).collect());
            let long = |all: Vec<ProductionId>| {
                // A shortcut has a number past those of the productions.
                let is_long = |id: &ProductionId| {
                    grammar.productions.get(id.index()).is_some_and(|it| it.rhs.len() != 1)
                };
                all.into_iter().filter(is_long).collect::<Vec<_>>()
            };
            for input in inputs(&grammar).iter().step_by(3) {
                let expected = reference::parse(&grammar, &table, input);
                assert_eq!(drive(&displaced, input), expected, "{}\n{input:?}", show(&grammar));
                shortened.iter().for_each(|bytes| {
                    assert_eq!(
                        drive(bytes, input).map(long),
                        expected.clone().map(long),
                        "{}",
                        show(&grammar)
                    )
                });
            }
        }
    }
}

#[test]
fn a_chain_of_unit_reductions_takes_one_step() {
    let grammar = properties::random::read(
        "E -> E a S | S ; S -> S b T | T ; T -> T c F | F ; F -> F d | e E f | g",
    );
    let (sets, table) = (Sets::new(&grammar), table(&grammar, Method::Ielr));
    let is_unit = |&id: &usize| matches!(grammar.productions[id].rhs[..], [Symbol::Nonterminal(_)]);
    let idle = (0..grammar.productions.len()).filter(is_unit).collect();
    for layout in [Layout::Dense, Layout::Displaced] {
        let parser =
            PackedParser::new(&grammar, &sets, &table, Options { layout, ..Options::default() });
        let short = parser.short_bytes(&idle).unwrap();
        let steps = |bytes: &[u8], text: &str| {
            let terminal =
                |name| grammar.terminal_ids().find(|&it| grammar[it].name == name).unwrap();
            drive(bytes, &text.split(' ').map(terminal).collect::<Vec<_>>()).unwrap().len()
        };
        assert_eq!([steps(&parser.bytes(), "g"), steps(&short, "g")], [4, 2]);
        // Each `g` takes its own step and one more, and so does the bracket. The `a` takes one.
        assert_eq!([steps(&parser.bytes(), "e g f a g"), steps(&short, "e g f a g")], [12, 7]);
    }
}

#[test]
fn tables_are_right_past_65535_states_tokens_and_productions() {
    for size in [32_766, 65_534, 65_536] {
        let mut grammar = Grammar::default();
        let start = grammar.add_nonterminal("S", Role::Rule);
        grammar.add_entry(start);
        for number in 1..=size {
            let terminal = grammar.add_terminal(format!("k{number}"));
            grammar.add_production(start, vec![Symbol::Terminal(terminal)]);
        }
        let (sets, table) = (Sets::new(&grammar), table(&grammar, Method::Ielr));
        for keeps_error_cells in [false, true] {
            let bytes = PackedParser::new(
                &grammar,
                &sets,
                &table,
                Options { keeps_error_cells, ..Options::default() },
            )
            .bytes();
            for number in 1..=size {
                assert_eq!(drive(&bytes, &[TerminalId(number)]), Ok(vec![ProductionId(number)]));
            }
            assert_eq!(drive(&bytes, &[TerminalId(size); 2]), Err(1));
        }
    }
}

#[test]
fn no_table_that_passes_the_checks_can_loop() {
    let cyclic = read("C -> L | L C; L -> | o");
    assert_eq!(lr_core::health::cycles(&cyclic, &Sets::new(&cyclic)), [[ProductionId(2)]]);
    // yacc's choice, the earlier production, reduces B for ever before `x`.
    let hidden = read("S -> A; B -> ; A -> B A x | C; C -> ");
    assert!(can_loop(&hidden, &table(&hidden, Method::Lalr)));
}
