//! POSIX threads.

use super::ThreadBody;
use std::ffi::{c_int, c_void};
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr::null_mut;

pub fn current_thread() -> usize {
    // SAFETY: it has no preconditions.
    unsafe { libc::pthread_self() as usize }
}

const PTHREAD_CANCEL_DISABLE: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };

unsafe extern "C" {
    fn pthread_setcancelstate(state: c_int, old: *mut c_int) -> c_int;
}

/// Runs `work`, which never unwinds, with the host's `pthread_cancel` held back.
///
/// A thread that cancels asynchronously may end as soon as its state is restored, by an unwind
/// through this frame. So whatever has cleanup code stays in a frame of its own.
#[inline(always)]
pub fn uncancellable<T: Copy, F: FnOnce() -> T>(work: F) -> T {
    #[inline(never)]
    extern "C" fn apart<T, F: FnOnce() -> T>(work: &mut ManuallyDrop<F>) -> T {
        // SAFETY: the only caller does not use `work` again.
        unsafe { ManuallyDrop::take(work)() }
    }
    let mut state = 0;
    // SAFETY: the pointer is to a local.
    unsafe { pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &mut state) };
    let result = apart(&mut ManuallyDrop::new(work));
    // SAFETY: as above.
    unsafe { pthread_setcancelstate(state, &mut 0) };
    result
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
const EAGER_JOINS: usize = 500;

pub type Thread = libc::pthread_t;

extern "C" fn start(work: *mut c_void) -> *mut c_void {
    // SAFETY: `spawn` passes this type, and its caller keeps it alive.
    unsafe { (*work.cast::<ThreadBody>())() };
    null_mut()
}

/// Starts a thread for each of `threads`, until the system refuses. Returns their number.
///
/// # Safety
/// They are joined before `work` goes.
pub unsafe fn spawn(threads: &mut [MaybeUninit<Thread>], work: &ThreadBody) -> usize {
    let mut all = MaybeUninit::uninit();
    let mut old = MaybeUninit::uninit();
    let argument = (&raw const *work).cast_mut().cast();
    // SAFETY: each set is written before it is read. The threads inherit a full mask, so that the
    // host's signal handlers never run on them.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), old.as_mut_ptr());
        let statuses = threads
            .iter_mut()
            .map(|thread| libc::pthread_create(thread.as_mut_ptr(), null_mut(), start, argument));
        let count = statuses.take_while(|&status| status == 0).count();
        libc::pthread_sigmask(libc::SIG_SETMASK, old.as_ptr(), null_mut());
        count
    }
}

/// # Safety
/// `spawn` started it, and it is joined once.
pub unsafe fn join(thread: Thread) {
    // The thread is about to end, and waking from a sleep would take longer than that.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for _ in 0..EAGER_JOINS {
        // SAFETY: the caller's promise; a failed try changes nothing.
        if unsafe { libc::pthread_tryjoin_np(thread, null_mut()) } == 0 {
            return;
        }
        std::thread::yield_now();
    }
    // SAFETY: the caller's promise.
    unsafe { libc::pthread_join(thread, null_mut()) };
}
