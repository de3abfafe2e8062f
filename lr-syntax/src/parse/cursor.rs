//! A place in a list of token trees, and the small steps that the parser is made of.
//!
//! There are three kinds of method:
//!
//! - `sees…` and `peek…` only look, and never move.
//! - `eat…` moves over the tokens if they are there, and otherwise does nothing.
//! - Those that return [`Parsed`], such as `expect` and `name`, report an error if they are not.
//!
//! A pair of brackets is one token tree. What stands in it is read by a cursor of its own, so a
//! fault in there cannot run past the closing bracket.

use crate::ast::{Atom, Text};
use crate::diagnostic::{Diagnostics, Place};
use crate::fragments::{self, is_group, is_word};
use lr_core::collections::{CollectVec, SortedMap};
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

/// The words that begin an item wherever a name or a literal follows them.
pub const ITEMS: [&str; 11] = [
    "rule",
    "token",
    "skip",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "contextual",
    "mode",
    "type",
    "extern",
];

/// A fault has been reported, and the caller is to find a place to go on from.
pub struct Reported;

/// What was parsed, unless a fault was reported.
pub type Parsed<T> = Result<T, Reported>;

/// Reads the tokens between one pair of brackets.
pub struct Cursor<'a> {
    tokens: Vec<TokenTree>,
    /// By position: each `macro_rules!` fragment of one token, which `tokens` has without its
    /// invisible brackets.
    unwrapped: SortedMap<usize, TokenTree>,
    /// The index of the next token.
    pub position: usize,
    /// The closing bracket, for errors at the end.
    end: Span,
    pub diagnostics: &'a mut Diagnostics,
}

impl<'a> Cursor<'a> {
    pub fn new(stream: TokenStream, end: Span, diagnostics: &'a mut Diagnostics) -> Self {
        let mut tokens = Vec::new();
        let mut unwrapped = SortedMap::new();
        for token in stream {
            // A `macro_rules!` fragment stays one token, unless the grammar's own syntax reads it.
            match fragments::fragment(&token).map(fragments::contents).as_deref() {
                Some([only]) => {
                    unwrapped.insert(tokens.len(), token);
                    tokens.push(only.clone());
                }
                Some([]) => {}
                Some(inner @ [TokenTree::Ident(word), ..]) if word == "pub" || word == "type" => {
                    tokens.extend_from_slice(inner)
                }
                _ => tokens.push(token),
            }
        }
        Self { tokens, unwrapped, position: 0, end, diagnostics }
    }

