//! Learns what only the compiler knows, by invoking `grammar!` again with the answer.
//!
//! Such an invocation is `path! { @resume [] (path) {body} facts… }`. A fact is
//! `word "key" (tokens)`: an open question has the word `cfg`, its answer `true` or `false`, and a
//! part `part`. Facts come last, so that a part's `macro_rules!` can append one to tokens that it
//! knows nothing of. The body is never taken apart on the way, which keeps its spans and fragments,
//! and makes a copy cheap.

use crate::parts;
use lr_core::collections::SortedMap;
use lr_syntax::Unconfigured;
use lr_syntax::ast::Header;
use lr_syntax::cfg::{Condition, Predicate};
use lr_syntax::parts::{Part, Parts, Use};
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::quote;

/// The predicates that one expansion settles, with an invocation for each combination of answers.
/// Each expansion counts towards the compiler's recursion limit, which is 128.
const BATCH: usize = 4;

/// The input of `grammar!`.
#[derive(Default)]
pub struct Invocation {
    /// What the user wrote.
    pub body: TokenStream,
    /// The macro's own path, once it is needed, in brackets that the first expansion made.
    path: Option<Group>,
    /// By [`key`].
    answers: SortedMap<String, bool>,
    questions: Vec<Question>,
    /// By [`parts::key`].
    parts: SortedMap<String, Part>,
    /// The paths of the parts that are not here yet, by [`parts::key`].
    wanted: SortedMap<String, TokenStream>,
    /// The tokens of each part that was read.
    pub opened: Vec<TokenStream>,
    /// A path for each part of this crate that was read, by id.
    pub local_paths: SortedMap<String, TokenStream>,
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
            [Punct(mark), Ident(word), Group(_), Group(path), Group(body), facts @ ..]
                if mark.as_char() == '@' && word == "resume" =>
            {
                (Self { body: body.stream(), path: Some(path.clone()), ..Self::default() }, facts)
            }
            _ => return Self { body: input, ..Self::default() },
        };
        for fact in facts.chunks(3) {
            let [Ident(word), Literal(key), Group(tokens)] = fact else { continue };
            let Some(key) = string(key) else { continue };
            if word == "cfg" {
                invocation.questions.push(Question { key, predicate: tokens.clone() });
            } else if let [Literal(id), Group(body)] = &Vec::from_iter(tokens.stream())[..] {
                let Some(id) = string(id) else { continue };
                invocation.parts.insert(key, Part { id, body: body.stream() });
            } else {
                invocation.answers.insert(key, word == "true");
            }
        }
        invocation
    }

    /// Notes the predicates of `parsed` that have no answer yet, and where to ask.
    pub fn add_questions(&mut self, parsed: &Unconfigured) {
        for condition in parsed.conditions() {
            Parts::holds(self, condition);
        }
        if self.path.is_none() && !(self.questions.is_empty() && self.wanted.is_empty()) {
            self.path = Some(Group::new(Delimiter::Parenthesis, own_path(parsed)));
        }
    }

    pub fn is_true(&self, predicate: &Predicate) -> bool {
        self.answers.get(&key(predicate)) == Some(&true)
    }

    /// If questions are open: invocations of which the compiler keeps the one with the right answers.
    /// Else if parts are wanted: an invocation that fetches them.
    pub fn ask(&self) -> Option<TokenStream> {
        let in_brackets = self.path.as_ref()?;
        let path = in_brackets.stream();
        if self.questions.is_empty() && self.wanted.is_empty() {
            return None;
        }
        let (now, later) = self.questions.split_at(self.questions.len().min(BATCH));
        let answer = |key: &str, holds: bool| {
            let key = Literal::string(key);
            quote!(#holds #key ())
        };
        let mut facts = TokenStream::new();
        for (key, &holds) in &self.answers {
            facts.extend(answer(key, holds));
        }
        for Question { key, predicate } in later {
            facts.extend(quote!(cfg #key #predicate));
        }
        for (key, Part { id, body }) in &self.parts {
            let body = Group::new(Delimiter::Brace, body.clone());
            facts.extend(quote!(part #key (#id #body)));
        }
        let body = Group::new(Delimiter::Brace, self.body.clone());
        if now.is_empty() {
            return parts::fetch(&self.wanted, &path, quote!(#in_brackets #body #facts));
        }
        let mut invocations = TokenStream::new();
        for combination in 0..1usize << now.len() {
            let mut conditions = TokenStream::new();
            let mut facts = facts.clone();
            for (bit, Question { key, predicate }) in now.iter().enumerate() {
                let holds = combination >> bit & 1 == 1;
                conditions.extend(if holds {
                    quote!(all #predicate,)
                } else {
                    quote!(not #predicate,)
                });
                facts.extend(answer(key, holds));
            }
            invocations.extend(
                quote!(#[cfg(all(#conditions))] #path! { @resume [] #in_brackets #body #facts }),
            );
        }
        Some(invocations)
    }
}

/// What is not known yet is noted, and passed over until the next invocation.
impl Parts for Invocation {
    fn holds(&mut self, condition: &Condition) -> bool {
        let key = key(&condition.predicate);
        if !self.answers.contains_key(&key) && self.questions.iter().all(|it| it.key != key) {
            self.questions.push(Question { key, predicate: condition.written.clone() });
        }
        self.is_true(&condition.predicate)
    }

    fn find(&mut self, wanted: &Use) -> Result<Part, String> {
        let key = parts::key(wanted);
        let Some(part) = self.parts.get(&key) else {
            self.wanted.get_or_insert_with(key, || wanted.path.clone());
            return Err("its macro has not been called".into());
        };
        if parts::is_in_this_crate(part) {
            self.local_paths.insert(part.id.clone(), wanted.path.clone());
        }
        Ok(part.clone())
    }

    fn open(&mut self, part: Part, header: &Header) -> TokenStream {
        let generated = self.path.as_ref().map_or_else(Span::call_site, Group::span);
        self.opened.push_mut(parts::adopt(part, header, generated)).clone()
    }
}

fn string(literal: &Literal) -> Option<String> {
    let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) else { return None };
    Some(text.value())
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
