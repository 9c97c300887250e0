//! The safe entries to the kernels that lift on samples. Rows are whole vectors.

use super::zp::{Zp, call};
use crate::kernels::bezout::Bezout;
use crate::kernels::elements::BlockProduct;
use crate::rows::{Rows, RowsMut};
use std::ops::Range;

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

    /// See `tree::start`.
    #[inline]
    pub fn start_tree(&self, nodes: &mut [u64], n: usize, len: usize) {
        call!(self.start_tree(nodes, n, len));
    }

    /// See `tree::gather`.
    #[inline]
    pub fn gather_tree(&self, out: &mut [u64], sums: Rows, weights: Rows) {
        call!(self.gather_tree(out, sums, weights));
    }

    /// See `tree::complete`.
    #[inline]
    pub fn complete_tree(
        &self,
        terms: &mut [u64],
        constants: &[u64],
        n: usize,
        products: Range<usize>,
    ) {
        call!(self.complete_tree(terms, constants, n, products));
    }

    /// See `tree::combine_into_last`.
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

    /// See `tree::products`.
    #[inline]
    pub fn products(&self, out: RowsMut, a: Rows, b: Rows, runs: usize) {
        call!(self.products(out, a, b, runs));
    }
}
