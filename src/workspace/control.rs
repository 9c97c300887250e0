//! The threads that a call may use, and those that are at work.

use crate::arena::Board;
use std::sync::atomic::AtomicUsize;

pub struct Control {
    pub threads: usize,
    /// How many threads stand by for the offers on the board, the caller's among them; or 0.
    pub(super) crew: AtomicUsize,
    pub(super) board: Board,
}

impl Default for Control {
    fn default() -> Self {
        Self { threads: 1, crew: 0.into(), board: Board::default() }
    }
}
