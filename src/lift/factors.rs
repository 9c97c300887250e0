//! From power series to polynomial factors: how far to lift, and when to give up.

use super::plan::{DegreeSum, Goal, Method, slab};
use super::problem::Problem;
use super::proof::{Degrees, Factors};
use super::series::{Series, check_images};
use super::{leading, tiny};
use crate::arena::Fallible;
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;

/// The factors that lift the images, if there are any. `leads` prescribes their leading
/// coefficients in x, one in each column; the content is then 1.
pub fn lift(
    ring: &Ring,
    problem: &Problem,
    leads: Option<Rows>,
    method: Method,
) -> Result<Option<Factors>, Error> {
    if method == Method::Auto
        && let Some(factors) = tiny::lift(ring, problem, leads)?
    {
        return Ok(Some(factors));
    }
    let factors = match leads.is_none() && ring.len(&problem.lead) > 1 {
        true => leading::lift(ring, problem, method)?,
        false => lift_known_leads(ring, problem, leads, method)?,
    };
    if factors.is_none() {
        check_images(ring, problem)?;
    }
    Ok(factors)
}

/// At the precision where the series times their leading coefficients have degrees that sum to that
/// of A, they are the only candidates.
fn lift_known_leads(
    ring: &Ring,
    problem: &Problem,
    given: Option<Rows>,
    method: Method,
) -> Result<Option<Factors>, Error> {
    let images = problem.images;
    let dy = problem.dy();
    let tops = images.tops(ring)?;
    let shifted = given.map(|given| shifted_leads(ring, given, problem.alpha)).transpose()?;
    let leads = shifted.as_ref().map_or(ring.column(&tops), Matrix::view);
    let bound =
        images.fair_share(dy).max(problem.likely_degree).max(ring.count(leads.row_len()) - 1);
    let mut precision = bound.min(dy) + 1;
    // The lanes of a bundle differ in their degrees, so no sum of degrees rules all of them out.
    let degree_limit = if given.is_none() && !ring.is_bundle() { dy } else { usize::MAX };
    let goal = Goal { expected: precision, reach: dy + 1, degree_limit };
    let _slab = slab::open(ring, problem, method, goal)?;
    let mut series = Series::for_proof(ring, problem, method, goal)?;
    while series.advance(ring, problem, precision)? == DegreeSum::Allowed {
        let candidates = series.candidates(ring, images, leads, precision, dy)?;
        let degrees = Degrees::of(ring, images, candidates.view());
        if degrees.can_be(ring, dy) {
            return Ok(series.prove(ring, problem, candidates, given)?);
        }
        let Some(bound) = degrees.next_bound(images, dy) else { break };
        precision = bound + 1;
    }
    Ok(None)
}

/// A row for each column of `leads`, in powers of y - alpha.
fn shifted_leads(ring: &Ring, leads: Rows, alpha: &[u64]) -> Fallible<Matrix> {
    let leads = leads.take(ring.trimmed_rows(leads).count().max(1));
    let mut shifted = Matrix::new(ring.arena(), leads.count(), leads.row_len())?;
    ring.shift(shifted.edit(), leads, 0, alpha)?;
    ring.transposed(shifted.view())
}
