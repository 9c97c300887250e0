//! The change of base from powers of y to powers of y - alpha.

use crate::arena::{Block, Fallible, Shared, WORDS_PER_TICK};
use crate::cost;
use crate::ring::{Matrix, Ring};
use crate::simd::{Differences, Mode, Rows, RowsMut};
use crate::transform::Middle;
use crate::workspace::Shelf;
use std::ops::Range;

/// The most entries in a table: 4 MB.
pub const MAX_PASCAL_ENTRIES: usize = 1 << 19;
/// The most rows and columns in `Pascal::corner`.
const CORNER: usize = 64;

/// Entry (k, j) is the coefficient of y^k in (y + alpha)^j.
pub struct Pascal {
    alpha: u64,
    entries: Matrix,
    /// A corner of its transpose, which shifts a lone polynomial with the lanes along it.
    corner: Matrix,
}

impl Pascal {
    fn new(ring: &Ring, alpha: u64, rows: usize, columns: usize) -> Fallible<Self> {
        let mut powers = Matrix::zeros(ring.arena(), columns, rows)?;
        powers.edit().row(0)[0] = 1;
        for j in 1..columns {
            let (done, rest) = powers.edit().split_rows(j);
            let len = rows.min(j + 1);
            ring.zp.row_product(
                &mut rest.into_row(0)[..len],
                &[alpha, 1],
                &done.view().row(j - 1)[..len],
                0,
                Mode::Set,
            );
        }
        let corner = powers.view().take(CORNER).columns(0..rows.min(CORNER));
        let corner = Matrix::copy(ring.arena(), corner)?;
        Ok(Self { alpha, entries: ring.transposed(powers.view())?, corner })
    }

    /// Returns the matrix that takes the `count` rows of a(x, y) to the rows of a(x, y + alpha).
    pub fn weights(&self, count: usize) -> Rows<'_> {
        self.entries.view().columns(0..count)
    }
}

/// The powers of -alpha, and their inverses.
struct Scales {
    alpha: u64,
    powers: Block,
    inverse_powers: Block,
}

impl Scales {
    fn new(ring: &Ring, alpha: u64, count: usize) -> Fallible<Self> {
        let base = ring.zp.neg(alpha);
        let powers = ring.powers(&[base], count)?;
        Ok(Self { alpha, powers, inverse_powers: ring.powers(&[ring.zp.inv(base)], count)? })
    }
}

enum ShiftMethod {
    /// The value at alpha alone, which needs only the first row of the table.
    Powers,
    Table,
    Differences,
    Factorials,
    Digits,
}

