//! Loops whose tasks any thread may take, and the places where work may stop.

use super::space::Workspace;
use super::thread_pool::THREADS_FROM;
use crate::arena::lock;
use crate::arena::{Arena, Fallible};
use crate::field::Random;
use std::cmp::Ordering;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const SORTED_AT_ONCE: usize = 1 << 14;
const PIVOT_SAMPLE: usize = 63;

type AlongsideJob<'a> = &'a mut (dyn FnMut() -> Fallible<()> + Send);

impl Workspace {
    /// Notes about `work` products. Every long loop calls this, as the place where it may stop.
    #[inline]
    pub fn tick(&self, work: usize) -> Fallible<()> {
        self.arena.progress().tick(work)
    }

    /// Sorts in pieces, so that the call can stop between them.
    pub fn sort_by<T>(
        &self,
        mut items: &mut [T],
        order: &impl Fn(&T, &T) -> Ordering,
    ) -> Fallible<()> {
        while items.len() > SORTED_AT_ONCE {
            let [less, greater] = self.partition(items, order)?;
            let (shorter, longer) =
                if less.len() < greater.len() { (less, greater) } else { (greater, less) };
            self.sort_by(shorter, order)?;
            items = longer;
        }
        items.sort_unstable_by(order);
        self.tick(200 * items.len())
    }

    /// Partitions around the median of a random sample, and returns the two sides that are left to
    /// sort.
    fn partition<'a, T>(
        &self,
        items: &'a mut [T],
        order: &impl Fn(&T, &T) -> Ordering,
    ) -> Fallible<[&'a mut [T]; 2]> {
        let mut random = Random(items.len() as u64);
        (0..PIVOT_SAMPLE).for_each(|at| items.swap(at, random.below(items.len() as u64) as usize));
        items[..PIVOT_SAMPLE].sort_unstable_by(order);
        items.swap(0, PIVOT_SAMPLE / 2);
        let (pivot, rest) = items.split_at_mut(1);
        let less = self.move_to_front(rest, |item| order(item, &pivot[0]).is_lt())?;
        // Equal items are set aside only where they would spoil the balance.
        let equal = match less < rest.len() / 4 {
            true => self.move_to_front(&mut rest[less..], |item| order(item, &pivot[0]).is_eq())?,
            false => 0,
        };
        items.swap(0, less);
        let (low, high) = items.split_at_mut(less);
        Ok([low, &mut high[1 + equal..]])
    }

    /// Moves the `chosen` items to the front, and returns their number.
    fn move_to_front<T>(&self, items: &mut [T], chosen: impl Fn(&T) -> bool) -> Fallible<usize> {
        let mut count = 0;
        for start in (0..items.len()).step_by(SORTED_AT_ONCE) {
            for at in start..items.len().min(start + SORTED_AT_ONCE) {
                let is_chosen = chosen(&items[at]);
                items.swap(count, at);
                count += usize::from(is_chosen);
            }
            self.tick(50 * SORTED_AT_ONCE)?;
        }
        Ok(count)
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
        let is_over = AtomicBool::new(false);
        let worker = |arena: &Arena| {
            let mut has_worked = false;
            let next = || (!is_over.load(Relaxed)).then(|| lock(&tasks).next()).flatten();
            let result = std::iter::from_fn(next).try_for_each(|task| {
                has_worked = true;
                run(arena, task)
            });
            is_over.store(true, Relaxed);
            result.map(|()| has_worked)
        };
        // No more threads start than there are tasks.
        let most = count.saturating_mul(THREADS_FROM / 2);
        self.share(arena, work.min(most), &worker, &|| is_over.load(Relaxed))
    }

    /// Runs two independent jobs. If the loops of the `divisible` one, about `work` products, are
    /// worth threads, one thread does the `serial` job before it helps with those loops.
    pub fn alongside(&self, work: usize, [divisible, serial]: [AlongsideJob; 2]) -> Fallible<()> {
        if self.threads_for(work) == 1 {
            return divisible().and_then(|()| serial());
        }
        self.with_threads(work, || {
            self.for_each(work, [serial, divisible].into_iter(), |job| job())
        })
    }
}

#[cfg(all(test, any(unix, windows)))]
mod tests {
    use super::super::thread_pool::OFFERS_FROM;
    use super::*;
    use crate::arena::{Halt, Source, current_thread};
    use crate::simd::Isa;
    use std::time::Instant;

    #[test]
    fn long_lists_are_sorted_whatever_their_repetitions() {
        let space = Workspace::new(Isa::Portable, Source::Global).unwrap();
        let mut random = Random(1);
        for values in [1, 3, 1000, u64::MAX] {
            let mut items: Vec<u64> =
                (0..9 * SORTED_AT_ONCE).map(|_| random.below(values)).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            space.sort_by(&mut items, &u64::cmp).unwrap();
            assert!(items == expected);
        }
    }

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
