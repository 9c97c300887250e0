//! Two residues modulo a transform's prime in each word, one in each half. The prime is below 2^30.

use crate::lanes::halves::Halves;
use crate::vector::access::load;
use crate::vector::lanes::{Arithmetic, Constants, Lanes, Reducer};
use crate::vector::transform_lanes::TransformLanes;
use crate::vector::words::Words;

/// A sum is two sums of `Halves`, for the low and the high residues. Four products stay below
/// q * 2^32.
#[derive(Clone, Copy)]
pub struct Primes30<V> {
    each: Halves<V, false>,
    /// q and 2q, in both halves.
    q: V,
    twice: V,
}

impl<V: Words> Lanes for Primes30<V> {
    type V = V;
    type Sum = [V; 2];
    const ARITHMETIC: Arithmetic = Arithmetic::Halves;
    const SUMS: usize = 4;
    const BURST: usize = 4;
    const IS_LAZY: bool = true;

    fn constants(q: u64) -> Constants {
        Halves::<V, false>::constants(q)
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let q = V::splat(reducer.modulus.value() * 0x1_0000_0001);
        Self { each: Halves::new(reducer), q, twice: q + q }
    }
    #[inline(always)]
    fn zero(self) -> [V; 2] {
        [V::splat(0); 2]
    }
    #[inline(always)]
    fn add_product(self, [low, high]: [V; 2], a: V, b: V) -> [V; 2] {
        [low + a.mul_32(b), high + a.down(32).mul_32(b.down(32))]
    }
    #[inline(always)]
    fn settle(self, [low, high]: [V; 2], is_first: bool) -> [V; 2] {
        [self.each.settle(low, is_first), self.each.settle(high, is_first)]
    }
    /// The remainders are below 2q, so they can share the last step.
    #[inline(always)]
    fn reduce(self, [low, high]: [V; 2]) -> V {
        self.normalize(self.each.remainder(low) + self.each.remainder(high).up(32))
    }
    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        self.normalize(a + b)
    }
    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        let difference = a.sub_halves(b);
        difference.min_halves(difference.add_halves(self.q))
    }
}

impl<V: Words> TransformLanes for Primes30<V> {
    const PACKING: usize = 2;

    fn constant(residue: u64, reducer: &Reducer) -> [u64; 2] {
        [residue, reducer.modulus.divide(u128::from(residue) << 32).0].map(|half| half << 32 | half)
    }
    #[inline(always)]
    fn mul_constant(self, a: V, [c, quotient]: [V; 2]) -> V {
        a.mul_halves(c).sub_halves(a.mul_high_halves(quotient).mul_halves(self.q))
    }
    #[inline(always)]
    fn add_lazy(self, a: V, b: V) -> V {
        a + b
    }
    #[inline(always)]
    fn sub_lazy(self, a: V, b: V) -> V {
        a + self.twice - b
    }
    #[inline(always)]
    fn tighten(self, a: V) -> V {
        a.trim_halves(self.twice)
    }
    #[inline(always)]
    fn normalize(self, a: V) -> V {
        a.trim_halves(self.q)
    }
    #[inline(always)]
    fn packed(self, words: &[u64]) -> V {
        let second = if words.len() > V::WIDTH { load(&words[V::WIDTH..]) } else { V::splat(0) };
        Self::exchange(V::unzip(load(words), second).into())[0]
    }
    #[inline(always)]
    fn exchange([a, b]: [V; 2]) -> [V; 2] {
        [a.with_high_halves(b.up(32)), a.high_halves(b)]
    }
}
