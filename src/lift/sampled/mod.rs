//! The quick way to most lifts: everything stays in the values at one set of samples.
//!
//! A is evaluated once, for the lifter and the proof alike, and at most one factor is interpolated.
//! This gives proven factors or nothing: errors, non-lifts and unlucky samples are left to the
//! general lifter.

mod lifter;
mod slots;
mod solver;
#[cfg(test)]
mod tests;

use super::candidates::{Degrees, Factors, fair_share, prove};
use super::leading::Search;
use super::plan::depth;
use super::problem::Problem;
use super::proof::{self, Values};
use super::spot_check;
use crate::arena::Fallible;
use crate::cost;
use crate::poly::Samples;
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;
use crate::workspace::Step;
use lifter::Lifter;
use slots::Slots;

/// How often unknown leading coefficients are sought at a higher precision.
const ATTEMPTS: usize = 4;

/// The highest precision. A step does not gain from factors that are complete, so past a few times
/// their share the general lifter is the faster.
pub fn reach(dy: usize, n: usize) -> usize {
    ((4 * dy + 64) / n).min(Samples::MAX_COUNT)
}

/// Whether n factors of this total degree and at most the `largest` are lifted in this way. Their
/// slots have `room` for that many coefficients.
pub fn suits(ring: &Ring, [dx, dy]: [usize; 2], n: usize, largest: usize, room: usize) -> bool {
    if n < 2 || !Samples::exist(ring, dx) || room > 3 * dx + 16 {
        return false;
    }
    if ring.is_bundle() || dx + dy <= cost::MAX_LOPSIDED_SAMPLED {
        return true;
    }
    if 2 * room > 3 * dx + 16 || proof::outgrow_samples([dx, dy], n) {
        return false;
    }
    if dx + dy <= cost::ALWAYS_SAMPLED {
        return true;
    }
    let (order, product) = Samples::product_cost(ring, dx, n, largest);
    let in_x = cost::SAMPLED_PRODUCTS_IN_X * dx as f64 / order as f64;
    // The factors that are solved for share each pass over the tables.
    let waiting = if dx < cost::STREAMED_SAMPLES_FROM { 0.0 } else { cost::STREAMED_PRODUCT_NS };
    let table_product = product.max(waiting / (n - 1) as f64);
    let steps = in_x * table_product + cost::SAMPLED_PRODUCTS_IN_Y * dy as f64 * product;
    let halving = cost::TRANSFORMS_PER_HALVING * ring.bivariate_spectral_cost(dx, dy + 1);
    let halvings = depth(n, dx, largest) * halving;
    let [proof, proof_by_transforms] = proof::costs(ring, [dx, dy + 1], n, largest);
    steps / n as f64 + proof < halvings / n as f64 + proof_by_transforms
}

/// The working memory, in words, at this precision and without the arena's rounding.
pub fn words(ring: &Ring, [dx, dy]: [usize; 2], n: usize, precision: usize) -> f64 {
    let len = (dx + 4 * ring.zp.lanes()) as f64;
    let values = len * (dy + 1 + (2 * n + 3) * precision + 4 * n) as f64;
    let squares = (0.5 + 1.5 / n as f64) * len * len;
    values + squares
}

/// As `factors::lift`, if that succeeds and all goes well.
pub fn lift(ring: &Ring, problem: &Problem, leads: Option<Rows>) -> Fallible<Option<Factors>> {
    let images = problem.images;
    let dx = problem.dx(ring);
    let dy = problem.dy();
    let slots = Slots::new(ring, images.degrees);
    let largest = slots.largest;
    let smallest = images.degrees.iter().copied().min().unwrap_or(0);
    let lead_degree = if leads.is_none() { ring.len(&problem.lead) - 1 } else { 0 };
    if smallest == 0
        || images.total_degree() != dx
        || !suits(ring, [dx, dy], slots.n, largest, slots.room())
        || lead_degree.min(fair_share(images, dy)) > cost::MAX_SAMPLED_LEAD + dx
    {
        return Ok(None);
    }
    let samples = Samples::new(ring, dx, slots.n, largest, slots.solved_degree)?;
    let Some(mut lifter) = Lifter::new(ring, problem, &samples, slots)? else { return Ok(None) };
    // With threads, A is better evaluated while the steps, which take one, are under way.
    let is_proven = spot_check::points(ring, problem.check_bits, [dx, dy]).is_none();
    let work = samples.work(problem.a);
    let has_threads = ring.space.threads_for(work) > 1;
    let mut values =
        (is_proven && !has_threads).then(|| Values::new(ring, &samples, problem.a)).transpose()?;
    let survivors = ring.survivors();
    let given = leads.map(|leads| lifter.shifted_leads(ring, problem, leads)).transpose()?;

    let products = dx * dy * (dx + dy);
    let allowance = cost::FREE_ELIMINATED_ENTRIES + products / cost::PRODUCTS_PER_ELIMINATED_ENTRY;
    let mut bound = fair_share(images, dy).max(problem.likely_degree);
    bound = bound.max(given.as_ref().map_or(1, Matrix::count) - 1);
    for attempt in 0..if lead_degree > 0 { ATTEMPTS } else { usize::MAX } {
        let mut searches =
            [attempt, 0].map(|spare| Search::new(ring, bound, lead_degree, spare)).into_iter();
        let is_cheap = |search: &Search| {
            attempt == 0 || ring.is_bundle() || search.entries(ring, images) <= allowance
        };
        let Some(search) = searches.find(is_cheap) else { break };
        let precision = search.precision(ring, images);
        if precision > reach(dy, images.count()) {
            break;
        }
        let prepare = || lifter.prepare(ring, problem, values.as_ref(), precision);
        ring.space.times.record(Step::ChangeOfBase, prepare)?;
        if is_proven && values.is_none() {
            let mut evaluate =
                || Values::new(ring, &samples, problem.a).map(|found| values = Some(found));
            ring.space.alongside(work, [&mut evaluate, &mut || lifter.take_steps(ring)])?;
        }
        lifter.advance(ring)?;
        let found =
            (lead_degree > 0).then(|| search.run(ring, lifter.series(ring, images))).transpose()?;
        let weights = found.as_ref().map(|found| &found.weights).or(given.as_ref());
        let candidates = lifter.candidates(ring, images, weights.map(Matrix::view), bound + 1)?;
        let degrees = Degrees::of(ring, images, candidates.view());
        let content = found.as_ref().map_or(Some(0), |found| found.content_degree(lead_degree));
        if content.is_some_and(|content| degrees.can_be(ring, dy.saturating_sub(content))) {
            let proven = prove(ring, problem, candidates, leads, values.as_ref())?;
            if proven.is_some() || lead_degree == 0 {
                return Ok(proven);
            }
        }
        ring.revive(survivors);
        match degrees.next_bound(images, dy) {
            Some(next) => bound = next,
            None if lead_degree > 0 => bound = dy.min(bound + attempt.min(1) * (1 + bound / 4)),
            None => break,
        }
    }
    Ok(None)
}
