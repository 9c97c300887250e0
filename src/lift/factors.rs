//! From power series to polynomial factors: how far to lift, and when to give up.

use super::candidates::{Degrees, Factors, fair_share, prove};
use super::plan::{DegreeSum, Goal, Method};
use super::problem::Problem;
use super::proof::takes_samples;
use super::series::Series;
use super::{sampled, tiny, unknown_leads};
use crate::arena::{Block, Fallible, List, OpenSlab};
use crate::cost;
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows};
use crate::transform::Transform;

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
    let _slab = slab_for(ring, problem)?;
    if leads.is_none() && ring.len(&problem.lead) > 1 {
        return unknown_leads::lift(ring, problem, method);
    }
    let columns = leads.map(|leads| {
        let column = |i| ring.gather(ring.trimmed_rows(ring.column_of(leads, i)));
        List::try_collect(ring.arena(), (0..problem.images.count()).map(column))
    });
    let candidates = lift_known_leads(ring, problem, columns.transpose()?.as_deref(), method)?;
    let Some(candidates) = candidates else { return Ok(None) };
    Ok(prove(ring, problem, candidates, leads, None)?)
}

/// The spectra of a large lift's stages take about as much memory as those of its proof, so one
/// slab serves both.
fn slab_for<'a>(ring: &'a Ring, problem: &Problem) -> Fallible<Option<OpenSlab<'a>>> {
    let degrees = problem.images.degrees;
    let dx = problem.dx(ring);
    let rows = problem.a.count();
    let largest = degrees.iter().copied().max().unwrap_or(0);
    let suits = rows * problem.a.row_len() >= cost::SLAB_FROM_WORDS
        && ring.is_base()
        && degrees.len() > 1
        && problem.check_bits.is_none()
        && !takes_samples(ring, [dx, rows], degrees.len(), largest);
    if !suits {
        return Ok(None);
    }
    let spectrum = Transform::product_words(ring, [dx / 2 + 1, dx.div_ceil(2) + 1], rows / 2 + 1);
    let words = (rows + 1) * Matrix::stride(spectrum);
    ring.arena().open_slab(words + words / 64)
}

/// The only candidates, in powers of y - alpha: the series times their leading coefficients, once
/// their degrees sum to that of A.
fn lift_known_leads(
    ring: &Ring,
    problem: &Problem,
    leads: Option<&[Block]>,
    method: Method,
) -> Result<Option<Matrix>, Error> {
    let images = problem.images;
    let dy = problem.dy();
    let arena = ring.arena();
    let longest_lead = leads.into_iter().flatten().map(|lead| ring.len(lead)).max().unwrap_or(0);
    let mut precision = (fair_share(images, dy) + 1).max(longest_lead).min(dy + 1);
    // The lanes of a bundle differ in their degrees, so no sum of degrees rules all of them out.
    let degree_limit = if leads.is_none() && !ring.is_bundle() { dy } else { usize::MAX };
    let mut series = Series::new(
        ring,
        problem,
        method,
        Goal { expected: precision, reach: dy + 1, degree_limit },
    )?;
    let mut shifted_leads = None;
    if let Some(leads) = leads {
        let mut difference =
            leads.iter().try_fold(ring.one()?, |product, lead| ring.mul(&product, lead))?;
        if difference.len() != problem.lead.len() {
            return Ok(None);
        }
        ring.zp.apply(&mut difference, &problem.lead, Mode::Sub);
        if ring.retire_nonzero(&difference).none() {
            return Ok(None);
        }
        shifted_leads = Some(List::try_collect(
            arena,
            leads.iter().map(|lead| ring.shifted(lead, problem.alpha)),
        )?);
    }
    while series.advance(ring, problem, precision)? == DegreeSum::Allowed {
        let mut candidates = Matrix::new(arena, precision, images.words.len())?;
        match &shifted_leads {
            None => series.write(ring, images, candidates.edit())?,
            Some(leads) => {
                for ((span, tail), lead) in
                    images.spans(ring).zip(images.tail_spans(ring)).zip(leads.iter())
                {
                    Series::attach(
                        ring,
                        candidates.edit().columns(span),
                        lead,
                        series.rows().columns(tail),
                    )?;
                }
            }
        }
        let degrees = Degrees::of(ring, images, candidates.view());
        if degrees.can_be(ring, dy) {
            return Ok(Some(candidates));
        }
        let Some(bound) = degrees.next_bound(images, dy) else { break };
        precision = bound + 1;
    }
    Ok(None)
}
