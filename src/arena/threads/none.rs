//! A system without threads: the caller's does all the work.

use super::ThreadBody;
use std::mem::MaybeUninit;

pub type Thread = ();

pub fn current_thread() -> usize {
    0
}

pub unsafe fn spawn(_: &mut [MaybeUninit<Thread>], _: &ThreadBody) -> usize {
    0
}

pub unsafe fn join(_: Thread) {}
