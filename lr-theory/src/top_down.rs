//! Top-down parsing. The stack holds what is still to be found: a nonterminal on top is
//! *expanded* by one of its productions, and a terminal is *matched* against the input.

use crate::ll::LlTable;
use lr_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};

/// What a top-down parser does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Replaces the nonterminal on top by a right side.
    Expand(ProductionId),
    /// Pops the terminal on top, which is next in the input.
    Match(TerminalId),
}

/// The moves of a parse. Their productions are a leftmost derivation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Run {
    /// The moves, in order.
    pub moves: Vec<Move>,
    /// Where it failed, unless it accepted.
    pub failure: Option<Failure>,
}

/// The place where no move is possible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// The number of tokens before it.
    pub position: usize,
    /// The lookaheads with which there would have been a move.
    pub expected: Vec<Vec<TerminalId>>,
}

/// Parses `input` by `table`, which must have no conflicts.
pub fn predict(grammar: &Grammar, table: &LlTable, input: &[TerminalId]) -> Run {
    let input = [input, &[TerminalId::END]].concat();
    let (mut moves, mut position) = (Vec::new(), 0);
    // A terminal, or the row of a nonterminal.
    let mut stack: Vec<Result<TerminalId, usize>> = vec![Ok(TerminalId::END), Err(0)];
    let expected = loop {
        match stack.pop() {
            Some(Ok(terminal)) if terminal != input[position] => break Some(vec![vec![terminal]]),
            None | Some(Ok(TerminalId::END)) => break None,
            Some(Ok(terminal)) => {
                moves.push(Move::Match(terminal));
                position += 1;
            }
            Some(Err(row)) => {
                let row = &table.rows[row];
                let Some(cell) =
                    row.cells.get(&input[position..input.len().min(position + table.k)])
                else {
                    break Some(row.cells.keys().cloned().collect());
                };
                moves.push(Move::Expand(cell[0]));
                let mut children = row.children[&cell[0]].iter().rev();
                stack.extend(grammar[cell[0]].rhs.iter().rev().filter_map(|symbol| match symbol {
                    Symbol::Terminal(terminal) => Some(Ok(*terminal)),
                    Symbol::Nonterminal(_) => children.next().copied().map(Err),
                }));
            }
        }
    };
    Run { moves, failure: expected.map(|expected| Failure { position, expected }) }
}
