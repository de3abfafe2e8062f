//! Finds EBNF in textbook notation, where its brackets and repeats are terminals.

use super::syntax::{Alternative, Kind, Piece, Rule, extent};
use super::words::{glue, is_bare, runs};
use crate::message::Message;
use std::collections::BTreeSet;
use std::ops::Range;

pub const LOOKS_LIKE_EBNF: &str = "this looks like EBNF, but its marks are read as terminals";

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const REPEATS: [&str; 3] = ["*", "+", "?"];

/// A warning for each rule that shows a sign of EBNF.
pub fn warnings(
    rules: &[Rule<'_>],
    nonterminals: &BTreeSet<String>,
    compact: bool,
) -> Vec<Message> {
    let is_meta = |piece: &Piece<'_>| {
        REPEATS.contains(&piece.text)
            || BRACKETS.iter().any(|it| [it.0, it.1].contains(&piece.text))
    };
    let pieces = || rules.iter().flat_map(|it| &it.alternatives).flat_map(|it| &it.pieces);
    let is_needless = |piece: &Piece<'_>| {
        let inner = piece.text.trim_matches(['"', '\'']);
        let may_be_dropped = [";", ".", ",", "#", "//"].contains(&inner);
        piece.kind == Kind::Quoted
            && is_bare(inner)
            && !may_be_dropped
            && !nonterminals.contains(inner)
    };
    let quotes_terminals = !compact
        && pieces().any(is_needless)
        && pieces().all(|it| it.kind != Kind::Mark || is_meta(it) || it.text == "-");
    let sign = |rule: &Rule<'_>| {
        let own = |alternative: &Alternative<'_>| {
            let pieces = &alternative.pieces[..];
            let bare = pieces.iter().find(|it| quotes_terminals && is_meta(it) && pieces.len() > 1);
            (class(pieces).or_else(|| continuation(pieces)))
                .or_else(|| repeat(rule, pieces, nonterminals).filter(|_| !compact))
                .or(bare.map(|it| it.place.clone()))
        };
        (split_group(rule).or_else(|| ellipsis(rule)))
            .or_else(|| rule.alternatives.iter().find_map(own))
    };
    let warn = |place| {
        Message::warning(place, LOOKS_LIKE_EBNF)
            .help("read EBNF with `--from ebnf`, or from a file named *.ebnf; quote the terminals if you mean them")
    };
    rules.iter().filter_map(sign).map(warn).take(3).collect()
}

/// `( a | b )`: a bracket that one alternative opens and a later one closes.
fn split_group(rule: &Rule<'_>) -> Option<Range<usize>> {
    BRACKETS.iter().find_map(|&(opener, closer)| {
        let mut earlier: Option<&Piece<'_>> = None;
        for Alternative { pieces, .. } in rule.alternatives.iter().filter(|it| it.pieces.len() > 1)
        {
            let mut open = Vec::new();
            for piece in pieces {
                if piece.text == opener {
                    open.push(piece);
                } else if piece.text == closer
                    && open.pop().is_none()
                    && let Some(it) = earlier
                {
                    return Some(it.place.clone());
                }
            }
            earlier = earlier.or(open.pop());
        }
        None
    })
}

/// `0 | ... | 9`, `"a".."z"` and `a...z`.
fn ellipsis(rule: &Rule<'_>) -> Option<Range<usize>> {
    let is_dot = |piece: &Piece<'_>| [".", "…", "⋯"].contains(&piece.text);
    let is_ellipsis =
        |dots: &[Piece<'_>]| dots.iter().all(is_dot) && !["", "."].contains(&&glue(dots)[..]);
    let is_letter = |piece: &Piece<'_>| {
        let mut letters = piece.text.trim_matches(['"', '\'']).chars();
        letters.next().is_some_and(|it| {
            it.is_ascii_lowercase() || it.is_ascii_digit() || piece.kind == Kind::Quoted
        }) && letters.next().is_none()
    };
    rule.alternatives.iter().enumerate().find_map(|(index, Alternative { pieces, .. })| {
        let follows_one = index > 0
            && matches!(&rule.alternatives[index - 1].pieces[..], [it] if it.kind != Kind::Mark);
        let is_range = match &pieces[..] {
            [first, dots @ .., last] if is_letter(first) && is_letter(last) => is_ellipsis(dots),
            [only] if only.text.contains('…') => follows_one || only.text.chars().count() == 3,
            dots => follows_one && is_ellipsis(dots),
        };
        is_range.then(|| extent(pieces))
    })
}

/// `[0-9]`
fn class(pieces: &[Piece<'_>]) -> Option<Range<usize>> {
    runs(pieces).find_map(|run| {
        let text = glue(run);
        let inside: Vec<char> = text.split_once('[')?.1.split_once(']')?.0.chars().collect();
        let is_range = |it: &[char]| {
            it[1] == '-' && it[0].is_alphanumeric() && it[0] < it[2] && it[2].is_alphanumeric()
        };
        (run[0].kind != Kind::Quoted && inside.windows(3).any(is_range)).then(|| extent(run))
    })
}

/// `term { + term }` and `[ else part ]`: brackets around what goes on with the symbols before.
fn continuation(pieces: &[Piece<'_>]) -> Option<Range<usize>> {
    let joins = |piece: &Piece<'_>| {
        ["+", "*", "/", ",", ";", ".", "=", "else"]
            .iter()
            .any(|it| piece.text.trim_matches(['"', '\'']).eq_ignore_ascii_case(it))
    };
    (0..pieces.len()).find_map(|at| {
        let &(_, closer) = BRACKETS[1..].iter().find(|it| it.0 == pieces[at].text)?;
        let inside = &pieces[at + 1..]
            [..pieces[at + 1..].iter().take(16).position(|it| it.text == closer)?];
        let repeats =
            at > 0 && inside.len() > 1 && inside[inside.len() - 1].text == pieces[at - 1].text;
        let is_sign =
            closer == "]" && matches!(inside, [only] if only.text == "-") && at + 3 < pieces.len();
        (is_sign || inside.len() > 1 && joins(&inside[0]) || repeats && closer == "}")
            .then(|| pieces[at].place.clone())
    })
}

/// `item*`, unless it is the star of a grammar for regular expressions.
fn repeat(
    rule: &Rule<'_>,
    pieces: &[Piece<'_>],
    nonterminals: &BTreeSet<String>,
) -> Option<Range<usize>> {
    runs(pieces).find_map(|run| {
        let [.., operand, mark] = run else { return None };
        let is_operand = match operand.kind {
            Kind::Angled | Kind::Quoted => true,
            Kind::Name => nonterminals.contains(operand.text) || mark.text == "?",
            Kind::Mark => BRACKETS.iter().any(|it| it.1 == operand.text),
        };
        let is_alone =
            |it: &Alternative<'_>| matches!(&it.pieces[..], [only] if only.text == operand.text);
        let is_postfix = pieces.len() == 2
            && (operand.text == rule.head || rule.alternatives.iter().take(16).any(is_alone));
        (REPEATS.contains(&mark.text) && is_operand && !is_postfix).then(|| mark.place.clone())
    })
}
