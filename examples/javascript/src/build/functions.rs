//! Functions, arrows and methods, each of which settles some of the checks that wait inside it.

use super::builder::{Arguments, Builder};
use crate::ast::*;
use crate::error::{Checked, refuse};
use std::ops::Range;

/// A function from its parameters on.
#[derive(Clone, Copy)]
pub struct Signature<'a>(Function<'a>);

impl Signature<'_> {
    pub fn generator(self) -> Self {
        Self(Function { is_generator: true, ..self.0 })
    }

    pub fn asynchronous(self) -> Self {
        Self(Function { is_async: true, ..self.0 })
    }
}

impl<'a> Builder<'a> {
    pub fn signature(
        &mut self,
        span: Range<usize>,
        params: &'a [Pat<'a>],
        body: Stmt<'a>,
    ) -> Checked<Signature<'a>> {
        let span = Span::from(span);
        self.leave_body(body.span)?;
        self.suspensions.forbid(span)?;
        self.new_targets.allow(span);
        self.arguments_names.allow(span);
        Ok(Signature(Function {
            span,
            id: None,
            params,
            body,
            is_generator: false,
            is_async: false,
        }))
    }

    pub fn function(
        &mut self,
        span: Range<usize>,
        id: impl Into<Option<Identifier<'a>>>,
        Signature(rest): Signature<'a>,
    ) -> Checked<&'a Function<'a>> {
        let function = Function { span: span.into(), id: id.into(), ..rest };
        self.leave_names(&rest)?;
        self.check_strictness(function.span, rest.params, rest.body)?;
        self.super_properties.forbid(rest.span)?;
        self.super_calls.forbid(rest.span)?;
        Ok(self.node(function))
    }

    pub fn function_as_statement(
        &mut self,
        span: Range<usize>,
        id: Identifier<'a>,
        rest: Signature<'a>,
    ) -> Checked<Stmt<'a>> {
        let function = self.function(span, Some(id), rest)?;
        self.sloppy.note(function.span, "strict code cannot declare a function here");
        Ok(self.statement(function.span, StatementKind::Function(function)))
    }

    pub fn method(
        &mut self,
        kind: MethodKind,
        key: Key<'a>,
        Signature(value): Signature<'a>,
    ) -> Checked<Method<'a>> {
        match (kind, value.params) {
            (MethodKind::Get, [_, ..]) => return refuse(value.span, "a getter has no parameter"),
            (MethodKind::Set, [] | [_, _, ..] | [Pattern { kind: PatternKind::Rest(_), .. }]) => {
                return refuse(value.span, "a setter has exactly one parameter");
            }
            _ => {}
        }
        self.leave_names(&value)?;
        self.check_strictness(value.span, value.params, value.body)?;
        self.super_properties.allow(value.span);
        Ok(Method { kind, key, value: self.node(value) })
    }

    pub fn object_method(&self, span: Range<usize>, method: Method<'a>) -> Checked<Property<'a>> {
        if let Expression { span, kind: ExpressionKind::PrivateIdentifier(_) } =
            *method.key.expression
        {
            return refuse(span, "only a class can have private members");
        }
        self.super_calls.forbid(method.value.span)?;
        Ok(Property { span: span.into(), kind: PropertyKind::Method(self.node(method)) })
    }

    pub fn arrow_parameters(
        &mut self,
        span: Range<usize>,
        cover: Arguments<'a>,
    ) -> Checked<&'a [Pat<'a>]> {
        self.suspensions.forbid(span.into())?;
        self.parameters(cover)
    }

    pub fn async_arrow_parameters(
        &mut self,
        callee: Expr<'a>,
        span: Range<usize>,
        cover: Arguments<'a>,
    ) -> Checked<&'a [Pat<'a>]> {
        let between = &self.text[callee.span.end as usize..span.start];
        if self.source(callee.span) != "async"
            || between.contains(['\n', '\r', '\u{2028}', '\u{2029}'])
        {
            return refuse(
                callee.span,
                "only `async` can stand before an arrow's parameters, on their line",
            );
        }
        self.arrow_parameters(span, cover)
    }

    pub fn arrow(
        &mut self,
        span: Range<usize>,
        params: &'a [Pat<'a>],
        body: ArrowBody<'a>,
        is_async: bool,
    ) -> Checked<Expr<'a>> {
        let span = Span::from(span);
        let body_span = match body {
            ArrowBody::Block(block) => {
                self.check_strictness(span, params, block)?;
                block.span
            }
            ArrowBody::Expression(value) => value.span,
        };
        self.leave_body(body_span)?;
        if is_async {
            self.await_names.forbid(span)?;
        }
        self.await_names.allow(body_span);
        self.yield_names.allow(body_span);
        Ok(self
            .expression(span, ExpressionKind::Arrow(self.node(Arrow { params, body, is_async }))))
    }

    #[inline]
    fn leave_body(&mut self, body: Span) -> Checked {
        self.returns.allow(body);
        self.suspensions.allow(body);
        self.forbid_jumps(body)
    }

    /// The grammar keeps `yield` and `await` from being names, but not if they have escapes.
    #[inline]
    fn leave_names(&mut self, function: &Function<'a>) -> Checked {
        if function.is_generator {
            self.yield_names.forbid(function.span)?;
        }
        if function.is_async {
            self.await_names.forbid(function.span)?;
        }
        self.yield_names.allow(function.span);
        self.await_names.allow(function.span);
        Ok(())
    }

    /// `"use strict"` in a `body` holds for the whole `function`, its name and parameters too.
    #[inline]
    fn check_strictness(&self, function: Span, params: &[Pat<'a>], body: Stmt<'a>) -> Checked {
        let StatementKind::Block(statements) = body.kind else { return Ok(()) };
        let Some(directive) = self.use_strict(statements) else { return Ok(()) };
        if !params.iter().all(|it| matches!(it.kind, PatternKind::Identifier(_))) {
            return refuse(
                directive,
                "a function with defaults, patterns or a rest cannot say this",
            );
        }
        self.sloppy.forbid(function)
    }
}
