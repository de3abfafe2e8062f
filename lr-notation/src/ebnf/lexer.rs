//! Cuts EBNF into tokens. The same mark means different things in different styles, as `[` does, so
//! this looks at what stands around it.

use super::brackets::{self, Brackets};
use super::characters::{self, Read};
use super::comments::{self, Before, Found, Unclosed};
use super::style::{DEFINERS, Style, definition, words};
use super::syntax::Token;
use crate::message::Message;
use std::ops::Range;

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

struct Lexer<'t, 'a> {
    text: &'t str,
    at: usize,
    style: &'a Style,
    lexed: Lexed<'t>,
}

/// A comment can look like a rule or hide one, so the style is told again once they are known.
pub fn lex(text: &str) -> Result<Lexed<'_>, Message> {
    let guess = Style::of(text);
    let (mut lexed, mut result) = lex_as(text, &guess);
    let style = Style::of(&without(text, &lexed.comments));
    if style != guess {
        (lexed, result) = lex_as(text, &style);
    }
    result.map(|()| lexed)
}

/// What was read, up to the first error.
fn lex_as<'t>(text: &'t str, style: &Style) -> (Lexed<'t>, Result<(), Message>) {
    let mut lexer = Lexer { text, at: 0, style, lexed: Lexed::default() };
    let result = lexer.run();
    (lexer.lexed, result)
}

