//! Skips a whole chain of unit reductions in one step.
//!
//! A grammar with a rule for each level of precedence takes a step for each level: before a `;`, a
//! lone name is a `factor`, then a `term`, then a `sum`, then an `expression`. If those productions
//! have no action, all that comes of the steps is the state on top. That state depends only on the
//! state below and on the lookahead, so it can be looked up (compare Pager 1977).
//!
//! It is looked up in GOTO. Each *shortcut* is one more nonterminal, "whatever this comes to before
//! such a lookahead", with one production of one symbol. ACTION reduces by that in the place of the
//! chain's first production. There are no new states, so a stack means the same with both tables,
//! and the driver knows nothing of all this.

use super::matrix::Row;
use crate::bit_set::BitSet;
use crate::collections::CollectVec;

/// The terminals fall into classes, within which all chains behave alike. This has a bit for each.
type Classes = u64;

/// In a shortcut, the target of a state that no parser asks about.
const UNUSED: u32 = u32::MAX;

/// The unit reduction of a state, which has no action.
pub(super) struct Unit {
    pub left_side: usize,
    pub lookaheads: BitSet,
}

/// Where a chain ends that starts over the state `below`, before the terminals of some `classes`.
#[derive(Clone, Copy)]
struct ChainEnd {
    below: u32,
    classes: Classes,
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
    /// `units` are by state, and so are the `gotos`, which are pairs of a nonterminal and its target in
    /// ascending order. There are no shortcuts if the terminals fall into too many classes.
    pub fn find(units: &[Option<Unit>], gotos: &[Vec<[u32; 2]>], terminals: usize) -> Self {
        let Some(classes) = classes(units, terminals) else { return Self::default() };
        let masks =
            units.iter().map(|it| it.as_ref().map_or(0, |it| mask(&classes, it))).collect_vec();
        let mut shortcuts = Self { targets: Vec::new(), uses: vec![Vec::new(); units.len()] };
        let mut by_class = vec![Vec::new(); classes.len()];
        for (state, ends) in chain_ends(units, &masks, gotos).iter().enumerate() {
            let worthwhile =
                ends.iter().filter(|it| it.is_longer_than_one).fold(0, |all, it| all | it.classes);
            for (class, members) in classes.iter().enumerate() {
                if worthwhile & (1 << class) != 0 {
                    let shortcut =
                        shortcuts.share(&mut by_class[class], ends, 1 << class, units.len());
                    shortcuts.uses[state]
                        .extend(members.iter().map(|it| [it as u32, shortcut as u32]));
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
        class: Classes,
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
        for (row, uses) in rows.iter_mut().zip(&self.uses).filter(|(_, uses)| !uses.is_empty()) {
            let mut codes = row.values(terminals);
            for &[terminal, shortcut] in uses {
                codes[terminal as usize] = first_code + shortcut;
            }
            *row = Row::of((0..).zip(codes).map(|(terminal, code)| [terminal, code]).collect_vec());
        }
    }

    /// Their rows of GOTO.
    pub fn goto_rows(&self) -> impl Iterator<Item = Vec<[u32; 2]>> {
        self.targets.iter().map(|targets| {
            let cells = (0..).zip(targets).map(|(below, &target)| [below, target]);
            cells.filter(|cell| cell[1] != UNUSED).collect_vec()
        })
    }
}

/// The sets of terminals that no unit's lookaheads tell apart, if each can have a bit.
fn classes(units: &[Option<Unit>], terminals: usize) -> Option<Vec<BitSet>> {
    let mut classes: Vec<BitSet> = vec![(0..terminals).collect()];
    let mut seen = Vec::new();
    for Unit { lookaheads, .. } in units.iter().flatten() {
        if seen.contains(&lookaheads) {
            continue;
        }
        seen.push(lookaheads);
        for class in core::mem::take(&mut classes) {
            for is_inside in [true, false] {
                let part: BitSet =
                    class.iter().filter(|&it| lookaheads.contains(it) == is_inside).collect();
                classes.extend((!part.is_empty()).then_some(part));
            }
        }
        if classes.len() > Classes::BITS as usize {
            return None;
        }
    }
    Some(classes)
}

/// The classes that `unit` is reduced on.
fn mask(classes: &[BitSet], unit: &Unit) -> Classes {
    let is_member =
        |class: &BitSet| class.iter().next().is_some_and(|it| unit.lookaheads.contains(it));
    classes
        .iter()
        .enumerate()
        .fold(0, |mask, (index, class)| mask | Classes::from(is_member(class)) << index)
}

/// By state: where the chains end that start with its unit.
fn chain_ends(
    units: &[Option<Unit>],
    masks: &[Classes],
    gotos: &[Vec<[u32; 2]>],
) -> Vec<Vec<ChainEnd>> {
    let mut ends = vec![Vec::new(); units.len()];
    // A state without a row has no entry.
    let mask_of = |state: u32| masks.get(state as usize).copied().unwrap_or(0);
    for (below, gotos) in (0..).zip(gotos) {
        for &[_, first] in gotos {
            let mut state = first;
            let mut going_on = mask_of(first);
            while going_on != 0
                && let Some(unit) = &units[state as usize]
                && let Ok(index) = gotos.binary_search_by_key(&(unit.left_side as u32), |it| it[0])
            {
                let target = gotos[index][1];
                let classes = going_on & !mask_of(target);
                if classes != 0 {
                    ends[first as usize].push(ChainEnd {
                        below,
                        classes,
                        target,
                        is_longer_than_one: state != first,
                    });
                }
                going_on &= !classes;
                state = target;
            }
        }
    }
    ends
}
