//! Primes up to 2^63, in 32-bit limbs.

use crate::vector::lanes::{Arithmetic, Constants, Lanes, MAX_TERMS, Reducer};
use crate::vector::words::{INTEGERS, Words};

#[cfg(target_arch = "x86_64")]
pub const LIMBS_LIMIT: u64 = 1 << 63;

/// 2^49 < p < 2^62, or if `LARGE` 2^62 <= p < 2^63. A sum is low + 2^32 middle + 2^64 high. A
/// product adds less than 2^32 to `low` and to `middle`. It adds less than p/4 to `high`, which
/// `carry` leaves below 2p, so high < 15p/4. If `LARGE`, it adds less than p/2, and high < p.
#[derive(Clone, Copy)]
pub struct Limbs<V, const LARGE: bool> {
    p: V,
    p_top: V,
    /// 2^64 and 2^96 modulo p, at most p/2 in magnitude, and their high halves.
    folds: [V; 2],
    fold_tops: [V; 2],
    /// 2^32 and the two folds, over p.
    ratios: [V; 3],
    /// The estimate of a quotient begins at `start`, which cancels the 2^52 that the low half of
    /// `high` gains when it is read as a double. Adding `rounder` rounds it to an integer.
    start: V,
    rounder: V,
    /// (bias + 1) p, where `rounder` adds the bias to a quotient so that it is never negative.
    offset: V,
}

impl<V: Words, const LARGE: bool> Limbs<V, LARGE> {
    /// Adds one product, or two unless `LARGE`: their mixed terms and carries then fit in a word.
    #[inline(always)]
    fn add_products(self, sum: [V; 3], a: &[V], b: &[V]) -> [V; 3] {
        let [mut low, middle, mut high] = sum;
        let mut cross = V::splat(0);
        for i in 0..a.len() {
            let a_top = a[i].down(32);
            let b_top = b[i].down(32);
            let (bottom, carry) = a[i].mul_32(b[i]).halves();
            cross = cross + (a[i].mul_32(b_top) + a_top.mul_32(b[i]) + carry);
            low = low + bottom;
            high = high + a_top.mul_32(b_top);
        }
        let (bottom, carry) = cross.halves();
        [low, middle + bottom, high + carry]
    }
}

impl<V: Words, const LARGE: bool> Lanes for Limbs<V, LARGE> {
    type V = V;
    type Sum = [V; 3];
    const ARITHMETIC: Arithmetic = Arithmetic::Limbs;
    const SUMS: usize = if V::REGISTERS > 16 { 4 } else { 2 };
    const STRETCH: usize = if LARGE { MAX_TERMS } else { 6 };

    fn constants(p: u64) -> Constants {
        let half = u128::from(p / 2);
        let fold = |log: u32| (((1 << log) + half) % u128::from(p)) as i64 - half as i64;
        let folds = [fold(64), fold(96)];
        let [low_ratio, high_ratio] = folds.map(|fold| fold as f64 / p as f64);
        let limb = (1u64 << 32) as f64;
        let bias = (-limb * (low_ratio.min(0.0) + high_ratio.min(0.0) * 15.0 / 16.0)) as u64 + 2;
        // 2^52 times the middle word's ratio is an integer, so that `rounder` can take it off.
        let middle_scale = ((1 << 84) / u128::from(p)) as f64;
        [
            folds[0] as u64,
            folds[1] as u64,
            (middle_scale / INTEGERS).to_bits(),
            low_ratio.to_bits(),
            high_ratio.to_bits(),
            (-INTEGERS * low_ratio).to_bits(),
            (INTEGERS - middle_scale + bias as f64).to_bits(),
            p.wrapping_mul(bias + 1),
        ]
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let p = reducer.modulus.value();
        let [low, high, middle_ratio, low_ratio, high_ratio, start, rounder, offset] =
            reducer.constants;
        Self {
            p: V::splat(p),
            p_top: V::splat(p).down(32),
            folds: [V::splat(low), V::splat(high)],
            fold_tops: [V::splat(low).down(32), V::splat(high).down(32)],
            ratios: [V::splat(middle_ratio), V::splat(low_ratio), V::splat(high_ratio)],
            start: V::splat(start),
            rounder: V::splat(rounder),
            offset: V::splat(offset),
        }
    }
    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [V::splat(0); 3]
    }
    #[inline(always)]
    fn mul_add<const N: usize>(self, mut sum: Self::Sum, a: [V; N], b: [V; N]) -> Self::Sum {
        if !LARGE {
            return self.add_products(sum, &a, &b);
        }
        for i in 0..N {
            sum = self.add_products(sum, &a[i..=i], &b[i..=i]);
        }
        [sum[0], sum[1], sum[2].trim(self.p)]
    }
    #[inline(always)]
    fn carry(self, [low, middle, high]: Self::Sum) -> Self::Sum {
        [low, middle, if LARGE { high } else { high.trim(self.p + self.p) }]
    }
    /// The low half of `high`, below 2^32, is multiplied by 2^64 mod p, and the high half, below
    /// 15 * 2^28, by 2^96 mod p. The quotient of the result by p then ranges over less than 2^32.
    /// As low < 2^42, doubles give it within 2^-6, so the remainder plus `offset` is in (0.48p,
    /// 1.52p).
    #[inline(always)]
    fn reduce(self, [low, middle, high]: Self::Sum) -> V {
        let integers = V::float(INTEGERS);
        let top = high.down(32);
        let quotient = self
            .start
            .float_add_product(high.with_high_halves(integers), self.ratios[1])
            .float_add_product(middle ^ integers, self.ratios[0])
            .float_add_product(top.to_float(), self.ratios[2])
            .float_add(self.rounder);
        let ones = low + self.offset + high.mul_32(self.folds[0]) + top.mul_32(self.folds[1]);
        let limbs = middle + high.mul_32(self.fold_tops[0]) + top.mul_32(self.fold_tops[1]);
        let rest = ones - quotient.mul_32(self.p) + (limbs - quotient.mul_32(self.p_top)).up(32);
        rest.trim(self.p)
    }
    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        (a + b).trim(self.p)
    }
    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        (a - b + self.p).trim(self.p)
    }
}
