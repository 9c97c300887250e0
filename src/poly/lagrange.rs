//! Interpolation at pairs of samples ±b. The sums of their values give the even coefficients, and
//! the differences give the odd ones.

use crate::arena::Fallible;
use crate::ring::{Matrix, Ring};
use crate::simd::{Form, Mode, RowsMut, Scalars, Zp};

pub struct Lagrange {
    /// Row b holds the even or the odd coefficients that f(b) ± f(-b) contributes, prepared.
    tables: [Matrix; 2],
    /// Whether the values at each -b have the opposite sign.
    is_odd: bool,
}

impl Lagrange {
    /// For the values of f / x^centre. The squares of the `bases` are distinct units.
    pub fn new(ring: &Ring, bases: &[u64], centre: usize) -> Fallible<Self> {
        let zp = ring.zp;
        let pairs = bases.len();
        let mut squares = ring.take(pairs)?;
        zp.mul_pointwise(&mut squares, bases, bases);
        let vanishing =
            squares.iter().try_fold(ring.one()?, |poly, &z| ring.mul(&poly, &[zp.neg(z), 1]))?;
        let table = || Matrix::zeros(ring.arena(), pairs, pairs.next_multiple_of(8));
        let [mut even, mut odd] = [table()?, table()?];
        let mut scales = ring.take(pairs)?;
        for (index, basis) in even.edit().into_rows().enumerate() {
            ring.space.tick(60 * pairs)?;
            let z = squares[index];
            let mut coefficient = 0;
            let mut value = 0;
            for degree in (0..pairs).rev() {
                coefficient = zp.mul_add(coefficient, z, vanishing[degree + 1]);
                basis[degree] = coefficient;
                value = zp.mul_add(value, z, coefficient);
            }
            scales[index] = zp.mul(zp.add(value, value), bases[index]);
        }
        ring.invert_all(&mut scales)?;
        for (index, &base) in bases.iter().enumerate() {
            let scale = zp.mul(scales[index], zp.pow(base, centre as u64));
            zp.row_product(odd.edit().row(index), &[scale], even.view().row(index), 0, Mode::Set);
            zp.row_product(even.edit().row(index), &[base], odd.view().row(index), 0, Mode::Set);
        }
        let mut tables = [even, odd];
        tables.iter_mut().for_each(|table| Self::form(zp, pairs).prepare(table.edit()));
        Ok(Self { tables, is_odd: centre % 2 == 1 })
    }

    #[inline(always)]
    fn form(zp: &Zp, pairs: usize) -> Form<'_> {
        zp.form(pairs, pairs)
    }

    /// A row of `values` has those at each b in one half, and those at each -b in the other; it is
    /// destroyed. Its row of `out` receives the first coefficients, at most two for each pair or
    /// for its padding.
    #[inline]
    pub fn interpolate(&self, ring: &Ring, mut out: RowsMut, mut values: RowsMut) -> Fallible<()> {
        let pairs = self.tables[0].count();
        let form = Self::form(ring.zp, pairs);
        let half = values.row_len() / 2;
        let (mut sums, mut differences) = values.reborrow().split_columns(half);
        ring.zp.butterflies(sums.reborrow(), differences.reborrow());
        form.prepare(values.reborrow());
        let weights = |parity: usize| {
            let start = half * (parity ^ usize::from(self.is_odd));
            values.view().columns(start..start + pairs * ring.width)
        };
        if ring.width == 1 {
            let len = ring.padded(pairs);
            let mut parts = Matrix::new(ring.arena(), out.count(), 2 * len)?;
            for (parity, (_, part)) in parts.edit().column_chunks(len).enumerate() {
                let table = self.tables[parity].view().columns(0..len);
                form.matrix_product(part, weights(parity).into(), table, false);
            }
            ring.zp.interleave(out, parts.view());
            return Ok(());
        }
        for (parity, table) in self.tables.iter().enumerate() {
            for (out, weights) in out.reborrow().into_rows().zip(weights(parity).iter()) {
                let out = ring.column_mut(out).every(parity, 2);
                let table = Scalars::from(table.view().columns(0..out.count())).transposed();
                form.matrix_product(out, table, ring.column(weights), false);
            }
        }
        Ok(())
    }
}
