//! Warns of what is a grammar as it stands, but hardly the one that was meant.

use super::margins::{comment_mark, is_set_apart};
use super::syntax::{Alternative, Kind, Piece, Rule, extent};
use super::words::{self, glue, is_one_capital, runs};
use crate::message::Message;
use crate::names::is_epsilon;
use lr_core::text::{latin, nearest};
use std::collections::{BTreeMap, BTreeSet};

/// The most warnings. More would only hide the first.
const MOST: usize = 10;
/// The most names that are compared in the search for slips.
const MOST_COMPARISONS: usize = 50_000;

const QUOTE_IT: &str = "quote the terminal if you mean it";

/// What the whole file tells about its words.
struct Doubts<'a> {
    text: &'a str,
    nonterminals: &'a BTreeSet<String>,
    /// Whether each character is a symbol.
    compact: bool,
    are_capitals: bool,
    has_epsilon: bool,
    /// The nonterminals, by how they look.
    looks: BTreeMap<String, &'a str>,
    uses: BTreeMap<&'a str, usize>,
    comparisons: usize,
}

/// The first doubt about each alternative, without repeats.
pub fn warnings(
    text: &str,
    rules: &[Rule<'_>],
    nonterminals: &BTreeSet<String>,
    compact: bool,
) -> Vec<Message> {
    let mut uses = BTreeMap::new();
    for piece in rules.iter().flat_map(|it| &it.alternatives).flat_map(|it| &it.pieces) {
        *uses.entry(piece.text).or_default() += 1;
    }
    let mut doubts = Doubts {
        text,
        nonterminals,
        compact,
        are_capitals: nonterminals.iter().all(|it| is_one_capital(it)),
        has_epsilon: uses.keys().any(|it| is_epsilon(it)),
        looks: nonterminals.iter().map(|it| (latin(it), it.as_str())).collect(),
        uses,
        comparisons: 0,
    };
    let mut said = BTreeSet::new();
    let all = rules.iter().flat_map(|rule| (0..rule.alternatives.len()).map(move |it| (rule, it)));
    let all = all.filter_map(|(rule, index)| doubts.first(rule, index));
    all.filter(|it| said.insert(it.text.clone())).take(MOST).collect()
}

fn warn(pieces: &[Piece<'_>], text: impl Into<String>, help: impl std::fmt::Display) -> Message {
    Message::warning(extent(pieces), text).help(help)
}

impl Doubts<'_> {
    fn first(&mut self, rule: &Rule<'_>, index: usize) -> Option<Message> {
        let pieces = &rule.alternatives[index].pieces[..];
        if pieces.is_empty() {
            return self.leading_bar(rule).filter(|_| index == 0);
        }
        (self.epsilon(rule, pieces).or_else(|| self.comment(pieces)))
            .or_else(|| self.arrow(rule, pieces))
            .or_else(|| self.quote(pieces).or_else(|| other_bar(pieces)))
            .or_else(|| pieces.chunks(1).find_map(|it| self.name(it, pieces)))
    }

    fn is_rule(&self, piece: &Piece<'_>) -> bool {
        self.nonterminals.contains(&glue(std::slice::from_ref(piece)))
    }

    fn leading_bar(&self, rule: &Rule<'_>) -> Option<Message> {
        let [Alternative { opener: arrow, .. }, Alternative { opener: bar, .. }, ..] =
            &rule.alternatives[..]
        else {
            return None;
        };
        self.text[arrow.end..bar.start].contains('\n').then(|| {
            Message::warning(bar.clone(), format!("`{}` has an empty alternative before this `|`", rule.head))
                .help("move the first alternative up to the arrow; write `ε` there if you mean the empty one")
        })
    }

    fn epsilon(&self, rule: &Rule<'_>, pieces: &[Piece<'_>]) -> Option<Message> {
        let is_named = |it: &&[Piece<'_>]| {
            it[0].text.eq_ignore_ascii_case("epsilon") && !is_epsilon(it[0].text)
        };
        let own = pieces.chunks(1).find(is_named).filter(|_| pieces.len() > 1);
        let text = glue(own.unwrap_or(pieces));
        // A word that is often a terminal is in doubt only if it has no peer, as `null` has in `true`.
        let is_peer = |other: &Alternative<'_>| match &other.pieces[..] {
            [only] if text == "e" => ["d", "f", "E"].contains(&only.text),
            [only] => only.text != text && !self.is_rule(only),
            _ => false,
        };
        let is_weak = || {
            ["e", "null", "nil", "none", "^", "#", "@", "&", "∅", "ø"]
                .contains(&&text.to_lowercase()[..])
                && text != "E"
                && !self.has_epsilon
                && rule.alternatives.len() > 1
                && !rule.alternatives.iter().any(is_peer)
        };
        let is_misspelt = text.len() > 5
            && text.starts_with("ep")
            && text != "epsilon"
            && nearest(&text, ["epsilon"]).is_some();
        let is_doubtful =
            own.is_some() || is_misspelt || words::may_mean_epsilon(&text) || is_weak();
        (is_doubtful && !self.nonterminals.contains(&text)).then(|| {
            let help = format!("the empty string is `ε`; {QUOTE_IT}");
            warn(own.unwrap_or(pieces), format!("`{text}` is read as a terminal"), help)
        })
    }

    /// A comment with too weak a sign, or in another language's marks.
    fn comment(&self, pieces: &[Piece<'_>]) -> Option<Message> {
        let is_word = |piece: &Piece<'_>| {
            piece.kind == Kind::Name && !self.is_rule(piece) && piece.text.len() > 1
        };
        let mut at = 0;
        let own = runs(pieces).find_map(|run| {
            let (rest, text) = (&pieces[at..], &self.text[run[0].place.start..]);
            let is_first = std::mem::replace(&mut at, pieces.len() - rest.len() + run.len()) == 0;
            let mut words = rest.iter().take(16).filter(|it| it.kind != Kind::Mark);
            let is_prose = words
                .next()
                .is_some_and(|it| is_word(it) && (self.uses[it.text] == 1 || words.any(is_word)));
            let is_apart = is_set_apart(self.text, &run[0]);
            let is_comment = match text {
                _ if text.starts_with("/*") || text.starts_with("(*") => is_prose,
                _ if comment_mark(text).is_some() || text.starts_with("-- ") => {
                    is_prose && !is_first
                }
                _ => {
                    ["--", "%", ";", "("].iter().any(|it| text.starts_with(it))
                        && is_apart
                        && is_prose
                        && !is_first
                }
            };
            is_comment.then_some(rest)
        })?;
        let help = "a comment starts with `#` or `//`, on a line of its own or after two spaces; quote the terminals if you mean them";
        Some(warn(own, "this is read as symbols, not as a comment", help))
    }

    /// The rule's own arrow, or any that a name stands before as if it began a rule.
    /// `T -> T -> T` is how books write the types of functions.
    fn arrow(&self, rule: &Rule<'_>, pieces: &[Piece<'_>]) -> Option<Message> {
        let own = &self.text[rule.alternatives[0].opener.clone()];
        let at = (0..pieces.len()).find(|&at| {
            let rest = &self.text[pieces[at].place.start..];
            let begins_rule = at > 1
                && pieces[at - 1].kind != Kind::Mark
                && ([";", ",", ".", ")"].contains(&pieces[at - 2].text)
                    && self.is_rule(&pieces[at - 1])
                    || is_set_apart(self.text, &pieces[at - 1]));
            rest.starts_with(own) && !(at == 1 && self.is_rule(&pieces[0]))
                || begins_rule && ["->", "→", "::="].iter().any(|it| rest.starts_with(it))
        })?;
        Some(warn(
            &pieces[at.saturating_sub(1)..][..1],
            "this is read as more of the same alternative",
            "start each rule on a line of its own, or quote an arrow that is a terminal",
        ))
    }

    /// A quote that is part of a terminal, or two around nothing but terminals.
    fn quote(&self, pieces: &[Piece<'_>]) -> Option<Message> {
        let is_quote = |piece: &Piece<'_>| ["\"", "'", "“", "”", "‘", "`"].contains(&piece.text);
        let glued = runs(pieces).find(|run| {
            run.len() > 1
                && run.iter().any(is_quote)
                && !run.iter().any(|it| self.is_rule(it) || it.text == "\\")
        });
        let pair = pieces.iter().position(is_quote).and_then(|from| {
            let pair = &pieces[from..=from + 1 + pieces[from + 1..].iter().position(is_quote)?];
            pair.iter().all(|it| !self.is_rule(it)).then_some(pair)
        });
        let own = glued.filter(|_| !self.compact).or(pair)?;
        Some(warn(
            own,
            "a quote here is read as a terminal, or as part of one",
            "close the quote; a space at the start or end of a terminal is written `\\ `",
        ))
    }

    /// `own` is one piece of `pieces`.
    fn name(&mut self, own: &[Piece<'_>], pieces: &[Piece<'_>]) -> Option<Message> {
        let (text, kind) = (glue(own), own[0].kind);
        if !matches!(kind, Kind::Name | Kind::Angled) || self.nonterminals.contains(&text) {
            return None;
        }
        let twin = |text: &str| {
            self.looks.get(&latin(text)).filter(|&&it| it != text).map(|it| (text.to_owned(), *it))
        };
        let mut letters = text.chars().filter(|_| self.compact).map(String::from);
        if let Some((text, twin)) = twin(&text).or_else(|| {
            letters.find_map(|it| twin(&it).filter(|_| !self.nonterminals.contains(&it)))
        }) {
            let text = format!(
                "`{text}` is read as a terminal: it only looks like `{twin}`, and is of another alphabet"
            );
            return Some(warn(own, text, "type the two in the same keyboard layout"));
        }
        if kind == Kind::Angled {
            let help = match self.nearest(&text) {
                Some(name) => format!("did you mean `{name}`?"),
                None => "give it a rule, or write a terminal without the angle brackets".into(),
            };
            return Some(warn(
                own,
                format!("`{text}` has no rule, so it is read as a terminal"),
                help,
            ));
        }
        if self.compact {
            let word =
                words::word_in(&text).filter(|_| !words::is_empty(pieces, self.nonterminals))?;
            let text = format!(
                "`{word}` is read as {} terminals, as no alternative has a space",
                word.chars().count()
            );
            return Some(warn(
                own,
                text,
                format!("write `\"{word}\"` for one terminal, or put spaces between all symbols"),
            ));
        }
        let mut capitals = text.chars().filter(|it| it.is_uppercase()).peekable();
        if self.are_capitals
            && capitals.peek().is_some()
            && capitals.all(|it| self.nonterminals.contains(&it.to_string()))
            && !text.ends_with('\'')
            && !words::is_empty(pieces, self.nonterminals)
        {
            let text =
                format!("`{text}` is read as one terminal, as other alternatives have spaces");
            return Some(warn(
                own,
                text,
                format!("put spaces between all symbols, or between none; {QUOTE_IT}"),
            ));
        }
        let is_capital =
            |it: &&str| it.starts_with(char::is_uppercase) && !self.nonterminals.contains(*it);
        if self.are_capitals
            && is_one_capital(&text)
            && self.uses.keys().copied().filter(is_capital).count() == 1
        {
            return Some(warn(
                own,
                format!("`{text}` has no rule, so it is read as a terminal"),
                "give it a rule, or quote it",
            ));
        }
        // `NUMBER` beside a rule `number`, or `digit` beside `digits`, is no slip.
        let is_alone =
            runs(pieces).take(64).any(|run| run.len() == 1 && run[0].place == own[0].place);
        let is_rare = is_alone && self.uses[own[0].text] == 1 && text.chars().count() > 3;
        let meant =
            is_rare.then(|| self.nearest(&text)).flatten().filter(|it| is_slip(&text, it))?;
        Some(warn(
            own,
            format!("`{text}` has no rule, so it is read as a terminal"),
            format!("did you mean `{meant}`? If not, quote it"),
        ))
    }

    fn nearest(&mut self, name: &str) -> Option<String> {
        self.comparisons += self.nonterminals.len();
        let bare = |name: &'_ str| name.trim_matches(['<', '>', '⟨', '⟩']).to_owned();
        let known = self.nonterminals.iter().filter(|_| self.comparisons <= MOST_COMPARISONS);
        let found =
            nearest(&bare(name), known.clone().map(|it| it.trim_matches(['<', '>', '⟨', '⟩'])))?;
        known.into_iter().find(|it| bare(it) == found).cloned()
    }
}

/// A mark that only looks like `|`.
fn other_bar(pieces: &[Piece<'_>]) -> Option<Message> {
    let own = pieces.chunks(1).find(|it| {
        it[0].kind != Kind::Quoted && it[0].text.contains(['｜', '∣', '¦', '│', '❘', 'ǀ'])
    })?;
    Some(warn(
        own,
        format!("`{}` is read as a terminal", own[0].text),
        format!("alternatives are parted by `|`; {QUOTE_IT}"),
    ))
}

/// Whether `typed` is `meant` with two neighbours swapped, or a letter too few or too many inside.
fn is_slip(typed: &str, meant: &str) -> bool {
    let (typed, meant): (Vec<char>, Vec<char>) = (typed.chars().collect(), meant.chars().collect());
    let same = typed.iter().zip(&meant).take_while(|(a, b)| a == b).count();
    match (&typed[same..], &meant[same..]) {
        ([a, b, typed @ ..], [c, d, meant @ ..]) if (a, b) == (d, c) => typed == meant,
        (typed, meant) => {
            same > 0
                && typed.len().min(meant.len()) > 0
                && (typed[1..] == *meant || meant[1..] == *typed)
        }
    }
}
