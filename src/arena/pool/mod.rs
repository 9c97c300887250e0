//! Blocks of words, and the free lists that they return to.

mod slab;

use super::progress::Progress;
use super::source::Source;
use super::{Fallible, Halt};
pub use slab::OpenSlab;
use slab::{PIECE, Slab};
use std::cell::UnsafeCell;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};

/// Blocks up to 2^FINE_FROM words are powers of two. Above that, an octave has 2^STEPS_LOG sizes.
const FINE_FROM: u32 = 15;
const STEPS_LOG: u32 = 4;
const STEPS: usize = 1 << STEPS_LOG;
const MAX_WORDS_LOG: u32 = if usize::BITS < 64 { 27 } else { 44 };
const CLASSES: usize = FINE_FROM as usize + 1 + STEPS * (MAX_WORDS_LOG - FINE_FROM) as usize;
const CACHE_LINE: usize = 64;
const PAGE: usize = 4096;

/// Past this many bytes, idle blocks go back to the system before more are taken from it.
const HOARD_LIMIT: usize = 2 << 30;

/// Past this many bytes, the large idle blocks go back before a large one is taken. The steps of a
/// long computation then share their memory, and taking it anew is a small part of their time.
const SHARING_FROM: usize = 30 << 20;
const LARGE_WORDS: usize = 1 << 16;

/// A pass over memory has a chance to stop after this many words.
pub const WORDS_PER_TICK: usize = 1 << 15;
/// Writing a word of a page that the system has yet to supply takes as long as this many products.
pub const FRESH_WORD_PRODUCTS: usize = 24;

/// The size class that holds `words`, and its capacity.
#[inline]
fn size_class(words: usize) -> (usize, usize) {
    let log = usize::BITS - (words.max(8) - 1).leading_zeros();
    if log <= FINE_FROM {
        return (log as usize, 1 << log);
    }
    let step_log = log - 1 - STEPS_LOG;
    let steps = words.div_ceil(1 << step_log);
    let octave = (log - FINE_FROM - 1) as usize;
    (FINE_FROM as usize + STEPS * octave + steps - STEPS, steps << step_log)
}

/// The inverse of `size_class`.
fn capacity(class: usize) -> usize {
    match class.checked_sub(FINE_FROM as usize) {
        Some(fine) => (STEPS + fine % STEPS) << ((FINE_FROM - STEPS_LOG) as usize + fine / STEPS),
        None => 1 << class,
    }
}

/// Where a pool gets its memory: from the system, or from a parent pool, its trunk. Only
/// `Arena::branch` makes a child, whose `Pool` lives in a block of the trunk, so a trunk outlives
/// its branches.
#[derive(Clone, Copy)]
enum Supplier {
    System(Source),
    Trunk(NonNull<Pool>),
}

impl Supplier {
    /// # Safety
    /// A trunk is alive.
    unsafe fn acquire(self, bytes: usize) -> Fallible<NonNull<u8>> {
        match self {
            Self::System(source) => source.acquire(bytes),
            // SAFETY: the caller's promise.
            Self::Trunk(pool) => Ok(unsafe { Pool::take(pool, bytes.div_ceil(8)) }?.leak().cast()),
        }
    }

    /// # Safety
    /// `memory` came from `acquire(bytes)` on this supplier and is no longer used.
    unsafe fn release(self, memory: NonNull<u8>, bytes: usize) {
        // SAFETY: each arm undoes what `acquire` did.
        unsafe {
            match self {
                Self::System(source) => source.release(memory, bytes),
                Self::Trunk(_) => drop(Block::reclaim(memory.cast())),
            }
        }
    }
}

/// Stands just below each block's words.
struct Header {
    next_free: Option<NonNull<Header>>,
    memory: NonNull<u8>,
    bytes: usize,
    class: usize,
    pool: NonNull<Pool>,
}

struct State {
    free: [Option<NonNull<Header>>; CLASSES],
    /// The arena and each block in use. The last one to go frees the pool.
    owners: usize,
    held_bytes: usize,
    limit: usize,
    acquisitions: usize,
    slab: Option<Slab>,
}

struct Pool {
    locked: AtomicBool,
    state: UnsafeCell<State>,
    supplier: Supplier,
    progress: Progress,
}

impl Pool {
    /// A spin lock: it is contended only inside a threaded call, and `action` never panics.
    #[inline]
    fn with<T>(&self, action: impl FnOnce(&mut State) -> T) -> T {
        while self.locked.swap(true, Ordering::Acquire) {
            std::thread::yield_now();
        }
        // SAFETY: the lock gives exclusive access.
        let result = action(unsafe { &mut *self.state.get() });
        self.locked.store(false, Ordering::Release);
        result
    }

