//! The checks of a proof: the images, the leading coefficients and the product.

use super::spot_check;
use crate::arena::Fallible;
use crate::cost;
use crate::cost::depth;
use crate::lift::problem::Problem;
use crate::poly::Samples;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};
use crate::workspace::{Step, unpredictable};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Words of values that are checked together, so that their columns stay in the cache.
const VALUES_PER_PASS: usize = 128;

/// Whether `factors`, side by side like the images, give the images at alpha. If `scaled`, each may
/// be off by a constant.
pub fn has_images(ring: &Ring, problem: &Problem, factors: Rows, scaled: bool) -> Fallible<bool> {
    let images = problem.images;
    let mut values = ring.arena().take(images.words.len())?;
    ring.shift(RowsMut::single(&mut values), factors, 0, problem.alpha)?;
    if !scaled {
        ring.zp.apply(&mut values, images.words, Mode::Sub);
        return Ok(ring.require_zero(&values));
    }
    let mut crossed = ring.arena().take(values.len())?;
    for span in images.spans(ring) {
        let image = &images.words[span.clone()];
        let value = &values[span.clone()];
        if !ring.require_unit(ring.top(value)) {
            return Ok(false);
        }
        ring.mul_range(&mut crossed[span.clone()], value, ring.top(image), 0, Mode::Set)?;
        ring.mul_range(&mut crossed[span], image, ring.top(value), 0, Mode::Sub)?;
    }
    Ok(ring.require_zero(&crossed))
}

/// Whether the factors have the leading coefficients in the columns of `leads`, and no content.
pub fn has_leads(ring: &Ring, factors: &[Rows], content: &[u64], leads: Rows) -> bool {
    let has_lead = |(i, factor): (usize, &Rows)| {
        let own = ring.column_of(*factor, ring.count(factor.row_len()) - 1);
        let wanted = ring.column_of(leads, i);
        ring.require_equal(own, wanted)
    };
    ring.is_one(content) && factors.iter().enumerate().all(has_lead)
}

/// The product of the leaves of a balanced tree.
fn balanced_product(
    factors: &[Rows],
    leaf: &impl Fn(&Rows) -> Fallible<Matrix>,
    multiply: &impl Fn(Rows, Rows) -> Fallible<Matrix>,
) -> Fallible<Matrix> {
    if let [factor] = factors {
        return leaf(factor);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    multiply(
        balanced_product(left, leaf, multiply)?.view(),
        balanced_product(right, leaf, multiply)?.view(),
    )
}

/// The values of A at the samples: a row for each power of y.
pub struct Values {
    samples: Samples,
    rows: Matrix,
}

impl Values {
    pub fn new(ring: &Ring, samples: &Samples, a: Rows) -> Fallible<Self> {
        let mut rows = Matrix::new(ring.arena(), a.count(), samples.len() * ring.width)?;
        let evaluate = || samples.evaluate_products(ring, rows.edit(), a);
        ring.space.times.record(Step::ValuesOfA, evaluate)?;
        Ok(Self { samples: samples.clone(), rows })
    }

    pub fn view(&self) -> Rows<'_> {
        self.rows.view()
    }

    /// The difference has degree below dx in x, so it is zero if it vanishes at dx values of x.
    fn are_those_of(&self, ring: &Ring, factors: &[Rows]) -> Fallible<bool> {
        let samples = &self.samples;
        let a = self.view();
        let run = samples.all().len();
        let step = ring.padded(ring.count(VALUES_PER_PASS / samples.runs()).max(4));
        let agrees = AtomicBool::new(true);
        let passes = (0..run).step_by(step).map(|start| start..run.min(start + step));
        let check = |ring: &Ring, places: Range<usize>| {
            let len = places.len() * ring.width;
            let matrix = |count| Matrix::new(ring.arena(), count, samples.runs() * len);
            let evaluate = |poly: &Rows| {
                let mut out = matrix(poly.count())?;
                let centre = if poly.row_len() == ring.width { 0 } else { samples.centre };
                samples.evaluate(ring, out.edit(), *poly, centre, places.clone())?;
                Ok(out)
            };
            let multiply = |a: Rows, b: Rows| {
                let mut out = matrix(a.count() + b.count() - 1)?;
                ring.mul_word_columns(out.edit(), a, b)?;
                Ok(out)
            };
            let product = balanced_product(factors, &evaluate, &multiply)?;
            let agrees_in_run = |index: usize| {
                let start = (index * run + places.start) * ring.width;
                let own = product.view().columns(index * len..(index + 1) * len);
                ring.require_equal(own, a.columns(start..start + len))
            };
            let all_agree = match places.len() == run {
                true => ring.require_equal(product.view(), a),
                false => (0..samples.runs()).all(agrees_in_run),
            };
            if !all_agree {
                agrees.store(false, Relaxed);
            }
            Ok(())
        };
        ring.for_each(a.count() * a.row_len() * (a.count() + run) / 2, passes, check)?;
        Ok(agrees.into_inner())
    }
}

