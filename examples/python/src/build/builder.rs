//! Stores nodes, lists and names.

use crate::ast::*;
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

/// A value, or the message of a syntax error.
pub type Checked<T> = Result<T, &'static str>;

/// A module that is being parsed.
pub struct Builder<'source> {
    pub(crate) module: Module<'source>,
    /// If the whole source is ASCII, no name needs a second look.
    is_ascii: bool,
}

impl<'source> Builder<'source> {
    pub fn new(source: &'source str) -> Self {
        Self { module: Module::new(source), is_ascii: source.is_ascii() }
    }

    pub fn finish(mut self, body: List<StmtId>) -> Module<'source> {
        self.module.body = body;
        self.module
    }

    #[inline]
    pub fn add<I: Stored>(&mut self, node: I::Node) -> I {
        I::add(&mut self.module, node)
    }

    #[inline]
    pub fn expr(&mut self, span: Range<usize>, kind: ExprKind) -> ExprId {
        self.add(Expr { span: span.into(), kind })
    }

    #[inline]
    pub fn stmt(&mut self, span: Range<usize>, kind: StmtKind) -> StmtId {
        self.add(Stmt { span: span.into(), kind })
    }

    pub fn pattern(&mut self, span: Range<usize>, kind: PatternKind) -> PatternId {
        self.add(Pattern { span: span.into(), kind })
    }

    /// `front` and then `back`.
    #[inline]
    pub fn join<I: Stored>(&mut self, front: List<I>, back: List<I>) -> List<I> {
        let Some(last) = front.last else { return back };
        last.link(&mut self.module, back.first);
        List { first: front.first, last: back.last.or(front.last) }
    }

    #[inline]
    pub fn push<I: Stored>(&mut self, list: List<I>, last: I) -> List<I> {
        self.join(list, List::of(last))
    }

    /// `first` and then `rest`, if there is any.
    pub fn prepend<I: Stored>(&mut self, first: I, rest: Option<List<I>>) -> List<I> {
        self.join(List::of(first), rest.unwrap_or_default())
    }

    /// The source at `span`, as it is.
    #[inline]
    pub fn verbatim(&self, span: Range<usize>) -> Text {
        Text(Origin::Source(span.into()))
    }

    pub(super) fn decoded(&mut self, text: String) -> Text {
        self.module.strings.push(text);
        Text(Origin::Decoded(self.module.strings.len() as u32 - 1))
    }

    /// `front`, which is used up, and then `back`.
    pub(super) fn concatenate(&mut self, front: Text, back: &str) -> Text {
        let Origin::Decoded(index) = front.0 else {
            return self.decoded([&self.module[front], back].concat());
        };
        self.module.strings[index as usize].push_str(back);
        front
    }

    /// The name at `span`, in NFKC.
    #[inline]
    pub fn name(&mut self, span: Range<usize>) -> Text {
        if self.is_ascii { self.verbatim(span) } else { self.normalized(span) }
    }

    fn normalized(&mut self, span: Range<usize>) -> Text {
        let name = &self.module.source[span.clone()];
        if name.is_ascii() { self.verbatim(span) } else { self.decoded(name.nfkc().collect()) }
    }

    /// `path.name`, whatever stood around the dot.
    pub fn dotted(&mut self, path: Text, name: Text) -> Text {
        match (path.0, name.0) {
            (Origin::Source(path), Origin::Source(name)) if path.end + 1 == name.start => {
                Text(Origin::Source(Span { start: path.start, end: name.end }))
            }
            _ => self.concatenate(path, &format!(".{}", &self.module[name])),
        }
    }

    /// What a name in a pattern captures: nothing, if it is the wildcard.
    pub fn capture(&self, name: Text) -> Option<Text> {
        (&self.module[name] != "_").then_some(name)
    }

    /// `left op right`. `a or b or c` is one node, but `(a or b) or c` is two.
    pub fn bool_op(
        &mut self,
        span: Range<usize>,
        left: ExprId,
        op: BoolOp,
        right: ExprId,
    ) -> ExprId {
        let Expr { span: left_span, kind } = self.module[left];
        match kind {
            ExprKind::BoolOp { op: same, values }
                if same == op && left_span.range().start == span.start =>
            {
                let kind = ExprKind::BoolOp { op, values: self.push(values, right) };
                self.module[left] = Expr { span: span.into(), kind };
                left
            }
            _ => {
                let values = self.push(List::of(left), right);
                self.expr(span, ExprKind::BoolOp { op, values })
            }
        }
    }

    /// Gives a function or a class its decorators.
    pub fn decorate(&mut self, definition: StmtId, decorators: List<ExprId>) -> StmtId {
        if let StmtKind::FunctionDef { decorator_list, .. }
        | StmtKind::ClassDef { decorator_list, .. } = &mut self.module[definition].kind
        {
            *decorator_list = decorators;
        }
        definition
    }
}
