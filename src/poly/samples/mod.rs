//! Values of x with a symmetry, so that evaluating takes a half or a quarter of the products.
//!
//! The samples are ±b, or ±b and ±1/b. In the second case a polynomial is first divided by a power
//! of x, its centre, so that its exponents lie on both sides of zero. A row of values has a run for
//! each of b, -b, 1/b and -1/b, and each run is padded with repeats to whole vectors.

mod tables;

use super::lagrange::Lagrange;
use crate::arena::{Block, Fallible, Shared};
use crate::cost;
use crate::ring::{Matrix, Ring};
use crate::simd::{Form, Rows, RowsMut, Scalars};
use crate::workspace::Shelf;
use std::ops::Range;
use tables::SampleTables;

/// Polynomials that are folded about their centre, or interpolated, together.
const ROWS_TOGETHER: usize = 32;

/// Enough samples to tell apart the polynomials of degree below that of a product.
#[derive(Clone)]
pub struct Samples {
    tables: Shared<SampleTables>,
    /// Elements in a run.
    run: usize,
    /// The centre of each factor, and that of the product.
    pub centre: usize,
    pub product_centre: usize,
    /// The exponent of a factor's first moment.
    first_moment: isize,
    /// The exponents of all its moments are smaller than this.
    reach: usize,
}

impl Samples {
    /// The tables are quadratic in size, so more samples than this are never used.
    pub const MAX_COUNT: usize = 1024;

    /// Whether Z_p has enough pairs ±b for a product of this degree.
    pub fn exist(ring: &Ring, degree: usize) -> bool {
        !ring.is_extension()
            && (1..=Self::MAX_COUNT).contains(&degree)
            && (degree.next_multiple_of(2) as u64) < ring.zp.value()
    }

    /// The order of the symmetry, 2 or 4, for n factors of this total degree and at most the `largest`.
    pub fn order(ring: &Ring, degree: usize, n: usize, largest: usize) -> usize {
        let has_inverses = 2 * degree as u64 + 16 < ring.zp.value();
        // The centres of small factors must add up to the middle of the product.
        let is_centred = largest >= cost::FOURFOLD_FROM
            || n * (largest / 2) == degree / 2 && degree >= cost::SMALL_FOURFOLD_FROM;
        if !is_centred || 2 * n * largest > 3 * degree || !has_inverses {
            return 2;
        }
        let product = ring.product_cost();
        let evaluation = |order: usize, overhead: f64| {
            let count = degree.div_ceil(order);
            (order * ring.padded(count)) as f64 * (count as f64 * product + overhead)
        };
        let passes = if ring.is_bundle() { cost::BUNDLE_FOLDING_NS } else { cost::FOLDING_NS };
        let folding = passes + cost::FOLDING_PRODUCTS * product;
        if evaluation(4, folding) < evaluation(2, 0.0) { 4 } else { 2 }
    }

    /// The `order`, and the nanoseconds of one product at a sample, with its share of the padding.
    pub fn product_cost(ring: &Ring, degree: usize, n: usize, largest: usize) -> (usize, f64) {
        let order = Self::order(ring, degree, n, largest);
        let len = order * ring.padded(degree.div_ceil(order));
        (order, ring.product_cost() * len as f64 / degree as f64)
    }

    /// For n factors of this total degree and at most the `largest`, each with up to so many `moments`.
    pub fn new(
        ring: &Ring,
        degree: usize,
        n: usize,
        largest: usize,
        moments: usize,
    ) -> Fallible<Self> {
        let order = Self::order(ring, degree, n, largest);
        let count = degree.div_ceil(order);
        let centre = if order == 4 { largest / 2 } else { 0 };
        let product_centre = n * centre;
        let first_moment = match order {
            4 => (product_centre + 1) as isize - (centre + 2 * count) as isize,
            _ => 0,
        };
        let reach = (1 - first_moment).max(first_moment + moments as isize) as usize;
        let rows = product_centre.max(degree - product_centre) + 1;
        let serves = |tables: &SampleTables| {
            (tables.order, tables.count) == (order, count)
                && tables.powers[0].count() >= rows
                && tables.reach >= reach
        };
        let build =
            || SampleTables::new(&ring.base(), order, count, rows + 3, reach.next_multiple_of(16));
        let tables = ring.table(Shelf::Samples, serves, build)?;
        Ok(Self { tables, run: ring.padded(count), centre, product_centre, first_moment, reach })
    }

