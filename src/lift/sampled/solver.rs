//! The Diophantine solver on values.
//!
//! With M the product of the images, the solution for g is c / (M / g) mod g. The values of c / g
//! give its moments by one matrix that all images share, and a Bezoutian takes those to the solution.
//! For an image that is divided out, the equation gives the values of its solution from the others'.

use super::slots::Slots;
use crate::arena::{Block, Fallible};
use crate::cost;
use crate::poly::Samples;
use crate::ring::{Matrix, Ring};
use crate::simd::{Bezout, Mode, Rows, RowsMut};
use crate::workspace::Step;

pub struct Solver {
    /// Row i holds the values of 1 / g_i, times a constant that the Bezoutians cancel.
    reciprocals: Matrix,
    /// The Bezoutians, side by side, each in a slot. Or if `is_direct`, the solutions for each c
    /// that is 1 at one sample and 0 at the others.
    solutions: Matrix,
    is_direct: bool,
    /// If g is divided out: the values of each -g / g_i, then those of g / M.
    ratios: Option<Matrix>,
    /// A row of elements for each row of the Bezoutians.
    moments: Block,
    scratch: Block,
    slot: usize,
}

impl Solver {
    /// `padded` has the solved images in rows of whole vectors. `values` has the values of all,
    /// and `product` those of M. Also inverts the `units` after one for each image, which share its
    /// inversion. None if one is zero, M is at a sample, or Euclid's algorithm is unlucky.
    /// There will be about so many `steps`.
    pub fn new(
        ring: &Ring,
        samples: &Samples,
        (slots, degrees, padded): (Slots, &[usize], Rows),
        (values, product): (Rows, &[u64]),
        units: &mut [u64],
        steps: usize,
    ) -> Fallible<Option<Self>> {
        let arena = ring.arena();
        let width = ring.width;
        let Slots { solved: n, solved_degree: largest, slot, .. } = slots;
        let degrees = || slots.solved_factors().map(|i| degrees[i]).enumerate();
        let mut inverse = arena.take(product.len())?;
        ring.zp.all_but_one(&mut inverse, product, width);
        // That is this constant over M. Only a division needs it; otherwise its place is taken.
        let constant = ring.at_mut(units, slots.n - 1);
        constant.copy_from_slice(ring.at(product, 0));
        ring.zp.scale_pointwise(constant, ring.at(&inverse, 0));
        if ring.retire_zero(constant).none() {
            return Ok(None);
        }
        let mut cofactors = Matrix::new(arena, n + 1, product.len())?;
        ring.zp.cofactors(cofactors.edit().rows(0..slots.n), values);
        let (mut cofactors, spare) = cofactors.edit().split_rows(n);
        let spare = spare.into_row(0);
        let mut reciprocals = Matrix::new(arena, n, product.len())?;
        ring.zp.products(reciprocals.edit(), cofactors.view(), Rows::repeated(&inverse, n), 1);
        if samples.centre > 0 {
            // A cofactor lacks the centre of one factor, which the values of 1 have.
            let one = ring.one()?;
            let out = RowsMut::single(spare);
            samples.evaluate(ring, out, Rows::single(&one), samples.centre, samples.all())?;
            cofactors.reborrow().into_rows().for_each(|row| ring.zp.scale_pointwise(row, spare));
        }
        let mut moments = ring.take(largest * n)?;
        let mut scratch = ring.take(n * samples.scratch_len(ring))?;
        let out = RowsMut::new(&mut moments, largest, n * width);
        samples.moments(ring, out, [cofactors.view(), reciprocals.view()], &mut scratch);

        let len = padded.row_len();
        let mut memory: Block = arena.zeros(n * len + Bezout::scratch_len(len, width))?;
        let (inverses, work) = memory.split_at_mut(n * len);
        let mut inverses = RowsMut::new(inverses, n, len);
        for (i, degree) in degrees() {
            let job = Bezout { g: padded.row(i), degree, width, scratch: work };
            let own = ring.column_of(Rows::new(&moments, largest, n * width), i);
            ring.zp.invert_by_moments(job, own, [inverses.row(i), ring.at_mut(units, i)]);
            ring.space.tick(8 * degree * len)?;
        }
        if units.chunks_exact(width).any(|unit| ring.retire_zero(unit).none()) {
            return Ok(None);
        }
        ring.invert_all(units)?;

        let is_direct = direct_pays(ring, samples, slots, steps);
        let [count, len] = if is_direct { [n * slot, slot] } else { [largest, n * slot] };
        let mut solutions = Matrix::new(arena, count, len)?;
        let rows_each = if is_direct { slot } else { largest };
        if degrees().any(|(_, degree)| degree < rows_each) {
            solutions.edit().clear();
        }
        for (i, degree) in degrees() {
            let job = Bezout { g: padded.row(i), degree, width, scratch: work };
            let span = i * slot..(i + 1) * slot;
            let all = solutions.edit();
            let out = if is_direct { all.rows(span) } else { all.columns(span) };
            ring.zp.bezoutian(job, out, inverses.row(i), ring.at(units, i));
        }
        if is_direct {
            let bezoutians = solutions.view().columns(0..largest);
            solutions = direct_solutions(ring, samples, bezoutians, reciprocals.view())?;
        }
        let mut ratios = None;
        if slots.divides() {
            ring.mul_range(spare, ring.at(units, n), values.row(n), 0, Mode::Set)?;
            ratios = Some(ratios_of(ring, spare, &inverse, reciprocals.view())?);
        }
        Ok(Some(Self { reciprocals, solutions, is_direct, ratios, moments, scratch, slot }))
    }

