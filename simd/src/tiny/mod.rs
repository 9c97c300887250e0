//! A whole lift and its proof in one kernel, for problems so small that calls would be most of the
//! time.
//!
//! It is linear lifting on the values at x = 1, ..., dx, with each polynomial in x as one row of 8
//! or 16 words. It succeeds only if A has no content and the factors pass the proof.

mod leads;
mod proof;
mod series;
pub(crate) mod short;

use crate::field::Modulus;
use crate::rows::{Rows, RowsMut};
use crate::vector::lanes::Lanes;
use series::ShortSeries;
use short::{ShortJob, ShortRows};

/// The most rows of A.
pub const MAX_ROWS: usize = 49;
/// The series may need this many more rows than A has, to find unknown leading coefficients.
const SPARE_ROWS: usize = 8;

/// Fills `len + 1` rows of `len` words: row i holds 1^i, 2^i, 3^i and so on.
pub fn write_powers(modulus: &Modulus, powers: &mut [u64], len: usize) {
    for (at, power) in powers.iter_mut().enumerate() {
        *power = modulus.pow(modulus.reduce_word((at % len + 1) as u64), (at / len) as u64);
    }
}

/// A over Z_p, with p > dx, and two or more images of positive degrees that sum to dx.
pub struct TinyProblem<'a> {
    pub alpha: u64,
    /// A row for each power of y.
    pub a: Rows<'a>,
    /// The leading coefficient of A in x.
    pub lead: &'a [u64],
    /// One after another, each with its leading coefficient.
    pub images: &'a [u64],
    pub degrees: &'a [usize],
}

pub struct Lift<'a> {
    pub modulus: &'a Modulus,
    pub problem: &'a TinyProblem<'a>,
    /// The leading coefficients of the factors, one in each column, if they are prescribed.
    pub leads: Option<Rows<'a>>,
    /// From `write_powers`, for dx rounded up to a multiple of 8.
    pub powers: &'a [u64],
    /// The matrices that take powers of y to powers of y - alpha, and back.
    pub to_shifted: Rows<'a>,
    pub from_shifted: Rows<'a>,
    /// Of `memory_len` words.
    pub memory: &'a mut [u64],
    /// As many rows as A has, each laid out like the images.
    pub out: RowsMut<'a>,
}

impl TinyProblem<'_> {
    #[inline]
    pub fn memory_len(&self) -> usize {
        let len = (self.a.row_len() - 1).next_multiple_of(8);
        (2 * self.degrees.len() + 7) * (self.a.count() + SPARE_ROWS) * len
    }
}

/// Given a `row` with a word for each factor, returns the row that repeats word i once for each
/// coefficient of factor i but the leading one.
#[inline(always)]
fn spread<const LEN: usize>(owners: &[u8; LEN], row: &[u64; LEN]) -> [u64; LEN] {
    std::array::from_fn(|at| row[usize::from(owners[at]) % LEN])
}

impl ShortJob for Lift<'_> {
    /// How many rows of `out` the factors fill, or None if the lift fails.
    type Output = Option<usize>;

    fn len(&self) -> usize {
        self.problem.a.row_len() - 1
    }

    #[inline(always)]
    fn run<L: Lanes, const LEN: usize>(mut self, rows: ShortRows<L, LEN>) -> Option<usize> {
        let Self { modulus, problem, to_shifted, .. } = self;
        let degrees = problem.degrees;
        let count = problem.a.count();
        let room = count + SPARE_ROWS;
        let powers = self.powers.as_chunks().0;
        let (a_values, memory) = self.memory.as_chunks_mut().0.split_at_mut(room);
        let (tops, memory) = memory.split_at_mut(room);
        let (weights, memory) = memory.split_at_mut(room);
        let (tails, memory) = memory.split_at_mut(room);
        for (values, row) in a_values.iter_mut().zip(problem.a.iter()) {
            *values = rows.combine(row, powers);
        }
        let a_values = &a_values[..count];
        let mut series = ShortSeries::new(rows, modulus, problem, (powers, to_shifted), memory)?;

        // The leading coefficients in powers of y - alpha go to `tops`.
        let mut top_count = 1;
        let mut most_rows = count;
        tops[0] = series.image_tops;
        if let Some(leads) = self.leads {
            top_count = leads.count();
            for (row, given) in tails.iter_mut().zip(leads.iter()) {
                *row = std::array::from_fn(|i| given.get(i).copied().unwrap_or(0));
            }
            for (k, top) in tops[..top_count].iter_mut().enumerate() {
                *top = rows.combine(&to_shifted.row(k)[k..top_count], &tails[k..]);
            }
        } else if problem.lead.len() > 1 {
            (top_count, most_rows) =
                leads::find(rows, modulus, problem, &mut series, a_values, tops)?;
        }
        for (weight, top) in weights.iter_mut().zip(&tops[..top_count]) {
            let ratios = if series.is_monic { *top } else { rows.mul(top, &series.inverse_tops) };
            *weight = spread(&series.owners, &ratios);
        }

        // The factors gain terms until their degrees sum to that of A.
        let mut factor_degrees = [0; LEN];
        let mut height = 0;
        while height < top_count || factor_degrees.iter().sum::<usize>() < count - 1 {
            if height == most_rows {
                return None;
            }
            series.advance(rows, a_values, height + 1);
            tails[height] = match series.is_monic && self.leads.is_none() {
                true => series.terms[height],
                false => rows.convolve(&weights[..top_count], &series.terms[..=height], height),
            };
            if height >= top_count {
                tops[height] = [0; LEN];
            }
            for (at, &owner) in series.owners.iter().enumerate().take(series.dx) {
                let owner = usize::from(owner) % LEN;
                if tails[height][at] | tops[height][owner] != 0 {
                    factor_degrees[owner] = height;
                }
            }
            height += 1;
        }

        for (j, out) in self.out.reborrow().into_rows().take(height).enumerate() {
            let weights = &self.from_shifted.row(j)[j..height];
            let tail = rows.combine(weights, &tails[j..]);
            let top = match top_count.saturating_sub(j) {
                0 => [0; LEN],
                _ if top_count == 1 => tops[0],
                terms => rows.combine(&weights[..terms], &tops[j..]),
            };
            for (at, &owner) in series.owners.iter().enumerate().take(series.dx) {
                // The next coefficient of the same factor writes over its top.
                out[at + usize::from(owner)] = tail[at];
                out[at + usize::from(owner) + 1] = top[usize::from(owner) % LEN];
            }
        }
        let factors = self.out.view().take(height);
        let claim = proof::Claim { problem, leads: self.leads, factors, degrees };
        claim.holds(rows, modulus, (powers, a_values), memory).then_some(height)
    }
}
