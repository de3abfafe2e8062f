//! Finds where the text of an f-string ends.

/// How an f-string began.
#[derive(Clone, Copy, PartialEq)]
pub struct Quotes {
    closer: &'static str,
    pub is_raw: bool,
}

/// What comes next in an f-string's text or in a format.
pub enum Piece {
    Text(usize),
    /// The `{` of a field.
    Field,
    /// The closing quotes, and their length.
    Closer(usize),
    /// A format has no more text.
    FormatEnd,
    Fail(&'static str, usize),
}

impl Quotes {
    /// Those of `opener`, such as `rf'''`.
    pub fn of(opener: &str) -> Self {
        let closer = ["'''", "\"\"\"", "'"].into_iter().find(|it| opener.ends_with(it));
        Self { closer: closer.unwrap_or("\""), is_raw: opener.contains(['r', 'R']) }
    }

    /// The piece at the start of `rest`.
    pub fn piece(self, rest: &str, is_format: bool) -> Piece {
        match (self.text_length(rest.as_bytes(), is_format), rest.as_bytes()) {
            (length @ 1.., _) => Piece::Text(length),
            (_, [b'{', ..]) => Piece::Field,
            _ if is_format => Piece::FormatEnd,
            (_, [b'}', ..]) => Piece::Fail("a `}` in an f-string must be doubled", 1),
            (_, [0, ..]) => Piece::Fail("source code cannot hold a null character", 1),
            (_, [] | [b'\n' | b'\r', ..]) => Piece::Fail("this f-string is never closed", 0),
            _ => Piece::Closer(self.closer.len()),
        }
    }

    fn text_length(self, text: &[u8], is_format: bool) -> usize {
        let mut length = 0;
        loop {
            length += match &text[length..] {
                [b'{', b'{', ..] | [b'}', b'}', ..] if !is_format => 2,
                [] | [b'{' | b'}' | 0, ..] => return length,
                [b'\n' | b'\r', ..] if self.closer.len() == 1 => return length,
                rest @ [b'"' | b'\'', ..] if rest.starts_with(self.closer.as_bytes()) => {
                    return length;
                }
                [b'\\', b'N', b'{', name @ ..] if !self.is_raw => {
                    let is_in_name = |it: &&u8| it.is_ascii_alphanumeric() || b" -".contains(it);
                    let end = name.iter().take_while(is_in_name).count();
                    3 + end + usize::from(name.get(end) == Some(&b'}'))
                }
                [b'\\', b'\r', b'\n', ..] => 3,
                [b'\\', b'\\' | b'"' | b'\'' | b'\n' | b'\r', ..] => 2,
                _ => 1,
            };
        }
    }
}
