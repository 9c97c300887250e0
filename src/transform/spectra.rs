//! Polynomials over a ring to spectra and back. A spectrum holds the values at roots of unity
//! modulo each auxiliary prime in turn, so this works whatever p is.

use super::basis::{Basis, Primes};
use super::ntt::Ntt;
use crate::arena::{Block, Fallible, List};
use crate::cost;
use crate::field::Triple;
use crate::ring::{Matrix, Ring};
use crate::simd::{Ahead, Mode, Pieces, Rows, RowsMut, TransformPrime};
use std::ops::Range;

/// Words after the digits, so that a vector can be read from any of them.
const SLACK: usize = 8;

/// For one prime, a spectrum has a multiple of this many words.
const LEAST_WORDS: usize = 16;

/// Up to this size, packing writes all the zeros of a transform.
const SHORT_WORDS: usize = 64;

/// The first `len` values of a transform of `size` values.
#[derive(Clone, Copy)]
pub struct Extent {
    pub size: usize,
    pub len: usize,
}

impl Extent {
    /// Returns the cheaper extent for the `wanted` coefficients of a product: a cyclic transform,
    /// in which the coefficients that wrap around land below `wanted`, or one for the whole
    /// product, truncated to a multiple of `step`. `elsewhere` is the later cost of a value, in
    /// butterflies.
    pub fn for_range(
        product_len: usize,
        wanted: Range<usize>,
        step: usize,
        elsewhere: f64,
    ) -> Self {
        let cyclic =
            wanted.end.max(product_len.saturating_sub(wanted.start)).max(step).next_power_of_two();
        let len = product_len.max(wanted.end).next_multiple_of(step);
        let cyclic = Self { size: cyclic, len: cyclic };
        let truncated = Self { size: len.next_power_of_two(), len };
        let cost = |extent: Self| extent.butterflies() + elsewhere * extent.len as f64;
        if cost(truncated) < cost(cyclic) { truncated } else { cyclic }
    }

    /// Returns by how many coefficients a whole product passes a power of two, if they are so few
    /// that it is best to let them wrap around, compute them apart and subtract them. Otherwise 0.
    pub fn overhang(a_len: usize, b_len: usize) -> usize {
        let len = a_len + b_len - 1;
        let size = 1 << len.ilog2();
        let overhang = len - (1 << len.ilog2());
        if size >= a_len.max(b_len).max(16) && overhang <= size / 16 + 1 { overhang } else { 0 }
    }

    /// Returns the cost in butterflies. Truncation adds a few passes over the whole size, and some
    /// calls.
    pub fn butterflies(self) -> f64 {
        let overhead =
            if self.len < self.size { self.size + cost::TRUNCATION_BUTTERFLIES } else { 0 };
        (self.len * self.size.ilog2() as usize / 2 + overhead) as f64
    }
}

#[derive(Clone)]
pub struct Transform {
    pub(super) primes: Primes,
    /// In words, each of `packing` values.
    extent: Extent,
    packing: usize,
    place_values: [[u64; 2]; TransformPrime::MAX_COUNT],
}

impl Transform {
    /// Returns a transform for the coefficients `wanted` of a product. The lengths of its factors
    /// are at most `wanted.end`.
    pub fn for_range(
        ring: &Ring,
        a_len: usize,
        b_len: usize,
        wanted: Range<usize>,
    ) -> Fallible<Self> {
        Self::for_sums(ring, a_len, b_len, wanted, 1)
    }

    /// As `for_range`, for sums of up to `summands` products, in columns of up to that height.
    pub fn for_sums(
        ring: &Ring,
        a_len: usize,
        b_len: usize,
        wanted: Range<usize>,
        summands: usize,
    ) -> Fallible<Self> {
        Self::new(ring, Self::plan(ring, [a_len, b_len], wanted, summands, summands))
    }

    fn new(ring: &Ring, (basis, extent): (Basis, Extent)) -> Fallible<Self> {
        let primes = Primes::new(ring, basis, extent.size)?;
        let packing = basis.packing();
        let extent = Extent { size: extent.size / packing, len: extent.len / packing };
        Ok(Self { place_values: primes.place_values(ring), primes, extent, packing })
    }

