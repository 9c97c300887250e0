//! What `lift::proof` shows, on short rows. It starts over from the coefficients that are returned.

use super::MAX_ROWS;
use crate::field::Modulus;
use crate::lift::problem::Problem;
use crate::simd::{Lanes, Rows, ShortRows};

pub struct Claim<'a> {
    pub problem: &'a Problem<'a>,
    pub leads: Option<Rows<'a>>,
    /// Laid out like the images.
    pub factors: Rows<'a>,
    pub degrees: &'a [usize],
}

impl Claim<'_> {
    /// `a` holds the values of A, and `memory` has three times as many rows or more.
    #[inline(always)]
    pub fn holds<L: Lanes, const LEN: usize>(
        &self,
        rows: ShortRows<L, LEN>,
        modulus: &Modulus,
        (powers, a): (&[[u64; LEN]], &[[u64; LEN]]),
        memory: &mut [[u64; LEN]],
    ) -> bool {
        let (values, memory) = memory.split_at_mut(a.len());
        let (mut product, mut next) = memory.split_at_mut(a.len());
        let mut len = 0;
        let mut start = 0;
        for &degree in self.degrees {
            let factor = self.factors.columns(start..start + degree + 1);
            let count = factor.iter().rposition(|row| row.iter().any(|&word| word != 0));
            let Some(own) = count.map(|top| top + 1).filter(|own| len + own <= a.len() + 1) else {
                return false;
            };
            let out = if len == 0 { &mut *product } else { &mut *values };
            for (out, row) in out.iter_mut().zip(factor.take(own).iter()) {
                *out = rows.combine(row, powers);
            }
            if len > 0 {
                for (k, out) in next[..len + own - 1].iter_mut().enumerate() {
                    *out = rows.convolve(&product[..len], &values[..own], k);
                }
                std::mem::swap(&mut product, &mut next);
            }
            len = len.max(1) + own - 1;
            start += degree + 1;
        }
        // p > dx, so a spare lane makes dx + 1 distinct values. Without one, equal leading
        // coefficients leave a difference of degree below dx.
        let has_spare_lane = self.problem.a.row_len() <= LEN;
        product[..len] == *a
            && (has_spare_lane || self.leads_multiply(rows, modulus, powers))
            && self.leads.is_none_or(|leads| self.has_leads(leads))
            && self.has_images(modulus)
    }

    /// The leading coefficient of each factor, as a trimmed column.
    #[inline(always)]
    fn tops(&self) -> impl Iterator<Item = Rows<'_>> {
        self.degrees.iter().scan(0, |end, &degree| {
            *end += degree + 1;
            let column = self.factors.columns(*end - 1..*end);
            Some(column.take(column.iter().rposition(|row| row[0] != 0).map_or(0, |top| top + 1)))
        })
    }

    /// Whether the leading coefficients multiply to that of A.
    #[inline(always)]
    fn leads_multiply<L: Lanes, const LEN: usize>(
        &self,
        rows: ShortRows<L, LEN>,
        modulus: &Modulus,
        powers: &[[u64; LEN]],
    ) -> bool {
        let lead = &self.problem.lead[..];
        if lead == [1] && self.tops().all(|top| top.count() == 1 && top.row(0) == [1]) {
            return true;
        }
        if lead.len() > LEN + 1 || modulus.value() <= LEN as u64 {
            return self.long_leads_multiply(modulus);
        }
        // Polynomials of degree up to LEN are equal if they are so at y = 0, 1, ..., LEN.
        let mut degree = 0;
        let mut product = None::<(u64, [u64; LEN])>;
        for top in self.tops() {
            if top.count() == 0 {
                return false;
            }
            degree += top.count() - 1;
            let own = (top.row(0)[0], rows.combine_column(top, powers));
            product = Some(match product {
                Some((constant, values)) => {
                    (modulus.mul(constant, own.0), rows.mul(&values, &own.1))
                }
                None => own,
            });
        }
        degree + 1 == lead.len() && product == Some((lead[0], rows.combine(lead, powers)))
    }

    fn long_leads_multiply(&self, modulus: &Modulus) -> bool {
        let mut product = [0; MAX_ROWS];
        product[0] = 1;
        // Last first, so that a coefficient of the product is a sum of neighbours.
        let mut reversed = [0; MAX_ROWS];
        let mut len = 1;
        for top in self.tops() {
            let own = top.count();
            if own == 0 || len + own - 1 > MAX_ROWS {
                return false;
            }
            reversed.iter_mut().rev().zip(top.iter()).for_each(|(word, row)| *word = row[0]);
            for k in (0..len + own - 1).rev() {
                let terms = own.min(k + 1);
                let earlier = &product[k + 1 - terms..len.min(k + 1)];
                product[k] = modulus.dot(earlier, &reversed[MAX_ROWS - terms..]);
            }
            len += own - 1;
        }
        product[..len] == self.problem.lead[..]
    }

    /// Whether the leading coefficients are the prescribed ones.
    fn has_leads(&self, leads: Rows) -> bool {
        self.tops().enumerate().all(|(i, top)| {
            let own = top.iter().map(|row| row[0]).chain(std::iter::repeat(0));
            top.count() <= leads.count() && leads.iter().zip(own).all(|(row, word)| row[i] == word)
        })
    }

    /// With prescribed leading coefficients, each value at alpha may be off by a constant.
    fn has_images(&self, modulus: &Modulus) -> bool {
        let images = self.problem.images.words;
        let mut values = [0; 32];
        for row in self.factors.iter().rev() {
            for (value, &word) in values.iter_mut().zip(row) {
                *value = modulus.mul_add(*value, self.problem.alpha[0], word);
            }
        }
        if values[..images.len()] == *images {
            return true;
        }
        let mut end = 0;
        self.leads.is_some()
            && self.degrees.iter().all(|&degree| {
                end += degree + 1;
                let cross = |a: usize, b: usize| modulus.mul(values[a], images[b]);
                let top = end - 1;
                values[top] != 0 && (top - degree..top).all(|at| cross(at, top) == cross(top, at))
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arena::Source;
    use crate::lift::Images;
    use crate::ring::Ring;
    use crate::simd::{ShortJob, Zp};
    use crate::testing::isas;
    use crate::workspace::Workspace;

    struct Check<'a>(Claim<'a>, &'a Ring<'a>);

    impl ShortJob for Check<'_> {
        type Output = bool;

        fn len(&self) -> usize {
            8
        }

        #[inline(always)]
        fn run<L: Lanes, const LEN: usize>(self, rows: ShortRows<L, LEN>) -> bool {
            let Self(claim, ring) = self;
            let powers = super::super::powers(ring, LEN).unwrap();
            claim.leads_multiply(rows, ring.zp, powers.as_chunks().0)
        }
    }

    /// Whether two leading coefficients of this degree pass, if that of A is their product plus
    /// a polynomial with these roots.
    fn passes(ring: &Ring, degree: usize, roots: Option<&[u64]>) -> bool {
        let top = vec![1; degree + 1];
        let mut lead = ring.mul(&top, &top).unwrap().to_vec();
        if let Some(roots) = roots {
            let error = roots.iter().fold(ring.one().unwrap(), |error, &root| {
                ring.mul(&error, &[ring.zp.neg(root % ring.zp.value()), 1]).unwrap()
            });
            lead.resize(lead.len().max(error.len()), 0);
            for (word, &term) in lead.iter_mut().zip(error.iter()) {
                *word = ring.zp.add(*word, term);
            }
        }
        let a: Vec<u64> = lead.iter().flat_map(|&word| [0, 0, word]).collect();
        let images = Images { words: &[0, 1, 1, 1], degrees: &[1, 1] };
        let problem = Problem::new(ring, &[0], Rows::new(&a, lead.len(), 3), images).unwrap();
        let factors = Rows::repeated(&[0, 1, 0, 1], degree + 1);
        let claim = Claim { problem: &problem, leads: None, factors, degrees: &[1, 1] };
        ring.zp.run_short(Check(claim, ring))
    }

    #[test]
    fn leading_coefficients_that_agree_at_most_points_are_refused() {
        for isa in isas() {
            let space = Workspace::new(isa, Source::Global).unwrap();
            for p in [7, 11, (1 << 31) - 1, u64::MAX - 58] {
                let zp = Zp::new(p, isa);
                let ring = Ring::new(&space, &zp);
                for degree in [0, 2, 4, 5] {
                    assert!(passes(&ring, degree, None));
                    // The last leaves all nine as roots.
                    for missed in 0..=9 {
                        let roots: Vec<u64> = (0..9).filter(|&root| root != missed).collect();
                        assert!(!passes(&ring, degree, Some(&roots)), "p = {p}, {roots:?}");
                    }
                }
            }
        }
    }
}
