//! Owned rows.

use crate::arena::{Arena, Block, Fallible, Halt};
use crate::simd::{Rows, RowsMut};

pub struct Matrix {
    block: Block,
    count: usize,
    len: usize,
    stride: usize,
}

impl Matrix {
    /// `count` rows of `len` words, with arbitrary contents.
    #[inline]
    pub fn new(arena: &Arena, count: usize, len: usize) -> Fallible<Self> {
        Self::with(count, len, |words| arena.take(words))
    }

    /// As `new`, for one that goes at the end of its phase: see `Arena::take_piece`.
    pub fn piece(arena: &Arena, count: usize, len: usize) -> Fallible<Self> {
        Self::with(count, len, |words| arena.take_piece(words))
    }

    #[inline(always)]
    fn with(count: usize, len: usize, take: impl Fn(usize) -> Fallible<Block>) -> Fallible<Self> {
        let stride = Self::stride(len);
        let words = count.checked_mul(stride).ok_or(Halt::OutOfMemory)?;
        Ok(Self { block: take(words)?, count, len, stride })
    }

    /// The words from one row to the next. Kernels walk down strips of 32 words, and an odd number
    /// of strips to a row spreads each over all the cache sets.
    #[inline(always)]
    pub fn stride(len: usize) -> usize {
        match len {
            0..8 => len,
            8..128 => len.next_multiple_of(8),
            _ => (len.div_ceil(32) | 1) * 32,
        }
    }

    pub fn zeros(arena: &Arena, count: usize, len: usize) -> Fallible<Self> {
        let mut matrix = Self::new(arena, count, len)?;
        matrix.block.fill(0);
        Ok(matrix)
    }

    pub fn copy(arena: &Arena, rows: Rows) -> Fallible<Self> {
        let mut matrix = Self::new(arena, rows.count(), rows.row_len())?;
        matrix.edit().assign(rows);
        Ok(matrix)
    }

    #[inline(always)]
    pub fn view(&self) -> Rows<'_> {
        Rows::strided(&self.block, self.count, self.len, self.stride)
    }

    #[inline(always)]
    pub fn edit(&mut self) -> RowsMut<'_> {
        RowsMut::strided(&mut self.block, self.count, self.len, self.stride)
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Keeps at most the first `count` rows.
    pub fn truncate(&mut self, count: usize) {
        self.count = self.count.min(count);
        self.block.truncate(self.count * self.stride);
    }

    /// Makes room for at least `count` rows, and keeps the old ones.
    #[inline]
    pub fn reserve(&mut self, arena: &Arena, count: usize) -> Fallible<()> {
        self.grow(count, |words| arena.take(words))
    }

    /// As `reserve`, in a `piece`.
    pub fn reserve_piece(&mut self, arena: &Arena, count: usize) -> Fallible<()> {
        self.grow(count, |words| arena.take_piece(words))
    }

    #[inline(always)]
    fn grow(&mut self, count: usize, take: impl Fn(usize) -> Fallible<Block>) -> Fallible<()> {
        if count > self.count {
            let mut larger = Self::with(count.max(self.count + self.count / 2), self.len, take)?;
            larger.block[..self.block.len()].copy_from_slice(&self.block);
            *self = larger;
        }
        Ok(())
    }
}
