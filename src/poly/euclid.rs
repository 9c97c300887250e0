//! Greatest common divisors, inverses and denominators, by the faster form of Euclid's algorithm.

use crate::arena::{Block, Fallible};
use crate::cost::PLAIN_DROP;
use crate::ring::Ring;

/// cofactor * a = remainder, modulo the modulus. Both are trimmed, and share an arbitrary scale.
pub struct Relation {
    pub remainder: Block,
    pub cofactor: Block,
}

impl Ring<'_> {
    /// Whether `half_gcd` is the faster way to drop this many degrees.
    fn halves_pay(&self, drop: usize) -> bool {
        !self.is_bundle() && drop > 4 * PLAIN_DROP
    }

    /// Returns the first remainder with at most `max_len` coefficients in Euclid's algorithm on
    /// `modulus` and `a`, with its cofactor. `a` is shorter than the modulus, whose top is a unit.
    pub fn relation(&self, modulus: &[u64], a: &[u64], max_len: usize) -> Fallible<Relation> {
        let a = self.trimmed(a);
        let drop = (self.len(modulus) - 1).saturating_sub(max_len);
        if self.halves_pay(drop) {
            let [_, row] = self.half_gcd(modulus, a, drop)?;
            let remainder = self.combination(&row, modulus, a, max_len * self.width)?;
            let [_, cofactor] = row;
            return Ok(Relation { remainder, cofactor });
        }
        let [_, row] = self.eliminate_rows(modulus, a, max_len, 1)?;
        Ok(Relation {
            remainder: self.arena().copy(row.remainder())?,
            cofactor: row.cofactor(self, 1)?,
        })
    }

    /// Returns the monic gcd, which is empty if both polynomials are zero.
    pub fn gcd(&self, a: &[u64], b: &[u64]) -> Fallible<Block> {
        let a = self.trimmed(a);
        let b = self.trimmed(b);
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if short.is_empty() {
            return self.monic(long);
        }
        let rest = self.trim(self.div_rem(long, short)?.1);
        // Elimination pays for a long quotient with the square of its length.
        if !self.is_bundle() && self.len(short) > 2 * self.len(&rest) + PLAIN_DROP {
            return self.gcd(short, &rest);
        }
        if self.halves_pay(self.len(&rest)) {
            let [row, _] = self.half_gcd(short, &rest, self.len(short) - 1)?;
            return self.monic(&self.combination(&row, short, &rest, short.len())?);
        }
        self.monic(self.eliminate_rows(short, &rest, 0, 0)?[0].remainder())
    }

    pub fn is_square_free(&self, poly: &[u64]) -> Fallible<bool> {
        Ok(self.len(&self.gcd(poly, &self.derivative(poly)?)?) == 1)
    }

    /// Returns a cofactor and a unit with cofactor * a = unit, or None if `a` is not invertible
    /// modulo the non-constant `modulus`.
    pub fn scaled_inverse(&self, modulus: &[u64], a: &[u64]) -> Fallible<Option<Relation>> {
        let relation = self.relation(modulus, a, 1)?;
        Ok((relation.remainder.len() == self.width && self.require_unit(&relation.remainder))
            .then_some(relation))
    }

    /// Padé approximation. For a `series` of n > `degree` terms, returns the least d with d(0) != 0
    /// for which series * d mod y^n has degree at most `degree`. It is found if deg
    /// d < n - `degree`.
    pub fn denominator(&self, series: &[u64], degree: usize) -> Fallible<Option<Block>> {
        let power = self.monomial(self.len(series))?;
        let cofactor = self.relation(&power, series, degree + 1)?.cofactor;
        Ok((!cofactor.is_empty() && self.require_unit(self.at(&cofactor, 0))).then_some(cofactor))
    }
}
