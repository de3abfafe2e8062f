//! A stack whose copies share their entries, so that one is made in constant time at any depth.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;

/// A linked list, top first. Nothing about it recurses.
pub struct PersistentStack<T>(Option<Shared<Link<T>>>);

struct Link<T> {
    value: T,
    below: PersistentStack<T>,
}

impl<T: Copy> PersistentStack<T> {
    pub fn push(&mut self, value: T) {
        self.0 = Some(Shared::new(Link { value, below: Self(self.0.take()) }));
    }

    pub fn pop(&mut self) -> Option<T> {
        let top = self.0.take()?;
        self.0.clone_from(&top.below.0);
        Some(top.value)
    }

    /// The values, top first.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        core::iter::successors(self.0.as_ref(), |link| link.below.0.as_ref()).map(|link| link.value)
    }
}

impl<T> Default for PersistentStack<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Clone for PersistentStack<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Compares only what the two do not share.
impl<T: PartialEq> PartialEq for PersistentStack<T> {
    fn eq(&self, other: &Self) -> bool {
        let mut both = (&self.0, &other.0);
        loop {
            match both {
                (None, None) => return true,
                (Some(a), Some(b)) if Shared::ptr_eq(a, b) => return true,
                (Some(a), Some(b)) if a.value == b.value => both = (&a.below.0, &b.below.0),
                _ => return false,
            }
        }
    }
}

impl<T> Drop for PersistentStack<T> {
    fn drop(&mut self) {
        while let Some(mut link) = self.0.take().and_then(Shared::into_inner) {
            self.0 = link.below.0.take();
        }
    }
}

/// A copy of a stack that lives in a slice. It shares with the copy before it all that has not
/// been popped since.
#[derive(Clone, PartialEq)]
pub struct SavedStack<T> {
    len: usize,
    values: PersistentStack<T>,
}

impl<T> Default for SavedStack<T> {
    fn default() -> Self {
        Self { len: 0, values: PersistentStack::default() }
    }
}

impl<T: Copy> SavedStack<T> {
    /// Catches up with a stack of this `len`, of which the lowest values are `unchanged`.
    pub fn update(&mut self, len: usize, unchanged: usize, value: impl Fn(usize) -> T) {
        let kept = unchanged.min(self.len).min(len);
        (kept..self.len).for_each(|_| _ = self.values.pop());
        (kept..len).for_each(|index| self.values.push(value(index)));
        self.len = len;
    }

    /// The values, bottom first.
    pub fn to_vec(&self) -> alloc::vec::Vec<T> {
        let mut values = alloc::vec::Vec::with_capacity(self.len + 16);
        values.extend(self.values.iter());
        values.reverse();
        values
    }
}
