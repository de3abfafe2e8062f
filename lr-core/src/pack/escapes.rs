//! Packs the states round a run, such as those of a string's escapes, as a *shift automaton*.
//!
//! Each state has a field of six bits in one `u64` for each class of bytes. A state is named by the
//! position of its field, and the field holds the name of the next state. So a step is one shift.

use super::writer::Writer;
use crate::lexer::dfa::{DEAD, Dfa};

const FIELD_BITS: usize = 6;
/// So many fields fit in a `u64`.
const MOST_STATES: usize = 10;
/// What a field holds if the DFA goes to a state that has none.
const EXIT: usize = 63;

/// The states that have a field, and the `u64` of each class.
#[derive(Default)]
pub(super) struct Escapes {
    states: Vec<usize>,
    steps: Vec<u8>,
}

impl Escapes {
    /// Those of the state `home`, if some way by ASCII leaves it and comes back. The bytes of its run
    /// stay there. A state for which `is_closed` holds gets no field.
    pub fn of(
        dfa: &Dfa,
        home: usize,
        is_in_run: &dyn Fn(u8) -> bool,
        is_closed: &dyn Fn(usize) -> bool,
    ) -> Option<Self> {
        let states = nearest_states(dfa, home, is_closed);
        if !states[1..].iter().any(|&state| dfa.row(state).contains(&(home as u32))) {
            return None;
        }
        let mut stays = vec![true; dfa.class_count];
        for byte in (0..=u8::MAX).filter(|&byte| !is_in_run(byte)) {
            stays[usize::from(dfa.classes[usize::from(byte)])] = false;
        }
        let mut steps = Vec::new();
        for (class, &stays) in stays.iter().enumerate() {
            let mut fields = 0u64;
            for (number, &state) in states.iter().enumerate() {
                let target =
                    if state == home && stays { home } else { dfa.row(state)[class] as usize };
                let next = states.iter().position(|&it| it == target);
                fields |= (next.map_or(EXIT, |it| it * FIELD_BITS) as u64) << (number * FIELD_BITS);
            }
            steps.extend_from_slice(&fields.to_le_bytes());
        }
        Some(Self { states, steps })
    }

    pub fn write(&self, out: &mut Writer) {
        out.numbers(self.states.iter().copied());
        out.byte_string(&self.steps);
    }
}

/// `home`, and the states that ASCII leads to from it, breadth first.
fn nearest_states(dfa: &Dfa, home: usize, is_closed: &dyn Fn(usize) -> bool) -> Vec<usize> {
    let mut states = vec![home];
    let mut visited = 0;
    while let Some(&state) = states.get(visited) {
        for byte in 0..=0x7F {
            let next = dfa.step(state, byte);
            if next != DEAD
                && states.len() < MOST_STATES
                && !is_closed(next)
                && !states.contains(&next)
            {
                states.push(next);
            }
        }
        visited += 1;
    }
    states
}
