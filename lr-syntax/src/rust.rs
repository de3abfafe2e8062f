//! Reads the Rust in a grammar: types are checked by `syn`, and actions stay opaque.

use crate::ast::Code;
use crate::diagnostic::{Diagnostics, Place};
use crate::{fragments, limits, nesting};
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};

/// A piece of Rust that `syn` has read.
pub struct Checked<T> {
    pub syntax: T,
    /// Its tokens, with `macro_rules!` fragments spelled out.
    pub tokens: TokenStream,
}

/// Parses `tokens` as a `T`, unless they could nest deeply enough to overflow the stack.
pub fn checked<T: syn::parse::Parse>(
    tokens: &[TokenTree],
    place: Place,
    diagnostics: &mut Diagnostics,
) -> Option<Checked<T>> {
    if nesting::is_too_deep(tokens) {
        let message = format!(
            "this is nested too deeply: the limit is {} brackets and references",
            limits::TYPE_NESTING
        );
        diagnostics.error(place, message).help("give part of it a name with a `type` alias");
        return None;
    }
    let report = |error: syn::Error| {
        let at_end = error.to_string().starts_with("unexpected end");
        diagnostics.error(if at_end { place } else { error.span().into() }, error.to_string());
    };
    let tokens = fragments::in_type(tokens);
    let syntax = syn::parse2(tokens.clone()).map_err(report).ok()?;
    Some(Checked { syntax, tokens })
}

/// Makes an action of `body`. It may be half-typed, so nothing is parsed.
pub fn action(body: TokenStream, place: Place, diagnostics: &mut Diagnostics) -> Code {
    let mut code = Code::new(body, place);
    let mut scanner = Scanner { code: &mut code, diagnostics, faulty: false, nests: false };
    scanner.scan();
    let Scanner { faulty, nests, .. } = scanner;
    if faulty {
        code.body = quote::quote!(loop {});
    }
    code.question_mark.take_if(|_| nests || faulty);
    code
}

struct Scanner<'a> {
    code: &'a mut Code,
    diagnostics: &'a mut Diagnostics,
    /// Whether it has a fault that would bring a second error from rustc.
    faulty: bool,
    /// Whether it may have a closure, an item or a macro call.
    nests: bool,
}

impl Scanner<'_> {
    /// Visits all tokens in source order. The stack is explicit because the user decides the depth.
    fn scan(&mut self) {
        let trees = |stream: TokenStream| stream.into_iter().collect_vec();
        let mut pending = vec![(trees(self.code.body.clone()), 0)];
        while let Some((tokens, next)) = pending.last_mut() {
            let (before, rest) = tokens.split_at(*next);
            *next += 1;
            match rest {
                [] => _ = pending.pop(),
                [TokenTree::Group(group), ..] => {
                    let inner = trees(group.stream());
                    pending.push((inner, 0));
                }
                [token, after @ ..] => self.token(before, token, after),
            }
        }
    }

    fn token(&mut self, before: &[TokenTree], token: &TokenTree, after: &[TokenTree]) {
        use TokenTree::{Group, Ident as Word, Literal, Punct as Mark};
        match (token, after) {
            (Word(name), [Mark(bang), Group(arguments), ..]) if bang.as_char() == '!' => {
                let in_path = matches!(before, [.., Mark(_), Mark(last)] if last.as_char() == ':');
                if name == "syntax_error" && !in_path && arguments.stream().is_empty() {
                    self.code.syntax_error.get_or_insert(name.span());
                }
                if name != "span" || in_path || !self.span(arguments.stream()) {
                    (self.code.may_leave, self.nests) = (true, true);
                }
            }
            (Word(name), _) => {
                self.code.may_leave |= name == "return";
                self.nests |= ["fn", "async", "Sized"].iter().any(|word| name == word);
            }
            (Mark(mark), [Literal(_), ..]) if mark.as_char() == '$' => {
                self.habit(token, "`$1` is yacc's notation")
            }
            (Mark(mark), [Mark(second), ..])
                if (mark.as_char(), second.as_char()) == ('$', '$') =>
            {
                self.habit(token, "`$$` is yacc's notation");
            }
            (Mark(mark), [Mark(second), ..])
                if (mark.as_char(), second.as_char(), mark.spacing())
                    == ('<', '>', Spacing::Joint)
                    && before.last().is_none_or(
                        |it| matches!(it, Mark(it) if ",&*-".contains(it.as_char())),
                    ) =>
            {
                self.habit(token, "`<>` is LALRPOP's notation");
            }
            (Mark(mark), _) if mark.as_char() == '?' => {
                self.code.may_leave = true;
                self.code.question_mark.get_or_insert(mark.span());
            }
            (Mark(mark), _) => self.nests |= mark.as_char() == '|',
            _ => {}
        }
    }

    /// Notes a `span!`, and says whether it is the grammar's. Any other arguments belong to another macro.
    fn span(&mut self, arguments: TokenStream) -> bool {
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

    fn habit(&mut self, token: &TokenTree, message: &str) {
        if !std::mem::replace(&mut self.faulty, true) {
            let help = "name the symbols and use the names, as in `a:expr \"+\" b:expr => a + b`";
            self.diagnostics.error(token.span(), message).help(help);
        }
    }
}
