//! Reads literals and regexes, and refuses those that a lexer cannot use.

use crate::collections::CollectVec;
use crate::limits;
use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, AssertionKind, Ast, Flag};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look,
};
use std::fmt;

/// What a regex is matched against, and what its classes mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Characters, in text that is known to be UTF-8.
    Text,
    /// Characters, in their UTF-8 form among arbitrary bytes.
    TextInBytes,
    /// Bytes.
    Bytes,
}

/// Why a pattern cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PatternError {
    /// The regex is malformed.
    Syntax {
        /// What is wrong.
        message: String,
        /// The text from the fault on.
        place: String,
    },
    /// It would match without consuming anything, for ever.
    Empty,
    /// It looks at text outside the match.
    Anchor,
    /// It has a `\A` where that cannot mean the start of the input.
    MisplacedStart,
    /// A counted repeat is past the limit.
    Repeat,
    /// The copies of fragments are past the limit.
    Expansion,
    /// Its fragments take it past the limit.
    Nesting,
}

impl fmt::Display for PatternError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax { message, place } => {
                write!(formatter, "invalid regex: {message}, at `{place}`")
            }
            Self::Empty => formatter.write_str("this pattern matches the empty string"),
            Self::Anchor => formatter.write_str("a pattern cannot use anchors or word boundaries"),
            Self::MisplacedStart => formatter.write_str(
                "`\\A` can only begin the whole regex of a token or skip in the default mode",
            ),
            Self::Repeat => {
                write!(formatter, "a repeat count is above the limit of {}", limits::REPEAT_COUNT)
            }
            Self::Expansion => write!(
                formatter,
                "the fragments expand to more than the limit of {} parts",
                limits::FRAGMENT_PARTS
            ),
            Self::Nesting => write!(
                formatter,
                "with its fragments, this regex nests deeper than the limit of {}",
                limits::REGEX_NESTING
            ),
        }
    }
}

impl std::error::Error for PatternError {}

impl PatternError {
    /// What to do about it.
    pub fn advice(&self) -> &'static str {
        match self {
            Self::Syntax { message, .. } if message.starts_with("look-around") => {
                "#[not_before(…)] on a token looks one character ahead; a scanner can look further, or back"
            }
            Self::Syntax { .. } => {
                "r\"…\" is a regex in the syntax of the `regex` crate; for plain text write \"…\""
            }
            Self::Empty => {
                "a token needs at least one character: use `+` for `*`, and make the token \
                 optional in the rule with `?`"
            }
            Self::Anchor => {
                "a match starts where the last token ended and the longest one wins, so leave out \
                 `^`, `$` and `\\b`; write `\\^` or `\\$` for the character itself"
            }
            Self::MisplacedStart => {
                "write `\\A(a|b)` to match either only at the start of the input; to match \
                 anywhere, leave `\\A` out"
            }
            Self::Repeat => "repeat with `+`, and check the length in the token's action",
            Self::Expansion => "each use of a fragment is a copy of it; repeat one with `+`",
            Self::Nesting => "match what nests with rules",
        }
    }
}

/// A checked literal or regex.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) hir: Hir,
    /// If it is a literal: its length in bytes, with those of any cases beyond ASCII's.
    pub(super) literal: Option<usize>,
    /// Whether it has a lazy repeat, and so matches leftmost-first, as the `regex` crate does.
    pub(super) lazy: bool,
    /// Whether it begins with `\A`, and so matches only at the start of the input.
    pub(super) anchored: bool,
}

impl Pattern {
    /// Matches exactly `text`, or with `ignore_case` that in any ASCII case.
    pub fn literal(text: &[u8], ignore_case: bool) -> Result<Self, PatternError> {
        let either_case = |&byte: &u8| {
            let cases = [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()];
            Hir::class(Class::Bytes(ClassBytes::new(cases.map(|it| ClassBytesRange::new(it, it)))))
        };
        let hir = match text {
            [] => return Err(PatternError::Empty),
            _ if ignore_case => Hir::concat(text.iter().map(either_case).collect_vec()),
            _ => Hir::literal(text),
        };
        Ok(Self { hir, literal: Some(text.len()), lazy: false, anchored: false })
    }

    /// Matches `text` under simple case folding. Bytes that are not UTF-8 have only ASCII cases.
    pub fn folded(text: &[u8]) -> Result<Self, PatternError> {
        let Some(text) = str::from_utf8(text).ok().filter(|text| !text.is_empty()) else {
            return Self::literal(text, true);
        };
        let class = |letter| {
            let ranges = cases(letter).into_iter().map(|it| ClassUnicodeRange::new(it, it));
            Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
        };
        let length = text.chars().flat_map(cases).map(char::len_utf8).sum();
        let hir = Hir::concat(text.chars().map(class).collect_vec());
        Ok(Self { hir, literal: Some(length), lazy: false, anchored: false })
    }

    /// Reads a regex that a lexer can use anywhere in its input.
    pub fn regex(source: &str, alphabet: Alphabet) -> Result<Self, PatternError> {
        Self::possibly_empty(source, alphabet)?.not_empty()
    }

