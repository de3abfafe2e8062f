//! Sorting, ordered maps and collecting, made to compile quickly.
//!
//! Every user of the macro builds these crates. The standard library's B-trees, sorts and `collect`
//! are compiled anew for each type and closure, and would be most of the code generated for them.
//! Here the algorithms work on indices and are compiled once, behind thin generic fronts.
//!
//! This is what each piece saves against the standard library, in CPU time of a user's clean debug
//! build of about 20 seconds. None makes a measurable difference to the rebuild after an edit.
//!
//! | Piece | In place of | Saves |
//! |---|---|--:|
//! | [`SortedMap`], [`SortedSet`] | `BTreeMap`, `BTreeSet` | 1.2 s |
//! | [`CollectVec`] | `collect` | 0.5 s |
//! | [`Sort`] | `sort`, `sort_by_key` | 0.1 s |

mod lists;
mod map;
mod order;
mod set;

pub use lists::{CollectVec, Sort};
pub use map::SortedMap;
pub use set::SortedSet;

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::{BTreeMap, BTreeSet};

    /// Numbers below `bound`, in no order and with repeats.
    fn scattered(count: usize, bound: u64) -> Vec<u64> {
        (0..count as u64).map(|it| (it.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) % bound).collect()
    }

    #[test]
    fn a_map_does_what_a_b_tree_does() {
        let rising: Vec<u64> = (0..2_000).collect();
        let falling = rising.iter().rev().copied().collect();
        for keys in [vec![], vec![7], scattered(9_000, 3_000), rising, falling] {
            let (mut ours, mut standard) = (SortedMap::new(), BTreeMap::new());
            for (value, key) in keys.into_iter().enumerate() {
                assert_eq!(ours.insert(2 * key, value), standard.insert(2 * key, value));
            }
            assert!((0..6_002).all(|key| ours.get(&key) == standard.get(&key)));
            assert!(ours.iter().eq(&standard));
            assert!(ours.into_iter().eq(standard));
        }
    }

    #[test]
    fn a_set_does_what_a_b_tree_does() {
        let mut ours = SortedSet::new();
        let mut standard = BTreeSet::new();
        for member in scattered(5_000, 3_000) {
            assert_eq!(ours.insert(member), standard.insert(member));
        }
        assert!((0..3_000).all(|it| ours.contains(&it) == standard.contains(&it)));
        assert_eq!(ours.into_vec(), Vec::from_iter(standard));
    }

    #[test]
    fn collecting_gives_what_collect_does() {
        for count in [0, 1, 1_000] {
            let even = scattered(count, 50).into_iter().filter(|it| it % 2 == 0);
            assert_eq!(even.clone().collect_vec(), even.collect::<Vec<_>>());
        }
    }

    #[test]
    fn sorting_is_stable() {
        for count in [0, 1, 2, 3, 1_000] {
            let mut ours: Vec<(u64, usize)> = scattered(count, 50).into_iter().zip(0..).collect();
            let mut standard = ours.clone();
            ours.order_by(|it| it.0);
            standard.sort_by_key(|it| it.0);
            assert_eq!(ours, standard);

            ours.reverse();
            ours.order();
            standard.sort();
            assert_eq!(ours, standard);
        }
    }
}
