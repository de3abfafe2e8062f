//! Keeps the meaning of `macro_rules!` fragments, such as `$e` in `10 * $e`.
//!
//! A fragment arrives in invisible brackets. The compiler honours those inside a stream that is
//! handed back whole, and ignores them in one that was taken apart. With `1 + 2` for `$e`, the
//! action above would then mean `10 * 1 + 2`.
//!
//! So Rust code stays whole wherever it can. Elsewhere each fragment is *spelled out*: it is
//! replaced by its tokens, in parentheses if its place calls for them, as in `10 * (1 + 2)`.
//!
//! These are not the `fragment` items of a grammar, which name parts of regexes.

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

/// Spells out the fragments in an expression or a pattern that was cut from a longer stream.
pub fn in_expression(tokens: &[TokenTree]) -> TokenStream {
    spell_out(tokens, Context::Expression)
}

/// The Rust between the brackets of `group`, kept whole if the compiler will take it so.
pub fn in_brackets(group: &Group) -> TokenStream {
    let tokens: Vec<TokenTree> = group.stream().into_iter().collect_vec();
    for index in 0..tokens.len() {
        if fragment(&tokens[index]).is_some() && is_continued(&tokens, index) {
            return in_expression(&tokens);
        }
    }
    group.stream()
}

/// Whether the tokens after the fragment at `index` continue it, as in `$t::new()` and
/// `= $p { … }`. The compiler refuses these while the fragment has its invisible brackets.
fn is_continued(tokens: &[TokenTree], index: usize) -> bool {
    let after = &tokens[index + 1..];
    if starts_with(after, "::") {
        return true;
    }
    is_block(after.first())
        && is_punctuation(tokens[..index].last(), "=")
        && !nesting::is_too_deep(&tokens[index..=index])
        && as_type(tokens[index].clone().into()).is_some()
}

/// Spells out the fragments in a type, generics or a `where` clause. This recurses on brackets, so
/// the caller must have checked that `tokens` are not nested too deeply.
pub fn in_type(tokens: &[TokenTree]) -> TokenStream {
    spell_out(tokens, Context::Type)
}

fn spell_out(tokens: &[TokenTree], context: Context) -> TokenStream {
    let mut output = TokenStream::new();
    let mut open_angles = 0;
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[..index];
        let after = &tokens[index + 1..];
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let in_angles = open_angles > 0;
                let surroundings = Surroundings { before, after, in_angles, context };
                output.extend(surroundings.spell_out(group));
            }
            TokenTree::Group(group)
                if context == Context::Type
                    && group.delimiter() != Delimiter::Brace
                    && !is_punctuation(before.last(), "!") =>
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
    fn spell_out(&self, fragment: &Group) -> TokenStream {
        let previous = self.before.last();
        let next = self.after.first();
        let tokens = contents(fragment);
        let spelled = if nesting::is_too_deep(&tokens) { None } else { Some(in_type(&tokens)) };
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
        let is_boundary =
            |token: Option<&TokenTree>| token.is_none() || is_punctuation(token, ",;");
        let is_argument =
            self.in_angles && is_punctuation(previous, "<,") && is_punctuation(next, ",>");
        let ty = spelled.clone().and_then(as_type);
        let needs_parentheses = match (&tokens[..], &ty) {
            ([] | [TokenTree::Literal(_)], _) => false,
            // A lifetime or a label.
            ([apostrophe, _], _) if is_punctuation(Some(apostrophe), "'") => false,
            // After a cast, `<` would open generic arguments.
            _ if is_word(previous, "as") && is_punctuation(next, "<") => true,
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
            ([minus, TokenTree::Literal(_)], _) if is_punctuation(Some(minus), "-") => {
                (is_punctuation(next, ".?") && !starts_with(self.after, ".."))
                    || is_postfix_bracket(next)
            }
            _ => !is_statement(&tokens) && !starts_with(self.after, "::"),
        };
        if needs_parentheses { enclosed() } else { bare() }
    }
}

/// `tokens` as a type, if they are one. `syn` reads `A + B` as a trait object, but without `dyn` it
/// is taken for an addition.
fn as_type(tokens: TokenStream) -> Option<syn::Type> {
    match syn::parse2(tokens).ok()? {
        syn::Type::TraitObject(object) if object.dyn_token.is_none() => None,
        ty => Some(ty),
    }
}

/// A path in the form that both types and expressions take: `Vec<u8>` becomes `Vec::<u8>`.
fn with_turbofish(path: TokenStream) -> TokenStream {
    let path: Vec<TokenTree> = path.into_iter().collect_vec();
    let mut output = TokenStream::new();
    let mut open_angles = 0;
    for (index, token) in path.iter().enumerate() {
        let before = &path[..index];
        if open_angles == 0
            && is_punctuation(Some(token), "<")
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
    let declares_function =
        |pair: &[TokenTree]| is_word(pair.first(), "fn") && matches!(pair[1], TokenTree::Ident(_));
    is_punctuation(tokens.first(), "#")
        || is_punctuation(tokens.last(), ";")
        || (is_block(tokens.last()) && is_word(tokens.first(), "impl"))
        || tokens.windows(2).any(declares_function)
        || WORDS.iter().any(|word| is_word(tokens.first(), word))
}

/// `group` with other contents.
pub(crate) fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// How many `<` are open after `token`, if `open` were open after the tokens `before` it. The `>`
/// of `->` or `=>` closes none.
pub(crate) fn angles_after(open: usize, before: &[TokenTree], token: &TokenTree) -> usize {
    if is_punctuation(Some(token), "<") {
        open + 1
    } else if is_punctuation(Some(token), ">") && !is_punctuation(before.last(), "-=") {
        open.saturating_sub(1)
    } else {
        open
    }
}

/// Whether `token` would call or index an expression before it.
fn is_postfix_bracket(token: Option<&TokenTree>) -> bool {
    is_group(token, Delimiter::Parenthesis) || is_group(token, Delimiter::Bracket)
}

fn is_block(token: Option<&TokenTree>) -> bool {
    is_group(token, Delimiter::Brace)
}

/// Whether `token` is a group in the brackets `delimiter`.
pub(crate) fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

/// Whether `token` is a punctuation mark, and one of the characters in `marks`.
pub(crate) fn is_punctuation(token: Option<&TokenTree>, marks: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(mark)) if marks.contains(mark.as_char()))
}

/// Whether `token` is the name or keyword `word`.
pub(crate) fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(name)) if name == word)
}

/// Whether `tokens` begin with `operator`, which has two marks.
fn starts_with(tokens: &[TokenTree], operator: &str) -> bool {
    let [TokenTree::Punct(first), TokenTree::Punct(second), ..] = tokens else { return false };
    first.spacing() == Spacing::Joint && operator.chars().eq([first.as_char(), second.as_char()])
}
