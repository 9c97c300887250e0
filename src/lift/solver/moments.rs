//! The solutions of a Diophantine equation from the values of its right side c.
//!
//! With M the product of the images, the solution for an image g is sigma = c / (M / g) mod g. The
//! moments of a polynomial v are the first terms of (v mod g) / g in powers of 1/x. By the residue
//! theorem, a weighted sum of s^j v(s) / g(s) over the samples s is moment j of v times a fixed unit,
//! so one matrix serves all the images. A Bezoutian then takes the moments of c to sigma.
//!
//! For one image g, the equation itself gives the values of sigma: they are those of
//! c g / M less the sum of sigma_i g / g_i over the other images.

use super::slots::Slots;
use crate::arena::{Block, Fallible};
use crate::cost;
use crate::lift::problem::Images;
use crate::poly::Samples;
use crate::ring::{Matrix, Ring};
use crate::simd::{Bezout, Mode, Rows, RowsMut};
use crate::workspace::Step;

pub struct Moments {
    pub slots: Slots,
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
    /// The last solutions, each in its slot.
    last: Block,
}

/// The images that are solved for, in rows of whole vectors. The rows of `values` receive the values
/// of those, and then of any that is divided out.
fn evaluate_images(
    ring: &Ring,
    samples: &Samples,
    slots: Slots,
    images: Images,
    values: RowsMut,
) -> Fallible<Matrix> {
    let len = slots.solved_degree + 1;
    let mut padded = Matrix::zeros(ring.arena(), slots.solved, ring.padded(len) * ring.width)?;
    let (first, mut last) = values.split_rows(slots.solved);
    for (i, image) in images.iter(ring).enumerate() {
        match slots.place(i) {
            Some(place) => padded.edit().row(place)[..image.len()].copy_from_slice(image),
            None => samples.evaluate(
                ring,
                last.reborrow(),
                Rows::single(image),
                samples.centre,
                samples.all(),
            )?,
        }
    }
    let solved = padded.view().columns(0..len * ring.width);
    samples.evaluate(ring, first, solved, samples.centre, samples.all())?;
    Ok(padded)
}

impl Moments {
    /// For monic images, and about so many `steps`. The rows of `values` receive their values, in the
    /// order of the slots. None if an image vanishes at a sample, or if a remainder in Euclid's
    /// algorithm drops by more than one degree, as one does where two images share a factor.
    pub fn new(
        ring: &Ring,
        samples: &Samples,
        slots: Slots,
        images: Images,
        mut values: RowsMut,
        steps: usize,
    ) -> Fallible<Option<Self>> {
        let arena = ring.arena();
        let width = ring.width;
        let Slots { solved: n, solved_degree: largest, slot, .. } = slots;
        let degrees = || slots.solved_factors().map(|i| images.degrees[i]).enumerate();
        let padded = evaluate_images(ring, samples, slots, images, values.reborrow())?;
        let (padded, values) = (padded.view(), values.view());
        let mut cofactors = Matrix::new(arena, n + 1, values.row_len())?;
        ring.zp.cofactors(cofactors.edit().rows(0..slots.n), values);
        let (mut cofactors, spare) = cofactors.edit().split_rows(n);
        let spare = spare.into_row(0);
        let product = &mut *spare;
        ring.zp.mul_pointwise(product, cofactors.view().row(0), values.row(0));
        // At each sample, `inverse` is K / M, where K is the product of the values of M at all samples.
        let mut inverse = arena.take(product.len())?;
        ring.zp.all_but_one(&mut inverse, product, width);
        // One inversion serves a constant for each solved image, and K if an image is divided out.
        let mut memory = ring.take(n + 1)?;
        let constant = ring.at_mut(&mut memory, n);
        ring.zp.mul_pointwise(constant, ring.at(product, 0), ring.at(&inverse, 0));
        if !ring.require_unit(constant) {
            return Ok(None);
        }
        let units = &mut memory[..slots.n * width];
        let mut reciprocals = Matrix::new(arena, n, inverse.len())?;
        ring.zp.products(reciprocals.edit(), cofactors.view(), Rows::repeated(&inverse, n), 1);
        if samples.centre > 0 {
            // The values of each image are over x^centre. A cofactor has one such power less than c.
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
        if units.chunks_exact(width).any(|unit| !ring.require_unit(unit)) {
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
        let last = arena.take(n * slot)?;
        Ok(Some(Self { slots, reciprocals, solutions, is_direct, ratios, moments, scratch, last }))
    }

    /// As `ValueSolver::solve`. If an image is divided out, all the `values` become those of the
    /// solutions, and that image's are `deferred`.
    #[inline]
    pub fn solve(
        &mut self,
        ring: &Ring,
        samples: &Samples,
        degrees: &[usize],
        mut values: RowsMut,
        [mut out, deferred]: [&mut [u64]; 2],
    ) -> Fallible<()> {
        let slots = self.slots;
        self.solve_slots(ring, samples, values.row(slots.n - 1));
        for (i, degree) in degrees.iter().enumerate() {
            let own = out.split_off_mut(..degree * ring.width).unwrap_or_default();
            if let Some(place) = slots.place(i) {
                own.copy_from_slice(&self.last[place * slots.slot..][..own.len()]);
            }
        }
        if let Some(ratios) = &self.ratios {
            let times = &ring.space.times;
            let solved = values.reborrow().rows(0..slots.solved);
            times.record(Step::Evaluation, || self.evaluate(ring, samples, solved))?;
            times.record(Step::Solving, || {
                ring.zp.combine_into_last(values.reborrow(), ratios.view())
            });
            deferred.copy_from_slice(values.row(slots.solved));
        }
        Ok(())
    }

    /// The rows of `values` receive those of the last solutions that have slots.
    #[inline]
    pub fn evaluate(&self, ring: &Ring, samples: &Samples, values: RowsMut) -> Fallible<()> {
        let Slots { solved, solved_degree, slot, .. } = self.slots;
        let last = Rows::strided(&self.last, solved, solved_degree * ring.width, slot);
        samples.evaluate(ring, values, last, samples.centre, samples.all())
    }

    /// Fills the slots with the solutions for the c that has these values.
    #[inline]
    fn solve_slots(&mut self, ring: &Ring, samples: &Samples, values: &[u64]) {
        let times = &ring.space.times;
        let out = RowsMut::single(&mut self.last);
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
            ring.zp.block_product(out, operands, last, [ring.width, self.slots.slot])
        });
    }
}

/// Whether the moments and the Bezoutians should be multiplied into one matrix. A step then takes more
/// products but fewer calls. Forming the matrix takes about as many steps as a slot has words.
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

/// The values of each -g / g_i, then those of g / M. `last` has those of g / K.
fn ratios_of(ring: &Ring, last: &[u64], inverse: &[u64], reciprocals: Rows) -> Fallible<Matrix> {
    let count = reciprocals.count();
    let mut ratios = Matrix::new(ring.arena(), count + 1, last.len())?;
    let (others, own) = ratios.edit().split_rows(count);
    ring.zp.products(own, Rows::single(last), Rows::single(inverse), 1);
    ring.zp.products(others, Rows::repeated(&ring.negated(last)?, count), reciprocals, 1);
    Ok(ratios)
}
