//! Products on prepared operands. A residue that takes part in many products is best put once into
//! the form that the lanes multiply. For most lanes that is the residue itself. Results are residues.

use super::convolution::ColumnProduct;
use super::evaluation::Evaluation;
use super::lanes::MAX_TERMS;
use super::matrix::MatrixProduct;
use super::rows::{Rows, RowsMut, Scalars};
use super::tile::Mode;
use super::zp::{Zp, call};

macro_rules! call_prepared {
    ($zp:ident, $kernels:ident.$kernel:ident($($argument:expr),*)) => {
        // SAFETY: `prepared_kernels` gives only kernels that the processor supports.
        unsafe { ($kernels.$kernel)(&$zp.reducer, $($argument),*) }
    };
}

impl Zp {
    /// The most terms in a sum of prepared products.
    pub const MAX_PREPARED_TERMS: usize = MAX_TERMS;

    /// Whether preparing changes a residue.
    #[inline]
    pub fn prepares(&self) -> bool {
        self.prepared.is_some()
    }

    /// In place.
    #[inline]
    pub fn prepare(&self, mut rows: RowsMut) {
        if let Some(kernels) = self.prepared {
            call_prepared!(self, kernels.prepare(&mut rows, None));
        }
    }

    pub fn prepare_from(&self, mut out: RowsMut, source: Rows) {
        let Some(kernels) = self.prepared else { return out.assign(source) };
        call_prepared!(self, kernels.prepare(&mut out, Some(source)));
    }

    /// out = a * b. If `triangular`, `a` is zero below its diagonal.
    #[inline]
    pub fn prepared_matrix_product(&self, out: RowsMut, a: Scalars, b: Rows, triangular: bool) {
        assert!(b.count() <= MAX_TERMS);
        let job = MatrixProduct { out, a, b, mode: Mode::Set, triangular };
        let Some(kernels) = self.prepared else { return self.run_matrix_product(job) };
        call_prepared!(self, kernels.matrix_product(&mut { job }));
    }

    /// `out` receives the products of the polynomials in the columns of `a` and of `b`.
    #[inline]
    pub fn prepared_column_product(&self, out: RowsMut, a: Rows, b: Rows) {
        let Some(kernels) = self.prepared else {
            return self.column_product(out, a, b, 0, Mode::Set);
        };
        assert!(a.count().min(b.count()) <= MAX_TERMS);
        let mut job = ColumnProduct { out, a, b, first: 0, mode: Mode::Set };
        call_prepared!(self, kernels.column_product(&mut job));
    }

    /// See `Evaluation`.
    #[inline]
    pub(super) fn evaluate(&self, mut job: Evaluation) {
        match self.prepared {
            Some(kernels) => call_prepared!(self, kernels.evaluate(&mut job)),
            None => call!(self.evaluate(&mut job)),
        }
    }
}
