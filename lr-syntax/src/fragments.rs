//! Keeps the meaning of `macro_rules!` fragments, such as `$e` in `10 * $e`.
//!
//! A fragment arrives in invisible brackets. The compiler honours those inside a stream that is
//! handed back whole, and ignores them in one that was taken apart. So Rust code stays whole
//! wherever it can, and elsewhere each fragment gets the visible brackets that its place calls for.

use crate::nesting;
use lr_core::collections::CollectVec;
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

/// What the tokens around a fragment are.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    /// An expression or a pattern, whose inner brackets stay whole.
    Expression,
    /// A type or generics, which later passes take apart at every depth.
    Type,
}

/// `token`, if it is a fragment.
pub fn fragment(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => Some(group),
        _ => None,
    }
}

/// The tokens of a fragment, through however many macros it was passed.
pub fn contents(fragment: &Group) -> Vec<TokenTree> {
    let mut tokens: Vec<TokenTree> = fragment.stream().into_iter().collect_vec();
    while let [only] = &tokens[..]
        && let Some(inner) = self::fragment(only)
    {
        tokens = inner.stream().into_iter().collect_vec();
    }
    tokens
}

/// An expression or a pattern that was cut from a longer stream.
pub fn in_expression(tokens: &[TokenTree]) -> TokenStream {
    spell_out(tokens, Context::Expression)
}

/// The Rust between the brackets of `group`.
pub fn in_brackets(group: &Group) -> TokenStream {
    let tokens: Vec<TokenTree> = group.stream().into_iter().collect_vec();
    // A grammar may say `$t::new()` and `= $p { … }`, which the compiler refuses of a whole fragment.
    let goes_on = |at: usize| {
        let is_path = || {
            !nesting::is_too_deep(&tokens[at..=at]) && as_type(tokens[at].clone().into()).is_some()
        };
        let has_fields = matches!(tokens.get(at + 1), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Brace);
        starts_with(&tokens[at + 1..], "::")
            || (has_fields && is_mark(tokens[..at].last(), "=") && is_path())
    };
    let mut fragments = (0..tokens.len()).filter(|&at| fragment(&tokens[at]).is_some());
    if fragments.any(goes_on) { in_expression(&tokens) } else { group.stream() }
}

/// A type, generics or a `where` clause that is not nested too deeply.
pub fn in_type(tokens: &[TokenTree]) -> TokenStream {
    spell_out(tokens, Context::Type)
}

fn spell_out(tokens: &[TokenTree], context: Context) -> TokenStream {
    let (mut output, mut open_angles) = (TokenStream::new(), 0usize);
    for (index, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                output.extend(
                    Surroundings { before, after, in_angles: open_angles > 0, context }.fit(group),
                );
            }
            TokenTree::Group(group)
                if context == Context::Type
                    && group.delimiter() != Delimiter::Brace
                    && !is_mark(before.last(), "!") =>
            {
                let inner: Vec<TokenTree> = group.stream().into_iter().collect_vec();
                output.extend([regroup(group, in_type(&inner))]);
            }
            _ => output.extend([token.clone()]),
        }
        open_angles = angles_after(open_angles, before, token);
    }
    output
}

/// The place of a fragment among its siblings.
struct Surroundings<'a> {
    before: &'a [TokenTree],
    after: &'a [TokenTree],
    /// Whether a `<` before it has no `>` yet.
    in_angles: bool,
    context: Context,
}