    /// Elements in a row of values.
    pub fn len(&self) -> usize {
        self.tables.order * self.run
    }

    /// All the places in a run.
    pub fn all(&self) -> Range<usize> {
        0..self.run
    }

    /// The runs in a row.
    pub fn runs(&self) -> usize {
        self.tables.order
    }

    /// Row i of `values` receives the values of row i of `polys`, at some `places` of each run.
    #[inline]
    pub fn evaluate(
        &self,
        ring: &Ring,
        values: RowsMut,
        polys: Rows,
        centre: usize,
        places: Range<usize>,
    ) -> Fallible<()> {
        let [even, odd] = &self.tables.powers;
        let even = even.view().columns(places.clone());
        let form = SampleTables::form(ring.zp, self.tables.count);
        if self.tables.order == 2 {
            form.evaluate_pairs(values, ring.prepared(form, polys, &mut None)?, even, ring.width);
            return Ok(());
        }
        let odd = odd.view().columns(places.clone());
        let len = ring.count(polys.row_len()).saturating_sub(centre).max(centre + 1) * ring.width;
        let half = ring.padded(ring.count(len)) * ring.width;
        let mut folded = Matrix::new(ring.arena(), ROWS_TOGETHER.min(polys.count()), 2 * half)?;
        for (first, values) in values.row_chunks(ROWS_TOGETHER) {
            let mut folded = folded.edit().rows(0..values.count());
            let polys = polys.rows(first..first + values.count());
            ring.zp.fold(folded.reborrow(), polys, centre, ring.width);
            form.prepare(folded.reborrow());
            let halves = [0, half].map(|at| folded.view().columns(at..at + len));
            form.evaluate_folded(values, halves, [even, odd], ring.width);
        }
        Ok(())
    }

    /// As `evaluate` at all the samples, for polynomials of the product's degree, on threads.
    pub fn evaluate_products(&self, ring: &Ring, values: RowsMut, polys: Rows) -> Fallible<()> {
        let chunks = values.row_chunks(ROWS_TOGETHER);
        ring.for_each(self.work(polys), chunks, |ring, (first, values)| {
            let polys = polys.rows(first..first + values.count());
            self.evaluate(ring, values, polys, self.product_centre, self.all())
        })
    }

    /// About how many products `evaluate_products` takes.
    pub fn work(&self, polys: Rows) -> usize {
        polys.count() * polys.row_len() * self.run
    }

    /// Row i of `polys` receives the polynomial of its length whose values, over x^centre, are in row i
    /// of `values`.
    pub fn interpolate(
        &self,
        ring: &Ring,
        polys: RowsMut,
        values: Rows,
        centre: usize,
    ) -> Fallible<()> {
        let SampleTables { count, ref bases, .. } = *self.tables;
        let pairs = ring.count(polys.row_len()).div_ceil(2);
        let key = [self.tables.order, count.min(pairs), pairs, centre];
        let build = || Ok((key, Lagrange::new(&ring.base(), &bases[..pairs], centre)?));
        let table = ring.table(Shelf::Lagrange, |(own, _)| *own == key, build)?;
        let half = ring.padded(pairs) * ring.width;
        let run = self.run * ring.width;
        let work = values.count() * pairs * half;
        ring.for_each(work, polys.row_chunks(ROWS_TOGETHER), |ring, (first, polys)| {
            let values = values.rows(first..first + polys.count());
            let mut chosen = Matrix::new(ring.arena(), values.count(), 2 * half)?;
            for (sign, (_, mut side)) in chosen.edit().column_chunks(half).enumerate() {
                side.reborrow().assign(values.columns(sign * run..(sign + 1) * run));
                if pairs > count {
                    let inverses = values.columns((sign + 2) * run..(sign + 3) * run);
                    side.columns(count * ring.width..half).assign(inverses);
                }
            }
            table.1.interpolate(ring, polys, chosen.edit())
        })
    }