    /// A cursor in `group`.
    pub fn inside(&mut self, group: &Group) -> Cursor<'_> {
        Cursor::new(group.stream(), group.span_close(), self.diagnostics)
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.position + ahead)
    }

    /// The span of the next token, or of the closing bracket at the end.
    pub fn span(&self) -> Span {
        self.peek(0).map_or(self.end, TokenTree::span)
    }

    /// The tokens from `start` up to here.
    pub fn since(&self, start: usize) -> &[TokenTree] {
        &self.tokens[start..self.position]
    }

    /// The Rust expression or pattern from `start` up to here.
    pub fn expression_since(&self, start: usize) -> TokenStream {
        let written = |index| self.unwrapped.get(&index).unwrap_or(&self.tokens[index]).clone();
        fragments::in_expression(&(start..self.position).map(written).collect_vec())
    }

    /// Whether the next token came as a `macro_rules!` fragment of one token.
    pub fn sees_unwrapped(&self) -> bool {
        self.unwrapped.contains_key(&self.position)
    }

    /// Runs `read` on all of the `macro_rules!` fragment that comes next, if one does.
    pub fn in_fragment<T>(
        &mut self,
        read: impl FnOnce(&mut Cursor<'_>) -> Parsed<T>,
    ) -> Option<Parsed<T>> {
        let fragment = self.eat_group(Delimiter::None)?;
        let mut cursor = self.inside(&fragment);
        let result = read(&mut cursor);
        if result.is_ok() && cursor.expect_end().is_err() {
            return Some(Err(Reported));
        }
        Some(result)
    }

    /// The place of the tokens from `start` up to here, or of the next if there are none.
    pub fn place(&self, start: usize) -> Place {
        match self.since(start) {
            [] => self.span().into(),
            tokens => Place { first: tokens[0].span(), last: tokens[tokens.len() - 1].span() },
        }
    }

    /// Whether the punctuation `marks` comes after `ahead` tokens.
    pub fn sees_at(&self, ahead: usize, marks: &str) -> bool {
        marks.chars().enumerate().all(|(index, mark)| match self.peek(ahead + index) {
            Some(TokenTree::Punct(punct)) => {
                punct.as_char() == mark
                    && (index + 1 == marks.len() || punct.spacing() == Spacing::Joint)
            }
            _ => false,
        })
    }

    pub fn sees(&self, marks: &str) -> bool {
        self.sees_at(0, marks)
    }

    pub fn sees_word(&self, word: &str) -> bool {
        is_word(self.peek(0), word)
    }

    pub fn sees_group(&self, delimiter: Delimiter) -> bool {
        is_group(self.peek(0), delimiter)
    }

    pub fn eat(&mut self, marks: &str) -> bool {
        let found = self.sees(marks);
        if found {
            self.position += marks.len();
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.sees_word(word);
        if found {
            self.position += 1;
        }
        found
    }

    pub fn eat_name(&mut self) -> Option<Ident> {
        let Some(TokenTree::Ident(name)) = self.peek(0).cloned() else { return None };
        self.position += 1;
        Some(name)
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = match self.peek(0) {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => group.clone(),
            _ => return None,
        };
        self.position += 1;
        Some(group)
    }

    /// Moves on until `stop` holds or the tokens end, and returns where it began.
    pub fn skip_until(&mut self, mut stop: impl FnMut(&Self) -> bool) -> usize {
        let start = self.position;
        while !self.at_end() && !stop(self) {
            self.position += 1;
        }
        start
    }

    /// Moves on to a `;`, or to where `stop` holds outside angle brackets. Returns where it began.
    pub fn skip_type_until(&mut self, stop: impl Fn(&Self) -> bool) -> usize {
        let mut open_angles = 0usize;
        let mut in_arrow = false;
        self.skip_until(|cursor| {
            let stops = cursor.sees(";") || (open_angles == 0 && !in_arrow && stop(cursor));
            if cursor.sees("<") {
                open_angles += 1;
            } else if cursor.sees(">") && !in_arrow {
                open_angles = open_angles.saturating_sub(1);
            }
            in_arrow = cursor.sees("->");
            stops
        })
    }

    /// Takes all tokens that are left.
    pub fn take_rest(&mut self) -> &[TokenTree] {
        let start = self.skip_until(|_| false);
        self.since(start)
    }

    /// Reports that `what` was expected here, and fails.
    pub fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        Err(self.report_expected(what))
    }

    fn report_expected(&mut self, what: &str) -> Reported {
        let found = match self.peek(0) {
            None => String::new(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => ", found `(`".into(),
                Delimiter::Brace => ", found `{`".into(),
                Delimiter::Bracket => ", found `[`".into(),
                Delimiter::None => ", found a macro's fragment".into(),
            },
            Some(token) => format!(", found `{}`", lr_core::text::shorten(&token.to_string(), 30)),
        };
        self.diagnostics.error(self.span(), format!("expected {what}{found}"));
        Reported
    }

    pub fn expect(&mut self, marks: &str) -> Parsed<()> {
        if self.eat(marks) { Ok(()) } else { self.expected(&format!("`{marks}`")) }
    }

    pub fn expect_end(&mut self) -> Parsed<()> {
        if self.at_end() { Ok(()) } else { self.expected("the closing bracket") }
    }

    /// A name. If there is none, the error says that `what` was expected.
    pub fn name(&mut self, what: &str) -> Parsed<Ident> {
        self.eat_name().map_or_else(|| self.expected(what), Ok)
    }

    /// A group in the brackets `delimiter`. If there is none, the error says that `what` was
    /// expected.
    pub fn group(&mut self, delimiter: Delimiter, what: &str) -> Parsed<Group> {
        self.eat_group(delimiter).map_or_else(|| self.expected(what), Ok)
    }

    /// The next token as a Rust literal, if it is one.
    pub fn peek_literal(&self) -> Option<syn::Lit> {
        let Some(TokenTree::Literal(literal)) = self.peek(0) else { return None };
        Some(syn::Lit::new(literal.clone()))
    }

    pub fn number<N: TryFrom<i64>>(&mut self) -> Parsed<N> {
        if let Some(number) = self.in_fragment(|cursor| cursor.number()) {
            return number;
        }
        let sign = if self.eat("-") { -1 } else { 1 };
        let magnitude = match self.peek_literal() {
            Some(syn::Lit::Int(digits)) => digits.base10_parse::<i64>().ok(),
            _ => None,
        };
        let Some(number) = magnitude.and_then(|it| N::try_from(it.checked_mul(sign)?).ok()) else {
            return self.expected("a whole number of a fitting size");
        };
        self.position += 1;
        Ok(number)
    }

    pub fn string(&mut self) -> Parsed<String> {
        let Some(syn::Lit::Str(text)) = self.peek_literal() else {
            return self.expected("a string");
        };
        self.position += 1;
        Ok(text.value())
    }

    /// Whether `fragment NAME =` comes next. Anywhere else, `fragment` may be a name.
    pub fn sees_fragment_item(&self) -> bool {
        self.sees_word("fragment")
            && matches!(self.peek(1), Some(TokenTree::Ident(_)))
            && self.sees_at(2, "=")
    }

    /// A literal or a regex.
    pub fn text(&mut self) -> Parsed<Text> {
        let span = self.span();
        let written = match self.peek(0) {
            Some(literal @ TokenTree::Literal(_)) => literal.to_string(),
            _ => String::new(),
        };
        let value = match self.peek_literal() {
            Some(syn::Lit::Str(text)) if text.suffix().is_empty() => text.value().into_bytes(),
            Some(syn::Lit::ByteStr(bytes)) if bytes.suffix().is_empty() => bytes.value(),
            Some(syn::Lit::Char(character)) => {
                let text = character.value().to_string();
                self.diagnostics
                    .error(span, "a literal stands in double quotes")
                    .help(format!("write {text:?}"));
                text.into_bytes()
            }
            _ => return self.expected("a literal \"…\" or a regex r\"…\""),
        };
        self.position += 1;
        let is_bytes = written.starts_with('b');
        let is_regex = written.trim_start_matches('b').starts_with('r');
        let spelling = match std::str::from_utf8(&value) {
            _ if is_regex => written,
            Ok(text) if !is_bytes || text.bytes().all(|byte| byte.is_ascii_graphic()) => {
                format!("{text:?}")
            }
            _ => format!("\"{}\"", value.escape_ascii()),
        };
        Ok(Text { value, is_regex, is_bytes, spelling, span })
    }

    /// A name, a literal or a regex.
    pub fn atom(&mut self) -> Parsed<Atom> {
        match self.eat_name() {
            Some(name) => Ok(Atom::Name(name)),
            None if matches!(self.peek(0), Some(TokenTree::Literal(_))) => {
                self.text().map(Atom::Text)
            }
            None => self.expected("a name, a literal or a regex"),
        }
    }

    /// One or more atoms, up to a `;`, the end, or where `stop` holds. Commas may stand between
    /// them.
    pub fn atoms(&mut self, stop: impl Fn(&Self) -> bool) -> Parsed<Vec<Atom>> {
        let mut atoms = vec![self.atom()?];
        loop {
            self.eat(",");
            if self.at_end() || self.sees(";") || stop(self) {
                return Ok(atoms);
            }
            atoms.push(self.atom()?);
        }
    }

    /// Runs `element` until `group` is used up, and says whether it never failed. `element` takes
    /// its own separator. After a fault, reading goes on behind the next `separator`.
    pub fn each_in(
        &mut self,
        group: &Group,
        separator: &str,
        mut element: impl FnMut(&mut Cursor<'_>) -> Parsed<()>,
    ) -> bool {
        let mut cursor = self.inside(group);
        let mut intact = true;
        while !cursor.at_end() {
            if element(&mut cursor).is_err() {
                intact = false;
                cursor.skip_until(|cursor| cursor.sees(separator));
                cursor.eat(separator);
            }
        }
        intact
    }
}
