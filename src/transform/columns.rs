//! Products in y of polynomials whose rows are spectra: one product for each column.

use super::ntt::Ntt;
use super::spectra::{Extent, Transform};
use crate::arena::{Block, Fallible};
use crate::cost::{self, schoolbook_products};
use crate::ring::Ring;
use crate::simd::{Ahead, Mode, Pieces, Rows, RowsMut};
use std::ops::Range;

/// Columns that are multiplied together. It divides every spectrum's part.
const STRIP: usize = 16;
/// Each strip prefetches the next, so a task takes several consecutive strips.
const STRIPS_PER_TASK: usize = 4;

/// The coefficients from `first` on of the sum of the products a * b, for pairs (a, b) that all
/// have one shape.
pub struct ColumnJob<'a> {
    pub pairs: &'a [(Rows<'a>, Rows<'a>)],
    pub first: usize,
    pub mode: Mode,
}

/// How a job's strips are multiplied.
struct StripPlan {
    pairs: usize,
    first: usize,
    count: usize,
    /// None for the schoolbook method.
    extent: Option<Extent>,
    /// How many coefficients wrap around onto the first ones.
    overhang: usize,
    products: f64,
}

/// Rows of one strip: the sums, those of the overhang, and the transforms of the operands.
struct Scratch {
    sum: Block,
    top: Block,
    operands: Block,
}

impl StripPlan {
    fn new(pairs: usize, a_count: usize, b_count: usize, first: usize, count: usize) -> Self {
        let shorter = a_count.min(b_count);
        if count.min(shorter) < cost::COLUMN_TRANSFORMS_FROM {
            let products = (pairs * count * shorter) as f64;
            return Self { pairs, first, count, extent: None, overhang: 0, products };
        }
        let schoolbook = pairs as f64 * schoolbook_products(a_count, b_count, first, count);
        let end = first + count;
        let whole = first == 0 && end == a_count + b_count - 1;
        let overhang = if whole { Extent::overhang(a_count, b_count) } else { 0 };
        let exact = first + overhang..end - overhang;
        let extent = Extent::for_range(a_count.min(end) + b_count.min(end) - 1, exact, 4, 0.0);
        let fast = (2 * pairs + 1) as f64
            * cost::PRODUCTS_PER_BUTTERFLY
            * (extent.butterflies() + extent.len as f64);
        Self {
            pairs,
            first,
            count,
            extent: (fast < schoolbook).then_some(extent),
            overhang: if extent.size < end { overhang } else { 0 },
            products: fast.min(schoolbook),
        }
    }

    fn scratch(&self, ring: &Ring) -> Fallible<Scratch> {
        let sums = self.extent.map_or(self.count, |extent| extent.size);
        let operands = self.extent.map_or(0, |extent| self.pairs.min(2) * extent.size);
        let take = |rows: usize| ring.arena().take(rows * STRIP);
        Ok(Scratch { sum: take(sums)?, top: take(self.overhang)?, operands: take(operands)? })
    }

    /// Leaves the result for one strip in the scratch, for `deliver`. Meanwhile it prefetches the
    /// next strip of the operands, and `next_out`.
    fn run<'p>(
        &self,
        ring: &Ring,
        ntt: &Ntt,
        Scratch { sum, top, operands }: &mut Scratch,
        pairs: impl Iterator<Item = [Rows<'p>; 2]>,
        next_out: Pieces,
    ) -> Fallible<()> {
        let zq = &ntt.prime;
        let modes = std::iter::successors(Some(Mode::Set), |mode| Some(mode.continued()));
        let Some(Extent { size, len }) = self.extent else {
            for ([a, b], mode) in pairs.zip(modes) {
                zq.column_product(RowsMut::new(sum, self.count, STRIP), a, b, self.first, mode);
            }
            return Ok(());
        };
        let len = len * STRIP;
        let ahead = |pieces| Ahead::new(pieces, Pieces::NONE);
        let forward = |block: &mut [u64], rows: Rows| {
            let rows = rows.take(self.first + self.count);
            let (entries, _) = block.as_chunks_mut::<STRIP>();
            entries.iter_mut().zip(rows.iter()).for_each(|(entry, row)| entry.copy_from_slice(row));
            let next = &mut ahead(Pieces::beside(rows));
            ntt.on(ring.space, STRIP, next).forward(block, rows.count() * STRIP, len, false)
        };
        let (right, left) = operands.split_at_mut(size * STRIP);
        for ([a, b], mode) in pairs.zip(modes) {
            if self.overhang > 0 {
                zq.column_product(RowsMut::new(top, self.overhang, STRIP), a, b, size, mode);
            }
            forward(right, b)?;
            if mode == Mode::Set {
                forward(sum, a)?;
                zq.multiply(&mut sum[..len], None, right);
            } else {
                forward(left, a)?;
                zq.add_products(&mut sum[..len], left, right);
            }
        }
        ntt.on(ring.space, STRIP, &mut ahead(next_out)).inverse(sum, len)
    }

