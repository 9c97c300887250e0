//! Evaluation and interpolation on the grid x = ±1, ±2, ...
//!
//! f(±b) = even(b^2) ± b * odd(b^2), so each costs two matrices of half the size. A row of values
//! holds those at the positive samples, then those at the negative ones.

use crate::arena::{Fallible, Shared};
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut, Scalars};
use crate::workspace::Shelf;
use std::ops::Range;

pub struct Grid {
    pairs: usize,
    /// Row k holds the powers k of the positive samples, prepared and padded with zeros.
    powers: Matrix,
    /// Row b holds the even or the odd coefficients that f(b) ± f(-b) contributes.
    lagrange: [Matrix; 2],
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
        let arena = ring.arena();
        let mut powers = Matrix::zeros(arena, 2 * pairs + 2, pairs.next_multiple_of(8))?;
        for b in 1..=pairs {
            let mut power = 1;
            for exponent in 0..2 * pairs + 2 {
                powers.edit().row(exponent)[b - 1] = power;
                power = zp.mul(power, b as u64);
            }
        }
        let squares = powers.view().row(2);
        let vanishing = squares[..pairs]
            .iter()
            .try_fold(ring.one()?, |poly, &z| ring.mul(&poly, &[zp.neg(z), 1]))?;
        let mut lagrange = [Matrix::new(arena, pairs, pairs)?, Matrix::new(arena, pairs, pairs)?];
        let mut basis = ring.take(pairs)?;
        for (row, &z) in squares[..pairs].iter().enumerate() {
            let mut coefficient = 0;
            let mut value = 0;
            let b = row as u64 + 1;
            for degree in (0..pairs).rev() {
                coefficient = zp.add(zp.mul(coefficient, z), vanishing[degree + 1]);
                basis[degree] = coefficient;
                value = zp.add(zp.mul(value, z), coefficient);
            }
            let odd_scale = zp.inv(zp.mul(value, zp.add(b, b)));
            for (table, scale) in lagrange.iter_mut().zip([zp.mul(odd_scale, b), odd_scale]) {
                zp.row_product(table.edit().row(row), &[scale], &basis, 0, Mode::Set);
            }
        }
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
        scratch: &mut [u64],
    ) {
        let zp = ring.zp;
        let pairs = self.pairs;
        let (sums, differences) = values.split_at_mut(values.len() / 2);
        zp.butterflies(RowsMut::single(sums), RowsMut::single(differences));
        let halves = self.lagrange.iter().zip([&*sums, &*differences]);
        if ring.width == 1 {
            let (even, odd) = scratch[..2 * pairs].split_at_mut(pairs);
            for ((table, weights), out) in halves.zip([&mut *even, &mut *odd]) {
                let weights = Rows::single(&weights[..pairs]).into();
                zp.matrix_product(RowsMut::single(out), weights, table.view(), Mode::Set);
            }
            return zp.sub_interleaved(poly, even, odd);
        }
        for (parity, (table, weights)) in halves.enumerate() {
            let out = ring.column_mut(poly).every(parity, 2);
            let table = Scalars::from(table.view().columns(0..out.count())).transposed();
            zp.matrix_product(out, table, ring.column(weights), Mode::Sub);
        }
    }
}
