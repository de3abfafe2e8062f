//! Warns of what is a grammar as it stands, but hardly the one that was meant.

use super::syntax::{Alternative, Kind, Piece};
use super::words::{glue, is_one_capital, runs};
use crate::message::Message;
use std::collections::BTreeSet;

/// Cyrillic and Greek capitals, each before the Latin one that it looks like.
const LOOK_ALIKES: &str = "АAВBЕEКKМMНHОOРPСCТTХXЅSΑAΒBΕEΗHΚKΜMΝNΟOΡPΤTΧX";

/// The first doubt about an alternative. `compact` says whether each character is a symbol.
pub fn doubt(
    Alternative { pieces, .. }: &Alternative<'_>,
    nonterminals: &BTreeSet<String>,
    compact: bool,
) -> Option<Message> {
    let warn = |piece: &Piece<'_>, text: String, help: &str| {
        Message::warning(piece.place.clone(), text).help(help)
    };
    if let [only @ Piece { text: "λ" | "Λ", .. }] = &pieces[..]
        && !nonterminals.contains(only.text)
    {
        return Some(warn(
            only,
            format!("`{}` is read as a terminal", only.text),
            "the empty string is `ε`; quote the terminal if you mean it",
        ));
    }
    let begins_rule = |rest: &&[Piece<'_>]| {
        let arrow = glue(&rest[2..rest.len().min(5)]);
        matches!(rest[0].text, ";" | ",")
            && rest[1].kind == Kind::Name
            && ["->", "→", "::="].iter().any(|it| arrow.starts_with(it))
    };
    if let Some(rest) = (2..pieces.len()).map(|at| &pieces[at - 2..]).find(begins_rule) {
        return Some(warn(
            &rest[1],
            "this is read as more of the same alternative".into(),
            "start each rule on a line of its own, or quote an arrow that is a terminal",
        ));
    }
    let mut terminals = runs(pieces).flatten().filter(|it| {
        it.kind == Kind::Name && !nonterminals.contains(&glue(std::slice::from_ref(it)))
    });
    terminals.find_map(|piece| {
        if let Some(twin) = nonterminals.iter().find(|name| is_one_capital(name) && looks_like(name, piece.text)) {
            let text = format!("`{}` is read as a terminal: it only looks like `{twin}`, and is of another alphabet", piece.text);
            return Some(warn(piece, text, "type the two in the same keyboard layout"));
        }
        let is_glued = !compact
            && nonterminals.iter().all(|name| is_one_capital(name))
            && piece.text.contains(char::is_lowercase)
            && piece.text.chars().filter(|it| it.is_uppercase()).map(String::from).map(|it| nonterminals.contains(&it)).reduce(|a, b| a && b)?;
        is_glued.then(|| warn(piece, format!("`{}` is read as one terminal, as other alternatives have spaces", piece.text), "put spaces between all symbols, or between none; quote the terminal if you mean it"))
    })
}

fn looks_like(a: &str, b: &str) -> bool {
    let latin = |letter: char| {
        let mut from = LOOK_ALIKES.chars().skip_while(|&it| it != letter || it.is_ascii());
        from.nth(1).unwrap_or(letter)
    };
    a.chars().map(latin).eq(b.chars().map(latin))
}
