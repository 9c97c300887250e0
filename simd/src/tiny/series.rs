//! The factors as series in y - alpha, whose leading coefficients stay those of the images g_i.
//!
//! With M the product of the g_i, the new terms sigma_i of a step solve sum sigma_i * M / g_i = c.
//! The map from the sigma_i to the values of c is one dx by dx matrix for all steps, so its inverse
//! interpolates and solves at once.

use super::MAX_ROWS;
use super::TinyProblem;
use super::short::ShortRows;
use crate::field::Modulus;
use crate::rows::Rows;
use crate::vector::lanes::Lanes;

pub struct ShortSeries<'a, const LEN: usize> {
    pub dx: usize,
    /// Whether A and all the images are monic in x.
    pub is_monic: bool,
    /// The factor that each word of a term belongs to.
    pub owners: [u8; LEN],
    pub image_tops: [u64; LEN],
    /// The inverses of `image_tops`, the images' leading coefficients. Unset if `is_monic`.
    pub inverse_tops: [u64; LEN],
    /// Row k holds the coefficients of (y - alpha)^k, but for the leading ones.
    pub terms: &'a mut [[u64; LEN]],
    modulus: &'a Modulus,
    precision: usize,
    degrees: &'a [usize],
    powers: &'a [[u64; LEN]],
    to_shifted: Rows<'a>,
    /// Row k holds the values of the term of (y - alpha)^k in t A / lc(A), where t is the product
    /// of `image_tops`. With lc(A) = c_0 + c_1 (y - alpha) + ..., `divisor` ends in ...,
    /// -c_2 / c_0, -c_1 / c_0, t / c_0, with one entry for each target so far.
    targets: &'a mut [[u64; LEN]],
    divisor: [u64; MAX_ROWS],
    /// lc(A), and -1 / c_0.
    lead: &'a [u64],
    lead_scale: u64,
    /// For each factor the values of its terms, then those of its product with the earlier ones.
    values: &'a mut [[u64; LEN]],
    /// The inverse matrix, as rows and their scales.
    inverse: [[u64; LEN]; LEN],
    scales: [u64; LEN],
}

impl<'a, const LEN: usize> ShortSeries<'a, LEN> {
    /// Returns the series at precision 1, or None if a pivot or lc(A)(alpha) is zero. For n images,
    /// `memory` has 2n + 3 parts, each with `SPARE_ROWS` more rows than A.
    #[inline(always)]
    pub fn new<L: Lanes>(
        rows: ShortRows<L, LEN>,
        modulus: &'a Modulus,
        problem: &'a TinyProblem,
        (powers, to_shifted): (&'a [[u64; LEN]], Rows<'a>),
        memory: &'a mut [[u64; LEN]],
    ) -> Option<Self> {
        let degrees = problem.degrees;
        let room = problem.a.count() + super::SPARE_ROWS;
        let (terms, memory) = memory.split_at_mut(room);
        let (targets, values) = memory.split_at_mut(room);
        terms[0] = [0; LEN];
        let mut series = Self {
            dx: 0,
            is_monic: problem.lead[..] == [1],
            owners: [0; LEN],
            image_tops: [0; LEN],
            inverse_tops: [0; LEN],
            terms,
            modulus,
            precision: 1,
            degrees,
            powers,
            to_shifted,
            targets,
            divisor: [0; MAX_ROWS],
            lead: problem.lead,
            lead_scale: 0,
            values,
            inverse: [[0; LEN]; LEN],
            scales: [0; LEN],
        };
        for (i, &degree) in degrees.iter().enumerate() {
            let image = &problem.images[series.dx + i..][..=degree];
            series.values[2 * i * room] = rows.combine(image, powers);
            for at in series.dx..series.dx + degree {
                series.terms[0][at] = problem.images[at + i];
                series.owners[at] = i as u8;
            }
            series.dx += degree;
            series.image_tops[i] = problem.images[series.dx + i];
            series.is_monic &= series.image_tops[i] == 1;
        }
        series.multiply(rows, 0, 1, degrees.len() - 1);
        let scale = series.invert(rows)?;
        let inverse = match series.is_monic {
            true => modulus.inv(scale),
            false => series.start_divisor(scale)?,
        };
        series.scales = rows.mul(&series.scales, &[inverse; LEN]);
        Some(series)
    }

    /// Sets t / c_0, `lead_scale` and `inverse_tops`. Returns the inverse of `unit`, which shares
    /// their one inversion, or None if c_0 = 0.
    #[inline(always)]
    fn start_divisor(&mut self, unit: u64) -> Option<u64> {
        let modulus = self.modulus;
        let n = self.degrees.len();
        let mut units = [0; 18];
        units[..LEN].copy_from_slice(&self.image_tops);
        units[n] = Some(self.shifted_lead(0)).filter(|&constant| constant != 0)?;
        units[n + 1] = unit;
        let mut products = [0; 18];
        modulus.invert_all(&mut units[..n + 2], &mut products);
        self.divisor[MAX_ROWS - 1] = modulus.mul(products[n], units[n]);
        self.lead_scale = modulus.neg(units[n]);
        self.inverse_tops = *units.first_chunk()?;
        Some(units[n + 1])
    }

