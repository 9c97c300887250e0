//! The auxiliary primes of number-theoretic transforms, with their kernels.

use super::butterflies::Levels;
use super::convolution::{ColumnProduct, in_parts};
use super::dispatch::{TransformBackend, transform_backend};
use super::isa::Isa;
use super::rows::{Rows, RowsMut};
use super::tile::Mode;
use super::zp::Zp;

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

    /// From below 4q to below 4q, or to below q if `reduced`.
    pub fn forward(&self, mut levels: Levels, reduced: bool) {
        // SAFETY: `transform_backend` gives only kernels that the processor supports.
        unsafe { (self.backend.kernels.forward)(&self.zp.reducer, &mut levels, reduced) }
    }

    /// From below 2q to below 2q.
    pub fn inverse(&self, mut levels: Levels) {
        // SAFETY: as in `forward`.
        unsafe { (self.backend.kernels.inverse)(&self.zp.reducer, &mut levels) }
    }

    /// out = a * out + b * other, from below 4q to below q, on a multiple of eight words.
    pub fn combine(&self, out: &mut [u64], a: [u64; 2], other: Option<([u64; 2], &[u64])>) {
        // SAFETY: as in `forward`.
        unsafe { (self.backend.kernels.combine)(&self.zp.reducer, out, a, other) }
    }

    /// `out`, whole vectors, receives `words` below 4q in the form of a transform, and zeros.
    pub fn pack(&self, out: &mut [u64], words: &[u64]) {
        // SAFETY: as in `forward`.
        unsafe { (self.backend.kernels.pack)(&self.zp.reducer, out, words) }
    }

    /// As `Zp::column_product`, for the words of transforms.
    pub fn column_product(&self, out: RowsMut, a: Rows, b: Rows, first: usize, mode: Mode) {
        in_parts(ColumnProduct { out, a, b, first, mode }, |mut job| {
            // SAFETY: as in `forward`.
            unsafe { (self.backend.kernels.column_product)(&self.zp.reducer, &mut job) }
        });
    }

    /// As `Zp::apply_rows`, for the words of transforms.
    pub fn apply_rows(&self, mut out: RowsMut, other: Rows, mode: Mode) {
        if mode == Mode::Set {
            return out.assign(other);
        }
        // SAFETY: as in `forward`.
        unsafe {
            (self.backend.kernels.sum_rows)(&self.zp.reducer, &mut out, other, mode == Mode::Sub)
        }
    }
}
