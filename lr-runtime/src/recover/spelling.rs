//! How likely it is that one spelling was typed for another.

use crate::generated::grammar::{Generated, terminals_of};
use alloc::vec::Vec;
use lr_driver::TerminalId;

/// What people mix up: marks that are much alike.
const ALIKE: &[&[&str]] =
    &[&["(", "[", "{"], &[")", "]", "}"], &[":", "="], &[":", ";"], &[",", ";"], &[",", "."]];

/// What languages spell differently.
const SYNONYMS: &[&[&str]] = &[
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
const LONGEST: usize = 32;

/// How near two spellings are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    /// A slip of the finger in a word.
    Close,
    /// Another language's spelling.
    Foreign,
    /// A slip in something so short that it may be chance.
    Faint,
}

/// The spellings that may stand for the literals of a grammar, ready to be compared with many texts.
pub struct Literals(Vec<Spelling>);

#[derive(Clone, Copy)]
struct Spelling {
    terminal: TerminalId,
    text: &'static [u8],
    /// A bit for each byte of the text, case aside. Some bytes share one.
    bytes: u64,
    /// How like the literal it is, unless it is the literal itself.
    likeness: Option<Likeness>,
}

#[inline]
fn byte_set(text: &[u8]) -> u64 {
    text.iter().fold(0, |bits, it| bits | 1 << (it.to_ascii_lowercase() % 64))
}

impl Literals {
    pub fn of<G: Generated>() -> Self {
        let own = terminals_of::<G>().map(|terminal| {
            let text = G::auxiliary_tables().literal(terminal);
            Spelling { terminal, text, bytes: byte_set(text), likeness: None }
        });
        Self::with_groups(own.filter(|it| !it.text.is_empty()).collect())
    }

    /// Adds to `all` the other members of each group that one of them is in.
    fn with_groups(mut all: Vec<Spelling>) -> Self {
        let literals = all.len();
        let synonyms = SYNONYMS.iter().map(|group| (group, Likeness::Foreign));
        for (group, likeness) in synonyms.chain(ALIKE.iter().map(|group| (group, Likeness::Faint)))
        {
            for member in group.iter().map(|it| it.as_bytes()) {
                let bytes = byte_set(member);
                let is_member =
                    |it: &&Spelling| it.bytes == bytes && it.text.eq_ignore_ascii_case(member);
                let Some(&Spelling { terminal, .. }) = all[..literals].iter().find(is_member)
                else {
                    continue;
                };
                for text in group.iter().map(|it| it.as_bytes()).filter(|&it| it != member) {
                    all.push(Spelling {
                        terminal,
                        text,
                        bytes: byte_set(text),
                        likeness: Some(likeness),
                    });
                }
            }
        }
        Self(all)
    }

    /// The terminals whose literals `typed` is near to, but not the same as.
    #[inline]
    pub fn meanings(&self, typed: &[u8]) -> impl Iterator<Item = (TerminalId, Likeness)> {
        let bytes = if typed.len() <= LONGEST { byte_set(typed) } else { 0 };
        // Two slips leave at most two bytes of either text out of the other.
        let has_few = |bits: u64| (0..2).fold(bits, |it, _| it & it.wrapping_sub(1)) == 0;
        let is_near = move |it: &&Spelling| {
            it.bytes & bytes != 0 && has_few(bytes & !it.bytes) && has_few(it.bytes & !bytes)
        };
        self.0.iter().filter(is_near).filter_map(move |it| {
            let likeness = match it.likeness {
                Some(likeness) => it.text.eq_ignore_ascii_case(typed).then_some(likeness),
                None => slip(typed, it.text),
            };
            Some((it.terminal, likeness?))
        })
    }
}

/// How near `typed` is to `meant` by slips of the finger: one, or two in a long word.
#[inline]
fn slip(typed: &[u8], meant: &[u8]) -> Option<Likeness> {
    let is_word = |text: &[u8]| text[0].is_ascii_alphabetic() || !text[0].is_ascii();
    let longer = typed.len().max(meant.len());
    let slips = if meant.len() >= 7 { 2 } else { 1 };
    let is_near = is_word(typed) == is_word(meant) && is_within(typed, meant, slips);
    if !is_near || longer < 2 || typed == meant {
        return None;
    }
    // Many short words differ in one letter by chance, but few only in the order or case of theirs.
    let is_close = is_word(meant) && (longer >= 4 || byte_set(typed) == byte_set(meant));
    Some(if is_close { Likeness::Close } else { Likeness::Faint })
}

/// Whether `slips` insertions, deletions, changes and swaps make `a` into `b`, case aside.
#[inline]
fn is_within(a: &[u8], b: &[u8], slips: usize) -> bool {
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
