//! `parse`: from text to the value that the actions make.

use crate::error::ParseError;
use crate::event::Event;
use crate::grammar::actions::Actions;
use crate::grammar::traits::Grammar;
use crate::input::text_of;
use crate::locate::Locator;
use crate::parse::{ActionFailure, Evaluator, Settings, Sink, Start, Stop, TextCore, first_error};
use crate::source::Source;
use crate::token::Span;
use lr_driver::{ProductionId, Reduction, corrupt};

/// Runs the actions on `input`, which leaves its value in `evaluator`. All entries of a grammar share
/// this one copy of the parser.
pub fn evaluate<'input, G: Grammar, A>(
    evaluator: &mut Evaluator<'input, A>,
    start: &Start<G>,
    input: &'input G::Input,
) -> Result<(), ParseError<G>>
where
    A: Actions<'input, Grammar = G, Token = &'input G::Input>,
{
    let mut core = TextCore::<G, false>::of_text(start, input);
    let settings = Settings::plain::<G>(G::short_parser_tables());
    match core.run(settings, &mut ValueSink { evaluator, input }) {
        Stop::Accepted => Ok(()),
        Stop::Sink(failure) => Err(failure.into_error().located(input, &mut Locator::default())),
        _ => Err(find_error(start, input)),
    }
}

/// The error in `input`, on which a plain run has failed.
#[cold]
pub fn find_error<G: Grammar>(start: &Start<G>, input: &G::Input) -> ParseError<G> {
    // Only a scan hook that depends on what the actions did can have let the second run succeed.
    let error = first_error(start, input, drop).unwrap_or_else(|| ParseError::at_end_of(input));
    error.located(input, &mut Locator::default())
}

/// Hands each event to the actions.
pub struct ValueSink<'a, 'input, A: Actions<'input>> {
    pub evaluator: &'a mut Evaluator<'input, A>,
    pub input: &'input <A::Grammar as Grammar>::Input,
}

impl<'input, G: Grammar, S: Source, A> Sink<S> for ValueSink<'_, 'input, A>
where
    A: Actions<'input, Grammar = G, Token = &'input G::Input>,
{
    type Error = ActionFailure<G::Error>;

    const LOOKS_AHEAD: bool = A::LOOKS_AHEAD;

    #[inline(always)]
    fn take(&mut self, event: Event, _: &mut S) -> Result<(), Self::Error> {
        match event {
            Event::Shift(terminal, span) => {
                self.evaluator.shift(terminal, span, || text_of(self.input, span))
            }
            Event::Reduce(production) => self.evaluator.reduce(production),
            _ => corrupt(),
        }
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        production: ProductionId,
        _: &mut S,
        next: impl Fn(Reduction) -> Option<ProductionId>,
    ) -> Result<Option<Reduction>, Self::Error> {
        self.evaluator.reduce_chain(production, next).map(Some)
    }

    #[inline(always)]
    fn look_ahead(&mut self, next: Option<Span>) {
        self.evaluator.look_ahead(next);
    }
}
