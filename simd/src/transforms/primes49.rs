//! Transforms with IFMA, modulo primes q = 2^49 - e with e < 2^30.
//!
//! IFMA reads 52 bits, so a word stands for its low 52 bits and the rest is never cleared. 52 bits
//! hold 8q, so a wide word is any word, and a narrow one is below 4q.

use crate::lanes::ifma::{IfmaMedium, LOW_52};
use crate::processors::avx512::Zmm;
use crate::vector::lanes::{Arithmetic, Constants, Lanes, Reducer, Vector};
use crate::vector::transform_lanes::{TransformLanes, Twiddle};
use crate::vector::words::Words;

const BITS: u64 = 49;

#[derive(Clone, Copy)]
pub struct Primes49 {
    /// For residues and sums of their products.
    medium: IfmaMedium,
    q: Zmm,
    minus_q: Zmm,
    /// Lane i holds -i q.
    multiples: Zmm,
    /// 2^52 e / q, short by less than 2.
    excess: Zmm,
}

impl Primes49 {
    /// Returns start + r, where r in [0, 2q) is congruent to a * c.
    #[inline(always)]
    fn add_scaled(self, start: Zmm, a: Zmm, [c, quotient]: [Zmm; 2]) -> Zmm {
        start.add_low(a, c).add_low(Zmm::splat(0).add_high(a, quotient), self.minus_q)
    }

    /// From any word to [offset, offset + q + 8e): its three top bits give the multiple of q to
    /// take off.
    #[inline(always)]
    fn recentre(self, a: Zmm, offset: Zmm) -> Zmm {
        a + (self.multiples + offset).lanes_at(a.down(BITS))
    }
}

impl Lanes for Primes49 {
    type V = Zmm;
    type Sum = <IfmaMedium as Lanes>::Sum;
    const ARITHMETIC: Arithmetic = IfmaMedium::ARITHMETIC;
    const SUMS: usize = IfmaMedium::SUMS;

    fn constants(q: u64) -> Constants {
        IfmaMedium::constants(q)
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let q = reducer.modulus.value();
        let minus_q = Zmm::splat(q.wrapping_neg());
        let scaled = Zmm::splat(((1 << BITS) - q) << (52 - BITS));
        Self {
            medium: IfmaMedium::new(reducer),
            q: Zmm::splat(q),
            minus_q,
            multiples: Zmm::splat(0).add_low(Zmm::counting(), minus_q),
            excess: scaled.add_high(scaled, scaled),
        }
    }
    #[inline(always)]
    fn zero(self) -> Self::Sum {
        self.medium.zero()
    }
    #[inline(always)]
    fn mul_add<const N: usize>(self, sum: Self::Sum, a: [Zmm; N], b: [Zmm; N]) -> Self::Sum {
        self.medium.mul_add(sum, a, b)
    }
    #[inline(always)]
    fn reduce(self, sum: Self::Sum) -> Zmm {
        self.medium.reduce(sum)
    }
    #[inline(always)]
    fn add(self, a: Zmm, b: Zmm) -> Zmm {
        self.medium.add(a, b)
    }
    #[inline(always)]
    fn sub(self, a: Zmm, b: Zmm) -> Zmm {
        self.medium.sub(a, b)
    }
}

impl TransformLanes for Primes49 {
    const TAKES_WORDS: bool = true;

    fn constant(residue: u64, reducer: &Reducer) -> [u64; 2] {
        [residue, reducer.modulus.divide(u128::from(residue) << 52).0]
    }
    #[inline(always)]
    fn mul_constant(self, a: Zmm, constant: [Zmm; 2]) -> Zmm {
        self.add_scaled(Zmm::splat(0), a, constant)
    }
    #[inline(always)]
    fn add_lazy(self, a: Zmm, b: Zmm) -> Zmm {
        a + b
    }
    #[inline(always)]
    fn sub_lazy(self, a: Zmm, b: Zmm) -> Zmm {
        a + self.q.up(2) - b
    }
    #[inline(always)]
    fn tighten(self, a: Zmm) -> Zmm {
        self.recentre(a, Zmm::splat(0))
    }
    #[inline(always)]
    fn normalize(self, a: Zmm) -> Zmm {
        (a & Zmm::splat(LOW_52)).trim(self.q)
    }
    /// Reduces any word by 2^49 = e (mod q), which leaves less than 2^49 + 2^45.
    #[inline(always)]
    fn widen(self, word: Zmm) -> Zmm {
        word.add_low(word.down(BITS), self.minus_q)
    }
    /// The quotient of ab is t + te/q, where t = ab / 2^49 < 2^50. The two floors and the rounding
    /// of e/q leave its estimate short by less than 3.
    #[inline(always)]
    fn mul_lazy(self, a: Zmm, b: Zmm) -> Zmm {
        let a = self.tighten(a);
        let b = self.tighten(b);
        let top = Zmm::splat(0).add_high(a.up(2), b.up(1));
        Zmm::splat(0).add_low(a, b).add_low(top.add_high(top, self.excess), self.minus_q)
    }
    /// The first level puts x in [3q, 4q + 8e), and each moves it by at most q.
    #[inline(always)]
    fn split(self, [x, y]: [Zmm; 2], twiddle: Twiddle<Self>, is_first: bool) -> [Zmm; 2] {
        let x = if is_first { self.recentre(x, self.q.up(1) + self.q) } else { x };
        let y = match twiddle {
            Some(constant) => self.add_scaled(self.minus_q, y, constant),
            None => self.recentre(y, self.minus_q),
        };
        [x + y, x - y]
    }
    #[inline(always)]
    fn merge(self, [x, y]: [Zmm; 2], twiddle: Twiddle<Self>, is_tight: bool) -> [Zmm; 2] {
        let sum = if is_tight { x + y } else { self.tighten(x + y) };
        [sum, self.twist(self.sub_lazy(x, y), twiddle)]
    }
}
