//! The Diophantine solver on values.
//!
//! With M the product of the images, the solution for g is c / (M / g) mod g. The values of c / g
//! give its moments by one matrix that all images share, and a Bezoutian takes those to the solution.

use crate::arena::{Block, Fallible};
use crate::lift::images::Images;
use crate::poly::Samples;
use crate::ring::{Matrix, Ring};
use crate::simd::{Bezout, Rows, RowsMut};
use crate::workspace::Step;

pub struct Solver {
    /// Row i holds the values of 1 / g_i, times a constant that the Bezoutians cancel.
    reciprocals: Matrix,
    /// Side by side, each in a slot.
    bezoutians: Matrix,
    /// A row of n elements for each row of the Bezoutians.
    moments: Block,
    scratch: Block,
    slot: usize,
}

impl Solver {
    /// `padded` has the images in rows of whole vectors, `values` their values and `product` those
    /// of M. A solution has a `slot` of words. Also inverts the `units` after the first n, which
    /// share its inversion. None if one is zero, M is at a sample, or Euclid's algorithm is unlucky.
    pub fn new(
        ring: &Ring,
        samples: &Samples,
        (images, padded): (Images, Rows),
        (values, product): (Rows, &[u64]),
        slot: usize,
        units: &mut [u64],
    ) -> Fallible<Option<Self>> {
        let arena = ring.arena();
        let width = ring.width;
        let n = images.count();
        let largest = images.degrees.iter().copied().max().unwrap_or(0);
        let mut inverse = arena.take(product.len())?;
        ring.zp.all_but_one(&mut inverse, product, width);
        if ring.retire_zero(ring.at(product, 0)).none()
            || ring.retire_zero(ring.at(&inverse, 0)).none()
        {
            return Ok(None);
        }
        let mut cofactors = Matrix::new(arena, n, product.len())?;
        ring.zp.cofactors(cofactors.edit(), values);
        let mut reciprocals = Matrix::new(arena, n, product.len())?;
        ring.zp.products(reciprocals.edit(), cofactors.view(), Rows::repeated(&inverse, n), 1);
        if samples.centre > 0 {
            // A cofactor lacks the centre of one factor, which the values of 1 have.
            let one = RowsMut::single(&mut inverse);
            samples.evaluate(
                ring,
                one,
                Rows::single(&ring.one()?),
                samples.centre,
                samples.all(),
            )?;
            cofactors.edit().into_rows().for_each(|row| ring.zp.scale_pointwise(row, &inverse));
        }
        let mut moments = ring.take(largest * n)?;
        let mut scratch = ring.take(n * samples.scratch_len(ring))?;
        let out = RowsMut::new(&mut moments, largest, n * width);
        samples.moments(ring, out, [cofactors.view(), reciprocals.view()], &mut scratch);

        let len = padded.row_len();
        let mut memory: Block = arena.zeros(n * len + Bezout::scratch_len(len, width))?;
        let (inverses, work) = memory.split_at_mut(n * len);
        let mut inverses = RowsMut::new(inverses, n, len);
        for (i, &degree) in images.degrees.iter().enumerate() {
            let job = Bezout { g: padded.row(i), degree, width, scratch: work };
            let results = [inverses.row(i), ring.at_mut(units, i)];
            ring.zp.invert_by_moments(
                job,
                ring.column_of(Rows::new(&moments, largest, n * width), i),
                results,
            );
            ring.space.tick(8 * degree * len)?;
        }
        if units.chunks_exact(width).any(|unit| ring.retire_zero(unit).none()) {
            return Ok(None);
        }
        ring.invert_all(units)?;
        let mut bezoutians = Matrix::new(arena, largest, n * slot)?;
        if images.degrees.iter().any(|&degree| degree < largest) {
            bezoutians.edit().clear();
        }
        for (i, &degree) in images.degrees.iter().enumerate() {
            let job = Bezout { g: padded.row(i), degree, width, scratch: work };
            let out = bezoutians.edit().columns(i * slot..(i + 1) * slot);
            ring.zp.bezoutian(job, out, inverses.row(i), ring.at(units, i));
        }
        Ok(Some(Self { reciprocals, bezoutians, moments, scratch, slot }))
    }

    /// `out` receives the solutions, each in a slot, for the c with these values.
    #[inline]
    pub fn solve(&mut self, ring: &Ring, samples: &Samples, out: &mut [u64], values: &[u64]) {
        let times = &ring.space.times;
        let quotients = [Rows::repeated(values, self.reciprocals.count()), self.reciprocals.view()];
        let last = self.bezoutians.count() - 1;
        let len = self.reciprocals.count() * ring.width;
        let mut moments = RowsMut::new(&mut self.moments, last + 1, len);
        times.record(Step::Interpolation, || {
            samples.moments(ring, moments.reborrow(), quotients, &mut self.scratch)
        });
        let operands = (moments.view(), Some(self.bezoutians.view()));
        times.record(Step::Solving, || {
            ring.zp.block_product(RowsMut::single(out), operands, last, [ring.width, self.slot])
        });
    }
}
