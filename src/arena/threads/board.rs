//! Where a busy thread offers a share of its work to threads that are idle.

use crate::arena::Arena;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering::SeqCst};

/// The most jobs that are on offer at once.
const PLACES: usize = 4;

/// It is given a helper's arena, and never unwinds.
type Job<'a> = &'a (dyn Fn(&Arena) + Sync);

#[derive(Default)]
struct Place {
    /// From the offer until its last helper has left.
    is_taken: AtomicBool,
    /// Null, or a `Job`.
    offer: AtomicPtr<()>,
    helpers: AtomicUsize,
}

/// Ends an offer when dropped, so that no helper outlives what the job borrows.
struct Withdrawal<'a>(&'a Place);

impl Drop for Withdrawal<'_> {
    fn drop(&mut self) {
        self.0.offer.store(null_mut(), SeqCst);
        while self.0.helpers.load(SeqCst) > 0 {
            std::thread::yield_now();
        }
        self.0.is_taken.store(false, SeqCst);
    }
}

#[derive(Default)]
pub struct Board([Place; PLACES]);

impl Board {
    /// Runs `job`. If there is room to offer it, any number of helpers may run it at the same time.
    pub fn share(&self, arena: &Arena, job: Job) {
        let Some(place) = self.0.iter().find(|place| !place.is_taken.swap(true, SeqCst)) else {
            return job(arena);
        };
        let _withdrawal = Withdrawal(place);
        place.offer.store((&raw const job).cast_mut().cast(), SeqCst);
        job(arena);
    }

    /// Runs each job that is on offer.
    pub fn help(&self, arena: &Arena) {
        for place in self.0.iter().filter(|place| !place.offer.load(SeqCst).is_null()) {
            place.helpers.fetch_add(1, SeqCst);
            // SAFETY: an offer that is there after the count has risen is not ended until that falls.
            if let Some(job) = unsafe { place.offer.load(SeqCst).cast::<Job>().as_ref() } {
                job(arena);
            }
            place.helpers.fetch_sub(1, SeqCst);
        }
    }
}
