//! The proof of a tiny lift: the factors multiply to A and have the given images and leading
//! coefficients. It reads the coefficients that are returned, and none of the lifter's series.

use super::MAX_ROWS;
use super::TinyProblem;
use super::short::ShortRows;
use crate::field::Modulus;
use crate::rows::Rows;
use crate::vector::lanes::Lanes;

pub struct Claim<'a> {
    pub problem: &'a TinyProblem<'a>,
    pub leads: Option<Rows<'a>>,
    /// Laid out like the images.
    pub factors: Rows<'a>,
    pub degrees: &'a [usize],
}

impl Claim<'_> {
    /// Returns whether the claim is true. `a` holds the values of A at x = 1, ..., LEN, and
    /// `memory` has at least three times as many rows.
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
        // The product and A have degree at most dx in x. If LEN > dx, they are compared at dx + 1
        // distinct points, as p > dx. Otherwise equal leading coefficients leave a difference of
        // degree below dx, for which dx points suffice.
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
        let lead = self.problem.lead;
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

    /// Returns whether the factors at y = alpha are the images, up to constant multiples if the
    /// leading coefficients are prescribed.
    fn has_images(&self, modulus: &Modulus) -> bool {
        let images = self.problem.images;
        let mut values = [0; 32];
        for row in self.factors.iter().rev() {
            for (value, &word) in values.iter_mut().zip(row) {
                *value = modulus.mul_add(*value, self.problem.alpha, word);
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
    use crate::Zp;
    use crate::testing::isas;
    use crate::tiny::short::ShortJob;
    use crate::tiny::write_powers;

    struct LeadCheck<'a>(Claim<'a>, &'a Modulus);

    impl ShortJob for LeadCheck<'_> {
        type Output = bool;

        fn len(&self) -> usize {
            8
        }

        #[inline(always)]
        fn run<L: Lanes, const LEN: usize>(self, rows: ShortRows<L, LEN>) -> bool {
            let Self(claim, modulus) = self;
            let mut powers = vec![0; (LEN + 1) * LEN];
            write_powers(modulus, &mut powers, LEN);
            claim.leads_multiply(rows, modulus, powers.as_chunks().0)
        }
    }

    fn product(zp: &Zp, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; a.len() + b.len() - 1];
        zp.row_product(&mut product, a, b, 0, crate::Mode::Set);
        product
    }

    /// Whether two leading coefficients of this degree pass, if that of A is their product plus
    /// a polynomial with these roots.
    fn passes(zp: &Zp, degree: usize, roots: Option<&[u64]>) -> bool {
        let top = vec![1; degree + 1];
        let mut lead = product(zp, &top, &top);
        if let Some(roots) = roots {
            let times =
                |error: Vec<u64>, root: &u64| product(zp, &error, &[zp.neg(root % zp.value()), 1]);
            let error = roots.iter().fold(vec![1], times);
            lead.resize(lead.len().max(error.len()), 0);
            for (word, &term) in lead.iter_mut().zip(error.iter()) {
                *word = zp.add(*word, term);
            }
        }
        let a: Vec<u64> = lead.iter().flat_map(|&word| [0, 0, word]).collect();
        let a = Rows::new(&a, lead.len(), 3);
        let problem =
            TinyProblem { alpha: 0, a, lead: &lead, images: &[0, 1, 1, 1], degrees: &[1, 1] };
        let factors = Rows::repeated(&[0, 1, 0, 1], degree + 1);
        let claim = Claim { problem: &problem, leads: None, factors, degrees: &[1, 1] };
        zp.run_short(LeadCheck(claim, zp))
    }

    #[test]
    fn leading_coefficients_that_agree_at_most_points_are_refused() {
        for isa in isas() {
            for p in [7, 11, (1 << 31) - 1, u64::MAX - 58] {
                let zp = Zp::new(p, isa);
                for degree in [0, 2, 4, 5] {
                    assert!(passes(&zp, degree, None));
                    // The last leaves all nine as roots.
                    for missed in 0..=9 {
                        let roots: Vec<u64> = (0..9).filter(|&root| root != missed).collect();
                        assert!(!passes(&zp, degree, Some(&roots)), "p = {p}, {roots:?}");
                    }
                }
            }
        }
    }
}
