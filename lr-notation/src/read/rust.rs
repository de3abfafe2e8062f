//! Reads a `grammar!` in a Rust file as the macro does.

use super::invocations;
use super::parts::CrateParts;
use crate::error::Error;
use crate::file::File;
use crate::message::{LOCATE, Message, range};
use crate::sources;
use crate::subject::{Rust, Spelling, Subject};
use lr_core::explain::Dialect;
use lr_syntax::ast::Atom;
use lr_syntax::cfg::Setting;
use lr_syntax::{Definition, Unconfigured, check};
use proc_macro2::TokenStream;

pub fn read<'a>(
    file: &'a File,
    name: Option<&str>,
    settings: &[Setting],
    messages: &mut Vec<Message>,
) -> Result<Option<Subject<'a>>, Error> {
    let Ok(tokens) = tokens(&file.text).map_err(|message| messages.push(message)) else {
        return Ok(None);
    };
    sources::add(File::verbatim(file.name.clone(), file.text.clone()), &tokens, true);
    read_tokens(file, tokens, name, settings, messages)
}

pub fn tokens(text: &str) -> Result<TokenStream, Message> {
    let message = "this is not Rust: a bracket, a quote or a comment is unfinished";
    text.parse()
        .map_err(|error: proc_macro2::LexError| Message::error(error.span().byte_range(), message))
}

/// `tokens` are those of `file`, or were made of it.
pub fn read_tokens<'a>(
    file: &'a File,
    tokens: TokenStream,
    name: Option<&str>,
    settings: &[Setting],
    messages: &mut Vec<Message>,
) -> Result<Option<Subject<'a>>, Error> {
    let body = invocations::choose(file, tokens.clone(), name)?;
    let start = body.clone().into_iter().next().map_or(0, |it| it.span().byte_range().start);
    let mut parts = CrateParts::new(file, tokens, start, settings);
    let (definition, mut diagnostics) = Unconfigured::parse(body, LOCATE, &mut parts)
        .define(&|predicate| predicate.holds(settings));
    let subject = definition.and_then(|definition| {
        let (lexing, sets) = (
            check::lexer(&definition, &mut diagnostics),
            check::rules(&definition, &mut diagnostics),
        );
        let mut subject = describe(file, &definition);
        subject.rust = Some(Rust { definition, lexing: sets.and(lexing)? });
        Some(subject)
    });
    messages.extend(diagnostics.into_sorted().into_iter().map(Message::from));
    Ok(subject)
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
        declared: written.header.attributes.conflicts.map(|declared| declared.counts),
        method: written.header.attributes.method,
        ..Subject::new(file, Dialect::Macro)
    }
}
