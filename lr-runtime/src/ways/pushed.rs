//! A source that is given its tokens one at a time.

use crate::source::{CanShift, Progress, Source};
use crate::token::{Lexed, Span, Token};
use lr_driver::TerminalId;

/// The token that was pushed last. A place in this source is the number of tokens before it.
pub struct Pushed {
    pub token: Token,
    /// The number of tokens that the parser has taken before it.
    pub number: usize,
}

impl Default for Pushed {
    #[inline]
    fn default() -> Self {
        Self { token: Token::new(TerminalId::END, Span::default()), number: 0 }
    }
}

impl Source for Pushed {
    type State = usize;
    type Bytes = ();

    const IS_PUSHED: bool = true;

    #[inline(always)]
    fn next_token(&mut self, _: &mut usize, _: Option<Token>, _: CanShift<'_>) -> Lexed {
        // A copy of the whole token would wait for the stores of its parts.
        Ok(Token::new(self.token.terminal, self.token.span))
    }

    #[inline]
    fn has_token(&self, &place: &usize) -> bool {
        place == self.number
    }

    #[inline]
    fn shift(&self, place: &mut usize, _: Token) {
        *place = self.number.wrapping_add(1);
    }

    #[inline]
    fn progress(&self, &place: &usize) -> Progress {
        Progress::at(place)
    }
}
