//! What an error says where there may be several readings: what any of them expects, and which
//! bracket is open.

use super::graph::Graph;
use super::ids::NodeId;
use crate::error::{Expected, Opener, ParseError};
use crate::generated::grammar::Generated;
use crate::generated::phrases::StackEntry;
use crate::grammar::traits::Grammar;
use crate::source::{DeadEnd, Source};
use core::iter::successors;
use lr_driver::TerminalId;

/// The error for the readings at `heads`, which have come to `dead_end`. The graph stays as it is.
pub fn error<G: Grammar>(
    graph: &mut Graph<'_>,
    heads: &[NodeId],
    source: &impl Source,
    dead_end: DeadEnd,
) -> ParseError<G> {
    let mut error = ParseError::at_dead_end(dead_end);
    if !error.is_past_limit() {
        let mark = graph.arena.mark();
        let expected = expected(graph, heads);
        let opener =
            heads.iter().find_map(|&head| opener::<G>(graph, head, source, |it| expected.has(it)));
        error.set_context(expected, opener);
        graph.arena.rewind(mark);
    }
    error
}

/// What any of the readings at `heads` takes next.
pub fn expected<G: Grammar>(graph: &mut Graph<'_>, heads: &[NodeId]) -> Expected<G> {
    Expected::collect(|terminal, expected| {
        graph.try_terminal(heads, terminal, |graph, node| {
            expected.add(terminal, graph.state(node));
            true
        });
        is_mistaken::<G>(graph, heads, terminal)
    })
}

/// Whether no reading at `heads` takes `terminal` but by a `#[mistake]`, in a grammar that has any.
pub fn is_mistaken<G: Generated>(
    graph: &mut Graph<'_>,
    heads: &[NodeId],
    terminal: TerminalId,
) -> bool {
    let avoids_mistakes = |graph: &Graph<'_>, node| {
        // A node comes from the one that its last child leads up to, or else from the one below.
        let earlier = |node: &NodeId| {
            let edge = graph.edge(graph.node(*node).oldest.filter(|_| !heads.contains(node))?);
            let last_child = graph.children(edge.derivation?).first();
            Some(last_child.map_or(edge.below, |&it| graph.edge(it).above))
        };
        successors(Some(node), earlier)
            .all(|it| !G::phrase_tables().is_mistaken(graph.state(it), terminal))
    };
    G::HAS_MISTAKES && !graph.try_terminal(heads, terminal, avoids_mistakes)
}

/// The innermost unclosed opener on the oldest way down from `node`, if its closer is `wanted`.
pub fn opener<G: Generated>(
    graph: &mut Graph<'_>,
    node: NodeId,
    source: &impl Source,
    wanted: impl Fn(TerminalId) -> bool,
) -> Option<Opener> {
    let node = graph.normalise(G::parser_tables(), node);
    let nodes = successors(Some(node), |&it| graph.below(it));
    let entries =
        nodes.map_while(|it| Some(StackEntry { state: graph.state(it), start: graph.start(it)? }));
    Opener::find::<G>(entries, source, wanted)
}
