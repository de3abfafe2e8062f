//! The user's own code in the lexer.

use super::lexeme::Lexeme;
use super::traits::Grammar;
use crate::generated::scan::{Question, Scan};
use crate::generated::terminal::Terminal;
use crate::input::{Sealed, text_of};
use crate::token::Span;
use core::fmt;
use lr_driver::TerminalId;

/// Makes the tokens that patterns cannot: indentation, automatic semicolons, heredocs, the names
/// of types. A grammar names its scanner with `type Scanner = …;`.
///
/// Recovery and forks try things on copies of it, so its answer has to follow from its own state
/// and its [`Cursor`] alone. It may read to the end of the line on which its token ends, or for
/// [`Scan::Pass`] would start, and anywhere if it fails.
///
/// ```
/// use lr_runtime::{Cursor, Scan, Scanner};
///
/// lr_macro::grammar! {
///     grammar Lines;
///     type Scanner = Ends;
///     skip r"\s+";
///     token WORD = r"[a-z]+";
///     token END;
///     pub rule lines -> Vec<Vec<&'input str>> { (words:WORD+ END)* }
/// }
///
/// /// Ends a line that has a word, at a line break or at the end of the input.
/// #[derive(Clone, Default, PartialEq)]
/// struct Ends;
///
/// impl Scanner<Lines> for Ends {
///     fn scan(&mut self, at: &Cursor<'_, Lines>) -> Scan {
///         let is_over = at.skipped().contains('\n') || at.rest().is_empty();
///         if is_over && at.can_shift(Lines::END) { Scan::Token(Lines::END, 0) } else { Scan::Pass }
///     }
/// }
///
/// assert_eq!(Lines::lines().parse("a b\n\nc"), Ok(vec![vec!["a", "b"], vec!["c"]]));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a scanner of `{G}`",
    note = "write `impl lr_runtime::Scanner<{G}> for {Self}`"
)]
pub trait Scanner<G: Grammar>: Clone + Default + PartialEq {
    /// `Some(bytes)` is a promise that saves time. It says that [`scan`](Self::scan) passes, and
    /// changes nothing, in front of a token that stands on the same line as the one before it, unless
    /// that token begins with one of the `bytes`. The scanner is then asked less often.
    const ASK_BEFORE: Option<&'static [u8]> = None;

    /// Is asked before each token, after skipped text, and at the end of the input.
    fn scan(&mut self, at: &Cursor<'_, G>) -> Scan;
}

/// Where a [`Scanner`] stands.
pub struct Cursor<'a, G: Grammar>(&'a Question<'a, G::Input>);

/// The methods of a scanner `S`. Generated code asks for them in one place, so that a type that is
/// no scanner is one error.
pub struct Methods<G: Grammar, S> {
    /// [`Scanner::scan`]
    pub scan: fn(&mut S, &Question<'_, G::Input>) -> Scan,
    /// [`Scanner::ASK_BEFORE`]
    pub ask_before: Option<&'static [u8]>,
    /// [`Clone::clone`]
    pub clone: fn(&S) -> S,
    /// [`Default::default`]
    pub default: fn() -> S,
    /// [`PartialEq::eq`]
    pub eq: fn(&S, &S) -> bool,
}

/// The [`Methods`] of `S`.
pub const fn methods<G: Grammar, S: Scanner<G>>() -> Methods<G, S> {
    #[inline(always)]
    fn scan<G: Grammar>(scanner: &mut impl Scanner<G>, question: &Question<'_, G::Input>) -> Scan {
        scanner.scan(&Cursor(question))
    }
    Methods { scan, ask_before: S::ASK_BEFORE, clone: S::clone, default: S::default, eq: S::eq }
}

impl<'a, G: Grammar> Cursor<'a, G> {
    /// The input from here on.
    #[inline(always)]
    pub fn rest(&self) -> &'a G::Input {
        text_of(self.0.input, Span { start: self.0.offset, end: self.0.input.as_ref().len() })
    }

    /// The text since the last token that had any, or since the start.
    #[inline(always)]
    pub fn skipped(&self) -> &'a G::Input {
        text_of(self.0.input, Span { start: self.0.last_end, end: self.0.offset })
    }

    /// The last token's kind, also if it came from the scanner or from a repair.
    #[inline(always)]
    pub fn previous(&self) -> Option<Terminal> {
        (self.0.previous != TerminalId::END).then(|| G::terminal(self.0.previous))
    }

    /// What the patterns would match here.
    #[inline(always)]
    pub fn peek(&self) -> Option<Lexeme<'a, G::Input>> {
        let span = self.0.offset..self.0.matched_end;
        let text = self.0.input.part(span.clone()).filter(|_| self.0.matched != TerminalId::END)?;
        Some(Lexeme::new(G::terminal(self.0.matched), text, span))
    }

    /// Whether the parser can take `terminal` next. The test is exact.
    #[inline(always)]
    pub fn can_shift(&self, terminal: Terminal) -> bool {
        G::id_of(terminal)
            .or((terminal == Terminal::END).then_some(TerminalId::END))
            .is_some_and(self.0.can_shift)
    }
}

impl<G: Grammar> fmt::Debug for Cursor<'_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Cursor");
        fields.field("previous", &self.previous()).field("skipped", &self.skipped());
        fields.field("peek", &self.peek()).finish_non_exhaustive()
    }
}

/// Is implemented by the type in which generated code hides a scanner of the type `S`, which may
/// be less visible than its grammar.
#[diagnostic::on_unimplemented(
    message = "this grammar has no scanner of this type",
    note = "a grammar names its scanner with `type Scanner = …;`"
)]
pub trait Holds<S> {
    /// Hides `scanner`.
    fn holding(scanner: S) -> Self;
}
