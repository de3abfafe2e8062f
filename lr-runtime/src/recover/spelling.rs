//! How likely it is that one spelling was typed for another.

/// What languages spell differently, or people mix up.
const CONFUSED: &[&[&str]] = &[
    &["!=", "~=", "<>", "/=", "!==", "=/="],
    &["=", "==", ":=", "==="],
    &["&&", "and"],
    &["||", "or"],
    &["!", "not"],
    &["->", "=>"],
    &["<=", "=<"],
    &[">=", "=>"],
    &["**", "^"],
    &["elif", "elsif", "elseif", "else if"],
    &["nil", "null", "none"],
    &["function", "func", "fun", "fn", "def"],
];

/// The longest text that is compared.
pub const LONGEST: usize = 32;

/// How near two spellings are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    /// A slip of the finger in a word, or another language's spelling.
    Close,
    /// A slip in something so short that it may be chance.
    Faint,
}

/// A text that may be a slip.
pub struct Typed<'a> {
    text: &'a [u8],
    /// One bit for each group of [`CONFUSED`] that has it.
    groups: u16,
}

impl<'a> Typed<'a> {
    #[inline]
    pub fn new(text: &'a [u8]) -> Self {
        let bits = CONFUSED.iter().enumerate().map(|(bit, it)| u16::from(has(it, text)) << bit);
        Self { text, groups: bits.sum() }
    }

    /// What it may be like has one of these among its [`initials`].
    #[inline]
    pub fn initials(&self) -> u64 {
        if self.groups != 0 || self.text.len() == 1 { u64::MAX } else { initials(self.text) }
    }

    /// How near it is to `meant`, if it is near but not the same.
    #[inline]
    pub fn likeness(&self, meant: &[u8]) -> Option<Likeness> {
        let is_confused =
            |(bit, group): (usize, &&[&str])| self.groups >> bit & 1 == 1 && has(group, meant);
        match self.text {
            typed if typed.is_empty() || meant.is_empty() || typed == meant => None,
            _ if self.groups != 0 && CONFUSED.iter().enumerate().any(is_confused) => {
                Some(Likeness::Close)
            }
            [b')' | b']' | b'}'] if matches!(meant, b")" | b"]" | b"}") => Some(Likeness::Faint),
            [b':' | b'='] if matches!(meant, b":" | b"=") => Some(Likeness::Faint),
            [b',' | b';'] if matches!(meant, b"," | b";") => Some(Likeness::Faint),
            typed => slip(typed, meant),
        }
    }
}

/// A bit for each of the first three bytes of `text`, case aside. Some bytes share one.
#[inline]
pub fn initials(text: &[u8]) -> u64 {
    text.iter().take(3).fold(0, |bits, it| bits | 1 << (it.to_ascii_lowercase() % 64))
}

#[inline]
fn has(spellings: &[&str], text: &[u8]) -> bool {
    spellings.iter().any(|it| it.as_bytes().eq_ignore_ascii_case(text))
}

#[inline]
fn slip(typed: &[u8], meant: &[u8]) -> Option<Likeness> {
    let shares_start =
        || typed.iter().take(3).any(|a| meant.iter().take(3).any(|b| a.eq_ignore_ascii_case(b)));
    if typed.len().abs_diff(meant.len()) > 2 || !shares_start() {
        return None;
    }
    let is_word = |text: &[u8]| text[0].is_ascii_alphabetic() || !text[0].is_ascii();
    let (longer, slips) = (typed.len().max(meant.len()), if meant.len() >= 7 { 2 } else { 1 });
    match is_word(meant) {
        _ if is_word(typed) != is_word(meant) || longer < 2 || !is_within(typed, meant, slips) => {
            None
        }
        true if longer >= 3 || is_within(typed, meant, 0) => Some(Likeness::Close),
        _ => Some(Likeness::Faint),
    }
}

/// Whether `slips` insertions, deletions, changes and swaps make `a` into `b`, case aside.
#[inline]
pub fn is_within(a: &[u8], b: &[u8], slips: usize) -> bool {
    if a.len().abs_diff(b.len()) > slips {
        return false;
    }
    let same = a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    match (&a[same..], &b[same..]) {
        ([], _) | (_, []) => true,
        _ if slips == 0 => false,
        (a @ [_, a_rest @ ..], b @ [_, b_rest @ ..]) => {
            let is_swapped = matches!((a, b), ([w, x, ..], [y, z, ..]) if [*w, *x].eq_ignore_ascii_case(&[*z, *y]));
            [(a_rest, b_rest), (a_rest, b), (a, b_rest)]
                .iter()
                .any(|(a, b)| is_within(a, b, slips - 1))
                || (is_swapped && is_within(&a[2..], &b[2..], slips - 1))
        }
    }
}
