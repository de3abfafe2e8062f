//! Carries a part's tokens to a grammar, through a `macro_rules!` that `part!` defines.
//!
//! One procedural macro cannot read the input of another. So `part!` stores its tokens in a macro,
//! which appends them to whatever it is given and calls the next macro in a list. A grammar that
//! uses the parts `A` and `B` expands in these steps:
//!
//! ```text
//! A! { $ "a" [(B) ($ "b") (grammar) (@resume)] rest }
//! B! { $ "b" [(grammar) (@resume)] rest part "a" ("id" {tokens of A}) }
//! grammar! { @resume [] rest part "a" ("id" {tokens of A}) part "b" ("id" {tokens of B}) }
//! ```
//!
//! So each part costs one level of the compiler's recursion limit. The `$` is passed in because a
//! `macro_rules!` cannot write one itself. [`invocation`](crate::invocation) reads the last line.

use crate::{editor, lints};
use lr_syntax::ast::Header;
use lr_syntax::fragments;
use lr_syntax::parts::{Part, Use};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The macro for the part with `header`, under the part's name.
pub fn define(header: &Header, body: TokenStream) -> TokenStream {
    // Exported macros share the crate's root, and a user's macro can write the same part twice.
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    // An editor expands again and again, and expects the same each time.
    let number = if editor::is_running() {
        BuildHasherDefault::<DefaultHasher>::new().hash_one(body.to_string())
    } else {
        COUNT.fetch_add(1, Ordering::Relaxed) as u64
    };
    let id = format!("{}_{number}", this_crate());
    let hidden = format_ident!("__lr_part_{id}");
    let export = (header.visibility.to_string() == "pub").then(|| quote!(#[macro_export]));
    let name = lints::name(&header.name);
    let visibility = lints::visibility(&header.visibility);
    let docs = &header.attributes.docs;
    let body = escape(body);
    quote! {
        #[doc(hidden)] #export
        macro_rules! #hidden {
            (
                $dollar:tt $key:tt
                [($($next:tt)*) ($($arguments:tt)*) $($later:tt)*]
                $($rest:tt)*
            ) => {
                $($next)*! { $($arguments)* [$($later)*] $($rest)* part $key (#id { #body }) }
            };
        }
        #docs #visibility use #hidden as #name;
    }
}

/// The call that goes through the macros of the `wanted` parts, and ends at `grammar`. Each part is
/// given as its [`key`] and its path. There is no call if none is wanted.
pub fn fetch<'a>(
    wanted: impl IntoIterator<Item = (&'a String, &'a TokenStream)>,
    grammar: &TokenStream,
    rest: TokenStream,
) -> Option<TokenStream> {
    let mut wanted = wanted.into_iter();
    let (key, first) = wanted.next()?;
    let later = wanted.map(|(key, path)| quote!((#path) ($ #key)));
    Some(quote!(#first! { $ #key [#(#later)* (#grammar) (@resume)] #rest }))
}

/// The text by which a `use` is known from one invocation to the next: its path, and the crate in
/// which that is written. Equal keys mean the same part, but one part may have several keys.
pub fn key(wanted: &Use) -> String {
    let path = wanted.spelling();
    match &wanted.within {
        Some(id) => format!("{} {}", crate_of(id), path.trim_start_matches('$')),
        None => format!("{} {path}", this_crate()),
    }
}

pub fn is_in_this_crate(part: &Part) -> bool {
    crate_of(&part.id) == this_crate()
}

/// The crate that defines the part with this `id`, as [`this_crate`] gave it there.
fn crate_of(id: &str) -> &str {
    id.split_once('_').map_or(id, |(name, _)| name)
}

/// A hash that tells the crate being compiled from others: of its name, its version, and the
/// `-C metadata` by which the compiler itself tells crates apart.
fn this_crate() -> String {
    let mut hasher = DefaultHasher::new();
    ["CARGO_CRATE_NAME", "CARGO_PKG_VERSION"].map(std::env::var_os).hash(&mut hasher);
    let mut is_name = false;
    for argument in std::env::args_os() {
        let argument = argument.to_string_lossy();
        if is_name
            || argument.trim_start_matches("-C").starts_with("metadata=")
            || argument.starts_with("--crate-name=")
        {
            argument.hash(&mut hasher);
        }
        is_name = argument == "--crate-name";
    }
    format!("{:016x}", hasher.finish())
}

/// `body` as the right side of the part's `macro_rules!`. Each `$` becomes `$dollar`, and
/// `use crate::` becomes `use $crate::`, so that it names the part's crate wherever it is used.
fn escape(body: TokenStream) -> TokenStream {
    let escaped = map_leaves(
        body,
        |span| span,
        |token, output| {
            let is_dollar = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '$');
            output.push(token);
            if is_dollar {
                output.push(format_ident!("dollar").into());
            }
        },
    );
    let tokens = Vec::from_iter(escaped);
    let mut output = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if let [.., TokenTree::Ident(keyword), TokenTree::Ident(root)] = &tokens[..=index]
            && keyword == "use"
            && root == "crate"
            && matches!(tokens.get(index + 1), Some(TokenTree::Punct(it)) if it.as_char() == ':')
        {
            let mut dollar = Punct::new('$', Spacing::Alone);
            dollar.set_span(root.span());
            output.push(dollar.into());
        }
        output.push(token.clone());
    }
    output.into_iter().collect()
}

/// The tokens of `part`, in their own places but with the hygiene of the grammar with `header`.
///
/// A part of another crate gets the hygiene of `generated` instead, so that this crate's lints pass
/// over it. That brings the macro's edition, in which `gen` is a name only if it is raw.
pub fn adopt(part: Part, header: &Header, generated: Span) -> TokenStream {
    let parameters = || header.parameters.iter().map(|it| &it.name);
    let is_foreign = !is_in_this_crate(&part);
    let context =
        if is_foreign { generated } else { parameters().next().unwrap_or(&header.name).span() };
    map_leaves(
        part.body,
        |span| span.resolved_at(context),
        |mut token, output| {
            let context = match &token {
                TokenTree::Ident(name) if name == "$crate" => name.span(),
                TokenTree::Ident(name) => {
                    parameters().find(|it| *it == name).map_or(context, Ident::span)
                }
                _ => context,
            };
            if is_foreign && matches!(&token, TokenTree::Ident(name) if name == "gen") {
                token = Ident::new_raw("gen", token.span()).into();
            }
            token.set_span(token.span().resolved_at(context));
            output.push(token);
        },
    )
}

/// Rebuilds `stream`. `brackets` gives the span of each group, and `leaf` writes what replaces each
/// other token. The stack is explicit because the user decides the depth.
fn map_leaves(
    stream: TokenStream,
    brackets: impl Fn(Span) -> Span,
    leaf: impl Fn(TokenTree, &mut Vec<TokenTree>),
) -> TokenStream {
    // For each group that is open: the input after it, the output before it, and its brackets.
    let mut outer: Vec<(_, _, Delimiter, Span)> = Vec::new();
    let mut input = stream.into_iter();
    let mut output = Vec::new();
    loop {
        match input.next() {
            Some(TokenTree::Group(group)) => {
                let rest = std::mem::replace(&mut input, group.stream().into_iter());
                let before = std::mem::take(&mut output);
                outer.push((rest, before, group.delimiter(), group.span()));
            }
            Some(token) => leaf(token, &mut output),
            None => {
                // The compiler would ignore the invisible brackets of a fragment in a new group.
                let has_fragment = output.iter().any(|it| fragments::fragment(it).is_some());
                let stream = if has_fragment && !outer.is_empty() {
                    fragments::in_expression(&output)
                } else {
                    output.into_iter().collect()
                };
                let Some((rest, before, delimiter, span)) = outer.pop() else { return stream };
                let mut group = Group::new(delimiter, stream);
                group.set_span(brackets(span));
                input = rest;
                output = before;
                output.push(group.into());
            }
        }
    }
}
