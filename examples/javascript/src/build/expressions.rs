//! The expressions that need more than a node.

use super::builder::{Arguments, Builder};
use crate::ast::{ExpressionKind as E, *};
use crate::error::{Checked, refuse};
use std::ops::Range;

impl<'a> Builder<'a> {
    pub fn array(
        &self,
        span: Range<usize>,
        mut elements: Vec<Option<Expr<'a>>>,
        last: Option<Expr<'a>>,
    ) -> Expr<'a> {
        let has_trailing_comma = last.is_none() && !elements.is_empty();
        elements.extend(last.map(Some));
        self.expression(span, E::Array { elements: self.list(&elements), has_trailing_comma })
    }

    pub fn object(
        &mut self,
        span: Range<usize>,
        properties: &[Property<'a>],
        has_trailing_comma: bool,
    ) -> Expr<'a> {
        let sets_prototype = |it: &&Property<'a>| matches!(it.kind, PropertyKind::Init { key, .. } if is_named(key, "__proto__"));
        for again in properties.iter().filter(sets_prototype).skip(1) {
            self.pattern_properties
                .insert(again.span.start, (again.span, "`__proto__` is set twice"));
        }
        self.expression(span, E::Object { properties: self.list(properties), has_trailing_comma })
    }

    pub fn shorthand(
        &mut self,
        span: Range<usize>,
        name: Expr<'a>,
        default: Option<Expr<'a>>,
    ) -> Property<'a> {
        let span = Span::from(span);
        if default.is_some() {
            self.pattern_properties
                .insert(span.start, (span, "a property's value follows `:`, not `=`"));
        }
        Property { span, kind: PropertyKind::Shorthand { name, default } }
    }

    pub fn parenthesized(&self, span: Range<usize>, inside: Arguments<'a>) -> Checked<Expr<'a>> {
        let has_rest = inside.items.iter().any(|it| matches!(it.kind, E::Spread(_)));
        let is_expression = !inside.has_trailing_comma && !has_rest;
        let value = match *inside.items {
            [only] if is_expression => only,
            [first, .., last] if is_expression => self.expression(
                Span { start: first.span.start, end: last.span.end },
                E::Sequence(inside.items),
            ),
            _ => return refuse(span, "these can only be parameters, but no `=>` follows"),
        };
        Ok(self.expression(span, E::Parenthesized(value)))
    }

    pub fn sequence(
        &self,
        span: Range<usize>,
        first: Expr<'a>,
        mut all: Vec<Expr<'a>>,
    ) -> Expr<'a> {
        all.insert(0, first);
        self.expression(span, E::Sequence(self.list(&all)))
    }

    pub fn super_property(&mut self, member: Expr<'a>) -> Checked<Expr<'a>> {
        if is_private_member(member) {
            return refuse(member.span, "`super` has no private members");
        }
        self.super_properties.note(member.span, "only a method can use `super`");
        Ok(member)
    }

    pub fn super_call(&mut self, call: Expr<'a>) -> Expr<'a> {
        self.super_calls.note(call.span, "only a constructor can call `super`");
        call
    }

    pub fn new_target(&mut self, span: Range<usize>, name: &str) -> Checked<Expr<'a>> {
        if name != "target" {
            return refuse(span, "only `target` can follow `new.`");
        }
        self.new_targets.note(span.clone(), "only a function can use `new.target`");
        Ok(self.expression(span, E::NewTarget))
    }

    pub fn import_meta(&self, span: Range<usize>, name: &str) -> Checked<Expr<'a>> {
        match (name, self.source_type) {
            ("meta", SourceType::Module) => Ok(self.expression(span, E::ImportMeta)),
            ("meta", SourceType::Script) => refuse(span, "only a module can use `import.meta`"),
            _ => refuse(span, "only `meta` can follow `import.`"),
        }
    }

    pub fn update(
        &mut self,
        span: Range<usize>,
        operator: UpdateOperator,
        argument: Expr<'a>,
        is_prefix: bool,
    ) -> Checked<Expr<'a>> {
        self.simple_target(argument)?;
        Ok(self.expression(span, E::Update { operator, argument, is_prefix }))
    }

    pub fn delete(&mut self, span: Range<usize>, argument: Expr<'a>) -> Checked<Expr<'a>> {
        let inner = without_parentheses(argument);
        match inner.kind {
            E::Identifier(_) => {
                self.sloppy.note(span.clone(), "strict code cannot delete a variable")
            }
            _ if is_private_member(inner) => {
                return refuse(span, "a private member cannot be deleted");
            }
            _ => {}
        }
        Ok(self.expression(span, E::Unary { operator: UnaryOperator::Delete, argument }))
    }

    /// A `yield` or an `await`.
    pub fn suspension(&mut self, span: Range<usize>, kind: E<'a>) -> Expr<'a> {
        self.suspensions
            .note(span.clone(), "`yield` and `await` cannot stand in parameters or a static block");
        self.expression(span, kind)
    }

    #[inline]
    pub fn assignment(
        &mut self,
        span: Range<usize>,
        left: Expr<'a>,
        right: Expr<'a>,
    ) -> Checked<Expr<'a>> {
        let left = self.assignment_target(left)?;
        Ok(self
            .expression(span, E::Assignment { left, operator: AssignmentOperator::Assign, right }))
    }

    pub fn compound_assignment(
        &mut self,
        span: Range<usize>,
        left: Expr<'a>,
        operator: AssignmentOperator,
        right: Expr<'a>,
    ) -> Checked<Expr<'a>> {
        let left = self.simple_target(left)?;
        Ok(self.expression(span, E::Assignment { left, operator, right }))
    }
}

pub fn without_parentheses(mut expression: Expr<'_>) -> Expr<'_> {
    while let E::Parenthesized(inner) = expression.kind {
        expression = inner;
    }
    expression
}

/// Whether `key` is `name`, as an identifier or a string.
pub fn is_named(key: Key<'_>, name: &str) -> bool {
    !key.is_computed
        && matches!(key.expression.kind, E::Identifier(it) | E::Literal(Literal::String(it)) if it == name)
}

fn is_private_member(expression: Expr<'_>) -> bool {
    let last = if let E::Chain(inner) = expression.kind { inner } else { expression };
    matches!(last.kind, E::Member { property, .. } if matches!(property.kind, E::PrivateIdentifier(_)))
}
