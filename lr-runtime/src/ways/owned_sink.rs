//! The sink of `parse_owned`. It runs the actions, and stops the driver right after each shift.

use super::pushed::Pushed;
use crate::error::ParseError;
use crate::event::Event;
use crate::grammar::actions::{Actions, Owning};
use crate::grammar::lexeme::Lexeme;
use crate::grammar::traits::Grammar;
use crate::input::Input;
use crate::parse::{Evaluator, MistakeFinder, Sink, SymbolStack};
use lr_driver::{ProductionId, Reduction, TerminalId, corrupt};

/// A token of `parse_owned`, which gives its action a `T`.
pub trait OwnedToken<G: Grammar, T> {
    /// Its terminal, if the grammar knows it.
    fn terminal(&self, classify: impl Fn(&T) -> Option<TerminalId>) -> Option<TerminalId>;
    /// What its action takes.
    fn payload(self) -> T;
}

impl<G: Grammar, T> OwnedToken<G, T> for T {
    #[inline]
    fn terminal(&self, classify: impl Fn(&T) -> Option<TerminalId>) -> Option<TerminalId> {
        classify(self)
    }

    #[inline]
    fn payload(self) -> T {
        self
    }
}

impl<'input, G: Grammar, I: Input + ?Sized> OwnedToken<G, &'input I> for Lexeme<'input, I> {
    #[inline]
    fn terminal(&self, _: impl Fn(&&'input I) -> Option<TerminalId>) -> Option<TerminalId> {
        G::id_of(Lexeme::terminal(self))
    }

    #[inline]
    fn payload(self) -> &'input I {
        self.text()
    }
}

/// A token between its start and its end.
pub type Triple<'input, A> = (
    <A as Owning<'input>>::Position,
    <A as Owning<'input>>::Owned,
    <A as Owning<'input>>::Position,
);

pub struct OwnedSink<'input, G: Grammar, A: Owning<'input>> {
    pub evaluator: Evaluator<'input, A>,
    mistakes: MistakeFinder<G>,
    /// Kept only if `error` alternatives are taken.
    symbols: SymbolStack,
    /// The token that the driver is working on, until it is shifted. There is none at the end.
    pub token: Option<Triple<'input, A>>,
    has_shifted: bool,
}

pub enum OwnedStop<G: Grammar> {
    /// A sole reduction follows the shift, and has to wait for the next token.
    Shifted,
    /// A `#[mistake]`, or a derived tree that is too deep.
    Refused(ParseError<G>),
    Action(G::Error),
}

impl<'input, G: Grammar, A: Owning<'input>> OwnedSink<'input, G, A> {
    pub fn new(actions: A, max_depth: usize) -> Self {
        Self {
            evaluator: Evaluator::new(actions, max_depth),
            mistakes: MistakeFinder::new(),
            symbols: SymbolStack::default(),
            token: None,
            has_shifted: false,
        }
    }

    /// Takes the token for the next run of the driver.
    #[inline]
    pub fn offer(&mut self, token: Option<Triple<'input, A>>) {
        self.token = token;
        self.has_shifted = false;
    }
}

impl<'input, G: Grammar, A> Sink<Pushed> for OwnedSink<'input, G, A>
where
    A: Actions<'input, Grammar = G> + Owning<'input, Owned: OwnedToken<G, A::Token>>,
{
    type Error = OwnedStop<G>;

    #[inline]
    fn take(&mut self, event: Event, _: &mut Pushed) -> Result<(), OwnedStop<G>> {
        if let Event::Reduce(production) = event
            && let Some(error) = self.mistakes.error(production)
        {
            return Err(OwnedStop::Refused(error));
        }
        self.mistakes.follow(event);
        if A::RECOVERS {
            self.symbols.follow::<G>(event, |symbol| self.evaluator.discard(symbol));
        }
        let evaluated = match event {
            Event::Shift(terminal, span) => {
                let (_, owned, _) = self.token.take().unwrap_or_else(|| corrupt());
                self.has_shifted = true;
                self.evaluator.shift(terminal, span, || owned.payload())
            }
            Event::Reduce(production) => self.evaluator.reduce(production),
            Event::Insert(terminal, span) => {
                self.evaluator.insert(terminal, span);
                Ok(())
            }
            Event::Pop | Event::Delete(_) | Event::Error => Ok(()),
        };
        evaluated.map_err(|it| match it.failure.error {
            Some(error) => OwnedStop::Action(error),
            None => OwnedStop::Refused(it.into_error()),
        })
    }

    #[inline]
    fn reduce(
        &mut self,
        production: ProductionId,
        source: &mut Pushed,
        _: impl Fn(Reduction) -> Option<ProductionId>,
    ) -> Result<Option<Reduction>, OwnedStop<G>> {
        if self.has_shifted {
            return Err(OwnedStop::Shifted);
        }
        self.take(Event::Reduce(production), source).map(|()| None)
    }
}
