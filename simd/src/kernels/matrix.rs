//! The matrix product: scalars times rows.

use crate::rows::{Rows, RowsMut, Scalars};
use crate::vector::lanes::{Lanes, Vector};
use crate::vector::tile::{Mode, Strip, StripKernel, Walk, cover, opaque, walk};

/// Row i of `out` receives the sum over t of a[i][t] * b[t].
pub struct MatrixProduct<'a> {
    pub out: RowsMut<'a>,
    pub a: Scalars<'a>,
    pub b: Rows<'a>,
    pub mode: Mode,
    /// a[i][t] is zero for t < i, and may be skipped.
    pub triangular: bool,
}

impl MatrixProduct<'_> {
    #[inline(always)]
    pub fn run<L: Lanes, const SHORT: bool>(&mut self, lanes: L) {
        let shape = (self.out.count(), self.out.row_len());
        assert!(self.a.shape() == (shape.0, self.b.count()) && self.b.row_len() == shape.1);
        // SAFETY: all rows have that length, and the job is borrowed exclusively.
        unsafe { cover::<L, SHORT>(lanes, shape.1, shape.0, self) }
    }

    /// Does tiles of `R` rows from row `first` on, and returns the first row left.
    ///
    /// # Safety
    /// The strip lies in the rows, and `run` has checked the shapes.
    #[inline(always)]
    unsafe fn tiles<L: Lanes, const R: usize, const C: usize, const PARTIAL: bool>(
        &self,
        lanes: L,
        strip: Strip<PARTIAL>,
        mut first: usize,
    ) -> usize {
        let out = self.out.view();
        let a = self.a;
        let b = self.b;
        let (line_step, term_step) = a.steps();
        while first + R <= out.count() {
            let skipped = if self.triangular { first.min(b.count()) } else { 0 };
            let scalars = Walk::up(a.at(first, skipped), term_step);
            let vectors = Walk::up(b.at(skipped, strip.start), b.stride());
            let sums = walk::<L, R, C, false>(
                lanes,
                b.count() - skipped,
                [scalars, vectors],
                // SAFETY: the row and the term are inside the checked shapes.
                #[inline(always)]
                |row, column, [scalar, vector]| unsafe {
                    (L::V::splat(*scalar.add(row * line_step)), strip.alone().load(vector, column))
                },
            );
            let mut to = out.at(first, strip.start);
            for sums in sums {
                to = opaque(to).cast_mut();
                // SAFETY: the row is in `out`, which is an exclusive view.
                unsafe { strip.alone().finish(lanes, to, sums, self.mode) }
                to = to.wrapping_add(out.stride());
            }
            first += R;
        }
        first
    }
}

impl<L: Lanes> StripKernel<L> for MatrixProduct<'_> {
    #[inline(always)]
    unsafe fn run<const C: usize, const PARTIAL: bool>(&self, lanes: L, strip: Strip<PARTIAL>) {
        // SAFETY: the caller's promise.
        unsafe {
            let first = match L::SUMS / C {
                4.. => self.tiles::<L, 4, C, PARTIAL>(lanes, strip, 0),
                2 => self.tiles::<L, 2, C, PARTIAL>(lanes, strip, 0),
                _ => 0,
            };
            self.tiles::<L, 1, C, PARTIAL>(lanes, strip, first);
        }
    }
}
