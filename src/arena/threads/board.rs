//! Where a busy thread offers a share of its work to threads that are idle.

use crate::arena::Arena;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering::SeqCst};

/// The most jobs that are on offer at once.
const PLACES: usize = 8;

/// A job takes a helper's arena, returns whether it found any work, and never unwinds.
type OfferedJob<'a> = &'a (dyn Fn(&Arena) -> bool + Sync);

#[derive(Default)]
struct Place {
    /// Set from the time of the offer until its last helper has left.
    is_taken: AtomicBool,
    /// Null, or a pointer to an `OfferedJob`.
    offer: AtomicPtr<()>,
    helpers: AtomicUsize,
}

/// A tail of the board. An offer takes the first free place, so the offers of inner loops tend to
/// stand after that of the loop around them.
#[derive(Clone, Copy)]
pub struct Offers<'a>(&'a [Place]);

impl Offers<'_> {
    /// Runs each job that is on offer. Returns whether there was any work.
    pub fn help(self, arena: &Arena) -> bool {
        let mut has_worked = false;
        for place in self.0.iter().filter(|place| !place.offer.load(SeqCst).is_null()) {
            place.helpers.fetch_add(1, SeqCst);
            // SAFETY: `Withdrawal` clears the offer and then waits for `helpers` to be 0, so an
            // offer that is seen after the increment lives until the decrement.
            if let Some(job) = unsafe { place.offer.load(SeqCst).cast::<OfferedJob>().as_ref() } {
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

    /// Runs `own` on this thread. If a place is free, any number of helpers may run `job`
    /// meanwhile, and `wait`, which never unwinds, is then called until they have all left. `own`
    /// and `wait` are given the offers in later places, to help with.
    pub fn share(&self, job: OfferedJob, own: impl FnOnce(Offers), mut wait: impl FnMut(Offers)) {
        let is_claimed = |place: &Place| !place.is_taken.swap(true, SeqCst);
        let Some(index) = self.0.iter().position(is_claimed) else { return own(Offers(&[])) };
        let place = &self.0[index];
        let later = Offers(&self.0[index + 1..]);
        let _withdrawal = Withdrawal { place, wait: || wait(later) };
        place.offer.store((&raw const job).cast_mut().cast(), SeqCst);
        own(later);
    }
}
