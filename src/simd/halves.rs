//! Primes below 2^31, with 32-bit multiplies.

use super::lanes::{Arithmetic, Constants, Lanes, Reducer, padded};
use super::words::Words;

/// Below this, `MAX_TERMS` products sum to less than p * 2^32.
pub const TINY_LIMIT: u64 = 1 << 22;

/// The shift and the multiplier that estimate the quotient of a number below p * 2^32 from its top
/// 32 bits. With x = 2^bits / p in (1, 2], the estimate is short by less than x + 2/x + 1 <= 4.
fn barrett_constants(p: u64) -> [u64; 2] {
    let bits = u64::from(p.ilog2()) + 1;
    [bits, (((1 << (bits + 31)) - 1) / u128::from(p)) as u64]
}

/// A sum stays below p * 2^32; two more products leave it below twice that. If p is `TINY`, it
/// never gets there.
#[derive(Clone, Copy)]
pub struct Halves<V, const TINY: bool> {
    /// In both halves.
    pub p: V,
    twice: V,
    p_high: V,
    bits: V,
    reciprocal: V,
}

impl<V: Words, const TINY: bool> Halves<V, TINY> {
    /// A loose difference plus p * 2^31, which is in (0, p * 2^32).
    #[inline(always)]
    pub fn raised(self, difference: V) -> V {
        difference + self.p_high.down(1)
    }

    /// Below 4p.
    #[inline(always)]
    pub fn remainder(self, sum: V) -> V {
        sum - (sum >> self.bits).mul_32(self.reciprocal).down(31).mul_32(self.p)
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
        let [bits, reciprocal] = barrett_constants(p);
        padded([bits, reciprocal, p << 32, p << 32 | p, 2 * p])
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let [bits, reciprocal, p_high, p, twice, ..] = reducer.constants;
        Self {
            p: V::splat(p),
            twice: V::splat(twice),
            p_high: V::splat(p_high),
            bits: V::splat(bits),
            reciprocal: V::splat(reciprocal),
        }
    }
    #[inline(always)]
    fn zero(self) -> V {
        V::splat(0)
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
        self.remainder(sum).trim(self.twice).trim_halves(self.p)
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
