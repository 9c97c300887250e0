//! Arithmetic on rows so short that a call to a kernel would cost more than its work. A whole job
//! is compiled for each lane type instead.

use crate::rows::Rows;
use crate::vector::access::{read, write};
use crate::vector::lanes::{Arithmetic, Lanes, Vector};
use crate::vector::tile::{Walk, dot, walk};

/// Work on short rows. `run`, and all that it calls with `rows`, must be `#[inline(always)]`.
pub trait ShortJob {
    type Output;
    /// The words in a row that it needs: at most `longest_row`.
    fn len(&self) -> usize;
    fn run<L: Lanes, const LEN: usize>(self, rows: ShortRows<L, LEN>) -> Self::Output;
}

/// Returns the longest row that these lanes take: 8 or 16 words. The code for 16 is long, and pays
/// only where a row is at most four vectors and products are fast.
pub(crate) const fn longest_row(arithmetic: Arithmetic, lanes: usize) -> usize {
    use Arithmetic::*;
    if lanes >= 4 && matches!(arithmetic, IfmaNarrow | IfmaMedium | Tiny | Halves) { 16 } else { 8 }
}

#[inline(always)]
#[allow(clippy::collapsible_if, reason = "the outer test keeps the code from being compiled")]
pub(crate) fn run<L: Lanes, J: ShortJob>(lanes: L, job: J) -> J::Output {
    if const { longest_row(L::ARITHMETIC, L::V::WIDTH) > 8 } {
        if job.len() > 8 {
            return job.run(ShortRows::<L, 16>(lanes));
        }
    }
    job.run(ShortRows::<L, 8>(lanes))
}

/// Operations on rows of `LEN` words.
#[derive(Clone, Copy)]
pub struct ShortRows<L, const LEN: usize>(L);

impl<L: Lanes, const LEN: usize> ShortRows<L, LEN> {
    /// The row whose vector at each offset is `vector(offset)`.
    #[inline(always)]
    fn build(self, vector: impl Fn(usize) -> L::V) -> [u64; LEN] {
        let mut row = [0; LEN];
        for index in 0..LEN / L::V::WIDTH {
            write(&mut row, index * L::V::WIDTH, vector(index * L::V::WIDTH));
        }
        row
    }

    /// # Safety
    /// Both walks pass `count` rows, or the first passes words if it is `SCALAR`.
    #[inline(always)]
    unsafe fn sum<const SCALAR: bool>(self, count: usize, walks: [Walk; 2]) -> [u64; LEN] {
        let mut row = [0; LEN];
        // SAFETY: the caller's promise, and each tile is inside the row.
        unsafe {
            if LEN == L::V::WIDTH {
                self.tile::<SCALAR, 1>(&mut row, 0, count, walks);
            }
            for pair in 0..LEN / L::V::WIDTH / 2 {
                self.tile::<SCALAR, 2>(&mut row, 2 * pair * L::V::WIDTH, count, walks);
            }
        }
        row
    }

    /// # Safety
    /// As for `sum`, and the rows have `C` vectors from `start` on.
    #[inline(always)]
    unsafe fn tile<const SCALAR: bool, const C: usize>(
        self,
        out: &mut [u64; LEN],
        start: usize,
        count: usize,
        walks: [Walk; 2],
    ) {
        let sums = walk::<L, 1, C, true>(
            self.0,
            count,
            walks,
            // SAFETY: the caller's promise.
            #[inline(always)]
            |_, column, [a, b]| unsafe {
                let at = start + column * L::V::WIDTH;
                (
                    if SCALAR { L::V::splat(*a) } else { L::V::load(a.add(at)) },
                    L::V::load(b.add(at)),
                )
            },
        );
        for (column, sum) in sums[0].into_iter().enumerate() {
            write(out, start + column * L::V::WIDTH, self.0.reduce(sum));
        }
    }

    /// The sum of weights[t] * rows[t], for at most `MAX_TERMS` weights.
    #[inline(always)]
    pub fn combine(self, weights: &[u64], rows: &[[u64; LEN]]) -> [u64; LEN] {
        let walks = [Walk::up(weights.as_ptr(), 1), Walk::up(rows.as_ptr().cast(), LEN)];
        // SAFETY: there are that many of each.
        unsafe { self.sum::<true>(weights.len().min(rows.len()), walks) }
    }

    /// As `combine`, with the weights in a column.
    #[inline(always)]
    pub fn combine_column(self, weights: Rows, rows: &[[u64; LEN]]) -> [u64; LEN] {
        assert!(weights.row_len() == 1);
        let walks =
            [Walk::up(weights.at(0, 0), weights.stride()), Walk::up(rows.as_ptr().cast(), LEN)];
        // SAFETY: there are that many of each.
        unsafe { self.sum::<true>(weights.count().min(rows.len()), walks) }
    }

    /// The sum of a[t] * b[k - t], word by word.
    #[inline(always)]
    pub fn convolve(self, a: &[[u64; LEN]], b: &[[u64; LEN]], k: usize) -> [u64; LEN] {
        let terms = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
        let left = a.as_ptr().wrapping_add(terms.start);
        let right = b.as_ptr().wrapping_add(k.wrapping_sub(terms.start));
        // SAFETY: each term is a row of `a`, and the rest of k a row of `b`.
        unsafe {
            self.sum::<false>(
                terms.len(),
                [Walk::up(left.cast(), LEN), Walk::down(right.cast(), LEN)],
            )
        }
    }

    #[inline(always)]
    pub fn mul(self, a: &[u64; LEN], b: &[u64; LEN]) -> [u64; LEN] {
        self.build(
            #[inline(always)]
            |at| dot(self.0, [read(a, at)], [read(b, at)]),
        )
    }

    #[inline(always)]
    pub fn sub(self, a: &[u64; LEN], b: &[u64; LEN]) -> [u64; LEN] {
        self.build(
            #[inline(always)]
            |at| self.0.sub(read(a, at), read(b, at)),
        )
    }

    /// scale * a - factor * b
    #[inline(always)]
    pub fn cross(self, scale: u64, a: &[u64; LEN], factor: u64, b: &[u64; LEN]) -> [u64; LEN] {
        let weights = [L::V::splat(scale), self.0.sub(L::V::splat(0), L::V::splat(factor))];
        self.build(
            #[inline(always)]
            |at| dot(self.0, weights, [read(a, at), read(b, at)]),
        )
    }
}
