//! FIRSTₖ and FOLLOWₖ, as least fixed points.
//!
//! FIRSTₖ(α) holds the first `k` terminals of each sentence of α, or all of a shorter one. A string
//! of FOLLOWₖ is shorter than `k` only if it ends in `$`. For `k` = 1 these are `lr_core`'s sets.

use crate::limits::{Budget, Refused};
use lr_core::bit_set::TerminalSet;
use lr_core::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use lr_core::sets::Sets;
use std::collections::BTreeSet;

/// A set of strings of at most `k` terminals.
pub type Strings = BTreeSet<Vec<TerminalId>>;

/// FIRSTₖ and FOLLOWₖ of each nonterminal.
pub struct Lookahead {
    /// The length of the strings.
    pub k: usize,
    /// By nonterminal.
    pub first: Vec<Strings>,
    /// By nonterminal.
    pub follow: Vec<Strings>,
    budget: Budget,
}

impl Lookahead {
    /// Computes both sets.
    pub fn new(grammar: &Grammar, k: usize) -> Result<Self, Refused> {
        let empty = vec![Strings::new(); grammar.nonterminals.len()];
        let mut sets = Self {
            k,
            first: empty.clone(),
            follow: empty,
            budget: Budget::new(Refused::Lookahead),
        };
        if k == 1 {
            sets.copy(grammar, &Sets::new(grammar));
            return Ok(sets);
        }
        let (productions, nothing) = (grammar.production_ids(), Strings::from([Vec::new()]));
        let size = |sets: &[Strings]| sets.iter().map(Strings::len).sum::<usize>();

        // FIRSTₖ(A) takes in FIRSTₖ(α) for each A → α.
        let mut before = usize::MAX;
        while std::mem::replace(&mut before, size(&sets.first)) != before {
            for &id in productions.iter().rev() {
                let first = sets.first_of(&grammar[id].rhs, &nothing)?;
                sets.first[grammar[id].lhs.index()].extend(first);
            }
        }

        // FOLLOWₖ(B) takes in FIRSTₖ(β FOLLOWₖ(A)) for each A → α B β.
        sets.follow[NonterminalId::START.index()].insert(vec![TerminalId::END]);
        before = usize::MAX;
        while std::mem::replace(&mut before, size(&sets.follow)) != before {
            for production in productions.iter().map(|&id| &grammar[id]) {
                let mut after = sets.follow[production.lhs.index()].clone();
                for &symbol in production.rhs.iter().rev() {
                    if let Symbol::Nonterminal(inner) = symbol {
                        sets.follow[inner.index()].extend(after.iter().cloned());
                    }
                    after = sets.first_of(&[symbol], &after)?;
                }
            }
        }
        Ok(sets)
    }

    /// FIRSTₖ(`symbols` `after`).
    pub fn first_of(&mut self, symbols: &[Symbol], after: &Strings) -> Result<Strings, Refused> {
        self.budget.spend(1 + after.len() / 8)?;
        let mut strings = Strings::from([Vec::new()]);
        for &symbol in symbols {
            let next = match symbol {
                Symbol::Terminal(terminal) => &Strings::from([vec![terminal]]),
                Symbol::Nonterminal(nonterminal) => &self.first[nonterminal.index()],
            };
            strings = concatenate(self.k, strings, next, &mut self.budget)?;
        }
        concatenate(self.k, strings, after, &mut self.budget)
    }

    fn copy(&mut self, grammar: &Grammar, sets: &Sets) {
        let strings =
            |set: &TerminalSet| set.terminals().map(|terminal| vec![terminal]).collect::<Strings>();
        self.follow = sets.follow(grammar).iter().map(strings).collect();
        self.first = sets.first.iter().map(strings).collect();
        for (first, _) in
            self.first.iter_mut().zip(&sets.nullable).filter(|(_, nullable)| **nullable)
        {
            first.insert(Vec::new());
        }
    }
}

/// `left` ⊕ₖ `right`: each string of one before each of the other, cut to `k`.
fn concatenate(
    k: usize,
    mut left: Strings,
    right: &Strings,
    budget: &mut Budget,
) -> Result<Strings, Refused> {
    if right.is_empty() {
        return Ok(Strings::new());
    }
    let short: Vec<Vec<TerminalId>> = left.extract_if(.., |string| string.len() < k).collect();
    budget.spend((short.len() * right.len() + left.len() / 8) * (1 + k / 4))?;
    for start in short {
        left.extend(right.iter().map(|end| start.iter().chain(end).take(k).copied().collect()));
    }
    Ok(left)
}