/// `text` with only the line ends of its `comments`.
fn without(text: &str, comments: &[Comment<'_>]) -> String {
    let mut rest = String::new();
    let mut from = 0;
    for Comment { place, .. } in comments {
        rest += &text[from..place.start];
        rest.push(if text[place.clone()].contains('\n') { '\n' } else { ' ' });
        from = place.end;
    }
    rest + &text[from..]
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

impl Lexer<'_, '_> {
    fn run(&mut self) -> Result<(), Message> {
        while let Some(next) = self.text[self.at..].chars().next() {
            let is_blank = next.is_whitespace() || "\u{FEFF}\u{200B}".contains(next);
            self.at += if is_blank { next.len_utf8() } else { self.item(next)? };
        }
        Ok(())
    }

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
        let line = first_line(&rest[..rest.floor_char_boundary(LONGEST)]);
        if let Some(read) = characters::code_point(line) {
            return self.push_read(read, |it| Token::Text(it.into()));
        } else if let Some(length) = self.comment()?.or_else(|| self.label(line)) {
            return Ok(length);
        } else if let Some(sign) = DEFINERS.into_iter().find(|it| line.starts_with(it)) {
            return self.push(Token::Mark('='), sign.len());
        } else if let Some((sign, mark)) = MARKS.into_iter().find(|it| line.starts_with(it.0))
            && !line.starts_with("(/*")
            && !line.starts_with("(//")
        {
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
                None if characters::string(first_line(rest), next).is_some() => Err(self.too_long(next, "string")),
                None => Err(self.error(next.len_utf8(), "this string is not closed in its line")),
            },
            '[' => self.bracket(line),
            '{' if follows_symbol && let Some(length) = self.count(line) => {
                Err(self.error(length, "a count in braces means nothing in EBNF").help("write `4 * digit` for four, and options for more"))
            }
            '#' if line.starts_with("#x") => Err(self.error(2, "no character has this code")),
            '?' if !follows_symbol && let Some(end) = rest[1..].find('?') => self.push(Token::Mark('¿'), end + 2),
            '<' | '⟨' if let Some((name, _)) = line[next.len_utf8()..].split_once(['>', '⟩']) && words(name).next().is_some() => {
                let length = name.len() + 2 * next.len_utf8();
                self.push(Token::Name(Vec::from_iter(name.split_whitespace()).join(" ")), rest.ceil_char_boundary(length))
            }
            _ if "()]{}|,;?*+-…".contains(next) => self.push(Token::Mark(next), next.len_utf8()),
            _ if next.is_alphanumeric() || next == '_' => {
                let word = &rest[..name_length(rest)];
                let times = line.get(word.len()..).and_then(|it| it.trim_start().strip_prefix('*'));
                match (word.bytes().all(|it| it.is_ascii_digit()), times) {
                    (true, Some(after)) => self.push(Token::Times(word.parse().unwrap_or(usize::MAX)), line.len() - after.len()),
                    (true, None) => self.push(Token::Text(word.into()), word.len()),
                    _ if self.style.is_angled && self.style.defined.contains(word) => {
                        self.warn(word.len(), &format!("`{word}` is read as a terminal"), &format!("write `<{word}>` for the rule, or quote it"));
                        self.push(Token::Text(word.into()), word.len())
                    }
                    _ => self.push(Token::Name(word.into()), word.len()),
                }
            }
            _ => Err(self
                .error(next.len_utf8(), format!("{next:?} means nothing in EBNF"))
                .help("a rule is written `a = b, \"c\";` or `a ::= b \"c\"`, with its terminals in quotes, and a comment `(* so *)`")),
        }
    }

    fn too_long(&self, opener: char, what: &str) -> Message {
        let text = format!("a {what} may have at most {LONGEST} bytes, with its marks");
        self.error(opener.len_utf8(), text).help("cut it into several")
    }

    /// Reads the class that `line` begins with, or the `[` of an option.
    fn bracket(&mut self, line: &str) -> Result<usize, Message> {
        let inside = match brackets::classify(line, self.style) {
            Brackets::Option => {
                let is_cut_short = line.len() + char::MAX_LEN_UTF8 > LONGEST;
                if is_cut_short && !line.contains([']', ' ', '"', '\'']) {
                    return Err(self.too_long('[', "class"));
                }
                return self.push(Token::Mark('['), 1);
            }
            Brackets::DoubtfulOption(name) => {
                self.warn(
                    name.len() + 2,
                    &format!(
                        "this is read as an optional token `{name}`, not as a class of its letters"
                    ),
                    &format!(
                        "write `{name}?` for the option, or a choice of strings for the class"
                    ),
                );
                return self.push(Token::Mark('['), 1);
            }
            Brackets::DoubtfulClass(inside) => {
                self.warn(
                    inside.len() + 2,
                    "this is read as a class, which matches one character",
                    "for an option, write `( … )?`",
                );
                inside
            }
            Brackets::Class(inside) => inside,
        };
        let length = inside.len() + 2;
        if self.style.is_w3c && inside.ends_with('\\') && line[length..].starts_with(']') {
            let error = self.error(length + 1, "a backslash does not escape a `]` in EBNF");
            return Err(error.help("write `#x5D` for the bracket, or `#x5C` for the backslash"));
        }
        let read =
            characters::class(&brackets::unpadded(inside)).map_err(|it| self.error(length, it))?;
        self.push_read(Read { length, ..read }, Token::Class)
    }

    /// Reads the comment that begins here, if one does, and gives its length.
    fn comment(&mut self) -> Result<Option<usize>, Message> {
        let rest = &self.text[self.at..];
        let marked = comments::marked(rest).map_err(|Unclosed { opener }| {
            self.error(opener.len(), "this comment is never closed")
        })?;
        let found = marked.or_else(|| comments::remark(rest, self.before(), self.style));
        let Some(Found { text, length, doubt }) = found else { return Ok(None) };
        if let Some(opener) = doubt {
            self.warn(
                opener.len(),
                &format!("this `{opener}` is read as the start of a comment"),
                "quote it if it is a terminal, or else put two spaces before it",
            );
        }
        self.lexed.comments.push(Comment { text, place: self.at..self.at + length });
        Ok(Some(length))
    }

    fn before(&self) -> Before {
        let Some((token, place)) = self.lexed.tokens.last() else { return Before::Nothing };
        let comment_end = self.lexed.comments.last().map_or(0, |it| it.place.end);
        let between = &self.text[place.end.max(comment_end)..self.at];
        match token {
            _ if between.contains('\n') => Before::Nothing,
            Token::Mark(';') => Before::Terminator,
            _ if between.ends_with("  ") || between.ends_with('\t') => Before::Gap,
            Token::Mark('=' | '|' | ',' | '(' | '[' | '{') => Before::Sign,
            _ => Before::Symbol,
        }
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
        let number = line.strip_prefix(['[', '(']).unwrap_or(line);
        let after = number
            .trim_start_matches(|it: char| it.is_ascii_alphanumeric())
            .strip_prefix([']', ')', '.'])?;
        let is_first =
            self.lexed.tokens.last().is_none_or(|it| self.text[it.1.end..self.at].contains('\n'));
        if !is_first || !number.starts_with(|it: char| it.is_ascii_digit()) {
            return None;
        }
        let head = match comments::marked(after.trim_start()) {
            Ok(Some(comment)) => &after.trim_start()[comment.length..],
            _ => after,
        };
        let (name, _) = definition(head)?;
        words(name).next().map(|_| line.len() - after.len())
    }
}

fn first_line(rest: &str) -> &str {
    rest.lines().next().unwrap_or_default()
}
