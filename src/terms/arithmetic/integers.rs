//! Running sums over Z. They are in two's complement, and wide enough to be exact.

use super::sparse::{self, Sums};
use crate::arena::{Fallible, List};
use crate::integer::natural::{add_multiple, bits, div_rem, subtract_multiple};
use crate::integer::{Radix, trimmed};
use crate::simd::assign;
use crate::terms::poly::Poly;
use crate::workspace::Workspace;

/// A quotient is first taken to have this many bits more than the sizes suggest.
const SPARE_BITS: usize = 24;
/// From this many limbs in both operands, a product is formed apart, by transforms if they pay.
const LONG_LIMBS: usize = 48;

struct IntegerSums<'a> {
    binary: Radix<'a>,
    poly: &'a Poly,
    /// Its coefficients, if the sums have two words.
    short: Option<List<i128>>,
    /// The most that the factors of its coefficients have.
    factor_bits: usize,
    sum_limbs: usize,
    has_overflowed: bool,
}

/// The low two limbs.
fn short(integer: &[u64]) -> i128 {
    let magnitude =
        (u128::from(integer[1]) | u128::from(integer.get(2).copied().unwrap_or(0)) << 64) as i128;
    if integer[0] == 1 { -magnitude } else { magnitude }
}

/// The bits that a sum of so many terms may gain.
pub fn carry_bits(count: usize) -> usize {
    count.ilog2() as usize + 1
}

impl<'a> IntegerSums<'a> {
    /// The sums start with at most `start_bits`.
    fn new(
        space: &'a Workspace,
        poly: &'a Poly,
        factor_bits: usize,
        start_bits: usize,
    ) -> Fallible<Self> {
        let sum_bits = start_bits.max(factor_bits + poly.bits() + carry_bits(poly.len())) + 2;
        let sum_limbs = sum_bits.div_ceil(64).max(2);
        let short =
            (sum_limbs == 2).then(|| List::collect(&space.arena, poly.rows().iter().map(short)));
        let binary = Radix::binary(space);
        Ok(Self {
            binary,
            poly,
            short: short.transpose()?,
            factor_bits,
            sum_limbs,
            has_overflowed: false,
        })
    }
}

impl Sums for IntegerSums<'_> {
    fn width(&self) -> usize {
        1 + self.factor_bits.div_ceil(64)
    }

    fn divide(&mut self, quotient: &mut [u64], sum: &mut [u64]) -> Fallible<bool> {
        quotient[0] = sum[sum.len() - 1] >> 63;
        if quotient[0] == 1 {
            self.binary.negate(sum);
        }
        let (is_exact, quotient_bits) =
            match (trimmed(sum), trimmed(&self.poly.coefficient(0)[1..])) {
                (&[word], &[first]) => {
                    assign(&mut quotient[1..], &[word / first]);
                    (word.is_multiple_of(first), bits(&[word / first]))
                }
                (sum, first) => {
                    let (whole, rest) = div_rem(self.binary.space, sum, first)?;
                    assign(&mut quotient[1..], &whole);
                    (rest.is_empty(), bits(&whole))
                }
            };
        self.has_overflowed = is_exact && quotient_bits > self.factor_bits;
        Ok(is_exact && !self.has_overflowed)
    }

    fn subtract(&mut self, sums: &mut [u64], places: &[u32], factor: &[u64]) -> Fallible<()> {
        let first = self.poly.len() - places.len();
        if let Some(coefficients) = &self.short {
            let factor = short(factor);
            let (sums, _) = sums.as_chunks_mut::<2>();
            for (&place, &other) in places.iter().zip(&coefficients[first..]) {
                let sum = &mut sums[place as usize];
                let less = (u128::from(sum[0]) | u128::from(sum[1]) << 64) as i128 - factor * other;
                *sum = [less as u64, (less >> 64) as u64];
            }
            return Ok(());
        }
        let own = trimmed(&factor[1..]);
        for (&place, other) in places.iter().zip(self.poly.rows().iter().skip(first)) {
            let sum = &mut sums[place as usize * self.sum_limbs..][..self.sum_limbs];
            let apply = if factor[0] == other[0] { subtract_multiple } else { add_multiple };
            let other = trimmed(&other[1..]);
            let (few, many) = if other.len() < own.len() { (other, own) } else { (own, other) };
            if few.len() >= LONG_LIMBS {
                apply(sum, 1, &self.binary.mul(few, many, few.len() + many.len())?);
                continue;
            }
            for (at, &limb) in few.iter().enumerate() {
                apply(&mut sum[at..], limb, many);
            }
            self.binary.space.tick(8 * few.len() * many.len())?;
        }
        Ok(())
    }
}

impl Poly {
    /// Of the largest coefficient, over Z.
    pub fn bits(&self) -> usize {
        match self.width {
            2 => bits(&[self
                .coefficients()
                .as_chunks()
                .0
                .iter()
                .fold(0, |all, [_, limb]| all | limb)]),
            _ => self.rows().iter().map(|row| bits(&row[1..])).max().unwrap_or(0),
        }
    }
}

pub fn quotient(
    space: &Workspace,
    a: &Poly,
    divisor: &Poly,
    room: &mut usize,
) -> Fallible<Option<Poly>> {
    let own_bits = a.bits();
    let likely = own_bits.saturating_sub(divisor.bits()) + SPARE_BITS;
    // Gelfond's bound.
    let most = || Ok(own_bits + carry_bits(a.len()) + a.degrees(space)?.iter().sum::<usize>());
    let mut quotient_bits = likely;
    loop {
        let mut arithmetic = IntegerSums::new(space, divisor, quotient_bits, own_bits)?;
        let limbs = arithmetic.sum_limbs;
        let mut sums = space.arena.take(a.len() * limbs)?;
        for (sum, row) in sums.chunks_exact_mut(limbs).zip(a.coefficients().chunks_exact(a.width)) {
            if let [low, high] = sum {
                [*low, *high] = [short(row) as u64, (short(row) >> 64) as u64];
                continue;
            }
            assign(sum, &row[1..]);
            if row[0] == 1 {
                arithmetic.binary.negate(sum);
            }
        }
        let sums = a.with_coefficients(&space.arena, sums, limbs)?;
        let quotient = sparse::quotient(space, sums, divisor, &mut arithmetic, room)?;
        if !arithmetic.has_overflowed || quotient_bits >= most()? {
            return Ok(quotient);
        }
        quotient_bits = most()?.min(4 * quotient_bits + 64);
    }
}

/// The terms of a * b, in no order, and some of them zero.
pub fn product(space: &Workspace, a: &Poly, b: &Poly) -> Fallible<Poly> {
    let mut arithmetic = IntegerSums::new(space, b, a.bits(), 0)?;
    let limbs = arithmetic.sum_limbs;
    let mut terms = sparse::negated_product(space, [a, b], limbs, &mut arithmetic)?;
    let mut integers = space.arena.take(terms.len() * (1 + limbs))?;
    for (integer, negated) in integers.chunks_exact_mut(1 + limbs).zip(terms.rows().iter()) {
        let is_positive = negated[limbs - 1] >> 63 == 1;
        integer[0] = u64::from(!is_positive);
        integer[1..].copy_from_slice(negated);
        if is_positive {
            arithmetic.binary.negate(&mut integer[1..]);
        }
        space.tick(20 * limbs)?;
    }
    terms.set_coefficients(integers, 1 + limbs);
    Ok(terms)
}
