//! The types of the nodes.

use super::operators::{
    AssignmentOperator, BinaryOperator, LogicalOperator, UnaryOperator, UpdateOperator,
};
use super::span::Span;
use num_bigint::BigUint;

pub type Stmt<'a> = &'a Statement<'a>;
pub type Expr<'a> = &'a Expression<'a>;
pub type Pat<'a> = &'a Pattern<'a>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Program<'a> {
    pub source_type: SourceType,
    pub body: &'a [Stmt<'a>],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SourceType {
    #[default]
    Script,
    Module,
}

/// A name, with its escapes decoded. That of a private member lacks its `#`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identifier<'a> {
    pub span: Span,
    pub name: &'a str,
}

/// A statement or a declaration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statement<'a> {
    pub span: Span,
    pub kind: StatementKind<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StatementKind<'a> {
    Block(&'a [Stmt<'a>]),
    Empty,
    Debugger,
    Expression(Expr<'a>),
    If { test: Expr<'a>, consequent: Stmt<'a>, alternate: Option<Stmt<'a>> },
    Switch { discriminant: Expr<'a>, cases: &'a [SwitchCase<'a>] },
    While { test: Expr<'a>, body: Stmt<'a> },
    DoWhile { body: Stmt<'a>, test: Expr<'a> },
    For { head: &'a ForHead<'a>, body: Stmt<'a> },
    Continue(Option<Identifier<'a>>),
    Break(Option<Identifier<'a>>),
    Return(Option<Expr<'a>>),
    Throw(Expr<'a>),
    With { object: Expr<'a>, body: Stmt<'a> },
    Labeled { label: &'a Identifier<'a>, body: Stmt<'a> },
    Try { block: Stmt<'a>, handler: Option<&'a CatchClause<'a>>, finalizer: Option<Stmt<'a>> },
    Variables { kind: VariableKind, declarations: &'a [VariableDeclarator<'a>] },
    Function(&'a Function<'a>),
    Class(&'a Class<'a>),
    Import(&'a Import<'a>),
    Export(&'a Export<'a>),
}

/// What stands in the brackets of a `for`. A declaration there is a [`StatementKind::Variables`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ForHead<'a> {
    Steps { init: Option<ForInit<'a>>, test: Option<Expr<'a>>, update: Option<Expr<'a>> },
    In { left: ForTarget<'a>, right: Expr<'a> },
    Of { left: ForTarget<'a>, right: Expr<'a>, is_await: bool },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ForInit<'a> {
    Declaration(Stmt<'a>),
    Expression(Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ForTarget<'a> {
    Declaration(Stmt<'a>),
    Pattern(Pat<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SwitchCase<'a> {
    pub span: Span,
    /// `default` has none.
    pub test: Option<Expr<'a>>,
    pub consequent: &'a [Stmt<'a>],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CatchClause<'a> {
    pub span: Span,
    pub param: Option<Pat<'a>>,
    pub body: Stmt<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Var,
    Let,
    Const,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VariableDeclarator<'a> {
    pub span: Span,
    pub id: Pat<'a>,
    pub init: Option<Expr<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Import<'a> {
    pub specifiers: &'a [ImportSpecifier<'a>],
    pub source: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ImportSpecifier<'a> {
    Default(Identifier<'a>),
    Namespace(Identifier<'a>),
    Named { imported: ExportName<'a>, local: Identifier<'a> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export<'a> {
    All { exported: Option<ExportName<'a>>, source: &'a str },
    Named { specifiers: &'a [ExportSpecifier<'a>], source: Option<&'a str> },
    Declaration(Stmt<'a>),
    DefaultDeclaration(Stmt<'a>),
    DefaultExpression(Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExportSpecifier<'a> {
    pub local: ExportName<'a>,
    pub exported: ExportName<'a>,
}

/// The name under which something is exported.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExportName<'a> {
    Identifier(Identifier<'a>),
    String(Span, &'a str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expression<'a> {
    pub span: Span,
    pub kind: ExpressionKind<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExpressionKind<'a> {
    This,
    Super,
    NewTarget,
    ImportMeta,
    Identifier(&'a str),
    /// It is a member's name, or the left side of `in`.
    PrivateIdentifier(&'a str),
    Literal(Literal<'a>),
    Template(&'a Template<'a>),
    TaggedTemplate {
        tag: Expr<'a>,
        quasi: &'a Template<'a>,
    },
    /// A hole has no expression.
    Array {
        elements: &'a [Option<Expr<'a>>],
        has_trailing_comma: bool,
    },
    Object {
        properties: &'a [Property<'a>],
        has_trailing_comma: bool,
    },
    /// It stands only among elements and arguments.
    Spread(Expr<'a>),
    Function(&'a Function<'a>),
    Arrow(&'a Arrow<'a>),
    Class(&'a Class<'a>),
    Parenthesized(Expr<'a>),
    Member {
        object: Expr<'a>,
        property: Expr<'a>,
        is_computed: bool,
        is_optional: bool,
    },
    Call {
        callee: Expr<'a>,
        arguments: &'a [Expr<'a>],
        is_optional: bool,
    },
    New {
        callee: Expr<'a>,
        arguments: &'a [Expr<'a>],
    },
    /// All that a `?.` within it may skip.
    Chain(Expr<'a>),
    Import(Expr<'a>),
    Update {
        operator: UpdateOperator,
        argument: Expr<'a>,
        is_prefix: bool,
    },
    Unary {
        operator: UnaryOperator,
        argument: Expr<'a>,
    },
    Await(Expr<'a>),
    Binary {
        left: Expr<'a>,
        operator: BinaryOperator,
        right: Expr<'a>,
    },
    Logical {
        left: Expr<'a>,
        operator: LogicalOperator,
        right: Expr<'a>,
    },
    Conditional {
        test: Expr<'a>,
        consequent: Expr<'a>,
        alternate: Expr<'a>,
    },
    Assignment {
        left: Pat<'a>,
        operator: AssignmentOperator,
        right: Expr<'a>,
    },
    Yield {
        argument: Option<Expr<'a>>,
        is_delegate: bool,
    },
    Sequence(&'a [Expr<'a>]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal<'a> {
    Null,
    Boolean(bool),
    Number(f64),
    BigInt(BigInt<'a>),
    /// Half of a surrogate pair that stands alone is U+FFFD.
    String(&'a str),
    RegExp(&'a RegExp<'a>),
}

/// The digits of an integer of any size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BigInt<'a>(pub(crate) &'a Digits<'a>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Digits<'a> {
    pub text: &'a str,
    pub radix: u32,
}

impl BigInt<'_> {
    /// It is worked out on demand, since that takes time in the square of its length.
    pub fn value(self) -> BigUint {
        BigUint::parse_bytes(self.0.text.as_bytes(), self.0.radix).unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegExp<'a> {
    pub pattern: &'a str,
    pub flags: &'a str,
}

/// An expression stands between each two of its `quasis`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Template<'a> {
    pub quasis: &'a [TemplateElement<'a>],
    pub expressions: &'a [Expr<'a>],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TemplateElement<'a> {
    pub span: Span,
    pub raw: &'a str,
    /// A tagged template may have invalid escapes, and then has none.
    pub cooked: Option<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Property<'a> {
    pub span: Span,
    pub kind: PropertyKind<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PropertyKind<'a> {
    Init {
        key: Key<'a>,
        value: Expr<'a>,
    },
    /// No finished tree has a `default` here: `{ a = 1 }` has to become a pattern.
    Shorthand {
        name: Expr<'a>,
        default: Option<Expr<'a>>,
    },
    Method(&'a Method<'a>),
    Spread(Expr<'a>),
}

/// The name of a property. Unless it is computed, it is an identifier, a string or a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key<'a> {
    pub expression: Expr<'a>,
    pub is_computed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pattern<'a> {
    pub span: Span,
    pub kind: PatternKind<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PatternKind<'a> {
    Identifier(&'a str),
    /// A member, or a target in parentheses. It can be assigned to, but not declared.
    Expression(Expr<'a>),
    Array(&'a [Option<Pat<'a>>]),
    Object(&'a [PatternProperty<'a>]),
    Assignment {
        left: Pat<'a>,
        right: Expr<'a>,
    },
    Rest(Pat<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PatternProperty<'a> {
    /// A shorthand and a rest have none.
    pub key: Option<Key<'a>>,
    pub value: Pat<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Function<'a> {
    /// That of a method's function starts at its parameters.
    pub span: Span,
    pub id: Option<Identifier<'a>>,
    pub params: &'a [Pat<'a>],
    pub body: Stmt<'a>,
    pub is_generator: bool,
    pub is_async: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrow<'a> {
    pub params: &'a [Pat<'a>],
    pub body: ArrowBody<'a>,
    pub is_async: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ArrowBody<'a> {
    Block(Stmt<'a>),
    Expression(Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Method<'a> {
    pub kind: MethodKind,
    pub key: Key<'a>,
    pub value: &'a Function<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    Method,
    Get,
    Set,
    Constructor,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Class<'a> {
    pub span: Span,
    pub id: Option<Identifier<'a>>,
    pub super_class: Option<Expr<'a>>,
    pub body: &'a [ClassElement<'a>],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClassElement<'a> {
    pub span: Span,
    pub is_static: bool,
    pub kind: ClassElementKind<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClassElementKind<'a> {
    Method(Method<'a>),
    Field { key: Key<'a>, value: Option<Expr<'a>> },
    StaticBlock(&'a [Stmt<'a>]),
}