    /// Reads a regex that may match the empty string.
    pub fn possibly_empty(source: &str, alphabet: Alphabet) -> Result<Self, PatternError> {
        Self::translate(&parse(source, source)?, source, alphabet)?.not_anchored()
    }

    /// Itself, unless it begins with `\A`.
    pub fn not_anchored(self) -> Result<Self, PatternError> {
        if self.anchored { Err(PatternError::MisplacedStart) } else { Ok(self) }
    }

    /// Itself, unless it matches the empty string.
    pub fn not_empty(self) -> Result<Self, PatternError> {
        if matches_empty(&self.hir) { Err(PatternError::Empty) } else { Ok(self) }
    }

    pub(super) fn translate(
        ast: &Ast,
        source: &str,
        alphabet: Alphabet,
    ) -> Result<Self, PatternError> {
        let mut translator = TranslatorBuilder::new();
        translator.unicode(alphabet != Alphabet::Bytes).utf8(alphabet == Alphabet::Text);
        let hir = translator.build().translate(source, ast);
        let hir = hir.map_err(|it| fault(source, it.kind().to_string(), it.span()))?;
        let anchored = begins_with_start(ast);
        let mut may_have_start = anchored;
        let mut pending = vec![&hir];
        while let Some(part) = pending.pop() {
            match part.kind() {
                HirKind::Look(Look::Start) if may_have_start => may_have_start = false,
                HirKind::Look(Look::Start) if source.contains(r"\A") => {
                    return Err(PatternError::MisplacedStart);
                }
                HirKind::Look(_) => return Err(PatternError::Anchor),
                HirKind::Repetition(it) if it.max.unwrap_or(it.min) > limits::REPEAT_COUNT => {
                    return Err(PatternError::Repeat);
                }
                _ => {}
            }
            pending.extend(part.kind().subs());
        }
        Ok(Self { hir, literal: None, lazy: has_lazy_repeat(ast, &mut false), anchored })
    }

    /// Whether all that it matches is one character long, or one byte.
    pub fn is_one_character(&self) -> bool {
        let mut pending = vec![&self.hir];
        while let Some(part) = pending.pop() {
            match part.kind() {
                HirKind::Class(_) => {}
                HirKind::Literal(it) if String::from_utf8_lossy(&it.0).chars().count() == 1 => {}
                HirKind::Alternation(_) | HirKind::Capture(_) => pending.extend(part.kind().subs()),
                _ => return false,
            }
        }
        true
    }

    /// Whether it was written as a literal.
    pub fn is_literal(&self) -> bool {
        self.literal.is_some()
    }
}

/// The characters that simple case folding makes equal to `letter`, itself included, ascending.
pub fn cases(letter: char) -> Vec<char> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
    class.case_fold_simple();
    class.iter().flat_map(|range| range.start()..=range.end()).collect_vec()
}

/// Parses `regex`. A fault is quoted from `written`, which has the same offsets.
pub(super) fn parse(regex: &str, written: &str) -> Result<Ast, PatternError> {
    let mut parser = ParserBuilder::new().nest_limit(limits::REGEX_NESTING).build();
    parser.parse(regex).map_err(|it| fault(written, it.kind().to_string(), it.span()))
}

fn fault(source: &str, message: String, span: &ast::Span) -> PatternError {
    let rest = source.get(span.start.offset..).filter(|rest| !rest.is_empty());
    PatternError::Syntax { message, place: crate::text::shorten(rest.unwrap_or(source), 20) }
}

/// Whether `\A` comes first, flags aside. A [`Hir`] does not tell it from `^`.
fn begins_with_start(ast: &Ast) -> bool {
    let parts = match ast {
        Ast::Concat(concat) => &concat.asts,
        _ => std::slice::from_ref(ast),
    };
    let first = parts.iter().find(|part| !matches!(part, Ast::Flags(_)));
    matches!(first, Some(Ast::Assertion(it)) if it.kind == AssertionKind::StartText)
}

/// Looks at what was written, since a [`Hir`] has lost repeats such as `a{1}?`. `swapped` is whether
/// `(?U)` is in force. [`limits::REGEX_NESTING`] bounds the recursion.
fn has_lazy_repeat(ast: &Ast, swapped: &mut bool) -> bool {
    match ast {
        Ast::Flags(set) => {
            *swapped = set.flags.flag_state(Flag::SwapGreed).unwrap_or(*swapped);
            false
        }
        Ast::Group(group) => {
            let own = group.flags().and_then(|flags| flags.flag_state(Flag::SwapGreed));
            has_lazy_repeat(&group.ast, &mut own.unwrap_or(*swapped))
        }
        Ast::Repetition(it) => it.greedy == *swapped || has_lazy_repeat(&it.ast, swapped),
        Ast::Alternation(it) => it.asts.iter().any(|option| has_lazy_repeat(option, swapped)),
        Ast::Concat(it) => it.asts.iter().any(|part| has_lazy_repeat(part, swapped)),
        _ => false,
    }
}

/// `Properties::minimum_len` will not do: it gives up on any part that can never match.
pub(super) fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(options) => options.iter().any(matches_empty),
        other => other.subs().iter().all(matches_empty),
    }
}
