//! Residues modulo any 2 <= p < 2^64, always in [0, p).

use std::hint::select_unpredictable;

/// For p below this, a word holds four products, or two and a sum below p * 2^32.
pub const NARROW_LIMIT: u64 = 1 << 31;

#[derive(Clone, Copy)]
pub struct Modulus {
    p: u64,
    /// floor((2^64 - 1) / p)
    word_reciprocal: u64,
    /// floor((2^128 - 1) / (p << shift)) - 2^64, as in Möller and Granlund's division.
    reciprocal: u64,
    shift: u32,
}

impl Modulus {
    pub fn new(p: u64) -> Self {
        let shift = p.leading_zeros();
        let reciprocal = (u128::MAX / u128::from(p << shift)) as u64;
        Self { p, word_reciprocal: u64::MAX / p, reciprocal, shift }
    }

    #[inline(always)]
    pub fn value(&self) -> u64 {
        self.p
    }

    #[inline(always)]
    pub fn is_narrow(&self) -> bool {
        self.p < NARROW_LIMIT
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.p - b)
    }

    /// Returns a - b mod p, for a < p and b <= p.
    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    #[inline(always)]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// Returns a mod p for any word, by Barrett's reduction: its quotient is short by at most 1.
    #[inline(always)]
    pub fn reduce_word(&self, a: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.word_reciprocal)) >> 64) as u64;
        let rest = a - quotient * self.p;
        rest.min(rest.wrapping_sub(self.p))
    }

    /// Quotient and remainder of any `a` below p * 2^64.
    #[inline(always)]
    pub fn divide(&self, a: u128) -> (u64, u64) {
        let a = a << (self.shift & 63);
        let divisor = self.p << self.shift;
        let estimate = (u128::from(self.reciprocal) * (a >> 64)).wrapping_add(a);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (a as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let over = rest > estimate as u64;
        let mut quotient = quotient.wrapping_sub(u64::from(over));
        let mut rest = select_unpredictable(over, rest.wrapping_add(divisor), rest);
        if rest >= divisor {
            quotient += 1;
            rest -= divisor;
        }
        (quotient, rest >> self.shift)
    }

    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        if self.is_narrow() {
            self.reduce_word(a * b)
        } else {
            self.divide(u128::from(a) * u128::from(b)).1
        }
    }

    /// a * b + c
    #[inline(always)]
    pub fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        if self.is_narrow() {
            self.reduce_word(a * b + c)
        } else {
            self.divide(u128::from(a) * u128::from(b) + u128::from(c)).1
        }
    }

    /// Returns the sum of a[i] * b[i] mod p, over the shorter slice. It is meant for short sums.
    #[inline]
    pub fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        if self.is_narrow() {
            let products = a.iter().zip(b).map(|(&a, &b)| a * b);
            // Four of them fit in a word.
            if products.len() <= 4 {
                return self.reduce_word(products.sum());
            }
            return self.divide(products.map(u128::from).sum()).1;
        }
        // The sum stays below p * 2^64, and so does each product.
        let sum = a.iter().zip(b).fold(0u128, |sum, (&a, &b)| {
            let (sum, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            let (high, borrow) = ((sum >> 64) as u64).overflowing_sub(self.p);
            let high = select_unpredictable(carry | !borrow, high, (sum >> 64) as u64);
            u128::from(high) << 64 | u128::from(sum as u64)
        });
        self.divide(sum).1
    }

    #[inline]
    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse of a unit.
    #[inline]
    pub fn inv(&self, a: u64) -> u64 {
        // The cofactors alternate in sign, so their magnitudes suffice; none passes p.
        let mut r0 = self.p;
        let mut r1 = a;
        let mut t0 = 0;
        let mut t1 = 1;
        let mut negative = false;
        while r1 > 1 {
            (r0, r1, t0, t1, negative) = (r1, r0 % r1, t1, t0 + r0 / r1 * t1, !negative);
        }
        if negative { self.p - t1 } else { t1 }
    }

    /// Inverts `units` in place with one inversion, by Montgomery's trick. `scratch` is at least as
    /// long, and scratch[i] receives the product of the original units[..i].
    pub fn invert_all(&self, units: &mut [u64], scratch: &mut [u64]) {
        let Some((first, units)) = units.split_first_mut() else { return };
        scratch[0] = 1;
        let scratch = &mut scratch[1..];
        let mut product = *first;
        for (&unit, before) in units.iter().zip(scratch.iter_mut()) {
            *before = product;
            product = self.mul(product, unit);
        }
        let mut inverse = self.inv(product);
        for (unit, &before) in units.iter_mut().zip(scratch.iter()).rev() {
            (*unit, inverse) = (self.mul(inverse, before), self.mul(inverse, *unit));
        }
        *first = inverse;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_of_the_largest_products_counts_its_terms() {
        for p in [(1 << 31) - 1, 1 << 31, (1 << 62) + 169, (1 << 63) + 1, u64::MAX] {
            for len in 0..40 {
                let words = vec![p - 1; len];
                assert_eq!(Modulus::new(p).dot(&words, &words), len as u64, "p = {p}");
            }
        }
    }
}
