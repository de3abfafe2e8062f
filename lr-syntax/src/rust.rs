//! Reads the Rust in a grammar: types are checked by `syn`, and actions stay opaque.

use crate::ast::{Code, span_variable};
use crate::diagnostic::{Diagnostics, Place};
use crate::limits;
use crate::types::regroup;
use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

/// Parses `tokens` as a `T`, unless they could nest deeply enough to overflow the stack.
pub fn checked<T: syn::parse::Parse>(
    tokens: &[TokenTree],
    place: Place,
    diagnostics: &mut Diagnostics,
) -> Option<T> {
    if nesting(tokens) > limits::TYPE_NESTING {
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
    syn::parse2(tokens.iter().cloned().collect()).map_err(report).ok()
}

/// A bound on how deeply `syn` recurses on `tokens`, or else a number past the limit.
fn nesting(tokens: &[TokenTree]) -> usize {
    let (mut pending, mut deepest) = (vec![(tokens.to_vec(), 0)], 0);
    while let Some((tokens, base)) = pending.pop().filter(|_| deepest <= limits::TYPE_NESTING) {
        // The depths just inside the angle brackets that are open. A comma returns to the last.
        let (mut depth, mut open, mut in_arrow) = (base, Vec::new(), false);
        for token in tokens {
            let mark = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
            match (token, mark) {
                (TokenTree::Group(group), _) => {
                    pending.push((group.stream().into_iter().collect(), depth + 1))
                }
                (_, '>') if !in_arrow => _ = open.pop(),
                (_, ',') => depth = open.last().copied().unwrap_or(base),
                (_, '<' | '&' | '*' | '-' | '!' | '=' | '|') => depth += 1,
                _ => {}
            }
            open.extend((mark == '<').then_some(depth));
            (in_arrow, deepest) = (mark == '-', deepest.max(depth));
        }
        deepest = deepest.max(base);
    }
    deepest
}

/// Makes an action of `tokens`. They may be half-typed, so nothing is parsed.
pub fn action(tokens: &[TokenTree], place: Place, diagnostics: &mut Diagnostics) -> Code {
    let mut code = Code {
        body: TokenStream::new(),
        spans: Vec::new(),
        may_leave: false,
        question_mark: None,
        place,
    };
    let tokens = match tokens {
        [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => {
            block.stream().into_iter().collect()
        }
        _ => tokens.to_vec(),
    };
    let mut scanner = Scanner { code: &mut code, diagnostics, faulty: false, nests: false };
    let body = scanner.scan(&tokens, 0).unwrap_or_else(|| tokens.into_iter().collect());
    let Scanner { faulty, nests, .. } = scanner;
    code.body = if faulty { quote::quote!(loop {}) } else { body };
    code.question_mark.take_if(|_| nests || faulty);
    code
}

/// Whether `group` is a `macro_rules!` fragment such as `1 + 1`, with an operator beside it. The
/// compiler ignores a fragment's invisible brackets once a procedural macro has had them.
fn is_operand(group: &Group, previous: char, after: &[TokenTree]) -> bool {
    const OPERATORS: &str = "+-*/%^|&.?!";
    let is_operator = |token: &TokenTree| match token {
        TokenTree::Punct(mark) => OPERATORS.contains(mark.as_char()),
        other => matches!(other, TokenTree::Ident(word) if word == "as"),
    };
    group.delimiter() == Delimiter::None
        && (OPERATORS.contains(previous) || after.first().is_some_and(is_operator))
        && group.stream().into_iter().any(|token| is_operator(&token))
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
    /// `tokens` with each `span!` replaced, if there is any.
    fn scan(&mut self, tokens: &[TokenTree], depth: usize) -> Option<TokenStream> {
        use TokenTree::{Group as Tree, Ident as Word, Literal, Punct as Mark};
        let (mut output, mut changed, mut rest, mut previous) = (Vec::new(), false, tokens, '(');
        while let [token, after @ ..] = rest {
            let (mut replacement, mut next) = (None, after);
            match (token, after) {
                (Word(name), [Mark(bang), Tree(arguments), after @ ..])
                    if bang.as_char() == '!' =>
                {
                    let in_path =
                        previous == ':' && matches!(output.iter().rev().nth(1), Some(Mark(_)));
                    replacement =
                        (name == "span" && !in_path).then(|| self.span(arguments)).flatten();
                    next = if replacement.is_some() { after } else { next };
                    self.code.may_leave |= replacement.is_none();
                    self.nests |= replacement.is_none();
                }
                (Word(name), _) => {
                    self.code.may_leave |= name == "return";
                    self.nests |= ["fn", "async", "Sized"].iter().any(|word| name == word);
                }
                (Tree(group), _) if is_operand(group, previous, after) => {
                    let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                    let inner = self.scan(&inner, depth + 1).unwrap_or_else(|| group.stream());
                    replacement = Some(Group::new(Delimiter::Parenthesis, inner).into());
                }
                (Tree(group), _) if depth < limits::ACTION_NESTING => {
                    let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                    replacement = self.scan(&inner, depth + 1).map(|inner| regroup(group, inner));
                }
                (Tree(group), _) => self.pass_over(group),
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
                        && matches!(previous, '(' | ',' | '&' | '*' | '-') =>
                {
                    self.habit(token, "`<>` is LALRPOP's notation");
                }
                (Mark(mark), _) if mark.as_char() == '?' => {
                    self.code.may_leave = true;
                    self.code.question_mark.get_or_insert(mark.span());
                }
                (Mark(mark), _) => self.nests |= mark.as_char() == '|',
                (Literal(_), _) => {}
            }
            changed |= replacement.is_some();
            output.push(replacement.unwrap_or_else(|| token.clone()));
            previous = if let Mark(mark) = token { mark.as_char() } else { ' ' };
            rest = next;
        }
        changed.then(|| output.into_iter().collect())
    }

    /// Leaves a group that is too deep to be rewritten as it is.
    fn pass_over(&mut self, group: &Group) {
        self.code.may_leave = true;
        let mut pending = vec![group.stream()];
        while let Some(stream) = pending.pop() {
            let mut tokens = stream.into_iter().peekable();
            while let Some(token) = tokens.next() {
                match (&token, tokens.peek()) {
                    (TokenTree::Group(inner), _) => pending.push(inner.stream()),
                    (TokenTree::Ident(name), Some(TokenTree::Punct(bang)))
                        if name == "span" && bang.as_char() == '!' =>
                    {
                        let limit = limits::ACTION_NESTING;
                        self.diagnostics
                            .error(name, format!("`span!` is inside more than {limit} brackets"))
                            .help("bind it with `let` at the start of the action");
                        self.faulty = true;
                    }
                    _ => {}
                }
            }
        }
    }

    /// What `span!` with `arguments` becomes. Any other arguments belong to another macro.
    fn span(&mut self, arguments: &Group) -> Option<TokenTree> {
        let argument: Option<Ident> = match &arguments.stream().into_iter().collect::<Vec<_>>()[..]
        {
            [] => None,
            [TokenTree::Ident(name)] => Some(name.clone()),
            _ => return None,
        };
        let spans = &mut self.code.spans;
        let index = spans.iter().position(|known| *known == argument).unwrap_or_else(|| {
            spans.push(argument);
            spans.len() - 1
        });
        let variable = span_variable(index);
        Some(Group::new(Delimiter::None, quote::quote!(#variable.range())).into())
    }

    fn habit(&mut self, token: &TokenTree, message: &str) {
        if !std::mem::replace(&mut self.faulty, true) {
            let help = "name the symbols and use the names, as in `a:expr \"+\" b:expr => a + b`";
            self.diagnostics.error(token.span(), message).help(help);
        }
    }
}
