//! Passes the escapes in a string without a branch for each.
//!
//! In `"a\tb\u0410"`, the DFA keeps leaving the state of the string, its *home*, and coming back. A step
//! by its tables waits for two look-ups, and each escape ends a run at a place that is hard to predict.
//!
//! So up to ten states round the home form a *shift automaton*. Each class of bytes has a `u64`, with a
//! field of six bits for each state. A state is named by the position of its field, and the field holds
//! the name of the next state. The look-up then depends only on the byte, and a step waits for one shift.
//!
//! JSON that is mostly escapes takes 1.3 to 3 times as long without this.

use super::ids::DfaState;
use super::runs::{BLOCK_BYTES, RunRanges, run_end};
use super::tables::LexerTables;
use lr_driver::{Numbers, item};

const FIELD_BITS: usize = 6;
const FIELD_MASK: u64 = (1 << FIELD_BITS) - 1;
/// The name of the home.
const HOME: u64 = 0;
/// What a field holds if the DFA goes to a state that has none.
const EXIT: u64 = 63;

/// The shift automaton of the first common beginning that is no match yet, and has escapes.
#[derive(Clone, Copy, Debug)]
pub struct Escapes<'a> {
    /// By field: the state of the DFA. It is empty if there are no escapes.
    states: Numbers<'a>,
    /// By class: its fields.
    steps: &'a [[u8; 8]],
}

impl<'a> Escapes<'a> {
    pub const fn read(bytes: &mut &'a [u8]) -> Self {
        Self { states: Numbers::read(bytes), steps: Numbers::read(bytes).bytes().as_chunks().0 }
    }

    #[inline(always)]
    pub fn is_home(&self, state: DfaState) -> bool {
        !self.states.is_empty() && self.states.get(0) == state.index()
    }

    /// Goes from the home at `position` as far as the automaton does, and gives the state and the
    /// position there. `run` is that of the home.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass(
        &self,
        lexer: &LexerTables<'_>,
        run: &RunRanges,
        input: &[u8],
        mut position: usize,
    ) -> (DfaState, usize) {
        let state = |name: u64| DfaState::new(self.states.get(name as usize / FIELD_BITS));
        let mut name = HOME;
        while position < input.len() {
            let mut visited = name;
            for &byte in input[position..].iter().take(BLOCK_BYTES) {
                let fields = u64::from_le_bytes(*item(self.steps, lexer.class(byte)));
                let next = (fields >> name) & FIELD_MASK;
                if next == EXIT {
                    return (state(name), position);
                }
                name = next;
                visited |= name;
                position += 1;
            }
            // Where escapes are rare, the run is quicker.
            if visited == HOME {
                position = run_end(input, position, run);
            }
        }
        (state(name), position)
    }
}
