//! What the library asks of the allocator.

use super::support::*;
use bhl::{Context, Outcome};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static REQUESTS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[allow(unsafe_code)]
// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        REQUESTS.set(REQUESTS.get() + 1);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_second_lift_of_one_shape_allocates_nothing() {
    let mut random = Random(11);
    for (p, degree, style) in
        [(P31, 2, MONIC), (P31, 16, MONIC), (P62, 9, GENERAL), (101, 30, MONIC), (P62, 40, MONIC)]
    {
        for isa in isas() {
            let mut context = Context::with_isa(p, isa).unwrap();
            let requests = [3, 3, 5].map(|alpha| {
                let problem = Planted::random(&mut random, p, alpha, &[(degree, degree); 4], style);
                let mut lifted = problem.blank(1);
                let before = REQUESTS.get();
                assert_eq!(context.lift(&problem.input(), lifted.output()), Ok(Outcome::Lifted));
                REQUESTS.get() - before
            });
            assert!(
                requests[0] > 0 && requests[1..] == [0, 0],
                "{p} {degree} {isa:?}: {requests:?}"
            );
        }
    }
}
