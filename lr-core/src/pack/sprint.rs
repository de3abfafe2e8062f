//! Derives from a lexer's DFA the table that `lr_runtime` sprints with.
//!
//! In the DFA a token ends where the next byte leads nowhere. In this table that byte leads to
//! where it would from the start, and the cell notes what ended. So one loop runs through token
//! after token without a branch on the input. Whatever needs more thought is a *stop*, and is left
//! to the general lexer: a fall-back to a shorter match, a contextual token, a hook, a change of
//! mode, an error, and any state past the first 255.
//!
//! A *run* is a state that nearly every byte leads back to, as inside a string or a comment. There
//! the runtime looks for the next other byte sixteen at a time.

use super::Writer;
use crate::lexer::dfa::DEAD;
use crate::lexer::{Lexer, Outcome};
use regex_syntax::utf8::Utf8Sequences;

/// One number is kept for the stop.
const MOST_STATES: usize = 255;
/// The fewest bytes that must loop for a state to be a run.
const LEAST_LOOPING: usize = 80;

/// The bytes that stay in a run: those in `first..=last` but for three.
#[derive(Clone, Copy)]
struct Run {
    first: u8,
    last: u8,
    except: [u8; 3],
}

/// The bytes of `lr_runtime`'s `SprintTables`. If `is_text`, the input is known to be UTF-8.
pub fn pack_sprint(lexer: &Lexer, is_text: bool) -> Vec<u8> {
    let dfa = &lexer.dfa;
    let start = dfa.starts[0];
    // Breadth first and ASCII first, so that the states left out are the rarest.
    let (mut states, mut seen) = (vec![(start, None)], vec![false; dfa.len()]);
    seen[DEAD] = true;
    for bytes in [0..=0x7F, 0x80..=0xFF] {
        let mut next = 0;
        while let Some(&(state, run)) = states.get(next) {
            let mut previous = DEAD;
            for byte in bytes.clone() {
                let target = dfa.step(state, byte);
                if std::mem::replace(&mut previous, target) == target || seen[target] {
                    continue;
                }
                if states.len() < MOST_STATES && !run.is_some_and(|run: Run| run.contains(byte)) {
                    seen[target] = true;
                    states.push((target, Run::of(lexer, target, is_text)));
                }
            }
            next += 1;
        }
    }
    states.sort_by_key(|(_, run)| run.is_some());
    let (stop, stride) = (states.len() as u32, states.len());
    let mut numbers = vec![stop; dfa.len()];
    // The start has a number of its own, as a token may lead back to its state.
    states.iter().zip(0..).skip(1).for_each(|(&(state, _), number)| numbers[state] = number);

    let mut cells = vec![0; 2 * stride * dfa.class_count];
    let (cells, numbers, first_row) = (cells.as_mut_slice(), numbers.as_slice(), dfa.row(start));
    for (number, &(state, _)) in states.iter().enumerate() {
        let (row, ended, mut class) = (dfa.row(state), ending(lexer.outcomes(state)), 0);
        while class < row.len() {
            let cell = 2 * stride * class + number;
            if row[class] != DEAD as u32 || ended == 0 {
                cells[cell] = numbers[row[class] as usize];
            } else {
                (cells[cell], cells[cell + stride]) = (numbers[first_row[class] as usize], ended);
            }
            class += 1;
        }
    }
    let runs = states.iter().filter_map(|(_, run)| *run);
    let mut out = Writer::default();
    out.numbers([stride, stride - runs.clone().count()]);
    out.numbers(dfa.classes.map(|class| 2 * stride * usize::from(class)));
    out.array(cells);
    out.numbers(runs.flat_map(|Run { first, last, except: [a, b, c] }| [first, last - first, a, b, c]).map(usize::from));
    out.bytes
}

/// What a cell notes when a match with `outcomes` ends: 1 for a skip, else the terminal plus one.
/// It is 0 if the match cannot be made in a sprint.
fn ending(outcomes: &[Outcome]) -> u32 {
    match *outcomes {
        [Outcome { terminal, contextual: false, scan: None, pop: false, push: None }] => {
            Some(terminal.map_or(0, |terminal| terminal.0) + 1).filter(|&code| code <= 0xFF).unwrap_or(0)
        }
        _ => 0,
    }
}

impl Run {
    fn of(lexer: &Lexer, state: usize, is_text: bool) -> Option<Self> {
        let dfa = &lexer.dfa;
        if !dfa.row(state).contains(&(state as u32)) {
            return None;
        }
        let all_characters_loop = is_text
            && Utf8Sequences::new('\u{80}', char::MAX).all(|sequence| {
                let step = |states: Vec<usize>, range: &regex_syntax::utf8::Utf8Range| {
                    let targets = states.iter().flat_map(|&from| (range.start..=range.end).map(move |byte| dfa.step(from, byte)));
                    let mut targets: Vec<usize> = targets.collect();
                    targets.dedup();
                    // Where bytes part ways, some character is a special case.
                    if targets.len() == 1 { targets } else { vec![DEAD] }
                };
                sequence.as_slice().iter().fold(vec![state], step) == [state]
            });
        let loops = |byte: &u8| dfa.step(state, *byte) == state || (all_characters_loop && !byte.is_ascii());
        let last = (0..=u8::MAX).rev().find(loops)?;
        let mut holes = (0..last).rev().filter(|byte| !loops(byte));
        let except: Vec<u8> = holes.by_ref().take(3).collect();
        let first = holes.next().map_or(0, |hole| hole + 1);
        let except = match except[..] {
            [] if last == u8::MAX => return None,
            _ => std::array::from_fn(|index| *except.get(index).or(except.first()).unwrap_or(&u8::MAX)),
        };
        (usize::from(last - first) >= LEAST_LOOPING).then_some(Self { first, last, except })
    }

    fn contains(self, byte: u8) -> bool {
        (self.first..=self.last).contains(&byte) && !self.except.contains(&byte)
    }
}