/// Nanoseconds for each coefficient of A in the proof for n factors of at most the `largest` degree in
/// x: on samples, and by transforms.
fn costs(ring: &Ring, [dx, rows]: [usize; 2], n: usize, largest: usize) -> [f64; 2] {
    let (order, product) = Samples::product_cost(ring, dx, n, largest);
    let in_x = cost::PROOF_PRODUCTS_IN_X * dx as f64 / order as f64;
    let in_y = cost::PROOF_PRODUCTS_IN_Y
        * rows as f64
        * cost::karatsuba_share(rows / 2, ring.product_cost());
    let transforms =
        cost::TRANSFORMS_PER_PROOF + cost::TRANSFORMS_PER_PROOF_LEVEL * depth(n, dx, largest);
    // Long rows are truncated, so a coefficient costs what it does in a transform that is full.
    let len = if dx < cost::TRUNCATED_ROWS_FROM { dx } else { dx.next_power_of_two() };
    [(in_x + in_y) * product, transforms * ring.bivariate_spectral_cost(len, rows)]
}

/// Whether the proof for n factors, of at most the `largest` degree in x, is on samples.
pub fn takes_samples(ring: &Ring, [dx, rows]: [usize; 2], n: usize, largest: usize) -> bool {
    let is_quicker = || {
        let [on_samples, by_transforms] = costs(ring, [dx, rows], n, largest);
        on_samples < by_transforms && dx.min(rows - 1) < cost::UNSAMPLED_FROM * n
    };
    let is_small = ring.is_bundle() || dx + rows <= cost::ALWAYS_SAMPLED;
    Samples::exist(ring, dx) && (is_small || is_quicker())
}

/// Whether the proof of this problem, with n images that are not constant, will need the values of A.
pub fn wants_values(ring: &Ring, problem: &Problem, n: usize) -> bool {
    let dx = problem.dx(ring);
    spot_check::points(ring, problem.check_bits, [dx, problem.dy()]).is_none()
        && takes_samples(ring, [dx, problem.a.count()], n, problem.images.largest_degree())
}

/// Whether A is the product of `factors`. Their degrees in x sum to that of A, and their
/// leading coefficients in x multiply to its own. `values` are those of A, if they are at hand.
pub fn is_product(
    ring: &Ring,
    problem: &Problem,
    factors: &[Rows],
    values: Option<&Values>,
) -> Fallible<bool> {
    let a = problem.a;
    let dx = problem.dx(ring);
    let rows = factors.iter().map(|factor| factor.count() - 1).sum::<usize>() + 1;
    if rows != a.count() && !ring.is_bundle() {
        return Ok(false);
    }
    if let Some(values) = values {
        return values.are_those_of(ring, factors);
    }
    if let Some(count) = spot_check::points(ring, problem.check_bits, [dx, a.count() - 1])
        && let Some(random) = unpredictable()
    {
        return spot_check::agrees(ring, a, factors, count, random);
    }
    let degrees = || factors.iter().map(|factor| ring.count(factor.row_len()) - 1);
    let n = degrees().filter(|&degree| degree > 0).count();
    let largest = degrees().max().unwrap_or(0);
    if factors.len() > 1 && takes_samples(ring, [dx, rows], n, largest) {
        let samples = Samples::new(ring, dx, n, largest, 0)?;
        return Values::new(ring, &samples, a)?.are_those_of(ring, factors);
    }
    if let [factor] = *factors {
        return Ok(ring.require_equal(factor, a));
    }
    ring.with_half_products(factors, |left, right| ring.has_product(left, right, a))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arena::Source;
    use crate::lift::Images;
    use crate::simd::{Isa, Zp};
    use crate::workspace::Workspace;

    #[test]
    fn the_right_product_is_not_enough() {
        let space = Workspace::new(Isa::Avx512, Source::Global).unwrap();
        let zp = Zp::new(7, Isa::Avx512);
        let ring = Ring::new(&space, &zp);
        // (x + y)(x + 2y + 1), which is (x + 2)(x + 5) at y = 2.
        let a = Rows::new(&[0, 1, 1, 1, 3, 0, 2, 0, 0], 3, 3);
        let images = Images { words: &[2, 1, 5, 1], degrees: &[1, 1] };
        let problem = Problem::new(&ring, &[2], a, images).unwrap();
        let verdicts = |factors: &[u64]| {
            let factors = Rows::new(factors, 2, 4);
            let halves = [factors.columns(0..2), factors.columns(2..4)];
            [
                is_product(&ring, &problem, &halves, None).unwrap(),
                has_images(&ring, &problem, factors, false).unwrap(),
                has_images(&ring, &problem, factors, true).unwrap(),
            ]
        };
        assert_eq!(verdicts(&[0, 1, 1, 1, 1, 0, 2, 0]), [true, true, true]);
        assert_eq!(verdicts(&[1, 1, 0, 1, 2, 0, 1, 0]), [true, false, false], "exchanged");
        assert_eq!(verdicts(&[0, 2, 4, 4, 2, 0, 1, 0]), [true, false, true], "scaled");
        assert_eq!(verdicts(&[2, 1, 1, 1, 0, 0, 2, 0]), [false, true, true], "another lift");
    }
}
