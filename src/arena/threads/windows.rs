//! Windows threads, started through the C runtime, since they may call the host's allocator.

use super::ThreadBody;
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::null_mut;

/// A handle.
pub type Thread = usize;

const INFINITE: u32 = u32::MAX;
/// Without this flag a thread would reserve what the host's own file says, however little.
const STACK_SIZE_IS_A_RESERVATION: u32 = 0x1_0000;
const STACK_BYTES: u32 = 1 << 20;

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn GetCurrentThreadId() -> u32;
    fn WaitForSingleObject(handle: Thread, milliseconds: u32) -> u32;
    fn CloseHandle(handle: Thread) -> i32;
}

unsafe extern "C" {
    fn _beginthreadex(
        security: *mut c_void,
        stack_bytes: u32,
        start: extern "system" fn(*mut c_void) -> u32,
        argument: *mut c_void,
        flags: u32,
        id: *mut u32,
    ) -> Thread;
}

pub fn current_thread() -> usize {
    GetCurrentThreadId() as usize
}

extern "system" fn start(work: *mut c_void) -> u32 {
    // SAFETY: `spawn` passes this type, and its caller keeps it alive.
    unsafe { (*work.cast::<ThreadBody>())() };
    0
}

/// Starts a thread for each of `threads`, until the system refuses. Returns their number.
///
/// # Safety
/// They are joined before `work` goes.
pub unsafe fn spawn(threads: &mut [MaybeUninit<Thread>], work: &ThreadBody) -> usize {
    let argument = (&raw const *work).cast_mut().cast();
    let flags = STACK_SIZE_IS_A_RESERVATION;
    // SAFETY: the caller's promise. The null pointers ask for the defaults.
    let begin =
        || unsafe { _beginthreadex(null_mut(), STACK_BYTES, start, argument, flags, null_mut()) };
    let handles = threads.iter_mut().map(|thread| *thread.write(begin()));
    handles.take_while(|&handle| handle != 0).count()
}

/// # Safety
/// `spawn` started it, and it is joined once.
pub unsafe fn join(thread: Thread) {
    // SAFETY: the caller's promise.
    unsafe {
        WaitForSingleObject(thread, INFINITE);
        CloseHandle(thread);
    }
}
