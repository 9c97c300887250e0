//! Four residues modulo a 14-bit prime in each word, on AVX2: transforms for the smallest moduli.

use super::primes30::Primes30;
use crate::processors::avx2::Ymm;
use crate::rows::Rows;
use crate::vector::access::{load, store};
use crate::vector::lanes::{Arithmetic, Constants, Lanes, Reducer, Vector, padded};
use crate::vector::transform_lanes::TransformLanes;
use crate::vector::words::Words;

/// A 1 in each 16-bit field of a word, and in each 32-bit half.
const ONES_16: u64 = 0x0001_0001_0001_0001;
const ONES_32: u64 = 0x0000_0001_0000_0001;

/// q < 2^14, so a wide value fits in a 16-bit field. A sum is two vectors of 32-bit halves, for the
/// even fields and the odd ones. It stays below q * 2^17 < 2^31, and four products add less than
/// q * 2^17.
#[derive(Clone, Copy)]
pub struct Primes14 {
    q: Ymm,
    twice: Ymm,
    sum_bound: Ymm,
    /// floor(2^16 / q), and 2^16 mod q with its quotient.
    reciprocal: Ymm,
    radix: [Ymm; 2],
}

/// Returns `residue` and floor(residue * 2^16 / q), each in all four fields of a word.
pub fn with_quotient(residue: u64, q: u64) -> [u64; 2] {
    let quotient = ((residue as u32) << 16) / q as u32;
    [residue * ONES_16, u64::from(quotient) * ONES_16]
}

/// Returns a * c modulo q in [0, 2q), for any 16-bit fields in `a`, by Shoup's multiplication.
#[inline(always)]
fn mul_constant(a: Ymm, [c, quotient]: [Ymm; 2], q: Ymm) -> Ymm {
    a.mul_u16(c).sub_u16(a.mul_high_u16(quotient).mul_u16(q))
}

impl Lanes for Primes14 {
    type V = Ymm;
    type Sum = [Ymm; 2];
    const ARITHMETIC: Arithmetic = Arithmetic::Tiny;
    const SUMS: usize = 4;
    const BURST: usize = 4;
    const IS_LAZY: bool = true;

    fn constants(q: u64) -> Constants {
        let [radix, quotient] = with_quotient((1 << 16) % q, q);
        padded([q * ONES_16, (q << 17) * ONES_32, with_quotient(1, q)[1], radix, quotient])
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let [q, sum_bound, reciprocal, radix, quotient, ..] = reducer.constants;
        Self {
            q: Ymm::splat(q),
            twice: Ymm::splat(2 * q),
            sum_bound: Ymm::splat(sum_bound),
            reciprocal: Ymm::splat(reciprocal),
            radix: [Ymm::splat(radix), Ymm::splat(quotient)],
        }
    }
    #[inline(always)]
    fn zero(self) -> [Ymm; 2] {
        [Ymm::splat(0); 2]
    }
    /// The operands are below 2q < 2^15, so they may be taken as signed.
    #[inline(always)]
    fn add_product(self, [even, odd]: [Ymm; 2], a: Ymm, b: Ymm) -> [Ymm; 2] {
        let low = a & Ymm::splat(0xffff * ONES_32);
        [even + low.dot_u16(b), odd + (a ^ low).dot_u16(b)]
    }
    #[inline(always)]
    fn settle(self, [even, odd]: [Ymm; 2], is_first: bool) -> [Ymm; 2] {
        if is_first {
            return [even, odd];
        }
        [even.trim_halves(self.sum_bound), odd.trim_halves(self.sum_bound)]
    }
    #[inline(always)]
    fn reduce(self, sums: [Ymm; 2]) -> Ymm {
        let [low, high] = Self::exchange_u16(sums);
        let low = low.sub_u16(low.mul_high_u16(self.reciprocal).mul_u16(self.q));
        self.residue(low + self.mul_constant(high, self.radix))
    }
    #[inline(always)]
    fn add(self, a: Ymm, b: Ymm) -> Ymm {
        self.normalize(a + b)
    }
    #[inline(always)]
    fn sub(self, a: Ymm, b: Ymm) -> Ymm {
        self.normalize(a + self.q - b)
    }
}

impl TransformLanes for Primes14 {
    const PACKING: usize = 4;

    fn constant(residue: u64, reducer: &Reducer) -> [u64; 2] {
        with_quotient(residue, reducer.modulus.value())
    }
    #[inline(always)]
    fn mul_constant(self, a: Ymm, constant: [Ymm; 2]) -> Ymm {
        mul_constant(a, constant, self.q)
    }
    #[inline(always)]
    fn add_lazy(self, a: Ymm, b: Ymm) -> Ymm {
        a + b
    }
    #[inline(always)]
    fn sub_lazy(self, a: Ymm, b: Ymm) -> Ymm {
        a + self.twice - b
    }
    #[inline(always)]
    fn tighten(self, a: Ymm) -> Ymm {
        a.trim_u16(self.twice)
    }
    #[inline(always)]
    fn normalize(self, a: Ymm) -> Ymm {
        a.trim_u16(self.q)
    }
    #[inline(always)]
    fn packed(self, words: &[u64]) -> Ymm {
        let mut vectors = [Ymm::splat(0); 4];
        for (vector, words) in vectors.iter_mut().zip(words.chunks(Ymm::WIDTH)) {
            *vector = load(words);
        }
        Ymm::from_low_u16(vectors)
    }
    #[inline(always)]
    fn exchange(pair: [Ymm; 2]) -> [Ymm; 2] {
        Primes30::exchange(pair)
    }
    #[inline(always)]
    fn exchange_u16([a, b]: [Ymm; 2]) -> [Ymm; 2] {
        [a.with_high_u16(b.up(16)), a.down(16).with_high_u16(b)]
    }
}

/// `out` receives the sums of one or two rows of `digits` times their `weights`, modulo p < 2^14.
#[target_feature(enable = "avx2")]
pub fn weigh(p: u64, out: &mut [u64], digits: Rows, weights: &[[u64; 2]]) {
    const RUN: usize = 4 * Ymm::WIDTH;
    let p = Ymm::splat(p * ONES_16);
    let first = digits.row(0).as_chunks::<{ Ymm::WIDTH }>().0;
    let last = digits.row(digits.count() - 1).as_chunks::<{ Ymm::WIDTH }>().0;
    let [first_weight, last_weight] = [0, 1].map(|index| weights[index].map(Ymm::splat));
    for (index, out) in out.chunks_mut(RUN).enumerate() {
        let mut sum = mul_constant(load(&first[index]), first_weight, p);
        if digits.count() > 1 {
            sum = (sum + mul_constant(load(&last[index]), last_weight, p)).trim_u16(p + p);
        }
        let vectors = sum.trim_u16(p).spread_u16();
        // Both arms store the same words, but a known length needs no bounds tests.
        match <&mut [u64; RUN]>::try_from(&mut *out) {
            Ok(run) => store_run(run, vectors),
            Err(_) => store_run(out, vectors),
        }
    }
}

#[inline(always)]
fn store_run(out: &mut [u64], vectors: [Ymm; 4]) {
    for (index, vector) in vectors.into_iter().enumerate() {
        if index * Ymm::WIDTH < out.len() {
            store(&mut out[index * Ymm::WIDTH..], vector);
        }
    }
}
