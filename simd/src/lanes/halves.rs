//! Primes below 2^31, with 32-bit multiplies.

use crate::vector::lanes::{Arithmetic, Constants, Lanes, Reducer, padded};
use crate::vector::words::{INTEGERS, ROUNDER, Words};

/// Below this, `MAX_TERMS` products sum to less than p * 2^32, which is less than 2^52.
pub const TINY_LIMIT: u64 = 1 << 20;

/// Unless p is tiny, a sum is shifted down by this many bits to fit a double. It is a constant
/// because early Zen cores are slow to shift by a variable.
const SHIFT: u64 = 12;

/// The ratio and the rounder that estimate the quotient of a sum below p * 2^32.
///
/// top = sum >> shift is read as the double 2^52 + top. 2^52 * ratio is an integer and a half, at
/// most 1 below 2^(52 + shift) / p. So one fused multiply-add rounds top * ratio - 1/2. The
/// estimate is short of sum / p by less than 2, or by less than 1.51 after a shift, when
/// top < 2^51. It is never negative, because the tie at -1/2 goes to `ROUNDER`, which is even.
fn quotient_constants(p: u64, shift: u64) -> [u64; 2] {
    let nearest = ((1u128 << (53 + shift)) / u128::from(p)).div_ceil(2) as f64;
    [((nearest - 0.5) / INTEGERS).to_bits(), (ROUNDER - nearest).to_bits()]
}

/// A sum stays below p * 2^32. Two more products leave it below 2p * 2^32, and one conditional
/// subtraction brings it back. If p is `TINY`, a sum of residues never reaches p * 2^32.
#[derive(Clone, Copy)]
pub struct Halves<V, const TINY: bool> {
    /// p, in both 32-bit halves of each word.
    pub p: V,
    p_high: V,
    ratio: V,
    rounder: V,
}

impl<V: Words, const TINY: bool> Halves<V, TINY> {
    /// A loose difference plus p * 2^31, which is in (0, p * 2^32).
    #[inline(always)]
    pub fn raised(self, difference: V) -> V {
        difference + self.p_high.down(1)
    }

    /// Returns a word in [0, 2p) that is congruent to `sum`, which is below p * 2^32.
    #[inline(always)]
    pub fn remainder(self, sum: V) -> V {
        let top = if TINY { sum } else { sum.down(SHIFT) } ^ V::float(INTEGERS);
        sum - self.rounder.float_add_product(top, self.ratio).mul_32(self.p)
    }
}

impl<V: Words, const TINY: bool> Lanes for Halves<V, TINY> {
    type V = V;
    type Sum = V;
    const ARITHMETIC: Arithmetic = if TINY { Arithmetic::Tiny } else { Arithmetic::Halves };
    const SUMS: usize = 8;
    const IS_LAZY: bool = true;
    const LOOSE_LEVELS: usize = 32;

    fn constants(p: u64) -> Constants {
        let [ratio, rounder] = quotient_constants(p, if TINY { 0 } else { SHIFT });
        padded([ratio, rounder, p << 32, p << 32 | p])
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let [ratio, rounder, p_high, p, ..] = reducer.constants;
        Self {
            p: V::splat(p),
            p_high: V::splat(p_high),
            ratio: V::splat(ratio),
            rounder: V::splat(rounder),
        }
    }
    #[inline(always)]
    fn zero(self) -> V {
        V::splat(0)
    }
    #[inline(always)]
    fn start(self, word: V) -> V {
        word
    }
    #[inline(always)]
    fn add_product(self, sum: V, a: V, b: V) -> V {
        sum + a.mul_32(b)
    }
    /// A lone product with any 32-bit word can be nearly p * 2^32, even if p is `TINY`.
    #[inline(always)]
    fn mul_add<const N: usize>(self, mut sum: V, a: [V; N], b: [V; N]) -> V {
        for i in 0..N {
            sum = self.add_product(sum, a[i], b[i]);
        }
        if TINY && N > 1 { sum } else { sum.trim_halves(self.p_high) }
    }
    #[inline(always)]
    fn settle(self, sum: V, is_first: bool) -> V {
        if TINY || is_first { sum } else { sum.trim_halves(self.p_high) }
    }
    #[inline(always)]
    fn reduce(self, sum: V) -> V {
        self.remainder(sum).trim_halves(self.p)
    }
    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        (a + b).trim_halves(self.p)
    }
    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        let difference = a.sub_halves(b);
        difference.min_halves(difference.add_halves(self.p))
    }
    #[inline(always)]
    fn loose_sub(self, a: V, b: V) -> V {
        a - b
    }
    #[inline(always)]
    fn reduce_loose(self, difference: V) -> V {
        self.reduce(self.raised(difference))
    }
}
