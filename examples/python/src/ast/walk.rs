//! What all statements, expressions and patterns have: a class, a span and children.

use super::expressions::ExprKind;
use super::handles::*;
use super::module::{Module, Stored};
use super::patterns::PatternKind;
use super::statements::{StmtKind, TypeParamKind};

/// A statement, an expression or a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs)]
pub enum Node {
    Stmt(StmtId),
    Expr(ExprId),
    Pattern(PatternId),
}

/// A field of a node.
trait Field: Copy {
    /// Adds the outermost nodes in it to `nodes`.
    fn gather(self, module: &Module<'_>, nodes: &mut Vec<Node>);
}

impl<F: Field> Field for Option<F> {
    fn gather(self, module: &Module<'_>, nodes: &mut Vec<Node>) {
        self.into_iter().for_each(|it| it.gather(module, nodes));
    }
}

impl<F: Field + Stored> Field for List<F> {
    fn gather(self, module: &Module<'_>, nodes: &mut Vec<Node>) {
        module.iter(self).for_each(|it| it.gather(module, nodes));
    }
}

impl Field for TypeParamKind {
    fn gather(self, module: &Module<'_>, nodes: &mut Vec<Node>) {
        if let Self::TypeVar { bound } = self {
            bound.gather(module, nodes);
        }
    }
}

/// Implements `Field` for the ids of nodes, and for those of parts that hold nodes.
macro_rules! fields {
    ($($id:ident is $variant:ident;)*) => {$(
        impl Field for $id {
            fn gather(self, _: &Module<'_>, nodes: &mut Vec<Node>) {
                nodes.push(Node::$variant(self));
            }
        }
    )*};
    ($($id:ident has $($field:ident),*;)*) => {$(
        impl Field for $id {
            fn gather(self, module: &Module<'_>, nodes: &mut Vec<Node>) {
                $(module[self].$field.gather(module, nodes);)*
            }
        }
    )*};
}

fields! {
    StmtId is Stmt;
    ExprId is Expr;
    PatternId is Pattern;
}

fields! {
    ComparisonId has comparator;
    ComprehensionId has target, iter, ifs;
    DictItemId has key, value;
    ExceptHandlerId has class, body;
    KeywordId has value;
    KeywordPatternId has pattern;
    KeyPatternId has key, pattern;
    MatchCaseId has pattern, guard, body;
    ParameterId has annotation, default;
    TypeParamId has kind, default_value;
    WithItemId has context_expr, optional_vars;
}

/// Defines `describe` on a type of kinds, from the fields in which each class has nodes.
macro_rules! classes {
    ($kind:ident: $($class:ident($($field:ident),*))*) => {
        impl $kind {
            /// Gives the name of the class, and adds the children to `nodes`.
            fn describe(self, module: &Module<'_>, nodes: &mut Vec<Node>) -> &'static str {
                match self {$(
                    Self::$class { $($field,)* .. } => {
                        $($field.gather(module, nodes);)*
                        stringify!($class)
                    }
                )*}
            }
        }
    };
}

classes! { StmtKind:
    FunctionDef(decorator_list, type_params, args, returns, body)
    ClassDef(decorator_list, type_params, bases, keywords, body)
    Assign(targets, value) AugAssign(target, value) AnnAssign(target, annotation, value)
    TypeAlias(name, type_params, value) Delete(targets) Expr(value)
    For(target, iter, body, orelse) While(test, body, orelse) If(test, body, orelse)
    With(items, body) Match(subject, cases) Try(body, handlers, orelse, finalbody)
    Return(value) Raise(exc, cause) Assert(test, msg)
    Import() ImportFrom() Global() Nonlocal() Pass() Break() Continue()
}

classes! { ExprKind:
    BoolOp(values) BinOp(left, right) UnaryOp(operand) Compare(left, comparisons)
    NamedExpr(target, value) Lambda(args, body) IfExp(body, test, orelse)
    Dict(items) Set(elts) List(elts) Tuple(elts) Starred(value)
    ListComp(elt, generators) SetComp(elt, generators) GeneratorExp(elt, generators)
    DictComp(key, value, generators)
    Await(value) Yield(value) YieldFrom(value)
    Call(func, args, keywords) Attribute(value) Subscript(value, slice) Slice(lower, upper, step)
    JoinedStr(values) FormattedValue(value, format_spec) Constant() Name()
}

classes! { PatternKind:
    MatchValue(value) MatchSingleton() MatchSequence(patterns) MatchMapping(items)
    MatchClass(cls, patterns, keywords) MatchStar() MatchAs(pattern) MatchOr(patterns)
}

impl Module<'_> {
    /// Where `node` stands.
    pub fn span(&self, node: Node) -> Span {
        match node {
            Node::Stmt(id) => self[id].span,
            Node::Expr(id) => self[id].span,
            Node::Pattern(id) => self[id].span,
        }
    }

    /// Gives the name of `node`'s class in the `ast` module, and adds the statements, expressions
    /// and patterns directly below it to `children`.
    pub fn describe(&self, node: Node, children: &mut Vec<Node>) -> &'static str {
        match node {
            Node::Expr(id) => self[id].kind.describe(self, children),
            Node::Pattern(id) => self[id].kind.describe(self, children),
            Node::Stmt(id) => match (self[id].kind.describe(self, children), self[id].kind) {
                (_, StmtKind::FunctionDef { is_async: true, .. }) => "AsyncFunctionDef",
                (_, StmtKind::For { is_async: true, .. }) => "AsyncFor",
                (_, StmtKind::With { is_async: true, .. }) => "AsyncWith",
                (_, StmtKind::Try { is_star: true, .. }) => "TryStar",
                (class, _) => class,
            },
        }
    }
}