impl Ring<'_> {
    /// `out` receives the rows of a(x, y + alpha) from `first` on.
    pub fn shift(&self, out: RowsMut, a: Rows, first: usize, alpha: &[u64]) -> Fallible<()> {
        let nonzero_rows = a.count().saturating_sub(first).min(out.count());
        let (out, rest) = out.split_rows(nonzero_rows);
        rest.clear();
        if nonzero_rows == 0 {
            return Ok(());
        }
        let base = self.base().with_arena(self.arena());
        if !self.is_extension() || self.zp.all_zero(&alpha[1..]) {
            return base.shift_words(out, a, first, alpha[0]);
        }
        // a(alpha * y) shifts by 1, and that works word by word.
        let mut scaled = Matrix::new(self.arena(), a.count(), a.row_len())?;
        self.scale_rows(scaled.edit(), a, &self.powers(alpha, a.count())?)?;
        let mut shifted = Matrix::new(self.arena(), out.count(), a.row_len())?;
        base.shift_words(shifted.edit(), scaled.view(), first, 1)?;
        let inverses = self.powers(&self.inverse(alpha)?, first + out.count())?;
        self.scale_rows(out, shifted.view(), &inverses[first * self.width..])
    }

    /// poly(y + alpha)
    pub fn shifted(&self, poly: &[u64], alpha: &[u64]) -> Fallible<Block> {
        let mut shifted = self.arena().take(poly.len())?;
        self.shift(self.column_mut(&mut shifted), self.column(poly), 0, alpha)?;
        Ok(shifted)
    }

    /// Whether a few rows of the shift of `count` rows cost much less than all of them.
    pub fn shifts_lazily(&self, count: usize) -> bool {
        count.saturating_mul(count) <= MAX_PASCAL_ENTRIES
    }

    /// Returns a cached table that gives the first `rows` rows of the shift of `count` rows, or all
    /// `count` of them if that table is small.
    pub fn pascal(&self, alpha: u64, count: usize, rows: usize) -> Fallible<Shared<Pascal>> {
        let rows = if self.shifts_lazily(count) { count } else { rows };
        let serves = |table: &Pascal| {
            table.alpha == alpha
                && table.entries.count() >= rows
                && table.entries.view().row_len() >= count
        };
        let outdated = |table: &Pascal| table.alpha != self.zp.neg(alpha);
        self.replacing_table(Shelf::Shifts, serves, outdated, || {
            Pascal::new(&self.base(), alpha, rows, count)
        })
    }

    fn shift_words(&self, out: RowsMut, a: Rows, first: usize, alpha: u64) -> Fallible<()> {
        let count = a.count();
        let end = first + out.count();
        if alpha == 0 || count == 1 {
            out.assign(a.rows(first..count));
            return Ok(());
        }
        match self.quickest_shift(count, first..end) {
            ShiftMethod::Powers => {
                self.shift_by_table(out, Rows::single(&self.powers(&[alpha], count)?), a)
            }
            ShiftMethod::Table => {
                let table = self.pascal(alpha, count, end)?;
                if let (1, ..=CORNER, Some(poly)) = (a.row_len(), count, a.contiguous()) {
                    self.shift_by_corner(out, &table, poly, first);
                    return Ok(());
                }
                let weights = table.weights(count).rows(first..end).columns(first..count);
                self.shift_by_table(out, weights, a.rows(first..count))
            }
            ShiftMethod::Differences => self.shift_by_differences(out, a, first, alpha),
            ShiftMethod::Factorials => self.shift_by_factorials(out, a, first, alpha),
            ShiftMethod::Digits => self.shift_by_digits(out, a, first, alpha),
        }
    }

    /// Returns the peak words of building `pascal` for these sizes, or 0 if the shift uses no
    /// table.
    pub fn pascal_words(&self, count: usize, rows: usize) -> usize {
        let takes_table = matches!(self.base().quickest_shift(count, 0..rows), ShiftMethod::Table);
        2 * usize::from(takes_table) * count * if self.shifts_lazily(count) { count } else { rows }
    }

    /// Returns the fastest method for the `wanted` rows of the shift of `count` rows.
    fn quickest_shift(&self, count: usize, wanted: Range<usize>) -> ShiftMethod {
        if count < cost::DIFFERENCES_FROM {
            return ShiftMethod::Table;
        }
        if wanted == (0..1) && count > cost::MAX_PASCAL_ONLY {
            return ShiftMethod::Powers;
        }
        let table_fits = count.saturating_mul(wanted.end) <= MAX_PASCAL_ENTRIES;
        let has_factorials = count as u64 <= self.zp.value();
        if !table_fits && !has_factorials {
            return ShiftMethod::Digits;
        }
        let entries =
            |rows: Range<usize>| rows.len() as f64 * (count - (rows.start + rows.end) / 2) as f64;
        let product = self.product_cost();
        let is_plain = self.zp.form(wanted.len(), count).is_residues();
        let share = if is_plain { 1.0 } else { cost::PREPARED_SHARE };
        let by_table =
            if table_fits { entries(wanted.clone()) * product * share } else { f64::INFINITY };
        let difference = cost::difference_ns(self.zp.arithmetic(), self.zp.lanes());
        let scalings = (count + wanted.len()) as f64 * cost::PRODUCTS_PER_SCALING;
        let by_differences =
            (entries(0..wanted.end) + 4.0 * count as f64) * difference + scalings * product;
        let by_factorials =
            || cost::MIDDLES_PER_SHIFT * self.quickest_middle(count - wanted.start, wanted.len()).1;
        if has_factorials
            && count > cost::MAX_PASCAL_ONLY
            && by_factorials() < by_table.min(by_differences)
        {
            return ShiftMethod::Factorials;
        }
        if by_table <= by_differences { ShiftMethod::Table } else { ShiftMethod::Differences }
    }

    /// With u = y / -alpha, a(y + alpha) is the sum of a_j (-alpha)^j (u - 1)^j, and expanding the
    /// powers of u - 1 takes only differences.
    fn shift_by_differences(
        &self,
        out: RowsMut,
        a: Rows,
        first: usize,
        alpha: u64,
    ) -> Fallible<()> {
        let count = a.count();
        let serves = |table: &Scales| table.alpha == alpha && table.powers.len() >= count;
        let outdated = |table: &Scales| table.alpha != self.zp.neg(alpha);
        let build = || Scales::new(&self.base(), alpha, count);
        let table = self.replacing_table(Shelf::Scales, serves, outdated, build)?;
        let Scales { powers, inverse_powers, .. } = &*table;
        let work = (first + out.count()).max(8) * count * a.row_len();
        self.space.for_each(work, out.column_chunks(64), |(at, out)| {
            let a = a.columns(at..at + out.row_len());
            let scratch =
                &mut self.take(Differences::scratch_len(first + out.count(), self.zp.lanes()))?;
            self.zp.differences(Differences { out, a, first, powers, inverse_powers, scratch });
            Ok(())
        })
    }

    fn shift_by_corner(&self, out: RowsMut, table: &Pascal, poly: &[u64], first: usize) {
        let shifted = &mut [0; CORNER][..out.count()];
        let powers = table.corner.view().take(poly.len()).columns(first..first + shifted.len());
        let weights = Rows::single(poly).into();
        self.zp.matrix_product(RowsMut::single(shifted), weights, powers, Mode::Set);
        out.assign(self.column(shifted));
    }

    fn shift_by_table(&self, out: RowsMut, weights: Rows, a: Rows) -> Fallible<()> {
        let form = self.zp.form(out.count(), a.count());
        let copy = &mut None;
        let weights = self.prepared(form, weights, copy)?.into();
        let work = out.count() * a.count() * a.row_len();
        let is_short = a.count() * a.row_len() <= 8 * WORDS_PER_TICK;
        let is_whole = form.is_residues() && is_short && !self.space.may_share(work);
        let step = if is_whole { a.row_len().max(1) } else { 128 };
        let reading = 8 * a.count() * a.row_len();
        self.space.for_each(work.max(reading), out.column_chunks(step), |(at, out)| {
            let a = a.columns(at..at + out.row_len());
            form.matrix_product(out, weights, self.prepared(form, a, &mut None)?, true);
            Ok(())
        })
    }

    /// For b = a(y + alpha), k! b_k is the sum over j >= k of j! a_j alpha^(j - k) / (j - k)!,
    /// which is a middle product. p is at least the number of rows.
    fn shift_by_factorials(&self, out: RowsMut, a: Rows, first: usize, alpha: u64) -> Fallible<()> {
        let zp = self.zp;
        let count = a.count();
        let running_product = |start: u64, factor: &dyn Fn(u64) -> u64| -> Fallible<Block> {
            let mut products = self.take(count)?;
            products[0] = start;
            (1..count).for_each(|j| products[j] = zp.mul(products[j - 1], factor(j as u64)));
            Ok(products)
        };
        let factorials = running_product(1, &|j| j)?;
        let mut inverses = running_product(zp.inv(factorials[count - 1]), &|j| count as u64 - j)?;
        inverses.reverse();
        let mut exponential = self.take(count)?;
        zp.mul_pointwise(&mut exponential, &running_product(1, &|_| alpha)?, &inverses);
        exponential.reverse();

        let len = count - first;
        let (bulk, _) = self.quickest_middle(len, out.count());
        let middle = Middle::new(self, bulk, out.count(), 1)?;
        let kernel = middle.kernel(self, &exponential[count - bulk..])?;
        self.map_columns(out, a.rows(first..count), 200 * len, |result, column| {
            let mut scaled = self.take(len)?;
            zp.mul_pointwise(&mut scaled, column, &factorials[first..]);
            let input = middle.input(self, &scaled[..bulk])?;
            let mut sums = self.take(result.len())?;
            middle.product(self, &mut sums, input.view(), kernel.view())?;
            if bulk < len {
                let minus_top = [zp.neg(scaled[bulk])];
                zp.row_product(&mut sums, &minus_top, &exponential[first..], 0, Mode::Sub);
            }
            zp.mul_pointwise(result, &sums, &inverses[first..][..sums.len()]);
            Ok(())
        })
    }

    /// Returns how many of `len` rows should go through the middle product, all or all but one, and
    /// its nanoseconds. If the degree is a power of two, the top row alone would add a block.
    fn quickest_middle(&self, len: usize, outputs: usize) -> (usize, f64) {
        let [all, but_one] =
            [len, (len - 1).max(1)].map(|bulk| (bulk, Middle::cost(self, bulk, outputs, 1).1));
        if but_one.1 < all.1 { but_one } else { all }
    }

    /// For a power q of p, (y + alpha)^q = y^q + alpha: each digit of the exponent shifts alone.
    fn shift_by_digits(&self, out: RowsMut, a: Rows, first: usize, alpha: u64) -> Fallible<()> {
        let p = self.zp.value() as usize;
        let count = a.count();
        let radix = p.pow(16usize.ilog(p).max(1));
        self.space.for_each(radix * count * a.row_len(), out.column_chunks(64), |(at, out)| {
            let mut from = Matrix::copy(self.arena(), a.columns(at..at + out.row_len()))?;
            let mut to = Matrix::new(self.arena(), count, out.row_len())?;
            for place in std::iter::successors(Some(1), |place| radix.checked_mul(*place))
                .take_while(|&place| place < count)
            {
                for (start, mut block) in
                    to.edit().row_chunks(place.saturating_mul(radix).min(count))
                {
                    let source = from.view().rows(start..start + block.count());
                    for low in 0..place.min(block.count()) {
                        self.shift_words(
                            block.reborrow().every(low, place),
                            source.every(low, place),
                            0,
                            alpha,
                        )?;
                    }
                }
                std::mem::swap(&mut from, &mut to);
            }
            out.assign(from.view().rows(first..count));
            Ok(())
        })
    }
}
