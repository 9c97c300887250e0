//! From candidates in powers of y - alpha to proven factors.

use super::product::{Values, has_images, has_leads, is_product};
use crate::arena::{Block, Fallible, List};
use crate::lift::problem::Images;
use crate::lift::problem::Problem;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows};
use crate::workspace::Step;

/// A = content * the product of the factors, proven.
pub struct Factors {
    /// Row j is laid out like the images, and holds the coefficients of y^j.
    pub rows: Matrix,
    pub content: Block,
}

/// The degrees in y of candidates that were cut off after `bound`.
pub struct Degrees {
    bound: usize,
    sum: usize,
    largest: usize,
    /// How many reach the bound.
    growing: usize,
}

impl Degrees {
    pub fn of(ring: &Ring, images: Images, candidates: Rows) -> Self {
        let mut degrees = Self { bound: candidates.count() - 1, sum: 0, largest: 0, growing: 0 };
        for span in images.spans(ring) {
            let degree = ring.trimmed_rows(candidates.columns(span)).count().max(1) - 1;
            degrees.sum += degree;
            degrees.largest = degrees.largest.max(degree);
            degrees.growing += usize::from(degree == degrees.bound);
        }
        degrees
    }

    /// Whether their product can have degree `dy`. The lanes of a bundle differ in their degrees.
    pub fn can_be(&self, ring: &Ring, dy: usize) -> bool {
        self.sum == dy || self.sum > dy && ring.is_bundle()
    }

    /// Where to cut off next, if further terms can bring the sum to `dy`.
    pub fn next_bound(&self, images: Images, dy: usize) -> Option<usize> {
        // Any further term raises the sum by at least this much.
        let least_gain = self.bound + 1 - self.largest;
        let missing = dy.checked_sub(self.sum).filter(|&missing| missing >= least_gain)?;
        let step = match self.growing {
            0 => images.fair_share(missing),
            growing => missing.div_ceil(growing),
        };
        Some(dy.min(self.bound + step))
    }
}

/// Takes candidates back to powers of y, finds the content, and multiplies it all out. With
/// prescribed `leads` the content is 1. `values` are those of A, if they are at hand.
pub fn prove(
    ring: &Ring,
    problem: &Problem,
    candidates: Matrix,
    leads: Option<Rows>,
    values: Option<&Values>,
) -> Fallible<Option<Factors>> {
    let shifted = ring.trimmed_rows(candidates.view());
    let mut rows = Matrix::new(ring.arena(), shifted.count(), shifted.row_len())?;
    let minus_alpha = ring.negated(problem.alpha)?;
    let times = &ring.space.times;
    times.record(Step::ChangeOfBase, || ring.shift(rows.edit(), shifted, 0, &minus_alpha))?;
    drop(candidates);

    let mut factors = List::with_capacity(ring.arena(), problem.images.count() + 1)?;
    for span in problem.images.spans(ring) {
        factors.push(ring.arena(), ring.trimmed_rows(rows.view().columns(span)))?;
    }
    let Some(content) = find_content(ring, problem, &factors)? else { return Ok(None) };
    let mut all = factors;
    if let Some(leads) = leads
        && !has_leads(ring, &all, &content, leads)
    {
        return Ok(None);
    }
    if !ring.is_one(&content) {
        all.push(ring.arena(), ring.column(&content))?;
    }
    let proven = times.record(Step::Proof, || -> Fallible<bool> {
        Ok(has_images(ring, problem, rows.view(), leads.is_some())?
            && is_product(ring, problem, &all, values)?)
    })?;
    drop(all);
    Ok(proven.then_some(Factors { rows, content }))
}

/// The leading coefficient of A over those of the factors, if they divide it.
fn find_content(ring: &Ring, problem: &Problem, factors: &[Rows]) -> Fallible<Option<Block>> {
    let room = problem.lead.len();
    let mut memory = ring.arena().take(3 * room)?;
    let (lead, rest) = memory.split_at_mut(room);
    let (mut product, mut next) = rest.split_at_mut(room);
    let mut len = 0;
    for factor in factors {
        let column = ring.trimmed_rows(ring.column_of(*factor, ring.count(factor.row_len()) - 1));
        let own = column.count() * ring.width;
        if own == 0 || len.max(ring.width) + own - ring.width > room {
            return Ok(None);
        }
        let lead = &mut lead[..own];
        ring.column_mut(lead).assign(column);
        if !ring.require_unit(ring.top(lead)) {
            return Ok(None);
        }
        if len == 0 {
            product[..own].copy_from_slice(lead);
            len = own;
        } else if !ring.is_one(lead) {
            ring.mul_range(
                &mut next[..len + own - ring.width],
                &product[..len],
                lead,
                0,
                Mode::Set,
            )?;
            len += own - ring.width;
            std::mem::swap(&mut product, &mut next);
        }
    }
    if product[..len] == problem.lead[..] {
        return ring.one().map(Some);
    }
    let (content, rest) = ring.div_rem(&problem.lead, &product[..len])?;
    Ok(ring.require_zero(&rest).then_some(content))
}
