//! Where a busy thread offers a share of its work to threads that are idle.

use crate::arena::Arena;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering::SeqCst};

/// The most jobs that are on offer at once.
const PLACES: usize = 8;

/// It is given a helper's arena, returns whether it found any work, and never unwinds.
type Job<'a> = &'a (dyn Fn(&Arena) -> bool + Sync);

#[derive(Default)]
struct Place {
    /// From the offer until its last helper has left.
    is_taken: AtomicBool,
    /// Null, or a `Job`.
    offer: AtomicPtr<()>,
    helpers: AtomicUsize,
}

/// Some of the places. An offer takes the first that is free, so inner loops tend to come later.
#[derive(Clone, Copy)]
pub struct Offers<'a>(&'a [Place]);

impl Offers<'_> {
    /// Runs each job that is on offer. Returns whether there was any work.
    pub fn help(self, arena: &Arena) -> bool {
        let mut has_worked = false;
        for place in self.0.iter().filter(|place| !place.offer.load(SeqCst).is_null()) {
            place.helpers.fetch_add(1, SeqCst);
            // SAFETY: an offer that is there after the count has risen is not ended until that falls.
            if let Some(job) = unsafe { place.offer.load(SeqCst).cast::<Job>().as_ref() } {
                has_worked |= job(arena);
            }
            place.helpers.fetch_sub(1, SeqCst);
        }
        has_worked
    }
}

/// Ends an offer when dropped, so that no helper outlives what the job borrows.
struct Withdrawal<'a, F: FnMut()> {
    place: &'a Place,
    wait: F,
}

impl<F: FnMut()> Drop for Withdrawal<'_, F> {
    fn drop(&mut self) {
        self.place.offer.store(null_mut(), SeqCst);
        while self.place.helpers.load(SeqCst) > 0 {
            (self.wait)();
        }
        self.place.is_taken.store(false, SeqCst);
    }
}

#[derive(Default)]
pub struct Board([Place; PLACES]);

impl Board {
    pub fn offers(&self) -> Offers<'_> {
        Offers(&self.0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|place| !place.is_taken.load(SeqCst))
    }

    /// Runs `own`. If there is room to offer `job`, any number of helpers may run that meanwhile, and
    /// `wait`, which never unwinds, is then repeated until they have left. Both get the later offers.
    pub fn share(&self, job: Job, own: impl FnOnce(Offers), mut wait: impl FnMut(Offers)) {
        let is_claimed = |place: &Place| !place.is_taken.swap(true, SeqCst);
        let Some(index) = self.0.iter().position(is_claimed) else { return own(Offers(&[])) };
        let place = &self.0[index];
        let later = Offers(&self.0[index + 1..]);
        let _withdrawal = Withdrawal { place, wait: || wait(later) };
        place.offer.store((&raw const job).cast_mut().cast(), SeqCst);
        own(later);
    }
}