    /// As `for_range`, for bivariate polynomials with these `counts` of rows. If `may_wrap`, whole
    /// rows are wanted, and their last few coefficients may wrap around onto the first. Returns the
    /// transform and the number that wrap.
    pub fn with_overhang(
        ring: &Ring,
        lengths: [usize; 2],
        wanted: Range<usize>,
        counts: [usize; 2],
        may_wrap: bool,
    ) -> Fallible<(Self, usize)> {
        let overhang = if may_wrap { Extent::overhang(lengths[0], lengths[1]) } else { 0 };
        let exact = wanted.start + overhang..wanted.end - overhang;
        let summands = counts[0].min(counts[1]);
        let plan = Self::plan(ring, lengths, exact, summands, counts[0] + counts[1]);
        let transform = Self::new(ring, plan)?;
        let overhang = if transform.size() < wanted.end { overhang } else { 0 };
        Ok((transform, overhang))
    }

    /// Prepares for products of `height` coefficients down columns of spectra.
    pub fn allow_height(&mut self, ring: &Ring, height: usize) -> Fallible<()> {
        self.primes = Primes::new(ring, self.primes.basis, height.max(self.size()))?;
        Ok(())
    }

    /// Returns the primes and the extent, in values, for sums of `summands` products whose columns
    /// may be transformed at lengths up to `height`.
    fn plan(
        ring: &Ring,
        [a_len, b_len]: [usize; 2],
        wanted: Range<usize>,
        summands: usize,
        height: usize,
    ) -> (Basis, Extent) {
        let terms = (a_len.min(b_len) * ring.width) as f64 * summands as f64;
        let stride = ring.spread_width();
        let wanted = wanted.start * stride..wanted.end * stride;
        let in_columns = match summands {
            ..cost::COLUMN_TRANSFORMS_FROM => 0.0,
            _ => cost::COLUMN_BUTTERFLIES_PER_LEVEL * f64::from(summands.ilog2()),
        };
        let planned = |basis: Basis| {
            let step = LEAST_WORDS * basis.packing();
            (
                basis,
                Extent::for_range((a_len + b_len - 1) * stride, wanted.clone(), step, in_columns),
            )
        };
        let words = |(basis, extent): (Basis, Extent)| basis.words() * extent.len as f64;
        let usual = planned(Basis::new(ring, terms));
        let suits = |&(basis, extent): &(Basis, Extent)| {
            extent.size.max(height) <= basis.max_size() && words((basis, extent)) <= words(usual)
        };
        Basis::of_14_bit_primes(ring, terms).map(planned).filter(suits).unwrap_or(usual)
    }

    /// The words of a spectrum in a matrix, for `with_overhang` on whole products.
    pub fn row_words(
        ring: &Ring,
        [a_len, b_len]: [usize; 2],
        summands: usize,
        height: usize,
        may_wrap: bool,
    ) -> usize {
        let overhang = if may_wrap { Extent::overhang(a_len, b_len) } else { 0 };
        let exact = overhang..a_len + b_len - 1 - overhang;
        let (basis, extent) = Self::plan(ring, [a_len, b_len], exact, summands, height);
        Matrix::stride(basis.count * extent.len / basis.packing())
    }

    /// Nanoseconds for one transform modulo all the primes, roughly, with its share of the rest.
    pub fn cost(ring: &Ring, a_len: usize, b_len: usize, wanted: Range<usize>) -> f64 {
        let (basis, extent) = Self::plan(ring, [a_len, b_len], wanted, 1, 1);
        let butterflies = extent.butterflies() + cost::BUTTERFLIES_PER_VALUE * extent.len as f64;
        let each = cost::TRANSFORM_CALL_NS + basis.butterfly_ns() * butterflies;
        basis.count as f64 * each * ring.space.tuning.transform_bias()
    }

    /// The power of x that wraps around to 1.
    pub fn size(&self) -> usize {
        self.extent.size * self.packing
    }

    pub fn spectrum_len(&self) -> usize {
        self.primes.ntts().len() * self.extent.len
    }

    /// The words of a spectrum for one prime.
    pub(super) fn part_len(&self) -> usize {
        self.extent.len
    }

    /// Each prime, and its words in a spectrum.
    fn parts(&self) -> impl Iterator<Item = (&Ntt, Range<usize>)> {
        let len = self.extent.len;
        self.primes
            .ntts()
            .iter()
            .enumerate()
            .map(move |(index, ntt)| (ntt, index * len..(index + 1) * len))
    }

