//! Euclid's algorithm in quadratic time, free of inversions.

use crate::arena::{Block, Fallible};
use crate::ring::Ring;
use crate::simd::{Mode, assign};

/// Two rows (s, t), each of which takes a pair (a, b) to a remainder s * a + t * b.
pub(super) type Cofactors = [[Block; 2]; 2];

/// A row of the algorithm: zeros to shift in, then the cofactors, then the remainder. Taken as one
/// polynomial, all the parts are eliminated in a single pass.
pub(super) struct Row {
    words: Block,
    /// The length of the zeros, and of each cofactor.
    room: usize,
    /// Where the trimmed remainder starts and ends.
    start: usize,
    end: usize,
}

impl Row {
    pub fn remainder(&self) -> &[u64] {
        &self.words[self.start..self.end]
    }

    /// For the remainder s * a + t * b, returns t if `index` is 1 and s if it is 2, trimmed.
    pub fn cofactor(&self, ring: &Ring, index: usize) -> Fallible<Block> {
        ring.arena().copy(ring.trimmed(&self.words[index * self.room..][..self.room]))
    }
}

impl Ring<'_> {
    /// out = scale * out - factor * other. A field with logarithms also divides the result by
    /// `scale`.
    #[inline]
    fn eliminate(
        &self,
        out: &mut [u64],
        scale: &[u64],
        factor: &[u64],
        other: &[u64],
    ) -> Fallible<()> {
        if self.logarithms().is_some() {
            // An inversion is only a look-up here, so the row need not be scaled.
            return self.mul_range(
                out,
                other,
                &self.mul(factor, &self.inverse(scale)?)?,
                0,
                Mode::Sub,
            );
        }
        if self.is_extension() {
            let old = self.arena().copy(out)?;
            self.mul_range(out, &old, scale, 0, Mode::Set)?;
            return self.mul_range(out, other, factor, 0, Mode::Sub);
        }
        self.zp.eliminate(out, scale, factor, other);
        Ok(())
    }

    /// Runs Euclid's algorithm on trimmed `a` and `b`, where `b` is the shorter. Returns the rows
    /// of the last remainder with more than `max_len` coefficients and of the next one. Each row
    /// has the first `cofactors` of t and s: none, t, or both.
    pub(super) fn eliminate_rows(
        &self,
        a: &[u64],
        b: &[u64],
        max_len: usize,
        cofactors: usize,
    ) -> Fallible<[Row; 2]> {
        let width = self.width;
        // No shift and no cofactor is longer than this.
        let room = a.len().saturating_sub(max_len * width).max(width);
        let start = (1 + cofactors) * room;
        let row = |remainder: &[u64], own: usize| -> Fallible<Row> {
            let mut words = self.arena().zeros(start + a.len())?;
            words[start..][..remainder.len()].copy_from_slice(remainder);
            if own <= cofactors {
                self.set_one(&mut words[own * room..][..width]);
            }
            Ok(Row { words, room, start, end: start + remainder.len() })
        };
        let mut older = row(a, 2)?;
        let mut newer = row(b, 1)?;
        let mut factor = self.take(1)?;
        while newer.end > start + max_len * width {
            let pivot = self.top(newer.remainder());
            if !self.require_unit(pivot) {
                break;
            }
            while older.end >= newer.end {
                older.end -= width;
                assign(&mut factor, &older.words[older.end..]);
                let shifted = &newer.words[room + newer.end - width - older.end..newer.end - width];
                self.eliminate(&mut older.words[room..older.end], pivot, &factor, shifted)?;
                older.end = start + self.trimmed(older.remainder()).len();
                self.space.tick(8 * older.end)?;
            }
            std::mem::swap(&mut older, &mut newer);
        }
        Ok([older, newer])
    }

    pub(super) fn plain_cofactors(
        &self,
        a: &[u64],
        b: &[u64],
        max_len: usize,
    ) -> Fallible<Cofactors> {
        let [older, newer] = self.eliminate_rows(a, b, max_len, 2)?;
        let both = |row: Row| Ok([row.cofactor(self, 2)?, row.cofactor(self, 1)?]);
        Ok([both(older)?, both(newer)?])
    }
}
