//! The lanes of a bundle.
//!
//! A bundle runs several problems in step, one in each lane. A test for zero counts as nonzero if
//! it is so in any live lane. A lane that cannot follow the branch taken is retired: it holds
//! garbage from then on, and its problem is redone alone.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// One bit for each lane of a bundle that has not been retired.
pub struct LiveLanes(AtomicU64);

impl LiveLanes {
    /// Returns the mask in which the first `count` lanes are live, for 1 <= `count` <= 64.
    pub fn first(count: usize) -> Self {
        Self(AtomicU64::new(u64::MAX >> (64 - count)))
    }

    pub fn mask(&self) -> u64 {
        self.0.load(Relaxed)
    }

    pub fn restore(&self, mask: u64) {
        self.0.store(mask, Relaxed);
    }

    pub fn retire(&self, lanes: u64) {
        if lanes != 0 {
            self.0.fetch_and(!lanes, Relaxed);
        }
    }
}

pub fn nonzero_lanes(element: &[u64]) -> u64 {
    element.iter().enumerate().fold(0, |mask, (lane, &word)| mask | u64::from(word != 0) << lane)
}
