//! Targets are parsed as expressions, and checked once it is known what they are.

use super::builder::{Builder, Checked};
use crate::ast::{Context, ExprId, ExprKind};

impl Builder<'_> {
    /// Makes `target` something to store to or to delete.
    pub fn target(&mut self, target: ExprId, context: Context) -> Checked<ExprId> {
        let (mut next, mut pending) = (Some(target), Vec::new());
        while let Some(id) = next {
            match &mut self.module[id].kind {
                ExprKind::Name { ctx, .. }
                | ExprKind::Attribute { ctx, .. }
                | ExprKind::Subscript { ctx, .. } => *ctx = context,
                ExprKind::Starred { value, ctx } if context == Context::Store => {
                    *ctx = context;
                    pending.push(*value);
                }
                &mut (ExprKind::Tuple { elts, ref mut ctx }
                | ExprKind::List { elts, ref mut ctx }) => {
                    *ctx = context;
                    pending.extend(self.module.iter(elts));
                }
                _ if context == Context::Del => return Err("this cannot be deleted"),
                _ => return Err("this cannot be assigned to"),
            }
            next = pending.pop();
        }
        Ok(target)
    }

    /// The target of `+=` or of an annotation, which cannot unpack.
    pub fn single_target(&mut self, target: ExprId) -> Checked<ExprId> {
        match self.module[target].kind {
            ExprKind::Tuple { .. } | ExprKind::List { .. } | ExprKind::Starred { .. } => {
                Err("only a single target can stand here")
            }
            _ => self.target(target, Context::Store),
        }
    }

    /// Whether `expr`, which starts at `start` with its brackets, is a name without any.
    pub fn is_bare_name(&self, expr: ExprId, start: usize) -> bool {
        let expr = &self.module[expr];
        matches!(expr.kind, ExprKind::Name { .. }) && expr.span.range().start == start
    }
}
