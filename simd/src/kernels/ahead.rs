//! Software prefetching. The memory that the next step needs is fetched a little at a time while
//! this step computes: fetching it all at once would only move the stall.

use crate::rows::Rows;

const LINE_WORDS: usize = 8;
/// A piece is two cache lines.
const PIECE_WORDS: usize = 2 * LINE_WORDS;
/// On a Zen 5, twice as many at once gain half as much.
const PIECES_AT_ONCE: usize = 12;

/// Pieces at equal distances. Their words are never read, so they may be anywhere.
#[derive(Clone, Copy)]
pub struct Pieces {
    next: *const u64,
    step: usize,
    count: usize,
}

impl Pieces {
    pub const NONE: Self = Self { next: std::ptr::null(), step: 0, count: 0 };

    /// Returns the pieces that cover row `index`, which may lie past the last row.
    #[inline]
    pub fn row(rows: Rows, index: usize) -> Self {
        let count = rows.row_len().div_ceil(PIECE_WORDS);
        Self { next: rows.at(index, 0), step: PIECE_WORDS, count }
    }

    /// Returns one piece for each row: the one just past its end.
    #[inline]
    pub fn beside(rows: Rows) -> Self {
        Self { next: rows.at(0, rows.row_len()), step: rows.stride(), count: rows.count() }
    }
}

/// The first pieces are fetched before the second.
pub struct Ahead([Pieces; 2]);

impl Ahead {
    pub const NONE: Self = Self([Pieces::NONE; 2]);

    pub fn new(first: Pieces, second: Pieces) -> Self {
        Self([first, second])
    }

    /// Fetches a few pieces. It is meant to be called every few hundred cycles.
    #[inline(always)]
    pub fn advance(&mut self) {
        let [pieces, later] = &mut self.0;
        if pieces.count == 0 {
            return;
        }
        let count = pieces.count.min(PIECES_AT_ONCE);
        for _ in 0..count {
            prefetch(pieces.next);
            prefetch(pieces.next.wrapping_add(LINE_WORDS));
            pieces.next = pieces.next.wrapping_add(pieces.step);
        }
        pieces.count -= count;
        if pieces.count == 0 {
            std::mem::swap(pieces, later);
        }
    }
}

/// Prefetches a line into the L2 cache, since L1 is full of the current step's data.
#[inline(always)]
fn prefetch(_line: *const u64) {
    // SAFETY: a prefetch changes nothing that a program can see, and never faults.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_line.cast());
    }
    // SAFETY: as above.
    #[cfg(target_arch = "aarch64")]
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) _line, options(readonly, nostack, preserves_flags));
    }
}
