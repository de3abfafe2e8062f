//! Completes a tree where recovery gives up.

use super::careful::{End, MOST_ERRORS};
use super::log::Event;
use super::plan::{Planner, Retreat};
use super::run::Run;
use super::source::Editable;
use super::{mistakes, skip};
use crate::engine::bug::corrupt;
use crate::engine::driver::Stop;
use crate::engine::machine::{Keeps, Machine, Scanned};
use crate::engine::token::{END, Span, Token, span_of};
use crate::forks::graph::{Arena, Graph, Move};
use crate::grammar::traits::Grammar;
use crate::parse::forking::Forks;
use crate::parse::run::Shiftable;
use alloc::vec::Vec;

impl<G: Grammar, R: Editable<G>> Run<G, R> {
    /// As [`finish`](Self::finish) where no action runs: mistakes are among the errors, and giving
    /// up is not the end.
    pub fn finish_tree(&mut self) {
        if self.finish() == End::GaveUp {
            self.complete();
        }
        let Self { source, log, report, .. } = self;
        mistakes::report(log.since(0), source, &mut report.errors);
        report.errors.truncate(MOST_ERRORS);
    }

    /// After giving up: takes what fits of the rest, passes over all else, and inserts whatever
    /// terminals it takes to accept. If no way is found, the root gets no symbols.
    pub fn complete(&mut self) {
        if self.try_to_complete() == End::Accepted {
            return;
        }
        let entry =
            G::auxiliary_tables().entries.get(self.machine.stack.view().states()[0] as usize);
        let production =
            (0..).find(|&it| G::parser_tables().left_sides.get(it) == entry).unwrap_or(0);
        (0..self.machine.stack.depth()).for_each(|_| self.log.push(Event::Pop));
        self.log.push(Event::Pass(Span::empty(0)));
        self.log.push(Event::Reduce(production));
    }

    fn try_to_complete(&mut self) -> End {
        let (mut forks, mut is_lost) = (Forks::default(), false);
        let Self { machine, source, state, log, .. } = self;
        loop {
            let shiftable = Shiftable::<G>::new(machine.stack.view(), &mut machine.notes);
            let lexed =
                source.scan(state, &|it| shiftable.has(it)).map_err(|it| source.widen(state, it));
            let Machine { stack, notes } = &mut *machine;
            match lexed.map(|it| {
                (it, notes.answers.can_shift(G::parser_tables(), stack.probe(), it.terminal))
            }) {
                Ok((Token { terminal: END, .. }, _)) => break,
                Ok((token, Some(true)))
                    if !is_lost
                        && stack.probe().obstacle(G::parser_tables(), token.terminal).is_none() =>
                {
                    let scanned = Scanned { source, state, token };
                    let taken = machine.take(G::parser_tables(), Keeps::ALL, scanned, log);
                    taken.unwrap_or_else(|_| corrupt());
                    continue;
                }
                Ok((_, None)) if G::HAS_FORKS && !is_lost => {
                    if let Ok(settled) =
                        forks.settle::<G, R>(G::parser_tables(), machine, source, state, lexed)
                    {
                        match settled.replay::<G, _>(Keeps::ALL, machine, log) {
                            Ok(()) => continue,
                            Err(Stop::Accepted) => return End::Accepted,
                            Err(_) => return End::GaveUp,
                        }
                    }
                    // Another try could take as long again, for each token.
                    is_lost = true;
                }
                Ok((_, Some(true))) => is_lost = true,
                _ => {}
            }
            source.pass(state, lexed);
            log.push(Event::Pass(span_of(lexed)));
        }
        let arena = &mut Arena::default();
        // A tree is flat, so what is missing from it may nest deeper than the parser's limit.
        let mut stack = machine.stack.view();
        stack.limit = usize::MAX;
        let graph = Graph::new(G::parser_tables(), stack, &machine.notes.starts, arena);
        let plan = Retreat {
            node: graph.base(),
            pops: 0,
            skipped: None,
            state: state.clone(),
            insertions: Vec::new(),
        };
        let mut planner = Planner::<G, R>::new(graph, source);
        planner.inserts_any = true;
        let Some(plan) = skip::finish(&mut planner, plan) else { return End::GaveUp };
        let graph = planner.graph();
        let below = core::iter::successors(Some(plan.node), |&it| graph.below(it));
        let node = { below }.nth(plan.pops).unwrap_or_else(|| corrupt());
        let readings = planner.after(node, &plan.state, &plan.insertions).unwrap_or_default();
        let Some(reading) = readings.first() else { return End::GaveUp };
        let accepted = planner.graph().isolate(reading.node);
        let steps = planner.graph().steps(accepted);
        self.retreat(plan, None);
        for step in steps {
            self.log.push(match step.made {
                Move::Shift(terminal, span) | Move::Insert(terminal, span) => {
                    Event::Insert(terminal, span)
                }
                Move::Reduce(production) => Event::Reduce(production),
            });
        }
        End::Accepted
    }
}
