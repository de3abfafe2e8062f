//! Finds where the Rust in a grammar ends: types, visibilities and actions.
//!
//! ```text
//! a:key b:value => Entry::<K, V>::new(a, b), next alternative
//! ```
//!
//! The action ends at the last comma. The one in `(a, b)` is hidden in a token tree, but angle
//! brackets are plain punctuation and have to be counted. The end is found from the tokens alone,
//! without parsing, so that a half-typed action does not spoil the alternatives after it.

use super::cursor::{Cursor, ITEMS, Parsed, Reported};
use crate::ast::Code;
use crate::fragments;
use crate::rust::{self, ParsedRust};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

impl Cursor<'_> {
    /// Parses the tokens from `start` up to here as the Rust syntax `T`.
    pub fn rust_since<T: syn::parse::Parse>(&mut self, start: usize) -> Parsed<ParsedRust<T>> {
        let tokens = self.since(start).to_vec();
        rust::parse(&tokens, self.place(start), self.diagnostics).ok_or(Reported)
    }

    /// A type, up to a `=`, `,`, `;` or `{`.
    pub fn ty(&mut self) -> Parsed<TokenStream> {
        let start = self
            .skip_type_until(|it| it.sees("=") || it.sees(",") || it.sees_group(Delimiter::Brace));
        if self.position == start {
            return self.expected("a type");
        }
        Ok(self.rust_since::<syn::Type>(start)?.tokens)
    }

    /// `pub`, `pub(…)` or nothing.
    pub fn visibility(&mut self) -> TokenStream {
        let start = self.position;
        if self.eat_word("pub") {
            self.eat_group(Delimiter::Parenthesis);
        }
        self.since(start).iter().cloned().collect()
    }

    /// Whether the next tokens begin an item of the grammar, and cannot be part of an expression.
    /// An action that lacks its `;` ends there.
    fn sees_item_after_action(&self) -> bool {
        // In `left as u8` and `for token in …`, the first word is a variable.
        let atom_follows = match self.peek(1) {
            Some(TokenTree::Ident(word)) => word != "as" && word != "in",
            other => matches!(other, Some(TokenTree::Literal(_))),
        };
        self.sees_word("pub")
            || self.sees("#")
            || self.sees_fragment_item()
            || (atom_follows && ITEMS.iter().any(|it| self.sees_word(it)))
    }

    /// An action: a block, or all up to `terminator` outside brackets and turbofish.
    pub fn action(&mut self, terminator: &str) -> Parsed<Code> {
        let gives_result = self.eat("?");
        let start = self.position;
        // The commas between a closure's bars do not end it.
        self.eat_word("move");
        if self.eat("|") {
            self.skip_until(|cursor| cursor.sees("|") || cursor.sees(";"));
        }
        if self.expression_continues() || self.eat_group(Delimiter::Brace).is_none() {
            self.skip_expression(start, terminator);
        }
        if self.position == start {
            return self.expected("an action");
        }
        let place = self.place(start);
        let block = match self.since(start) {
            [TokenTree::Group(it)] if it.delimiter() == Delimiter::Brace => {
                Some(fragments::in_brackets(it))
            }
            _ => None,
        };
        if self.sees("=>") && block.is_none() {
            let help = format!("end each action with `{terminator}`");
            self.diagnostics.error(place, "this action runs on into the next `=>`").help(help);
            return Err(Reported);
        }
        let body = block.unwrap_or_else(|| self.expression_since(start));
        let code = rust::action(body, place, self.diagnostics);
        Ok(Code { gives_result, may_fail: code.may_fail || gives_result, ..code })
    }

    /// Whether the next token, even if it is a block, only begins an expression, as in
    /// `{ … }.len()` and `$block + 1`.
    fn expression_continues(&self) -> bool {
        let operator_follows = match self.peek(1) {
            Some(TokenTree::Punct(mark)) => !",;#".contains(mark.as_char()),
            next => fragments::is_word(next, "as"),
        };
        (self.sees_unwrapped() && operator_follows) || self.sees_at(1, ".") || self.sees_at(1, "?")
    }

    /// Moves to the end of the expression that began at `start`.
    fn skip_expression(&mut self, start: usize, terminator: &str) {
        let mut open_angles = 0usize;
        // A `<` opens generic arguments at the start or after `::`. Elsewhere it is an operator.
        let mut may_open = true;
        let mut in_arrow = false;
        self.skip_until(|cursor| {
            if cursor.sees("<") && (may_open || open_angles > 0) {
                open_angles += 1;
            } else if cursor.sees(">") && !in_arrow {
                open_angles = open_angles.saturating_sub(1);
            }
            may_open = cursor.sees(":");
            in_arrow = cursor.sees("->");
            cursor.sees(";")
                || (terminator == ";" && cursor.position > start && cursor.sees_item_after_action())
                || (open_angles == 0 && (cursor.sees(terminator) || cursor.sees("=>")))
        });
    }
}
