//! Products in y of polynomials whose rows are spectra: one product for each column.

use super::ntt::Ntt;
use super::spectra::{Extent, Transform};
use crate::arena::Fallible;
use crate::cost::{self, schoolbook_products};
use crate::ring::Ring;
use crate::simd::{Mode, Rows, RowsMut};
use std::ops::Range;

/// Columns that are multiplied together. It divides every spectrum's part.
const STRIP: usize = 16;

/// The coefficients from `first` on of the sum of the products a * b, for pairs (a, b) that all
/// have one shape.
pub struct ColumnJob<'a> {
    pub pairs: &'a [(Rows<'a>, Rows<'a>)],
    pub first: usize,
    pub mode: Mode,
}

/// How a job's strips are multiplied.
struct Plan {
    first: usize,
    count: usize,
    /// None for the schoolbook method.
    extent: Option<Extent>,
    /// How many coefficients wrap around onto the first ones.
    overhang: usize,
    products: f64,
}

impl Plan {
    fn new(pairs: usize, a_count: usize, b_count: usize, first: usize, count: usize) -> Self {
        let shorter = a_count.min(b_count);
        if count.min(shorter) < cost::COLUMN_TRANSFORMS_FROM {
            let products = (pairs * count * shorter) as f64;
            return Self { first, count, extent: None, overhang: 0, products };
        }
        let schoolbook = pairs as f64 * schoolbook_products(a_count, b_count, first, count);
        let end = first + count;
        let whole = first == 0 && end == a_count + b_count - 1;
        let overhang = if whole { Extent::overhang(a_count, b_count) } else { 0 };
        let exact = first + overhang..end - overhang;
        let extent = Extent::for_range(a_count.min(end) + b_count.min(end) - 1, exact, 4);
        let fast = (2 * pairs + 1) as f64
            * cost::PRODUCTS_PER_BUTTERFLY
            * (extent.butterflies() + extent.len as f64);
        Self {
            first,
            count,
            extent: (fast < schoolbook).then_some(extent),
            overhang: if extent.size < end { overhang } else { 0 },
            products: fast.min(schoolbook),
        }
    }

    fn scratch_len(&self) -> usize {
        STRIP * self.extent.map_or(self.count, |extent| 3 * extent.size + self.overhang)
    }

    /// The result for one strip, somewhere in `scratch`.
    fn run<'s, 'p>(
        &self,
        ring: &Ring,
        ntt: &Ntt,
        scratch: &'s mut [u64],
        pairs: impl Iterator<Item = [Rows<'p>; 2]>,
    ) -> Fallible<Rows<'s>> {
        let zq = &ntt.prime;
        let modes = std::iter::successors(Some(Mode::Set), |mode| Some(mode.continued()));
        let Some(Extent { size, len }) = self.extent else {
            for ([a, b], mode) in pairs.zip(modes) {
                zq.column_product(RowsMut::new(scratch, self.count, STRIP), a, b, self.first, mode);
            }
            return Ok(Rows::new(scratch, self.count, STRIP));
        };
        let (total, operands) = scratch.split_at_mut((size + self.overhang) * STRIP);
        let (sum, top) = total.split_at_mut(size * STRIP);
        let len = len * STRIP;
        for (pair, mode) in pairs.zip(modes) {
            if self.overhang > 0 {
                let top = RowsMut::new(top, self.overhang, STRIP);
                zq.column_product(top, pair[0], pair[1], size, mode);
            }
            for (block, rows) in operands.chunks_exact_mut(size * STRIP).zip(pair) {
                let rows = rows.take(self.first + self.count);
                let (entries, _) = block.as_chunks_mut::<STRIP>();
                entries
                    .iter_mut()
                    .zip(rows.iter())
                    .for_each(|(entry, row)| entry.copy_from_slice(row));
                ring.space.tick(len)?;
                ntt.forward(block, STRIP, rows.count() * STRIP, len);
            }
            let a = Rows::single(&operands[..len]);
            let b = Rows::single(&operands[size * STRIP..][..len]);
            zq.column_product(RowsMut::single(&mut sum[..len]), a, b, 0, mode);
        }
        ring.space.tick(len)?;
        ntt.inverse(sum, STRIP, len);
        let result = &mut sum[self.first * STRIP..][..(self.count - self.overhang) * STRIP];
        ntt.prime.combine(result, ntt.unscaling(size), None);
        zq.apply_rows(RowsMut::single(&mut sum[..top.len()]), Rows::single(top), Mode::Sub);
        Ok(Rows::new(&total[self.first * STRIP..], self.count, STRIP))
    }
}

