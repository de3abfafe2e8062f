//! Finds each `grammar!` in a Rust file, and chooses one.

use crate::error::Error;
use crate::file::File;
use proc_macro2::{Ident, TokenStream, TokenTree};

struct Invocation {
    /// The offset of the word `grammar` before the `!`.
    start: usize,
    /// The grammar's name, unless a fragment gives it or it is missing.
    name: Option<String>,
    body: TokenStream,
    /// The name of the outermost `macro_rules!` around it.
    enclosing_macro: Option<Ident>,
}

/// The body of the grammar called `name`, or of the only one.
pub fn choose(file: &File, tokens: TokenStream, name: Option<&str>) -> Result<TokenStream, Error> {
    let has_part = || {
        let tokens = Vec::from_iter(tokens.clone());
        tokens.windows(2).any(|pair| matches!(pair, [TokenTree::Ident(word), TokenTree::Punct(bang)] if word == "part" && bang.as_char() == '!'))
    };
    let (readable, enclosed): (Vec<_>, Vec<_>) =
        find(tokens.clone()).into_iter().partition(|it| it.enclosing_macro.is_none());
    let is_wanted = |it: &&Invocation| name.is_some() && it.name.as_deref() == name;
    let obstacle = |it: &Invocation| it.obstacle(file);
    if readable.is_empty() {
        let obstacle = enclosed.iter().find(is_wanted).or(enclosed.first()).and_then(obstacle);
        let advice = if has_part() {
            "; for a `part!`, name the file of the grammar that uses it"
        } else {
            ""
        };
        return Err(Error::NoGrammar(
            obstacle.unwrap_or_else(|| format!("there is no `grammar!` in {}{advice}", file.name)),
        ));
    }
    if let Some(wanted) = readable.iter().find(is_wanted) {
        return Ok(wanted.body.clone());
    }
    if let Some(obstacle) = enclosed.iter().find(is_wanted).and_then(obstacle) {
        return Err(Error::Usage(obstacle));
    }
    let names = readable.iter().map(|it| it.name.as_deref().unwrap_or("one without a name"));
    let all = lr_core::text::list(names, "and");
    match (name, &readable[..]) {
        (None, [only]) => Ok(only.body.clone()),
        (None, _) => Err(Error::Usage(format!(
            "{} has the grammars {all}; choose one with --grammar",
            file.name
        ))),
        (Some(name), _) => Err(Error::Usage(
            match enclosed.iter().find(|it| it.name.is_none()).and_then(obstacle) {
                Some(obstacle) => format!(
                    "{obstacle}. It may be `{name}`; outside macros the file has only {all}"
                ),
                None => format!("there is no grammar `{name}` in {}; it has {all}", file.name),
            },
        )),
    }
}

impl Invocation {
    /// Why it cannot be read, if it cannot.
    fn obstacle(&self, file: &File) -> Option<String> {
        Some(format!(
            "{}:{}: this `grammar!` is inside `macro_rules! {}`, and `lr` does not expand macros; \
             copy it out of the macro, with any `$` fragments filled in",
            file.name,
            file.line(self.start),
            self.enclosing_macro.as_ref()?
        ))
    }
}

/// Every `grammar!`, in the order of the file.
fn find(tokens: TokenStream) -> Vec<Invocation> {
    use TokenTree::{Group, Ident, Punct};
    let (mut found, mut pending) = (Vec::new(), vec![(tokens, None)]);
    while let Some((stream, enclosing_macro)) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for end in 1..=tokens.len() {
            let invocation = |word: &proc_macro2::Ident, body: TokenStream| Invocation {
                start: word.span().byte_range().start,
                name: declared_name(body.clone()),
                body,
                enclosing_macro: enclosing_macro.clone(),
            };
            match &tokens[..end] {
                [.., Ident(word), Punct(bang), Group(body)]
                    if word == "grammar" && bang.as_char() == '!' =>
                {
                    found.push(invocation(word, body.stream()))
                }
                // `grammar! $body`, where the fragment brings the brackets.
                [.., Ident(word), Punct(bang), Punct(dollar)]
                    if word == "grammar"
                        && bang.as_char() == '!'
                        && dollar.as_char() == '$'
                        && enclosing_macro.is_some() =>
                {
                    found.push(invocation(word, TokenStream::new()))
                }
                [.., Ident(word), Punct(_), Ident(name), Group(rules)] if word == "macro_rules" => {
                    pending.push((rules.stream(), enclosing_macro.clone().or(Some(name.clone()))))
                }
                [.., Group(group)] => pending.push((group.stream(), enclosing_macro.clone())),
                _ => {}
            }
        }
    }
    found.sort_by_key(|it| it.start);
    found
}

/// The name in the header `grammar Name`.
fn declared_name(body: TokenStream) -> Option<String> {
    let is_keyword = |it: &TokenTree| matches!(it, TokenTree::Ident(it) if it == "grammar");
    match body.into_iter().skip_while(|it| !is_keyword(it)).nth(1)? {
        TokenTree::Ident(name) => Some(name.to_string()),
        _ => None,
    }
}
