//! The auxiliary primes of number-theoretic transforms, with their kernels.

use super::butterflies::Levels;
use super::convolution::{ColumnProduct, in_parts};
use super::dispatch::{TransformBackend, transform_backend};
use super::isa::Isa;
use super::rows::{Rows, RowsMut};
use super::tile::Mode;
use super::zp::Zp;

macro_rules! call {
    ($prime:ident.$kernel:ident($($argument:expr),*)) => {
        // SAFETY: `transform_backend` gives only kernels that the processor supports.
        unsafe { ($prime.backend.kernels.$kernel)(&$prime.zp.reducer, $($argument),*) }
    };
}

#[derive(Clone, Copy)]
pub struct TransformPrime {
    pub zp: Zp,
    backend: &'static TransformBackend,
}

impl TransformPrime {
    /// Every one of them has roots of unity of order 2^MAX_LOG_SIZE.
    pub const MAX_LOG_SIZE: u32 = 23;
    /// The most that a family has.
    pub const MAX_COUNT: usize = 6;

    pub fn values(cap: Isa) -> &'static [u64] {
        transform_backend(cap).primes
    }

    /// Residues in a word of a transform: 1, or 2 neighbours in its halves.
    pub fn packing(cap: Isa) -> usize {
        transform_backend(cap).packing
    }

    pub fn new(cap: Isa, index: usize) -> Self {
        let backend = transform_backend(cap);
        Self { zp: Zp::new(backend.primes[index], cap), backend }
    }

    /// A residue and the quotient that multiplying by it needs.
    pub fn constant(&self, residue: u64) -> [u64; 2] {
        (self.backend.constant)(residue, &self.zp.reducer)
    }

    /// Whether `pack` takes the residues modulo p as they are.
    pub fn takes_residues(&self, p: u64) -> bool {
        self.backend.takes_words || p / 4 < self.zp.value()
    }

    /// From wide words to wide ones, or to residues if it `reduces`. See `TransformLanes`.
    pub fn forward(&self, mut levels: Levels, reduces: bool) {
        call!(self.forward(&mut levels, reduces));
    }

    /// From narrow words to narrow ones.
    pub fn inverse(&self, mut levels: Levels) {
        call!(self.inverse(&mut levels));
    }

    /// See `transform_words` for this and the next four.
    pub fn pack(&self, out: &mut [u64], words: &[u64]) {
        call!(self.pack(out, words));
    }

    pub fn combine(&self, out: &mut [u64], a: [u64; 2], other: Option<([u64; 2], &[u64])>) {
        call!(self.combine(out, a, other));
    }

    pub fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) {
        call!(self.multiply(out, a, b));
    }

    pub fn add_products(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        call!(self.add_products(out, a, b));
    }

    pub fn scale_rows(&self, out: RowsMut, rows: Rows, scale: [u64; 2], mode: Mode) {
        call!(self.scale_rows(out, rows, scale, mode));
    }

    /// As `Zp::column_product`, for residues.
    pub fn column_product(&self, out: RowsMut, a: Rows, b: Rows, first: usize, mode: Mode) {
        in_parts(ColumnProduct { out, a, b, first, mode }, |mut job| {
            call!(self.column_product(&mut job))
        });
    }

    /// As `Zp::apply_rows`, for residues.
    pub fn apply_rows(&self, mut out: RowsMut, other: Rows, mode: Mode) {
        if mode == Mode::Set {
            return out.assign(other);
        }
        call!(self.sum_rows(&mut out, other, mode == Mode::Sub));
    }
}
