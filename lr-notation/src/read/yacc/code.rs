//! Scan hooks that find the end of the C in a yacc file, and C's escapes.

/// The length of the string, character or comment that `rest` begins with, or else 1.
///
/// A quote that is not closed on its line is a mere mark, as in C++'s `1'000`.
fn opaque(rest: &[u8]) -> usize {
    let find = |end: &[u8]| {
        rest[2..]
            .windows(end.len())
            .position(|it| it == end)
            .map_or(rest.len(), |at| 2 + at + end.len())
    };
    match *rest {
        [b'/', b'*', ..] => find(b"*/"),
        [b'/', b'/', ..] => find(b"\n"),
        [quote @ (b'"' | b'\''), ..] => {
            let mut length = 1;
            while let Some(&byte) = rest.get(length).filter(|&&byte| byte != b'\n') {
                length += if byte == b'\\' { 2 } else { 1 };
                if byte == quote {
                    return length;
                }
            }
            1
        }
        _ => 1,
    }
}

/// What a text begins with, and its length.
enum Lexeme {
    Opening(usize),
    Closing(usize),
    Other(usize),
}

/// The length up to the bracket that closes one already open.
fn closing(text: &str, first: impl Fn(&[u8]) -> Lexeme) -> Option<usize> {
    let (mut depth, mut length) = (1_usize, 0);
    while depth > 0 {
        (depth, length) =
            match first(text.as_bytes().get(length..).filter(|rest| !rest.is_empty())?) {
                Lexeme::Opening(passed) => (depth + 1, length + passed),
                Lexeme::Closing(passed) => (depth - 1, length + passed),
                Lexeme::Other(passed) => (depth, length + passed),
            };
    }
    Some(length)
}

/// After `{`.
pub fn braced(rest: &str) -> Option<usize> {
    closing(rest, |rest| match rest {
        [b'{', ..] => Lexeme::Opening(1),
        [b'}', ..] => Lexeme::Closing(1),
        [b'<', b'<', ..] => Lexeme::Other(2),
        [b'<', b'%', ..] => Lexeme::Opening(2),
        [b'%', b'>', ..] => Lexeme::Closing(2),
        _ => Lexeme::Other(opaque(rest)),
    })
}

/// After `%{`.
pub fn prologue(rest: &str) -> Option<usize> {
    closing(rest, |rest| {
        if rest.starts_with(b"%}") { Lexeme::Closing(2) } else { Lexeme::Other(opaque(rest)) }
    })
}

/// After the `<` of a type tag.
pub fn tag(rest: &str) -> Option<usize> {
    closing(rest, |rest| match rest {
        [b'-', b'>', ..] => Lexeme::Other(2),
        [b'<', ..] => Lexeme::Opening(1),
        [b'>', ..] => Lexeme::Closing(1),
        _ => Lexeme::Other(1),
    })
}

/// The text of a C string or character, which has its quotes.
pub fn unquote(quoted: &str) -> String {
    let (mut rest, mut text) = (&quoted[1..quoted.len() - 1], String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text += plain;
        let number = |skip: usize, radix: u32, most: usize| {
            let length =
                escape[skip..].chars().take(most).take_while(|it| it.is_digit(radix)).count();
            Some((
                char::from_u32(u32::from_str_radix(&escape[skip..skip + length], radix).ok()?)?,
                skip + length,
            ))
        };
        let first = escape.chars().next().unwrap_or('\\');
        let (character, length) = match first {
            '0'..='7' => number(0, 8, 3),
            'x' | 'U' => number(1, 16, 8),
            'u' => number(1, 16, 4),
            _ => "abtnvfr".find(first).map(|index| (char::from(7 + index as u8), 1)),
        }
        .unwrap_or((first, first.len_utf8()));
        text.push(character);
        rest = escape.get(length..).unwrap_or_default();
    }
    text + rest
}
