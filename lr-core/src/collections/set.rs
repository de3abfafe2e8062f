//! A set that is walked in order.

use super::map::{InOrder, SortedMap};
use std::borrow::Borrow;

/// Stands in for a `BTreeSet` from which nothing is removed. Methods of the same name do the same.
#[derive(Clone, Debug)]
pub struct SortedSet<T>(SortedMap<T, ()>);

impl<T> SortedSet<T> {
    /// An empty set.
    pub fn new() -> Self {
        Self(SortedMap::new())
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The members, least first.
    pub fn iter(&self) -> InOrder<'_, T> {
        self.0.keys()
    }

    /// The members, least first.
    pub fn into_vec(self) -> Vec<T> {
        self.0.into_keys()
    }

    /// Whether `member` is one.
    pub fn contains<Q: Ord + ?Sized>(&self, member: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.contains_key(member)
    }

    /// Adds `member`, and says whether it is new.
    pub fn insert(&mut self, member: T) -> bool
    where
        T: Ord,
    {
        self.0.insert(member, ()).is_none()
    }
}

impl<T: Ord> Extend<T> for SortedSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

impl<T: Ord> FromIterator<T> for SortedSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        let mut set = Self::new();
        set.extend(members);
        set
    }
}

impl<'a, T> IntoIterator for &'a SortedSet<T> {
    type Item = &'a T;
    type IntoIter = InOrder<'a, T>;

    fn into_iter(self) -> InOrder<'a, T> {
        self.iter()
    }
}

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self::new()
    }
}