    /// With two runs of single words: the row by which `moments` multiplies the values.
    pub fn weights(&self, ring: &Ring) -> Fallible<Block> {
        let mut row = ring.zeros(self.len())?;
        for (at, &weight) in self.tables.weights.iter().enumerate() {
            row[at] = weight;
            row[self.run + at] = ring.zp.neg(weight);
        }
        Ok(row)
    }

    /// Elements of scratch for each row in `moments`.
    pub fn scratch_len(&self, ring: &Ring) -> usize {
        self.len() + self.tables.order * self.moments_in_run(ring)
    }

    fn moments_in_run(&self, ring: &Ring) -> usize {
        ring.padded(self.reach.div_ceil(2))
    }

    /// Let row i of a * b hold the values of c / g, where c has a degree below the product's and g is
    /// a factor. Column i of `out` receives the first terms, last first, of (c w mod g) / g in powers
    /// of 1/x. The unit w is the same for each c.
    #[inline]
    pub fn moments(&self, ring: &Ring, out: RowsMut, [a, b]: [Rows; 2], scratch: &mut [u64]) {
        let SampleTables { order, count, .. } = *self.tables;
        let width = ring.width;
        let run = self.run * width;
        let n = a.count();
        let len = self.moments_in_run(ring);
        let (sums, unsorted) = scratch.split_at_mut(n * order * run);
        let mut sums = RowsMut::new(sums, n, order * run);
        let mut moments = RowsMut::new(unsorted, n, order * len * width);
        ring.zp.products(sums.reborrow(), a, b, order);
        let form = SampleTables::form(ring.zp, count);
        form.prepare(sums.reborrow());
        for (index, table) in self.tables.moments[..order].iter().enumerate() {
            let weights = sums.view().columns(index * run..index * run + count * width);
            let place = (index ^ (order / 2)) * len * width;
            let out = moments.reborrow().columns(place..place + len * width);
            multiply_by_table(ring, form, out, weights, table.view().columns(0..len));
        }
        if order == 4 {
            let (even, odd) = moments.reborrow().split_columns(2 * len * width);
            ring.zp.butterflies(even, odd);
        }
        let stride = order * len * width;
        // Exponents of one sign and parity stand together, from the smallest magnitude on.
        let places = (self.first_moment..).map(|exponent| {
            let power = exponent.unsigned_abs();
            (2 * usize::from(exponent < 0) + power % 2) * len + power / 2
        });
        let rows = out.into_rows().rev().zip(places);
        if width == 1 {
            for (row, mut at) in rows {
                for word in row {
                    *word = unsorted[at];
                    at += stride;
                }
            }
            return;
        }
        for (row, place) in rows {
            ring.column_mut(row).assign(Rows::strided(
                &unsorted[place * width..],
                n,
                width,
                stride,
            ));
        }
    }
}

/// Row i of `out` receives the elements of row i of `weights` times a matrix of words. Both
/// are in the `form`.
#[inline]
fn multiply_by_table(ring: &Ring, form: Form, out: RowsMut, weights: Rows, table: Rows) {
    if ring.width == 1 {
        return form.matrix_product(out, weights.into(), table, false);
    }
    let table = Scalars::from(table).transposed();
    for (out, weights) in out.into_rows().zip(weights.iter()) {
        form.matrix_product(ring.column_mut(out), table, ring.column(weights), false);
    }
}
