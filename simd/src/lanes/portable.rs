//! Lanes of width 1, in plain Rust, for primes from 2^31 on.

use crate::field::Modulus;
use crate::vector::lanes::{Arithmetic, Constants, Lanes, Reducer, Vector, padded};
use crate::vector::transform_lanes::TransformLanes;
use std::hint::select_unpredictable;

impl Vector for u64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        word
    }
    #[inline(always)]
    unsafe fn load(from: *const u64) -> Self {
        // SAFETY: the caller's promise.
        unsafe { *from }
    }
    #[inline(always)]
    unsafe fn load_window(from: *const u64, start: isize, len: usize) -> Self {
        // SAFETY: the index is inside the readable words.
        if (start as usize) < len { unsafe { *from.offset(start) } } else { 0 }
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u64) {
        // SAFETY: the caller's promise.
        unsafe { *to = self }
    }
    #[inline(always)]
    unsafe fn store_first(self, to: *mut u64, count: usize) {
        if count > 0 {
            // SAFETY: the caller's promise.
            unsafe { *to = self }
        }
    }
    #[inline(always)]
    fn halves(self) -> (Self, Self) {
        (self & 0xffff_ffff, self >> 32)
    }
    #[inline(always)]
    fn zip(a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }
    #[inline(always)]
    fn mark(self, words: Self, bound: Self) -> Self {
        self | u64::from(words >= bound)
    }
    #[inline(always)]
    fn is_marked(self) -> bool {
        self != 0
    }

    #[inline(always)]
    fn unzip(a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }
    #[inline(always)]
    fn repeat(words: &[u64]) -> u64 {
        words[0]
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        self
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn apart(mut self) -> Self {
        // SAFETY: there is no instruction.
        unsafe {
            std::arch::asm!("/* {} */", inout(reg) self, options(pure, nomem, nostack, preserves_flags))
        };
        self
    }
}

/// `Medium` serves the primes below this.
pub const MEDIUM_LIMIT: u64 = 1 << 62;

/// The parts of `Lanes` that the two sizes share.
macro_rules! shared_primitives {
    () => {
        type V = u64;

        #[inline(always)]
        fn new(reducer: &Reducer) -> Self {
            let [a, b, c, ..] = reducer.constants;
            Self(reducer.modulus, [a, b, c])
        }
        #[inline(always)]
        fn zero(self) -> Self::Sum {
            Default::default()
        }
        #[inline(always)]
        fn add(self, a: u64, b: u64) -> u64 {
            self.0.add(a, b)
        }
        #[inline(always)]
        fn sub(self, a: u64, b: u64) -> u64 {
            self.0.sub(a, b)
        }
    };
}

/// 2^31 <= p < 2^62. A sum stays below p * 2^64; four more products leave it below twice that.
#[derive(Clone, Copy)]
pub struct Medium(Modulus, [u64; 3]);

impl Lanes for Medium {
    type Sum = u128;
    const ARITHMETIC: Arithmetic = Arithmetic::Scalar;
    const SUMS: usize = 4;
    const BURST: usize = 4;
    const MULTIPLIES_WORDS: bool = true;
    shared_primitives!();

    fn constants(p: u64) -> Constants {
        let fold = p.wrapping_neg() % p;
        padded([fold, ((u128::from(fold) << 64) / u128::from(p)) as u64, u64::MAX / p])
    }
    #[inline(always)]
    fn mul_add<const N: usize>(self, sum: u128, a: [u64; N], b: [u64; N]) -> u128 {
        let sum = (0..N).fold(sum, |sum, i| sum + u128::from(a[i]) * u128::from(b[i]));
        u128::from(trim((sum >> 64) as u64, self.0.value())) << 64 | u128::from(sum as u64)
    }
    /// The quotient of each word is short by at most 1, so the remainder is below 4p.
    #[inline(always)]
    fn reduce(self, sum: u128) -> u64 {
        let p = self.0.value();
        let [fold, fold_quotient, reciprocal] = self.1;
        let high = (sum >> 64) as u64;
        let low = sum as u64;
        let quotient = mul_high(high, fold_quotient) + mul_high(low, reciprocal);
        let rest = high.wrapping_mul(fold).wrapping_add(low).wrapping_sub(quotient.wrapping_mul(p));
        trim(trim(rest, 2 * p), p)
    }
}