    #[inline]
    pub fn forward(&self, ring: &Ring, spectrum: &mut [u64], poly: &[u64]) -> Fallible<()> {
        self.forward_ahead(ring, spectrum, poly, &mut { Ahead::NONE })
    }

    /// As `forward`, for rows that are too many for the cache.
    pub fn forward_rows(&self, ring: &Ring, mut spectra: RowsMut, polys: Rows) -> Fallible<()> {
        for (j, poly) in polys.iter().enumerate() {
            let next =
                &mut Ahead::new(Pieces::row(polys, j + 1), Pieces::row(spectra.view(), j + 1));
            self.forward_ahead(ring, spectra.row(j), poly, next)?;
        }
        Ok(())
    }

    fn forward_ahead(
        &self,
        ring: &Ring,
        spectrum: &mut [u64],
        poly: &[u64],
        ahead: &mut Ahead,
    ) -> Fallible<()> {
        let Extent { size, len } = self.extent;
        let spread = ring.is_extension().then(|| ring.spread(poly)).transpose()?;
        let poly = spread.as_deref().unwrap_or(poly);
        let mut scratch = if len < size { Some(ring.arena().take(size)?) } else { None };
        let filled = self.words_of(0..poly.len()).end.next_multiple_of(8).min(size);
        let filled = if size <= SHORT_WORDS { size } else { filled };
        let mut reduced = None;
        for (ntt, part) in self.parts() {
            let block = scratch.as_deref_mut().unwrap_or(&mut spectrum[part.clone()]);
            let zq = &ntt.prime.zp;
            if ntt.prime.takes_residues(ring.zp.value()) {
                ntt.prime.pack(&mut block[..filled], poly);
            } else {
                let mut words = reduced.take().map_or_else(|| ring.arena().take(poly.len()), Ok)?;
                zq.weigh_words(&mut words, Rows::single(poly), &[zq.weight(1)]);
                ntt.prime.pack(&mut block[..filled], &words);
                reduced = Some(words);
            }
            ntt.on(ring.space, 1, ahead).forward(block, filled, len, true)?;
            if let Some(scratch) = &scratch {
                spectrum[part].copy_from_slice(&scratch[..len]);
            }
        }
        Ok(())
    }

    pub fn spectrum(&self, ring: &Ring, poly: &[u64]) -> Fallible<Block> {
        let mut spectrum = ring.arena().take(self.spectrum_len())?;
        self.forward(ring, &mut spectrum, poly)?;
        Ok(spectrum)
    }

