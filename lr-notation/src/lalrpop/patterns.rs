//! What LALRPOP's literals and regexes match.

use super::syntax::Atom;
use crate::message::Message;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_syntax::hir::{Hir, HirKind, Repetition};

/// The most bytes that a regex may grow to when the empty text is taken out of it.
const LONGEST: usize = 100_000;

/// The text of a literal, or the source of a regex.
pub fn value(atom: &Atom<'_>) -> Result<String, Message> {
    let fault = |_| {
        Message::error(atom.place.clone(), "this has an escape that Rust's strings do not have")
    };
    syn::parse_str::<syn::LitStr>(atom.text).map(|it| it.value()).map_err(fault)
}

/// Whether the regex `source`, which was written at `atom`, matches somewhere in a text.
pub fn matcher(source: &str, atom: &Atom<'_>) -> Result<impl Fn(&str) -> bool + use<>, Message> {
    let regex = PikeVM::new(source)
        .map_err(|_| Message::error(atom.place.clone(), "this is no valid regex"))?;
    Ok(move |text: &str| regex.is_match(&mut regex.create_cache(), text))
}

/// Whether `atom` matches some of the usual white space.
pub fn matches_blanks(atom: &Atom<'_>) -> bool {
    let source = value(atom).unwrap_or_default();
    match atom.is_regex() {
        true => matcher(&format!("^(?:{source})$"), atom)
            .is_ok_and(|it| [" ", "\t", "\n", "\r\n", "  ", "\n\n"].into_iter().any(it)),
        false => source.trim().is_empty(),
    }
}

/// `atom` without the empty text, if it is a regex that matches that. `grammar!` takes none such.
pub fn without_empty(atom: &Atom<'_>) -> Option<String> {
    let source = value(atom).ok().filter(|_| atom.is_regex())?;
    let hir =
        regex_syntax::parse(&source).ok().filter(|it| it.properties().minimum_len() == Some(0))?;
    let exact = not_empty(&hir, &mut LONGEST.clone())?;
    let short = source.strip_suffix('*').map(|it| format!("{it}+"));
    let source = short
        .filter(|it| regex_syntax::parse(it).is_ok_and(|it| it == exact))
        .unwrap_or_else(|| exact.to_string());
    let hashes =
        (0..).map(|count| "#".repeat(count)).find(|it| !source.contains(&format!("\"{it}")))?;
    Some(format!("r{hashes}\"{source}\"{hashes}"))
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
        HirKind::Look(_) => return None,
        _ => Hir::fail(),
    })
}
