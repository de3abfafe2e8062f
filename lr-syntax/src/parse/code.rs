//! Finds where the Rust in a grammar ends: types, visibilities and actions.

use super::cursor::{Cursor, ITEMS, Parsed, Reported};
use crate::ast::Code;
use crate::{fragments, rust};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

impl Cursor<'_> {
    /// Checks the tokens from `start` up to here as a `T`.
    pub fn checked<T: syn::parse::Parse>(&mut self, start: usize) -> Parsed<rust::Checked<T>> {
        let (tokens, place) = (self.since(start).to_vec(), self.place(start));
        rust::checked(&tokens, place, self.diagnostics).ok_or(Reported)
    }

    /// A type, up to a `=`, `,`, `;` or `{`.
    pub fn ty(&mut self) -> Parsed<TokenStream> {
        let start = self
            .skip_type_until(|it| it.sees("=") || it.sees(",") || it.sees_group(Delimiter::Brace));
        if self.position == start {
            return self.expected("a type");
        }
        Ok(self.checked::<syn::Type>(start)?.tokens)
    }

    pub fn visibility(&mut self) -> TokenStream {
        let start = self.position;
        if self.eat_word("pub") {
            self.eat_group(Delimiter::Parenthesis);
        }
        self.since(start).iter().cloned().collect()
    }

    /// Whether an item begins here in a way that no expression can go on.
    fn sees_no_rust(&self) -> bool {
        let has_subject = match self.peek(1) {
            Some(TokenTree::Ident(word)) => word != "as" && word != "in",
            other => matches!(other, Some(TokenTree::Literal(_))),
        };
        self.sees_word("pub")
            || self.sees("#")
            || self.sees_fragment_item()
            || (has_subject && ITEMS.iter().any(|it| self.sees_word(it)))
    }

    /// An action: a block, or all up to `terminator` outside brackets and turbofish.
    pub fn action(&mut self, terminator: &str) -> Parsed<Code> {
        let (gives_result, start) = (self.eat("?"), self.position);
        // The commas between a closure's bars do not end it.
        self.eat_word("move");
        if self.eat("|") {
            self.skip_until(|cursor| cursor.sees("|") || cursor.sees(";"));
        }
        let is_operand = self.sees_unwrapped()
            && match self.peek(1) {
                Some(TokenTree::Punct(mark)) => !",;#".contains(mark.as_char()),
                next => matches!(next, Some(TokenTree::Ident(word)) if word == "as"),
            };
        let goes_on = is_operand || self.sees_at(1, ".") || self.sees_at(1, "?");
        if goes_on || self.eat_group(Delimiter::Brace).is_none() {
            let (mut depth, mut opens, mut in_arrow) = (0usize, true, false);
            self.skip_until(|cursor| {
                depth += usize::from(cursor.sees("<") && (opens || depth > 0));
                depth = depth.saturating_sub(usize::from(cursor.sees(">") && !in_arrow));
                (opens, in_arrow) = (cursor.sees(":"), cursor.sees("->"));
                cursor.sees(";")
                    || (terminator == ";" && cursor.position > start && cursor.sees_no_rust())
                    || (depth == 0 && (cursor.sees(terminator) || cursor.sees("=>")))
            });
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
        Ok(Code { gives_result, may_leave: code.may_leave || gives_result, ..code })
    }
}
