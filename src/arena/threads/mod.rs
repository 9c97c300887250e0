//! Threads that last for one piece of work. `std::thread` would allocate infallibly, and leave
//! destructors behind that keep a library from being unloaded.

mod board;
#[cfg_attr(unix, path = "posix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(unix, windows)), path = "none.rs")]
mod system;

pub use board::{Board, Offers};
use std::mem::MaybeUninit;
pub use system::current_thread;
#[cfg(unix)]
pub use system::uncancellable;

/// The most threads in one call.
pub const MAX_THREADS: usize = 256;

type ThreadBody<'a> = &'a (dyn Fn() + Sync);

/// Only POSIX can cancel a thread.
#[cfg(not(unix))]
pub fn uncancellable<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Joined when dropped, so that no thread outlives what it borrows.
struct Helpers {
    threads: [MaybeUninit<system::Thread>; MAX_THREADS],
    count: usize,
}

impl Drop for Helpers {
    fn drop(&mut self) {
        for thread in &self.threads[..self.count] {
            // SAFETY: the first `count` were started, and each is joined once.
            unsafe { system::join(thread.assume_init()) };
        }
    }
}

/// Runs `work`, which never unwinds, on as many of `count` new threads as the system allows.
/// Meanwhile runs `own`.
pub fn with_helpers<T>(count: usize, work: ThreadBody, own: impl FnOnce() -> T) -> T {
    let mut helpers = Helpers { threads: [MaybeUninit::uninit(); MAX_THREADS], count: 0 };
    // SAFETY: `work` outlives `helpers`.
    helpers.count = unsafe { system::spawn(&mut helpers.threads[..count.min(MAX_THREADS)], &work) };
    own()
}
