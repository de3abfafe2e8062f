//! Skips a whole chain of unit reductions in one step.
//!
//! A grammar with a rule for each level of precedence takes a step for each level: before a `;`, a
//! lone name is a `factor`, then a `term`, then a `sum`, then an `expression`. If those productions
//! have no action, all that comes of the steps is the state on top. That state depends only on the
//! state below and on the lookahead, so it can be looked up (compare Pager 1977).
//!
//! It is looked up in GOTO. Each *shortcut* is one more nonterminal, with one production of one
//! symbol. ACTION reduces by that in the place of the chain's first production, and GOTO gives the
//! state in which the chain would end:
//!
//! ```text
//! on top    lookahead   full tables                         short tables
//! factor    ";"         reduce to term, sum, expression     reduce by a shortcut
//! ```
//!
//! There are no new states, so a stack means the same with both tables, and the driver knows
//! nothing of all this.

use super::matrix::Row;
use crate::bit_set::BitSet;
use crate::collections::CollectVec;

/// A set of classes of terminals, with a bit for each. All chains behave alike within a class.
type ClassSet = u64;

/// In a shortcut, the target of a state that no parser asks about.
const UNUSED: u32 = u32::MAX;

/// A state's reduction by a production `A → B` that has no action.
pub(super) struct UnitReduction {
    pub left_side: usize,
    pub lookaheads: BitSet,
}

/// Where a chain ends that starts over the state `below`, before the terminals of some `classes`.
#[derive(Clone, Copy)]
struct ChainEnd {
    below: u32,
    classes: ClassSet,
    target: u32,
    is_longer_than_one: bool,
}

/// The shortcuts of a table.
#[derive(Default)]
pub(super) struct Shortcuts {
    /// By shortcut, and then by the state below: the state that is entered.
    targets: Vec<Vec<u32>>,
    /// By state: each terminal for which it has a shortcut, and that shortcut.
    uses: Vec<Vec<[u32; 2]>>,
}

impl Shortcuts {
    /// The shortcuts for all chains of more than one reduction. There are none if the terminals
    /// fall into too many classes.
    ///
    /// `units` are by state. So are the `gotos`, which are pairs of a nonterminal and its target in
    /// ascending order.
    pub fn find(
        units: &[Option<UnitReduction>],
        gotos: &[Vec<[u32; 2]>],
        terminals: usize,
    ) -> Self {
        let Some(classes) = classes(units, terminals) else { return Self::default() };
        let mut masks = Vec::new();
        for unit in units {
            masks.push(unit.as_ref().map_or(0, |unit| mask(&classes, unit)));
        }
        let mut shortcuts = Self { targets: Vec::new(), uses: vec![Vec::new(); units.len()] };
        let mut by_class = vec![Vec::new(); classes.len()];
        for (state, ends) in chain_ends(units, &masks, gotos).iter().enumerate() {
            let long_chains = ends.iter().filter(|it| it.is_longer_than_one);
            let worthwhile = long_chains.fold(0, |all, it| all | it.classes);
            for (class, members) in classes.iter().enumerate() {
                if worthwhile & (1 << class) != 0 {
                    let shortcut =
                        shortcuts.share(&mut by_class[class], ends, 1 << class, units.len());
                    let uses = members.iter().map(|terminal| [terminal as u32, shortcut as u32]);
                    shortcuts.uses[state].extend(uses);
                }
            }
        }
        shortcuts
    }

    /// A shortcut with the `ends` of one `class`. It is the first of the `known` ones that does not
    /// contradict them, since chains that start at different levels mostly end alike.
    fn share(
        &mut self,
        known: &mut Vec<usize>,
        ends: &[ChainEnd],
        class: ClassSet,
        states: usize,
    ) -> usize {
        let ends = ends.iter().filter(|it| it.classes & class != 0).copied().collect_vec();
        let fits = |&shortcut: &usize| {
            let targets = self.targets[shortcut].as_slice();
            ends.iter().all(|it| {
                targets[it.below as usize] == UNUSED || targets[it.below as usize] == it.target
            })
        };
        let shortcut = known.iter().copied().find(fits).unwrap_or_else(|| {
            known.push(self.targets.len());
            self.targets.push(vec![UNUSED; states]);
            self.targets.len() - 1
        });
        for end in ends {
            self.targets[shortcut][end.below as usize] = end.target;
        }
        shortcut
    }

