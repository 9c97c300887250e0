//! Eight lanes with AVX-512 IFMA, for three sizes of prime.

use super::halves::Halves;
use crate::processors::avx512::Zmm;
#[cfg(emulate_avx512)]
use crate::processors::avx512_emulated::*;
use crate::vector::lanes::{Arithmetic, Constants, Lanes, Reducer, Vector, padded};
use crate::vector::words::Words;
#[cfg(not(emulate_avx512))]
use std::arch::x86_64::*;

/// `IfmaMedium` serves the primes below this.
pub const MEDIUM_LIMIT: u64 = 1 << 51;
pub const LOW_52: u64 = (1 << 52) - 1;

impl Zmm {
    /// Adds the low 52 bits of the product of the low 52 bits of `a` and `b`.
    #[inline(always)]
    pub(crate) fn add_low(self, a: Zmm, b: Zmm) -> Zmm {
        Zmm(intrinsics!(_mm512_madd52lo_epu64(self.0, a.0, b.0)))
    }
    /// Adds the high 52 bits of that product.
    #[inline(always)]
    pub(crate) fn add_high(self, a: Zmm, b: Zmm) -> Zmm {
        Zmm(intrinsics!(_mm512_madd52hi_epu64(self.0, a.0, b.0)))
    }

    #[inline(always)]
    fn mul_64(self, b: Zmm) -> Zmm {
        Zmm(intrinsics!(_mm512_mullo_epi64(self.0, b.0)))
    }
}

/// The constants that reduce a sum when p >= 2^31: see `folding_constants`.
#[derive(Clone, Copy)]
struct Folding {
    p: Zmm,
    fold: Zmm,
    fold_quotient: Zmm,
    reciprocal: Zmm,
}

impl Folding {
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let [fold, fold_quotient, reciprocal, ..] = reducer.constants;
        Self {
            p: Zmm::splat(reducer.modulus.value()),
            fold: Zmm::splat(fold),
            fold_quotient: Zmm::splat(fold_quotient),
            reciprocal: Zmm::splat(reciprocal),
        }
    }
}

/// floor(numerator * 2^log / p)
fn scaled_quotient(numerator: u64, log: u64, p: u64) -> u64 {
    ((u128::from(numerator) << log) / u128::from(p)) as u64
}

/// For c = 2^log mod p: c, floor(c * 2^52 / p), and floor(2^reciprocal_log / p).
fn folding_constants(p: u64, log: u64, reciprocal_log: u64) -> Constants {
    let c = ((1u128 << log) % u128::from(p)) as u64;
    padded([c, scaled_quotient(c, 52, p), scaled_quotient(1, reciprocal_log, p)])
}

/// p < 2^31, so a burst of four products fits in a word. A sum is a pair: `low` is the sum modulo
/// 2^64, and `top` is the sum of burst >> shift, from which the quotient by p is estimated.
#[derive(Clone, Copy)]
pub struct IfmaNarrow {
    /// For sums and differences.
    halves: Halves<Zmm, false>,
    shift: Zmm,
    reciprocal: Zmm,
    minus_p: Zmm,
}

impl Lanes for IfmaNarrow {
    type V = Zmm;
    type Sum = [Zmm; 2];
    const ARITHMETIC: Arithmetic = Arithmetic::IfmaNarrow;
    const SUMS: usize = 8;
    const BURST: usize = 4;
    const LOOSE_LEVELS: usize = 32;

