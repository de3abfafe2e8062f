//! What LALRPOP's literals and regexes match.

use super::syntax::Atom;
use crate::message::Message;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

/// The most bytes that a regex may grow to when the empty text is taken out of it.
const LONGEST: usize = 100_000;
/// The most bytes in the automaton of a condition's regex.
const LARGEST: usize = 10_000_000;

/// The value of `text`, if it is a string of Rust's.
pub fn string_value(text: &str) -> Option<String> {
    let string = text.ends_with(['"', '#']).then(|| syn::parse_str::<syn::LitStr>(text));
    Some(string?.ok()?.value())
}

/// The text of a literal, or the source of a regex.
pub fn value(atom: &Atom<'_>) -> Result<String, Message> {
    string_value(atom.text).ok_or_else(|| {
        Message::error(atom.place.clone(), "this has an escape that Rust's strings do not have")
    })
}

/// Whether the regex of a condition matches somewhere in `text`.
pub fn matches(regex: &Atom<'_>, text: &str) -> Result<bool, Message> {
    let fault = |text: String| Message::error(regex.place.clone(), text);
    let hir = regex_syntax::parse(&value(regex)?).map_err(|error| {
        // The last line says what is wrong, and names the limit on nesting.
        let cause = error.to_string().rsplit("error: ").next().unwrap_or_default().to_owned();
        fault(format!("this is no valid regex: {cause}"))
    })?;
    let machine = thompson::Compiler::new()
        .configure(thompson::Config::new().nfa_size_limit(Some(LARGEST)))
        .build_from_hir(&hir)
        .and_then(PikeVM::new_from_nfa)
        .map_err(|error| match error.size_limit() {
            Some(limit) => fault(format!("this regex is too large: the limit is {limit} bytes")),
            None => fault(format!("this is no valid regex: {error}")),
        })?;
    Ok(machine.is_match(&mut machine.create_cache(), text))
}

/// Whether `atom` may match a text that is all white space.
pub fn matches_blanks(atom: &Atom<'_>) -> bool {
    let Some(source) = string_value(atom.text) else { return false };
    match atom.is_regex() {
        true => regex_syntax::parse(&source).is_ok_and(|it| can_be_blank(&it)),
        false => source.trim().is_empty(),
    }
}

/// The empty text counts as blank.
fn can_be_blank(hir: &Hir) -> bool {
    // No white space comes after U+3000.
    let has_blank = |start: char, end: char| (start..=end.min('\u{3000}')).any(char::is_whitespace);
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(it) => String::from_utf8_lossy(&it.0).trim().is_empty(),
        HirKind::Class(Class::Unicode(it)) => it.iter().any(|it| has_blank(it.start(), it.end())),
        HirKind::Class(Class::Bytes(it)) => {
            it.iter().any(|it| has_blank(it.start().into(), it.end().into()))
        }
        HirKind::Repetition(it) => it.min == 0 || can_be_blank(&it.sub),
        HirKind::Capture(it) => can_be_blank(&it.sub),
        HirKind::Concat(all) => all.iter().all(can_be_blank),
        HirKind::Alternation(all) => all.iter().any(can_be_blank),
    }
}

/// `atom` without the empty text, if it is a regex that matches that. `grammar!` takes none such.
pub fn without_empty(atom: &Atom<'_>) -> Result<Option<String>, Message> {
    let source = value(atom)?;
    if !atom.is_regex() {
        return Ok(None);
    }
    // `grammar!` reports a faulty regex, and an anchor.
    let Ok(hir) = regex_syntax::parse(&source) else {
        return Ok(None);
    };
    if hir.properties().minimum_len() != Some(0) || !hir.properties().look_set().is_empty() {
        return Ok(None);
    }
    let exact = not_empty(&hir, &mut LONGEST.clone()).ok_or_else(|| {
        let text = format!(
            "this matches the empty text, and grows too large without it: the limit is {LONGEST} bytes"
        );
        Message::error(atom.place.clone(), text).help("rewrite it to match at least one character")
    })?;
    let short = source.strip_suffix('*').map(|it| format!("{it}+"));
    let source = short
        .filter(|it| regex_syntax::parse(it).is_ok_and(|it| it == exact))
        .unwrap_or_else(|| exact.to_string());
    let mut hashes = String::new();
    while source.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    Ok(Some(format!("r{hashes}\"{source}\"{hashes}")))
}

fn not_empty(hir: &Hir, budget: &mut usize) -> Option<Hir> {
    *budget = budget.checked_sub(hir.to_string().len())?;
    Some(match hir.kind() {
        _ if hir.properties().minimum_len() != Some(0) => hir.clone(),
        HirKind::Capture(it) => not_empty(&it.sub, budget)?,
        HirKind::Alternation(all) => {
            Hir::alternation(all.iter().map(|it| not_empty(it, budget)).collect::<Option<_>>()?)
        }
        HirKind::Repetition(it) => {
            Hir::repetition(Repetition { min: 1, ..it.with(not_empty(&it.sub, budget)?) })
        }
        // Every part can be empty, and one is the first that is not.
        HirKind::Concat(all) => {
            let from = |first: usize| {
                *budget =
                    budget.checked_sub(all[first..].iter().map(|it| it.to_string().len()).sum())?;
                Some(Hir::concat(
                    [not_empty(&all[first], budget)?]
                        .into_iter()
                        .chain(all[first + 1..].iter().cloned())
                        .collect(),
                ))
            };
            Hir::alternation((0..all.len()).map(from).collect::<Option<_>>()?)
        }
        _ => Hir::fail(),
    })
}
