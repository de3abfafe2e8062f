//! What an error says beyond its expected tokens: the bracket that is still open, and the token that
//! breaks off. `lr_core::pack::phrases` derives it from the grammar.

use crate::lexer::ids::DfaState;
use crate::lexer::tables::LexerTables;
use crate::locate::is_line_break;
use core::cmp::Ordering;
use lr_driver::{Numbers, StateId, TerminalId};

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
pub struct StackEntry {
    /// The state after it.
    pub state: StateId,
    /// Where its text starts.
    pub start: usize,
}

/// Text that begins a token and breaks off.
#[derive(Clone, Copy)]
pub struct Unfinished {
    /// What it would have been. For a comment it is `END`.
    pub terminal: TerminalId,
    /// Where it breaks off.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "only recovery reads it"))]
    pub end: usize,
}

/// A view of what `PackedParser::phrases` wrote.
#[derive(Clone, Copy, Debug)]
pub struct PhraseTables<'a> {
    /// By state: the fields of an [`Enclosure`].
    states: Numbers<'a>,
    /// By terminal: the fields of a [`TerminalFacts`].
    terminals: Numbers<'a>,
    /// Whether any word has several lengths. If none has, the code that measures one is left out.
    words_vary: bool,
    /// The same for whether any terminal is `#[hidden]`.
    has_hidden: bool,
    /// The terminal `error`.
    pub(crate) error: Option<TerminalId>,
    /// By state of the DFA: one more than the only terminal that it leads to, or zero.
    unfinished: Numbers<'a>,
    /// Pairs of a state and a terminal, ascending, on which only a `#[mistake]` goes on.
    mistaken: Numbers<'a>,
}

/// How a state stands between an opener and its closer.
struct Enclosure {
    /// The terminal that leads to the state.
    terminal: TerminalId,
    /// The closer that it waits for, or `END` if there is none.
    closer: TerminalId,
    /// How many symbols back the opener is, or zero if it is a word before the phrase.
    distance: usize,
    /// How many symbols to pass if the closer is not the one sought, or zero if it has to be.
    length: usize,
}

struct TerminalFacts {
    class: Class,
    /// Whether it is a literal with a letter in it.
    is_word: bool,
    is_hidden: bool,
    /// The length of its text, or zero if that varies.
    length: usize,
}

