//! Says what is wrong where an exact run has stopped.
//!
//! To list what was expected, an error needs the stack as the last good token left it. A plain run
//! takes no care of that, so that valid input pays nothing. If it fails, [`first_error`] parses the
//! text again, exactly.

use super::core::{Core, Start, TextCore};
use super::mistakes::MistakeFinder;
use super::settings::{Settings, Stop};
use super::sink::Sink;
use super::trial::try_terminal;
use crate::error::{Expected, Opener, ParseError};
use crate::event::Event;
use crate::generated::phrases::StackEntry;
use crate::grammar::traits::Grammar;
use crate::source::Source;
use core::convert::Infallible;
use lr_driver::{Outcome, corrupt};
#[cfg(feature = "alloc")]
use {
    crate::glr::diagnose,
    crate::glr::graph::{Arena, Graph},
    crate::glr::ids::NodeId,
    alloc::vec::Vec,
};

/// The first error in `input`, if it has any, as yet without line and column. No action runs, and
/// `watch` sees each event.
#[inline]
pub fn first_error<G: Grammar>(
    start: &Start<G>,
    input: &G::Input,
    watch: impl FnMut(Event),
) -> Option<ParseError<G>> {
    let mut core = TextCore::<G, false>::of_text(start, input);
    core.check(Settings { favours_speed: false, ..Settings::exact::<G>() }, watch).err()
}

/// Shows each event to a function, and keeps track of what a `#[mistake]` would cover.
struct Watcher<G: Grammar, F> {
    mistakes: MistakeFinder<G>,
    watch: F,
}

impl<G: Grammar, S: Source, F: FnMut(Event)> Sink<S> for Watcher<G, F> {
    type Error = Infallible;

    #[inline(always)]
    fn take(&mut self, event: Event, source: &mut S) -> Result<(), Infallible> {
        self.mistakes.follow(event.moved(|span| source.place(span)));
        (self.watch)(event);
        Ok(())
    }
}

impl<G: Grammar, S: Source> Core<G, S> {
    /// Parses up to the first error under `settings`, which are exact. `watch` sees each event.
    #[inline(always)]
    pub fn check(
        &mut self,
        settings: Settings,
        watch: impl FnMut(Event),
    ) -> Result<(), ParseError<G>> {
        let mut watcher = Watcher { mistakes: MistakeFinder::new(), watch };
        match self.run(settings, &mut watcher) {
            Stop::DeadEnd => Err(self.error()),
            Stop::Mistake(production) => {
                Err(watcher.mistakes.error(production).unwrap_or_else(|| corrupt()))
            }
            _ => Ok(()),
        }
    }

    /// The error for the dead end at which an exact run has just stopped.
    #[inline]
    pub fn error(&mut self) -> ParseError<G> {
        let dead_end = self.dead_end.unwrap_or_else(|| corrupt());
        #[cfg(feature = "alloc")]
        if G::HAS_FORKS {
            let failed = self.leave_failed_fork();
            return self.in_graph(failed, |graph, heads| {
                diagnose::error(graph, heads, &self.source, dead_end)
            });
        }
        let mut error = ParseError::at_dead_end(dead_end);
        if !error.is_past_limit() {
            let expected = self.expected();
            let stack = self.stack.view();
            let entry = |(depth, &start)| StackEntry { state: stack.state(depth + 1), start };
            let entries = self.extras.starts.iter().take(stack.depth()).enumerate().map(entry);
            error.set_context(
                expected,
                Opener::find::<G>(entries.rev(), &self.source, |it| expected.has(it)),
            );
        }
        error
    }

    /// Exactly the terminals that can come next.
    pub fn expected(&self) -> Expected<G> {
        #[cfg(feature = "alloc")]
        if G::HAS_FORKS {
            let open = self.fork.as_ref()[0].open.iter().map(|it| it.node);
            return self.in_graph(open.collect(), diagnose::expected);
        }
        Expected::collect(|terminal, expected| {
            let trial = try_terminal::<G>(&self.stack.view(), terminal);
            if trial.outcome != Outcome::Rejected {
                expected.add(terminal, trial.state);
            }
            trial.is_mistaken
        })
    }

    /// The readings that have just come to a dead end in a fork, if that is where it was.
    #[cfg(feature = "alloc")]
    pub fn leave_failed_fork(&mut self) -> Vec<NodeId> {
        self.fork.as_mut().first_mut().map(|it| core::mem::take(&mut it.failed)).unwrap_or_default()
    }

    /// Asks a `question` of the readings at `heads`, or of the real stack if there are none.
    #[cfg(feature = "alloc")]
    fn in_graph<T>(
        &self,
        mut heads: Vec<NodeId>,
        question: impl FnOnce(&mut Graph<'_>, &[NodeId]) -> T,
    ) -> T {
        let arena = &mut Arena::default();
        let mut graph =
            Graph::new(G::parser_tables(), self.stack.view(), &self.extras.starts, arena);
        match self.fork.as_ref().first() {
            Some(fork) if !heads.is_empty() => graph = graph.on_top_of(&fork.arena),
            _ => heads.push(graph.base()),
        }
        question(&mut graph, &heads)
    }
}
