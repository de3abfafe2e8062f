//! Makes symbols of pieces. Spaces part them, and more does where people leave spaces out.

use super::syntax::{Kind, Piece, Textbook};
use std::collections::BTreeSet;

/// The ways to write the empty string.
const EPSILON: [&str; 5] = ["ε", "ϵ", "ɛ", "eps", "epsilon"];

/// A symbol as it was written.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Word {
    /// A nonterminal if it has a rule, and else a terminal.
    Bare(String),
    /// A terminal, without its quotes.
    Quoted(String),
}

/// The text of `pieces`, with all primes alike and single spaces.
pub fn glue(pieces: &[Piece<'_>]) -> String {
    let text: String = pieces.iter().map(|piece| piece.text).collect();
    let text = text.replace(['’', '′'], "'").replace('″', "''");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The runs of `pieces` that touch.
pub fn runs<'a, 'b>(pieces: &'a [Piece<'b>]) -> impl Iterator<Item = &'a [Piece<'b>]> {
    pieces.chunk_by(|a, b| a.place.end == b.place.start)
}

/// Whether `name` is one capital, with any primes and digits.
pub fn is_one_capital(name: &str) -> bool {
    let mut characters = name.chars();
    characters.next().is_some_and(char::is_uppercase)
        && characters.all(|it| it == '\'' || it.is_numeric())
}

/// Whether `text` would be read back as one bare word that is neither ε nor the end.
pub fn is_bare(text: &str) -> bool {
    let Ok(pieces) = Textbook::pieces().parse(text) else { return false };
    let is_plain = |piece: &Piece<'_>| {
        matches!(piece.kind, Kind::Name | Kind::Mark) && !piece.text.starts_with(['"', '\'', '\\'])
    };
    let is_whole = matches!(&pieces[..], [only] if only.kind == Kind::Angled)
        || (runs(&pieces).count() == 1 && pieces.iter().all(is_plain));
    is_whole
        && glue(&pieces) == text
        && !EPSILON.contains(&text)
        && text != "$"
        && !text.contains(char::is_control)
}

/// `text` in quotes that the reader undoes.
pub fn quote(text: &str) -> String {
    let last = text.chars().count().saturating_sub(1);
    let escape = |(index, character): (usize, char)| match character {
        '"' | '\\' => format!("\\{character}"),
        '\n' | '\r' | '\t' => character.escape_debug().to_string(),
        _ if character.is_whitespace() && (index == 0 || index == last) && text != " " => {
            format!("\\{character}")
        }
        _ => character.into(),
    };
    format!("\"{}\"", text.chars().enumerate().map(escape).collect::<String>())
}

fn unquote(quoted: &str) -> String {
    let mut characters = quoted.chars();
    characters.next();
    characters.next_back();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        text.push(match if character == '\\' { characters.next() } else { None } {
            None => character,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some(other) => other,
        });
    }
    text
}

/// Cuts alternatives into words.
pub struct Splitter<'a> {
    pub nonterminals: &'a BTreeSet<String>,
    /// Whether every character is a symbol, nonterminals aside.
    pub compact: bool,
    /// The first text that was cut where it has no space.
    pub cut: Option<Cut>,
}

/// A text, and the words that it became.
pub struct Cut {
    pub text: String,
    pub parts: Vec<Word>,
}

impl Splitter<'_> {
    /// The words of `pieces`. ε is none.
    pub fn words(&mut self, pieces: &[Piece<'_>]) -> Vec<Word> {
        let stands_alone = |piece: &Piece<'_>| matches!(piece.kind, Kind::Angled | Kind::Quoted);
        let mut words = Vec::new();
        for run in
            runs(pieces).flat_map(|run| run.chunk_by(|a, b| !stands_alone(a) && !stands_alone(b)))
        {
            let text = glue(run);
            let parts = match run {
                [Piece { kind: Kind::Quoted, text, .. }] => vec![Word::Quoted(unquote(text))],
                _ if EPSILON.contains(&&text[..]) => Vec::new(),
                _ if self.nonterminals.contains(&text) || stands_alone(&run[0]) => {
                    vec![Word::Bare(text.clone())]
                }
                _ if self.compact => self.characters(&text),
                _ => self.around_nonterminals(run),
            };
            if parts.len() > 1 {
                self.cut.get_or_insert_with(|| Cut { text, parts: parts.clone() });
            }
            words.extend(parts);
        }
        words.retain(|word| {
            !matches!(word, Word::Bare(text) if EPSILON.contains(&&text[..]))
                && *word != Word::Quoted(String::new())
        });
        words
    }

    /// `aABe` is four words.
    fn characters(&self, mut text: &str) -> Vec<Word> {
        let (mut words, longest) =
            (Vec::new(), self.nonterminals.iter().map(String::len).max().unwrap_or(0));
        while let Some(first) = text.chars().next() {
            let is_rule = |&length: &usize| {
                text.get(..length).is_some_and(|start| self.nonterminals.contains(start))
            };
            let length = (1..=longest).rev().find(is_rule).unwrap_or(first.len_utf8());
            words.push(Word::Bare(text[..length].into()));
            text = &text[length..];
        }
        words
    }

    /// `(E)` is three words if `E` has a rule. Hyphens and dots may be part of a name.
    fn around_nonterminals(&self, run: &[Piece<'_>]) -> Vec<Word> {
        let is_rule =
            |piece: &Piece<'_>| self.nonterminals.contains(&glue(std::slice::from_ref(piece)));
        let is_name = |piece: &Piece<'_>| piece.kind == Kind::Name;
        let is_compound = run.iter().all(|it| is_name(it) || it.text == "-" || it.text == ".")
            && run.iter().any(|it| is_name(it) && !is_rule(it));
        if is_compound || !run.iter().any(is_rule) {
            return vec![Word::Bare(glue(run))];
        }
        let is_operator =
            |piece: &Piece<'_>| piece.kind == Kind::Mark && !"()[]{},;".contains(piece.text);
        run.chunk_by(|a, b| is_operator(a) && is_operator(b))
            .map(|part| Word::Bare(glue(part)))
            .collect()
    }
}
