//! Moving vectors to and from slices, with their bounds checked.

use super::lanes::Vector;

/// The whole vector at `at`.
#[inline(always)]
pub fn read<V: Vector>(words: &[u64], at: usize) -> V {
    // SAFETY: the slice has a vector's words.
    unsafe { V::load(words[at..at + V::WIDTH].as_ptr()) }
}

#[inline(always)]
pub fn write<V: Vector>(words: &mut [u64], at: usize, value: V) {
    // SAFETY: as in `read`.
    unsafe { value.store(words[at..at + V::WIDTH].as_mut_ptr()) }
}

/// Up to one vector from the front of `words`.
#[inline(always)]
pub fn load<V: Vector>(words: &[u64]) -> V {
    // SAFETY: neither load passes the end of the slice.
    unsafe {
        if words.len() >= V::WIDTH {
            V::load(words.as_ptr())
        } else {
            V::load_window(words.as_ptr(), 0, words.len())
        }
    }
}

/// Up to one vector to the front of `words`.
#[inline(always)]
pub fn store<V: Vector>(words: &mut [u64], value: V) {
    // SAFETY: neither store passes the end of the slice.
    unsafe {
        if words.len() >= V::WIDTH {
            value.store(words.as_mut_ptr())
        } else {
            value.store_first(words.as_mut_ptr(), words.len())
        }
    }
}
