//! The cases of a `match`, and their patterns.

#![expect(missing_docs, reason = "a field is explained by the form shown on its node")]

use super::expressions::Constant;
use super::handles::*;

/// `case pattern if guard: body`
#[derive(Clone, Copy, Debug)]
pub struct MatchCase {
    pub pattern: PatternId,
    pub guard: Option<ExprId>,
    pub body: List<StmtId>,
}

/// A pattern. Its span leaves out the brackets that only group it.
#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    pub span: Span,
    pub kind: PatternKind,
}

/// The classes of patterns. The wildcard `_` is a `name` of `None`.
#[derive(Clone, Copy, Debug)]
pub enum PatternKind {
    /// `1`, `"a"`, `a.b`
    MatchValue { value: ExprId },
    /// `None`, `True`, `False`
    MatchSingleton { value: Constant },
    /// `[a, b]`
    MatchSequence { patterns: List<PatternId> },
    /// `{1: a, **rest}`
    MatchMapping { items: List<KeyPatternId>, rest: Option<Text> },
    /// `cls(a, b=c)`
    MatchClass { cls: ExprId, patterns: List<PatternId>, keywords: List<KeywordPatternId> },
    /// `*name`
    MatchStar { name: Option<Text> },
    /// `pattern as name`, or `name`
    MatchAs { pattern: Option<PatternId>, name: Option<Text> },
    /// `a | b`
    MatchOr { patterns: List<PatternId> },
}

/// `key: pattern` in a `MatchMapping`.
#[derive(Clone, Copy, Debug)]
pub struct KeyPattern {
    pub key: ExprId,
    pub pattern: PatternId,
}

/// `attr=pattern` in a `MatchClass`.
#[derive(Clone, Copy, Debug)]
pub struct KeywordPattern {
    pub attr: Text,
    pub pattern: PatternId,
}