    fn constants(p: u64) -> Constants {
        let shift = u64::from(p.ilog2()).saturating_sub(9);
        let mut constants = Halves::<Zmm, false>::constants(p);
        constants[5..].copy_from_slice(&[
            shift,
            scaled_quotient(1, 52 + shift, p),
            p.wrapping_neg(),
        ]);
        constants
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let [.., shift, reciprocal, minus_p] = reducer.constants;
        Self {
            halves: Halves::new(reducer),
            // `% 64` shows the compiler that the shift is in range, so it emits no mask.
            shift: Zmm::splat(shift % 64),
            reciprocal: Zmm::splat(reciprocal),
            minus_p: Zmm::splat(minus_p),
        }
    }
    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [Zmm::splat(0); 2]
    }
    #[inline(always)]
    fn mul_add<const N: usize>(self, [low, top]: Self::Sum, a: [Zmm; N], b: [Zmm; N]) -> Self::Sum {
        let mut burst = Zmm::splat(0);
        for i in 0..N {
            burst = burst + a[i].mul_32(b[i]);
        }
        [low + burst, top + (burst >> self.shift)]
    }
    /// Let x in [1/2, 1) be p over the next power of two. `top` is below 2^51 * x^2, so the
    /// truncated reciprocal lowers the quotient by less than x^2 / 2. The bits dropped from at most
    /// 300 bursts lower it by less than 0.3 / x. The total is below 1, so the remainder is below
    /// 2p.
    #[inline(always)]
    fn reduce(self, [low, top]: Self::Sum) -> Zmm {
        let quotient = Zmm::splat(0).add_high(top, self.reciprocal);
        low.add_low(quotient, self.minus_p).trim_halves(self.halves.p).halves().0
    }
    #[inline(always)]
    fn add(self, a: Zmm, b: Zmm) -> Zmm {
        self.halves.add(a, b)
    }
    #[inline(always)]
    fn sub(self, a: Zmm, b: Zmm) -> Zmm {
        self.halves.sub(a, b)
    }
    #[inline(always)]
    fn loose_sub(self, a: Zmm, b: Zmm) -> Zmm {
        a - b
    }
    #[inline(always)]
    fn reduce_loose(self, difference: Zmm) -> Zmm {
        let word = self.halves.raised(difference);
        self.reduce([word, word >> self.shift])
    }
}

/// 2^31 <= p < 2^51. A sum is low + 2^52 * high; 1024 terms leave them below 2^62 and 2^60.
#[derive(Clone, Copy)]
pub struct IfmaMedium(Folding);

impl Lanes for IfmaMedium {
    type V = Zmm;
    type Sum = [Zmm; 2];
    const ARITHMETIC: Arithmetic = Arithmetic::IfmaMedium;
    const SUMS: usize = 8;
    const LOOSE_LEVELS: usize = 11;

    fn constants(p: u64) -> Constants {
        folding_constants(p, 77, 82)
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        Self(Folding::new(reducer))
    }
    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [Zmm::splat(0); 2]
    }
    #[inline(always)]
    fn add(self, a: Zmm, b: Zmm) -> Zmm {
        (a + b).trim(self.0.p)
    }
    #[inline(always)]
    fn sub(self, a: Zmm, b: Zmm) -> Zmm {
        (a - b + self.0.p).trim(self.0.p)
    }
    #[inline(always)]
    fn loose_sub(self, a: Zmm, b: Zmm) -> Zmm {
        a - b
    }
    /// Adding p * 2^10 brings the difference into (0, 2^62).
    #[inline(always)]
    fn reduce_loose(self, difference: Zmm) -> Zmm {
        self.reduce([difference + self.0.p.up(10), Zmm::splat(0)])
    }
    #[inline(always)]
    fn mul_add<const N: usize>(
        self,
        [mut low, mut high]: Self::Sum,
        a: [Zmm; N],
        b: [Zmm; N],
    ) -> Self::Sum {
        for i in 0..N {
            low = low.add_low(a[i], b[i]);
            high = high.add_high(a[i], b[i]);
        }
        [low, high]
    }
    /// The bits from 77 on are multiplied by 2^77 mod p. The quotient of the result by p is
    /// estimated in sixteenths, and is short by less than 4/16, so the remainder is below
    /// 2p < 2^52.
    #[inline(always)]
    fn reduce(self, [low, high]: Self::Sum) -> Zmm {
        let Folding { p, fold, fold_quotient, reciprocal } = self.0;
        let top = high.down(25);
        let middle = high.up(39).down(13) + low.down(26);
        let sixteenths =
            Zmm::splat(0).add_high(top.up(4), fold_quotient).add_high(middle, reciprocal);
        (low.add_low(top, fold).add_low(sixteenths.down(4), Zmm::splat(0) - p) & Zmm::splat(LOW_52))
            .trim(p)
    }
}

