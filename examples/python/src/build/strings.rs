//! Strings, bytes and f-strings, and how those that stand side by side become one.

use super::builder::{Builder, Checked};
use super::escapes::Escapes;
use crate::ast::{Bytes, Constant, Conversion, Expr, ExprId, ExprKind, List, Origin, Stored};
use std::ops::Range;

impl Builder<'_> {
    /// The string or bytes literal at `span`.
    pub fn string(&mut self, span: Range<usize>) -> Checked<ExprId> {
        let literal = &self.module.source.as_bytes()[span.clone()];
        let prefix = literal.iter().take_while(|it| it.is_ascii_alphabetic()).count();
        let (prefix, quoted) = literal.split_at(prefix);
        let has = |letter: u8| prefix.iter().any(|it| it.eq_ignore_ascii_case(&letter));
        let quotes = if quoted.len() >= 6 && quoted[0] == quoted[1] { 3 } else { 1 };
        let inside = span.start + prefix.len() + quotes..span.end - quotes;
        let escapes = Escapes { backslashes: !has(b'r'), braces: false, unicode: !has(b'b') };
        let value = self.value(inside, escapes)?;
        Ok(self.expr(span, ExprKind::Constant(value)))
    }

    /// The text at `span` in an f-string, as a part of it.
    pub fn text(&mut self, span: Range<usize>, escapes: Escapes) -> Checked<ExprId> {
        let value = self.value(span.clone(), escapes)?;
        Ok(self.expr(span, ExprKind::Constant(value)))
    }

    #[inline]
    fn value(&mut self, span: Range<usize>, escapes: Escapes) -> Checked<Constant> {
        let text = &self.module.source[span.clone()];
        if !escapes.unicode && !text.is_ascii() {
            return Err("a bytes literal can hold only ASCII characters");
        }
        Ok(match (escapes.decode(text)?, escapes.unicode) {
            (None, true) => Constant::Str(self.verbatim(span)),
            (Some(value), true) => Constant::Str(self.decoded(value)),
            (None, false) => Constant::Bytes(Bytes(Origin::Source(span.into()))),
            (Some(value), false) => {
                Constant::Bytes(self.decoded_bytes(value.chars().map(|it| it as u8).collect()))
            }
        })
    }

    fn decoded_bytes(&mut self, bytes: Vec<u8>) -> Bytes {
        self.module.bytes.push(bytes);
        Bytes(Origin::Decoded(self.module.bytes.len() as u32 - 1))
    }

    /// The conversion that is `written` there, with its `!`.
    pub fn conversion(&self, written: Range<usize>) -> Checked<Conversion> {
        match &self.module.source[written] {
            "!s" => Ok(Conversion::Str),
            "!r" => Ok(Conversion::Repr),
            "!a" => Ok(Conversion::Ascii),
            _ => Err("a conversion is `!s`, `!r` or `!a`"),
        }
    }

    /// The parts of an f-string with `more` after them. Text that meets text is merged, and
    /// empty text is dropped.
    pub fn parts(&mut self, parts: List<ExprId>, mut more: List<ExprId>) -> List<ExprId> {
        if let Some(first) = more.first
            && let ExprKind::Constant(Constant::Str(text)) = self.module[first].kind
            && (self.module[text].is_empty() || parts.last.is_some_and(|it| self.merge(it, first)))
        {
            more.first = first.next(&self.module);
            more.last = more.first.and(more.last);
        }
        self.join(parts, more)
    }

    /// Adds the constant `back` to `front`, if both are strings or both bytes.
    fn merge(&mut self, front: ExprId, back: ExprId) -> bool {
        let (ExprKind::Constant(a), ExprKind::Constant(b)) =
            (self.module[front].kind, self.module[back].kind)
        else {
            return false;
        };
        let value = match (a, b) {
            (Constant::Str(a), Constant::Str(b)) => {
                let more = self.module[b].to_owned();
                Constant::Str(self.concatenate(a, &more))
            }
            (Constant::Bytes(Bytes(Origin::Decoded(index))), Constant::Bytes(b)) => {
                let more = self.module[b].to_owned();
                self.module.bytes[index as usize].extend(more);
                a
            }
            (Constant::Bytes(a), Constant::Bytes(b)) => {
                Constant::Bytes(self.decoded_bytes([&self.module[a], &self.module[b]].concat()))
            }
            _ => return false,
        };
        self.module[front].kind = ExprKind::Constant(value);
        self.module[front].span.end = self.module[back].span.end;
        true
    }

    /// Two literals that stand side by side.
    pub fn adjacent(&mut self, front: ExprId, back: ExprId) -> Checked<ExprId> {
        if self.merge(front, back) {
            return Ok(front);
        }
        let mut values = List::default();
        for literal in [front, back] {
            values = match self.module[literal] {
                Expr { kind: ExprKind::JoinedStr { values: more }, .. } => self.parts(values, more),
                Expr { kind: ExprKind::Constant(Constant::Bytes(_)), .. } => {
                    return Err("bytes and strings cannot be joined");
                }
                _ => self.parts(values, List::of(literal)),
            };
        }
        let span = self.module[front].span.range().start..self.module[back].span.range().end;
        Ok(self.expr(span, ExprKind::JoinedStr { values }))
    }
}
