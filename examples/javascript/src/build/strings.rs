//! The values of strings, templates and regular expressions.

use super::builder::Builder;
use crate::ast::*;
use crate::error::{Checked, refuse};
use std::ops::Range;

const INVALID_ESCAPE: &str = "this has an invalid escape";

impl<'a> Builder<'a> {
    #[inline]
    pub fn string(&mut self, span: Range<usize>, quoted: &'a str) -> Checked<&'a str> {
        let inside = &quoted[1..quoted.len() - 1];
        if !inside.contains('\\') {
            return Ok(inside);
        }
        let Some(decoded) = Decoded::of(inside) else { return refuse(span, INVALID_ESCAPE) };
        if decoded.has_legacy_escape {
            self.sloppy.note(span, "strict code cannot escape a digit");
        }
        Ok(self.arena.alloc_str(&decoded.text))
    }

    /// `spans` has each token that ends in `${`, and the expression after it.
    pub fn template(&self, spans: &[(Span, Expr<'a>)], last: Range<usize>) -> &'a Template<'a> {
        let mut quasis: Vec<_> =
            spans.iter().map(|&(token, _)| self.template_element(token, "${")).collect();
        quasis.push(self.template_element(last.into(), "`"));
        let expressions = self.arena.alloc_slice_fill_iter(spans.iter().map(|&(_, value)| value));
        self.node(Template { quasis: self.list(&quasis), expressions })
    }

    fn template_element(&self, token: Span, closer: &str) -> TemplateElement<'a> {
        let span = Span { start: token.start + 1, end: token.end - closer.len() as u32 };
        let mut raw = self.source(span);
        if raw.contains('\r') {
            raw = self.arena.alloc_str(&raw.replace("\r\n", "\n").replace('\r', "\n"));
        }
        let cooked = match raw.contains('\\') {
            true => Decoded::of(raw)
                .filter(|it| !it.has_legacy_escape)
                .map(|it| &*self.arena.alloc_str(&it.text)),
            false => Some(raw),
        };
        TemplateElement { span, raw, cooked }
    }

    pub fn untagged_template(
        &self,
        span: Range<usize>,
        template: &'a Template<'a>,
    ) -> Checked<Expr<'a>> {
        match template.quasis.iter().find(|it| it.cooked.is_none()) {
            Some(invalid) => refuse(invalid.span, INVALID_ESCAPE),
            None => Ok(self.expression(span, ExpressionKind::Template(template))),
        }
    }

    pub fn regular_expression(&self, span: Range<usize>, text: &'a str) -> Checked<Expr<'a>> {
        let (pattern, flags) = text[1..].rsplit_once('/').unwrap_or_default();
        let known = "dgimsuvy".chars().filter(|&it| flags.contains(it)).count();
        if known != flags.len() || (flags.contains('u') && flags.contains('v')) {
            return refuse(span.end - flags.len()..span.end, "these flags are invalid");
        }
        Ok(self.literal(span, Literal::RegExp(self.node(RegExp { pattern, flags }))))
    }

    #[inline]
    pub fn literal(&self, span: Range<usize>, value: Literal<'a>) -> Expr<'a> {
        self.expression(span, ExpressionKind::Literal(value))
    }
}

/// Text whose escapes have been replaced.
#[derive(Default)]
struct Decoded {
    text: String,
    /// Whether it had an octal escape, `\8` or `\9`.
    has_legacy_escape: bool,
}

impl Decoded {
    /// There is none if an escape is invalid.
    fn of(mut written: &str) -> Option<Self> {
        let mut decoded = Self::default();
        while let Some((before, after)) = written.split_once('\\') {
            decoded.text.push_str(before);
            written = decoded.escape(after)?;
        }
        decoded.text.push_str(written);
        Some(decoded)
    }

    /// Adds what the `text` after a backslash begins with, and gives the rest.
    fn escape<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let first = text.chars().next()?;
        let after = &text[first.len_utf8()..];
        let (code, rest) = match first {
            '\r' => return Some(after.strip_prefix('\n').unwrap_or(after)),
            '\n' | '\u{2028}' | '\u{2029}' => return Some(after),
            'b' => (0x08, after),
            't' => (0x09, after),
            'n' => (0x0A, after),
            'v' => (0x0B, after),
            'f' => (0x0C, after),
            'r' => (0x0D, after),
            'x' => hex_escape(after, 2)?,
            'u' => join_surrogates(unicode_escape(after)?),
            '0' if !after.starts_with(|it: char| it.is_ascii_digit()) => (0, after),
            '0'..='9' => {
                self.has_legacy_escape = true;
                octal_escape(text).unwrap_or((first.into(), after))
            }
            _ => (first.into(), after),
        };
        self.text.push(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
        Some(rest)
    }
}

// Each of these gives a code point, and the text after its escape.

fn hex_escape(text: &str, length: usize) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at_checked(length).filter(|(it, _)| !it.starts_with('+'))?;
    Some((u32::from_str_radix(digits, 16).ok()?, rest))
}

fn octal_escape(text: &str) -> Option<(u32, &str)> {
    let most = if text.starts_with(['0', '1', '2', '3']) { 3 } else { 2 };
    let (digits, rest) =
        text.split_at(text.chars().take(most).take_while(|it| it.is_digit(8)).count());
    Some((u32::from_str_radix(digits, 8).ok()?, rest))
}

/// `text` follows a `\u`.
pub fn unicode_escape(text: &str) -> Option<(u32, &str)> {
    let Some(inside) = text.strip_prefix('{') else { return hex_escape(text, 4) };
    let (code, rest) = hex_escape(inside, inside.find('}')?)?;
    (code <= char::MAX.into()).then(|| (code, &rest[1..]))
}

/// JavaScript's strings are UTF-16, so two escapes may make one character.
fn join_surrogates((high, rest): (u32, &str)) -> (u32, &str) {
    match (high, rest.strip_prefix("\\u").and_then(unicode_escape)) {
        (0xD800..0xDC00, Some((low @ 0xDC00..0xE000, rest))) => {
            (0x1_0000 + ((high - 0xD800) << 10) + (low - 0xDC00), rest)
        }
        _ => (high, rest),
    }
}
