//! Four residues modulo a 14-bit prime in each word, on AVX2: transforms for the smallest moduli.

use super::avx2::Ymm;
use super::elementwise::{load, store};
use super::lanes::{Arithmetic, Constants, Lanes, Reducer, Vector, padded};
use super::packed::Packed;
use super::rows::Rows;
use super::transform_lanes::TransformLanes;
use super::words::Words;

/// A 1 in each quarter of a word, and in each half.
const QUARTERS: u64 = 0x0001_0001_0001_0001;
const HALVES: u64 = 0x0000_0001_0000_0001;

/// q < 2^14, so wide values fit in a quarter. The even and the odd quarters each have a sum in the
/// halves of a vector. It stays below q * 2^17 < 2^31, and four products add less than that.
#[derive(Clone, Copy)]
pub struct Quarters {
    q: Ymm,
    twice: Ymm,
    sum_bound: Ymm,
    /// The quotient of the constant 1, and the constant 2^16.
    reciprocal: Ymm,
    radix: [Ymm; 2],
}

/// A multiplier modulo q, for a transform or for `weigh`.
pub fn with_quotient(residue: u64, q: u64) -> [u64; 2] {
    let quotient = ((residue as u32) << 16) / q as u32;
    [residue * QUARTERS, u64::from(quotient) * QUARTERS]
}

/// Below 2q, for any quarters.
#[inline(always)]
fn mul_constant(a: Ymm, [c, quotient]: [Ymm; 2], q: Ymm) -> Ymm {
    a.mul_quarters(c).sub_quarters(a.mul_high_quarters(quotient).mul_quarters(q))
}

impl Lanes for Quarters {
    type V = Ymm;
    type Sum = [Ymm; 2];
    const ARITHMETIC: Arithmetic = Arithmetic::Tiny;
    const SUMS: usize = 4;
    const BURST: usize = 4;
    const IS_LAZY: bool = true;

    fn constants(q: u64) -> Constants {
        let [radix, quotient] = with_quotient((1 << 16) % q, q);
        padded([q * QUARTERS, (q << 17) * HALVES, with_quotient(1, q)[1], radix, quotient])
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
        let low = a & Ymm::splat(0xffff * HALVES);
        [even + low.dot_quarters(b), odd + (a ^ low).dot_quarters(b)]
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
        let [low, high] = Self::exchange_quarters(sums);
        let low = low.sub_quarters(low.mul_high_quarters(self.reciprocal).mul_quarters(self.q));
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

impl TransformLanes for Quarters {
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
        a.trim_quarters(self.twice)
    }
    #[inline(always)]
    fn normalize(self, a: Ymm) -> Ymm {
        a.trim_quarters(self.q)
    }
    #[inline(always)]
    fn packed(self, words: &[u64]) -> Ymm {
        let mut vectors = [Ymm::splat(0); 4];
        for (vector, words) in vectors.iter_mut().zip(words.chunks(Ymm::WIDTH)) {
            *vector = load(words);
        }
        Ymm::from_low_quarters(vectors)
    }
    #[inline(always)]
    fn exchange(pair: [Ymm; 2]) -> [Ymm; 2] {
        Packed::exchange(pair)
    }
    #[inline(always)]
    fn exchange_quarters([a, b]: [Ymm; 2]) -> [Ymm; 2] {
        [a.with_high_quarters(b.up(16)), a.down(16).with_high_quarters(b)]
    }
}

/// `out` receives the sums of one or two rows of `digits` times their `weights`, modulo p < 2^14.
#[target_feature(enable = "avx2")]
pub fn weigh(p: u64, out: &mut [u64], digits: Rows, weights: &[[u64; 2]]) {
    const RUN: usize = 4 * Ymm::WIDTH;
    let p = Ymm::splat(p * QUARTERS);
    let first = digits.row(0).as_chunks::<{ Ymm::WIDTH }>().0;
    let last = digits.row(digits.count() - 1).as_chunks::<{ Ymm::WIDTH }>().0;
    let [first_weight, last_weight] = [0, 1].map(|index| weights[index].map(Ymm::splat));
    for (index, out) in out.chunks_mut(RUN).enumerate() {
        let mut sum = mul_constant(load(&first[index]), first_weight, p);
        if digits.count() > 1 {
            sum = (sum + mul_constant(load(&last[index]), last_weight, p)).trim_quarters(p + p);
        }
        let vectors = sum.trim_quarters(p).spread_quarters();
        // The same, but a whole run needs no tests.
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
