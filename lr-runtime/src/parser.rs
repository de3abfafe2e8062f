//! [`Parser`], which lists every way to parse. Each method only names the code that does the work.

use crate::error::ParseError;
use crate::grammar::actions::{Actions, WithoutGenerics};
use crate::grammar::scanner::Holds;
use crate::grammar::traits::{Grammar, HasLexer};
use crate::parse::{Evaluator, Start};
use crate::storage::Storage;
use crate::ways::push::PushParser;
use crate::ways::tokens::StreamItem;
use crate::ways::value;
#[cfg(feature = "alloc")]
use crate::{
    document::Document,
    grammar::actions::Owning,
    input::Sealed,
    recover::{self, Model, Recovered},
    tree::{self, whole::Tree},
    ways::owned::{OwnedParse, Rejected},
    ways::owned_sink::{OwnedToken, Triple},
    ways::rejection::Skipped,
    ways::trace::Trace,
};
use core::fmt;
use core::marker::PhantomData;
use lr_driver::StateId;

/// A parser for one `pub rule` of the grammar `G`, whose value is a `T`.
///
/// It is what `Calc::expr()` returns. It costs nothing to make, so its methods take `self`. The
/// last type parameter is the macro's own; leave it out.
///
/// | To get | From text | From tokens |
/// |---|---|---|
/// | a value, or the first error | [`parse`](Self::parse) | [`parse_tokens`](Self::parse_tokens), [`start`](Self::start), [`parse_owned`](Self::parse_owned) |
/// | a value and all errors | [`recover`](Self::recover) | [`recover_tokens`](Self::recover_tokens) |
/// | a tree, or the first error | [`tree`](Self::tree) | [`tree_tokens`](Self::tree_tokens) |
/// | a tree and all errors | [`recover_tree`](Self::recover_tree), [`open`](Self::open) | [`recover_tree_tokens`](Self::recover_tree_tokens) |
/// | each step | [`trace`](Self::trace) | |
///
/// ```
/// use lr_runtime::ErrorKind;
///
/// lr_macro::grammar! {
///     grammar Brackets;
///     pub rule depth -> u32 { "(" inner:depth ")" => inner + 1, () => 0 }
/// }
///
/// assert_eq!(Brackets::depth().parse("((()))"), Ok(3));
/// let error = Brackets::depth().max_depth(2).parse("((()))").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::TooDeep);
/// ```
#[must_use = "a parser does nothing until it is given input"]
pub struct Parser<'input, G, T, A: Actions<'input> = <G as WithoutGenerics>::Actions<'input>> {
    actions: A,
    start: Start<A::Grammar>,
    #[cfg(feature = "alloc")]
    model: &'static Model<A::Grammar>,
    /// Takes the rule's value off the stacks.
    result: fn(&mut A::Values) -> T,
    grammar: PhantomData<fn() -> G>,
}

/// The parser that starts in the state with the number `start`.
#[inline]
pub fn parser<'input, G: Grammar, T, A: Actions<'input>>(
    actions: A,
    start: usize,
    result: fn(&mut A::Values) -> T,
) -> Parser<'input, G, T, A> {
    let start = Start {
        state: StateId::new(start),
        limit: G::Storage::DEFAULT_DEPTH,
        scanner: Default::default(),
    };
    Parser {
        actions,
        start,
        #[cfg(feature = "alloc")]
        model: Model::EMPTY,
        result,
        grammar: PhantomData,
    }
}

/// Settings.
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

    /// The same parser, whose repairs prefer what `model` has [learned](Self::learn) to be usual.
    ///
    /// It serves every method that goes on after errors, and documents.
    #[cfg(feature = "alloc")]
    pub fn with_model(self, model: &'static Model<G>) -> Self {
        Self { model, ..self }
    }

    /// Counts what is usual in `texts`, for [`with_model`](Self::with_model). No action runs, and a text
    /// with a syntax error is passed over.
    #[cfg(feature = "alloc")]
    pub fn learn(self, texts: impl IntoIterator<Item: AsRef<G::Input>>) -> Model<G>
    where
        G: HasLexer,
    {
        let mut model = Model::new();
        for text in texts {
            model.learn(&self.start, text.as_ref());
        }
        model
    }
}

/// Values.
impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// Parses the whole of `input`.
    ///
    /// # Errors
    ///
    /// The first fault in the input, or the first action that fails. Actions that end just before
    /// a bad token may run, and their error wins.
    #[inline]
    pub fn parse(self, input: &'input G::Input) -> Result<T, ParseError<G>>
    where
        G: HasLexer,
        A: Actions<'input, Token = &'input G::Input>,
    {
        let mut evaluator = Evaluator::new(self.actions, self.start.limit);
        value::evaluate(&mut evaluator, &self.start, input)?;
        Ok((self.result)(&mut evaluator.values))
    }

    /// As [`parse`](Self::parse), from a stream of tokens; see [`StreamItem`].
    ///
    /// # Errors
    ///
    /// As for `parse`. Only an error that [`Grammar::tokens`] made has a line and a column.
    pub fn parse_tokens(
        self,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
    ) -> Result<T, ParseError<G>> {
        self.start().push_all(tokens.into_iter())
    }

    /// A parser that is given its tokens one at a time.
    pub fn start(self) -> PushParser<'input, G, T, A> {
        PushParser::new(&self.start, self.actions, self.result)
    }
}

