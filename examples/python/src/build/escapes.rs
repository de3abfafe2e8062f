//! Decodes the text between the quotes of a literal.

use super::builder::Checked;

/// What is special in a literal's text, besides its line ends.
#[derive(Clone, Copy)]
pub struct Escapes {
    /// It is not raw.
    pub backslashes: bool,
    /// It is an f-string's, so each brace is doubled.
    pub braces: bool,
    /// It is no bytes literal, so it has `\u`, `\U` and `\N`.
    pub unicode: bool,
}

impl Escapes {
    /// Those of source code that is shown as it is.
    pub const NONE: Self = Self { backslashes: false, braces: false, unicode: true };
    /// Those of an f-string that is not raw.
    pub const FSTRING: Self = Self { backslashes: true, braces: true, unicode: true };

    /// The value of `text`, if that differs from it. In a bytes literal, each character's low
    /// eight bits are a byte.
    #[inline]
    pub(super) fn decode(self, text: &str) -> Checked<Option<String>> {
        if self.find(text).is_some() { self.rewrite(text).map(Some) } else { Ok(None) }
    }

    /// The first place at which `text` does not stand for itself.
    #[inline]
    fn find(self, text: &str) -> Option<usize> {
        let escape = if self.backslashes { b'\\' } else { b'\r' };
        if self.braces {
            text.bytes().position(|byte| byte == escape || matches!(byte, b'\r' | b'{' | b'}'))
        } else {
            memchr::memchr2(escape, b'\r', text.as_bytes())
        }
    }

    fn rewrite(self, mut rest: &str) -> Checked<String> {
        let mut value = String::with_capacity(rest.len());
        while let Some(at) = self.find(rest) {
            value.push_str(&rest[..at]);
            let (character, length) = match rest.as_bytes()[at..] {
                [b'\\', ..] => self.escape(&rest[at + 1..]).map(|(it, length)| (it, length + 1))?,
                [b'\r', b'\n', ..] => (Some('\n'), 2),
                [b'{', b'{', ..] => (Some('{'), 2),
                [b'}', b'}', ..] => (Some('}'), 2),
                [b'\r', ..] => (Some('\n'), 1),
                _ => (rest[at..].chars().next(), 1),
            };
            value.extend(character);
            rest = &rest[at + length..];
        }
        Ok(value + rest)
    }

    /// What a backslash before `rest` stands for, and how much of `rest` belongs to it.
    fn escape(self, rest: &str) -> Checked<(Option<char>, usize)> {
        let (character, length) = match *rest.as_bytes() {
            [b'\r', b'\n', ..] => return Ok((None, 2)),
            [b'\n' | b'\r', ..] => return Ok((None, 1)),
            [same @ (b'\\' | b'\'' | b'"'), ..] => (same.into(), 1),
            [b'a', ..] => ('\x07', 1),
            [b'b', ..] => ('\x08', 1),
            [b'f', ..] => ('\x0c', 1),
            [b'n', ..] => ('\n', 1),
            [b'r', ..] => ('\r', 1),
            [b't', ..] => ('\t', 1),
            [b'v', ..] => ('\x0b', 1),
            [b'0'..=b'7', ..] => {
                let length =
                    rest.bytes().take(3).take_while(|it| matches!(it, b'0'..=b'7')).count();
                (numbered(rest.get(..length), 8)?, length)
            }
            [b'x', ..] => (numbered(rest.get(1..3), 16)?, 3),
            [b'u', ..] if self.unicode => (numbered(rest.get(1..5), 16)?, 5),
            [b'U', ..] if self.unicode => (numbered(rest.get(1..9), 16)?, 9),
            [b'N', ..] if self.unicode => {
                let name = rest.strip_prefix("N{").and_then(|it| it.split_once('}'));
                let (name, _) = name.ok_or("`\\N` needs a name in braces")?;
                let character = unicode_names2::character(name);
                (character.ok_or("no character has the name in this `\\N`")?, name.len() + 3)
            }
            _ => ('\\', 0),
        };
        Ok((Some(character), length))
    }
}

/// The character whose code `digits` give.
fn numbered(digits: Option<&str>, radix: u32) -> Checked<char> {
    let append = |code: u32, digit: char| Some(code * radix + digit.to_digit(radix)?);
    match digits.and_then(|digits| digits.chars().try_fold(0, append)) {
        None => Err("an escape in this string has too few digits"),
        Some(0xD800..=0xDFFF) => Ok(char::REPLACEMENT_CHARACTER),
        Some(code) => char::from_u32(code).ok_or("an escape in this string is past U+10FFFF"),
    }
}
