//! What a ring has of its workspace: threads, and cached tables.

use super::elements::Ring;
use crate::arena::{Fallible, Shared};
use crate::workspace::{Shelf, lock};
use std::sync::Mutex;

impl Ring<'_> {
    /// As `Workspace::on_threads`. Each thread gets an arena of its own, so that none waits for a lock.
    pub fn on_threads(
        &self,
        threads: usize,
        worker: &(dyn Fn(&Ring) -> Fallible<()> + Sync),
    ) -> Fallible<()> {
        self.space.on_threads(threads, &|| {
            let own = (threads > 1).then(|| self.arena().branch().ok()).flatten();
            worker(&self.with_arena(own.as_ref().unwrap_or(self.arena())))
        })
    }

    /// As `Workspace::for_each`. A thread's scratch comes from its own arena, and so stays in its
    /// cache.
    pub fn for_each<T: Send>(
        &self,
        work: usize,
        tasks: impl Iterator<Item = T> + Send,
        run: impl Fn(&Ring, T) -> Fallible<()> + Sync,
    ) -> Fallible<()> {
        let count = tasks.size_hint().0.max(1);
        let threads = self.space.threads_for(work).min(count);
        if threads == 1 {
            return self.space.for_each(work, tasks, |task| run(self, task));
        }
        let tasks = Mutex::new(tasks);
        self.on_threads(threads, &|ring| {
            let mut tasks = std::iter::from_fn(|| lock(&tasks).next());
            tasks.try_for_each(|task| ring.space.tick(work / count).and_then(|()| run(ring, task)))
        })
    }

    /// A table that is kept for this modulus: one that `serves`, or else a new one.
    #[inline]
    pub fn table<T: Send + Sync + 'static>(
        &self,
        shelf: Shelf,
        serves: impl Fn(&T) -> bool,
        build: impl FnOnce() -> Fallible<T>,
    ) -> Fallible<Shared<T>> {
        self.replacing_table(shelf, serves, |_| false, build)
    }

    /// As `table`. A new one takes the memory of any that is `outdated`.
    #[inline]
    pub fn replacing_table<T: Send + Sync + 'static>(
        &self,
        shelf: Shelf,
        serves: impl Fn(&T) -> bool,
        outdated: impl Fn(&T) -> bool,
        build: impl FnOnce() -> Fallible<T>,
    ) -> Fallible<Shared<T>> {
        let key = (shelf, self.zp.value());
        self.space.tables.get(&self.space.arena, key, (serves, outdated), |replaced| {
            drop(replaced);
            build()
        })
    }
}
