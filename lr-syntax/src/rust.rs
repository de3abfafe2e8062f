//! Reads the Rust in a grammar.
//!
//! Types and paths are parsed by `syn`. Actions are not: they go to the compiler as they were
//! written, so the editor still works in one that is half-typed. An action's tokens are only
//! searched for what the generated code has to prepare for. In `Num(text.parse()?, span!())` that
//! is the `?`, by which it may fail, and the `span!()`.

use crate::ast::Code;
use crate::diagnostic::{Diagnostics, Place};
use crate::fragments::{self, is_punctuation};
use crate::{limits, nesting};
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};

/// A piece of Rust that `syn` has read.
pub struct ParsedRust<T> {
    pub syntax: T,
    /// Its tokens, with `macro_rules!` fragments spelled out.
    pub tokens: TokenStream,
}

/// Parses `tokens` as a `T`, unless they could nest deeply enough to overflow the stack.
pub fn parse<T: syn::parse::Parse>(
    tokens: &[TokenTree],
    place: Place,
    diagnostics: &mut Diagnostics,
) -> Option<ParsedRust<T>> {
    if nesting::is_too_deep(tokens) {
        let message = format!(
            "this is nested too deeply: the limit is {} brackets and references",
            limits::TYPE_NESTING
        );
        diagnostics.error(place, message).help("give part of it a name with a `type` alias");
        return None;
    }
    let tokens = fragments::in_type(tokens);
    match syn::parse2(tokens.clone()) {
        Ok(syntax) => Some(ParsedRust { syntax, tokens }),
        Err(error) => {
            // An error at the end of the tokens has no token of its own to point at.
            let message = error.to_string();
            let at_end = message.starts_with("unexpected end");
            diagnostics.error(if at_end { place } else { error.span().into() }, message);
            None
        }
    }
}

/// Makes an action of `body`. It may be half-typed, so nothing is parsed.
pub fn action(body: TokenStream, place: Place, diagnostics: &mut Diagnostics) -> Code {
    let code = Code::new(body, place);
    let mut reader = ActionReader { code, diagnostics, is_faulty: false, has_inner_scope: false };
    reader.read();
    let ActionReader { mut code, is_faulty, has_inner_scope, .. } = reader;
    if is_faulty {
        // This has any type, so the compiler adds no error of its own.
        code.body = quote::quote!(loop {});
    }
    if is_faulty || has_inner_scope {
        code.question_mark = None;
    }
    code
}

/// Fills in a [`Code`] from the tokens of its body.
struct ActionReader<'a> {
    code: Code,
    diagnostics: &'a mut Diagnostics,
    /// Whether a fault has been reported that would bring a second error from the compiler.
    is_faulty: bool,
    /// Whether the action may have a closure, an item or a macro call. A `?` may belong to that.
    has_inner_scope: bool,
}

impl ActionReader<'_> {
    /// Visits all tokens in source order. The stack is explicit because the user decides the depth.
    fn read(&mut self) {
        let trees = |stream: TokenStream| stream.into_iter().collect_vec();
        let mut pending = vec![(trees(self.code.body.clone()), 0)];
        while let Some((tokens, next)) = pending.last_mut() {
            let (before, rest) = tokens.split_at(*next);
            *next += 1;
            match rest {
                [] => {
                    pending.pop();
                }
                [TokenTree::Group(group), ..] => {
                    let inner = trees(group.stream());
                    pending.push((inner, 0));
                }
                [TokenTree::Ident(word), after @ ..] => self.word(before, word, after),
                [TokenTree::Punct(mark), after @ ..] => self.punctuation(before, mark, after),
                [TokenTree::Literal(_), ..] => {}
            }
        }
    }

    fn word(&mut self, before: &[TokenTree], word: &Ident, after: &[TokenTree]) {
        if let [bang, TokenTree::Group(arguments), ..] = after
            && is_punctuation(Some(bang), "!")
        {
            let in_path = matches!(before, [.., TokenTree::Punct(_), last] if is_punctuation(Some(last), ":"));
            if word == "syntax_error" && !in_path && arguments.stream().is_empty() {
                self.code.syntax_error.get_or_insert(word.span());
            }
            let is_grammars_span = word == "span" && !in_path && self.span_call(arguments.stream());
            if !is_grammars_span {
                self.code.may_fail = true;
                self.has_inner_scope = true;
            }
        } else if word == "return" {
            self.code.may_fail = true;
        } else if word == "fn" || word == "async" || word == "Sized" {
            // The `?` of a bound `?Sized` does not leave the action either.
            self.has_inner_scope = true;
        }
    }

    fn punctuation(&mut self, before: &[TokenTree], mark: &Punct, after: &[TokenTree]) {
        let next = after.first();
        let begins_operand = before.is_empty() || is_punctuation(before.last(), ",&*-");
        match mark.as_char() {
            '$' if matches!(next, Some(TokenTree::Literal(_))) => {
                self.report_foreign(mark, "`$1` is yacc's notation");
            }
            '$' if is_punctuation(next, "$") => {
                self.report_foreign(mark, "`$$` is yacc's notation")
            }
            '<' if begins_operand
                && mark.spacing() == Spacing::Joint
                && is_punctuation(next, ">") =>
            {
                self.report_foreign(mark, "`<>` is LALRPOP's notation");
            }
            '?' => {
                self.code.may_fail = true;
                self.code.question_mark.get_or_insert(mark.span());
            }
            '|' => self.has_inner_scope = true,
            _ => {}
        }
    }

    /// Records a call of `span!`, and says whether it is the grammar's, which takes one name or
    /// nothing. A call with other arguments is of a macro of the user's.
    fn span_call(&mut self, arguments: TokenStream) -> bool {
        let argument: Option<Ident> = match &arguments.into_iter().collect_vec()[..] {
            [] => None,
            [TokenTree::Ident(name)] => Some(name.clone()),
            _ => {
                self.code.has_other_span_macro = true;
                return false;
            }
        };
        if !self.code.spans.contains(&argument) {
            self.code.spans.push(argument);
        }
        true
    }

    /// Reports another generator's notation for values, once for each action.
    fn report_foreign(&mut self, mark: &Punct, message: &str) {
        if !self.is_faulty {
            self.is_faulty = true;
            let help = "name the symbols and use the names, as in `a:expr \"+\" b:expr => a + b`";
            self.diagnostics.error(mark.span(), message).help(help);
        }
    }
}
