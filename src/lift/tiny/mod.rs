//! The smallest problems, where calls to kernels would be most of the time.
//!
//! This is the lift on samples again, with x = 1, ..., dx and one short row to a polynomial. It gives
//! proven factors without a content, or nothing.

mod leads;
mod proof;
mod series;

use super::candidates::Factors;
use super::problem::Problem;
use crate::arena::{Block, Fallible};
use crate::ring::{Matrix, Ring};
use crate::simd::{Lanes, Rows, ShortJob, ShortRows};
use crate::workspace::Shelf;
use series::Series;

const MAX_ROWS: usize = 49;
/// Rows of a series past those of A, which unknown leading coefficients may take.
const SPARE_ROWS: usize = 8;

/// `len + 1` rows of `len` words: row i holds 1^i, 2^i, 3^i and so on.
fn powers(ring: &Ring, len: usize) -> Fallible<Block> {
    let mut powers = ring.space.arena.take((len + 1) * len)?;
    for (at, power) in powers.iter_mut().enumerate() {
        *power = ring.zp.pow(ring.zp.reduce_word((at % len + 1) as u64), (at / len) as u64);
    }
    Ok(powers)
}

/// As `factors::lift`, if that succeeds and all goes well.
pub fn lift(ring: &Ring, problem: &Problem, leads: Option<Rows>) -> Fallible<Option<Factors>> {
    let images = problem.images;
    let n = images.count();
    let dx = problem.dx(ring);
    let count = problem.a.count();
    let applies = dx <= ring.zp.longest_short_row()
        && ring.is_base()
        && count <= MAX_ROWS
        && leads.is_none_or(|leads| leads.count() <= count)
        && ring.zp.value() > dx as u64
        && n > 1
        && images.total_degree() == dx
        && !images.degrees.contains(&0);
    if !applies {
        return Ok(None);
    }
    let len = dx.next_multiple_of(8);
    let alpha = problem.alpha[0];
    let serves = |table: &Block| table.len() == (len + 1) * len;
    let powers = ring.table(Shelf::SmallPowers, serves, || powers(ring, len))?;
    let to = ring.pascal(alpha, count, count)?;
    let back = ring.pascal(ring.zp.neg(alpha), count, count)?;
    let mut memory = ring.take((2 * n + 7) * (count + SPARE_ROWS) * len)?;
    let mut rows = Matrix::new(ring.arena(), count, images.words.len())?;
    let job = Job {
        ring,
        problem,
        leads,
        powers: &powers,
        to_shifted: to.weights(count),
        from_shifted: back.weights(count),
        memory: &mut memory,
        out: &mut rows,
    };
    let Some(count) = ring.zp.run_short(job) else { return Ok(None) };
    rows.truncate(count);
    Ok(Some(Factors { rows, content: ring.one()? }))
}

struct Job<'a> {
    ring: &'a Ring<'a>,
    problem: &'a Problem<'a>,
    leads: Option<Rows<'a>>,
    powers: &'a [u64],
    to_shifted: Rows<'a>,
    from_shifted: Rows<'a>,
    memory: &'a mut [u64],
    out: &'a mut Matrix,
}

/// A row with a word for each factor, repeated for each of its coefficients but the leading one.
#[inline(always)]
fn spread<const LEN: usize>(owners: &[u8; LEN], row: &[u64; LEN]) -> [u64; LEN] {
    std::array::from_fn(|at| row[usize::from(owners[at]) % LEN])
}

impl ShortJob for Job<'_> {
    /// The rows of the factors.
    type Output = Option<usize>;

    fn len(&self) -> usize {
        self.problem.dx(self.ring)
    }

    #[inline(always)]
    fn run<L: Lanes, const LEN: usize>(self, rows: ShortRows<L, LEN>) -> Option<usize> {
        let Self { ring, problem, to_shifted, .. } = self;
        let degrees = problem.images.degrees;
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
        let mut series = Series::new(rows, ring.zp, problem, (powers, to_shifted), memory)?;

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
                leads::find(rows, ring.zp, problem, &mut series, a_values, tops)?;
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

        for (j, out) in self.out.edit().into_rows().take(height).enumerate() {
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
        claim.holds(rows, ring.zp, (powers, a_values), memory).then_some(height)
    }
}