    pub fn len(&self) -> usize {
        self.targets.len()
    }

    /// Makes the `rows` of ACTION use the shortcuts. `first_code` reduces by the first of them.
    pub fn redirect(&self, rows: &mut [Row], terminals: usize, first_code: u32) {
        for (row, uses) in rows.iter_mut().zip(&self.uses) {
            if uses.is_empty() {
                continue;
            }
            let mut codes = row.values(terminals);
            for &[terminal, shortcut] in uses {
                codes[terminal as usize] = first_code + shortcut;
            }
            *row = Row::of((0..).zip(codes).map(|(terminal, code)| [terminal, code]).collect_vec());
        }
    }

    /// The row of GOTO for each shortcut.
    pub fn goto_rows(&self) -> impl Iterator<Item = Vec<[u32; 2]>> {
        self.targets.iter().map(|targets| {
            let cells = (0..).zip(targets).map(|(below, &target)| [below, target]);
            cells.filter(|cell| cell[1] != UNUSED).collect_vec()
        })
    }
}

/// The *classes*: the sets of terminals that no unit reduction's lookaheads tell apart. There is no
/// answer if they are more than a [`ClassSet`] can hold.
fn classes(units: &[Option<UnitReduction>], terminals: usize) -> Option<Vec<BitSet>> {
    let mut classes: Vec<BitSet> = vec![(0..terminals).collect()];
    let mut seen = Vec::new();
    for UnitReduction { lookaheads, .. } in units.iter().flatten() {
        if seen.contains(&lookaheads) {
            continue;
        }
        seen.push(lookaheads);
        for class in core::mem::take(&mut classes) {
            for is_inside in [true, false] {
                let part: BitSet =
                    class.iter().filter(|&it| lookaheads.contains(it) == is_inside).collect();
                if !part.is_empty() {
                    classes.push(part);
                }
            }
        }
        if classes.len() > ClassSet::BITS as usize {
            return None;
        }
    }
    Some(classes)
}

/// The classes that `unit` is reduced on.
fn mask(classes: &[BitSet], unit: &UnitReduction) -> ClassSet {
    let mut mask = 0;
    for (index, class) in classes.iter().enumerate() {
        if class.iter().next().is_some_and(|terminal| unit.lookaheads.contains(terminal)) {
            mask |= 1 << index;
        }
    }
    mask
}

/// By state: where the chains end that start with its unit reduction. `masks` are by state too, and
/// have the classes on which it makes that reduction.
fn chain_ends(
    units: &[Option<UnitReduction>],
    masks: &[ClassSet],
    gotos: &[Vec<[u32; 2]>],
) -> Vec<Vec<ChainEnd>> {
    let mut ends = vec![Vec::new(); units.len()];
    // A state without a row has no entry.
    let mask_of = |state: u32| masks.get(state as usize).copied().unwrap_or(0);
    for (below, gotos) in (0..).zip(gotos) {
        for &[_, first] in gotos {
            let mut state = first;
            // The classes before which the chain has not ended yet.
            let mut unfinished = mask_of(first);
            while unfinished != 0
                && let Some(unit) = &units[state as usize]
                && let Ok(index) = gotos.binary_search_by_key(&(unit.left_side as u32), |it| it[0])
            {
                let target = gotos[index][1];
                let classes = unfinished & !mask_of(target);
                if classes != 0 {
                    ends[first as usize].push(ChainEnd {
                        below,
                        classes,
                        target,
                        is_longer_than_one: state != first,
                    });
                }
                unfinished &= !classes;
                state = target;
            }
        }
    }
    ends
}