impl Surroundings<'_> {
    /// Tokens that mean here what `fragment` does.
    fn fit(&self, fragment: &Group) -> TokenStream {
        let (previous, next, tokens) = (self.before.last(), self.after.first(), contents(fragment));
        let spelled = (!nesting::is_too_deep(&tokens)).then(|| in_type(&tokens));
        let bare = || match (self.context, &spelled) {
            (Context::Type, Some(spelled)) => spelled.clone(),
            _ => fragment.stream(),
        };
        let enclosed = || {
            // The compiler does not call brackets needless if they have the macro's hygiene.
            let mut group = Group::new(Delimiter::Parenthesis, bare());
            group.set_span(Span::call_site().located_at(fragment.span()));
            quote!(#group)
        };
        let is_boundary = |token: Option<&TokenTree>| token.is_none() || is_mark(token, ",;");
        let is_argument = self.in_angles && is_mark(previous, "<,") && is_mark(next, ",>");
        let ty = spelled.clone().and_then(as_type);
        let needs_parentheses = match (&tokens[..], &ty) {
            ([] | [TokenTree::Literal(_)], _) => false,
            ([quote, _], _) if is_mark(Some(quote), "'") => false,

            // After a cast, `<` would open generic arguments.
            _ if is_word(previous, "as") && is_mark(next, "<") => true,
            ([TokenTree::Ident(_)], _) => false,
            (_, Some(syn::Type::Path(_))) if self.context == Context::Expression => {
                return with_turbofish(spelled.unwrap_or_default());
            }
            (_, Some(syn::Type::Path(_))) => false,
            (_, Some(_)) if is_argument => false,
            _ if is_boundary(previous) && is_boundary(next) => false,
            // At the start, a block would be a statement.
            ([TokenTree::Group(group)], _) => {
                group.delimiter() == Delimiter::Brace && previous.is_none()
            }
            // The ends of a range pattern take no parentheses.
            ([minus, TokenTree::Literal(_)], _) if is_mark(Some(minus), "-") => {
                (is_mark(next, ".?") && !starts_with(self.after, "..")) || is_postfix_bracket(next)
            }
            _ => !is_statement(&tokens) && !starts_with(self.after, "::"),
        };
        if needs_parentheses { enclosed() } else { bare() }
    }
}

/// `tokens` as a type. `A + B` without `dyn` is a sum.
fn as_type(tokens: TokenStream) -> Option<syn::Type> {
    let ty = syn::parse2(tokens).ok()?;
    (!matches!(&ty, syn::Type::TraitObject(it) if it.dyn_token.is_none())).then_some(ty)
}

/// A path in the form that both types and expressions take: `Vec<u8>` becomes `Vec::<u8>`.
fn with_turbofish(path: TokenStream) -> TokenStream {
    let path: Vec<TokenTree> = path.into_iter().collect_vec();
    let (mut output, mut open_angles) = (TokenStream::new(), 0);
    for (index, token) in path.iter().enumerate() {
        let before = &path[..index];
        if open_angles == 0
            && is_mark(Some(token), "<")
            && matches!(before.last(), Some(TokenTree::Ident(_)))
        {
            output.extend(quote!(::));
        }
        output.extend([token.clone()]);
        open_angles = angles_after(open_angles, before, token);
    }
    output
}

/// Whether `tokens` can only be a statement, an item or a visibility.
fn is_statement(tokens: &[TokenTree]) -> bool {
    const WORDS: [&str; 10] =
        ["let", "pub", "use", "struct", "enum", "trait", "type", "mod", "static", "macro_rules"];
    let names_item = |pair: &[TokenTree]| matches!(pair, [TokenTree::Ident(word), TokenTree::Ident(_)] if word == "fn");
    let is_block =
        matches!(tokens.last(), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Brace);
    is_mark(tokens.first(), "#")
        || is_mark(tokens.last(), ";")
        || (is_block && is_word(tokens.first(), "impl"))
        || tokens.windows(2).any(names_item)
        || WORDS.iter().any(|word| is_word(tokens.first(), word))
}

/// `group` with other contents.
pub(crate) fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// How many `<` are open after `token`, if `open` were before it.
pub(crate) fn angles_after(open: usize, before: &[TokenTree], token: &TokenTree) -> usize {
    let closes = is_mark(Some(token), ">") && !is_mark(before.last(), "-=");
    (open + usize::from(is_mark(Some(token), "<"))).saturating_sub(usize::from(closes))
}

fn is_postfix_bracket(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Group(it)) if matches!(it.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket))
}

/// Whether `token` is one of `marks`.
pub(crate) fn is_mark(token: Option<&TokenTree>, marks: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(mark)) if marks.contains(mark.as_char()))
}

fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(name)) if name == word)
}

/// Whether `tokens` begin with `operator`, which has two marks.
fn starts_with(tokens: &[TokenTree], operator: &str) -> bool {
    matches!(tokens, [TokenTree::Punct(first), TokenTree::Punct(second), ..]
        if first.spacing() == Spacing::Joint && operator.chars().eq([first.as_char(), second.as_char()]))
}
