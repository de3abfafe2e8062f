//! Cuts EBNF into tokens. The same mark means different things in different styles, as `[` does, so
//! this looks at what stands around it.

use super::brackets::{self, words};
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
    pub warnings: Vec<Message>,
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Whether rules are defined by `::=`, with no braces or angles. Then brackets mostly hold characters.
    is_w3c: bool,
    /// Whether the name of each rule stands in angle brackets.
    is_angled: bool,
    /// The words that seem to have a rule.
    defined: BTreeSet<&'a str>,
    lexed: Lexed<'a>,
}

pub fn lex(text: &str) -> Result<Lexed<'_>, Message> {
    let heads = text.lines().filter_map(definition).map(|it| it.0);
    let is_angled = heads.clone().all(|it| it.contains('<'));
    let has_braces = text
        .lines()
        .filter(|it| definition(it).is_some())
        .any(|it| it.contains(" {") && !it.contains("/*"));
    let is_w3c = !is_angled
        && !has_braces
        && text.lines().find_map(definition).is_some_and(|it| it.1 != "=");
    let defined = heads
        .filter(|it| !is_angled || words(it).count() == 1 || !it.trim_start().starts_with('<'))
        .filter_map(|it| words(it).last())
        .collect();
    let mut lexer = Lexer { text, at: 0, is_w3c, is_angled, defined, lexed: Lexed::default() };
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

    fn warn(&mut self, length: usize, text: &str, help: &str) {
        self.lexed.warnings.push(Message::warning(self.at..self.at + length, text).help(help));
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
            '[' if let Some(inside) = brackets::class(line, self.is_w3c, &self.defined) => {
                let length = inside.len() + 2;
                let read = characters::class(&brackets::unpadded(inside)).map_err(|it| self.error(length, it))?;
                if brackets::may_be_option(inside) {
                    self.warn(length, "this is read as a class, which matches one character", "for an option, write `( … )?`");
                }
                self.push_read(Read { length, ..read }, Token::Class)
            }
            '{' if follows_symbol && let Some(length) = self.count(line) => {
                Err(self.error(length, "a count in braces means nothing in EBNF").help("write `4 * digit` for four, and options for more"))
            }
            '#' if line.starts_with("#x") => Err(self.error(2, "no character has this code")),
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
                    _ if self.is_angled && self.defined.contains(word) => {
                        self.warn(word.len(), &format!("`{word}` is read as a terminal"), &format!("write `<{word}>` for the rule, or quote it"));
                        self.push(Token::Text(word.into()), word.len())
                    }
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
            .find(|it| rest.starts_with(it.0) && (it.0 != "#" || self.is_remark(rest)));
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

    /// Whether the `#` that `rest` begins with is before words, and not a terminal without its quotes.
    fn is_remark(&self, rest: &str) -> bool {
        let Some((token, place)) = self.lexed.tokens.last() else { return true };
        let line = rest.lines().next().unwrap_or_default();
        let is_apart = *token == Token::Mark(';') || self.text[place.end..self.at].contains('\n');
        !line.starts_with("#x")
            && (is_apart
                || line.starts_with("# ")
                    && !line.contains(['|', '"'])
                    && words(line).next().is_some())
    }

    /// The length of a regex's count, such as `{2,3}`, that touches the symbol before `line`.
    fn count(&self, line: &str) -> Option<usize> {
        let inside = line[1..].split_once('}')?.0;
        let is_count =
            !inside.is_empty() && inside.bytes().all(|it| it.is_ascii_digit() || it == b',');
        (is_count && self.lexed.tokens.last()?.1.end == self.at).then_some(inside.len() + 2)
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
}

/// Whether the two bytes before `end` stand between like quotes.
fn is_quoted(text: &str, end: usize) -> bool {
    ['"', '\''].into_iter().any(|it| text[..end - 2].ends_with(it) && text[end..].starts_with(it))
}
