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
        product[..len] == *a && self.has_leads(modulus) && self.has_images(modulus)
    }

    /// Whether the leading coefficients are any prescribed ones, and multiply to that of A. The rest
    /// of the difference then has degree below dx, and dx values show that it is zero.
    fn has_leads(&self, modulus: &Modulus) -> bool {
        let mut product = [0; MAX_ROWS];
        product[0] = 1;
        // Last first, so that a coefficient of the product is a sum of neighbours.
        let mut reversed = [0; MAX_ROWS];
        let mut len = 1;
        let mut end = 0;
        for (i, &degree) in self.degrees.iter().enumerate() {
            end += degree + 1;
            let mut own = 0;
            for (j, row) in self.factors.iter().enumerate() {
                let word = row[end - 1];
                reversed[MAX_ROWS - 1 - j] = word;
                own = if word == 0 { own } else { j + 1 };
                let wanted = |leads: Rows| if j < leads.count() { leads.row(j)[i] } else { 0 };
                if self.leads.is_some_and(|leads| wanted(leads) != word) {
                    return false;
                }
            }
            if own == 0 || len + own - 1 > MAX_ROWS {
                return false;
            }
            if own > 1 || reversed[MAX_ROWS - 1] != 1 {
                for k in (0..len + own - 1).rev() {
                    let terms = own.min(k + 1);
                    let earlier = &product[k + 1 - terms..len.min(k + 1)];
                    product[k] = modulus.dot(earlier, &reversed[MAX_ROWS - terms..]);
                }
                len += own - 1;
            }
        }
        self.leads.is_none_or(|leads| leads.count() <= self.factors.count())
            && product[..len] == self.problem.lead[..]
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
