//! Turns an expression into a pattern, once a `=` or a `=>` has shown that it is one.

use super::builder::{Arguments, Builder};
use super::expressions::without_parentheses;
use crate::ast::{ExpressionKind as E, *};
use crate::error::{Checked, refuse};

/// The conversion recurses, so it refuses a pattern that is nested more deeply than this.
const MOST_NESTING: usize = 200;

impl<'a> Builder<'a> {
    /// A variable or a member.
    #[inline]
    pub(super) fn simple_target(&mut self, target: Expr<'a>) -> Checked<Pat<'a>> {
        match (target.kind, without_parentheses(target).kind) {
            (E::Identifier(name), _) => return Ok(self.name_pattern(target.span, name)),
            (_, E::Identifier(name)) => drop(self.binding_identifier(target.span, name)),
            (_, E::Member { .. }) => {}
            _ => return refuse(target.span, "this cannot be assigned to"),
        }
        Ok(self.pattern(target.span, PatternKind::Expression(target)))
    }

    /// What stands before `=`, or before the `in` or `of` of a loop.
    #[inline]
    pub fn assignment_target(&mut self, target: Expr<'a>) -> Checked<Pat<'a>> {
        self.target(target, 0)
    }

    /// The parameters of an arrow function.
    pub(super) fn parameters(&mut self, cover: Arguments<'a>) -> Checked<&'a [Pat<'a>]> {
        let mut params = Vec::new();
        for (index, item) in cover.items.iter().enumerate() {
            let is_last = index + 1 == cover.items.len() && !cover.has_trailing_comma;
            params.push(self.element(item, is_last, 0)?);
        }
        let list = self.list(&params);
        while let Some(pattern) = params.pop() {
            match pattern.kind {
                PatternKind::Identifier(_) => {}
                PatternKind::Expression(_) => {
                    return refuse(pattern.span, "this cannot be a parameter");
                }
                PatternKind::Array(elements) => params.extend(elements.iter().flatten()),
                PatternKind::Object(properties) => {
                    params.extend(properties.iter().map(|it| it.value))
                }
                PatternKind::Assignment { left: inner, .. } | PatternKind::Rest(inner) => {
                    params.push(inner)
                }
            }
        }
        Ok(list)
    }

    #[inline]
    fn target(&mut self, target: Expr<'a>, nesting: usize) -> Checked<Pat<'a>> {
        let kind = match target.kind {
            _ if nesting > MOST_NESTING => {
                return refuse(target.span, "this pattern is nested too deeply");
            }
            E::Array { elements, has_trailing_comma } => {
                self.array_pattern(elements, has_trailing_comma, nesting + 1)?
            }
            E::Object { properties, has_trailing_comma } => {
                self.object_pattern(properties, has_trailing_comma, nesting + 1)?
            }
            _ => return self.simple_target(target),
        };
        Ok(self.pattern(target.span, kind))
    }

    fn array_pattern(
        &mut self,
        elements: &[Option<Expr<'a>>],
        has_trailing_comma: bool,
        nesting: usize,
    ) -> Checked<PatternKind<'a>> {
        let mut patterns = Vec::new();
        for (index, element) in elements.iter().enumerate() {
            let is_last = index + 1 == elements.len() && !has_trailing_comma;
            patterns.push(element.map(|it| self.element(it, is_last, nesting)).transpose()?);
        }
        Ok(PatternKind::Array(self.list(&patterns)))
    }

    fn object_pattern(
        &mut self,
        properties: &[Property<'a>],
        has_trailing_comma: bool,
        nesting: usize,
    ) -> Checked<PatternKind<'a>> {
        let mut patterns = Vec::new();
        for (index, &Property { span, kind }) in properties.iter().enumerate() {
            self.pattern_properties.remove(&span.start);
            let (key, value) = match kind {
                PropertyKind::Init { key, value } => {
                    (Some(key), self.element(value, false, nesting)?)
                }
                PropertyKind::Shorthand { name, default: None } => {
                    (None, self.simple_target(name)?)
                }
                PropertyKind::Shorthand { name, default: Some(right) } => {
                    let left = self.simple_target(name)?;
                    (None, self.pattern(span, PatternKind::Assignment { left, right }))
                }
                PropertyKind::Spread(target)
                    if index + 1 == properties.len() && !has_trailing_comma =>
                {
                    let target = self.simple_target(target)?;
                    (None, self.pattern(span, PatternKind::Rest(target)))
                }
                PropertyKind::Spread(_) => return refuse(span, REST_IS_LAST),
                PropertyKind::Method(_) => return refuse(span, "a pattern cannot have a method"),
            };
            patterns.push(PatternProperty { key, value });
        }
        Ok(PatternKind::Object(self.list(&patterns)))
    }

    /// A target that may have a default, or be a rest if it `is_last`.
    fn element(&mut self, element: Expr<'a>, is_last: bool, nesting: usize) -> Checked<Pat<'a>> {
        let kind = match element.kind {
            E::Assignment { left, operator: AssignmentOperator::Assign, right } => {
                PatternKind::Assignment { left, right }
            }
            E::Spread(target) if is_last => PatternKind::Rest(self.target(target, nesting)?),
            E::Spread(_) => return refuse(element.span, REST_IS_LAST),
            _ => return self.target(element, nesting),
        };
        Ok(self.pattern(element.span, kind))
    }
}

const REST_IS_LAST: &str = "nothing can follow a rest element";
