//! Products in two variables.

use crate::arena::{Block, Fallible};
use crate::cost::{self, schoolbook_products};
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Pieces, Rows, RowsMut};
use crate::transform::Transform;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Rows up to this long would leave most of the smallest transform empty.
const NARROW: usize = 12;
/// Rows in one task.
const ROW_CHUNK: usize = 16;

/// Returns matching chunks of `out` and `rows`, one pair for each task.
fn row_tasks<'a>(
    out: RowsMut<'a>,
    rows: Rows<'a>,
) -> impl Iterator<Item = (RowsMut<'a>, Rows<'a>)> {
    out.row_chunks(ROW_CHUNK)
        .map(move |(at, out)| (out, rows.rows(at..rows.count()).take(ROW_CHUNK)))
}

impl Ring<'_> {
    /// `out` receives the coefficients of a * b from x^first_x and y^first_y on.
    pub fn mul_block(
        &self,
        out: RowsMut,
        a: Rows,
        b: Rows,
        (first_x, first_y): (usize, usize),
        mode: Mode,
    ) -> Fallible<()> {
        let end_x = first_x + self.count(out.row_len());
        let end_y = first_y + out.count();
        let [a, b] =
            [a, b].map(|rows| rows.take(end_y).columns(0..rows.row_len().min(end_x * self.width)));
        let a_len = self.count(a.row_len());
        let b_len = self.count(b.row_len());
        let nonzero_rows = match a.count().min(b.count()).min(a_len).min(b_len).min(out.row_len()) {
            0 => 0,
            _ => (a.count() + b.count() - 1).saturating_sub(first_y).min(out.count()),
        };
        let (mut out, rest) = out.split_rows(nonzero_rows);
        if mode == Mode::Set {
            rest.clear();
        }
        if nonzero_rows == 0 {
            return Ok(());
        }
        if self.mul_by_logarithms(out.reborrow(), [a, b], [first_x, first_y], mode)? {
            return Ok(());
        }
        if (a_len, first_x, end_x, mode) == (1, 0, b_len, Mode::Set) {
            return self.mul_columns(out, &self.gather(a)?, b, first_y);
        }
        if (b_len, first_x, end_x, mode) == (1, 0, a_len, Mode::Set) {
            return self.mul_columns(out, &self.gather(b)?, a, first_y);
        }
        let row_cost = schoolbook_products(a_len, b_len, first_x, end_x - first_x)
            * self.product_cost()
            + cost::PRODUCT_CALL_NS;
        let schoolbook =
            schoolbook_products(a.count(), b.count(), first_y, nonzero_rows) * row_cost;
        let transforms = (a.count() + b.count() + nonzero_rows) as f64
            * Transform::cost(self, a_len, b_len, first_x..end_x);
        if self.is_bundle() || schoolbook < cost::TRANSFORMS_PER_ROW * transforms {
            self.space.tick(10 * schoolbook as usize)?;
            for (j, out) in (first_y..).zip(out.into_rows()) {
                let mut mode = mode;
                for t in (j + 1).saturating_sub(b.count())..a.count().min(j + 1) {
                    self.mul_range(out, a.row(t), b.row(j - t), first_x, mode)?;
                    mode = mode.continued();
                }
            }
            return Ok(());
        }

        let stride = a_len + b_len - 1;
        let row_words = stride.max(end_x) * self.width;
        if row_words <= NARROW || row_words * (a.count() + b.count()) <= cost::MAX_FLATTENED_WORDS {
            return self.mul_flattened(out, [a, b], stride.max(end_x), (first_x, first_y), mode);
        }
        let whole = (first_x, end_x, mode) == (0, a_len + b_len - 1, Mode::Set) && self.is_base();
        let (transform, overhang) = self.row_transform([a, b], first_x..end_x, whole)?;
        let spectra = self.product_spectra(&transform, [a, b], first_y..first_y + out.count())?;
        let (mut low, mut top) = out.split_columns((end_x - first_x - overhang) * self.width);
        let work = 20 * spectra.count() * transform.spectrum_len();
        self.for_each(work, low.reborrow().row_chunks(ROW_CHUNK), |ring, (at, chunk)| {
            let mut rows = (at..).zip(chunk.into_rows());
            rows.try_for_each(|(j, row)| {
                let own = Pieces::row(Rows::single(row), 0);
                transform.backward_row(ring, row, (spectra.view(), j), first_x, mode, own)
            })
        })?;
        if overhang > 0 {
            self.mul_tops(top.reborrow(), [a, b], first_y)?;
            self.zp.apply_rows(low.columns(0..overhang), top.view(), Mode::Sub);
        }
        Ok(())
    }

    /// As `spectral_cost`, for a product with `rows` rows of `len` coefficients. Narrow rows go
    /// through Kronecker's substitution, whose gaps double the cost.
    pub fn bivariate_spectral_cost(&self, len: usize, rows: usize) -> f64 {
        match len * self.width < NARROW {
            true => 2.0 * self.spectral_cost(len * rows),
            false => self.spectral_cost(len),
        }
    }

    /// Returns the transform for the `wanted` columns of a * b, and how many columns wrap around.
    /// See `Transform::with_overhang`.
    fn row_transform(
        &self,
        [a, b]: [Rows; 2],
        wanted: Range<usize>,
        whole: bool,
    ) -> Fallible<(Transform, usize)> {
        let lengths = [a, b].map(|rows| self.count(rows.row_len()));
        let (mut transform, overhang) =
            Transform::with_overhang(self, lengths, wanted, [a.count(), b.count()], whole)?;
        transform.allow_height(self, a.count() + b.count())?;
        Ok((transform, overhang))
    }

    /// `out` receives the last columns of a product over Z_p.
    fn mul_tops(&self, out: RowsMut, pair: [Rows; 2], first_y: usize) -> Fallible<()> {
        let len = out.row_len();
        let [a, b] = pair.map(|rows| rows.columns(rows.row_len() - len..rows.row_len()));
        self.mul_block(out, a, b, (len - 1, first_y), Mode::Set)
    }

    /// Whether a * b is `expected`; a bundle retires the lanes where it is not. A large product is
    /// compared a row at a time, and never stored.
    pub fn has_product(&self, a: Rows, b: Rows, expected: Rows) -> Fallible<bool> {
        let len = expected.row_len();
        let shape = self.product_shape(&[a, b]);
        let is_large = expected.count() * len >= cost::UNSTORED_PRODUCT_WORDS
            && a.row_len().min(b.row_len()) >= cost::TRANSFORMS_FROM;
        if !is_large || !self.is_base() || shape != [expected.count(), len] {
            return Ok(self.require_equal(self.mul_bivariate(a, b)?.view(), expected));
        }
        let (transform, overhang) = self.row_transform([a, b], 0..len, true)?;
        let mut top = Matrix::new(self.arena(), expected.count(), overhang)?;
        if overhang > 0 {
            self.mul_tops(top.edit(), [a, b], 0)?;
        }
        let spectra = self.product_spectra(&transform, [a, b], 0..expected.count())?;
        let agrees = AtomicBool::new(true);
        let work = 20 * spectra.count() * transform.spectrum_len();
        self.for_each(work, (0..expected.count()).step_by(ROW_CHUNK), |ring, first| {
            let mut row = ring.take(len)?;
            for j in first..expected.count().min(first + ROW_CHUNK) {
                let (low, high) = row.split_at_mut(len - overhang);
                let compared = Pieces::row(expected, j);
                transform.backward_row(ring, low, (spectra.view(), j), 0, Mode::Set, compared)?;
                high.copy_from_slice(top.view().row(j));
                self.zp.apply(&mut low[..overhang], high, Mode::Sub);
                if row[..] != *expected.row(j) {
                    agrees.store(false, Relaxed);
                }
            }
            Ok(())
        })?;
        Ok(agrees.into_inner())
    }

    /// As `mul_block`, by Kronecker's substitution y = x^stride.
    fn mul_flattened(
        &self,
        out: RowsMut,
        pair: [Rows; 2],
        stride: usize,
        (first_x, first_y): (usize, usize),
        mode: Mode,
    ) -> Fallible<()> {
        let len = stride * self.width;
        let [a, b] = pair.map(|rows| self.flattened(rows, stride));
        let mut product = self.take(out.count() * stride)?;
        self.mul_range(&mut product, &a?, &b?, first_y * stride, Mode::Set)?;
        for (row, terms) in out.into_rows().zip(product.chunks(len)) {
            self.zp.apply(row, &terms[first_x * self.width..][..row.len()], mode);
        }
        Ok(())
    }

    /// The spectra of the `wanted` rows of a * b, in the first rows of a larger matrix.
    fn product_spectra(
        &self,
        transform: &Transform,
        [a, b]: [Rows; 2],
        wanted: Range<usize>,
    ) -> Fallible<Matrix> {
        let total = a.count() + b.count();
        let work = 20 * total * transform.spectrum_len();
        let mut spectra = Matrix::piece(self.arena(), total, transform.spectrum_len())?;
        let (a_spectra, b_spectra) = spectra.edit().split_rows(a.count());
        let chunks = row_tasks(a_spectra, a).chain(row_tasks(b_spectra, b));
        self.for_each(work, chunks, |ring, (chunk, polys)| {
            transform.forward_rows(ring, chunk, polys)
        })?;
        transform.multiply_in_place(self, spectra.edit(), a.count(), wanted)?;
        Ok(spectra)
    }

    /// a(x, x^stride)
    pub fn flattened(&self, a: Rows, stride: usize) -> Fallible<Block> {
        let mut flat = self.take(a.count() * stride)?;
        let len = stride * self.width;
        RowsMut::new(&mut flat, a.count(), len).assign(a);
        flat.truncate((a.count() - 1) * len + a.row_len());
        Ok(flat)
    }

    /// The whole product of two polynomials that are not empty.
    pub fn mul_bivariate(&self, a: Rows, b: Rows) -> Fallible<Matrix> {
        let [count, len] = self.product_shape(&[a, b]);
        let mut product = Matrix::new(self.arena(), count, len)?;
        self.mul_block(product.edit(), a, b, (0, 0), Mode::Set)?;
        Ok(product)
    }

    /// The rows in a product of polynomials that are not empty, and the words in each.
    pub(super) fn product_shape(&self, factors: &[Rows]) -> [usize; 2] {
        factors.iter().fold([1, self.width], |[count, len], factor| {
            [count + factor.count() - 1, len + factor.row_len() - self.width]
        })
    }

    /// Returns the words that the spectra take in a product of two polynomials, each given by its
    /// number of rows and the words in a row.
    pub fn spectra_words(&self, [[a_count, a_len], [b_count, b_len]]: [[usize; 2]; 2]) -> usize {
        let lengths = [a_len, b_len].map(|len| self.count(len));
        let height = a_count + b_count;
        height * Transform::row_words(self, lengths, a_count.min(b_count), height, self.is_base())
    }
}