    /// Returns c_k, the coefficient of (y - alpha)^k in lc(A).
    #[inline(always)]
    fn shifted_lead(&self, k: usize) -> u64 {
        self.modulus.dot(&self.to_shifted.row(k)[k..], &self.lead[k..])
    }

    /// Evaluates row k of the terms, and completes row k of the partial products with it.
    #[inline(always)]
    fn evaluate<L: Lanes>(&mut self, rows: ShortRows<L, LEN>, k: usize) {
        let room = self.terms.len();
        let mut start = 0;
        for (i, &degree) in self.degrees.iter().enumerate() {
            let own = 2 * i * room;
            self.values[own + k] = rows.combine(&self.terms[k][start..start + degree], self.powers);
            start += degree;
        }
        self.multiply(rows, k, k + 1, self.degrees.len() - 1);
    }

    /// Computes row k of f_1 ... f_i for 2 <= i <= `count`, from the first `known` terms of each
    /// f_i.
    #[inline(always)]
    fn multiply<L: Lanes>(
        &mut self,
        rows: ShortRows<L, LEN>,
        k: usize,
        known: usize,
        count: usize,
    ) {
        let room = self.terms.len();
        let mut before = 0..known;
        for own in (1..count).map(|i| 2 * i * room) {
            let product = rows.convolve(&self.values[before], &self.values[own..own + known], k);
            self.values[own + room + k] = product;
            before = own + room..own + room + k + 1;
        }
    }

    /// Inverts the matrix whose rows are the values of x^t * M / g_i, by Gauss-Jordan elimination
    /// without divisions. Returns the product P of the pivots, or None if it is zero. The `scales`
    /// are then still to be divided by P.
    #[inline(always)]
    fn invert<L: Lanes>(&mut self, rows: ShortRows<L, LEN>) -> Option<u64> {
        let modulus = self.modulus;
        let room = self.terms.len();
        let mut later = self.powers[0];
        let mut end = self.dx;
        for (i, &degree) in self.degrees.iter().enumerate().rev() {
            let earlier = (2 * i).saturating_sub(if i > 1 { 1 } else { 2 }) * room;
            let cofactor = if i == 0 { later } else { rows.mul(&later, &self.values[earlier]) };
            end -= degree;
            self.inverse[end] = cofactor;
            for t in 1..degree {
                self.inverse[end + t] = rows.mul(&cofactor, &self.powers[t]);
            }
            later = rows.mul(&later, &self.values[2 * i * room]);
        }
        // Each row has been multiplied by all the pivots so far, whose product is `scale`.
        let matrix = &mut self.inverse[..self.dx];
        let mut scale = 1;
        for column in 0..matrix.len() {
            let mut pivot_row = matrix[column];
            let pivot = pivot_row[column];
            // Adding the scale makes the same pass leave the inverse's column in place of zeros.
            pivot_row[column] = modulus.add(pivot, scale);
            for (index, row) in matrix.iter_mut().enumerate() {
                if index != column {
                    *row = rows.cross(pivot, row, row[column], &pivot_row);
                }
            }
            matrix[column][column] = scale;
            self.scales[column] = scale;
            scale = modulus.mul(scale, pivot);
        }
        (scale != 0).then_some(scale)
    }

    /// Computes row k of `targets`, given the earlier rows.
    #[inline(always)]
    fn target<L: Lanes>(&mut self, rows: ShortRows<L, LEN>, a: &[[u64; LEN]], k: usize) {
        self.targets[k] = match k < a.len() {
            true => rows.combine(&self.to_shifted.row(k)[k..], &a[k..]),
            false => [0; LEN],
        };
        if !self.is_monic {
            if (1..self.lead.len()).contains(&k) {
                let term = self.modulus.mul(self.shifted_lead(k), self.lead_scale);
                self.divisor[MAX_ROWS - 1 - k] = term;
            }
            let terms = self.lead.len().min(k + 1);
            self.targets[k] =
                rows.combine(&self.divisor[MAX_ROWS - terms..], &self.targets[k + 1 - terms..]);
        }
    }

    /// Extends the series to `precision` terms. `a` holds the values of A.
    #[inline(always)]
    pub fn advance<L: Lanes>(
        &mut self,
        rows: ShortRows<L, LEN>,
        a: &[[u64; LEN]],
        precision: usize,
    ) {
        let n = self.degrees.len();
        for k in self.precision..precision {
            if k > 1 {
                self.evaluate(rows, k - 1);
                self.multiply(rows, k, k, n);
            }
            for term in k - usize::from(k == 1 && !self.is_monic)..=k {
                self.target(rows, a, term);
            }
            let mut error = self.targets[k];
            if k > 1 {
                error = rows.sub(&error, &self.values[(2 * n - 1) * self.terms.len() + k]);
            }
            self.terms[k] = rows.combine(&rows.mul(&error, &self.scales)[..self.dx], &self.inverse);
            self.precision = k + 1;
        }
    }
}
