//! Rows of residues modulo p, on the best lanes for p.

use super::dispatch::{Backend, Prepared, backend, prepared, run_short};
use crate::field::Modulus;
use crate::kernels::convolution::{ColumnProduct, RowProduct, in_parts};
use crate::kernels::determinant::Determinants;
use crate::kernels::differences::Differences;
use crate::kernels::matrix::MatrixProduct;
use crate::processors::isa::Isa;
use crate::rows::{Rows, RowsMut, Scalars};
use crate::tiny::Lift;
use crate::tiny::short::{ShortJob, longest_row};
use crate::vector::lanes::{Arithmetic, MAX_TERMS, Reducer};
use crate::vector::tile::Mode;
use std::ops::Deref;

/// The integers modulo p. p need not be prime.
#[derive(Clone, Copy)]
pub struct Zp {
    pub(crate) reducer: Reducer,
    pub(crate) backend: &'static Backend,
    pub(crate) prepared: Option<Prepared>,
    isa: Isa,
}

impl Deref for Zp {
    type Target = Modulus;
    #[inline(always)]
    fn deref(&self) -> &Modulus {
        &self.reducer.modulus
    }
}

macro_rules! call {
    ($zp:ident.$kernel:ident($($argument:expr),*)) => {
        // SAFETY: `backend` gives only kernels that the processor supports.
        unsafe { ($zp.backend.kernels.$kernel)(&$zp.reducer, $($argument),*) }
    };
}

pub(crate) use call;

/// Runs a product with the kernel for the length of its rows.
macro_rules! run {
    ($zp:ident.$kernel:ident or $short:ident($job:expr)) => {{
        let mut job = $job;
        if job.out.row_len() <= $zp.backend.width {
            call!($zp.$short(&mut job))
        } else {
            call!($zp.$kernel(&mut job))
        }
    }};
}

impl Zp {
    pub fn new(p: u64, cap: Isa) -> Self {
        let modulus = Modulus::new(p);
        let backend = backend(cap, &modulus);
        Self {
            reducer: Reducer { modulus, constants: (backend.constants)(p) },
            backend,
            prepared: prepared(cap, modulus),
            isa: cap.supported(),
        }
    }

    /// Words in a vector.
    #[inline]
    pub fn lanes(&self) -> usize {
        self.backend.width
    }

    #[inline]
    pub fn arithmetic(&self) -> Arithmetic {
        self.backend.arithmetic
    }

    #[inline]
    pub fn longest_short_row(&self) -> usize {
        longest_row(self.arithmetic(), self.lanes())
    }

    /// Returns how many rows of `lift.out` the factors fill, or None if the lift fails. dx is at
    /// most `longest_short_row`.
    #[inline(never)]
    pub fn lift_tiny(&self, lift: Lift) -> Option<usize> {
        self.run_short(lift)
    }

    #[inline]
    pub(crate) fn run_short<J: ShortJob>(&self, job: J) -> J::Output {
        // SAFETY: the family is supported, and chose the backend.
        unsafe { run_short(self.isa, &self.reducer, job) }
    }

    /// out = a * b
    #[inline]
    pub fn matrix_product(&self, mut out: RowsMut, a: Scalars, b: Rows, mut mode: Mode) {
        let mut start = 0;
        loop {
            let terms = start..b.count().min(start + MAX_TERMS);
            let a = a.columns(terms.clone());
            let part = b.rows(terms.clone());
            let job = MatrixProduct { out: out.reborrow(), a, b: part, mode, triangular: false };
            self.run_matrix_product(job);
            if terms.end == b.count() {
                return;
            }
            start = terms.end;
            mode = mode.continued();
        }
    }

    #[inline]
    pub(crate) fn run_matrix_product(&self, job: MatrixProduct) {
        run!(self.matrix_product or short_matrix_product(job));
    }

    /// Multiplies the polynomials in the columns of `b` by those in the columns of `a`, or by its
    /// only column. `out` receives the coefficients from degree `first` on.
    #[inline]
    pub fn column_product(&self, out: RowsMut, a: Rows, b: Rows, first: usize, mode: Mode) {
        in_parts(ColumnProduct { out, a, b, first, mode }, |job| {
            self.column_product_part(job.out, job.a, job.b, job.first, job.mode)
        });
    }

    #[inline]
    fn column_product_part(&self, out: RowsMut, a: Rows, b: Rows, first: usize, mode: Mode) {
        if a.row_len() == 1 {
            run!(self.shared_column_product or short_shared_column_product(ColumnProduct { out, a, b, first, mode }));
        } else {
            run!(self.column_product or short_column_product(ColumnProduct { out, a, b, first, mode }));
        }
    }

