//! Expressions and their parts.

#![expect(missing_docs, reason = "a field is explained by the form shown on its node")]

use super::handles::*;

/// An expression. Its span leaves out the brackets that only group it.
#[derive(Clone, Copy, Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

/// The classes of expressions.
#[derive(Clone, Copy, Debug)]
pub enum ExprKind {
    /// `a or b or c`
    BoolOp { op: BoolOp, values: List<ExprId> },
    /// `target := value`
    NamedExpr { target: ExprId, value: ExprId },
    /// `left + right`
    BinOp { left: ExprId, op: Operator, right: ExprId },
    /// `-operand`
    UnaryOp { op: UnaryOp, operand: ExprId },
    /// `lambda args: body`
    Lambda { args: List<ParameterId>, body: ExprId },
    /// `body if test else orelse`
    IfExp { test: ExprId, body: ExprId, orelse: ExprId },
    /// `{a: b, **c}`
    Dict { items: List<DictItemId> },
    /// `{a, b}`
    Set { elts: List<ExprId> },
    /// `[elt for a in b]`
    ListComp { elt: ExprId, generators: List<ComprehensionId> },
    /// `{elt for a in b}`
    SetComp { elt: ExprId, generators: List<ComprehensionId> },
    /// `{key: value for a in b}`
    DictComp { key: ExprId, value: ExprId, generators: List<ComprehensionId> },
    /// `(elt for a in b)`
    GeneratorExp { elt: ExprId, generators: List<ComprehensionId> },
    /// `await value`
    Await { value: ExprId },
    /// `yield value`
    Yield { value: Option<ExprId> },
    /// `yield from value`
    YieldFrom { value: ExprId },
    /// `left < a <= b`
    Compare { left: ExprId, comparisons: List<ComparisonId> },
    /// `func(a, *b, c=d, **e)`
    Call { func: ExprId, args: List<ExprId>, keywords: List<KeywordId> },
    /// `{value!conversion:format_spec}` in an f-string. The format is a `JoinedStr`.
    FormattedValue { value: ExprId, conversion: Option<Conversion>, format_spec: Option<ExprId> },
    /// An f-string with the strings beside it. Each value is a `Constant` or a `FormattedValue`.
    JoinedStr { values: List<ExprId> },
    /// A literal. Strings that stand side by side are one.
    Constant(Constant),
    /// `value.attr`
    Attribute { value: ExprId, attr: Text, ctx: Context },
    /// `value[slice]`
    Subscript { value: ExprId, slice: ExprId, ctx: Context },
    /// `*value`
    Starred { value: ExprId, ctx: Context },
    /// `id`
    Name { id: Text, ctx: Context },
    /// `[a, b]`
    List { elts: List<ExprId>, ctx: Context },
    /// `a, b`
    Tuple { elts: List<ExprId>, ctx: Context },
    /// `lower:upper:step` in a subscript
    Slice { lower: Option<ExprId>, upper: Option<ExprId>, step: Option<ExprId> },
}

/// The value of a literal.
#[derive(Clone, Copy, Debug)]
pub enum Constant {
    None,
    Ellipsis,
    Bool(bool),
    Int(u64),
    BigInt(BigInt),
    Float(f64),
    /// `2j`
    Imaginary(f64),
    Str(Text),
    Bytes(Bytes),
}

/// Whether an expression is read, assigned to or deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Load,
    Store,
    Del,
}

/// `and`, `or`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoolOp {
    And,
    Or,
}

/// The operator of a `BinOp` or an `AugAssign`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    Mod,
    Pow,
    LShift,
    RShift,
    BitOr,
    BitXor,
    BitAnd,
    FloorDiv,
}

/// `~`, `not`, `+`, `-`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Invert,
    Not,
    UAdd,
    USub,
}

/// The operator of a [`Comparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CmpOp {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}

/// `!s`, `!r`, `!a`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    Str,
    Repr,
    Ascii,
}

/// `< comparator`: one link in a chain of comparisons.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    pub op: CmpOp,
    pub comparator: ExprId,
}

/// `for target in iter if a if b`
#[derive(Clone, Copy, Debug)]
pub struct Comprehension {
    pub target: ExprId,
    pub iter: ExprId,
    pub ifs: List<ExprId>,
    pub is_async: bool,
}

/// `key: value`, or `**value`
#[derive(Clone, Copy, Debug)]
pub struct DictItem {
    pub key: Option<ExprId>,
    pub value: ExprId,
}

/// `arg=value`, or `**value`
#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    pub span: Span,
    pub arg: Option<Text>,
    pub value: ExprId,
}

/// `name: annotation = default`. The span has neither stars nor the default.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub span: Span,
    pub kind: ParameterKind,
    pub name: Text,
    pub annotation: Option<ExprId>,
    pub default: Option<ExprId>,
}

/// The kinds of `a`, `b`, `c`, `d` and `e` in `a, /, b, *c, d, **e`, as `inspect` names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    PositionalOnly,
    PositionalOrKeyword,
    VarPositional,
    KeywordOnly,
    VarKeyword,
}
