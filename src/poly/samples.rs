//! Values of x with a symmetry, so that evaluating takes a half or a quarter of the products.
//!
//! The samples are ±b, or ±b and ±1/b. In the second case a polynomial is first divided by a power
//! of x, its centre, so that its exponents lie on both sides of zero. A row of values has a run for
//! each of b, -b, 1/b and -1/b, and each run is padded with repeats to whole vectors.

use crate::arena::{Block, Fallible, Shared};
use crate::cost;
use crate::field::Random;
use crate::ring::{Matrix, Ring};
use crate::simd::{Form, Rows, RowsMut, Scalars, Zp};
use crate::workspace::Shelf;
use std::ops::Range;

/// The most lanes that a vector has.
const PADDING: usize = 8;
/// Polynomials that are folded about their centre together.
const FOLDED_ROWS: usize = 32;

/// Their entries are in the `form` for their count.
struct Tables {
    order: usize,
    /// How many b there are.
    count: usize,
    /// Row k holds b^k, or in two tables (b^k + b^-k) / 2 and (b^k - b^-k) / 2.
    powers: [Matrix; 2],
    /// For each run, a row for each b: every other power, times the weight of interpolation.
    moments: [Matrix; 4],
    reach: usize,
}

/// `count` values of b whose `order` relatives are all distinct. They are scattered, since small
/// integers are often roots.
fn draw(ring: &Ring, order: usize, count: usize) -> Fallible<[Block; 3]> {
    let zp = ring.zp;
    let mut random = Random(0);
    let mut bases = ring.take(count)?;
    let mut inverses = ring.take(count)?;
    let mut keys = ring.take(count)?;
    let mut found = 0;
    while found < count {
        let base = zp.reduce_word(random.word()).max(1);
        let inverse = if order == 4 { zp.inv(base) } else { 0 };
        let squares = [base, inverse].map(|value| zp.mul(value, value));
        let key = zp.add(squares[0], squares[1]);
        if squares[0] != squares[1] && !keys[..found].contains(&key) {
            bases[found] = base;
            inverses[found] = inverse;
            keys[found] = key;
            found += 1;
        }
    }
    Ok([bases, inverses, keys])
}

impl Tables {
    /// For exponents below `rows` in evaluations, and below `reach` in moments.
    fn new(ring: &Ring, order: usize, count: usize, rows: usize, reach: usize) -> Fallible<Self> {
        let zp = ring.zp;
        let [bases, inverses, keys] = draw(ring, order, count)?;
        let padded = count.next_multiple_of(PADDING);
        let rows = rows.max(reach).max(3);
        let table = |rows| Matrix::new(ring.arena(), rows, padded);
        let mut powers = [table(rows)?, table(if order == 4 { rows } else { 0 })?];
        for (table, bases) in powers.iter_mut().zip([&bases, &inverses]).take(order / 2) {
            table.edit().row(0).fill(if order == 4 { zp.value() / 2 + 1 } else { 1 });
            for k in 1..rows {
                let (done, rest) = table.edit().split_rows(k);
                let (row, repeats) = rest.into_row(0).split_at_mut(count);
                zp.mul_pointwise(row, &done.view().row(k - 1)[..count], bases);
                repeats.fill(row[0]);
            }
        }
        if let (4, [even, odd]) = (order, &mut powers) {
            zp.butterflies(even.edit(), odd.edit());
        }

        // The samples are the roots of a product over the keys, b^2 or b^2 + b^-2. Up to a constant,
        // a weight is the inverse of its slope, or of x times that.
        let mut weights = ring.take(count)?;
        weights.copy_from_slice(if order == 4 {
            &powers[1].view().row(2)[..count]
        } else {
            &bases
        });
        for (other, &key) in keys.iter().enumerate() {
            ring.space.tick(30 * count)?;
            for (index, weight) in weights.iter_mut().enumerate() {
                let difference = if index == other { 1 } else { zp.sub(keys[index], key) };
                *weight = zp.mul(*weight, difference);
            }
        }
        ring.invert_all(&mut weights)?;
        let columns = reach.div_ceil(2).next_multiple_of(PADDING);
        let moments = |run: usize| -> Fallible<Matrix> {
            let mut table =
                Matrix::zeros(ring.arena(), if run < order { count } else { 0 }, columns)?;
            let (source, parity) = Self::source(order, run);
            let source = powers[source].view().take(reach).every(parity, 2);
            for (index, row) in table.edit().into_rows().enumerate() {
                for (entry, powers) in row.iter_mut().zip(source.iter()) {
                    *entry = zp.mul(powers[index], weights[index]);
                }
            }
            Ok(table)
        };
        let mut moments = [moments(0)?, moments(1)?, moments(2)?, moments(3)?];
        if order == 4 {
            // Folding counts the centre twice.
            powers[0].edit().row(0).fill(zp.value() / 2 + 1);
        }
        powers
            .iter_mut()
            .chain(&mut moments)
            .for_each(|table| Self::form(zp, count).prepare(table.edit()));
        Ok(Self { order, count, powers, moments, reach })
    }

