//! Products on prepared operands. A residue that takes part in many products is best put once into
//! the form that the lanes multiply. For most lanes that is the residue itself. Results are
//! residues.

use super::dispatch::Prepared;
use super::zp::{Zp, call};
use crate::kernels::convolution::ColumnProduct;
use crate::kernels::evaluation::Evaluation;
use crate::kernels::matrix::MatrixProduct;
use crate::rows::{Rows, RowsMut, Scalars};
use crate::vector::lanes::MAX_TERMS;
use crate::vector::tile::Mode;

macro_rules! call_prepared {
    ($prepared:ident.$kernel:ident($($argument:expr),*)) => {
        // SAFETY: `dispatch::prepared` gives only kernels that the processor supports.
        unsafe { ($prepared.kernels.$kernel)(&$prepared.reducer, $($argument),*) }
    };
}

/// A form of operands, and the products that take it.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    zp: &'a Zp,
    prepared: Option<&'a Prepared>,
}

impl Zp {
    /// Returns the fastest form for operands that are each used `uses` times, in sums of at most
    /// `terms` products.
    #[inline(always)]
    pub fn form(&self, uses: usize, terms: usize) -> Form<'_> {
        let pays = |prepared: &&Prepared| uses >= prepared.least_uses && terms <= MAX_TERMS;
        Form { zp: self, prepared: self.prepared.as_ref().filter(pays) }
    }
}

impl Form<'_> {
    #[inline(always)]
    pub fn is_residues(self) -> bool {
        self.prepared.is_none()
    }

    /// Converts the residues in `rows` to this form, in place.
    #[inline]
    pub fn prepare(self, mut rows: RowsMut) {
        if let Some(prepared) = self.prepared {
            call_prepared!(prepared.prepare(&mut rows, None));
        }
    }

    #[inline]
    pub fn prepare_from(self, mut out: RowsMut, source: Rows) {
        let Some(prepared) = self.prepared else { return out.assign(source) };
        call_prepared!(prepared.prepare(&mut out, Some(source)));
    }

    /// out = a * b. If `triangular`, `a` is zero below its diagonal.
    #[inline]
    pub fn matrix_product(self, out: RowsMut, a: Scalars, b: Rows, triangular: bool) {
        if b.count() > MAX_TERMS {
            assert!(self.is_residues());
            return self.zp.matrix_product(out, a, b, Mode::Set);
        }
        let mut job = MatrixProduct { out, a, b, mode: Mode::Set, triangular };
        let Some(prepared) = self.prepared else { return self.zp.run_matrix_product(job) };
        call_prepared!(prepared.matrix_product(&mut job));
    }

    /// `out` receives the products of the polynomials in the columns of `a` and of `b`.
    #[inline]
    pub fn column_product(self, out: RowsMut, a: Rows, b: Rows) {
        let Some(prepared) = self.prepared else {
            return self.zp.column_product(out, a, b, 0, Mode::Set);
        };
        assert!(a.count().min(b.count()) <= MAX_TERMS);
        let mut job = ColumnProduct { out, a, b, first: 0, mode: Mode::Set };
        call_prepared!(prepared.column_product(&mut job));
    }

    /// `out` receives the values of `polys` at each b and -b, as `Evaluation` lays them out.
    #[inline]
    pub fn evaluate_pairs(self, out: RowsMut, polys: Rows, powers: Rows, width: usize) {
        self.evaluate(Evaluation { out, polys, powers, width, mixes: false });
    }

    /// `out` receives the values at ±b and ±1/b. `halves` are the sums and the differences from
    /// `Zp::fold`, and `tables` holds the powers that multiply each.
    #[inline]
    pub fn evaluate_folded(
        self,
        mut out: RowsMut,
        halves: [Rows; 2],
        tables: [Rows; 2],
        width: usize,
    ) {
        let len = out.row_len();
        self.evaluate_pairs(out.reborrow().columns(0..len / 2), halves[0], tables[0], width);
        self.evaluate(Evaluation { out, polys: halves[1], powers: tables[1], width, mixes: true });
    }

    #[inline]
    fn evaluate(self, mut job: Evaluation) {
        let zp = self.zp;
        match self.prepared {
            Some(prepared) => call_prepared!(prepared.evaluate(&mut job)),
            None => call!(zp.evaluate(&mut job)),
        }
    }
}
