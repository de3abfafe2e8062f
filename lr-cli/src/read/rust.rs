//! Finds a `grammar!` in a Rust file, and reads it as the macro does.

use crate::failure::{Failure, Outcome};
use crate::message::{File, Message, range};
use crate::subject::{Spelling, Subject};
use lr_core::explain::Dialect;
use lr_syntax::ast::Atom;
use lr_syntax::{Definition, check};
use proc_macro2::{Span, TokenStream, TokenTree};

/// The line and column of `span`.
pub fn locate(span: Span) -> (usize, usize) {
    (span.start().line, span.start().column)
}

pub fn read<'a>(
    file: &'a File,
    name: Option<&str>,
    messages: &mut Vec<Message>,
) -> Outcome<Option<Subject<'a>>> {
    let tokens = match file.text.parse::<TokenStream>() {
        Ok(tokens) => tokens,
        Err(error) => {
            messages.push(Message::error(
                error.span().byte_range(),
                "this is not Rust: a bracket, a quote or a comment is unfinished",
            ));
            return Ok(None);
        }
    };
    let mut found = invocations(tokens);
    let names: Vec<String> = found.iter().map(|(name, _)| name.clone()).collect();
    let all = lr_core::text::list(&names, "and");
    let index = match (name, names.len()) {
        (_, 0) => return Err(Failure::Grammar(format!("there is no `grammar!` in {}", file.name))),
        (None, 1) => 0,
        (None, _) => {
            return Err(Failure::Usage(format!(
                "{} has the grammars {all}; choose one with --grammar",
                file.name
            )));
        }
        (Some(name), _) => {
            let unknown = || {
                Failure::Usage(format!(
                    "there is no grammar `{name}` in {}; it has {all}",
                    file.name
                ))
            };
            names.iter().position(|known| known == name).ok_or_else(unknown)?
        }
    };
    let (definition, mut diagnostics) = lr_syntax::read(found.swap_remove(index).1, locate);
    let subject = definition.and_then(|definition| {
        let (lexing, sets) = (
            check::lexer(&definition, &mut diagnostics),
            check::rules(&definition, &mut diagnostics),
        );
        let mut subject = describe(file, &definition);
        subject.rust = Some((definition, sets.and(lexing)?));
        Some(subject)
    });
    messages.extend(diagnostics.into_sorted().into_iter().map(Message::from));
    Ok(subject)
}

/// The name and the body of each `grammar!`, other than those in the rules of another macro.
fn invocations(tokens: TokenStream) -> Vec<(String, TokenStream)> {
    let (mut found, mut pending) = (Vec::new(), vec![tokens]);
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let is_word = |index: Option<usize>, word: &str| matches!(index.map(|it| &tokens[it]), Some(TokenTree::Ident(it)) if it == word);
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            if is_word(index.checked_sub(2), "grammar") && tokens[index - 1].to_string() == "!" {
                let mut after = group
                    .stream()
                    .into_iter()
                    .skip_while(|it| !matches!(it, TokenTree::Ident(it) if it == "grammar"))
                    .skip(1);
                found.push((
                    group.span().byte_range().start,
                    after.next().map(|it| it.to_string()).unwrap_or_default(),
                    group.stream(),
                ));
            } else if !is_word(index.checked_sub(3), "macro_rules") {
                pending.push(group.stream());
            }
        }
    }
    found.sort_by_key(|&(start, ..)| start);
    found.into_iter().map(|(_, name, body)| (name, body)).collect()
}

fn describe<'a>(
    file: &'a File,
    Definition { file: written, scope, lowered, .. }: &Definition,
) -> Subject<'a> {
    let spellings = lowered.tokens().into_iter().map(|(_, id)| {
        let token = &scope.tokens[id];
        let declared = token.declaration.and_then(|index| written.tokens[index].name.as_ref());
        let text =
            if let Some(Atom::Text(text)) = declared { Some(text) } else { token.pattern.as_ref() };
        let text = text
            .filter(|text| !text.is_regex)
            .map(|text| String::from_utf8_lossy(&text.value).into_owned());
        Spelling { name: text.is_none().then(|| token.name.clone()), text }
    });
    Subject {
        grammar: lowered.grammar.clone(),
        places: lowered.alternatives.iter().map(|alternative| range(alternative.place)).collect(),
        spellings: [Spelling::default()].into_iter().chain(spellings).collect(),
        error: lowered.error(),
        declared: written.header.attributes.conflicts.map(|(counts, _)| counts),
        method: written.header.attributes.method,
        ..Subject::new(file, Dialect::Macro)
    }
}
