//! The safe entries to the kernels that lift on samples. Rows are whole vectors.

use super::bezout::Bezout;
use super::elements::BlockProduct;
use super::rows::{Rows, RowsMut};
use super::zp::{Zp, call};

impl Zp {
    /// See `evaluation::fold`.
    #[inline]
    pub fn fold(&self, mut out: RowsMut, polys: Rows, centre: usize, width: usize) {
        call!(self.fold(&mut out, polys, centre, width));
    }

    /// See `BlockProduct`.
    #[inline]
    pub fn block_product(
        &self,
        out: RowsMut,
        (weights, rows): (Rows, Option<Rows>),
        first: usize,
        [width, block]: [usize; 2],
    ) {
        call!(self.block_product(&mut BlockProduct { out, weights, rows, first, width, block }));
    }

    /// Each row becomes `pivot` times itself, less its element in `column` times `pivot_row`.
    #[inline]
    pub fn eliminate_column(
        &self,
        mut rows: RowsMut,
        pivot_row: &[u64],
        pivot: &[u64],
        column: usize,
    ) {
        call!(self.eliminate_column(&mut rows, pivot_row, pivot, column));
    }

    /// See `Bezout::invert`.
    #[inline]
    pub fn invert_by_moments(&self, mut job: Bezout, moments: Rows, results: [&mut [u64]; 2]) {
        call!(self.invert_by_moments(&mut job, moments, results));
    }

    /// See `Bezout::matrix`.
    #[inline]
    pub fn bezoutian(&self, mut job: Bezout, out: RowsMut, u: &mut [u64], scale: &[u64]) {
        call!(self.bezoutian(&mut job, out, u, scale));
    }

    /// See `chain::start`.
    #[inline]
    pub fn start_chain(&self, slots: &mut [u64], n: usize, len: usize) {
        call!(self.start_chain(slots, n, len));
    }

    /// See `chain::gather`.
    #[inline]
    pub fn gather_chain(&self, out: &mut [u64], pending: &[u64], later: &[u64], count: usize) {
        if count == 0 {
            return out.copy_from_slice(pending);
        }
        call!(self.gather_chain(out, pending, later, count));
    }

    /// See `chain::complete`.
    #[inline]
    pub fn complete_chain(&self, slots: &mut [u64], constants: &[u64], n: usize, len: usize) {
        call!(self.complete_chain(slots, constants, n, len));
    }

    /// See `chain::combine_into_last`.
    #[inline]
    pub fn combine_into_last(&self, mut rows: RowsMut, weights: Rows) {
        call!(self.combine_into_last(&mut rows, weights));
    }

    /// Each of two or more rows of `out` receives the product of the other `rows`.
    #[inline]
    pub fn cofactors(&self, out: RowsMut, rows: Rows) {
        call!(self.cofactors(out, rows, None));
    }

    /// Each element of `out` receives the product of the other `elements`, which fill two or more
    /// vectors. That is its inverse, up to a constant.
    #[inline]
    pub fn all_but_one(&self, out: &mut [u64], elements: &[u64], width: usize) {
        let len = width.max(self.lanes());
        let count = elements.len() / len;
        let across = (width == 1).then_some(&self.reducer.modulus);
        call!(self.cofactors(
            RowsMut::new(out, count, len),
            Rows::new(elements, count, len),
            across
        ));
    }

    /// See `chain::products`.
    #[inline]
    pub fn products(&self, out: RowsMut, a: Rows, b: Rows, runs: usize) {
        call!(self.products(out, a, b, runs));
    }
}
