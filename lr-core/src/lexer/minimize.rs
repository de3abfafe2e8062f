//! DFA minimisation, after Hopcroft (1971).
//!
//! States start in one block for each label. A block is split whenever, on some class, only part
//! of it leads into another block. Only the smaller half of a split needs to be looked at again,
//! which gives O(n log n). Transitions into the dead state are never looked at, as in Valmari and
//! Lehtinen (2008); a lexer has few others.

use super::dfa::{DEAD, Dfa};
use crate::collections::{CollectVec, Sort};
use crate::digraph;
use crate::interner::Interner;

/// The smallest DFA that gives every text the same label, with as few byte classes as it can have.
pub fn minimize(dfa: &Dfa) -> Dfa {
    let mut incoming: Vec<Vec<(usize, usize)>> = vec![Vec::new(); dfa.len()];
    for state in 0..dfa.len() {
        let (row, mut class) = (dfa.row(state), 0);
        while class < row.len() {
            if row[class] != DEAD as u32 {
                incoming.as_mut_slice()[row[class] as usize].push((class, state));
            }
            class += 1;
        }
    }
    let sources: digraph::Relation =
        incoming.iter().map(|edges| edges.iter().map(|edge| edge.1).collect_vec()).collect_vec();
    let live = digraph::reachable(&sources, (0..dfa.len()).filter(|&state| dfa.labels[state] != 0));

    // Block 0 holds the states that can accept nothing. It neither splits nor is split.
    let key = |state: usize| if live.contains(state) { dfa.labels[state] + 1 } else { 0 };
    let mut partition = Partition::new((0..dfa.len()).map(key).collect_vec());
    let mut by_class: Vec<Vec<usize>> = vec![Vec::new(); dfa.class_count];
    let (by_class, mut splitter) = (by_class.as_mut_slice(), 1);
    while splitter < partition.blocks.len() {
        for &target in partition.members(splitter) {
            for &(class, source) in &incoming[target] {
                by_class[class].push(source);
            }
        }
        for sources in by_class.iter_mut() {
            if !sources.is_empty() {
                partition.split(sources);
                sources.clear();
            }
        }
        splitter += 1;
    }
    merge_classes(&quotient(dfa, &partition))
}

/// A partition of the states. Each block is a range of `states`.
struct Partition {
    states: Vec<usize>,
    positions: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

struct Block {
    start: usize,
    /// The members before this position are to be split off.
    marked: usize,
    end: usize,
}

impl Partition {
    /// One block for each key, ascending.
    fn new(keys: Vec<u32>) -> Self {
        let mut states: Vec<usize> = (0..keys.len()).collect_vec();
        states.order_by(|&state| keys[state]);
        let (mut positions, mut block_of) = (vec![0; keys.len()], vec![0; keys.len()]);
        let mut blocks: Vec<Block> = Vec::new();
        for members in states.chunk_by(|&a, &b| keys[a] == keys[b]) {
            let start = blocks.last().map_or(0, |block| block.end);
            for (position, &state) in (start..).zip(members) {
                (positions[state], block_of[state]) = (position, blocks.len());
            }
            blocks.push(Block { start, marked: start, end: start + members.len() });
        }
        Self { states, positions, block_of, blocks }
    }

    fn members(&self, block: usize) -> &[usize] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// Separates `chosen` from the rest of their blocks. The smaller part becomes a new block.
    fn split(&mut self, chosen: &[usize]) {
        let (states, positions) = (self.states.as_mut_slice(), self.positions.as_mut_slice());
        let block_of = self.block_of.as_mut_slice();
        for &state in chosen {
            let block = &mut self.blocks.as_mut_slice()[block_of[state]];
            let displaced = states[block.marked];
            (states[positions[state]], positions[displaced]) = (displaced, positions[state]);
            (states[block.marked], positions[state]) = (state, block.marked);
            block.marked += 1;
        }
        for &state in chosen {
            let new = self.blocks.len();
            let block = &mut self.blocks.as_mut_slice()[block_of[state]];
            let Block { start, marked, end } = *block;
            block.marked = start;
            if marked == start || marked == end {
                continue;
            }
            let (kept, moved) = match marked - start <= end - marked {
                true => ((marked, end), (start, marked)),
                false => ((start, marked), (marked, end)),
            };
            *block = Block { start: kept.0, marked: kept.0, end: kept.1 };
            for &member in &states[moved.0..moved.1] {
                block_of[member] = new;
            }
            self.blocks.push(Block { start: moved.0, marked: moved.0, end: moved.1 });
        }
    }
}

/// One state for each block, numbered in the order of their first members.
fn quotient(dfa: &Dfa, partition: &Partition) -> Dfa {
    let mut by_block = vec![None; partition.blocks.len()];
    let (mut representatives, mut numbers) = (Vec::new(), Vec::new());
    for (state, &block) in partition.block_of.iter().enumerate() {
        numbers.push(*by_block[block].get_or_insert_with(|| {
            representatives.push(state);
            representatives.len() as u32 - 1
        }));
    }
    let (mut targets, numbers) = (Vec::new(), numbers.as_slice());
    for &state in &representatives {
        targets.extend(dfa.row(state).iter().map(|&target| numbers[target as usize]));
    }
    Dfa {
        targets,
        labels: representatives.iter().map(|&state| dfa.labels[state]).collect_vec(),
        starts: dfa.starts.iter().map(|&start| numbers[start] as usize).collect_vec(),
        ..*dfa
    }
}

/// Merges the byte classes that every state treats alike.
fn merge_classes(dfa: &Dfa) -> Dfa {
    let (mut columns, targets) = (Interner::new(), dfa.targets.as_slice());
    let (mut column, mut merged) = (vec![0; dfa.len()], Vec::new());
    for class in 0..dfa.class_count {
        let (column, mut state) = (column.as_mut_slice(), 0);
        while state < column.len() {
            column[state] = targets[state * dfa.class_count + class];
            state += 1;
        }
        merged.push(columns.intern(column).0 as u8);
    }
    let class_count = columns.len();
    let mut targets = vec![0; dfa.len() * class_count];
    for class in 0..class_count {
        let (column, targets, mut state) = (columns.get(class), targets.as_mut_slice(), 0);
        while state < column.len() {
            targets[state * class_count + class] = column[state];
            state += 1;
        }
    }
    let classes = dfa.classes.map(|class| merged[class as usize]);
    Dfa { classes, class_count, targets, labels: dfa.labels.clone(), starts: dfa.starts.clone() }
}
