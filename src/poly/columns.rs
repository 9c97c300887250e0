//! The columns of a polynomial in x and y, each taken as a polynomial in y.

use crate::arena::{Block, Fallible};
use crate::cost;
use crate::ring::{Matrix, Ring, in_bands};
use crate::simd::{Mode, Rows, RowsMut};
use crate::transform::Transform;

/// Columns that are transposed together: two cache lines of each row.
const CHUNK: usize = 16;
/// Longer rows are transposed in parts, with chances to stop between them.
const LONGEST_BAND: usize = 1 << 14;

impl Ring<'_> {
    /// Element (i, j) of `out` becomes element (j, i) of `source`.
    pub fn transpose(&self, out: RowsMut, source: Rows) {
        if self.width == 1 {
            return self.zp.transpose(out, source);
        }
        for (i, row) in out.into_rows().enumerate() {
            self.column_mut(row).assign(self.column_of(source, i));
        }
    }

    /// Returns a(y, x).
    pub fn transposed(&self, a: Rows) -> Fallible<Matrix> {
        let mut transposed =
            Matrix::new(self.arena(), self.count(a.row_len()), a.count() * self.width)?;
        for (at, part) in transposed.edit().column_chunks(LONGEST_BAND * self.width) {
            let a = a.rows(self.count(at)..self.count(at + part.row_len()));
            in_bands(self.arena(), part, |first, band| {
                let columns = first * self.width..(first + band.count()) * self.width;
                self.transpose(band, a.columns(columns))
            })?;
        }
        Ok(transposed)
    }

    /// `a` without the top rows and columns that are zero.
    #[inline]
    pub fn trimmed_block<'p>(&self, a: Rows<'p>) -> Rows<'p> {
        let a = self.trimmed_rows(a);
        let mut len = 0;
        for row in a.iter() {
            len += self.trimmed(&row[len..]).len();
            if len == row.len() {
                break;
            }
        }
        a.columns(0..len)
    }

    /// Returns the leading coefficient in x, as a trimmed polynomial in y.
    pub fn leading_coefficient(&self, a: Rows) -> Fallible<Block> {
        self.gather(self.trimmed_rows(self.column_of(a, self.count(a.row_len()) - 1)))
    }

    /// The coefficient of x^degree.
    #[inline]
    pub fn column_of<'p>(&self, rows: Rows<'p>, degree: usize) -> Rows<'p> {
        rows.columns(degree * self.width..(degree + 1) * self.width)
    }

    /// Returns a contiguous copy of one column.
    pub fn gather(&self, column: Rows) -> Fallible<Block> {
        let mut poly = self.take(column.count())?;
        in_bands(self.arena(), self.column_mut(&mut poly), |first, band| {
            band.assign(column.rows(first..column.count()))
        })?;
        Ok(poly)
    }

    /// Runs `map(result, column)` for each column of `source`, and writes the results to the
    /// columns of `out`. Each call takes about `work` products.
    pub(super) fn map_columns(
        &self,
        out: RowsMut,
        source: Rows,
        work: usize,
        map: impl Fn(&mut [u64], &[u64]) -> Fallible<()> + Sync,
    ) -> Fallible<()> {
        let width = self.width;
        self.space.for_each(
            work * self.count(out.row_len()),
            out.column_chunks(CHUNK * width),
            |(at, chunk)| {
                let count = self.count(chunk.row_len());
                let mut columns = Matrix::new(self.arena(), count, source.count() * width)?;
                let mut results = Matrix::new(self.arena(), count, chunk.count() * width)?;
                self.transpose(columns.edit(), source.columns(at..at + chunk.row_len()));
                results
                    .edit()
                    .into_rows()
                    .zip(columns.view().iter())
                    .try_for_each(|(result, column)| map(result, column))?;
                self.transpose(chunk, results.view());
                Ok(())
            },
        )
    }

    /// Over Z_p or a bundle: each column times its element of `scales`.
    pub fn scaled_columns(&self, rows: Rows, scales: &[u64]) -> Fallible<Matrix> {
        let mut scaled = Matrix::new(self.arena(), rows.count(), rows.row_len())?;
        self.zp.column_product(scaled.edit(), rows, Rows::single(scales), 0, Mode::Set);
        Ok(scaled)
    }

    /// `out` receives the rows of poly(y) * b from `first` on.
    #[inline]
    pub fn mul_columns(
        &self,
        mut out: RowsMut,
        poly: &[u64],
        b: Rows,
        first: usize,
    ) -> Fallible<()> {
        if self.is_one(poly) {
            let from = |at: usize| b.rows((first + at).min(b.count())..b.count());
            return in_bands(self.arena(), out, |at, band| band.assign(from(at)));
        }
        let end = first + out.count();
        let poly = &poly[..poly.len().min(end * self.width)];
        let b = b.take(end);
        if self.mul_by_logarithms(out.reborrow(), [self.column(poly), b], [0, first], Mode::Set)? {
            return Ok(());
        }
        if self.transforms_pay(
            cost::TRANSFORMS_PER_COLUMN,
            self.len(poly),
            b.count(),
            first,
            out.count(),
        ) {
            let transform = Transform::for_range(self, self.len(poly), b.count(), first..end)?;
            let spectrum = transform.spectrum(self, poly)?;
            return self.map_columns(out, b, 40 * spectrum.len(), |result, column| {
                transform.product(
                    self,
                    result,
                    &transform.spectrum(self, column)?,
                    &spectrum,
                    first,
                    Mode::Set,
                )
            });
        }
        if self.is_extension() {
            let multiply = |result: &mut [u64], column: &[u64]| {
                self.mul_range(result, poly, column, first, Mode::Set)
            };
            return self.map_columns(out, b, poly.len() * b.count() * self.width, multiply);
        }
        let chunk = if self.is_base() { 128 } else { self.width };
        let work = self.len(poly).min(b.count()).max(8) * out.count() * out.row_len();
        self.space.for_each(work, out.column_chunks(chunk), |(at, out)| {
            let b = b.columns(at..at + out.row_len());
            self.zp.column_product(out, self.column(poly), b, first, Mode::Set);
            Ok(())
        })
    }
}
