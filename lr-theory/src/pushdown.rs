//! The one-state pushdown automaton of a grammar, and the search for an accepting run.
//!
//! The automaton has an expansion for each production and a match for each terminal, and guesses
//! among them. Trying guesses one by one never ends on a left-recursive grammar. So, after Lang
//! (1974), the search records each *piece* of a run once: a production, how much of it has been
//! popped, and where in the input it was pushed. There are finitely many pieces, so it ends.

use crate::limits::{Budget, Refused};
use crate::top_down::{Failure, Move, Run};
use lr_core::automaton::Item;
use lr_core::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use std::collections::{BTreeMap, BTreeSet};

/// The automaton's transitions: the expansions, then the matches.
pub fn transitions(grammar: &Grammar) -> Vec<Move> {
    let mut productions = grammar.production_ids();
    productions.retain(|&id| !grammar.accepts(id));
    let used =
        productions.iter().flat_map(|&id| &grammar[id].rhs).filter_map(|symbol| symbol.terminal());
    let matches = used.collect::<BTreeSet<_>>().into_iter().map(Move::Match);
    productions.iter().copied().map(Move::Expand).chain(matches).collect()
}

#[derive(Clone, Copy)]
struct Piece {
    item: Item,
    start: usize,
    /// There are none until a symbol is popped.
    parts: Option<Parts>,
}

#[derive(Clone, Copy)]
struct Parts {
    /// The piece with one symbol less popped.
    earlier: usize,
    /// The finished piece that popped that symbol, if it is a nonterminal.
    inner: Option<usize>,
}

struct Search<'a> {
    grammar: &'a Grammar,
    pieces: Vec<Piece>,
    /// The pieces that end at the current position.
    known: BTreeSet<(Item, usize)>,
    budget: Budget,
}

impl Search<'_> {
    fn add(&mut self, piece: Piece) -> Result<(), Refused> {
        if self.known.insert((piece.item, piece.start)) {
            self.pieces.push(piece);
        }
        self.budget.spend(1)
    }

    fn expand(&mut self, production: ProductionId, start: usize) -> Result<(), Refused> {
        self.add(Piece { item: Item { production, dot: 0 }, start, parts: None })
    }

    /// Extends the piece `earlier` by one symbol, which `inner` popped if it is a nonterminal.
    fn extend(&mut self, earlier: usize, inner: Option<usize>) -> Result<(), Refused> {
        let Piece { item, start, .. } = self.pieces[earlier];
        self.add(Piece {
            item: Item { dot: item.dot + 1, ..item },
            start,
            parts: Some(Parts { earlier, inner }),
        })
    }

    /// The moves of the piece `whole`. A piece's parts are older than it is, so this ends.
    fn moves(&mut self, whole: usize) -> Result<Vec<Move>, Refused> {
        let (mut moves, mut pending) = (Vec::new(), vec![whole]);
        while let Some(piece) = pending.pop() {
            self.budget.spend(1)?;
            let Piece { item, parts, .. } = self.pieces[piece];
            let Some(Parts { earlier, inner }) = parts else {
                moves.extend(
                    (!self.grammar.accepts(item.production))
                        .then_some(Move::Expand(item.production)),
                );
                continue;
            };
            let popped = self.pieces[earlier].item.next(self.grammar);
            moves.extend(popped.and_then(Symbol::terminal).map(Move::Match));
            pending.extend([Some(earlier), inner].into_iter().flatten());
        }
        moves.reverse();
        Ok(moves)
    }
}

/// An accepting run on `input` from the production `entry` of `S'`, if there is any.
pub fn search(
    grammar: &Grammar,
    entry: ProductionId,
    input: &[TerminalId],
) -> Result<Run, Refused> {
    let mut search = Search {
        grammar,
        pieces: Vec::new(),
        known: BTreeSet::new(),
        budget: Budget::new(Refused::Pushdown),
    };
    // By position and nonterminal: the pieces that have it on top there.
    let mut waiting: BTreeMap<(usize, NonterminalId), Vec<usize>> = BTreeMap::new();
    let (mut position, mut next) = (0, 0);
    search.expand(entry, 0)?;
    loop {
        let (mut matching, mut emptied) =
            (BTreeMap::<TerminalId, Vec<usize>>::new(), BTreeMap::new());
        while let Some(&Piece { item, start, .. }) = search.pieces.get(next) {
            match item.next(grammar) {
                Some(Symbol::Terminal(terminal)) => {
                    matching.entry(terminal).or_default().push(next)
                }
                Some(Symbol::Nonterminal(top)) => {
                    if !waiting.contains_key(&(position, top)) {
                        grammar[top]
                            .productions
                            .iter()
                            .try_for_each(|&id| search.expand(id, position))?;
                    }
                    waiting.entry((position, top)).or_default().push(next);
                    emptied.get(&top).map(|&inner| search.extend(next, Some(inner))).transpose()?;
                }
                None if item.production == entry => {
                    matching.entry(TerminalId::END).or_default().push(next)
                }
                None => {
                    let popped = grammar[item.production].lhs;
                    if start == position {
                        emptied.entry(popped).or_insert(next);
                    }
                    waiting[&(start, popped)]
                        .iter()
                        .try_for_each(|&earlier| search.extend(earlier, Some(next)))?;
                }
            }
            next += 1;
        }
        let Some(pieces) = matching.get(input.get(position).unwrap_or(&TerminalId::END)) else {
            let expected = matching.into_keys().map(|terminal| vec![terminal]).collect();
            return Ok(Run { moves: Vec::new(), failure: Some(Failure { position, expected }) });
        };
        if position == input.len() {
            return Ok(Run { moves: search.moves(pieces[0])?, failure: None });
        }
        search.known.clear();
        pieces.iter().try_for_each(|&earlier| search.extend(earlier, None))?;
        position += 1;
    }
}