    /// # Safety
    /// The pool is alive.
    #[inline]
    unsafe fn take(this: NonNull<Pool>, len: usize) -> Fallible<Block> {
        if len > 1 << MAX_WORDS_LOG {
            return Err(Halt::OutOfMemory);
        }
        let (class, _) = size_class(len);
        // SAFETY: the caller's promise.
        let pool = unsafe { this.as_ref() };
        let header = pool.with(|state| {
            let header = match state.unshelve(class).or_else(|| state.unshelve_larger(class)) {
                Some(header) => header,
                None => state.acquire(this, pool.supplier, len)?,
            };
            state.owners += 1;
            Ok(header)
        })?;
        // SAFETY: the words follow the header in one allocation.
        Ok(Block { words: unsafe { header.add(1) }.cast(), len })
    }

    /// Gives up one share of the pool, after `action`.
    ///
    /// # Safety
    /// The caller owns a share, and does not use it again.
    #[inline]
    unsafe fn leave(pool: NonNull<Pool>, action: impl FnOnce(&mut State)) {
        // SAFETY: the caller's share keeps the pool alive, and nobody is left once it is freed.
        unsafe {
            let supplier = pool.as_ref().supplier;
            let last = pool.as_ref().with(|state| {
                action(state);
                state.owners -= 1;
                state.owners == 0
            });
            if last {
                pool.as_ref().with(|state| state.trim(supplier));
                (&raw mut (*pool.as_ptr()).progress).drop_in_place();
                // A trunk reads the memory as words again, so no padding may stay.
                pool.write_bytes(0, 1);
                supplier.release(pool.cast(), size_of::<Pool>());
            }
        }
    }
}

impl State {
    /// Puts a block on its free list.
    ///
    /// # Safety
    /// The header is valid and not a piece's, and the block has no user.
    #[inline]
    unsafe fn shelve(&mut self, header: NonNull<Header>) {
        // SAFETY: the caller's promise.
        unsafe { (*header.as_ptr()).next_free = self.free[header.as_ref().class].replace(header) };
    }

    #[inline]
    fn unshelve(&mut self, class: usize) -> Option<NonNull<Header>> {
        let header = self.free[class]?;
        // SAFETY: a free block has a valid header.
        self.free[class] = unsafe { header.as_ref().next_free };
        Some(header)
    }

    /// For a large `class`, returns an idle block that is up to a quarter larger, if there is one.
    #[cold]
    fn unshelve_larger(&mut self, class: usize) -> Option<NonNull<Header>> {
        let steps = if class > FINE_FROM as usize { STEPS / 4 } else { 0 };
        (class + 1..CLASSES).take(steps).find_map(|larger| self.unshelve(larger))
    }

    fn idle_counts(&self) -> [u32; CLASSES] {
        // SAFETY: a free block has a valid header.
        let next = |header: &NonNull<Header>| unsafe { header.as_ref().next_free };
        self.free.map(|first| std::iter::successors(first, next).count() as u32)
    }

    #[cold]
    fn trim(&mut self, supplier: Supplier) {
        self.trim_from(supplier, 0);
    }

    /// Gives back the idle blocks of this class and above.
    #[cold]
    fn trim_from(&mut self, supplier: Supplier, class: usize) {
        for list in &mut self.free[class..] {
            while let Some(header) = *list {
                // SAFETY: a free block has a valid header and no user.
                unsafe {
                    let Header { next_free, memory, bytes, .. } = header.read();
                    match supplier {
                        Supplier::System(source) => source.release(memory, bytes),
                        Supplier::Trunk(trunk) => {
                            (*header.as_ptr()).pool = trunk;
                            drop(Block::reclaim(header.add(1).cast()));
                        }
                    }
                    *list = next_free;
                    self.held_bytes -= bytes;
                }
            }
        }
    }

