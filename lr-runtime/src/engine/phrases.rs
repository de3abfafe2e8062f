//! What an error says beyond its expected tokens. `lr_core::pack::phrases` writes it.

use super::tables::{LexerTables, Numbers};

/// The part that a terminal plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Other,
    Closer,
    Separator,
    /// A word in the middle of a phrase, such as `then`.
    Connective,
    Operand,
    Operator,
    Opener,
}

/// A symbol on the stack.
#[derive(Clone, Copy)]
pub struct Entry {
    /// The code of the state after it.
    pub state: u32,
    /// Where its text starts.
    pub start: usize,
}

/// A token that opened a phrase which is not closed.
#[derive(Clone, Copy)]
pub struct Open {
    pub terminal: usize,
    pub start: usize,
}

/// Text that begins a token and breaks off.
#[derive(Clone, Copy)]
pub struct Unfinished {
    /// What it would have been. That of skipped text is `END`.
    pub terminal: usize,
    /// Where it breaks off.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "only recovery reads it"))]
    pub end: usize,
}

/// A view of what `PackedParser::phrases` wrote.
#[derive(Clone, Copy, Debug)]
pub struct PhraseTables<'a> {
    /// By state: the terminal before it; the closer that it waits for; how far back the opener is,
    /// or zero if a word before the phrase is that; and how many symbols to pass if the closer is
    /// not the one, or zero if it has to be.
    states: Numbers<'a>,
    /// By terminal: twice its class, plus one for a word; and its length, if it has but one.
    terminals: Numbers<'a>,
    /// Whether any word has several lengths. If none has, the code that measures one is left out.
    words_vary: bool,
    /// By state of the DFA: one more than the only terminal that it leads to, or zero.
    unfinished: Numbers<'a>,
    /// Pairs of a state and a terminal, ascending, on which only a `#[mistake]` goes on.
    hidden: Numbers<'a>,
}

impl<'a> PhraseTables<'a> {
    /// Reads what `PackedParser::phrases` wrote.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        Self {
            states: Numbers::read(bytes),
            terminals: Numbers::read(bytes),
            words_vary: Numbers::read(bytes).get(0) != 0,
            unfinished: Numbers::read(bytes),
            hidden: Numbers::read(bytes),
        }
    }

    #[inline]
    pub(crate) fn class(&self, terminal: usize) -> Class {
        use Class::{Closer, Connective, Opener, Operand, Operator, Other, Separator};
        [Other, Closer, Separator, Connective, Operand, Operator, Opener, Other]
            [self.terminals.get(2 * terminal) >> 1 & 7]
    }

    /// Whether `terminal` is a literal with a letter in it.
    #[inline(always)]
    pub(crate) fn is_word(&self, terminal: usize) -> bool {
        self.terminals.get(2 * terminal) & 1 == 1
    }

    /// The length of the token of this kind that `rest` begins with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn length(&self, terminal: usize, rest: &[u8]) -> usize {
        let is_letter =
            |byte: &&u8| !byte.is_ascii() || byte.is_ascii_alphanumeric() || **byte == b'_';
        let length = match self.terminals.get(2 * terminal + 1) {
            0 if self.words_vary && self.is_word(terminal) => {
                rest.iter().take_while(is_letter).count().max(1)
            }
            length => length,
        };
        length.min(rest.len())
    }

    /// The innermost unclosed opener among `entries`, which come top first, if its closer is `wanted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn opener(
        &self,
        entries: impl Iterator<Item = Entry>,
        wanted: impl Fn(usize) -> bool,
    ) -> Option<Open> {
        /// What the next entry that is not passed over is looked at for.
        enum Sought {
            Closer,
            Word,
            Opener,
        }
        let (mut sought, mut to_pass) = (Sought::Closer, 0);
        for Entry { state, start } in entries {
            if to_pass > 0 {
                to_pass -= 1;
                continue;
            }
            let [terminal, closer, back, length] = self.states.row(state as usize);
            (sought, to_pass) = match sought {
                Sought::Closer if closer == 0 || !wanted(closer) => {
                    (Sought::Closer, length.checked_sub(1)?)
                }
                Sought::Closer if back == 0 => (Sought::Word, 0),
                Sought::Closer if back > 1 => (Sought::Opener, back - 2),
                Sought::Word if !self.is_word(terminal) => continue,
                _ => return Some(Open { terminal, start }),
            };
        }
        None
    }

    /// The token that breaks off at `start`, where nothing matches in `mode`. It ends with its
    /// line at the latest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unfinished(
        &self,
        lexer: &LexerTables<'_>,
        input: &[u8],
        mode: usize,
        start: usize,
    ) -> Option<Unfinished> {
        let (mut state, mut end) = (lexer.starts.get(mode), start);
        while let Some(&byte) = input.get(end).filter(|it| !matches!(it, b'\n' | b'\r')) {
            match lexer.step(state, byte) {
                // One character that leads nowhere is just that.
                LexerTables::DEAD if end < start + 2 || !input[start].is_ascii() => return None,
                LexerTables::DEAD => break,
                next => (state, end) = (next, end + 1),
            }
        }
        let terminal = self.unfinished.get(state).checked_sub(1).filter(|_| end > start)?;
        Some(Unfinished { terminal, end })
    }

    /// Whether only a `#[mistake]` goes on with `terminal` in `state`.
    pub(crate) fn is_hidden(&self, state: usize, terminal: usize) -> bool {
        let (mut low, mut high) = (0, self.hidden.len() / 2);
        while low < high {
            let middle = (low + high) / 2;
            match (self.hidden.get(2 * middle), self.hidden.get(2 * middle + 1))
                .cmp(&(state, terminal))
            {
                core::cmp::Ordering::Less => low = middle + 1,
                core::cmp::Ordering::Equal => return true,
                core::cmp::Ordering::Greater => high = middle,
            }
        }
        false
    }
}