/// p >= 2^62. A sum is two words, and the count of their overflows.
#[derive(Clone, Copy)]
pub struct Wide(Modulus, [u64; 3]);

impl Lanes for Wide {
    type Sum = (u128, u64);
    const ARITHMETIC: Arithmetic = Arithmetic::WideScalar;
    const SUMS: usize = 2;
    const BURST: usize = 4;
    const MULTIPLIES_WORDS: bool = true;
    const IS_LAZY: bool = true;
    shared_primitives!();

    fn constants(p: u64) -> Constants {
        padded([
            ((u128::MAX % u128::from(p) + 1) % u128::from(p)) as u64,
            p.checked_mul(2).unwrap_or(p),
        ])
    }
    #[inline(always)]
    fn add_product(self, sum: Self::Sum, a: u64, b: u64) -> Self::Sum {
        add_wide_product(sum, a, b)
    }
    /// Each overflow stands for `fold` = 2^128 mod p. If adding the folds overflows once more, the
    /// wrapped sum is small, so one more fold fits.
    #[inline(always)]
    fn reduce(self, (low, overflows): Self::Sum) -> u64 {
        let [fold, large_multiple, _] = self.1;
        let (sum, overflow) = low.overflowing_add(u128::from(overflows) * u128::from(fold));
        let sum = sum + u128::from(select_unpredictable(overflow, fold, 0));
        let high = trim(trim((sum >> 64) as u64, large_multiple), self.0.value());
        self.0.divide(u128::from(high) << 64 | u128::from(sum as u64)).1
    }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn add_wide_product((low, overflows): (u128, u64), a: u64, b: u64) -> (u128, u64) {
    let (low, overflow) = low.overflowing_add(u128::from(a) * u128::from(b));
    (low, overflows + u64::from(overflow))
}

/// In assembly, because the compiler emits three times as many instructions for the Rust version.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn add_wide_product((sum, mut overflows): (u128, u64), a: u64, b: u64) -> (u128, u64) {
    let mut low = sum as u64;
    let mut high = (sum >> 64) as u64;
    // SAFETY: the instructions touch only these registers.
    unsafe {
        std::arch::asm!(
            "mul rdx",
            "add {low}, rax",
            "adc {high}, rdx",
            "adc {overflows}, 0",
            inout("rax") a => _,
            inout("rdx") b => _,
            low = inout(reg) low,
            high = inout(reg) high,
            overflows = inout(reg) overflows,
            options(nomem, nostack),
        );
    }
    (u128::from(high) << 64 | u128::from(low), overflows)
}

/// From [0, 2 * bound) to [0, bound).
#[inline(always)]
pub fn trim(a: u64, bound: u64) -> u64 {
    let (less, borrow) = a.overflowing_sub(bound);
    select_unpredictable(borrow, a, less)
}

#[inline(always)]
pub fn mul_high(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

impl TransformLanes for Medium {
    fn constant(residue: u64, reducer: &Reducer) -> [u64; 2] {
        [residue, reducer.modulus.divide(u128::from(residue) << 64).0]
    }
    #[inline(always)]
    fn mul_constant(self, a: u64, [c, quotient]: [u64; 2]) -> u64 {
        a.wrapping_mul(c).wrapping_sub(mul_high(a, quotient).wrapping_mul(self.0.value()))
    }
    #[inline(always)]
    fn add_lazy(self, a: u64, b: u64) -> u64 {
        a + b
    }
    #[inline(always)]
    fn sub_lazy(self, a: u64, b: u64) -> u64 {
        a + (2 * self.0.value() - b)
    }
    #[inline(always)]
    fn tighten(self, a: u64) -> u64 {
        trim(a, 2 * self.0.value())
    }
    #[inline(always)]
    fn normalize(self, a: u64) -> u64 {
        trim(a, self.0.value())
    }
}
