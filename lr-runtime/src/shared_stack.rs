//! A stack whose copies share their entries, so that one is made in constant time at any depth.
//!
//! ```text
//! original ─▶ c ─▶ b ─▶ a
//!     copy ─▶ d ───┘          after the copy has popped c and pushed d
//! ```
//!
//! An entry never changes while it is shared, so no copy sees what another does. Checkpoints keep
//! their stacks this way, and the lexer its modes.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;

/// A linked list, top first. The input decides its length, so no operation on it may recurse.
pub struct PersistentStack<T>(Option<Shared<SharedEntry<T>>>);

struct SharedEntry<T> {
    value: T,
    below: PersistentStack<T>,
}

impl<T: Copy> PersistentStack<T> {
    pub fn push(&mut self, value: T) {
        self.0 = Some(Shared::new(SharedEntry { value, below: Self(self.0.take()) }));
    }

    pub fn pop(&mut self) -> Option<T> {
        let top = self.0.take()?;
        self.0.clone_from(&top.below.0);
        Some(top.value)
    }

    /// The values, top first.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        core::iter::successors(self.0.as_ref(), |entry| entry.below.0.as_ref())
            .map(|entry| entry.value)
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
        let mut left = self;
        let mut right = other;
        loop {
            match (&left.0, &right.0) {
                (None, None) => return true,
                (Some(a), Some(b)) if Shared::ptr_eq(a, b) => return true,
                (Some(a), Some(b)) if a.value == b.value => {
                    left = &a.below;
                    right = &b.below;
                }
                _ => return false,
            }
        }
    }
}

/// Frees the entries in a loop, since the default would recurse once for each.
impl<T> Drop for PersistentStack<T> {
    fn drop(&mut self) {
        while let Some(mut entry) = self.0.take().and_then(Shared::into_inner) {
            self.0 = entry.below.0.take();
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
    /// Catches up with a stack of `len` values, of which the lowest `unchanged` have not been
    /// popped since the last update. `value` gives the one at an index.
    pub fn update(&mut self, len: usize, unchanged: usize, value: impl Fn(usize) -> T) {
        let kept = unchanged.min(self.len).min(len);
        for _ in kept..self.len {
            self.values.pop();
        }
        for index in kept..len {
            self.values.push(value(index));
        }
        self.len = len;
    }

    /// The values, bottom first.
    pub fn to_vec(&self) -> alloc::vec::Vec<T> {
        /// The caller goes on pushing, and should not have to reallocate at once.
        const SPARE_CAPACITY: usize = 16;
        let mut values = alloc::vec::Vec::with_capacity(self.len + SPARE_CAPACITY);
        values.extend(self.values.iter());
        values.reverse();
        values
    }
}
