//! From power series to factors whose leading coefficients in x are not known.

use super::guesses::Guesses;
use super::round::Round;
use crate::arena::Fallible;
use crate::error::Error;
use crate::lift::plan::{Goal, Method, slab};
use crate::lift::problem::Problem;
use crate::lift::proof::Factors;
use crate::lift::series::Series;
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;

/// The factors that lift the images, if there are any, where lc(A) is not constant.
///
/// At precision 2m + 1, each factor of degree up to m in y can be read off its series. A factor
/// that cannot has a higher degree, and once these bounds pass the degree of A there is no lift.
/// The default method also makes guesses on the way, and divides A for one last large factor.
pub fn lift(ring: &Ring, problem: &Problem, method: Method) -> Result<Option<Factors>, Error> {
    let images = problem.images;
    let dy = problem.dy();
    let mut bound = images.fair_share(dy);
    let first_guess = (method == Method::Auto).then_some(bound.max(problem.likely_degree));
    let mut guesses = Guesses::new(ring, problem, first_guess);
    let expected = guesses.precision(2 * bound + 1);
    let goal = Goal { expected, reach: 2 * dy + 1, degree_limit: usize::MAX };
    let _slab = slab::open(ring, problem, method, goal)?;
    let mut series = Series::for_proof(ring, problem, method, goal)?;
    loop {
        let precision = 2 * bound + 1;
        if let Some(factors) = guesses.run(&mut series, bound, precision)? {
            return Ok(Some(factors));
        }
        series.advance(ring, problem, precision)?;
        let round = Round::new(ring, images, series.rows().take(precision))?;
        let Round { sum, largest, missing, .. } = round;
        if missing == 0 && (sum <= dy || ring.is_bundle()) {
            let candidates = scaled(ring, problem, round.candidates.view().take(largest + 1))?;
            if let Some(factors) = series.prove(ring, problem, candidates, None)? {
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
        if method == Method::Auto
            && !ring.is_bundle()
            && round.division_pays(problem)
            && let Some(candidates) = round.completed_by_division(ring, problem)?
            && let Some(factors) =
                series.prove(ring, problem, scaled(ring, problem, candidates.view())?, None)?
        {
            return Ok(Some(factors));
        }
        let share = if missing > 0 { (dy - sum).div_ceil(missing) } else { precision - largest };
        bound = share.max(bound + 1 + bound / 8).min(dy);
    }
}

/// The candidates, each times the constant that makes its row 0 its image.
fn scaled(ring: &Ring, problem: &Problem, candidates: Rows) -> Fallible<Matrix> {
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
    Ok(scaled)
}
