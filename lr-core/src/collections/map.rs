//! A map that is walked in the order of its keys.

use super::order::{Order, Slot};
use std::borrow::Borrow;
use std::fmt;

/// Stands in for a `BTreeMap` from which nothing is removed. Methods of the same name do the same.
#[derive(Clone)]
pub struct SortedMap<K, V> {
    /// Both are in the order of insertion, and apart so that maps share the code for either type.
    keys: Vec<K>,
    values: Vec<V>,
    order: Order,
}

impl<K, V> SortedMap<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self { keys: Vec::new(), values: Vec::new(), order: Order::default() }
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether it has no key.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The keys, least first.
    pub fn keys(&self) -> InOrder<'_, K> {
        InOrder { elements: &self.keys, order: &self.order, slot: Slot::default() }
    }

    /// The values, in the order of their keys.
    pub fn values(&self) -> InOrder<'_, V> {
        InOrder { elements: &self.values, order: &self.order, slot: Slot::default() }
    }

    /// The keys with their values, least first.
    pub fn iter(&self) -> Pairs<InOrder<'_, K>, InOrder<'_, V>> {
        Pairs(self.keys(), self.values())
    }

    /// The values in no order, to be changed.
    pub fn values_mut(&mut self) -> &mut [V] {
        &mut self.values
    }

    /// The keys, least first.
    pub fn into_keys(self) -> Vec<K> {
        arranged(self.keys, &self.order)
    }

    /// The values, in the order of their keys.
    pub fn into_values(self) -> Vec<V> {
        arranged(self.values, &self.order)
    }

    /// The value of `key`.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[search(&self.keys, &self.order, key).ok()?])
    }

    /// The value of `key`, to be changed.
    pub fn get_mut<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        Some(&mut self.values[search(&self.keys, &self.order, key).ok()?])
    }

    /// Whether `key` has a value.
    pub fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        search(&self.keys, &self.order, key).is_ok()
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    /// Gives `key` this `value`, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let index = enter(&mut self.keys, &mut self.order, key);
        if index < self.values.len() {
            return Some(std::mem::replace(&mut self.values[index], value));
        }
        self.values.push(value);
        None
    }

    /// The value of `key`, which `make` gives if there is none yet.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let index = enter(&mut self.keys, &mut self.order, key);
        if index == self.values.len() {
            self.values.push(make());
        }
        &mut self.values[index]
    }

    /// The value of `key`, which is the default if there is none yet.
    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, V::default)
    }
}

fn search<K: Borrow<Q>, Q: Ord + ?Sized>(
    keys: &[K],
    order: &Order,
    key: &Q,
) -> Result<usize, Slot> {
    order.search(&|index| keys[index].borrow().cmp(key))
}

/// The index of `key`, which is added if it is new.
fn enter<K: Ord>(keys: &mut Vec<K>, order: &mut Order, key: K) -> usize {
    match search(keys, order, &key) {
        Ok(index) => index,
        Err(slot) => {
            order.insert(slot, keys.len());
            keys.push(key);
            keys.len() - 1
        }
    }
}

fn arranged<T>(mut elements: Vec<T>, order: &Order) -> Vec<T> {
    order.arrange(&mut |left, right| elements.swap(left, right));
    elements
}

/// The keys or the values of a map.
pub struct InOrder<'a, T> {
    elements: &'a [T],
    order: &'a Order,
    slot: Slot,
}

impl<'a, T> Iterator for InOrder<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        Some(&self.elements[self.order.next(&mut self.slot)?])
    }
}

/// Keys with their values.
pub struct Pairs<K, V>(K, V);

impl<K: Iterator, V: Iterator> Iterator for Pairs<K, V> {
    type Item = (K::Item, V::Item);

    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.1.next()?))
    }
}

impl<K, V> IntoIterator for SortedMap<K, V> {
    type Item = (K, V);
    type IntoIter = Pairs<std::vec::IntoIter<K>, std::vec::IntoIter<V>>;

    fn into_iter(self) -> Self::IntoIter {
        let Self { keys, values, order } = self;
        Pairs(arranged(keys, &order).into_iter(), arranged(values, &order).into_iter())
    }
}

impl<'a, K, V> IntoIterator for &'a SortedMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Pairs<InOrder<'a, K>, InOrder<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for SortedMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut map = Self::new();
        for (key, value) in pairs {
            map.insert(key, value);
        }
        map
    }
}

impl<K: Borrow<Q>, Q: Ord + ?Sized, V> std::ops::Index<&Q> for SortedMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for SortedMap<K, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self).finish()
    }
}
