//! Learns what only the compiler knows, by invoking `grammar!` again with the answer.
//!
//! Such an invocation is `path! { @resume (path) {body} facts… }`. A fact is `word "key" (tokens)`:
//! an open question has the word `cfg`, and its answer `true` or `false`. Facts come last, so that a
//! `macro_rules!` can append one to tokens that it knows nothing of. The body is never taken apart
//! on the way, which keeps its spans and fragments, and makes a copy cheap.

use lr_syntax::Unconfigured;
use lr_syntax::cfg::Predicate;
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::quote;
use std::collections::BTreeMap;

/// The predicates that one expansion settles, with an invocation for each combination of answers.
/// Each expansion counts towards the compiler's recursion limit, which is 128.
const BATCH: usize = 4;

/// The input of `grammar!`.
#[derive(Default)]
pub struct Invocation {
    /// What the user wrote.
    pub body: TokenStream,
    /// The macro's own path, once it is needed.
    path: Option<TokenStream>,
    /// By [`key`].
    answers: BTreeMap<String, bool>,
    questions: Vec<Question>,
}

struct Question {
    key: String,
    /// The predicate as it was written, in brackets.
    predicate: Group,
}

impl Invocation {
    pub fn read(input: TokenStream) -> Self {
        use TokenTree::{Group, Ident, Literal, Punct};
        let tokens = Vec::from_iter(input.clone());
        let (mut invocation, facts) = match &tokens[..] {
            [Punct(mark), Ident(word), Group(path), Group(body), facts @ ..]
                if mark.as_char() == '@' && word == "resume" =>
            {
                (Self { body: body.stream(), path: Some(path.stream()), ..Self::default() }, facts)
            }
            _ => return Self { body: input, ..Self::default() },
        };
        for fact in facts.chunks(3) {
            let [Ident(word), Literal(key), Group(tokens)] = fact else { continue };
            let syn::Lit::Str(key) = syn::Lit::new(key.clone()) else { continue };
            match word == "cfg" {
                true => invocation
                    .questions
                    .push(Question { key: key.value(), predicate: tokens.clone() }),
                false => _ = invocation.answers.insert(key.value(), word == "true"),
            }
        }
        invocation
    }

    /// Notes the predicates of `parsed` that have no answer yet.
    pub fn add_questions(&mut self, parsed: &Unconfigured) {
        for condition in parsed.conditions() {
            let key = key(&condition.predicate);
            if !self.answers.contains_key(&key) {
                self.questions.push(Question { key, predicate: condition.written.clone() });
                self.path.get_or_insert_with(|| own_path(parsed));
            }
        }
    }

    pub fn holds(&self, predicate: &Predicate) -> bool {
        self.answers.get(&key(predicate)) == Some(&true)
    }

    /// If questions are open: invocations of which the compiler keeps the one with the right answers.
    pub fn ask(&self) -> Option<TokenStream> {
        let path = self.path.as_ref().filter(|_| !self.questions.is_empty())?;
        let (now, later) = self.questions.split_at(self.questions.len().min(BATCH));
        let answer = |key: &str, holds: bool| {
            let key = Literal::string(key);
            quote!(#holds #key ())
        };
        let mut facts: TokenStream =
            self.answers.iter().map(|(key, &holds)| answer(key, holds)).collect();
        facts.extend(later.iter().map(|Question { key, predicate }| quote!(cfg #key #predicate)));
        let body = Group::new(Delimiter::Brace, self.body.clone());
        let invocation = |combination: usize| {
            let (mut conditions, mut facts) = (TokenStream::new(), facts.clone());
            for (bit, Question { key, predicate }) in now.iter().enumerate() {
                let holds = combination >> bit & 1 == 1;
                conditions.extend(if holds {
                    quote!(all #predicate,)
                } else {
                    quote!(not #predicate,)
                });
                facts.extend(answer(key, holds));
            }
            quote!(#[cfg(all(#conditions))] #path! { @resume (#path) #body #facts })
        };
        Some((0..1 << now.len()).map(invocation).collect())
    }
}

fn key(predicate: &Predicate) -> String {
    format!("{predicate:?}")
}

/// A procedural macro has no `$crate`, so this is the path that the call was written with, where
/// the source shows it. A `$crate` in that is borrowed from `#[runtime]`, as none can be made.
fn own_path(parsed: &Unconfigured) -> TokenStream {
    let written = || {
        let source = Span::call_site().source_text()?;
        let path = source.split_once('!')?.0;
        let (root, rest) = match path.strip_prefix("$crate") {
            Some(rest) => {
                let runtime = parsed.header()?.attributes.runtime.clone()?;
                (Some(runtime.into_iter().next().filter(|it| it.to_string() == "$crate")?), rest)
            }
            None => (None, path),
        };
        // Under any other name, it may be a macro that wrote the call.
        let is_plain =
            rest.chars().all(|it| it.is_alphanumeric() || it.is_whitespace() || "_:".contains(it));
        let is_own = is_plain && rest.rsplit(':').next()?.trim() == "grammar";
        let rest: TokenStream = is_own.then(|| rest.parse().ok())??;
        Some(quote!(#root #rest))
    };
    written().unwrap_or_else(|| quote!(::lr_macro::grammar))
}
