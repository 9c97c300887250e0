//! Karatsuba's products of the columns of words in two matrices, each taken as a polynomial.

use crate::arena::Fallible;
use crate::cost;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};

/// The most words in a row at a time, so that the columns stay in the cache.
const STRIP: usize = 32;

impl Ring<'_> {
    /// Each column of `out` receives the whole product of the same columns of `a` and `b`.
    pub fn mul_word_columns(&self, out: RowsMut, a: Rows, b: Rows) -> Fallible<()> {
        let shorter = a.count().min(b.count());
        let half = a.count().max(b.count()).div_ceil(2);
        if shorter <= half.max(cost::karatsuba_from(self.product_cost())) {
            let form = self.zp.form(shorter, shorter);
            let [left, right] = &mut [None, None];
            form.column_product(out, self.prepared(form, a, left)?, self.prepared(form, b, right)?);
            return self.space.tick(a.count() * b.count() * a.row_len());
        }
        for (at, out) in out.column_chunks(STRIP) {
            let columns = at..at + out.row_len();
            self.mul_in_three(out, [a.columns(columns.clone()), b.columns(columns)], half)?;
        }
        Ok(())
    }

    /// One level of Karatsuba's method. Both operands have more than `half` rows, and at most
    /// 2 * `half`.
    fn mul_in_three(&self, mut out: RowsMut, pair: [Rows; 2], half: usize) -> Fallible<()> {
        let lows = pair.map(|rows| rows.take(half));
        let highs = pair.map(|rows| rows.rows(half..rows.count()));
        let mut work = Matrix::new(self.arena(), 4 * half - 1, out.row_len())?;
        let (mut sums, mut middle) = work.edit().split_rows(2 * half);
        for (side, (_, sum)) in sums.reborrow().row_chunks(half).enumerate() {
            let (both, alone) = sum.split_rows(highs[side].count());
            self.zp.add_rows(both, lows[side], highs[side]);
            alone.assign(lows[side].rows(highs[side].count()..half));
        }
        let sums = sums.view();
        self.mul_word_columns(middle.reborrow(), sums.take(half), sums.rows(half..2 * half))?;

        let (mut low, rest) = out.reborrow().split_rows(2 * half - 1);
        let (gap, mut high) = rest.split_rows(1);
        gap.clear();
        self.mul_word_columns(low.reborrow(), lows[0], lows[1])?;
        self.mul_word_columns(high.reborrow(), highs[0], highs[1])?;
        self.zp.apply_rows(middle.reborrow(), low.view(), Mode::Sub);
        self.zp.apply_rows(middle.reborrow(), high.view(), Mode::Sub);
        self.zp.apply_rows(out.split_rows(half).1, middle.view(), Mode::Add);
        Ok(())
    }
}
