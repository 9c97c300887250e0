//! A ring's access to the threads and the cached tables of its workspace.

use super::elements::Ring;
use crate::arena::{Fallible, Shared};
use crate::workspace::Shelf;

impl Ring<'_> {
    /// As `Workspace::for_each`, with a ring on the arena of the task's thread.
    #[inline]
    pub fn for_each<T: Send>(
        &self,
        work: usize,
        tasks: impl Iterator<Item = T> + Send,
        run: impl Fn(&Ring, T) -> Fallible<()> + Sync,
    ) -> Fallible<()> {
        self.space.for_each_in(self.arena(), work, tasks, |arena, task| {
            run(&self.with_arena(arena), task)
        })
    }

    /// Returns a cached table for this modulus that `serves`, or else builds and caches a new one.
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
