//! Products in one variable.

use crate::arena::{Block, FRESH_WORD_PRODUCTS, Fallible, WORDS_PER_TICK};
use crate::cost::{self, schoolbook_products};
use crate::ring::{Kind, Ring};
use crate::simd::{Mode, TransformPrime};
use crate::transform::{Basis, Transform};

const MAX_TRANSFORM: usize = 1 << TransformPrime::MAX_LOG_SIZE;

/// Whether `count` sums of `terms` products are so cheap that the cost model need not be asked.
#[inline(always)]
fn is_short(terms: usize, count: usize) -> bool {
    terms.min(count) < cost::TRANSFORMS_FROM
        || terms.saturating_mul(count) <= cost::MAX_PLAIN_PRODUCTS
}

impl Ring<'_> {
    /// `out` receives the coefficients of a * b from degree `first` on.
    #[inline]
    pub fn mul_range(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        first: usize,
        mode: Mode,
    ) -> Fallible<()> {
        match self.kind {
            Kind::Bundle(_) => self.zp.column_product(
                self.column_mut(out),
                self.column(a),
                self.column(b),
                first,
                mode,
            ),
            Kind::Extension(field) => self.mul_extended(field, out, [a, b], first, mode)?,
            Kind::Residues if is_short(a.len().min(b.len()), out.len()) => {
                self.zp.row_product(out, a, b, first, mode);
                if out.len() > WORDS_PER_TICK / 16 {
                    self.space.tick(FRESH_WORD_PRODUCTS * out.len())?;
                }
            }
            Kind::Residues => self.mul_long_range(out, a, b, first, mode)?,
        }
        Ok(())
    }

    fn mul_long_range(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        first: usize,
        mode: Mode,
    ) -> Fallible<()> {
        let end = first + out.len();
        let a = &a[..a.len().min(end)];
        let b = &b[..b.len().min(end)];
        if !self.transforms_pay(cost::TRANSFORMS_PER_PRODUCT, a.len(), b.len(), first, out.len()) {
            self.zp.row_product(out, a, b, first, mode);
            return self.space.tick(a.len().min(b.len()) * out.len());
        }
        if a.len() + b.len() > MAX_TRANSFORM || end > MAX_TRANSFORM {
            return self.mul_in_halves(out, [a, b], first, mode);
        }
        let is_whole = (first, end, mode) == (0, a.len() + b.len() - 1, Mode::Set);
        let (transform, overhang) =
            Transform::with_overhang(self, [a.len(), b.len()], first..end, [1, 1], is_whole)?;
        let (low, top) = out.split_at_mut(out.len() - overhang);
        let spectra = [transform.spectrum(self, a)?, transform.spectrum(self, b)?];
        transform.product(self, low, &spectra[0], &spectra[1], first, mode)?;
        if overhang > 0 {
            let [a, b] = [a, b].map(|poly| &poly[poly.len() - overhang..]);
            self.mul_range(top, a, b, overhang - 1, Mode::Set)?;
            self.zp.apply(&mut low[..overhang], top, Mode::Sub);
        }
        Ok(())
    }

    #[cold]
    fn mul_in_halves(
        &self,
        out: &mut [u64],
        [a, b]: [&[u64]; 2],
        first: usize,
        mut mode: Mode,
    ) -> Fallible<()> {
        if mode == Mode::Set {
            out.fill(0);
            mode = Mode::Add;
        }
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        for (part, start) in long.chunks(long.len().div_ceil(2)).zip([0, long.len().div_ceil(2)]) {
            let end = (start + part.len() + short.len() - 1).min(first + out.len());
            if let Some(out) = out.get_mut(start.saturating_sub(first)..end.saturating_sub(first)) {
                self.mul_range(out, short, part, first.saturating_sub(start), mode)?;
            }
        }
        Ok(())
    }

    /// Whether `transforms` transforms beat the schoolbook method on a product of these lengths.
    pub fn transforms_pay(
        &self,
        transforms: f64,
        a_len: usize,
        b_len: usize,
        first: usize,
        count: usize,
    ) -> bool {
        !self.is_bundle()
            && a_len.min(b_len).min(count) * self.width >= cost::TRANSFORMS_FROM
            && transforms * cost::least_transform_ns(self.space.isa, count)
                < a_len.min(b_len) as f64 * count as f64 * self.product_cost()
            && transforms * Transform::cost(self, a_len, b_len, first..first + count)
                < schoolbook_products(a_len, b_len, first, count) * self.product_cost()
    }

    /// Nanoseconds for one product of elements in a long sum, roughly, on a recent core.
    pub fn product_cost(&self) -> f64 {
        if self.logarithms().is_some() {
            return cost::LOGARITHM_PRODUCT_NS;
        }
        let words = if self.is_extension() { self.spread_width().pow(2) } else { 1 };
        words as f64 * cost::product_ns(self.zp.arithmetic(), self.zp.lanes())
    }

    /// Nanoseconds for each coefficient of a transform of `len` coefficients, roughly.
    pub fn spectral_cost(&self, len: usize) -> f64 {
        Transform::cost(self, len / 2 + 1, len.div_ceil(2), 0..len) / len as f64
    }

    /// Words of a spectrum for each coefficient, where sums have at most `terms` products.
    pub fn spectrum_words(&self, terms: usize) -> f64 {
        let terms = terms as f64 * self.width as f64;
        let words = |terms| Basis::new(self, terms).words();
        words(terms).max(words(terms.min(cost::MAX_49_BIT_TERMS as f64)))
            * self.spread_width() as f64
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Fallible<Block> {
        if a.is_empty() || b.is_empty() {
            return self.take(0);
        }
        let mut product = self.arena().take(a.len() + b.len() - self.width)?;
        self.mul_range(&mut product, a, b, 0, Mode::Set)?;
        Ok(product)
    }

    /// At most the first `count` > 0 coefficients of a power.
    pub fn truncated_power(&self, base: &[u64], exponent: usize, count: usize) -> Fallible<Block> {
        let mul = |a: &[u64], b: &[u64]| -> Fallible<Block> {
            let mut product = self.take(count.min(self.len(a) + self.len(b) - 1))?;
            self.mul_range(&mut product, a, b, 0, Mode::Set)?;
            Ok(product)
        };
        (0..usize::BITS - exponent.leading_zeros()).rev().try_fold(self.one()?, |power, bit| {
            let square = mul(&power, &power)?;
            if exponent >> bit & 1 == 1 { mul(&square, base) } else { Ok(square) }
        })
    }

    /// The product of polynomials that stand one after another.
    pub fn mul_all(&self, polys: &[u64], degrees: &[usize]) -> Fallible<Block> {
        let (left, right) = degrees.split_at(degrees.len() / 2);
        let (low, high) = polys.split_at((left.iter().sum::<usize>() + left.len()) * self.width);
        match degrees.len() {
            0 => self.one(),
            1 => self.arena().copy(polys),
            2 => self.mul(low, high),
            _ => self.mul(&self.mul_all(low, left)?, &self.mul_all(high, right)?),
        }
    }

    /// Returns the derivative, trimmed.
    pub fn derivative(&self, poly: &[u64]) -> Fallible<Block> {
        let high = poly.get(self.width..).unwrap_or_default();
        let mut exponents = self.arena().take(high.len())?;
        let mut derivative = self.arena().take(high.len())?;
        for (words, exponent) in exponents.chunks_exact_mut(self.width).zip(1..) {
            words.fill(self.zp.reduce_word(exponent));
        }
        self.zp.mul_pointwise(&mut derivative, high, &exponents);
        self.space.tick(30 * high.len())?;
        Ok(self.trim(derivative))
    }

    /// The coefficients in the opposite order.
    pub fn reversed(&self, poly: &[u64]) -> Fallible<Block> {
        let mut reversed = self.arena().copy(poly)?;
        reversed.reverse();
        if self.width > 1 {
            reversed.chunks_exact_mut(self.width).for_each(<[u64]>::reverse);
        }
        Ok(reversed)
    }
}
