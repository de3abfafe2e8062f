//! Completes a tree where recovery gives up.
//!
//! A tree always covers the whole input and follows the grammar. So the parser takes what fits of the
//! rest, leaves out all else, and inserts whatever terminals it takes to accept.

use super::editable::Editable;
use super::mistakes;
use super::plan::{Planner, Resynchronisation};
use super::recovery::Recovery;
use super::repairer::{Finish, MOST_ERRORS};
use super::skip;
use crate::event::Event;
use crate::glr::graph::{Arena, Graph};
use crate::grammar::traits::Grammar;
use crate::parse::{Core, Settings, Stop};
use crate::token::{Lexed, Span, span_of};
use alloc::vec::Vec;
use lr_driver::{ProductionId, StackView, corrupt};

impl<G: Grammar, S: Editable<G>> Recovery<G, S> {
    /// As [`finish`](Self::finish) where no action runs: mistakes are among the errors, and giving
    /// up is not the end.
    pub fn finish_tree(&mut self) {
        if self.finish() == Finish::GaveUp {
            self.complete();
        }
        let errors = &mut self.diagnostics.errors;
        mistakes::report(self.log.since(0), &self.core.source, errors);
        errors.truncate(MOST_ERRORS);
    }

    /// Brings the log to the end of a sentence, and reports no error.
    pub fn complete(&mut self) {
        if self.take_what_fits() == Finish::GaveUp && self.insert_the_rest().is_none() {
            self.log_empty_root();
        }
    }

    /// Goes on to the end of the input, and says whether that is accepted as it is.
    fn take_what_fits(&mut self) -> Finish {
        self.core.leave_failed_fork();
        loop {
            let settings =
                Settings { is_exact: true, favours_speed: false, ..Settings::recovering::<G>() };
            let Stop::DeadEnd = self.core.run(settings, &mut self.log) else {
                return Finish::Accepted;
            };
            let dead_end = self.core.dead_end.unwrap_or_else(|| corrupt());
            // Another try at a fork or at a full stack could take as long again, for each token.
            if !self.core.leave_failed_fork().is_empty() || dead_end.limit.is_some() {
                break;
            }
            if !self.delete(dead_end.lexed) {
                return Finish::GaveUp;
            }
        }
        loop {
            let lexed = self.core.next_token();
            if !self.delete(lexed) {
                return Finish::GaveUp;
            }
        }
    }

    /// Leaves out `lexed`, which comes next, unless it is the end of the input.
    fn delete(&mut self, lexed: Lexed) -> bool {
        if lexed.is_ok_and(|it| it.is_end()) {
            return false;
        }
        let Core { source, state, .. } = &mut self.core;
        let lexed = lexed.map_err(|it| source.widen(state, it));
        source.delete(state, lexed);
        self.log.push(Event::Delete(span_of(lexed)));
        true
    }

    /// Logs the pops and insertions that lead to acceptance, if it finds any. The core does not carry
    /// them out: a tree is flat, so what is missing from it may nest deeper than the parser's limit.
    fn insert_the_rest(&mut self) -> Option<()> {
        let Core { source, state, stack, extras, .. } = &mut self.core;
        let stack = StackView { limit: usize::MAX, ..stack.view() };
        let arena = &mut Arena::default();
        let graph = Graph::new(G::parser_tables(), stack, &extras.starts, arena);
        let start = Resynchronisation {
            node: graph.base(),
            pops: 0,
            skipped: None,
            state: state.clone(),
            insertions: Vec::new(),
        };
        let mut planner = Planner::new(graph, source, self.model);
        planner.inserts_any = true;
        let plan = skip::finish(&mut planner, start)?;
        let node = (0..plan.pops).try_fold(plan.node, |node, _| planner.graph().below(node))?;
        let accepted = planner.after(node, &plan.state, &plan.insertions)?[0].node;
        let accepted = planner.graph().isolate(accepted);
        let events = planner.graph().events(accepted);
        self.give_up_symbols(&plan);
        for located in events {
            self.log.push(located.event);
        }
        Some(())
    }

    /// Gives up all symbols, and logs a root that has none.
    fn log_empty_root(&mut self) {
        let tables = G::parser_tables();
        let entry = G::auxiliary_tables().entry(self.core.stack.view().state(0));
        let mut productions = (0..tables.productions).map(ProductionId::new);
        let production =
            productions.find(|&it| tables.reduction(it).left_side == entry).unwrap_or_default();
        for _ in 0..self.core.stack.depth() {
            self.log.push(Event::Pop);
        }
        self.log.push(Event::Delete(Span::empty(0)));
        self.log.push(Event::Reduce(production));
    }
}
