//! Cuts EBNF into tokens. The same mark means different things in different styles, as `[` does, so
//! this looks at what stands around it.

use super::characters::{self, Read};
use super::syntax::Token;
use crate::message::Message;
use std::collections::BTreeSet;
use std::ops::Range;

/// Longest first.
const DEFINERS: [&str; 6] = ["::=", "∷=", ":=", "->", "→", "="];
const MARKS: [(&str, char); 9] = [
    ("...", '…'),
    ("..", '…'),
    ("(/", '['),
    ("/)", ']'),
    ("(:", '{'),
    (":)", '}'),
    (".", ';'),
    ("!", '|'),
    ("/", '|'),
];

/// The most bytes in a string or a class, and before the sign that defines a name.
const LONGEST: usize = 2_000;

pub type Placed = (Token, Range<usize>);

pub struct Comment<'a> {
    /// Without its marks.
    pub text: &'a str,
    pub place: Range<usize>,
}

#[derive(Default)]
pub struct Lexed<'a> {
    pub tokens: Vec<Placed>,
    pub comments: Vec<Comment<'a>>,
    /// The first string or class in which a backslash was read as an escape.
    pub escape: Option<Range<usize>>,
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Whether rules are defined by `::=`, where brackets mostly hold characters.
    is_w3c: bool,
    /// The words that seem to have a rule.
    defined: BTreeSet<&'a str>,
    lexed: Lexed<'a>,
}

pub fn lex(text: &str) -> Result<Lexed<'_>, Message> {
    let is_w3c = text.lines().filter_map(definition).next().is_some_and(|it| it.1 != "=");
    let heads = text.lines().filter_map(definition).map(|it| it.0);
    let defined = heads.filter_map(|it| words(it).last()).collect();
    let mut lexer = Lexer { text, at: 0, is_w3c, defined, lexed: Lexed::default() };
    while let Some(next) = text[lexer.at..].chars().next() {
        let is_blank = next.is_whitespace() || "\u{FEFF}\u{200B}".contains(next);
        lexer.at += if is_blank { next.len_utf8() } else { lexer.item(next)? };
    }
    Ok(lexer.lexed)
}

/// What stands before the sign that defines a name in `line`, and that sign.
fn definition(line: &str) -> Option<(&str, &'static str)> {
    let end = line.find(|it: char| !it.is_alphanumeric() && !" \t_-<>[]().\u{A0}".contains(it))?;
    let end =
        if line[..end].ends_with("->") { end - 2 } else { line[..end].find("->").unwrap_or(end) };
    Some((&line[..end], DEFINERS.into_iter().find(|it| line[end..].starts_with(it))?))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}

/// The length of the name that `rest` begins with. A hyphen may stand between its letters.
fn name_length(rest: &str) -> usize {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let ends = |&(at, it): &(usize, char)| {
        !(is_letter(it) || it == '-' && rest[at + 1..].starts_with(is_letter))
    };
    let end = rest.char_indices().find(ends).map_or(rest.len(), |it| it.0);
    // `E'` is a name, unless the quote opens a string.
    let primes = rest[end..].len() - rest[end..].trim_start_matches(['\'', '′']).len();
    let line =
        rest[end + primes..].chars().take(LONGEST).take_while(|&it| it != '\n').collect::<String>();
    let is_primed =
        line.chars().next().is_none_or(|it| it.is_whitespace() || ",;.|)]}".contains(it))
            && line.chars().nth(1) != Some('\'');
    if is_primed { end + primes } else { end }
}

impl<'a> Lexer<'a> {
    fn error(&self, length: usize, text: impl Into<String>) -> Message {
        Message::error(self.at..self.at + length, text)
    }

    fn push(&mut self, token: Token, length: usize) -> Result<usize, Message> {
        self.lexed.tokens.push((token, self.at..self.at + length));
        Ok(length)
    }

    fn push_read<T>(
        &mut self,
        read: Read<T>,
        token: impl FnOnce(T) -> Token,
    ) -> Result<usize, Message> {
        if read.has_escape {
            self.lexed.escape.get_or_insert(self.at..self.at + read.length);
        }
        self.push(token(read.value), read.length)
    }

    /// Reads what begins with `next`, and gives its length.
    fn item(&mut self, next: char) -> Result<usize, Message> {
        let rest = &self.text[self.at..];
        let line = rest[..rest.floor_char_boundary(LONGEST)].lines().next().unwrap_or_default();
        if let Some(read) = characters::code_point(line) {
            return self.push_read(read, |it| Token::Text(it.into()));
        } else if let Some(length) = self.comment(rest)?.or_else(|| self.label(line)) {
            return Ok(length);
        } else if let Some(sign) = DEFINERS.into_iter().find(|it| line.starts_with(it)) {
            return self.push(Token::Mark('='), sign.len());
        } else if let Some((sign, mark)) = MARKS.into_iter().find(|it| line.starts_with(it.0)) {
            return self.push(Token::Mark(mark), sign.len());
        }
        let follows_symbol = self.lexed.tokens.last().is_some_and(|it| match it.0 {
            Token::Mark(mark) => ")]}*+?".contains(mark),
            Token::Times(_) => false,
            _ => true,
        });
        match next {
            '"' | '\'' | '`' | '“' | '‘' => match characters::string(line, next) {
                Some(read) => self.push_read(read, Token::Text),
                None => Err(self.error(next.len_utf8(), "this string is not closed in its line")),
            },
            '[' if let Some(inside) = self.class(line) => {
                let length = inside.len() + 2;
                let read = characters::class(inside).map_err(|it| self.error(length, it))?;
                self.push_read(Read { length, ..read }, Token::Class)
            }
            '?' if !follows_symbol && let Some(end) = rest[1..].find('?') => self.push(Token::Mark('¿'), end + 2),
            '<' | '⟨' if let Some((name, _)) = line[next.len_utf8()..].split_once(['>', '⟩']) && words(name).next().is_some() => {
                let length = name.len() + 2 * next.len_utf8();
                self.push(Token::Name(Vec::from_iter(name.split_whitespace()).join(" ")), rest.ceil_char_boundary(length))
            }
            _ if "()[]{}|,;?*+-…".contains(next) => self.push(Token::Mark(next), next.len_utf8()),
            _ if next.is_alphanumeric() || next == '_' => {
                let word = &rest[..name_length(rest)];
                let times = line.get(word.len()..).and_then(|it| it.trim_start().strip_prefix('*'));
                match (word.bytes().all(|it| it.is_ascii_digit()), times) {
                    (true, Some(after)) => self.push(Token::Times(word.parse().unwrap_or(usize::MAX)), line.len() - after.len()),
                    (true, None) => self.push(Token::Text(word.into()), word.len()),
                    _ => self.push(Token::Name(word.into()), word.len()),
                }
            }
            _ => Err(self
                .error(next.len_utf8(), format!("{next:?} means nothing in EBNF"))
                .help("a rule is written `a = b, \"c\";` or `a ::= b \"c\"`, with its terminals in quotes")),
        }
    }

