//! Euclid's algorithm in quasi-linear time: the first quotients depend only on the top
//! coefficients.

use super::elimination::Cofactors;
use crate::arena::{Block, Fallible};
use crate::cost::PLAIN_DROP;
use crate::ring::Ring;
use crate::simd::{Mode, assign};

impl Ring<'_> {
    /// s * a + t * b, trimmed, if it has at most `len` words.
    pub(super) fn combination(
        &self,
        [s, t]: &[Block; 2],
        a: &[u64],
        b: &[u64],
        len: usize,
    ) -> Fallible<Block> {
        let mut sum = self.arena().zeros(len)?;
        for (u, v) in [(s, a), (t, b)].into_iter().filter(|(u, v)| !u.is_empty() && !v.is_empty()) {
            self.mul_range(
                &mut sum[..len.min(u.len() + v.len() - self.width)],
                u,
                v,
                0,
                Mode::Add,
            )?;
        }
        Ok(self.trim(sum))
    }

    /// Returns the cofactors of the last remainder of degree at least deg a - `drop`, and of the
    /// next remainder. Both polynomials are trimmed, and `b` is the shorter.
    pub(super) fn half_gcd(&self, a: &[u64], b: &[u64], drop: usize) -> Fallible<Cofactors> {
        let cut = (self.len(a) - 1).saturating_sub(2 * drop) * self.width;
        let a = &a[cut..];
        let b = &b[cut.min(b.len())..];
        let max_len = self.len(a) - 1 - drop;
        if drop <= PLAIN_DROP || self.len(b) <= max_len {
            return self.plain_cofactors(a, b, max_len);
        }
        let first = self.half_gcd(a, b, drop / 2)?;
        let d = self.combination(&first[1], a, b, a.len())?;
        if self.len(&d) <= max_len {
            return Ok(first);
        }
        let (quotient, e) = self.div_rem(&self.combination(&first[0], a, b, a.len())?, &d)?;
        let second = self.half_gcd(&d, self.trimmed(&e), self.len(&d) - 1 - max_len)?;
        let column = |side: usize| -> Fallible<[Block; 2]> {
            let len = (drop + 1) * self.width;
            let of_d = &first[1][side];
            let mut of_e = self.arena().take(len)?;
            assign(&mut of_e, &first[0][side]);
            self.mul_range(&mut of_e, &quotient, of_d, 0, Mode::Sub)?;
            let entry = |row: usize| self.combination(&second[row], of_d, self.trimmed(&of_e), len);
            Ok([entry(0)?, entry(1)?])
        };
        let [s0, s1] = column(0)?;
        let [t0, t1] = column(1)?;
        Ok([[s0, t0], [s1, t1]])
    }
}