    /// `out` receives the result that `run` left.
    fn deliver(&self, ntt: &Ntt, out: RowsMut, Scratch { sum, top, .. }: &Scratch, mode: Mode) {
        let zq = &ntt.prime;
        let Some(Extent { size, .. }) = self.extent else {
            return zq.apply_rows(out, Rows::new(sum, self.count, STRIP), mode);
        };
        let (mut low, high) = out.split_rows(self.count - self.overhang);
        let sums = Rows::new(&sum[self.first * STRIP..], low.count(), STRIP);
        zq.scale_rows(low.reborrow(), sums, ntt.unscaling(size), mode);
        if self.overhang > 0 {
            let top = Rows::new(top, self.overhang, STRIP);
            zq.apply_rows(low, top, if mode == Mode::Sub { Mode::Add } else { Mode::Sub });
            zq.apply_rows(high, top, mode);
        }
    }
}

impl Transform {
    /// Runs `work` on each strip of `spectra`, with its prime, its columns and scratch memory.
    fn for_each_strip(
        &self,
        ring: &Ring,
        plan: &StripPlan,
        spectra: RowsMut,
        work: impl Fn(&Ntt, RowsMut, Range<usize>, &mut Scratch) -> Fallible<()> + Sync,
    ) -> Fallible<()> {
        let part_len = self.part_len();
        ring.for_each(
            plan.products as usize * self.spectrum_len(),
            spectra.column_chunks(STRIPS_PER_TASK * STRIP),
            |ring, (start, strips)| {
                let mut scratch = plan.scratch(ring)?;
                strips.column_chunks(STRIP).try_for_each(|(offset, strip)| {
                    let at = start + offset;
                    work(&self.primes.ntts()[at / part_len], strip, at..at + STRIP, &mut scratch)
                })
            },
        )
    }

    pub fn column_products(&self, ring: &Ring, out: RowsMut, job: &ColumnJob) -> Fallible<()> {
        let (a, b) = job.pairs[0];
        let plan = StripPlan::new(job.pairs.len(), a.count(), b.count(), job.first, out.count());
        if plan.extent.is_none() && plan.count <= 16 {
            // So few rows can be read in place, without copying strips.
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
            plan.run(ring, ntt, scratch, pairs, Pieces::beside(strip.view()))?;
            plan.deliver(ntt, strip, scratch, job.mode);
            Ok(())
        })
    }

    /// Returns the spectrum `start` + the sum of a[i] * b[n - 1 - i], where `a` and `b` have n
    /// rows.
    pub fn dot(&self, ring: &Ring, [a, b]: [Rows; 2], start: Option<&[u64]>) -> Fallible<Block> {
        let (mut sum, mode) = match start {
            Some(start) => (ring.arena().copy(start)?, Mode::Add),
            None => (ring.arena().take(a.row_len())?, Mode::Set),
        };
        let job = ColumnJob { pairs: &[(a, b)], first: a.count() - 1, mode };
        self.column_products(ring, RowsMut::single(&mut sum), &job)?;
        Ok(sum)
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
        let plan = StripPlan::new(1, a_count, total - a_count, wanted.start, wanted.len());
        self.for_each_strip(ring, &plan, spectra, |ntt, strip, _, scratch| {
            let pair = [strip.view().take(a_count), strip.view().rows(a_count..total)];
            plan.run(ring, ntt, scratch, [pair].into_iter(), Pieces::NONE)?;
            plan.deliver(ntt, strip.rows(0..plan.count), scratch, Mode::Set);
            Ok(())
        })
    }
}
