//! A grammar's entry, ready to be given input.

use crate::engine::machine::Machine;
use crate::engine::storage::Storage;
use crate::grammar::actions::{Actions, WithoutGenerics};
use crate::grammar::generated::Generated;
use crate::grammar::scanner::Holds;
use crate::grammar::text::{Text, TextState};
use crate::grammar::traits::Grammar;
use core::fmt;
use core::marker::PhantomData;

/// A parser for one `pub rule` of the grammar `G`, whose value is a `T`.
///
/// It is what `Calc::expr()` returns. It costs nothing to make, so its methods take `self`. The
/// last type parameter is the macro's own; leave it out.
#[must_use = "a parser does nothing until it is given input"]
pub struct Parser<'input, G, T, A: Actions<'input> = <G as WithoutGenerics>::Actions<'input>> {
    pub(crate) actions: A,
    pub(crate) start: Start<A::Grammar>,
    pub(crate) result: fn(&mut A::Values) -> T,
    grammar: PhantomData<fn() -> G>,
}

/// How a parse begins.
pub struct Start<G: Generated> {
    /// The start state.
    pub entry: usize,
    /// The most symbols on the stack, and the most open modes.
    pub limit: usize,
    /// What its scanner starts as.
    pub scanner: G::ScannerState,
}

/// A parse of text that is under way.
pub struct TextParse<'input, G: Generated> {
    pub machine: Machine<G::Storage>,
    pub text: Text<'input, G>,
    pub state: TextState<G>,
}

impl<G: Generated> Start<G> {
    #[inline(always)]
    pub(crate) fn on<'input>(&self, input: &'input G::Text) -> TextParse<'input, G> {
        let (machine, text) = (Machine::new(self.entry, self.limit), Text::new(input));
        TextParse { machine, state: text.start(self.scanner.clone(), self.limit), text }
    }
}

/// The parser that starts in state `entry`, and whose value `result` takes off the stacks.
#[inline]
pub fn parser<'input, G: Grammar, T, A: Actions<'input>>(
    actions: A,
    entry: usize,
    result: fn(&mut A::Values) -> T,
) -> Parser<'input, G, T, A> {
    let start = Start { entry, limit: G::Storage::DEFAULT_DEPTH, scanner: Default::default() };
    Parser { actions, start, result, grammar: PhantomData }
}

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// The same parser with another limit on the symbols that its stack holds, and on open modes.
    ///
    /// The default is 10,000. Input that nests deeper is [`ErrorKind::TooDeep`], which keeps
    /// recursive code that works on the value, its `Drop` included, within bounds. Under
    /// `#[capacity]` the limit can only be lowered.
    ///
    /// [`ErrorKind::TooDeep`]: crate::ErrorKind::TooDeep
    pub fn max_depth(self, depth: usize) -> Self {
        Self { start: Start { limit: depth, ..self.start }, ..self }
    }

    /// The same parser, whose [`Scanner`](crate::Scanner) starts as `scanner` and not as its default.
    ///
    /// It has no effect on the methods that take tokens, such as `parse_tokens` and `start`: no
    /// scanner runs there.
    pub fn with_scanner<S>(self, scanner: S) -> Self
    where
        G::ScannerState: Holds<S>,
    {
        Self { start: Start { scanner: Holds::holding(scanner), ..self.start }, ..self }
    }
}

impl<'input, G, T, A: Actions<'input>> fmt::Debug for Parser<'input, G, T, A> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Parser")
            .field("max_depth", &self.start.limit)
            .finish_non_exhaustive()
    }
}
