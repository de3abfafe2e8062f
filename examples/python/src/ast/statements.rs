//! Statements and their parts.

#![expect(missing_docs, reason = "a field is explained by the form shown on its node")]

use super::expressions::Operator;
use super::handles::*;

/// A statement. Its span leaves out decorators.
#[derive(Clone, Copy, Debug)]
pub struct Stmt {
    pub span: Span,
    pub kind: StmtKind,
}

/// The classes of statements. `is_async` and `is_star` stand for `AsyncFor`, `TryStar` and so on.
#[derive(Clone, Copy, Debug)]
pub enum StmtKind {
    /// `def name[type_params](args) -> returns: body`
    FunctionDef {
        name: Text,
        type_params: List<TypeParamId>,
        args: List<ParameterId>,
        returns: Option<ExprId>,
        body: List<StmtId>,
        decorator_list: List<ExprId>,
        is_async: bool,
    },
    /// `class name[type_params](bases, keywords): body`
    ClassDef {
        name: Text,
        type_params: List<TypeParamId>,
        bases: List<ExprId>,
        keywords: List<KeywordId>,
        body: List<StmtId>,
        decorator_list: List<ExprId>,
    },
    /// `return value`
    Return { value: Option<ExprId> },
    /// `del a, b`
    Delete { targets: List<ExprId> },
    /// `a = b = value`
    Assign { targets: List<ExprId>, value: ExprId },
    /// `type name[type_params] = value`
    TypeAlias { name: ExprId, type_params: List<TypeParamId>, value: ExprId },
    /// `target += value`
    AugAssign { target: ExprId, op: Operator, value: ExprId },
    /// `target: annotation = value`. It is `simple` if the target is a name without brackets.
    AnnAssign { target: ExprId, annotation: ExprId, value: Option<ExprId>, simple: bool },
    /// `for target in iter: body`, `else: orelse`
    For { target: ExprId, iter: ExprId, body: List<StmtId>, orelse: List<StmtId>, is_async: bool },
    /// `while test: body`, `else: orelse`
    While { test: ExprId, body: List<StmtId>, orelse: List<StmtId> },
    /// `if test: body`, `else: orelse`. An `elif` is an `If` in `orelse`.
    If { test: ExprId, body: List<StmtId>, orelse: List<StmtId> },
    /// `with items: body`
    With { items: List<WithItemId>, body: List<StmtId>, is_async: bool },
    /// `match subject: cases`
    Match { subject: ExprId, cases: List<MatchCaseId> },
    /// `raise exc from cause`
    Raise { exc: Option<ExprId>, cause: Option<ExprId> },
    /// `try: body`, the handlers, `else: orelse`, `finally: finalbody`
    Try {
        body: List<StmtId>,
        handlers: List<ExceptHandlerId>,
        orelse: List<StmtId>,
        finalbody: List<StmtId>,
        is_star: bool,
    },
    /// `assert test, msg`
    Assert { test: ExprId, msg: Option<ExprId> },
    /// `import names`
    Import { names: List<AliasId> },
    /// `from ..module import names`, where `level` counts the dots
    ImportFrom { module: Option<Text>, names: List<AliasId>, level: u32 },
    /// `global a, b`, each of which is a `Name`
    Global { names: List<ExprId> },
    /// `nonlocal a, b`, each of which is a `Name`
    Nonlocal { names: List<ExprId> },
    /// An expression on its own.
    Expr { value: ExprId },
    /// `pass`
    Pass,
    /// `break`
    Break,
    /// `continue`
    Continue,
}

/// `name as asname` in an import. The name may have dots, or be `*`.
#[derive(Clone, Copy, Debug)]
pub struct Alias {
    pub span: Span,
    pub name: Text,
    pub asname: Option<Text>,
}

/// `except class as name: body`
#[derive(Clone, Copy, Debug)]
pub struct ExceptHandler {
    pub span: Span,
    pub class: Option<ExprId>,
    pub name: Option<Text>,
    pub body: List<StmtId>,
}

/// `context_expr as optional_vars`
#[derive(Clone, Copy, Debug)]
pub struct WithItem {
    pub context_expr: ExprId,
    pub optional_vars: Option<ExprId>,
}

/// `name = default_value` in the square brackets of a definition.
#[derive(Clone, Copy, Debug)]
pub struct TypeParam {
    pub span: Span,
    pub kind: TypeParamKind,
    pub name: Text,
    pub default_value: Option<ExprId>,
}

/// The classes of type parameters.
#[derive(Clone, Copy, Debug)]
pub enum TypeParamKind {
    /// `T: bound`
    TypeVar { bound: Option<ExprId> },
    /// `*Ts`
    TypeVarTuple,
    /// `**P`
    ParamSpec,
}
