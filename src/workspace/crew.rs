//! The threads of a call. They stand by while a piece of work lasts, and take a share of its loops.

use super::space::Workspace;
use crate::arena::lock;
use crate::arena::{Arena, Fallible, Offers, with_helpers};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// Starting a thread takes as long as a tenth of this many products.
pub(super) const THREADS_FROM: usize = 4 << 20;
/// From this many on, it pays to let a thread that is idle take a share.
pub(super) const OFFERS_FROM: usize = 1 << 18;

/// A thread that has found no work in this many polls, which take a few milliseconds, naps between them.
const EAGER_POLLS: usize = 10_000;
const NAP: Duration = Duration::from_micros(50);
/// An eager poll and a nap, in products.
const WAITING_WORK: [usize; 2] = [1 << 10, 1 << 18];

/// Does tasks until none is ready, and returns whether there was one.
pub type Worker<'a> = &'a (dyn Fn(&Arena) -> Fallible<bool> + Sync);

/// The first failure among workers: an error, or a panic.
#[derive(Default)]
struct Failure {
    has_happened: AtomicBool,
    first: Mutex<Option<std::thread::Result<Fallible<()>>>>,
}

impl Failure {
    /// Runs `work`, and gives its result or false. It never unwinds.
    fn catches(&self, work: impl FnOnce() -> Fallible<bool>) -> bool {
        let result = catch_unwind(AssertUnwindSafe(work));
        if let Ok(Ok(value)) = result {
            return value;
        }
        lock(&self.first).get_or_insert(result.map(|result| result.map(drop)));
        self.has_happened.store(true, Relaxed);
        false
    }

    fn pass_on(self) -> Fallible<()> {
        let first = lock(&self.first).take();
        first.map_or(Ok(()), |result| result.unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

/// How many polls in a row have found no work.
#[derive(Default)]
struct Idleness(usize);

impl Idleness {
    /// Helps with the `offers`, or else pauses. Returns the products that the pause was worth.
    fn poll(&mut self, offers: Offers, arena: &Arena) -> usize {
        self.0 = if offers.help(arena) { 0 } else { self.0.saturating_add(1) };
        match self.0 {
            0 => {}
            1..EAGER_POLLS => std::thread::yield_now(),
            _ => std::thread::sleep(NAP),
        }
        WAITING_WORK[usize::from(self.0 >= EAGER_POLLS)]
    }
}

/// Ends a crew when dropped.
struct Dismissal<'a>(&'a AtomicUsize);

impl Drop for Dismissal<'_> {
    fn drop(&mut self) {
        self.0.store(0, Relaxed);
    }
}

impl Workspace {
    /// How many threads `work` products would have, here and now.
    #[inline]
    pub fn threads_for(&self, work: usize) -> usize {
        if work < THREADS_FROM {
            return 1;
        }
        match self.control.crew.load(Relaxed) {
            0 => self.control.threads.min(2 * (work / THREADS_FROM)),
            crew if self.control.board.is_empty() => crew,
            _ => 1,
        }
    }

    /// Whether other threads may take some of the tasks in this much `work`.
    #[inline]
    pub fn may_share(&self, work: usize) -> bool {
        work >= OFFERS_FROM && (self.control.crew.load(Relaxed) > 0 || self.threads_for(work) > 1)
    }

    /// Runs `job`, with the threads that its `work` is worth. All its loops then share one start.
    #[inline]
    pub fn with_crew<T>(&self, work: usize, job: impl FnOnce() -> T) -> T {
        let threads = self.threads_for(work);
        if threads == 1 || self.control.crew.load(Relaxed) > 0 {
            return job();
        }
        self.with_new_crew(threads, job)
    }

    /// Each helper has a branch of the arena, so that none waits for a lock and scratch stays in its
    /// cache. One that cannot have it leaves the work to the others.
    #[cold]
    #[inline(never)]
    fn with_new_crew<T>(&self, threads: usize, job: impl FnOnce() -> T) -> T {
        let control = &self.control;
        let helper = || {
            let Ok(arena) = self.arena.branch() else { return };
            let mut idleness = Idleness::default();
            while control.crew.load(Relaxed) > 0 {
                idleness.poll(control.board.offers(), &arena);
            }
        };
        control.crew.store(threads, Relaxed);
        with_helpers(threads - 1, &helper, || {
            let _dismissal = Dismissal(&control.crew);
            job()
        })
    }

    /// Has this thread and any idle ones run `worker` until the `work` `is_done`, or one fails.
    /// Returns the first failure.
    pub fn share(
        &self,
        arena: &Arena,
        work: usize,
        worker: Worker,
        is_done: &dyn Fn() -> bool,
    ) -> Fallible<()> {
        let failure = Failure::default();
        let has_failed = || failure.has_happened.load(Relaxed);
        let job = |arena: &Arena| !has_failed() && failure.catches(|| worker(arena));
        // Only the caller's thread may run the callback, so none just blocks.
        let wait = |idleness: &mut Idleness, offers: Offers| {
            failure.catches(|| self.tick(idleness.poll(offers, arena)).map(|()| true));
        };
        let own = |offers: Offers| {
            let mut idleness = Idleness::default();
            while !has_failed() && !is_done() {
                if job(arena) {
                    idleness = Idleness::default()
                } else {
                    wait(&mut idleness, offers)
                }
            }
        };
        let mut idleness = Idleness::default();
        self.with_crew(work, || {
            self.control.board.share(&job, own, |offers| wait(&mut idleness, offers))
        });
        failure.pass_on()
    }
}
