//! Sharing work among threads, and stopping it early.

use super::control::{POLL_EVERY, lock};
use super::space::Workspace;
use crate::arena::{Arena, Fallible, Halt, with_helpers};
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// Starting a thread takes as long as a tenth of this many products.
const THREADS_FROM: usize = 4 << 20;
/// From this many on, it pays to let a thread that is idle take a share.
const OFFERS_FROM: usize = 1 << 18;

const SORTED_AT_ONCE: usize = 1 << 15;

type Worker<'a> = &'a (dyn Fn(&Arena) -> Fallible<()> + Sync);
type Job<'a> = &'a mut (dyn FnMut() -> Fallible<()> + Send);

/// The first failure among workers: an error, or a panic.
#[derive(Default)]
struct Failure(Mutex<Option<std::thread::Result<Fallible<()>>>>);

impl Failure {
    /// Runs `work`, and returns whether it failed. It never unwinds.
    fn catches(&self, work: impl FnOnce() -> Fallible<()>) -> bool {
        let result = catch_unwind(AssertUnwindSafe(work));
        let has_failed = !matches!(result, Ok(Ok(())));
        if has_failed {
            lock(&self.0).get_or_insert(result);
        }
        has_failed
    }

    fn is_cancelled(&self) -> bool {
        matches!(*lock(&self.0), Some(Ok(Err(Halt::Cancelled))))
    }

