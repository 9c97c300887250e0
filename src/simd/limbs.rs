//! Primes up to 2^63, in 32-bit limbs.

use super::lanes::{Arithmetic, Constants, Lanes, MAX_TERMS, Reducer};
use super::words::{INTEGERS, Words};

#[cfg(target_arch = "x86_64")]
pub const LIMBS_LIMIT: u64 = 1 << 63;

/// 2^49 < p < 2^62, or if `LARGE` 2^62 <= p < 2^63. A sum has a word for each of 1, 2^32 and 2^64.
/// The first two gain less than 2^32 from a product. The last gains less than p/4, and a carry
/// leaves it below 2p, so it stays below 15p/4. If `LARGE` it gains less than p/2, and stays below p.
#[derive(Clone, Copy)]
pub struct Limbs<V, const LARGE: bool> {
    p: V,
    p_top: V,
    /// 2^64 and 2^96 modulo p, at most p/2 in magnitude, and their high halves.
    folds: [V; 2],
    fold_tops: [V; 2],
    /// 2^32 and the two folds, over p.
    ratios: [V; 3],
    /// What takes the 2^52 off the first digit of a quotient, and what rounds that quotient.
    start: V,
    rounder: V,
    /// p times one more than what `rounder` adds to a quotient to keep it from being negative.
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
    /// The halves of `high`, below 2^32 and 15/16 of that, are multiplied by their folds. The
    /// quotient of the result then ranges over less than 2^32. Doubles give it within 2^-6, `low`
    /// being below 2^42, so the remainder with its offset lies between 0.48p and 1.52p.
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
