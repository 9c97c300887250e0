//! Evaluation and interpolation on the grid x = ±1, ±2, ...
//!
//! f(±b) = even(b^2) ± b * odd(b^2), so each costs two matrices of half the size. A row of values
//! holds those at the positive samples, then those at the negative ones.

use super::lagrange::Lagrange;
use crate::arena::{Fallible, Shared};
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};
use crate::workspace::Shelf;
use std::ops::Range;

pub struct Grid {
    pairs: usize,
    /// Row k holds the powers k of the positive samples, prepared and padded with zeros.
    powers: Matrix,
    lagrange: Lagrange,
}

impl Grid {
    /// The tables are quadratic in size, so more samples than this are never used.
    pub const MAX_COUNT: usize = 1024;

    /// Whether the field has `count` samples of this kind.
    pub fn exists(ring: &Ring, count: usize) -> bool {
        !ring.is_extension()
            && count <= Self::MAX_COUNT
            && (count.next_multiple_of(2) as u64) < ring.zp.value()
    }

    /// At least `count` > 0 samples; polynomials of degree up to `count` can be evaluated.
    pub fn get(ring: &Ring, count: usize) -> Fallible<Shared<Self>> {
        let pairs = count.div_ceil(2);
        ring.table(
            Shelf::Grids,
            |grid: &Self| grid.pairs == pairs,
            || Self::new(&ring.base(), pairs),
        )
    }

    fn new(ring: &Ring, pairs: usize) -> Fallible<Self> {
        let zp = ring.zp;
        let mut powers = Matrix::zeros(ring.arena(), 2 * pairs + 2, pairs.next_multiple_of(8))?;
        for b in 1..=pairs {
            let mut power = 1;
            for exponent in 0..2 * pairs + 2 {
                powers.edit().row(exponent)[b - 1] = power;
                power = zp.mul(power, b as u64);
            }
        }
        let lagrange = Lagrange::new(ring, &powers.view().row(1)[..pairs], 0)?;
        zp.form(pairs, pairs + 1).prepare(powers.edit());
        Ok(Self { pairs, powers, lagrange })
    }

    /// All the pairs of samples. Those past the last true one pad the vectors, and every value
    /// there is zero.
    pub fn all_pairs(&self, ring: &Ring) -> Range<usize> {
        0..ring.padded(self.pairs)
    }

    /// Row i of `values` receives the values of row i of `polys`.
    #[inline]
    pub fn evaluate(&self, ring: &Ring, values: RowsMut, polys: Rows) -> Fallible<()> {
        let powers = self.powers.view().columns(self.all_pairs(ring));
        let form = ring.zp.form(self.pairs, self.pairs + 1);
        form.evaluate_pairs(values, ring.prepared(form, polys, &mut None)?, powers, ring.width);
        Ok(())
    }

    /// Subtracts from `poly` the polynomial of its length that has `values`, which are destroyed.
    #[inline]
    pub fn subtract_interpolant(
        &self,
        ring: &Ring,
        poly: &mut [u64],
        values: &mut [u64],
    ) -> Fallible<()> {
        let mut interpolant = ring.arena().take(poly.len())?;
        let out = RowsMut::single(&mut interpolant);
        self.lagrange.interpolate(ring, out, RowsMut::single(values))?;
        ring.zp.apply(poly, &interpolant, Mode::Sub);
        Ok(())
    }
}