#[cfg(feature = "alloc")]
impl<'input, G: Grammar, T, A> Parser<'input, G, T, A>
where
    A: Actions<'input, Grammar = G>
        + Owning<
            'input,
            Owned: OwnedToken<G, A::Token>,
            Skipped = Skipped<G, <A as Owning<'input>>::Position, <A as Owning<'input>>::Owned>,
        >,
{
    /// Parses tokens that come between their start and their end, and hands back by value whatever
    /// stops it.
    ///
    /// A token is a [`Lexeme`](crate::Lexeme), or under `extern` your own. A position is a `usize`, or
    /// the grammar's `type Position`. Under `#[recovery(owned)]` it takes `error` alternatives. A grammar
    /// with forks is a compile error.
    ///
    /// # Errors
    ///
    /// The first token that does not fit, error of the stream, or action that fails.
    pub fn parse_owned<L>(
        self,
        tokens: impl IntoIterator<Item = Result<Triple<'input, A>, L>>,
    ) -> Result<T, Rejected<'input, G, A, L>> {
        const { assert!(!G::HAS_FORKS, "`parse_owned` cannot follow forks; call `parse_tokens`") };
        let mut values =
            OwnedParse::new(&self.start, self.actions).run(&mut tokens.into_iter().fuse())?;
        Ok((self.result)(&mut values))
    }
}

/// Values, going on after errors.
#[cfg(feature = "alloc")]
impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G, SyntaxError = ParseError<G>>>
    Parser<'input, G, T, A>
{
    /// Parses `input`, going on after errors.
    ///
    /// It uses an `error` alternative where one is in reach. Otherwise it finds the likeliest edits
    /// that let parsing go on, and reports them in [`ParseError::repairs`]. There is no value if the
    /// action of a rule without `#[missing]` fails, the input nests too deeply, no repair reaches the
    /// end, or there are more than 100 errors.
    pub fn recover(self, input: &'input G::Input) -> Recovered<G, T>
    where
        G: HasLexer,
        A: Actions<'input, Token = &'input G::Input>,
    {
        recover::from_text(&self.start, self.model, self.actions, input)
            .map(|mut it| (self.result)(&mut it))
    }

    /// As [`recover`](Self::recover), from a stream of tokens; see [`StreamItem`].
    pub fn recover_tokens(
        self,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
    ) -> Recovered<G, T> {
        let items = tokens.into_iter().map(|it| it.open(A::classify));
        recover::from_stream(&self.start, self.model, self.actions, items)
            .map(|mut it| (self.result)(&mut it))
    }
}

/// Trees, documents and traces of text. No action runs.
#[cfg(feature = "alloc")]
impl<'input, G: HasLexer, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// The concrete syntax tree of `input`.
    ///
    /// # Errors
    ///
    /// The first fault in the input.
    pub fn tree(self, input: &'input G::Input) -> Result<Tree<'input, G::Input>, ParseError<G>> {
        tree::parse::tree(&self.start, input)
    }

    /// As [`tree`](Self::tree), going on after errors as [`recover`](Self::recover) does.
    ///
    /// Below 4 GiB there is always a tree, and its leaves are always the whole input. Where `recover`
    /// gives up, this lists no more errors, passes over what does not fit, and completes the tree.
    pub fn recover_tree(self, input: &'input G::Input) -> Recovered<G, Tree<'input, G::Input>> {
        tree::parse::recover_tree(&self.start, self.model, input)
    }

    /// A document of `text`: a `String`, or under `#[bytes]` a `Vec<u8>`.
    pub fn open(self, text: impl Into<<G::Input as Sealed>::Owned>) -> Document<G> {
        Document::new(self.start, self.model, text.into())
    }

    /// Every shift and reduction that parsing `input` takes.
    pub fn trace(self, input: &G::Input) -> Trace<G> {
        Trace::new(&self.start, input)
    }
}

/// Trees from tokens. No action runs.
#[cfg(feature = "alloc")]
impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// As [`tree`](Self::tree), from the tokens that another lexer found in `input`; see
    /// [`StreamItem`]. The text between them is [`NodeKind::Skipped`](crate::NodeKind::Skipped).
    ///
    /// # Errors
    ///
    /// The first fault in the input. A token is invalid if its span does not lie in `input`, after
    /// that of the token before it.
    pub fn tree_tokens(
        self,
        input: &'input G::Input,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
    ) -> Result<Tree<'input, G::Input>, ParseError<G>> {
        let items = tokens.into_iter().map(|it| it.open(A::classify));
        tree::parse::tree_tokens(&self.start, input, items)
    }

    /// As [`recover_tree`](Self::recover_tree), from tokens as for [`tree_tokens`](Self::tree_tokens).
    pub fn recover_tree_tokens(
        self,
        input: &'input G::Input,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
    ) -> Recovered<G, Tree<'input, G::Input>> {
        let items = tokens.into_iter().map(|it| it.open(A::classify));
        tree::parse::recover_tree_tokens(&self.start, self.model, input, items)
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