/// 2^51 <= p < 2^64, with five multiplies to a product instead of seven.
///
/// The operands are cut at bit s, which is 12 to 19 and leaves at most 45 bits of a residue above
/// it. The true sum is (2^52 * high + middle) * 4^s + error. Each term adds less than 3 * 4^s to
/// the error, so the error is below 2^52 and follows from `low`, the sum modulo 2^52. `middle`
/// stays below 2^63 and `high` below 2^48 for 1024 terms, or for eight in which one operand is any
/// word.
#[derive(Clone, Copy)]
pub struct IfmaWide {
    folding: Folding,
    /// s and 52 - s
    cut: Zmm,
    rise: Zmm,
}

impl Lanes for IfmaWide {
    type V = Zmm;
    type Sum = [Zmm; 3];
    const ARITHMETIC: Arithmetic = Arithmetic::IfmaWide;
    const SUMS: usize = 4;
    const MULTIPLIES_WORDS: bool = true;

    fn constants(p: u64) -> Constants {
        let cut = u64::from(p.ilog2() + 1).saturating_sub(45).max(12);
        let mut constants = folding_constants(p, 52 + 2 * cut, 67 + 2 * cut);
        constants[3] = cut;
        constants
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        // `% 32` shows the compiler that the shifts are in range, so it emits no mask.
        let cut = reducer.constants[3] % 32;
        Self { folding: Folding::new(reducer), cut: Zmm::splat(cut), rise: Zmm::splat(52 - cut) }
    }
    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [Zmm::splat(0); 3]
    }
    #[inline(always)]
    fn add(self, a: Zmm, b: Zmm) -> Zmm {
        self.sub(a, self.folding.p - b)
    }
    /// `b` may be p.
    #[inline(always)]
    fn sub(self, a: Zmm, b: Zmm) -> Zmm {
        let difference = (a - b).0;
        Zmm(intrinsics!({
            let borrows = _mm512_cmplt_epu64_mask(a.0, b.0);
            _mm512_mask_add_epi64(difference, borrows, difference, self.folding.p.0)
        }))
    }
    #[inline(always)]
    fn mul_add<const N: usize>(self, mut sum: Self::Sum, a: [Zmm; N], b: [Zmm; N]) -> Self::Sum {
        for i in 0..N {
            let [low, middle, high] = sum;
            let a = a[i];
            let b = b[i];
            let a_top = a >> self.cut;
            let b_top = b >> self.cut;
            let cross =
                Zmm::splat(0).add_high(a << self.rise, b_top).add_high(a_top, b << self.rise);
            sum = [
                low.add_low(a, b),
                middle + cross.add_low(a_top, b_top),
                high.add_high(a_top, b_top),
            ];
        }
        sum
    }
    /// As for `IfmaMedium`, with `high` on top, but the quotient is rounded to nearest so that the
    /// remainder fits a word: it is in [0, 3p/4) if rounded down and in [-p/2, p/4) if rounded up.
    #[inline(always)]
    fn reduce(self, [low, middle, high]: Self::Sum) -> Zmm {
        let Folding { p, fold, fold_quotient, reciprocal } = self.folding;
        let sixteenths =
            Zmm::splat(8).add_high(high.up(4), fold_quotient).add_high(middle.down(11), reciprocal);
        let shifted = middle << (self.cut + self.cut);
        let bottom = shifted + ((low - shifted) & Zmm::splat(LOW_52));
        let remainder = (bottom + high.mul_64(fold) - sixteenths.down(4).mul_64(p)).0;
        Zmm(intrinsics!({
            let rounded_up = _mm512_testn_epi64_mask(sixteenths.0, Zmm::splat(8).0);
            let negative = _mm512_mask_cmplt_epi64_mask(rounded_up, remainder, Zmm::splat(0).0);
            _mm512_mask_add_epi64(remainder, negative, remainder, p.0)
        }))
    }
}
