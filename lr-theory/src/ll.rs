//! LL(k) control tables.
//!
//! To expand `A`, a parser takes the production `A → α` whose FIRSTₖ(α L) has the next `k` tokens,
//! where `L` is what can follow. A *strong* table has one row for each nonterminal, with `L` =
//! FOLLOWₖ(A). A full table has one for each `L` that can really arise (Aho and Ullman, 1972). For
//! `k` = 1 both have conflicts for the same grammars.

use crate::limits::Refused;
use crate::lookahead::{Lookahead, Strings};
use lr_core::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use std::collections::BTreeMap;

/// A nonterminal in a context.
pub struct Row {
    /// The nonterminal.
    pub nonterminal: NonterminalId,
    /// What can follow it.
    pub context: Strings,
    /// By lookahead: the productions to take. More than one is a conflict.
    pub cells: BTreeMap<Vec<TerminalId>, Vec<ProductionId>>,
    /// By production: the rows of the nonterminals on its right side.
    pub children: BTreeMap<ProductionId, Vec<usize>>,
}

/// An LL(k) control table. Row 0 is that of the entry.
pub struct LlTable {
    /// The length of the lookahead.
    pub k: usize,
    /// Whether there is one row for each nonterminal.
    pub strong: bool,
    /// The rows that the entry leads to.
    pub rows: Vec<Row>,
}

impl LlTable {
    /// The strong table if that is good enough, and else the full one.
    pub fn simplest(grammar: &Grammar, entry: NonterminalId, k: usize) -> Result<Self, Refused> {
        let strong = Self::new(grammar, entry, k, true)?;
        if k == 1 || strong.conflicts().next().is_none() {
            Ok(strong)
        } else {
            Self::new(grammar, entry, k, false)
        }
    }

    /// The strong or the full table for `entry`.
    pub fn new(
        grammar: &Grammar,
        entry: NonterminalId,
        k: usize,
        strong: bool,
    ) -> Result<Self, Refused> {
        let mut sets = Lookahead::new(grammar, k)?;
        // A strong table's rows differ by nonterminal alone, so their keys have no context.
        let end = if strong { Strings::new() } else { Strings::from([vec![TerminalId::END]]) };
        let mut keys = vec![(entry, end)];
        let mut numbers = BTreeMap::from([(keys[0].clone(), 0)]);
        let mut rows = Vec::new();
        while let Some((nonterminal, context)) = keys.get(rows.len()).cloned() {
            let context = if strong { sets.follow[nonterminal.index()].clone() } else { context };
            let mut row =
                Row { nonterminal, context, cells: BTreeMap::new(), children: BTreeMap::new() };
            for &id in &grammar[nonterminal].productions {
                let rhs = &grammar[id].rhs;
                for lookahead in sets.first_of(rhs, &row.context)? {
                    row.cells.entry(lookahead).or_default().push(id);
                }
                let children = row.children.entry(id).or_default();
                for (position, symbol) in rhs.iter().enumerate() {
                    let Symbol::Nonterminal(child) = *symbol else { continue };
                    let after = if strong {
                        Strings::new()
                    } else {
                        sets.first_of(&rhs[position + 1..], &row.context)?
                    };
                    children.push(*numbers.entry((child, after)).or_insert_with_key(|key| {
                        keys.push(key.clone());
                        keys.len() - 1
                    }));
                }
            }
            rows.push(row);
        }
        Ok(Self { k, strong, rows })
    }

    /// Each cell with several productions: its row, its lookahead, and those.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict<'_>> {
        let cells = self.rows.iter().flat_map(|row| {
            row.cells.values().map(move |productions| Conflict { row, productions })
        });
        cells.filter(|it| it.productions.len() > 1)
    }
}

/// A cell with several productions.
pub struct Conflict<'a> {
    /// Its row.
    pub row: &'a Row,
    /// Its productions.
    pub productions: &'a [ProductionId],
}
