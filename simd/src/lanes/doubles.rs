//! Primes of 32 to 50 bits, with exact products from fused multiply-adds. Rounding is to nearest.

use crate::vector::lanes::{Arithmetic, Constants, Lanes, Reducer, padded};
use crate::vector::words::{INTEGERS, ROUNDER, Words};
#[cfg(target_arch = "x86_64")]
use crate::{
    kernels::elementwise::map_rows,
    rows::{Rows, RowsMut},
};

/// `Doubles` serves the moduli below this. The largest prime below 2^50 is among them.
pub const DOUBLES_LIMIT: u64 = (1 << 50) - 16;

/// A sum starts from p times this, which is more than any product.
const ANCHOR: f64 = (1u64 << 50) as f64;

/// A sum is congruent to high + low. `high` is rounded at each product, and `low` gathers the
/// rounding errors. In units of 2^47, successive errors are at most 1, 2, 2, 4, 4, 4, 4 and then 8
/// each, so nine products add at most 37 units to `low`, and ten add 45. If `PREPARED`, the
/// operands of products are doubles already.
#[derive(Clone, Copy)]
pub struct Doubles<V, const PREPARED: bool = false> {
    p: V,
    float_p: V,
    reciprocal: V,
    anchor: V,
    /// 2^52 + p
    offset: V,
}

impl<V: Words, const PREPARED: bool> Doubles<V, PREPARED> {
    #[inline(always)]
    fn operand(word: V) -> V {
        if PREPARED { word } else { word.to_float() }
    }

    /// Returns the word in [0, p) that is congruent to a double in (-p, p).
    #[inline(always)]
    fn to_word(self, residue: V) -> V {
        (residue.float_add(self.offset) ^ V::float(INTEGERS)).trim(self.p)
    }

    /// Returns value - q p, where q is value / p, rounded by adding and subtracting `rounder`.
    #[inline(always)]
    fn remainder(self, value: V, rounder: f64) -> V {
        let rounded = V::float(rounder).float_add_product(value, self.reciprocal);
        value.float_sub_product(rounded.float_sub(V::float(rounder)), self.float_p)
    }

    /// Returns high + low modulo p, of magnitude a little over p/2: about 4 units of 2^47. The
    /// first quotient is below 11 * 2^50, so it is off by less than 11/8 from the reciprocal and at
    /// most 1 from rounding. The first remainder is thus below 19 units, and adds to `low` exactly.
    #[inline(always)]
    fn residue(self, [high, low]: [V; 2]) -> V {
        self.remainder(self.remainder(high, INTEGERS).float_add(low), ROUNDER)
    }
}

impl<V: Words, const PREPARED: bool> Lanes for Doubles<V, PREPARED> {
    type V = V;
    type Sum = [V; 2];
    const ARITHMETIC: Arithmetic = Arithmetic::Doubles;
    const SUMS: usize = V::REGISTERS / 4;
    const IS_LAZY: bool = true;
    const STRETCH: usize = 8;

    fn constants(p: u64) -> Constants {
        let p = p as f64;
        padded([p, 1.0 / p, ANCHOR * p, INTEGERS + p].map(f64::to_bits))
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        let [float_p, reciprocal, anchor, offset, ..] = reducer.constants;
        Self {
            p: V::splat(reducer.modulus.value()),
            float_p: V::splat(float_p),
            reciprocal: V::splat(reciprocal),
            anchor: V::splat(anchor),
            offset: V::splat(offset),
        }
    }
    /// `low` starts as -0.0, because the compiler may drop an addition of -0.0 but not of 0.0.
    #[inline(always)]
    fn zero(self) -> [V; 2] {
        [self.anchor, V::float(-0.0)]
    }
    #[inline(always)]
    fn add_product(self, sum: [V; 2], a: V, b: V) -> [V; 2] {
        V::float_add_exactly(sum, Self::operand(a), Self::operand(b))
    }
    #[inline(always)]
    fn carry(self, sum: [V; 2]) -> [V; 2] {
        [self.anchor, self.residue(sum)]
    }
    #[inline(always)]
    fn reduce(self, sum: [V; 2]) -> V {
        self.to_word(self.residue(sum))
    }
    /// The quotient is off by at most 1/8 + 1/8 + 1/2, from rounding the product, the reciprocal
    /// and the quotient itself. So the remainder is in (-p, p).
    #[inline(always)]
    fn lone_product(self, a: V, b: V) -> Option<V> {
        let [a, b] = [Self::operand(a), Self::operand(b)];
        let high = V::float(-0.0).float_add_product(a, b);
        let minus_low = high.float_sub_product(a, b);
        Some(self.to_word(self.remainder(high, INTEGERS).float_sub(minus_low)))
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

/// Prepared operands modulo p < `EXACT_LIMIT`: one double holds their sum exactly.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub struct Exact<V>(Doubles<V, true>);

/// Below this, `MAX_TERMS` products sum to less than 2^52.
#[cfg(target_arch = "x86_64")]
pub const EXACT_LIMIT: u64 = 1 << 21;

#[cfg(target_arch = "x86_64")]
impl<V: Words> Lanes for Exact<V> {
    type V = V;
    type Sum = V;
    const ARITHMETIC: Arithmetic = Arithmetic::Tiny;
    const SUMS: usize = 8;
    const IS_LAZY: bool = true;

    fn constants(p: u64) -> Constants {
        Doubles::<V>::constants(p)
    }
    #[inline(always)]
    fn new(reducer: &Reducer) -> Self {
        Self(Doubles::new(reducer))
    }
    #[inline(always)]
    fn zero(self) -> V {
        V::float(-0.0)
    }
    #[inline(always)]
    fn add_product(self, sum: V, a: V, b: V) -> V {
        sum.float_add_product(a, b)
    }
    #[inline(always)]
    fn reduce(self, sum: V) -> V {
        self.0.to_word(self.0.remainder(sum, INTEGERS))
    }
    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        self.0.add(a, b)
    }
    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        self.0.sub(a, b)
    }
}

/// `out` receives the residues as doubles: those of `source`, or else its own.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn prepare<L: Lanes<V: Words>>(_: L, out: &mut RowsMut, source: Option<Rows>) {
    map_rows(
        out,
        source,
        #[inline(always)]
        |words: L::V| words.to_float(),
    );
}
