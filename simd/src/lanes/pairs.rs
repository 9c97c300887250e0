//! Two lanes in plain Rust, for p < 2^31, so that neighbouring sums share their loop.

use super::portable::{mul_high, trim};
use crate::vector::lanes::{Arithmetic, Constants, Lanes, Reducer, Vector, padded};
use std::array::from_fn;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Pair([u64; 2]);

impl Pair {
    #[inline(always)]
    fn with(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self([operation(self.0[0], other.0[0]), operation(self.0[1], other.0[1])])
    }
}

impl Vector for Pair {
    const WIDTH: usize = 2;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self([word; 2])
    }
    #[inline(always)]
    unsafe fn load(from: *const u64) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { *from.cast() })
    }
    #[inline(always)]
    unsafe fn load_window(from: *const u64, start: isize, len: usize) -> Self {
        // SAFETY: the caller's promise.
        Self(from_fn(|lane| unsafe { u64::load_window(from, start + lane as isize, len) }))
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u64) {
        // SAFETY: the caller's promise.
        unsafe { *to.cast() = self.0 }
    }
    #[inline(always)]
    unsafe fn store_first(self, to: *mut u64, count: usize) {
        // SAFETY: the caller's promise.
        unsafe { if count == 2 { self.store(to) } else { self.0[0].store_first(to, count) } }
    }
    #[inline(always)]
    fn halves(self) -> (Self, Self) {
        (Self(self.0.map(|word| word & 0xffff_ffff)), Self(self.0.map(|word| word >> 32)))
    }
    #[inline(always)]
    fn zip(a: Self, b: Self) -> (Self, Self) {
        (Self([a.0[0], b.0[0]]), Self([a.0[1], b.0[1]]))
    }
    #[inline(always)]
    fn mark(self, words: Self, bound: Self) -> Self {
        Self(from_fn(|lane| self.0[lane].mark(words.0[lane], bound.0[lane])))
    }
    #[inline(always)]
    fn is_marked(self) -> bool {
        self.0 != [0; 2]
    }

    #[inline(always)]
    fn unzip(a: Self, b: Self) -> (Self, Self) {
        Self::zip(a, b)
    }
    #[inline(always)]
    fn repeat(words: &[u64]) -> Self {
        Self([words[0], words[1]])
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        Self([self.0[1], self.0[0]])
    }
}

/// A burst of four products fits in a word. A sum is a pair: `low` is the sum modulo 2^64, and
/// `top` is the sum of burst >> shift, from which the quotient by p is estimated.
#[derive(Clone, Copy)]
pub struct Narrow {
    p: u64,
    shift: u32,
    reciprocal: u64,
}

impl Lanes for Narrow {
    type V = Pair;
    type Sum = [Pair; 2];
    const ARITHMETIC: Arithmetic = Arithmetic::PortableNarrow;
    const SUMS: usize = 4;
    const BURST: usize = 4;

    fn constants(p: u64) -> Constants {
        let shift = p.ilog2().saturating_sub(10);
        padded([shift.into(), ((1 << (64 + shift)) / u128::from(p)) as u64])
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let [shift, reciprocal, ..] = reducer.constants;
        Self { p: reducer.modulus.value(), shift: shift as u32, reciprocal }
    }
    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [Pair::splat(0); 2]
    }
    #[inline(always)]
    fn mul_add<const N: usize>(
        self,
        [low, top]: Self::Sum,
        a: [Pair; N],
        b: [Pair; N],
    ) -> Self::Sum {
        let mut burst = Pair::splat(0);
        for i in 0..N {
            // Without the masks, the compiler may build 64-bit vector products from three 32-bit
            // ones.
            let product = a[i].with(b[i], |a, b| (a & 0xffff_ffff) * (b & 0xffff_ffff));
            burst = burst.with(product, u64::wrapping_add);
        }
        [
            low.with(burst, u64::wrapping_add),
            top.with(burst, |top, burst| top + (burst >> self.shift)),
        ]
    }
    /// The bits dropped from at most 300 bursts cost the quotient less than 0.3, and `top` is below
    /// 2^53, so the remainder is below 2p.
    #[inline(always)]
    fn reduce(self, [low, top]: Self::Sum) -> Pair {
        low.with(top, |low, top| {
            trim(low.wrapping_sub(mul_high(top, self.reciprocal).wrapping_mul(self.p)), self.p)
        })
    }
    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        a.with(b, |a, b| trim(a + b, self.p))
    }
    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        a.with(b, |a, b| trim(a + self.p - b, self.p))
    }
}
