//! Two stand-ins for `Vec::push` in the hottest loops. They do what it does, but let the compiler keep
//! more in registers.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// For a large value. `Vec::push` has to drop it if growing panics, so it builds the value in memory
/// and copies it from there, which stalls the processor. This leaks it instead.
///
/// With `abort`, it is worth 2% of the time on JSON, and 6% where the processor's core is shared.
#[inline]
pub fn append<T>(list: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    list.reserve(1);
    if list.len() == list.capacity() {
        abort();
    }
    list.push(ManuallyDrop::into_inner(value));
}

/// `corrupt`, without unwinding, and so without values that would have to be dropped.
#[cold]
pub extern "C" fn abort() -> ! {
    lr_driver::corrupt()
}

/// For a list that is a local variable. A full one goes by value, so that no call sees its address,
/// and its length can stay in a register. It is worth 3% of the time for a tree.
#[inline(always)]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    #[cold]
    #[inline(never)]
    fn grown<T>(mut list: Vec<T>, item: T) -> Vec<T> {
        list.push(item);
        list
    }
    match list.len() == list.capacity() {
        true => *list = grown(core::mem::take(list), item),
        false => list.push(item),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;

    #[test]
    fn both_make_the_list_that_vec_push_makes() {
        let mut expected = Vec::new();
        let mut appended = Vec::new();
        let mut pushed = Vec::new();
        for number in 0..100 {
            expected.push(number.to_string());
            append(&mut appended, number.to_string());
            push(&mut pushed, number.to_string());
            assert_eq!(appended, expected);
            assert_eq!(pushed, expected);
        }
    }
}
