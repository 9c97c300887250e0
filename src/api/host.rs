//! What a host controls: memory and interruption.

use super::context::Context;
use super::shape::Shape;
use crate::arena::{Report, Watcher};
use crate::error::Error;
use crate::lift::Size;
use std::ops::ControlFlow;

/// The bytes of working memory that a lift needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryNeeded {
    /// An estimate for monic factors of about equal degrees.
    pub typical: u64,
    /// A limit that is enough for any problem of the shape.
    pub most: u64,
}

impl Context {
    /// Has long calls run `progress` every few milliseconds, on the calling thread, with a rough
    /// count of the modular products so far. If it breaks, the call ends in [`Error::Cancelled`].
    pub fn set_progress(
        &mut self,
        progress: Option<Box<dyn FnMut(u64) -> ControlFlow<()> + Send>>,
    ) {
        self.watch(progress.map(Watcher::Closure));
    }

    pub(crate) fn report(&self) -> &Report {
        self.space.report()
    }

    pub(crate) fn watch(&mut self, watcher: Option<Watcher>) {
        self.space.arena.progress().watch(watcher);
    }

    /// The cap on working memory, in bytes.
    pub fn memory_limit(&self) -> Option<usize> {
        Some(self.space.arena.limit()).filter(|&limit| limit < usize::MAX)
    }

    /// Caps the working memory. A call that needs more ends in [`Error::MemoryLimit`].
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.space.arena.set_limit(bytes.unwrap_or(usize::MAX));
        if bytes.is_some_and(|bytes| self.memory_held() > bytes) {
            self.space.release();
        }
    }

    /// The bytes of working memory that the context holds now.
    pub fn memory_held(&self) -> usize {
        self.space.arena.held_bytes()
    }

    /// Gives back the working memory, the cached tables, and the last series and factors.
    pub fn release_memory(&mut self) {
        self.series = None;
        self.factors = None;
        self.space.release();
    }

    /// What [`lift`](Self::lift) needs for `n` images within these bounds, on a new or released
    /// context with this one's options.
    pub fn memory_needed(&self, dx: usize, dy: usize, n: usize) -> Result<MemoryNeeded, Error> {
        let ring = self.ring();
        Shape::of_bounds(dx, dy, n, ring.width)?;
        let size = Size { ring: &ring, method: self.method, dx, dy, n };
        let bytes = |words: f64| (8.0 * words) as u64;
        Ok(MemoryNeeded { typical: bytes(size.typical_words()), most: bytes(size.most_words()) })
    }
}
