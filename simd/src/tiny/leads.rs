//! Unknown leading coefficients. For a factor of degree at most m in y, the leading coefficient is
//! the least d(y) for which d times the factor's series has no terms past (y - alpha)^m. Each such
//! term gives one linear equation for d in each column, and Gaussian elimination without divisions
//! solves them.

use super::SPARE_ROWS;
use super::TinyProblem;
use super::series::ShortSeries;
use super::short::ShortRows;
use crate::field::Modulus;
use crate::vector::lanes::Lanes;
use std::ops::Range;

/// Writes the leading coefficient of factor i to column i of `tops`, in powers of y - alpha.
/// Returns their number of rows and a bound on the rows of the factors, or None on failure. The
/// bound m rises until the degrees of the leading coefficients sum to that of lc(A).
#[inline(always)]
pub fn find<L: Lanes, const LEN: usize>(
    rows: ShortRows<L, LEN>,
    modulus: &Modulus,
    problem: &TinyProblem,
    series: &mut ShortSeries<LEN>,
    a: &[[u64; LEN]],
    tops: &mut [[u64; LEN]],
) -> Option<(usize, usize)> {
    let degrees = problem.degrees;
    let lead_degree = problem.lead.len() - 1;
    let dy = problem.a.count() - 1;
    let least = dy.div_ceil(degrees.len());
    for bound in least..=dy {
        let lead_bound = bound.min(lead_degree);
        let mut sum = Some(0);
        let mut highest = 0;
        let mut start = 0;
        tops.get_mut(..=lead_bound).filter(|_| lead_bound <= LEN)?.fill([0; LEN]);
        for (i, &degree) in degrees.iter().enumerate() {
            // After a failure, a spare row tells a wrong solution from a right one.
            let wanted = lead_bound.div_ceil(degree) + usize::from(bound > least);
            let end = bound + 1 + wanted.min(SPARE_ROWS).min(LEN / degree);
            series.advance(rows, a, end);
            let system = System { rows: bound + 1..end, columns: start..start + degree };
            let found = system.solve(rows, modulus, series.terms, (&mut tops[..=lead_bound], i));
            highest = highest.max(found.unwrap_or(0));
            sum = sum.zip(found).map(|(sum, found)| sum + found);
            start += degree;
        }
        if sum == Some(lead_degree) {
            let mut scales = tops[0];
            modulus.invert_all(&mut scales[..degrees.len()], &mut [0; LEN]);
            let scales = rows.mul(&scales, &series.image_tops);
            for top in &mut tops[..=highest] {
                *top = rows.mul(top, &scales);
            }
            return Some((highest + 1, bound + 1));
        }
    }
    None
}

/// The rows and columns of a series that must vanish once it is multiplied by its denominator.
struct System {
    rows: Range<usize>,
    columns: Range<usize>,
}

impl System {
    /// Writes the least denominator d to column `place` of `out`, and returns its degree. Returns
    /// None if no d fits in `out`, or if d(alpha) = 0.
    #[inline(always)]
    fn solve<L: Lanes, const LEN: usize>(
        &self,
        rows: ShortRows<L, LEN>,
        modulus: &Modulus,
        terms: &[[u64; LEN]],
        (out, place): (&mut [[u64; LEN]], usize),
    ) -> Option<usize> {
        let mut pivot_rows = [[0; LEN]; LEN];
        let mut pivots = [(0, 0); LEN];
        let mut used = 0u32;
        let mut scale = 1;
        for degree in 0..out.len() {
            let mut row = [0; LEN];
            let mut len = 0;
            for term in &terms[self.rows.start - degree..self.rows.end - degree] {
                for &word in &term[self.columns.clone()] {
                    row[len] = word;
                    len += 1;
                }
            }
            for (pivot_row, &(column, pivot)) in pivot_rows.iter().zip(&pivots[..degree]) {
                row = rows.cross(pivot, &row, row[column], pivot_row);
            }
            let Some(column) = (0..len).find(|&at| used >> at & 1 == 0 && row[at] != 0) else {
                for (out, &(column, _)) in out.iter_mut().zip(&pivots[..degree]) {
                    out[place] = row[column];
                }
                out[degree][place] = scale;
                return (out[0][place] != 0).then_some(degree);
            };
            let pivot = row[column];
            row[column] = modulus.add(pivot, scale);
            pivot_rows[degree] = row;
            pivots[degree] = (column, pivot);
            used |= 1 << column;
            scale = modulus.mul(scale, pivot);
        }
        None
    }
}
