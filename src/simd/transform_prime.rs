//! The auxiliary primes of number-theoretic transforms, with their kernels.

use super::butterflies::Levels;
use super::convolution::{ColumnProduct, in_parts};
use super::dispatch::{TransformBackend, quarters_backend, transform_backend};
use super::isa::Isa;
use super::lanes::Reducer;
#[cfg(target_arch = "x86_64")]
use super::quarters;
use super::rows::{Rows, RowsMut};
use super::tile::Mode;
use super::zp::Zp;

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

    /// Primes so small that four residues share a word.
    pub fn in_quarters(isa: Isa) -> Option<Self> {
        quarters_backend(isa).map(|backend| Self { isa, backend })
    }

    pub fn values(self) -> &'static [u64] {
        self.backend.primes
    }

    /// Residues in a word of a transform: 1, or neighbours in its 2 halves or 4 quarters.
    pub fn packing(self) -> usize {
        self.backend.packing
    }

    /// The longest transform modulo this prime, and modulo those before it.
    pub fn max_size(self, index: usize) -> usize {
        1 << (self.values()[index] - 1).trailing_zeros().min(TransformPrime::MAX_LOG_SIZE)
    }

    pub fn prime(self, index: usize) -> TransformPrime {
        let zp = Zp::new(self.values()[index], self.isa);
        let reducer = Reducer { constants: (self.backend.constants)(zp.value()), ..zp.reducer };
        TransformPrime { zp, reducer, backend: self.backend }
    }

    /// A multiplier for `weigh`.
    pub fn weight(self, zp: &Zp, residue: u64) -> [u64; 2] {
        match self.packing() {
            #[cfg(target_arch = "x86_64")]
            4 => quarters::with_quotient(residue, zp.value()),
            _ => zp.weight(residue),
        }
    }

    /// `out` receives the sums of the rows of `digits`, whole vectors, times their `weights`. The first
    /// weight is 1. For quarters, the modulus is below 2^14.
    #[inline]
    pub fn weigh(self, zp: &Zp, out: &mut [u64], digits: Rows, weights: &[[u64; 2]]) {
        match self.packing() {
            // SAFETY: `dispatch` gives quarters only to a processor with AVX2.
            #[cfg(target_arch = "x86_64")]
            4 => unsafe { quarters::weigh(zp.value(), out, digits, weights) },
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
    /// All but those in quarters have roots of unity of order 2^MAX_LOG_SIZE.
    pub const MAX_LOG_SIZE: u32 = 23;
    /// The most that a family has.
    pub const MAX_COUNT: usize = 6;

    /// A residue and the quotient that multiplying by it needs.
    pub fn constant(&self, residue: u64) -> [u64; 2] {
        (self.backend.constant)(residue, &self.reducer)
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
