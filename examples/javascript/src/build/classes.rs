//! Classes and their elements.

use super::builder::Builder;
use super::expressions::is_named;
use crate::ast::*;
use crate::error::{Checked, refuse};
use std::ops::Range;

impl<'a> Builder<'a> {
    pub fn class(
        &mut self,
        span: Range<usize>,
        id: impl Into<Option<Identifier<'a>>>,
        super_class: Option<Expr<'a>>,
        body: Vec<Option<ClassElement<'a>>>,
    ) -> Checked<&'a Class<'a>> {
        let (span, id) = (Span::from(span), id.into());
        let body: Vec<ClassElement<'a>> = body.into_iter().flatten().collect();
        let is_constructor = |it: &&ClassElement<'a>| {
            matches!(
                it.kind,
                ClassElementKind::Method(Method { kind: MethodKind::Constructor, .. })
            )
        };
        if let Some(second) = body.iter().filter(is_constructor).nth(1) {
            return refuse(second.span, "a class can have only one constructor");
        }
        if super_class.is_none() {
            self.constructor_super_calls.forbid(span)?;
        }
        self.constructor_super_calls.allow(span);
        self.sloppy.forbid(span)?;
        Ok(self.node(Class { span, id, super_class, body: self.list(&body) }))
    }

    pub fn class_method(
        &mut self,
        span: Range<usize>,
        is_static: bool,
        mut method: Method<'a>,
    ) -> Checked<ClassElement<'a>> {
        check_name(method.key, is_static)?;
        let function = method.value;
        if !is_static && is_named(method.key, "constructor") {
            if method.kind != MethodKind::Method || function.is_async || function.is_generator {
                return refuse(
                    method.key.expression.span,
                    "a constructor has to be a plain method",
                );
            }
            method.kind = MethodKind::Constructor;
            if let Err(call) = self.super_calls.forbid(function.span) {
                self.constructor_super_calls
                    .note(call.span, "only a class that extends another can call `super`");
            }
            self.super_calls.allow(function.span);
        }
        self.super_calls.forbid(function.span)?;
        Ok(ClassElement { span: span.into(), is_static, kind: ClassElementKind::Method(method) })
    }

    pub fn field(
        &mut self,
        span: Range<usize>,
        is_static: bool,
        key: Key<'a>,
        value: Option<Expr<'a>>,
    ) -> Checked<ClassElement<'a>> {
        check_name(key, is_static)?;
        if is_named(key, "constructor") {
            return refuse(key.expression.span, "a field cannot have this name");
        }
        if let Some(value) = value {
            self.leave_initializer(value.span)?;
        }
        Ok(ClassElement {
            span: span.into(),
            is_static,
            kind: ClassElementKind::Field { key, value },
        })
    }

    pub fn static_block(
        &mut self,
        span: Range<usize>,
        body: &[Stmt<'a>],
    ) -> Checked<ClassElement<'a>> {
        let span = Span::from(span);
        self.leave_initializer(span)?;
        self.forbid_jumps(span)?;
        self.returns.forbid(span)?;
        self.suspensions.forbid(span)?;
        self.await_names.forbid(span)?;
        Ok(ClassElement {
            span,
            is_static: true,
            kind: ClassElementKind::StaticBlock(self.list(body)),
        })
    }

    /// An initializer runs as a method without arguments.
    fn leave_initializer(&mut self, span: Span) -> Checked {
        self.new_targets.allow(span);
        self.super_properties.allow(span);
        self.super_calls.forbid(span)?;
        self.arguments_names.forbid(span)
    }
}

fn check_name(key: Key<'_>, is_static: bool) -> Checked {
    let is_private_constructor =
        matches!(key.expression.kind, ExpressionKind::PrivateIdentifier("constructor"));
    if is_private_constructor || (is_static && is_named(key, "prototype")) {
        return refuse(key.expression.span, "a member cannot have this name");
    }
    Ok(())
}
