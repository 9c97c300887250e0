//! From power series to polynomial factors: how far to lift, and when to give up.

use super::candidates::{Degrees, Factors, fair_share, prove};
use super::plan::{DegreeSum, Goal, Method};
use super::problem::Problem;
use super::series::Series;
use super::{sampled, slab, tiny, unknown_leads};
use crate::arena::List;
use crate::error::Error;
use crate::ring::Ring;
use crate::simd::{Mode, Rows};

/// The factors that lift the images, if there are any. `leads` prescribes their leading
/// coefficients in x, one in each column; the content is then 1.
pub fn lift(
    ring: &Ring,
    problem: &Problem,
    leads: Option<Rows>,
    method: Method,
) -> Result<Option<Factors>, Error> {
    if method == Method::Auto {
        let survivors = ring.survivors();
        for quick_way in [tiny::lift, sampled::lift] {
            if let Some(factors) = quick_way(ring, problem, leads)? {
                return Ok(Some(factors));
            }
        }
        ring.revive(survivors);
    }
    if leads.is_none() && ring.len(&problem.lead) > 1 {
        return unknown_leads::lift(ring, problem, method);
    }
    lift_known_leads(ring, problem, leads, method)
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
    let arena = ring.arena();
    let lead = |(i, image)| match given {
        Some(given) => ring.gather(ring.trimmed_rows(ring.column_of(given, i))),
        None => arena.copy(ring.top(image)),
    };
    let mut leads = List::try_collect(arena, images.iter(ring).enumerate().map(lead))?;
    let longest_lead = leads.iter().map(|lead| ring.len(lead)).max().unwrap_or(0);
    let mut precision = (fair_share(images, dy) + 1).max(longest_lead).min(dy + 1);
    // The lanes of a bundle differ in their degrees, so no sum of degrees rules all of them out.
    let degree_limit = if given.is_none() && !ring.is_bundle() { dy } else { usize::MAX };
    let goal = Goal { expected: precision, reach: dy + 1, degree_limit };
    let _slab = slab::open(ring, problem, method, goal)?;
    let mut series = Series::new(ring, problem, method, goal)?;
    if given.is_some() {
        let mut difference =
            leads.iter().try_fold(ring.one()?, |product, lead| ring.mul(&product, lead))?;
        if difference.len() != problem.lead.len() {
            return Ok(None);
        }
        ring.zp.apply(&mut difference, &problem.lead, Mode::Sub);
        if ring.retire_nonzero(&difference).none() {
            return Ok(None);
        }
        for lead in leads.iter_mut() {
            *lead = ring.shifted(lead, problem.alpha)?;
        }
    }
    while series.advance(ring, problem, precision)? == DegreeSum::Allowed {
        let candidates = series.candidates(ring, images, &leads, precision, dy)?;
        let degrees = Degrees::of(ring, images, candidates.view());
        if degrees.can_be(ring, dy) {
            drop(series);
            return Ok(prove(ring, problem, candidates, given, None)?);
        }
        let Some(bound) = degrees.next_bound(images, dy) else { break };
        precision = bound + 1;
    }
    Ok(None)
}
