//! The statements that need more than a node.

use super::builder::Builder;
use super::pending::Jump;
use crate::ast::{ExpressionKind as E, StatementKind as S, *};
use crate::error::{Checked, refuse};
use std::ops::Range;

impl<'a> Builder<'a> {
    pub fn variables(
        &self,
        span: Range<usize>,
        kind: VariableKind,
        list: &[VariableDeclarator<'a>],
    ) -> Checked<Stmt<'a>> {
        let needs_value = |it: &&VariableDeclarator<'a>| {
            kind == VariableKind::Const || !matches!(it.id.kind, PatternKind::Identifier(_))
        };
        if let Some(bare) = list.iter().filter(|it| it.init.is_none()).find(needs_value) {
            return refuse(bare.span, "a constant or a pattern needs a value");
        }
        Ok(self.statement(span, S::Variables { kind, declarations: self.list(list) }))
    }

    /// The declaration before the `in` or `of` of a loop.
    pub fn for_declaration(
        &mut self,
        span: Range<usize>,
        kind: VariableKind,
        list: &[VariableDeclarator<'a>],
    ) -> Checked<ForTarget<'a>> {
        match (kind, list) {
            (_, [VariableDeclarator { init: None, .. }]) => {}
            // Annex B allows this before `in`.
            (
                VariableKind::Var,
                [
                    VariableDeclarator {
                        id: Pattern { kind: PatternKind::Identifier(_), .. }, ..
                    },
                ],
            ) => {
                self.sloppy.note(span.clone(), ONE_LOOP_VARIABLE);
            }
            _ => return refuse(span, ONE_LOOP_VARIABLE),
        }
        Ok(ForTarget::Declaration(
            self.statement(span, S::Variables { kind, declarations: self.list(list) }),
        ))
    }

    pub fn for_of(
        &self,
        left: ForTarget<'a>,
        right: Expr<'a>,
        is_await: bool,
    ) -> Checked<ForHead<'a>> {
        match left {
            ForTarget::Declaration(Statement {
                span,
                kind: S::Variables { declarations: [only], .. },
            }) if only.init.is_some() => refuse(*span, ONE_LOOP_VARIABLE),
            ForTarget::Pattern(Pattern { span, kind: PatternKind::Expression(target) })
                if beginning(target).any(|it| self.source(it.span) == "let") =>
            {
                refuse(*span, "this cannot begin with `let`")
            }
            _ => Ok(ForHead::Of { left, right, is_await }),
        }
    }

    /// `!(…)` looks at one token, so this checks what the standard forbids by two.
    #[inline]
    pub fn expression_statement(&self, span: Range<usize>, value: Expr<'a>) -> Checked<Stmt<'a>> {
        let text = &self.text.as_bytes()[span.start..];
        let looks_like_declaration = |it: Expr<'a>| match it.kind {
            E::Member { object, is_computed: true, is_optional: false, .. } => {
                self.source(object.span) == "let"
            }
            E::Function(_) => true,
            _ => false,
        };
        if (text.starts_with(b"let") || text.starts_with(b"async"))
            && beginning(value).any(looks_like_declaration)
        {
            return refuse(span, "a declaration cannot stand here");
        }
        Ok(self.statement(span, S::Expression(value)))
    }

    pub fn if_statement(
        &self,
        span: Range<usize>,
        test: Expr<'a>,
        consequent: Stmt<'a>,
        alternate: Option<Stmt<'a>>,
    ) -> Checked<Stmt<'a>> {
        check_body(consequent)?;
        alternate.map(check_body).transpose()?;
        Ok(self.statement(span, S::If { test, consequent, alternate }))
    }

    pub fn iteration(
        &mut self,
        span: Range<usize>,
        body: Stmt<'a>,
        kind: S<'a>,
    ) -> Checked<Stmt<'a>> {
        check_body(body)?;
        self.breaks.allow(body.span);
        self.continues.allow(body.span);
        Ok(self.statement(span, kind))
    }

    pub fn switch(
        &mut self,
        span: Range<usize>,
        discriminant: Expr<'a>,
        cases: &[SwitchCase<'a>],
    ) -> Checked<Stmt<'a>> {
        if let Some(second) = cases.iter().filter(|it| it.test.is_none()).nth(1) {
            return refuse(second.span, "a `switch` can have only one `default`");
        }
        self.breaks.allow(span.clone().into());
        Ok(self.statement(span, S::Switch { discriminant, cases: self.list(cases) }))
    }

    pub fn with(
        &mut self,
        span: Range<usize>,
        object: Expr<'a>,
        body: Stmt<'a>,
    ) -> Checked<Stmt<'a>> {
        check_body(body)?;
        self.sloppy.note(span.clone(), "strict code cannot use `with`");
        Ok(self.statement(span, S::With { object, body }))
    }

    /// A `break`, a `continue` or a `return`.
    #[inline]
    pub fn jump(&mut self, span: Range<usize>, kind: S<'a>) -> Stmt<'a> {
        let span = Span::from(span);
        match kind {
            S::Break(Some(label)) => {
                self.labeled_jumps.push(Jump { span, label: label.name, is_continue: false })
            }
            S::Continue(Some(label)) => {
                self.labeled_jumps.push(Jump { span, label: label.name, is_continue: true })
            }
            S::Break(None) => {
                self.breaks.note(span, "only a loop or a `switch` can have a `break`")
            }
            S::Continue(None) => self.continues.note(span, "only a loop can have a `continue`"),
            _ => self.returns.note(span, "only a function can have a `return`"),
        }
        self.statement(span, kind)
    }

    pub fn labeled(
        &mut self,
        span: Range<usize>,
        label: Identifier<'a>,
        body: Stmt<'a>,
    ) -> Checked<Stmt<'a>> {
        let inside = self.labeled_jumps.partition_point(|it| it.span.start < body.span.start);
        let own = self.labeled_jumps.extract_if(inside.., |it| it.label == label.name);
        if let Some(jump) = own.filter(|it| it.is_continue).last()
            && !matches!(
                without_labels(body).kind,
                S::While { .. } | S::DoWhile { .. } | S::For { .. }
            )
        {
            return refuse(jump.span, "`continue` needs the label of a loop");
        }
        Ok(self.statement(span, S::Labeled { label: self.node(label), body }))
    }
}

const ONE_LOOP_VARIABLE: &str = "this loop can declare only one variable or pattern, and no value";

fn without_labels(mut statement: Stmt<'_>) -> Stmt<'_> {
    while let S::Labeled { body, .. } = statement.kind {
        statement = body;
    }
    statement
}

/// Checks a statement that is part of another.
#[inline]
fn check_body(body: Stmt<'_>) -> Checked {
    match body.kind {
        S::Labeled { .. } if matches!(without_labels(body).kind, S::Function(_)) => {
            refuse(body.span, "a function with a label cannot stand here")
        }
        _ => Ok(()),
    }
}

/// `expression`, and those inside it that begin where it does.
fn beginning(expression: Expr<'_>) -> impl Iterator<Item = Expr<'_>> {
    std::iter::successors(Some(expression), |it| match it.kind {
        E::Member { object: first, .. }
        | E::Call { callee: first, .. }
        | E::TaggedTemplate { tag: first, .. }
        | E::Chain(first)
        | E::Update { argument: first, is_prefix: false, .. }
        | E::Binary { left: first, .. }
        | E::Logical { left: first, .. }
        | E::Conditional { test: first, .. }
        | E::Assignment { left: &Pattern { kind: PatternKind::Expression(first), .. }, .. }
        | E::Sequence(&[first, ..]) => Some(first),
        _ => None,
    })
}
