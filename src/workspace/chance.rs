//! Random choices that must not depend on the input, because a chance of error is stated for them.

use crate::field::Random;

/// Returns a generator seeded by the operating system, or None if that fails. Each call takes a new
/// seed, so the children of a fork do not repeat each other.
pub fn unpredictable() -> Option<Random> {
    getrandom::u64().ok().map(Random)
}
