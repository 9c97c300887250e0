//! A box with a single factor needs no lift. Sparse interpolation finds it from about two probes for each
//! term, and one for each term modulo any further prime.

use super::images::{POINT_WORDS, image_at};
use super::prober::Prober;
use crate::arena::{Block, Entry, List, Phase};
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;
use crate::sparse::{Interpolation, Support, recurrence};
use crate::terms::Packing;

/// The probes in the first batch. Each later one adds a share of those so far.
const FIRST_BATCH: usize = 16;
const BATCH_SHARE: usize = 4;

/// Whether the box seems to have a factor that lacks the main variable: one that two images share.
pub fn has_content(
    prime: &Ring,
    prober: &mut Prober,
    point: &[u64],
    main: usize,
    degrees: &[usize],
) -> Result<bool, Error> {
    for variable in (0..degrees.len()).filter(|&variable| variable != main && degrees[variable] > 0)
    {
        let mut point = prime.arena().copy(point)?;
        let mut image = || {
            point[main] = prober.random.below(prime.zp.value());
            image_at(prime, prober, &point, variable, degrees[variable])
        };
        if prime.gcd(&image()?, &image()?)?.len() != 1 {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The values at the `point` times the powers of the `ratios`, which moves the point on.
fn next_values(
    prime: &Ring,
    prober: &mut Prober,
    point: &mut [u64],
    ratios: &[u64],
    count: usize,
) -> Result<Block, Error> {
    let mut values = prime.take(count)?;
    for values in values.chunks_mut(POINT_WORDS.div_ceil(point.len())) {
        let mut points = prime.take(values.len() * point.len())?;
        for out in points.chunks_exact_mut(point.len()) {
            out.copy_from_slice(point);
            prime.zp.scale_pointwise(point, ratios);
        }
        prober.values(prime, &points, values)?;
    }
    Ok(values)
}

/// The terms of a box of these `degrees`, each with its value at the `point` for a coefficient. None after
/// bad luck, or if it is no such polynomial.
pub fn interpolate(
    prime: &Ring,
    prober: &mut Prober,
    point: &[u64],
    packing: Packing,
    degrees: &[usize],
) -> Result<Option<Support>, Error> {
    let arena = prime.arena();
    let interpolation = Interpolation::new(prime, degrees, &mut prober.random)?;
    let ratios = &interpolation.ratios;
    let mut next = arena.copy(point)?;
    let mut values = List::new(arena)?;
    prime.space.report().enter(Phase::Interpolating);
    let found = loop {
        prime.space.report().set(Entry::Terms, values.len() / 2);
        let count = FIRST_BATCH.max(values.len() / BATCH_SHARE);
        next_values(prime, prober, &mut next, ratios, count)?
            .iter()
            .try_for_each(|&value| values.push(arena, value))?;
        if let Some(found) = recurrence(prime, &values, 1)? {
            break found;
        }
        // Values that are no polynomial's have no recurrence. A line shows that, and ends the call.
        if values.len() > BATCH_SHARE * FIRST_BATCH * prober.degree {
            prober.find_degree(prime)?;
        }
    };
    let mut restart = |shift: &[u64], count: usize| {
        let mut start = arena.copy(point)?;
        prime.zp.scale_pointwise(&mut start, shift);
        let values = next_values(prime, prober, &mut start, ratios, count)?;
        Ok(Some(Matrix::copy(arena, Rows::single(&values))?))
    };
    interpolation.terms(prime, packing, Rows::single(&values), &[found], &mut restart)
}

/// The values of those terms at a point modulo another prime. None after bad luck with either prime.
pub fn term_values(
    prime: &Ring,
    prober: &mut Prober,
    point: &[u64],
    support: &Support,
    degrees: &[usize],
) -> Result<Option<Block>, Error> {
    let mut ratios = prime.random_units(&mut prober.random, degrees.len())?;
    ratios
        .iter_mut()
        .zip(degrees)
        .filter(|(_, degree)| **degree == 0)
        .for_each(|(ratio, _)| *ratio = 1);
    let values = next_values(
        prime,
        prober,
        &mut prime.arena().copy(point)?,
        &ratios,
        support.values_needed(),
    )?;
    Ok(support.coefficients(prime, &ratios, Rows::single(&values))?)
}