    fn pass_on(self) -> Fallible<()> {
        let first = lock(&self.0).take();
        first.map_or(Ok(()), |result| result.unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

impl Workspace {
    /// Notes about `work` products. Every long loop calls this, as the place where it may stop.
    #[inline]
    pub fn tick(&self, work: usize) -> Fallible<()> {
        if let Some(watcher) = &self.control.watcher {
            self.control.poll(watcher, work as u64);
        }
        if self.control.stopping.load(Relaxed) { Err(Halt::Cancelled) } else { Ok(()) }
    }

    /// Sorts in pieces, so that the call can stop between them.
    pub fn sort_by<T>(
        &self,
        mut items: &mut [T],
        order: &impl Fn(&T, &T) -> Ordering,
    ) -> Fallible<()> {
        while items.len() > SORTED_AT_ONCE {
            self.tick(50 * items.len())?;
            let (low, _, high) = items.select_nth_unstable_by(items.len() / 2, order);
            self.sort_by(low, order)?;
            items = high;
        }
        items.sort_unstable_by(order);
        self.tick(200 * items.len())
    }

    /// How many threads `work` products should have, here and now.
    #[inline]
    pub fn threads_for(&self, work: usize) -> usize {
        if work < THREADS_FROM || self.control.shared.load(Relaxed) {
            return 1;
        }
        self.control.threads.min(2 * (work / THREADS_FROM))
    }

    /// Whether other threads may take some of the tasks in this much `work`.
    #[inline]
    pub fn may_share(&self, work: usize) -> bool {
        self.threads_for(work) > 1 || work >= OFFERS_FROM && self.control.shared.load(Relaxed)
    }

    /// Runs independent tasks, which together take about `work` products.
    #[inline]
    pub fn for_each<T: Send>(
        &self,
        work: usize,
        tasks: impl Iterator<Item = T> + Send,
        run: impl Fn(T) -> Fallible<()> + Sync,
    ) -> Fallible<()> {
        self.for_each_in(&self.arena, work, tasks, |_, task| run(task))
    }

    /// As `for_each`, with an arena for scratch: this one, or that of the task's thread.
    #[inline]
    pub fn for_each_in<T: Send>(
        &self,
        arena: &Arena,
        work: usize,
        mut tasks: impl Iterator<Item = T> + Send,
        run: impl Fn(&Arena, T) -> Fallible<()> + Sync,
    ) -> Fallible<()> {
        let count = tasks.size_hint().0.max(1);
        let run = |arena: &Arena, task| self.tick(work / count).and_then(|()| run(arena, task));
        if count == 1 || !self.may_share(work) {
            return tasks.try_for_each(|task| run(arena, task));
        }
        let tasks = Mutex::new(tasks);
        self.share(arena, self.threads_for(work).min(count), &|arena| {
            std::iter::from_fn(|| lock(&tasks).next()).try_for_each(|task| run(arena, task))
        })
    }

    /// Runs `worker` on that many threads, or if that is one, also on any that are idle.
    fn share(&self, arena: &Arena, threads: usize, worker: Worker) -> Fallible<()> {
        if threads > 1 {
            return self.on_threads(arena, threads, worker);
        }
        let failure = Failure::default();
        self.control.board.share(arena, &|arena| {
            failure.catches(|| worker(arena));
        });
        failure.pass_on()
    }

    /// What a worker does while it waits for others: a share of their inner loops.
    pub fn help(&self, arena: &Arena) -> Fallible<()> {
        self.control.board.help(arena);
        std::thread::yield_now();
        self.tick(1000)
    }

    /// Runs two independent jobs. If the loops of the `divisible` one, which take about `work`
    /// products, are worth threads, then one of those first does the `serial` job.
    pub fn alongside(&self, work: usize, [divisible, serial]: [Job; 2]) -> Fallible<()> {
        let threads = self.threads_for(work);
        if threads == 1 {
            return divisible().and_then(|()| serial());
        }
        let is_done = AtomicBool::new(false);
        let jobs = Mutex::new([(divisible, true), (serial, false)].into_iter());
        self.on_threads(&self.arena, threads, &|arena| {
            for (job, is_divisible) in std::iter::from_fn(|| lock(&jobs).next()) {
                job()?;
                is_done.fetch_or(is_divisible, Relaxed);
            }
            while !is_done.load(Relaxed) {
                self.help(arena)?;
            }
            Ok(())
        })
    }

    /// Runs `worker` on up to `threads` threads, this one among them. Returns the first failure.
    /// Each has a branch of the `arena`, so that none waits for a lock and scratch stays in its cache.
    pub fn on_threads(&self, arena: &Arena, threads: usize, worker: Worker) -> Fallible<()> {
        if threads == 1 {
            return worker(arena);
        }
        let control = &self.control;
        let failure = Failure::default();
        let finished = AtomicUsize::new(0);
        let guarded = |work: &dyn Fn() -> Fallible<()>| {
            if failure.catches(work) {
                control.stopping.store(true, Relaxed);
            }
        };
        let worker = || worker(arena.branch().as_ref().unwrap_or(arena));
        let helper = || {
            guarded(&worker);
            finished.fetch_add(1, Relaxed);
        };
        control.shared.store(true, Relaxed);
        with_helpers(threads - 1, &helper, |started| {
            guarded(&worker);
            // Only this thread may run the callback, so it cannot just block until the others end.
            while control.watcher.is_some()
                && finished.load(Relaxed) < started
                && !control.stopping.load(Relaxed)
            {
                std::thread::sleep(Duration::from_micros(50));
                guarded(&|| self.tick(POLL_EVERY as usize / 10));
            }
        });
        control.shared.store(false, Relaxed);
        // A batch goes on after one problem has run out of memory.
        control.stopping.store(failure.is_cancelled(), Relaxed);
        failure.pass_on()
    }
}

#[cfg(all(test, any(unix, windows)))]
mod tests {
    use super::*;
    use crate::arena::{Source, current_thread};
    use crate::simd::Isa;
    use std::time::Instant;

    /// A loop that is taken for complete when a helper has failed would let a proof skip rows.
    #[test]
    fn the_failure_of_a_helper_reaches_the_loop_that_it_helped() {
        let mut space = Workspace::new(Isa::Portable, Source::Global).unwrap();
        space.control.threads = 2;
        let has_helped = AtomicBool::new(false);
        let mut result = Ok(());
        let mut divisible = || {
            let owner = current_thread();
            let start = Instant::now();
            result = space.for_each(OFFERS_FROM, 0..2, |_| {
                if current_thread() != owner {
                    has_helped.store(true, Relaxed);
                    return Err(Halt::OutOfMemory);
                }
                while !has_helped.load(Relaxed) && start.elapsed().as_secs() < 60 {
                    std::thread::yield_now();
                }
                Ok(())
            });
            Ok(())
        };
        assert_eq!(space.alongside(THREADS_FROM, [&mut divisible, &mut || Ok(())]), Ok(()));
        assert_eq!(result, Err(Halt::OutOfMemory));
    }
}