impl Transform {
    /// Runs `work` on each strip of `spectra`, with its prime, its columns and scratch memory.
    fn for_each_strip(
        &self,
        ring: &Ring,
        plan: &Plan,
        spectra: RowsMut,
        work: impl Fn(&Ntt, RowsMut, Range<usize>, &mut [u64]) -> Fallible<()> + Sync,
    ) -> Fallible<()> {
        let part_len = self.part_len();
        ring.for_each(
            plan.products as usize * self.spectrum_len(),
            spectra.column_chunks(STRIP),
            |ring, (at, strip)| {
                let mut scratch = ring.arena().take(plan.scratch_len())?;
                work(&self.primes.ntts()[at / part_len], strip, at..at + STRIP, &mut scratch)
            },
        )
    }

    pub fn column_products(&self, ring: &Ring, out: RowsMut, job: &ColumnJob) -> Fallible<()> {
        let (a, b) = job.pairs[0];
        let plan = Plan::new(job.pairs.len(), a.count(), b.count(), job.first, out.count());
        if plan.extent.is_none() && plan.count <= 16 {
            // Few rows stream well, without copies.
            let work = plan.products as usize * out.row_len();
            let part_len = self.part_len();
            let shared = ring.space.may_share(work);
            let step = if shared { 1 << part_len.trailing_zeros().min(8) } else { part_len };
            return ring.space.for_each(work, out.column_chunks(step), |(at, mut out)| {
                let ntt = &self.primes.ntts()[at / part_len];
                let columns = at..at + out.row_len();
                let mut mode = job.mode;
                for (a, b) in job.pairs {
                    let a = a.columns(columns.clone());
                    let b = b.columns(columns.clone());
                    ntt.prime.column_product(out.reborrow(), a, b, job.first, mode);
                    mode = mode.continued();
                }
                Ok(())
            });
        }
        self.for_each_strip(ring, &plan, out, |ntt, strip, columns, scratch| {
            let pairs = job
                .pairs
                .iter()
                .map(|(a, b)| [a.columns(columns.clone()), b.columns(columns.clone())]);
            ntt.prime.apply_rows(strip, plan.run(ring, ntt, scratch, pairs)?, job.mode);
            Ok(())
        })
    }

    /// `out` receives the coefficients from `first` on of a sum: the first of the spectra `a` times the
    /// last of as many `b`, and so on.
    pub fn sum_of_products(
        &self,
        ring: &Ring,
        out: &mut [u64],
        [a, b]: [Rows; 2],
        first: usize,
    ) -> Fallible<()> {
        let mut sum = ring.arena().take(a.row_len())?;
        let job = ColumnJob { pairs: &[(a, b)], first: a.count() - 1, mode: Mode::Set };
        self.column_products(ring, RowsMut::single(&mut sum), &job)?;
        self.backward(ring, out, &sum, first, Mode::Set)
    }

    /// `spectra` holds a, then b. Its first rows become the coefficients `wanted` of a * b.
    pub fn multiply_in_place(
        &self,
        ring: &Ring,
        spectra: RowsMut,
        a_count: usize,
        wanted: Range<usize>,
    ) -> Fallible<()> {
        let total = spectra.count();
        let plan = Plan::new(1, a_count, total - a_count, wanted.start, wanted.len());
        self.for_each_strip(ring, &plan, spectra, |ntt, strip, _, scratch| {
            let pair = [strip.view().take(a_count), strip.view().rows(a_count..total)];
            let result = plan.run(ring, ntt, scratch, [pair].into_iter())?;
            strip.rows(0..result.count()).assign(result);
            Ok(())
        })
    }
}
