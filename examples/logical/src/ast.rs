//! The abstract syntax tree.
//!
//! Nodes lie in flat lists and refer to one another by id, so that a tree of any depth is cloned,
//! printed and dropped without recursion. Index a [`Tree`] with an id to get the node:
//!
//! ```
//! use logical::ast::{ExpressionKind, StatementKind};
//!
//! let tree = logical::parse("VAR a: LOGICAL; BEGIN a = NOT a; END")?;
//! let StatementKind::Assign { value, .. } = &tree[tree.body[0]].kind else { panic!() };
//! assert!(matches!(tree[*value].kind, ExpressionKind::Not(_)));
//! assert_eq!(tree[*value].span, 26..31);
//! # Ok::<(), logical::Diagnostics>(())
//! ```

use alloc::vec::Vec;
use core::ops::{Index, Range};

/// A range of bytes in the source.
pub type Span = Range<usize>;

/// A whole program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tree<'source> {
    /// The names after `VAR`.
    pub variables: Vec<Name<'source>>,
    /// The statements of the outermost block.
    pub body: Vec<StatementId>,
    pub(crate) statements: Vec<Statement<'source>>,
    pub(crate) expressions: Vec<Expression<'source>>,
}

/// A variable's name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name<'source> {
    /// As it is written.
    pub text: &'source str,
    /// Where.
    pub span: Span,
}

/// A [`Statement`] of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StatementId(usize);

/// A statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement<'source> {
    /// What it does.
    pub kind: StatementKind<'source>,
    /// Where it is, with any `;`.
    pub span: Span,
}

/// The kinds of [`Statement`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StatementKind<'source> {
    /// `target = value;`
    Assign {
        /// The variable.
        target: Name<'source>,
        /// Its new value.
        value: ExpressionId,
    },
    /// `READ(a, b);`
    Read(Vec<Name<'source>>),
    /// `WRITE(a, b);`
    Write(Vec<Name<'source>>),
    /// `IF (condition) THEN … ELSE … END_IF`
    If {
        /// What decides.
        condition: ExpressionId,
        /// The statements after `THEN`.
        then: Vec<StatementId>,
        /// The statements after `ELSE`.
        otherwise: Vec<StatementId>,
    },
}

/// An [`Expression`] of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExpressionId(usize);

/// An expression. Brackets leave no node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expression<'source> {
    /// What it computes.
    pub kind: ExpressionKind<'source>,
    /// Where it is, without any brackets around it.
    pub span: Span,
}

/// The kinds of [`Expression`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExpressionKind<'source> {
    /// `0` or `1`.
    Constant(bool),
    /// A variable's value.
    Variable(Name<'source>),
    /// `NOT operand`
    Not(ExpressionId),
    /// `left operator right`
    Binary(ExpressionId, Operator, ExpressionId),
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// Both are 1.
    And,
    /// Either is 1.
    Or,
    /// They are equal.
    Equ,
}

impl<'source> Tree<'source> {
    pub(crate) fn statement(&mut self, kind: StatementKind<'source>, span: Span) -> StatementId {
        self.statements.push(Statement { kind, span });
        StatementId(self.statements.len() - 1)
    }

    pub(crate) fn expression(&mut self, kind: ExpressionKind<'source>, span: Span) -> ExpressionId {
        self.expressions.push(Expression { kind, span });
        ExpressionId(self.expressions.len() - 1)
    }
}

impl<'source> Index<StatementId> for Tree<'source> {
    type Output = Statement<'source>;

    fn index(&self, id: StatementId) -> &Self::Output {
        &self.statements[id.0]
    }
}

impl<'source> Index<ExpressionId> for Tree<'source> {
    type Output = Expression<'source>;

    fn index(&self, id: ExpressionId) -> &Self::Output {
        &self.expressions[id.0]
    }
}