    #[cold]
    fn acquire(
        &mut self,
        pool: NonNull<Pool>,
        supplier: Supplier,
        words: usize,
    ) -> Fallible<NonNull<Header>> {
        if let Supplier::Trunk(trunk) = supplier {
            // SAFETY: this pool keeps its trunk alive. The header stands below the words, and the
            // block keeps its share of the trunk until `trim_from` gives it back.
            return unsafe {
                let header = Pool::take(trunk, words)?.leak().cast::<Header>().sub(1);
                (*header.as_ptr()).pool = pool;
                self.held_bytes += header.as_ref().bytes;
                Ok(header)
            };
        }
        let (class, capacity) = size_class(words);
        // Equal blocks would otherwise start in the same cache sets.
        let stagger =
            if capacity * 8 >= 4 * PAGE { self.acquisitions * 5 * CACHE_LINE % PAGE } else { 0 };
        let bytes = size_of::<Header>() + stagger + CACHE_LINE + capacity * 8;
        if self.held_bytes + bytes > self.limit.min(HOARD_LIMIT) {
            self.trim(supplier);
        } else if capacity >= LARGE_WORDS && self.held_bytes + bytes > SHARING_FROM {
            self.trim_from(supplier, size_class(LARGE_WORDS).0);
        }
        if self.held_bytes + bytes > self.limit {
            return Err(Halt::MemoryLimit);
        }
        // SAFETY: this pool keeps its trunk alive.
        let memory = unsafe { supplier.acquire(bytes) }?;
        self.held_bytes += bytes;
        self.acquisitions += 1;
        // SAFETY: `bytes` has room for the header, the stagger, the alignment and the words.
        unsafe {
            let unaligned = memory.add(size_of::<Header>() + stagger);
            let header = unaligned.add(unaligned.align_offset(CACHE_LINE)).cast::<Header>().sub(1);
            header.write(Header { next_free: None, memory, bytes, class, pool });
            Ok(header)
        }
    }
}

/// Hands out blocks, and keeps the freed ones: a repeated computation allocates nothing.
pub struct Arena {
    pool: NonNull<Pool>,
    /// The pool that all the branches draw on, whose `progress` they share.
    root: NonNull<Pool>,
}

// SAFETY: all that is mutable in the pool is behind its lock.
unsafe impl Send for Arena {}
// SAFETY: as for `Send`.
unsafe impl Sync for Arena {}

impl Arena {
    /// An arena for one thread, which draws on this one and so shares its limit but not its lock.
    pub fn branch(&self) -> Fallible<Self> {
        // SAFETY: the arena owns a share of the pool.
        let mut branch = unsafe { Self::supplied_by(Supplier::Trunk(self.pool)) }?;
        branch.root = self.root;
        Ok(branch)
    }

    pub fn new(source: Source) -> Fallible<Self> {
        // SAFETY: there is no trunk.
        unsafe { Self::supplied_by(Supplier::System(source)) }
    }

    /// # Safety
    /// A trunk is alive.
    unsafe fn supplied_by(supplier: Supplier) -> Fallible<Self> {
        // SAFETY: the caller's promise.
        let pool = unsafe { supplier.acquire(size_of::<Pool>()) }?.cast::<Pool>();
        let state = State {
            free: [None; CLASSES],
            owners: 1,
            held_bytes: 0,
            limit: usize::MAX,
            acquisitions: 0,
            slab: None,
        };
        // SAFETY: the memory is fresh, large enough and aligned for words.
        unsafe {
            pool.write(Pool {
                locked: AtomicBool::new(false),
                state: UnsafeCell::new(state),
                supplier,
                progress: Progress::default(),
            })
        };
        Ok(Self { pool, root: pool })
    }

    fn pool(&self) -> &Pool {
        // SAFETY: the arena owns a share of the pool.
        unsafe { self.pool.as_ref() }
    }

    #[inline]
    pub fn progress(&self) -> &Progress {
        // SAFETY: a trunk outlives its branches.
        unsafe { &self.root.as_ref().progress }
    }

    pub fn held_bytes(&self) -> usize {
        self.pool().with(|state| state.held_bytes)
    }

    pub fn limit(&self) -> usize {
        self.pool().with(|state| state.limit)
    }

    pub fn set_limit(&self, bytes: usize) {
        self.pool().with(|state| state.limit = bytes);
    }

    /// Gives the idle blocks back to the source.
    pub fn trim(&self) {
        self.pool().with(|state| state.trim(self.pool().supplier));
    }

    /// A block of `len` words with arbitrary contents, aligned to a cache line.
    #[inline]
    pub fn take(&self, len: usize) -> Fallible<Block> {
        // SAFETY: the arena owns a share of the pool.
        unsafe { Pool::take(self.pool, len) }
    }

