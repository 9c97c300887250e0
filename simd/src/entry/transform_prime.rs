//! The auxiliary primes of number-theoretic transforms, with their kernels.

use super::dispatch::{TransformBackend, backend_14_bits, transform_backend};
use super::zp::Zp;
use crate::kernels::convolution::{ColumnProduct, in_parts};
use crate::processors::isa::Isa;
use crate::rows::{Rows, RowsMut};
use crate::transforms::butterflies::Levels;
#[cfg(target_arch = "x86_64")]
use crate::transforms::primes14;
use crate::vector::lanes::Reducer;
use crate::vector::tile::Mode;

macro_rules! call {
    ($prime:ident.$kernel:ident($($argument:expr),*)) => {
        // SAFETY: `dispatch` gives only kernels that the processor supports.
        unsafe { ($prime.backend.kernels.$kernel)(&$prime.reducer, $($argument),*) }
    };
}

/// Primes that share their kernels.
#[derive(Clone, Copy)]
pub struct Family {
    pub isa: Isa,
    backend: &'static TransformBackend,
}

impl Family {
    pub fn new(isa: Isa) -> Self {
        Self { isa, backend: transform_backend(isa) }
    }

    /// Returns the 14-bit primes, four residues to a word, if `isa` has kernels for them.
    #[inline]
    pub fn of_14_bit_primes(isa: Isa) -> Option<Self> {
        backend_14_bits(isa).map(|backend| Self { isa, backend })
    }

    #[inline]
    pub fn values(self) -> &'static [u64] {
        self.backend.primes
    }

    /// Returns how many consecutive residues share a word of a transform: 1, 2 or 4.
    #[inline]
    pub fn packing(self) -> usize {
        self.backend.packing
    }

    /// Returns the largest transform size that the primes 0..=`index` all allow.
    #[inline]
    pub fn max_size(self, index: usize) -> usize {
        1 << (self.values()[index] - 1).trailing_zeros().min(TransformPrime::MAX_LOG_SIZE)
    }

    #[inline]
    pub fn prime(self, index: usize) -> TransformPrime {
        let zp = Zp::new(self.values()[index], self.isa);
        let reducer = Reducer { constants: (self.backend.constants)(zp.value()), ..zp.reducer };
        TransformPrime { zp, reducer, backend: self.backend }
    }

    /// Returns `residue` as a weight for `weigh`.
    #[inline]
    pub fn weight(self, zp: &Zp, residue: u64) -> [u64; 2] {
        match self.packing() {
            #[cfg(target_arch = "x86_64")]
            4 => primes14::with_quotient(residue, zp.value()),
            _ => zp.weight(residue),
        }
    }

    /// out = the sum of digits[t] * weights[t] modulo p. The rows of `digits` are whole vectors,
    /// and weights[0] is 1. With 14-bit primes, p is below 2^14.
    #[inline]
    pub fn weigh(self, zp: &Zp, out: &mut [u64], digits: Rows, weights: &[[u64; 2]]) {
        match self.packing() {
            // SAFETY: `dispatch` gives the 14-bit primes only to a processor with AVX2.
            #[cfg(target_arch = "x86_64")]
            4 => unsafe { primes14::weigh(zp.value(), out, digits, weights) },
            2 => zp.weigh_halves(out, digits, weights),
            _ => zp.weigh_words(out, digits.columns(0..out.len()), weights),
        }
    }
}

#[derive(Clone, Copy)]
pub struct TransformPrime {
    pub zp: Zp,
    reducer: Reducer,
    backend: &'static TransformBackend,
}

impl TransformPrime {
    /// Every prime but the 14-bit ones has roots of unity of order 2^MAX_LOG_SIZE.
    pub const MAX_LOG_SIZE: u32 = 23;
    /// The largest number of primes in a family.
    pub const MAX_COUNT: usize = 6;

    /// Returns `residue` with its precomputed quotient, for Shoup's multiplication.
    #[inline]
    pub fn constant(&self, residue: u64) -> [u64; 2] {
        (self.backend.constant)(residue, &self.reducer)
    }

    /// Whether `pack` takes the residues modulo p as they are.
    #[inline]
    pub fn takes_residues(&self, p: u64) -> bool {
        self.backend.takes_words || p / 4 < self.zp.value()
    }

    /// Runs forward `levels` on wide words, and leaves wide words, or residues if it `reduces`.
    /// `vector::transform_lanes` gives the ranges of wide and of narrow words.
    #[inline]
    pub fn forward(&self, mut levels: Levels, reduces: bool) {
        call!(self.forward(&mut levels, reduces));
    }

    /// Runs inverse `levels` on narrow words, and leaves narrow words.
    #[inline]
    pub fn inverse(&self, mut levels: Levels) {
        call!(self.inverse(&mut levels));
    }

    /// This and the next four are described in `transforms::passes`.
    #[inline]
    pub fn pack(&self, out: &mut [u64], words: &[u64]) {
        call!(self.pack(out, words));
    }

    #[inline]
    pub fn combine(&self, out: &mut [u64], a: [u64; 2], other: Option<([u64; 2], &[u64])>) {
        call!(self.combine(out, a, other));
    }

    #[inline]
    pub fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) {
        call!(self.multiply(out, a, b));
    }

    #[inline]
    pub fn add_products(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        call!(self.add_products(out, a, b));
    }

    #[inline]
    pub fn scale_rows(&self, out: RowsMut, rows: Rows, scale: [u64; 2], mode: Mode) {
        call!(self.scale_rows(out, rows, scale, mode));
    }

    /// As `Zp::column_product`, for residues.
    #[inline]
    pub fn column_product(&self, out: RowsMut, a: Rows, b: Rows, first: usize, mode: Mode) {
        in_parts(ColumnProduct { out, a, b, first, mode }, |mut job| {
            call!(self.column_product(&mut job))
        });
    }

    /// As `Zp::apply_rows`, for residues.
    #[inline]
    pub fn apply_rows(&self, mut out: RowsMut, other: Rows, mode: Mode) {
        if mode == Mode::Set {
            return out.assign(other);
        }
        call!(self.sum_rows(&mut out, other, mode == Mode::Sub));
    }
}
