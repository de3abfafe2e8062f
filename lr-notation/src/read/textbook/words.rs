//! Makes symbols of pieces. Spaces part them, and more does where people leave spaces out.

use super::syntax::{Kind, Piece, Textbook};
use crate::names::is_epsilon;
use std::collections::BTreeSet;

/// The marks that are symbols of their own wherever they touch a name.
const PUNCTUATION: &str = "()[]{},;";

/// Whether `pieces` are the name of the empty string, in any case.
pub fn is_empty(pieces: &[Piece<'_>], nonterminals: &BTreeSet<String>) -> bool {
    matches!(pieces, [only] if only.text.eq_ignore_ascii_case("epsilon") && !nonterminals.contains(only.text))
}

/// Whether `text` stands for the empty string in some books and tools.
pub fn may_mean_epsilon(text: &str) -> bool {
    let is_letter = text.chars().count() == 1 && "λΛ𝜆𝝀𝛌𝛬ƐєЄ∈∊€϶έℇꞓℰ\u{F065}\u{F06C}".contains(text);
    let word = text.trim_matches(|it: char| "<>⟨⟩%\\$()/* ".contains(it)).to_lowercase();
    let names = ["lambda", "empty", "nothing", "varepsilon", "пусто"];
    is_letter
        || names.contains(&&word[..])
        || is_epsilon(&word) && !is_epsilon(text) && !text.eq_ignore_ascii_case("epsilon")
}

/// The first run of small letters in `text` that looks like a word. `abc` and `xy` are how books
/// write several terminals.
pub fn word_in(text: &str) -> Option<&str> {
    let is_word = |run: &&str| {
        run.chars().any(|it| !run.starts_with(it)) && run.contains(|it| ('f'..'u').contains(&it))
    };
    text.split(|it: char| !it.is_ascii_lowercase()).find(is_word)
}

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
        && !is_empty(&pieces, &BTreeSet::new())
        && !is_epsilon(text)
        && !has_glued_punctuation(&pieces)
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
    nonterminals: &'a BTreeSet<String>,
    /// Whether every character is a symbol, nonterminals aside.
    compact: bool,
    /// The bytes of the longest nonterminal.
    longest: usize,
    /// Of the texts that were cut where they have no space, the one that a note should cite.
    cut: Option<Cut>,
}

/// A text, and the words that it became.
struct Cut {
    text: String,
    parts: Vec<Word>,
}

impl<'a> Splitter<'a> {
    pub fn new(nonterminals: &'a BTreeSet<String>, compact: bool) -> Self {
        let longest = nonterminals.iter().map(String::len).max().unwrap_or(0);
        Self { nonterminals, compact, longest, cut: None }
    }

    /// Says how a text without spaces was cut, if any was.
    pub fn note(self) -> Option<String> {
        let Cut { text, parts } = self.cut?;
        let parts: Vec<&str> =
            parts.iter().map(|(Word::Bare(it) | Word::Quoted(it))| it.as_str()).collect();
        let reason = match self.compact {
            true => "no alternative has a space, so each character is one symbol",
            false if parts.iter().any(|&it| self.nonterminals.contains(it)) => {
                "a nonterminal is a symbol even without spaces around it"
            }
            false => "a bracket, `,` or `;` is a symbol even without spaces around it",
        };
        Some(format!(
            "{reason}: `{text}` was read as {} symbols, `{}`",
            parts.len(),
            parts.join(" ")
        ))
    }

    /// The words of `pieces`. ε is none.
    pub fn words(&mut self, pieces: &[Piece<'_>]) -> Vec<Word> {
        let stands_alone = |piece: &Piece<'_>| matches!(piece.kind, Kind::Angled | Kind::Quoted);
        let mut words = Vec::new();
        if is_empty(pieces, self.nonterminals) {
            return words;
        }
        let parts = runs(pieces).flat_map(|run| {
            run.chunk_by(|a, b| !stands_alone(a) && !stands_alone(b))
                .map(|it| (it, it.len() < run.len()))
        });
        for (run, touches_name) in parts {
            let text = glue(run);
            let parts = match run {
                [Piece { kind: Kind::Quoted, text, .. }] => vec![Word::Quoted(unquote(text))],
                _ if is_epsilon(&text) => Vec::new(),
                _ if self.nonterminals.contains(&text) || stands_alone(&run[0]) => {
                    vec![Word::Bare(text.clone())]
                }
                _ if self.compact => self.characters(&text),
                _ => self.around_names(run, touches_name),
            };
            let is_better = |cut: &Cut| {
                self.compact && word_in(&cut.text).is_none() && word_in(&text).is_some()
            };
            if parts.len() > 1 && self.cut.as_ref().is_none_or(is_better) {
                self.cut = Some(Cut { text, parts: parts.clone() });
            }
            words.extend(parts);
        }
        words.retain(|word| {
            !matches!(word, Word::Bare(text) if is_epsilon(text))
                && *word != Word::Quoted(String::new())
        });
        words
    }

    /// `aABe` is four words.
    fn characters(&self, mut text: &str) -> Vec<Word> {
        let mut words = Vec::new();
        while let Some(first) = text.chars().next() {
            let is_rule = |&length: &usize| {
                text.get(..length).is_some_and(|start| self.nonterminals.contains(start))
            };
            let length = (1..=self.longest).rev().find(is_rule).unwrap_or(first.len_utf8());
            words.push(Word::Bare(text[..length].into()));
            text = &text[length..];
        }
        words
    }

    /// `(E)` is three words, and so is `E+E` if `E` has a rule. Hyphens and dots may be part of a name.
    fn around_names(&self, run: &[Piece<'_>], touches_name: bool) -> Vec<Word> {
        let is_rule = |part: &[Piece<'_>]| self.nonterminals.contains(&glue(part));
        let is_name = |piece: &Piece<'_>| piece.kind == Kind::Name;
        let is_cut = touches_name || has_glued_punctuation(run);
        let mut words = Vec::new();
        for part in run.chunk_by(|a, b| !is_cut || !is_punctuation(a) && !is_punctuation(b)) {
            let is_compound = part.iter().all(|it| is_name(it) || it.text == "-" || it.text == ".")
                && part.chunks(1).any(|it| is_name(&it[0]) && !is_rule(it));
            let is_whole = is_compound || is_rule(part) || !run.chunks(1).any(is_rule);
            let symbols = part.chunk_by(|a, b| is_whole || !is_name(a) && !is_name(b));
            words.extend(symbols.map(|it| Word::Bare(glue(it))));
        }
        words
    }
}

fn is_punctuation(piece: &Piece<'_>) -> bool {
    piece.kind == Kind::Mark && PUNCTUATION.contains(piece.text)
}

/// `READ(`, `id;` and `);` have. `()`, `[|` and `&lt;` are one terminal each.
fn has_glued_punctuation(run: &[Piece<'_>]) -> bool {
    let is_name = |piece: &Piece<'_>| piece.kind == Kind::Name;
    let is_closer = |piece: &Piece<'_>| ")]}".contains(piece.text);
    let is_ended = matches!(run, [first, .., last] if ",;".contains(last.text) && (is_name(first) || is_closer(first)));
    is_ended
        || run.iter().any(is_name) && run.iter().any(|it| is_closer(it) || "([{".contains(it.text))
}
