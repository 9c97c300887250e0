//! From power series to factors whose leading coefficients in x are not known.

mod guesses;
mod round;

use super::candidates::{Factors, fair_share, prove};
use super::plan::{Goal, Method};
use super::problem::Problem;
use super::series::Series;
use super::slab;
use crate::arena::Fallible;
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;
use guesses::Guesses;
use round::Round;

/// As `factors::lift`, where lc(A) is not constant.
pub fn lift(ring: &Ring, problem: &Problem, method: Method) -> Result<Option<Factors>, Error> {
    // The lanes of a bundle would each want shortcuts of their own.
    lift_in_rounds(ring, problem, method, method == Method::Auto && !ring.is_bundle())
}

/// At precision 2m + 1, each factor of degree up to m in y can be read off its series. A factor
/// that cannot has a higher degree, and once these bounds pass the degree of A there is no lift.
/// The `shortcuts` are guesses on the way, and a division for the last factor.
fn lift_in_rounds(
    ring: &Ring,
    problem: &Problem,
    method: Method,
    shortcuts: bool,
) -> Result<Option<Factors>, Error> {
    let images = problem.images;
    let dy = problem.dy();
    let mut bound = fair_share(images, dy);
    let mut guesses = Guesses::new(ring, problem, shortcuts.then_some(bound));
    let expected = guesses.precision(2 * bound + 1);
    let goal = Goal { expected, reach: 2 * dy + 1, degree_limit: usize::MAX };
    let _slab = slab::open(ring, problem, method, goal)?;
    let mut series = Series::new(ring, problem, method, goal)?;
    loop {
        let precision = 2 * bound + 1;
        if let Some(candidates) = guesses.run(&mut series, bound, precision)? {
            // The proof takes over the memory. It seldom fails, and the lift then starts over.
            drop(series);
            let proven = prove(ring, problem, candidates, None, None)?;
            return if proven.is_some() {
                Ok(proven)
            } else {
                lift_in_rounds(ring, problem, method, false)
            };
        }
        series.advance(ring, problem, precision)?;
        let round = Round::new(ring, images, series.rows())?;
        let Round { sum, largest, missing, .. } = round;
        if missing == 0 && (sum <= dy || ring.is_bundle()) {
            let candidates = round.candidates.view().take(largest + 1);
            if let Some(factors) = scale_and_prove(ring, problem, candidates)? {
                return Ok(Some(factors));
            }
        }
        // A false candidate of degree d agrees with the true factor so far that the true one has
        // degree at least precision - d.
        let least_sum =
            if missing > 0 { sum + missing * (bound + 1) } else { sum + precision - 2 * largest };
        if least_sum > dy {
            return Ok(None);
        }
        if shortcuts
            && round.division_pays(problem)
            && let Some(candidates) = round.completed_by_division(ring, problem)?
            && let Some(factors) = scale_and_prove(ring, problem, candidates.view())?
        {
            return Ok(Some(factors));
        }
        let share = if missing > 0 { (dy - sum).div_ceil(missing) } else { precision - largest };
        bound = share.max(bound + 1 + bound / 8).min(dy);
    }
}

/// Scales the candidates so that row 0 is the images, and proves them.
fn scale_and_prove(ring: &Ring, problem: &Problem, candidates: Rows) -> Fallible<Option<Factors>> {
    let images = problem.images;
    let mut scaled = Matrix::new(ring.arena(), candidates.count(), images.words.len())?;
    let mut inverses = ring.take(images.count())?;
    for (inverse, span) in inverses.chunks_exact_mut(ring.width).zip(images.spans(ring)) {
        inverse.copy_from_slice(ring.top(&candidates.row(0)[span]));
    }
    ring.invert_all(&mut inverses)?;
    for (inverse, span) in inverses.chunks_exact(ring.width).zip(images.spans(ring)) {
        let scale = ring.mul(inverse, ring.top(&images.words[span.clone()]))?;
        ring.mul_columns(scaled.edit().columns(span.clone()), &scale, candidates.columns(span), 0)?;
    }
    prove(ring, problem, scaled, None, None)
}