    /// `out` receives the coefficients of a * b from degree `first` on.
    #[inline]
    pub fn row_product(&self, out: &mut [u64], a: &[u64], b: &[u64], first: usize, mode: Mode) {
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if let (&[factor], 0, Mode::Sub, Some(b)) = (a, first, mode, b.get(..out.len())) {
            return self.eliminate(out, &[1], &[factor], b);
        }
        let (head, rest) = a.split_at(a.len().min(MAX_TERMS));
        run!(self.row_product or short_row_product(RowProduct { out: RowsMut::single(out), a: head, b, first, mode }));
        for (part, start) in rest.chunks(MAX_TERMS).zip((1..).map(|index| index * MAX_TERMS)) {
            let skipped = start.saturating_sub(first).min(out.len());
            let out = RowsMut::single(&mut out[skipped..]);
            let first = first.saturating_sub(start);
            run!(self.row_product or short_row_product(RowProduct { out, a: part, b, first, mode: mode.continued() }));
        }
    }

    /// out[i] = a[i] * b[i]
    #[inline]
    pub fn mul_pointwise(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.column_product_part(
            RowsMut::single(out),
            Rows::single(a),
            Rows::single(b),
            0,
            Mode::Set,
        );
    }

    /// Word (i, j) of `out` becomes word (j, i) of `source`.
    #[inline]
    pub fn transpose(&self, out: RowsMut, source: Rows) {
        call!(self.transpose(out, source));
    }

    #[inline]
    pub fn all_reduced(&self, words: &[u64]) -> bool {
        call!(self.all_below(words, self.value()))
    }

    #[inline]
    pub fn all_zero(&self, words: &[u64]) -> bool {
        match words {
            [] => true,
            [word] => *word == 0,
            [.., last] => *last == 0 && call!(self.all_below(words, 1)),
        }
    }

    /// Sets `out` to `other`, adds it or subtracts it.
    #[inline]
    pub fn apply(&self, out: &mut [u64], other: &[u64], mode: Mode) {
        match mode {
            Mode::Set => out.copy_from_slice(other),
            Mode::Add if out.len() == 1 => out[0] = self.add(out[0], other[0]),
            Mode::Add => call!(self.add(out, other)),
            Mode::Sub => call!(self.sub(out, other)),
        }
    }

    /// As `apply`, for the rows that both have. `Mode::Set` also clears the rest of `out`.
    #[inline]
    pub fn apply_rows(&self, mut out: RowsMut, other: Rows, mode: Mode) {
        match mode {
            Mode::Set => out.assign(other),
            _ => call!(self.sum_rows(&mut out, None, other, mode == Mode::Sub)),
        }
    }

    /// out = a + b, for the rows that all three have.
    #[inline]
    pub fn add_rows(&self, mut out: RowsMut, a: Rows, b: Rows) {
        call!(self.sum_rows(&mut out, Some(a), b, false));
    }

    /// See `elementwise::interleave`.
    #[inline]
    pub fn interleave(&self, out: RowsMut, parts: Rows) {
        call!(self.interleave(out, parts));
    }

    /// (a, b) = (a + b, a - b)
    #[inline]
    pub fn butterflies(&self, mut a: RowsMut, mut b: RowsMut) {
        call!(self.butterflies(&mut a, &mut b));
    }

    /// out[i] *= other[i]
    #[inline]
    pub fn scale_pointwise(&self, out: &mut [u64], other: &[u64]) {
        match out {
            [word] => *word = self.mul(*word, other[0]),
            _ => call!(self.scale(out, other)),
        }
    }

    /// out = scale * out - factor * other. The multipliers are one word, or a run of whole
    /// vectors that repeats along the row.
    #[inline]
    pub fn eliminate(&self, out: &mut [u64], scale: &[u64], factor: &[u64], other: &[u64]) {
        call!(self.eliminate(out, scale, factor, other));
    }

    #[inline]
    pub fn determinants(&self, mut job: Determinants) {
        call!(self.determinants(&mut job));
    }

    #[inline]
    pub fn differences(&self, mut job: Differences) {
        call!(self.differences(&mut job));
    }

    /// Returns `residue` and residue * 2^32 mod p, as a weight for `weigh_words`.
    #[inline]
    pub fn weight(&self, residue: u64) -> [u64; 2] {
        [residue, self.divide(u128::from(residue) << 32).1]
    }

    /// out = the sum of rows[t] * weights[t], where the rows hold any words, not only residues.
    #[inline]
    pub fn weigh_words(&self, out: &mut [u64], rows: Rows, weights: &[[u64; 2]]) {
        call!(self.weigh_words(out, rows, weights));
    }

    /// As `weigh_words`, where each word of the rows holds two neighbours in its halves. The first
    /// weight is 1.
    #[inline]
    pub fn weigh_halves(&self, out: &mut [u64], rows: Rows, weights: &[[u64; 2]]) {
        call!(self.weigh_halves(out, rows, weights));
    }
}
