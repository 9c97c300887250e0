//! From power series to factors whose leading coefficients in x are not known.

use super::candidates::{Degrees, Factors, fair_share, prove};
use super::images::Images;
use super::leading::{Search, reconstruct};
use super::plan::{Goal, Method, levels};
use super::problem::Problem;
use super::series::Series;
use crate::arena::{Fallible, List};
use crate::cost;
use crate::error::Error;
use crate::poly::{exact_quotient, remove_row_content};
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
        if guesses.is_some()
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

/// What the series give at one precision.
struct Round {
    /// Scaled arbitrarily. Those that are missing are zero.
    candidates: Matrix,
    /// Of the degrees in y of the others.
    sum: usize,
    largest: usize,
    missing: usize,
    /// The factor that is the most in doubt: one that is missing, or else the largest.
    doubtful: usize,
}

impl Round {
    fn new(ring: &Ring, images: Images, series: Rows) -> Fallible<Self> {
        let candidates = Matrix::new(ring.arena(), series.count(), images.words.len())?;
        let mut round = Self { candidates, sum: 0, largest: 0, missing: 0, doubtful: 0 };
        for (i, (span, tail)) in images.spans(ring).zip(images.tail_spans(ring)).enumerate() {
            let mut out = round.candidates.edit().columns(span);
            let Some(degree) = reconstruct(ring, out.reborrow(), series.columns(tail))? else {
                out.clear();
                round.missing += 1;
                round.doubtful = i;
                continue;
            };
            if round.missing == 0 && degree > round.largest {
                round.doubtful = i;
            }
            round.sum += degree;
            round.largest = round.largest.max(degree);
        }
        Ok(round)
    }

    /// Whether one factor alone is in doubt, and is quicker to divide out than to lift.
    fn division_pays(&self, problem: &Problem) -> bool {
        let others = if self.missing == 0 { self.sum - self.largest } else { self.sum };
        let degree = problem.dy().saturating_sub(others);
        let lifting = levels(problem.images.count()) * degree as f64;
        self.missing <= 1 && lifting >= cost::DIVISION_LEVELS * problem.dy() as f64
    }

    /// The candidates, with the doubtful one replaced by the primitive part of what the others leave
    /// of A. None if they do not divide it.
    fn completed_by_division(&self, ring: &Ring, problem: &Problem) -> Fallible<Option<Matrix>> {
        let arena = ring.arena();
        let known = self.candidates.view().take(self.largest + 1);
        let mut unshifted = Matrix::new(arena, known.count(), known.row_len())?;
        ring.shift(unshifted.edit(), known, 0, &ring.negated(problem.alpha)?)?;
        let spans = List::collect(arena, problem.images.spans(ring))?;
        let own = &spans[self.doubtful];
        let others = spans.iter().filter(|&span| span != own);
        let others = others.map(|span| ring.trimmed_rows(unshifted.view().columns(span.clone())));
        let product = ring.mul_many(&List::collect(arena, others)?)?;
        let Some(quotient) = exact_quotient(ring, problem.a, product.view())? else {
            return Ok(None);
        };
        let mut columns = ring.transposed(quotient.view())?;
        remove_row_content(ring, &mut columns)?;
        let last = ring.transposed(columns.view())?;
        let mut all = Matrix::new(arena, known.count().max(last.count()), known.row_len())?;
        all.edit().assign(known);
        ring.shift(all.edit().columns(own.clone()), last.view(), 0, problem.alpha)?;
        Ok(Some(all))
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