    /// Each coefficient meets each b.
    #[inline(always)]
    fn form(zp: &Zp, count: usize) -> Form<'_> {
        zp.form(count, Samples::MAX_COUNT)
    }

    /// The table of powers, and the parity of the exponents, whose moments a run of sums gives.
    fn source(order: usize, run: usize) -> (usize, usize) {
        if order == 4 { (1 - run / 2, run % 2) } else { (0, 1 - run % 2) }
    }
}

/// Enough samples to tell apart the polynomials of degree below that of a product.
pub struct Samples {
    tables: Shared<Tables>,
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

    /// Whether the field has plenty of samples for this degree.
    pub fn exist(ring: &Ring, degree: usize) -> bool {
        !ring.is_extension()
            && (1..=Self::MAX_COUNT).contains(&degree)
            && 2 * degree as u64 + 16 < ring.zp.value()
    }

    /// How many samples are relatives, for n factors of this total degree and at most the `largest`.
    pub fn order(ring: &Ring, degree: usize, n: usize, largest: usize) -> usize {
        let lanes = if ring.is_bundle() { 1 } else { ring.zp.lanes() };
        let least =
            if ring.is_bundle() { cost::FOURFOLD_BUNDLES_FROM } else { cost::FOURFOLD_FROM };
        let is_large = degree >= least * lanes.max(4) && largest >= least;
        if is_large && 2 * n * largest <= 3 * degree { 4 } else { 2 }
    }

    pub fn new(ring: &Ring, degree: usize, n: usize, largest: usize) -> Fallible<Self> {
        let order = Self::order(ring, degree, n, largest);
        let count = degree.div_ceil(order);
        let centre = if order == 4 { largest / 2 } else { 0 };
        let product_centre = n * centre;
        let first_moment = match order {
            4 => (product_centre + 1) as isize - (centre + 2 * count) as isize,
            _ => 0,
        };
        let reach = (1 - first_moment).max(first_moment + largest as isize) as usize;
        let rows = product_centre.max(degree - product_centre) + 1;
        let serves = |tables: &Tables| {
            (tables.order, tables.count) == (order, count)
                && tables.powers[0].count() >= rows
                && tables.reach >= reach
        };
        let build =
            || Tables::new(&ring.base(), order, count, rows + 3, reach.next_multiple_of(16));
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
        let form = Tables::form(ring.zp, self.tables.count);
        if self.tables.order == 2 {
            form.evaluate_pairs(values, ring.prepared(form, polys, &mut None)?, even, ring.width);
            return Ok(());
        }
        let odd = odd.view().columns(places.clone());
        let len = ring.count(polys.row_len()).saturating_sub(centre).max(centre + 1) * ring.width;
        let half = ring.padded(ring.count(len)) * ring.width;
        let mut folded = Matrix::new(ring.arena(), FOLDED_ROWS.min(polys.count()), 2 * half)?;
        for (first, values) in values.row_chunks(FOLDED_ROWS) {
            let mut folded = folded.edit().rows(0..values.count());
            let polys = polys.rows(first..first + values.count());
            ring.zp.fold(folded.reborrow(), polys, centre, ring.width);
            form.prepare(folded.reborrow());
            let halves = [0, half].map(|at| folded.view().columns(at..at + len));
            form.evaluate_folded(values, halves, [even, odd], ring.width);
        }
        Ok(())
    }

    /// As `evaluate` at all the samples, for polynomials of the product's degree, on threads. One of
    /// them first does any `other` work.
    pub fn evaluate_products(
        &self,
        ring: &Ring,
        values: RowsMut,
        polys: Rows,
        other: Option<&mut (dyn FnMut() -> Fallible<()> + Send)>,
    ) -> Fallible<()> {
        let work = polys.count() * polys.row_len() * self.run;
        let chunks = values.row_chunks(FOLDED_ROWS).map(Ok);
        ring.space.for_each(work, other.into_iter().map(Err).chain(chunks), |task| match task {
            Ok((first, values)) => {
                let polys = polys.rows(first..first + values.count());
                self.evaluate(ring, values, polys, self.product_centre, self.all())
            }
            Err(other) => other(),
        })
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
        let Tables { order, count, .. } = *self.tables;
        let width = ring.width;
        let run = self.run * width;
        let n = a.count();
        let len = self.moments_in_run(ring);
        let (sums, unsorted) = scratch.split_at_mut(n * order * run);
        let mut sums = RowsMut::new(sums, n, order * run);
        let mut moments = RowsMut::new(unsorted, n, order * len * width);
        ring.zp.products(sums.reborrow(), a, b, order);
        let form = Tables::form(ring.zp, count);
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
