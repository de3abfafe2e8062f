//! The runtime's recogniser, over the packed tables of random grammars in which every conflict forks.

use fastrand::Rng;
use lr_core::automaton::Method;
use lr_core::grammar::{Fork, Grammar, ProductionId, TerminalId};
use lr_core::health;
use lr_core::pack::{Options, PackedParser};
use lr_core::sets::Sets;
use lr_core::table::Table;
use lr_driver::{ParserTables, Stack, StateId};
use lr_runtime::__private::Span;
use lr_runtime::__workbench::{
    Arena, CanShift, Event, Graph, HeapBuffer, Lexed, Progress, Readings, Recogniser, Source, Token,
};
use properties::{backtracking, earley, random};
use std::collections::BTreeSet;

/// A source that observes rules is kept off the recogniser's shortcut for a single stack.
struct Terminals<'a, const OBSERVES_RULES: bool>(&'a [TerminalId]);

impl<const OBSERVES_RULES: bool> Source for Terminals<'_, OBSERVES_RULES> {
    type State = usize;
    type Bytes = ();

    const OBSERVES_RULES: bool = OBSERVES_RULES;

    fn next_token(
        &mut self,
        &mut position: &mut usize,
        _: Option<Token>,
        _: CanShift<'_>,
    ) -> Lexed {
        Ok(Token::new(
            lr_driver::TerminalId::new(self.0.get(position).map_or(0, |it| it.index())),
            Span { start: position, end: position },
        ))
    }

    fn shift(&self, position: &mut usize, _: Token) {
        *position += 1;
    }

    fn progress(&self, &offset: &usize) -> Progress {
        Progress::at(offset)
    }
}

#[derive(Debug, Default, PartialEq)]
struct Run {
    /// What can follow each prefix that some reading takes.
    expected: Vec<BTreeSet<TerminalId>>,
    /// Those of the reading that wins.
    reductions: Option<Vec<ProductionId>>,
}

/// It is the same with the recogniser's shortcut and without.
fn run(grammar: &Grammar, tables: &ParserTables<'_>, input: &[TerminalId]) -> Run {
    let run = run_on(grammar, tables, &mut Terminals::<false>(input));
    assert_eq!(run, run_on(grammar, tables, &mut Terminals::<true>(input)));
    run
}

fn run_on(
    grammar: &Grammar,
    tables: &ParserTables<'_>,
    source: &mut impl Source<State = usize>,
) -> Run {
    let stack = Stack::<HeapBuffer<StateId>>::new(StateId::new(0), 10_000);
    let arena = &mut Arena::default();
    let mut run = Run::default();
    let mut recogniser = Recogniser::new(Graph::new(tables, stack.view(), &[], arena), source);
    let mut readings = Readings::new(recogniser.graph.base(), 0);
    while !readings[0].has_accepted {
        let heads: Vec<_> = readings.iter().map(|it| it.node).collect();
        let takes = |it: &TerminalId| {
            recogniser.graph.takes(&heads, lr_driver::TerminalId::new(it.index()))
        };
        run.expected.push(grammar.terminal_ids().filter(takes).collect());
        if let Err(end) = recogniser.shift(&mut readings) {
            assert_eq!(end.limit, None);
            return run;
        }
    }
    assert!(recogniser.is_settled(&readings));
    let steps = recogniser.graph.events(readings[0].node).into_iter();
    let reduction = |event| {
        if let Event::Reduce(it) = event { Some(ProductionId::new(it.index())) } else { None }
    };
    Run { reductions: Some(steps.filter_map(|it| reduction(it.event)).collect()), ..run }
}

#[test]
fn glr_accepts_as_earley_does_and_chooses_as_backtracking_does() {
    let rng = &mut Rng::with_seed(31);
    let (mut forking, mut hidden, mut compared, mut sentences) = (0, 0, 0, 0);
    for mut grammar in random::grammars(30, usize::MAX, false) {
        grammar.is_glr = true;
        let mut marked = grammar.production_ids();
        rng.shuffle(&mut marked);
        marked.retain(|&id| !grammar.accepts(id) && rng.u8(..4) == 0);
        for (order, id) in marked.into_iter().enumerate() {
            grammar[id].fork = Some(Fork { on: None, order });
        }
        let (sets, method) = (Sets::new(&grammar), Method::ALL[rng.usize(..Method::ALL.len())]);
        let table = Table::new(&grammar, &sets, method).unwrap();
        if table.forks.is_empty() {
            continue;
        }
        let story = format!("{}, {}", random::show(&grammar), method.name());
        assert!(table.conflicts.is_empty(), "{story}");
        let is_refused = table.endless_reduction(&grammar, &sets).is_some();
        assert!(method < Method::Lalr || !is_refused, "{story}");
        let options = Options { keeps_error_cells: rng.u8(..4) == 0, ..Options::default() };
        let bytes = PackedParser::new(&grammar, &sets, &table, options).bytes();
        for input in random::sentences_and_near_misses(&grammar, rng, 8) {
            let input = &input[..input.len().min(8)];
            let Run { expected, reductions } = run(&grammar, &ParserTables::new(&bytes), input);
            assert_eq!(expected, earley::continuations(&grammar, input), "{story}: {input:?}");
            assert_eq!(
                reductions.is_some(),
                earley::accepts(&grammar, input),
                "{story}: {input:?}"
            );
            sentences += usize::from(reductions.is_some());
            if let Some(first) = backtracking::reductions(&grammar, &table, input) {
                assert_eq!(reductions, Some(first), "{story}: {input:?}");
                compared += 1;
            }
        }
        hidden += usize::from(health::has_hidden_left_recursion(&grammar, &sets));
        forking += 1;
        if forking == 2_000 {
            break;
        }
    }
    assert!(
        hidden > 50 && compared > 5_000 && compared * 10 > sentences * 9,
        "{hidden}, {compared} of {sentences}"
    );
}
