//! Learns what only the compiler knows, by invoking `grammar!` again with the answer.
//!
//! A procedural macro can neither evaluate a `#[cfg]` nor read a [part](crate::parts). So a grammar
//! that mentions `#[cfg(unix)]` expands to two invocations, of which the compiler keeps one:
//!
//! ```text
//! #[cfg(not(unix))] grammar! { @resume [] (path) {body} false "key" () }
//! #[cfg(all(unix))] grammar! { @resume [] (path) {body} true "key" () }
//! ```
//!
//! `path` is that of `grammar!` itself, and `body` is what the user wrote. Any number of *facts*
//! follow, each of three tokens:
//!
//! | Fact | Meaning |
//! |---|---|
//! | `cfg "key" (predicate)` | a question that is still open |
//! | `true "key" ()`, `false "key" ()` | the answer to one |
//! | `part "key" ("id" {tokens})` | the tokens of a part |
//!
//! Facts come last, so that a part's `macro_rules!` can append one to tokens that it knows nothing
//! of. The body is never taken apart on the way, which keeps its spans and fragments, and makes a
//! copy cheap.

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
const QUESTIONS_PER_EXPANSION: usize = 4;

/// The input of `grammar!`.
#[derive(Default)]
pub struct Invocation {
    /// What the user wrote.
    pub body: TokenStream,
    /// The macro's own path, once it is needed, in brackets that the first expansion made.
    path: Option<Group>,
    /// By [`key`]: whether the predicate holds.
    answers: SortedMap<String, bool>,
    /// The predicates that have no answer yet.
    questions: Vec<Question>,
    /// The parts that have arrived, by [`parts::key`].
    parts: SortedMap<String, Part>,
    /// The paths of the parts that are not here yet, by [`parts::key`].
    wanted: SortedMap<String, TokenStream>,
    /// The tokens of each part that was read.
    pub opened: Vec<TokenStream>,
    /// A path for each part of this crate that was read, by id.
    pub local_paths: SortedMap<String, TokenStream>,
}

/// A `#[cfg]` predicate that the compiler is to evaluate.
struct Question {
    key: String,
    /// The predicate as it was written, in brackets.
    predicate: Group,
}

impl Invocation {
    /// Reads what the user wrote, or else an invocation that begins with `@resume`.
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
            let Some(key) = string_value(key) else { continue };
            if word == "cfg" {
                invocation.questions.push(Question { key, predicate: tokens.clone() });
            } else if let [Literal(id), Group(body)] = &Vec::from_iter(tokens.stream())[..] {
                let Some(id) = string_value(id) else { continue };
                invocation.parts.insert(key, Part { id, body: body.stream() });
            } else {
                invocation.answers.insert(key, word == "true");
            }
        }
        invocation
    }

    /// Notes the predicates of `parsed` that have no answer yet. If another invocation is needed,
    /// this also finds the path for it.
    pub fn add_questions(&mut self, parsed: &Unconfigured) {
        for condition in parsed.conditions() {
            Parts::holds(self, condition);
        }
        if self.path.is_none() && !self.is_complete() {
            self.path = Some(Group::new(Delimiter::Parenthesis, own_path(parsed)));
        }
    }

    /// Whether every predicate so far has its answer, and every part has arrived.
    fn is_complete(&self) -> bool {
        self.questions.is_empty() && self.wanted.is_empty()
    }

    /// Whether `predicate` is known to hold.
    pub fn is_true(&self, predicate: &Predicate) -> bool {
        self.answers.get(&key(predicate)) == Some(&true)
    }

    /// What to expand to, if something is still unknown. Questions come first, with an invocation
    /// for each combination of answers. When none is left, an invocation fetches the wanted parts.
    pub fn next_invocation(&self) -> Option<TokenStream> {
        let in_brackets = self.path.as_ref()?;
        let path = in_brackets.stream();
        if self.is_complete() {
            return None;
        }
        let count = self.questions.len().min(QUESTIONS_PER_EXPANSION);
        let (now, later) = self.questions.split_at(count);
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
                let holds = combination & (1 << bit) != 0;
                let operator = if holds { quote!(all) } else { quote!(not) };
                conditions.extend(quote!(#operator #predicate,));
                facts.extend(answer(key, holds));
            }
            invocations.extend(quote! {
                #[cfg(all(#conditions))]
                #path! { @resume [] #in_brackets #body #facts }
            });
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
        let tokens = parts::adopt(part, header, generated);
        self.opened.push(tokens.clone());
        tokens
    }
}

fn string_value(literal: &Literal) -> Option<String> {
    let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) else { return None };
    Some(text.value())
}

/// The text by which a predicate is known from one invocation to the next.
fn key(predicate: &Predicate) -> String {
    format!("{predicate:?}")
}

/// The path by which `grammar!` can invoke itself. A procedural macro has no `$crate`, so this is
/// the path that the call was written with, where the source shows it.
fn own_path(parsed: &Unconfigured) -> TokenStream {
    written_path(parsed).unwrap_or_else(|| quote!(::lr_macro::grammar))
}

/// The path before the `!` in the source of this call, if it surely names `grammar!`.
fn written_path(parsed: &Unconfigured) -> Option<TokenStream> {
    let source = Span::call_site().source_text()?;
    let (path, _) = source.split_once('!')?;
    let (root, rest) = match path.strip_prefix("$crate") {
        Some(rest) => {
            // A macro cannot make a `$crate` token, so it borrows the one in `#[runtime]`.
            let runtime = parsed.header()?.attributes.runtime.clone()?;
            let root = runtime.into_iter().next().filter(|it| it.to_string() == "$crate")?;
            (Some(root), rest)
        }
        None => (None, path),
    };
    let is_path =
        rest.chars().all(|it| it.is_alphanumeric() || it.is_whitespace() || "_:".contains(it));
    // Under any other name, the source may show the call of a macro that wrote this call.
    if !is_path || rest.rsplit(':').next()?.trim() != "grammar" {
        return None;
    }
    let rest: TokenStream = rest.parse().ok()?;
    Some(quote!(#root #rest))
}