impl<'a> PhraseTables<'a> {
    /// Reads the tables from their `bytes`.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        let header = Numbers::read(bytes);
        Self {
            words_vary: header.get(0) != 0,
            has_hidden: header.get(2) != 0,
            error: if header.get(1) == 0 { None } else { Some(TerminalId::new(header.get(1))) },
            states: Numbers::read(bytes),
            terminals: Numbers::read(bytes),
            unfinished: Numbers::read(bytes),
            mistaken: Numbers::read(bytes),
        }
    }

    #[inline(always)]
    fn enclosure(&self, state: StateId) -> Enclosure {
        let field = |column: usize| self.states.get(4 * state.index() + column);
        Enclosure {
            terminal: TerminalId::new(field(0)),
            closer: TerminalId::new(field(1)),
            distance: field(2),
            length: field(3),
        }
    }

    #[inline(always)]
    fn facts(&self, terminal: TerminalId) -> TerminalFacts {
        use Class::{Closer, Connective, Opener, Operand, Operator, Other, Separator};
        const CLASSES: [Class; 8] =
            [Other, Closer, Separator, Connective, Operand, Operator, Opener, Other];
        let bits = self.terminals.get(2 * terminal.index());
        TerminalFacts {
            class: CLASSES[(bits >> 1) % CLASSES.len()],
            is_word: bits & 1 == 1,
            is_hidden: bits >> 4 == 1,
            length: self.terminals.get(2 * terminal.index() + 1),
        }
    }

    #[inline]
    pub(crate) fn class(&self, terminal: TerminalId) -> Class {
        self.facts(terminal).class
    }

    /// Whether `terminal` is a literal with a letter in it.
    #[inline]
    pub(crate) fn is_word(&self, terminal: TerminalId) -> bool {
        self.facts(terminal).is_word
    }

    /// The terminal whose shift leads to `state`, or `END`. The state must have no sole reduction.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn terminal_before(&self, state: StateId) -> TerminalId {
        self.enclosure(state).terminal
    }

    /// The opener and the closer of each state that comes right after an opener, and the closer alone
    /// where the opener is a word before the phrase.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn pairs(self) -> impl Iterator<Item = (Option<TerminalId>, TerminalId)> {
        let all = (0..self.states.len() / 4).map(move |it| self.enclosure(StateId::new(it)));
        all.filter(|it| it.closer != TerminalId::END && it.distance <= 1)
            .map(|it| ((it.distance == 1).then_some(it.terminal), it.closer))
    }

    /// Whether `terminal` is `#[hidden]`.
    #[inline(always)]
    pub(crate) fn is_hidden(&self, terminal: TerminalId) -> bool {
        self.has_hidden && self.facts(terminal).is_hidden
    }

    /// The length of the token of this kind that `rest` begins with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn length(&self, terminal: TerminalId, rest: &[u8]) -> usize {
        let is_letter =
            |byte: &&u8| !byte.is_ascii() || byte.is_ascii_alphanumeric() || **byte == b'_';
        let length = match self.facts(terminal) {
            TerminalFacts { length: 0, is_word: true, .. } if self.words_vary => {
                rest.iter().take_while(is_letter).count().max(1)
            }
            TerminalFacts { length, .. } => length,
        };
        length.min(rest.len())
    }

    /// The terminal and the start of the innermost unclosed opener among `entries`, which come top
    /// first, if its closer is `wanted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn opener(
        &self,
        entries: impl Iterator<Item = StackEntry>,
        wanted: impl Fn(TerminalId) -> bool,
    ) -> Option<(TerminalId, usize)> {
        /// What the next entry that is not passed over is looked at for.
        enum Sought {
            Closer,
            Word,
            Opener,
        }
        let mut sought = Sought::Closer;
        let mut to_pass = 0;
        for StackEntry { state, start } in entries {
            if to_pass > 0 {
                to_pass -= 1;
                continue;
            }
            let Enclosure { terminal, closer, distance, length } = self.enclosure(state);
            match sought {
                Sought::Closer if closer == TerminalId::END || !wanted(closer) => {
                    to_pass = length.checked_sub(1)?;
                }
                Sought::Closer if distance == 0 => sought = Sought::Word,
                Sought::Closer if distance > 1 => {
                    sought = Sought::Opener;
                    to_pass = distance - 2;
                }
                Sought::Word if !self.is_word(terminal) => {}
                _ => return Some((terminal, start)),
            }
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
        let mut state = lexer.start(mode);
        let mut end = start;
        while let Some(&byte) = input.get(end).filter(|&&it| !is_line_break(it)) {
            match lexer.step(state, byte) {
                // One character that leads nowhere is just that.
                DfaState::DEAD if end < start + 2 || !input[start].is_ascii() => return None,
                DfaState::DEAD => break,
                next => state = next,
            }
            end += 1;
        }
        let terminal = self.unfinished.get(state.index()).checked_sub(1).filter(|_| end > start)?;
        Some(Unfinished { terminal: TerminalId::new(terminal), end })
    }

    /// Whether `rest` is a comment of this `mode` that lacks its end.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn is_open_comment(
        &self,
        lexer: &LexerTables<'_>,
        mode: usize,
        rest: &[u8],
    ) -> bool {
        let step = |state, &byte| Some(lexer.step(state, byte)).filter(|&it| it != DfaState::DEAD);
        let last = rest.iter().try_fold(lexer.start(mode), step);
        last.is_some_and(|it| self.unfinished.get(it.index()) == TerminalId::END.index() + 1)
    }

    /// Whether only a `#[mistake]` goes on with `terminal` in `state`.
    #[inline]
    pub(crate) fn is_mistaken(&self, state: StateId, terminal: TerminalId) -> bool {
        let mut pairs = 0..self.mistaken.len() / 2;
        while !pairs.is_empty() {
            let middle = pairs.start.midpoint(pairs.end);
            let pair = (self.mistaken.get(2 * middle), self.mistaken.get(2 * middle + 1));
            match pair.cmp(&(state.index(), terminal.index())) {
                Ordering::Less => pairs.start = middle + 1,
                Ordering::Equal => return true,
                Ordering::Greater => pairs.end = middle,
            }
        }
        false
    }
}
