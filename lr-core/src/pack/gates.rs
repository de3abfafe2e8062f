//! Finds the states of a DFA from which only contextual tokens can match.
//!
//! With `"/"` and a contextual regex literal, the state after `/a` is such a *gate*. If the parser
//! cannot take a regex, the scan may as well end there.

use crate::lexer::Lexer;
use crate::lexer::dfa::DEAD;

/// The bit for a skip, and for any token that has no bit of its own.
const OTHER: u32 = 1 << 31;

/// By state: for a gate, the bit `1 << index` of each contextual terminal that can still match, and
/// otherwise zero. It is empty if there are no contextual terminals.
pub(super) fn gates(lexer: &Lexer) -> Vec<u32> {
    if lexer.contextual.is_empty() {
        return Vec::new();
    }
    let dfa = &lexer.dfa;
    // By state: the bits of all that can match in it or after it.
    let mut reachable = vec![0; dfa.len()];
    let mut predecessors = vec![Vec::new(); dfa.len()];
    let mut changed = Vec::new();
    for (state, own) in reachable.iter_mut().enumerate() {
        for outcome in lexer.outcomes(state) {
            *own |= match lexer.contextual.iter().position(|&it| Some(it) == outcome.terminal) {
                Some(index) if index < OTHER.ilog2() as usize => 1 << index,
                _ => OTHER,
            };
            changed.push(state);
        }
        let mut previous = DEAD;
        for &target in dfa.row(state) {
            if target as usize != DEAD && target as usize != previous {
                previous = target as usize;
                predecessors[previous].push(state);
            }
        }
    }
    while let Some(state) = changed.pop() {
        let bits = reachable[state];
        for &predecessor in &predecessors[state] {
            if bits & !reachable[predecessor] != 0 {
                reachable[predecessor] |= bits;
                changed.push(predecessor);
            }
        }
    }
    for bits in &mut reachable {
        if *bits & OTHER != 0 {
            *bits = 0;
        }
    }
    reachable
}