    /// `out` receives the solutions, each in a slot, for the c with these values.
    #[inline]
    pub fn solve(&mut self, ring: &Ring, samples: &Samples, out: &mut [u64], values: &[u64]) {
        let times = &ring.space.times;
        let out = RowsMut::single(out);
        if self.is_direct {
            let weights = Rows::single(values).into();
            return times.record(Step::Solving, || {
                ring.zp.matrix_product(out, weights, self.solutions.view(), Mode::Set)
            });
        }
        let quotients = [Rows::repeated(values, self.reciprocals.count()), self.reciprocals.view()];
        let last = self.solutions.count() - 1;
        let len = self.reciprocals.count() * ring.width;
        let mut moments = RowsMut::new(&mut self.moments, last + 1, len);
        times.record(Step::Interpolation, || {
            samples.moments(ring, moments.reborrow(), quotients, &mut self.scratch)
        });
        let operands = (moments.view(), Some(self.solutions.view()));
        times.record(Step::Solving, || {
            ring.zp.block_product(out, operands, last, [ring.width, self.slot])
        });
    }

    /// If an image is divided out, the last of `rows` turns from the values of c to those of its
    /// solution. The others hold the values of the other solutions.
    #[inline]
    pub fn divide(&self, ring: &Ring, rows: RowsMut) {
        if let Some(ratios) = &self.ratios {
            ring.zp.combine_into_last(rows, ratios.view());
        }
    }
}

/// One matrix has more products than the moments take, but saves calls. It takes about as many
/// steps to repay as a slot has words.
fn direct_pays(ring: &Ring, samples: &Samples, slots: Slots, steps: usize) -> bool {
    let entries = (slots.solved * slots.slot * samples.len()) as f64;
    !ring.is_bundle()
        && samples.runs() == 2
        && steps >= slots.slot
        && entries * ring.product_cost() < cost::MAX_DIRECT_SOLUTION_NS
}

/// The moments and the `bezoutians`, which stand one below another, as one matrix. A Bezoutian is
/// symmetric, so its rows as polynomials give the columns of that.
fn direct_solutions(
    ring: &Ring,
    samples: &Samples,
    bezoutians: Rows,
    reciprocals: Rows,
) -> Fallible<Matrix> {
    let weights = samples.weights(ring)?;
    let matrix = |count| Matrix::new(ring.arena(), count, weights.len());
    let mut scales = matrix(reciprocals.count())?;
    ring.zp.products(scales.edit(), reciprocals, Rows::repeated(&weights, reciprocals.count()), 1);
    let mut values = matrix(bezoutians.count())?;
    samples.evaluate(ring, values.edit(), bezoutians, 0, samples.all())?;
    let slot = bezoutians.count() / reciprocals.count();
    let mut columns = matrix(bezoutians.count())?;
    for ((first, out), scale) in columns.edit().row_chunks(slot).zip(scales.view().iter()) {
        let own = values.view().rows(first..first + slot);
        ring.zp.products(out, own, Rows::repeated(scale, slot), 1);
    }
    ring.transposed(columns.view())
}

/// Minus `last` times each of the `reciprocals`, then `last` times `inverse`.
fn ratios_of(ring: &Ring, last: &[u64], inverse: &[u64], reciprocals: Rows) -> Fallible<Matrix> {
    let count = reciprocals.count();
    let mut ratios = Matrix::new(ring.arena(), count + 1, last.len())?;
    let (others, own) = ratios.edit().split_rows(count);
    ring.zp.products(own, Rows::single(last), Rows::single(inverse), 1);
    ring.zp.products(others, Rows::repeated(&ring.negated(last)?, count), reciprocals, 1);
    Ok(ratios)
}