    /// Returns the result of `build`, which makes something lasting. The idle blocks that it takes
    /// for good are replaced by new ones, so that the next call still finds its scratch in the
    /// pool.
    #[cold]
    pub fn restocking<T>(&self, build: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
        let pool = self.pool();
        let before = pool.with(|state| state.idle_counts());
        let built = build()?;
        pool.with(|state| {
            // Under a memory limit, leaving room matters more than saving a later allocation.
            let classes = if state.limit == usize::MAX { CLASSES } else { 0 };
            for (class, after) in state.idle_counts().into_iter().enumerate().take(classes) {
                for _ in after..before[class] {
                    let header = state.acquire(self.pool, pool.supplier, capacity(class))?;
                    // SAFETY: the header is fresh.
                    unsafe { state.shelve(header) };
                }
            }
            Ok(())
        })?;
        Ok(built)
    }

    pub fn zeros(&self, len: usize) -> Fallible<Block> {
        let mut block = self.take(len)?;
        self.write(&mut block, &[])?;
        Ok(block)
    }

    pub fn copy(&self, words: &[u64]) -> Fallible<Block> {
        let mut block = self.take(words.len())?;
        self.write(&mut block, words)?;
        Ok(block)
    }

    /// Fills `out` with the words of `source`, which is at most as long, and then with zeros.
    #[inline]
    pub fn write(&self, out: &mut [u64], source: &[u64]) -> Fallible<()> {
        if out.len() > WORDS_PER_TICK {
            return self.write_in_parts(out, source);
        }
        let (copied, rest) = out.split_at_mut(source.len());
        if !copied.is_empty() {
            copied.copy_from_slice(source);
        }
        if !rest.is_empty() {
            rest.fill(0);
        }
        Ok(())
    }

    #[cold]
    fn write_in_parts(&self, out: &mut [u64], source: &[u64]) -> Fallible<()> {
        let mut sources = source.chunks(WORDS_PER_TICK);
        out.chunks_mut(WORDS_PER_TICK).try_for_each(|part| {
            self.write(part, sources.next().unwrap_or_default())?;
            self.progress().tick(FRESH_WORD_PRODUCTS * part.len())
        })
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        // SAFETY: the arena's share ends here.
        unsafe { Pool::leave(self.pool, |_| ()) }
    }
}

/// Owned words that return to their arena when dropped.
pub struct Block {
    words: NonNull<u64>,
    len: usize,
}

// SAFETY: a block owns its words, and reaches the pool only through its lock.
unsafe impl Send for Block {}
// SAFETY: a shared block gives only shared access to its words.
unsafe impl Sync for Block {}

impl Block {
    /// Keeps at most the first `len` words.
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    pub(super) fn leak(self) -> NonNull<u64> {
        std::mem::ManuallyDrop::new(self).words
    }

    /// # Safety
    /// `words` came from `leak`, and is reclaimed once.
    pub(super) unsafe fn reclaim(words: NonNull<u64>) -> Self {
        Self { words, len: 0 }
    }

    pub(super) fn start(&self) -> NonNull<u64> {
        self.words
    }
}

impl Deref for Block {
    type Target = [u64];
    #[inline]
    fn deref(&self) -> &[u64] {
        // SAFETY: the block owns `len` words, which were zeroed when first acquired.
        unsafe { std::slice::from_raw_parts(self.words.as_ptr(), self.len) }
    }
}

impl DerefMut for Block {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        // SAFETY: as for `deref`, and the borrow is exclusive.
        unsafe { std::slice::from_raw_parts_mut(self.words.as_ptr(), self.len) }
    }
}

impl Drop for Block {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the header stands below the words, and the block's share of the pool ends here.
        unsafe {
            let header = self.words.cast::<Header>().sub(1);
            let Header { class, pool, bytes, .. } = header.read();
            Pool::leave(pool, |state| match class {
                PIECE => state.return_piece(self.words, bytes / 8),
                _ => state.shelve(header),
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_class_has_one_capacity_that_holds_its_requests() {
        let edges =
            (3..=MAX_WORDS_LOG).flat_map(|log| (17..=32).map(move |step| (step << log) >> 5));
        for words in
            edges.flat_map(|edge: usize| [edge - 1, edge, (edge + 1).min(1 << MAX_WORDS_LOG)])
        {
            let (class, capacity) = size_class(words);
            assert!(capacity >= words && capacity <= 2 * words.max(4));
            assert_eq!(super::capacity(class), capacity);
        }
    }

    #[test]
    fn a_freed_block_is_reused_and_may_outlive_its_arena() {
        let arena = Arena::new(Source::Global).unwrap();
        let first = arena.take(100).unwrap().as_ptr();
        let mut second = arena.take(128).unwrap();
        assert_eq!((second.as_ptr(), first as usize % CACHE_LINE), (first, 0));
        drop(arena);
        second.fill(7);
    }
}
