//! The thread pool of a call. It lasts for one piece of work, and its idle threads take tasks from
//! that work's loops.

use super::space::Workspace;
use crate::arena::lock;
use crate::arena::{Arena, Fallible, Offers, with_helpers};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// Starting a thread takes as long as a tenth of this many products.
pub(super) const THREADS_FROM: usize = 4 << 20;
/// From this many products on, it pays to offer a loop to idle threads.
pub(super) const OFFERS_FROM: usize = 1 << 18;

/// A thread that has found no work in this many polls, which take a few milliseconds, naps between
/// them.
const EAGER_POLLS: usize = 10_000;
const NAP: Duration = Duration::from_micros(50);
/// The time of an eager poll and of a nap, in products.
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
    /// Returns the result of `work`, or records its failure and returns false. It never unwinds.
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

/// Ends a pool when dropped.
struct Dismissal<'a>(&'a AtomicUsize);

impl Drop for Dismissal<'_> {
    fn drop(&mut self) {
        self.0.store(0, Relaxed);
    }
}

impl Workspace {
    /// Returns how many threads `work` products would get now: 1 if the pool is busy with a loop.
    #[inline]
    pub fn threads_for(&self, work: usize) -> usize {
        if work < THREADS_FROM {
            return 1;
        }
        match self.control.pool_size.load(Relaxed) {
            0 => self.control.threads.min(2 * (work / THREADS_FROM)),
            pool if self.control.board.is_empty() => pool,
            _ => 1,
        }
    }

    /// Whether other threads may take some of the tasks in this much `work`.
    #[inline]
    pub fn may_share(&self, work: usize) -> bool {
        work >= OFFERS_FROM
            && (self.control.pool_size.load(Relaxed) > 0 || self.threads_for(work) > 1)
    }

    /// Returns the result of `job`, run with a pool of as many threads as its `work` is worth. The
    /// threads start once for all its loops.
    #[inline]
    pub fn with_threads<T>(&self, work: usize, job: impl FnOnce() -> T) -> T {
        let threads = self.threads_for(work);
        if threads == 1 || self.control.pool_size.load(Relaxed) > 0 {
            return job();
        }
        self.with_new_threads(threads, job)
    }

    /// Runs `job` with a new pool. Each helper has a branch of the arena, so that none waits for a
    /// lock and scratch stays in its cache. A helper that gets no branch leaves the work to the
    /// others.
    #[cold]
    #[inline(never)]
    fn with_new_threads<T>(&self, threads: usize, job: impl FnOnce() -> T) -> T {
        let control = &self.control;
        let helper = || {
            let Ok(arena) = self.arena.branch() else { return };
            let mut idleness = Idleness::default();
            while control.pool_size.load(Relaxed) > 0 {
                idleness.poll(control.board.offers(), &arena);
            }
        };
        control.pool_size.store(threads, Relaxed);
        with_helpers(threads - 1, &helper, || {
            let _dismissal = Dismissal(&control.pool_size);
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
        // Only the caller's thread may run the progress callback, so a waiting thread ticks.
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
        self.with_threads(work, || {
            self.control.board.share(&job, own, |offers| wait(&mut idleness, offers))
        });
        failure.pass_on()
    }
}
