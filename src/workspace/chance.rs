//! Random choices that must not depend on the input, because a chance of error is stated for them.

use crate::field::Random;

/// A source that is seeded by the operating system, unless that refuses. Each use asks anew, so the
/// children of a fork do not repeat each other.
pub fn unpredictable() -> Option<Random> {
    getrandom::u64().ok().map(Random)
}