    /// A row for each of the `polys`.
    pub fn spectra<'p>(
        &self,
        ring: &Ring,
        polys: impl ExactSizeIterator<Item = &'p [u64]> + Send,
    ) -> Fallible<Matrix> {
        let mut spectra = Matrix::new(ring.arena(), polys.len(), self.spectrum_len())?;
        let work = polys.len() * self.work();
        let tasks = spectra.edit().into_rows().zip(polys);
        ring.for_each(work, tasks, |ring, (spectrum, poly)| self.forward(ring, spectrum, poly))?;
        Ok(spectra)
    }

    /// About how many products one transform is worth.
    pub fn work(&self) -> usize {
        cost::TRANSFORM_PRODUCTS_PER_WORD * self.spectrum_len()
    }

    /// Returns the cyclic transform on the first `size` values, a power of two, which is raised to
    /// `LEAST_WORDS` words if it is less.
    pub fn cyclic(&self, size: usize) -> Self {
        let size = (size / self.packing).max(LEAST_WORDS);
        assert!(size <= self.extent.len);
        Self { extent: Extent { size, len: size }, ..self.clone() }
    }

    /// `out` receives the `spectra`, cut to those of a `cyclic` transform.
    pub fn shorten(&self, out: RowsMut, spectra: Rows) {
        let len = out.row_len() / self.primes.ntts().len();
        for ((_, out), (_, part)) in out.column_chunks(len).zip(self.parts()) {
            out.assign(spectra.columns(part));
        }
    }

    /// `out` receives the coefficients from degree `first` on.
    pub fn backward(
        &self,
        ring: &Ring,
        out: &mut [u64],
        spectrum: &[u64],
        first: usize,
        mode: Mode,
    ) -> Fallible<()> {
        self.finish(ring, out, (spectrum, None), first, mode, &mut { Ahead::NONE })
    }

    /// As `backward`, for row j of `spectra` that are too many for the cache. Meanwhile it fetches
    /// the next row, and `wanted`.
    pub fn backward_row(
        &self,
        ring: &Ring,
        out: &mut [u64],
        (spectra, j): (Rows, usize),
        first: usize,
        mode: Mode,
        wanted: Pieces,
    ) -> Fallible<()> {
        let ahead = &mut Ahead::new(wanted, Pieces::row(spectra, j + 1));
        self.finish(ring, out, (spectra.row(j), None), first, mode, ahead)
    }

    /// As `backward`, for the product of two spectra.
    pub fn product(
        &self,
        ring: &Ring,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        first: usize,
        mode: Mode,
    ) -> Fallible<()> {
        self.finish(ring, out, (a, Some(b)), first, mode, &mut { Ahead::NONE })
    }

    /// Returns the mixed-radix digits of the `wanted` coefficients of the spectrum a, or of a * b.
    /// The block has one row of `extent.size` words for each prime.
    fn digits(
        &self,
        ring: &Ring,
        (a, b): (&[u64], Option<&[u64]>),
        wanted: Range<usize>,
        ahead: &mut Ahead,
    ) -> Fallible<Block> {
        let Extent { size, len } = self.extent;
        let count = self.primes.ntts().len();
        let mut work = ring.arena().take(count * size + SLACK)?;
        for ((ntt, part), block) in self.parts().zip(work.chunks_exact_mut(size)) {
            match b {
                Some(b) => ntt.prime.multiply(&mut block[..len], Some(&a[part.clone()]), &b[part]),
                None => block[..len].copy_from_slice(&a[part]),
            }
            ntt.on(ring.space, 1, ahead).inverse(block, len)?;
        }
        let words = self.words_of(wanted);
        let whole_vectors = words.start / 8 * 8..words.end.next_multiple_of(8);
        let residues = RowsMut::new(&mut work, count, size).columns(whole_vectors);
        self.primes.to_digits(residues, size * self.packing);
        Ok(work)
    }

    fn finish(
        &self,
        ring: &Ring,
        out: &mut [u64],
        spectra: (&[u64], Option<&[u64]>),
        first: usize,
        mode: Mode,
        ahead: &mut Ahead,
    ) -> Fallible<()> {
        let wanted = first * ring.spread_width()..(first + ring.len(out)) * ring.spread_width();
        let work = self.digits(ring, spectra, wanted.clone(), ahead)?;
        let size = self.extent.size;
        let digits = Rows::strided(&work, self.primes.ntts().len(), size + SLACK, size);
        let words = self.words_of(wanted.clone());
        let digits = digits.columns(words.start..words.end + SLACK);
        let family = self.primes.basis.family;
        let weigh = |out: &mut [u64]| family.weigh(ring.zp, out, digits, &self.place_values);
        let skipped = wanted.start & (self.packing - 1);
        if mode == Mode::Set && ring.is_base() && skipped == 0 {
            weigh(out);
            return Ok(());
        }
        let mut result = ring.arena().take(skipped + wanted.len())?;
        weigh(&mut result);
        ring.fold(out, &result[skipped..], mode)
    }

    /// The words that hold these coefficients.
    fn words_of(&self, range: Range<usize>) -> Range<usize> {
        let shift = self.packing.ilog2();
        range.start >> shift..(range.end + self.packing - 1) >> shift
    }

    /// The first `count` coefficients of a spectrum, or of the product of two, over the integers.
    pub fn integers(
        &self,
        ring: &Ring,
        a: &[u64],
        b: Option<&[u64]>,
        count: usize,
    ) -> Fallible<List<Triple>> {
        let work = self.digits(ring, (a, b), 0..count, &mut { Ahead::NONE })?;
        let mut integers = List::collect(ring.arena(), (0..count).map(|_| Triple::default()))?;
        let shift = self.packing.ilog2();
        let bits = 64 >> shift;
        for (row, ntt) in work.chunks_exact(self.extent.size).zip(self.primes.ntts()).rev() {
            let q = ntt.prime.zp.value();
            for (at, integer) in integers.iter_mut().enumerate() {
                let digit = row[at >> shift] >> ((at & (self.packing - 1)) * bits)
                    & u64::MAX >> (64 - bits);
                *integer = integer.mul_add(q, digit);
            }
        }
        Ok(integers)
    }
}
