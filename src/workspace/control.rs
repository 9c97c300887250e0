//! What the host controls in a call: its threads, and whether it goes on.

use crate::arena::{Board, current_thread};
use std::ffi::{c_int, c_void};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// About a millisecond's worth of products.
const POLL_EVERY: u64 = 4 << 20;

/// The host's progress callback.
pub enum Watcher {
    Closure(Box<dyn FnMut(u64) -> ControlFlow<()> + Send>),
    Foreign(extern "C" fn(*mut c_void, u64) -> c_int, AtomicPtr<c_void>),
}

pub struct Control {
    pub threads: usize,
    pub watcher: Option<Mutex<Watcher>>,
    /// The thread that made the call, the work so far, and the work at the last callback.
    caller: AtomicUsize,
    work: AtomicU64,
    polled: AtomicU64,
    /// How many threads stand by for the offers on the board, the caller's among them; or 0.
    pub(super) crew: AtomicUsize,
    pub(super) board: Board,
    /// The call was cancelled, so all should stop.
    pub(super) stopping: AtomicBool,
}

impl Default for Control {
    fn default() -> Self {
        Self {
            threads: 1,
            watcher: None,
            caller: 0.into(),
            work: 0.into(),
            polled: 0.into(),
            crew: 0.into(),
            board: Board::default(),
            stopping: false.into(),
        }
    }
}

impl Control {
    /// At the start of each call.
    #[inline]
    pub fn reset(&self) {
        if self.watcher.is_some() {
            self.caller.store(current_thread(), Relaxed);
            self.work.store(0, Relaxed);
            self.polled.store(0, Relaxed);
        }
        self.stopping.store(false, Relaxed);
    }

    pub(super) fn poll(&self, watcher: &Mutex<Watcher>, work: u64) {
        let work = self.work.fetch_add(work, Relaxed).wrapping_add(work);
        if work.wrapping_sub(self.polled.load(Relaxed)) < POLL_EVERY
            || current_thread() != self.caller.load(Relaxed)
            || self.stopping.load(Relaxed)
        {
            return;
        }
        self.polled.store(work, Relaxed);
        let cancelled = match &mut *lock(watcher) {
            Watcher::Closure(progress) => progress(work).is_break(),
            Watcher::Foreign(progress, data) => progress(*data.get_mut(), work) != 0,
        };
        self.stopping.fetch_or(cancelled, Relaxed);
    }
}

/// A panic is passed on by `for_each`; the other threads only wind down.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