    /// The length of the comment that `rest` begins with. W3C's constraints count as comments.
    fn comment(&mut self, rest: &'a str) -> Result<Option<usize>, Message> {
        let constraint = rest.strip_prefix('[').map(str::trim_start).filter(|it| {
            ["wfc:", "vc:", "nsc:"]
                .iter()
                .any(|name| it.get(..name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name)))
        });
        let marks = [("(*", "*)"), ("/*", "*/"), ("//", "\n"), ("#", "\n")]
            .into_iter()
            .find(|it| rest.starts_with(it.0));
        let Some((opener, closer)) = marks.or(constraint.map(|_| ("[", "]"))) else {
            return Ok(None);
        };
        let (mut end, mut depth) = (opener.len(), 1);
        while depth > 0 {
            let Some(close) =
                rest[end..].find(closer).or((closer == "\n").then(|| rest.len() - end))
            else {
                return Err(self.error(opener.len(), "this comment is never closed"));
            };
            // ISO's comments nest, and may quote their own marks.
            let inner = rest[end..end + close]
                .match_indices("(*")
                .filter(|it| !rest[end + it.0 + 2..].starts_with(['"', '\'']));
            depth += if opener == "(*" { inner.count() } else { 0 };
            end += close + closer.len();
            depth -= usize::from(opener != "(*" || !is_quoted(rest, end));
        }
        let (text, length) = (&rest[opener.len()..end - closer.len()], end.min(rest.len()));
        self.lexed.comments.push(Comment { text, place: self.at..self.at + length });
        Ok(Some(length))
    }

    /// The length of a rule's number, such as `[4a]`, `(2)` or `3.`, at the start of `line`.
    fn label(&self, line: &str) -> Option<usize> {
        let before = self.text[..self.at].trim_end_matches([' ', '\t']);
        let number = line.strip_prefix(['[', '(']).unwrap_or(line);
        let after = number
            .trim_start_matches(|it: char| it.is_ascii_alphanumeric())
            .strip_prefix([']', ')', '.'])?;
        let is_label = number.starts_with(|it: char| it.is_ascii_digit())
            && (before.is_empty() || before.ends_with('\n'));
        (is_label && definition(after).is_some_and(|it| words(it.0).next().is_some()))
            .then(|| line.len() - after.len())
    }

    /// What is inside the brackets that `line` begins with, if that is characters and not an option.
    fn class(&self, line: &'a str) -> Option<&'a str> {
        let inside = line[1..].split_once(']').map(|it| it.0).filter(|it| !it.is_empty())?;
        let is_range = |it: &[char]| {
            let is_single = |at: usize| !it[at].is_alphanumeric() || it.get(at + 1) == Some(&'-');
            it[2] == '-'
                && it[1].is_alphanumeric()
                && it[3].is_alphanumeric()
                && it[1] < it[3]
                && (is_single(0) || !it[4].is_lowercase())
        };
        let padded: Vec<char> = format!(" {inside} ").chars().collect();
        let has_range = padded.windows(5).any(is_range) || inside.contains("#x");
        let has_string = inside.trim().chars().next().is_some_and(|quote| {
            "\"'“‘`".contains(quote)
                && characters::string(line[1..].trim_start(), quote).is_some_and(|it| {
                    !it.value.is_empty() && (it.length <= inside.len() || it.value.starts_with(']'))
                })
        });
        let is_name =
            |word: &str| self.defined.contains(word) && (word.chars().count() > 1 || !has_range);
        let is_spaced = inside.split_whitespace().count() > 1
            || inside.starts_with(' ') && inside.ends_with(' ');
        let is_phrase = is_spaced
            && words(inside).any(|it| it.len() > 1)
            && !has_range
            && !inside.contains('\\');
        let is_token =
            inside.len() > 2 && inside.bytes().all(|it| it.is_ascii_uppercase() || it == b'_');
        let is_angled = inside
            .trim_start()
            .strip_prefix('<')
            .is_some_and(|it| it.starts_with(char::is_alphabetic));
        let is_option =
            has_string || is_angled || is_phrase || is_token || words(inside).any(is_name);
        (inside.starts_with('^') || !is_option && (self.is_w3c || has_range)).then_some(inside)
    }
}

/// Whether the two bytes before `end` stand between like quotes.
fn is_quoted(text: &str, end: usize) -> bool {
    ['"', '\''].into_iter().any(|it| text[..end - 2].ends_with(it) && text[end..].starts_with(it))
}
