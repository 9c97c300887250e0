//! Numbers of three words: exact sums of products.

use super::Modulus;
use std::ops::Add;

#[derive(Clone, Copy, Default)]
pub struct Triple {
    low: u64,
    high: u128,
}

impl From<u64> for Triple {
    #[inline(always)]
    fn from(low: u64) -> Self {
        Self { low, high: 0 }
    }
}

impl Add for Triple {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        Self { low, high: self.high + other.high + u128::from(carry) }
    }
}

impl Triple {
    /// Returns the sum of a[i] * b[i], over the shorter slice.
    #[inline(always)]
    pub fn dot(a: &[u64], b: &[u64]) -> Self {
        let mut lows = 0u128;
        let mut highs = 0u128;
        for (&a, &b) in a.iter().zip(b) {
            let product = u128::from(a) * u128::from(b);
            lows += u128::from(product as u64);
            highs += product >> 64;
        }
        Self { low: lows as u64, high: highs + (lows >> 64) }
    }

    /// As `dot`, for a sum that fits in two words.
    #[inline(always)]
    pub fn short_dot(a: &[u64], b: &[u64]) -> Self {
        let sum: u128 = a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
        Self { low: sum as u64, high: sum >> 64 }
    }

    /// Returns self * factor + term, which must be below 2^192.
    #[inline(always)]
    pub fn mul_add(self, factor: u64, term: u64) -> Self {
        let low = u128::from(self.low) * u128::from(factor) + u128::from(term);
        Self { low: low as u64, high: self.high * u128::from(factor) + (low >> 64) }
    }

    /// Divides by 2^64, and returns the remainder.
    #[inline(always)]
    pub fn pop_word(&mut self) -> u64 {
        std::mem::replace(self, Self { low: self.high as u64, high: self.high >> 64 }).low
    }

    /// Divides by the modulus, and returns the remainder.
    #[inline(always)]
    pub fn divide(&mut self, modulus: &Modulus) -> u64 {
        let mut top = 0;
        let mut high = self.high;
        if (high >> 64) as u64 >= modulus.value() {
            let (quotient, rest) = modulus.divide(high >> 64);
            top = quotient;
            high = u128::from(rest) << 64 | u128::from(high as u64);
        }
        let (middle, rest) = modulus.divide(high);
        let (low, rest) = modulus.divide(u128::from(rest) << 64 | u128::from(self.low));
        *self = Self { low, high: u128::from(top) << 64 | u128::from(middle) };
        rest
    }
}
