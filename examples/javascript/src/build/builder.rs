//! The state of one parse.

use super::pending::{Jump, Pending};
use crate::ast::*;
use crate::error::{Checked, refuse};
use bumpalo::Bump;
use std::collections::BTreeMap;

/// A list in parentheses: the arguments of a call, an arrow's parameters, or a group.
#[derive(Clone, Copy, Default)]
pub struct Arguments<'a> {
    pub items: &'a [Expr<'a>],
    pub has_trailing_comma: bool,
}

pub struct Builder<'a> {
    pub(super) text: &'a str,
    pub(super) arena: &'a Bump,
    pub(super) source_type: SourceType,

    /// What strict code forbids.
    pub(super) sloppy: Pending,
    pub(super) returns: Pending,
    /// Those without a label.
    pub(super) breaks: Pending,
    pub(super) continues: Pending,
    pub(super) labeled_jumps: Vec<Jump<'a>>,
    pub(super) new_targets: Pending,
    pub(super) super_properties: Pending,
    pub(super) super_calls: Pending,
    /// Those of `super_calls` that a constructor has, and that need its class to extend another.
    pub(super) constructor_super_calls: Pending,
    /// `yield` and `await` expressions, which parameters forbid.
    pub(super) suspensions: Pending,
    /// `await` as a name, which an `async` function forbids, and `yield`, which a generator does.
    pub(super) await_names: Pending,
    pub(super) yield_names: Pending,
    /// `arguments`, which a class's initializers forbid.
    pub(super) arguments_names: Pending,
    /// By start: the properties that are wrong unless their object becomes a pattern.
    pub(super) pattern_properties: BTreeMap<u32, (Span, &'static str)>,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, arena: &'a Bump, source_type: SourceType) -> Self {
        Self {
            text,
            arena,
            source_type,
            sloppy: Pending::default(),
            returns: Pending::default(),
            breaks: Pending::default(),
            continues: Pending::default(),
            labeled_jumps: Vec::new(),
            new_targets: Pending::default(),
            super_properties: Pending::default(),
            super_calls: Pending::default(),
            constructor_super_calls: Pending::default(),
            suspensions: Pending::default(),
            await_names: Pending::default(),
            yield_names: Pending::default(),
            arguments_names: Pending::default(),
            pattern_properties: BTreeMap::new(),
        }
    }

    #[inline]
    pub fn node<T: Copy>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    #[inline]
    pub fn list<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    #[inline]
    pub fn statement(&self, span: impl Into<Span>, kind: StatementKind<'a>) -> Stmt<'a> {
        self.node(Statement { span: span.into(), kind })
    }

    #[inline]
    pub fn expression(&self, span: impl Into<Span>, kind: ExpressionKind<'a>) -> Expr<'a> {
        self.node(Expression { span: span.into(), kind })
    }

    #[inline]
    pub fn pattern(&self, span: impl Into<Span>, kind: PatternKind<'a>) -> Pat<'a> {
        self.node(Pattern { span: span.into(), kind })
    }

    pub(super) fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn program(&self, span: impl Into<Span>, body: &[Stmt<'a>]) -> Checked<Program<'a>> {
        let span = span.into();
        if self.source_type == SourceType::Module || self.use_strict(body).is_some() {
            self.sloppy.forbid(span)?;
        }
        self.forbid_jumps(span)?;
        self.returns.forbid(span)?;
        self.new_targets.forbid(span)?;
        self.super_properties.forbid(span)?;
        self.super_calls.forbid(span)?;
        if let Some(&(span, message)) = self.pattern_properties.values().next() {
            return refuse(span, message);
        }
        Ok(Program { source_type: self.source_type, body: self.list(body) })
    }

    /// No `break` or `continue` can leave `body`.
    pub(super) fn forbid_jumps(&self, body: Span) -> Checked {
        self.breaks.forbid(body)?;
        self.continues.forbid(body)?;
        match self.labeled_jumps.last() {
            Some(jump) if jump.span.start >= body.start => {
                refuse(jump.span, "no statement around this has that label")
            }
            _ => Ok(()),
        }
    }

    /// The place of `"use strict"`, if that is among the strings that `body` begins with.
    pub(super) fn use_strict(&self, body: &[Stmt<'a>]) -> Option<Span> {
        let directive = |statement: &Stmt<'a>| match statement.kind {
            StatementKind::Expression(Expression {
                span,
                kind: ExpressionKind::Literal(Literal::String(_)),
            }) => Some(*span),
            _ => None,
        };
        body.iter()
            .map_while(directive)
            .find(|&it| matches!(self.source(it), "'use strict'" | "\"use strict\""))
    }
}
