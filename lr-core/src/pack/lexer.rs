//! Packs a lexer.

use super::writer::{Writer, optional};
use crate::lexer::{Lexer, Outcome};

/// The bytes of `lr_runtime`'s `LexerTables`.
pub fn pack_lexer(lexer: &Lexer) -> Vec<u8> {
    let dfa = &lexer.dfa;
    // Candidate 0 stands for no match, and so does the end of a list that may all yield.
    let mut candidates: Vec<Option<Outcome>> = vec![None];
    let mut firsts = Vec::new();
    for outcomes in &lexer.candidates {
        firsts.push(if outcomes.is_empty() { 0 } else { candidates.len() });
        candidates.extend(outcomes.iter().copied().map(Some));
        if outcomes.last().is_some_and(|last| last.may_yield()) {
            candidates.push(None);
        }
    }
    let mut out = Writer::default();
    out.numbers([dfa.class_count, usize::from(!lexer.matches_byte_order_mark())]);
    out.array(&dfa.classes.map(u32::from));
    out.array(&dfa.targets);
    out.numbers(dfa.starts.iter().copied());
    out.numbers(dfa.labels.iter().map(|&label| firsts[label as usize]));
    out.numbers(lexer.contextual.iter().map(|terminal| terminal.index()));

    // A column of zeros is left empty, which lets the compiler drop the code that would read it.
    let mut column = |cell: &dyn Fn(Outcome) -> usize| {
        let cells = || candidates.iter().map(|candidate| candidate.map_or(0, cell));
        let used = cells().any(|cell| cell != 0);
        out.numbers(cells().filter(|_| used));
    };
    column(&|outcome| outcome.terminal.map_or(0, |terminal| terminal.index()) + 1);
    column(&|outcome| {
        optional(lexer.contextual.iter().position(|&it| Some(it) == outcome.terminal))
    });
    column(&|outcome| optional(outcome.scan));
    column(&|outcome| switch(lexer, outcome));
    if candidates.iter().flatten().any(|outcome| outcome.forks || outcome.not_before.is_some()) {
        column(&|outcome| usize::from(outcome.forks));
        column(&|outcome| outcome.not_before.map_or(0, |guard| dfa.starts[lexer.modes + guard]));
    }
    out.bytes
}

/// `lr_runtime`'s `Switch`. From the lowest bit on: whether it pops, whether the input may not end
/// in the mode that it pushes, and one more than that mode.
///
/// What a token opens, the parser asks to be closed. A mode that replaces another has to be closed
/// if that one had to be, which only the runtime knows.
pub fn switch(lexer: &Lexer, outcome: Outcome) -> usize {
    let is_unseen = outcome.terminal.is_none() || outcome.pop;
    let must_close = is_unseen && outcome.push.is_some_and(|mode| lexer.must_close(mode));
    optional(outcome.push) << 2 | usize::from(must_close) << 1 | usize::from(outcome.pop)
}
