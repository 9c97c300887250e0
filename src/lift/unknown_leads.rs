//! From power series to factors whose leading coefficients in x are not known.

use super::candidates::{Degrees, Factors, fair_share, prove};
use super::images::Images;
use super::leading::{Search, reconstruct};
use super::plan::{Goal, Method};
use super::problem::Problem;
use super::series::Series;
use crate::arena::{Fallible, List};
use crate::cost;
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;

/// As `factors::lift`, where lc(A) is not constant.
pub fn lift(ring: &Ring, problem: &Problem, method: Method) -> Result<Option<Factors>, Error> {
    let bound = fair_share(problem.images, problem.dy());
    // The lanes of a bundle have had their guesses on samples.
    let guesses = method == Method::Auto && !ring.is_bundle();
    lift_in_rounds(ring, problem, method, guesses.then_some(Guesses { bound }))
}

/// Searches with a rising bound on the factors' degrees.
struct Guesses {
    bound: usize,
}

impl Guesses {
    /// The next search and its precision, if that is worth trying before precision `end`.
    fn next(&self, ring: &Ring, problem: &Problem, end: usize) -> Option<(Search, usize)> {
        let search = Search::new(ring, self.bound, ring.len(&problem.lead) - 1, 0);
        let precision = search.precision(ring, problem.images);
        let saved_terms = end.checked_sub(precision)? * problem.dx(ring) / problem.images.count();
        let pays =
            search.entries(ring, problem.images) < cost::ENTRIES_PER_LIFTED_TERM * saved_terms;
        (pays && self.bound <= problem.dy()).then_some((search, precision))
    }

    /// Takes the series to less than precision `end`, until it gives candidates of the right degrees.
    fn run(
        &mut self,
        ring: &Ring,
        problem: &Problem,
        series: &mut Series,
        end: usize,
    ) -> Result<Option<Matrix>, Error> {
        let images = problem.images;
        let lead_degree = ring.len(&problem.lead) - 1;
        while let Some((search, precision)) = self.next(ring, problem, end) {
            series.advance(ring, problem, precision)?;
            let tails = images.tail_spans(ring).map(|span| series.rows().columns(span));
            let tails = List::collect(ring.arena(), tails)?;
            let found = search.run(ring, tails.iter().copied())?;
            if let Some(content) = found.content_degree(lead_degree) {
                let candidates =
                    weighted(ring, images, &tails, found.weights.view(), self.bound + 1)?;
                if Degrees::of(ring, images, candidates.view()).can_be(ring, problem.dy() - content)
                {
                    return Ok(Some(candidates));
                }
            }
            self.bound = found.missing_degree(lead_degree).max(self.bound + 1 + self.bound / 3);
        }
        Ok(None)
    }
}

/// The first `count` rows of the monic series times their columns of `weights` and the images' tops.
fn weighted(
    ring: &Ring,
    images: Images,
    tails: &[Rows],
    weights: Rows,
    count: usize,
) -> Fallible<Matrix> {
    let mut candidates = Matrix::new(ring.arena(), count, images.words.len())?;
    for (i, (span, &tail)) in images.spans(ring).zip(tails).enumerate() {
        let weight = ring.trim(ring.gather(ring.column_of(weights, i))?);
        let lead = ring.mul(&weight, ring.top(&images.words[span.clone()]))?;
        Series::attach(ring, candidates.edit().columns(span), &lead, tail)?;
    }
    Ok(candidates)
}

/// At precision 2m + 1, each factor of degree up to m in y can be read off its series. A factor
/// that cannot has a higher degree, and once these bounds pass the degree of A there is no lift.
/// Any `guesses` are tried on the way.
fn lift_in_rounds(
    ring: &Ring,
    problem: &Problem,
    method: Method,
    mut guesses: Option<Guesses>,
) -> Result<Option<Factors>, Error> {
    let images = problem.images;
    let dy = problem.dy();
    let mut bound = fair_share(images, dy);
    let first_guess =
        guesses.as_ref().and_then(|guesses| guesses.next(ring, problem, 2 * bound + 1));
    let expected = first_guess.map_or(2 * bound + 1, |(_, precision)| precision);
    let goal = Goal { expected, reach: 2 * dy + 1, degree_limit: usize::MAX };
    let mut series = Series::new(ring, problem, method, goal)?;
    loop {
        let precision = 2 * bound + 1;
        if let Some(guesses) = &mut guesses {
            guesses.bound = guesses.bound.max(bound);
            if let Some(candidates) = guesses.run(ring, problem, &mut series, precision)? {
                // The proof takes over the memory. It seldom fails, and the lift then starts over.
                drop(series);
                let proven = prove(ring, problem, candidates, None, None)?;
                return if proven.is_some() {
                    Ok(proven)
                } else {
                    lift_in_rounds(ring, problem, method, None)
                };
            }
        }
        series.advance(ring, problem, precision)?;
        let mut candidates = Matrix::new(ring.arena(), precision, images.words.len())?;
        let mut sum = 0;
        let mut largest = 0;
        let mut missing = 0;
        for (span, tail) in images.spans(ring).zip(images.tail_spans(ring)) {
            match reconstruct(ring, candidates.edit().columns(span), series.rows().columns(tail))? {
                Some(degree) => (sum, largest) = (sum + degree, largest.max(degree)),
                None => missing += 1,
            }
        }
        if missing == 0 && (sum <= dy || ring.is_bundle()) {
            let scaled = scale_to_images(ring, images, &candidates, largest + 1)?;
            if let Some(factors) = prove(ring, problem, scaled, None, None)? {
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
        let share = if missing > 0 { (dy - sum).div_ceil(missing) } else { precision - largest };
        bound = share.max(bound + 1 + bound / 8).min(dy);
    }
}

/// The first `count` rows of the candidates, scaled so that row 0 is the images.
fn scale_to_images(
    ring: &Ring,
    images: Images,
    candidates: &Matrix,
    count: usize,
) -> Fallible<Matrix> {
    let mut scaled = Matrix::new(ring.arena(), count, images.words.len())?;
    let mut inverses = ring.take(images.count())?;
    for (inverse, span) in inverses.chunks_exact_mut(ring.width).zip(images.spans(ring)) {
        inverse.copy_from_slice(ring.top(&candidates.view().row(0)[span]));
    }
    ring.invert_all(&mut inverses)?;
    for (inverse, span) in inverses.chunks_exact(ring.width).zip(images.spans(ring)) {
        let scale = ring.mul(inverse, ring.top(&images.words[span.clone()]))?;
        ring.mul_columns(
            scaled.edit().columns(span.clone()),
            &scale,
            candidates.view().columns(span),
            0,
        )?;
    }
    Ok(scaled)
}
