//! The threads that a call may use, and those that are at work.

use crate::arena::Board;
use std::sync::atomic::AtomicUsize;

pub struct Control {
    pub threads: usize,
    /// The number of threads in the running pool, the caller's among them, or 0 if there is no
    /// pool.
    pub(super) pool_size: AtomicUsize,
    pub(super) board: Board,
}

impl Default for Control {
    fn default() -> Self {
        Self { threads: 1, pool_size: 0.into(), board: Board::default() }
    }
}
