//! Division through reciprocals, which Newton's iteration finds.

use crate::arena::{Block, Fallible};
use crate::ring::Ring;
use crate::simd::{Mode, assign};

impl Ring<'_> {
    /// Returns the `count` coefficients of x^(d + count - 1) div `divisor`, which is monic of
    /// degree d. The top coefficients of a reciprocal are the reciprocal for a smaller count.
    pub fn reciprocal(&self, divisor: &[u64], count: usize) -> Fallible<Block> {
        let width = self.width;
        let degree = self.len(divisor) - 1;
        let mut reciprocal = self.zeros(count)?;
        if count == 0 {
            return Ok(reciprocal);
        }
        self.set_one(self.at_mut(&mut reciprocal, count - 1));
        let mut error = self.take(degree.min(count))?;
        let mut known = 1;
        while known < count && degree > 0 {
            // divisor * top is a power of x plus an error, whose quotient gives the next terms.
            let new = known.min(count - known);
            let (rest, top) = reciprocal.split_at_mut((count - known) * width);
            let next = &mut rest[(count - known - new) * width..];
            let error_len = new.min(degree);
            let error = &mut error[..error_len * width];
            self.mul_range(error, divisor, top, degree - error_len, Mode::Set)?;
            self.mul_range(next, error, &top[(known - new) * width..], error_len - 1, Mode::Sub)?;
            known += new;
        }
        Ok(reciprocal)
    }

    /// Returns a div g, given the `degree` of g and a `reciprocal` of g at least as long as the
    /// result.
    pub fn quotient(&self, a: &[u64], degree: usize, reciprocal: &[u64]) -> Fallible<Block> {
        let high = a.get(degree * self.width..).unwrap_or_default();
        let mut quotient = self.arena().take(high.len())?;
        if !high.is_empty() {
            let top = &reciprocal[reciprocal.len() - high.len()..];
            self.mul_range(&mut quotient, high, top, self.len(high) - 1, Mode::Set)?;
        }
        Ok(quotient)
    }

    /// a - quotient * divisor, with as many coefficients as the divisor's degree.
    pub fn remainder(&self, a: &[u64], divisor: &[u64], quotient: &[u64]) -> Fallible<Block> {
        let mut remainder = self.arena().take(divisor.len() - self.width)?;
        assign(&mut remainder, a);
        self.mul_range(&mut remainder, divisor, quotient, 0, Mode::Sub)?;
        Ok(remainder)
    }

    /// The quotient and the untrimmed remainder. The divisor's top coefficient is a unit.
    pub fn div_rem(&self, a: &[u64], divisor: &[u64]) -> Fallible<(Block, Block)> {
        let degree = self.len(divisor) - 1;
        let scale = self.inverse(self.top(divisor))?;
        let reciprocal =
            self.reciprocal(&self.mul(divisor, &scale)?, self.len(a).saturating_sub(degree))?;
        let quotient = self.mul(&self.quotient(a, degree, &reciprocal)?, &scale)?;
        let remainder = self.remainder(a, divisor, &quotient)?;
        Ok((quotient, remainder))
    }

    /// a / b, if that is a polynomial. Both are trimmed, and not zero.
    pub fn exact_quotient(&self, a: &[u64], b: &[u64]) -> Fallible<Option<Block>> {
        if a.len() < b.len() {
            return Ok(None);
        }
        let (quotient, remainder) = self.div_rem(a, b)?;
        Ok(self.is_zero(&remainder).then_some(quotient))
    }

    /// Returns a trimmed `poly` divided by its leading coefficient. Zero stays zero.
    pub fn monic(&self, poly: &[u64]) -> Fallible<Block> {
        if poly.is_empty() { self.take(0) } else { self.mul(poly, &self.inverse(self.top(poly))?) }
    }

    /// The first `count` terms of 1 / series. The constant term is a unit.
    pub fn series_inverse(&self, series: &[u64], count: usize) -> Fallible<Block> {
        let scale = self.inverse(self.at(series, 0))?;
        let monic = self.reversed(&self.mul(series, &scale)?)?;
        self.mul(&self.reversed(&self.reciprocal(&monic, count)?)?, &scale)
    }
}
