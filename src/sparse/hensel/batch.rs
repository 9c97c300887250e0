//! The lifts of one stage, which all have one shape and start at y = 1.

use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::lift::{Images, Method, Problem, bundle_size, lift};
use crate::poly::{root, row_sum};
use crate::ring::{LiveLanes, Matrix, Ring};
use crate::simd::{Rows, RowsMut, assign};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Only the last step of a factorization needs a proof. A wrong lift here costs a stage.
const CHECK_BITS: u32 = 16;

/// A factor's degree in x, and its multiplicity.
pub struct Shape {
    pub degree: usize,
    pub power: usize,
}

pub struct SliceLifts<'a> {
    ring: &'a Ring<'a>,
    known: List<Shape>,
    /// Of the powers of the factors. That of a factor that was left out comes last.
    degrees: List<usize>,
    /// The coefficients of a slice in x, and in y.
    len: usize,
    height: usize,
    /// The largest degree in y of a factor so far.
    likely_degree: AtomicUsize,
    first_failure: AtomicUsize,
}

impl<'a> SliceLifts<'a> {
    pub fn new(
        ring: &'a Ring<'a>,
        known: List<Shape>,
        left_out: Option<usize>,
        height: usize,
    ) -> Fallible<Self> {
        let powers = known.iter().map(|factor| factor.degree * factor.power);
        let degrees = List::collect(ring.arena(), powers.chain(left_out))?;
        let len = degrees.iter().sum::<usize>() + 1;
        Ok(Self {
            ring,
            known,
            degrees,
            len,
            height,
            likely_degree: 0.into(),
            first_failure: usize::MAX.into(),
        })
    }

    pub fn slice_words(&self) -> usize {
        self.len * self.height * self.ring.width
    }

    /// Each column of `starts` has the known factors of its slice at y = 1. The result has those
    /// rows for each power of y. Or else it is the first slice that does not lift.
    pub fn lift(&self, slices: Rows, starts: Rows) -> Result<Result<Matrix, usize>, Error> {
        let ring = self.ring;
        let count = ring.count(slices.row_len());
        ring.space.tally.lifts.fetch_add(count as u64, Relaxed);
        let size = match self.known.iter().all(|factor| factor.power == 1) {
            true => bundle_size(ring, self.slice_words(), self.len - 1),
            false => 1,
        };
        let mut lifted = Matrix::new(ring.arena(), self.height * starts.count(), slices.row_len())?;
        let groups = lifted.edit().column_chunks(size * ring.width);
        let each = 30 * self.slice_words() * (8 + self.height.isqrt());
        ring.for_each(count.saturating_mul(each), groups, |ring, (at, out)| {
            if ring.count(at) > self.first_failure.load(Relaxed) {
                return Ok(());
            }
            let inputs = [slices, starts].map(|rows| rows.columns(at..at + out.row_len()));
            self.lift_group(ring, out, inputs, ring.count(at))
        })?;
        let failure = self.first_failure.load(Relaxed);
        Ok(if failure == usize::MAX { Ok(lifted) } else { Err(failure) })
    }

    /// Side by side as far as that goes, and the others alone. The first is slice `first`.
    fn lift_group(
        &self,
        ring: &Ring,
        mut out: RowsMut,
        inputs: [Rows; 2],
        first: usize,
    ) -> Fallible<()> {
        let count = ring.count(out.row_len());
        let mut done = 0;
        if count > 1 {
            let live = LiveLanes::first(count);
            let bundle = ring.bundle(count.next_multiple_of(ring.zp.lanes()), &live);
            if self.lift_one(&bundle, out.reborrow(), inputs)? {
                done = live.mask();
            }
        }
        for lane in (0..count).filter(|lane| done >> lane & 1 == 0) {
            let inputs = inputs.map(|rows| ring.column_of(rows, lane));
            if !self.lift_one(
                ring,
                out.reborrow().columns(lane * ring.width..(lane + 1) * ring.width),
                inputs,
            )? {
                self.first_failure.fetch_min(first + lane, Relaxed);
                break;
            }
        }
        Ok(())
    }

    /// One slice, or one bundle. Returns whether it lifts.
    fn lift_one(&self, ring: &Ring, out: RowsMut, [slice, starts]: [Rows; 2]) -> Fallible<bool> {
        let slice = ring.gather(slice)?;
        let a = Rows::new(&slice, self.height, self.len * ring.width);
        let starts = ring.gather(starts)?;
        let Some(words) = self.images(ring, a, &starts)? else { return Ok(false) };
        let images = Images { words: &words, degrees: &self.degrees };
        let one = ring.one()?;
        let factors = Problem::new(ring, &one, a, images).and_then(|problem| {
            let likely_degree = self.likely_degree.load(Relaxed).min(problem.dy());
            lift(
                ring,
                &Problem { likely_degree, check_bits: Some(CHECK_BITS), ..problem },
                None,
                Method::Auto,
            )
        });
        let Some(factors) = factors.or_else(Error::unless_halt)? else { return Ok(false) };
        let rows = factors.rows.view();
        self.likely_degree.fetch_max(rows.count() - 1, Relaxed);

        let mut roots = Matrix::new(ring.arena(), rows.count(), starts.len())?;
        let mut at = 0;
        for (factor, span) in self.known.iter().zip(images.spans(ring)) {
            let own = at..at + (factor.degree + 1) * ring.width;
            at = own.end;
            let out = roots.edit().columns(own.clone());
            if factor.power == 1 {
                out.assign(rows.columns(span));
                continue;
            }
            let root = root(ring, ring.trimmed_rows(rows.columns(span)), factor.power)?;
            let image = row_sum(ring, root.view())?;
            if image.len() != own.len() {
                return Ok(false);
            }
            let scale = ring.mul(&ring.inverse(ring.top(&image))?, ring.top(&starts[own]))?;
            ring.mul_columns(out, &scale, root.view(), 0)?;
        }
        for (j, (_, out)) in out.row_chunks(ring.len(&starts)).enumerate() {
            out.assign(ring.column(if j < roots.count() { roots.view().row(j) } else { &[] }));
        }
        Ok(true)
    }

    /// The powers of the known factors at y = 1, and then what they leave of the slice.
    fn images(&self, ring: &Ring, a: Rows, mut starts: &[u64]) -> Fallible<Option<Block>> {
        let mut words = ring.take(self.len - 1 + self.degrees.len())?;
        let mut at = 0;
        for factor in self.known.iter() {
            let start = starts.split_off(..(factor.degree + 1) * ring.width).unwrap_or_default();
            let count = factor.degree * factor.power + 1;
            let out = &mut words[at..at + count * ring.width];
            at += out.len();
            match factor.power {
                1 => out.copy_from_slice(start),
                power => out.copy_from_slice(&ring.truncated_power(start, power, count)?),
            }
        }
        let (known, rest) = words.split_at_mut(at);
        if !rest.is_empty() {
            let product = ring.mul_all(known, &self.degrees[..self.degrees.len() - 1])?;
            if !ring.require_unit(ring.top(&product)) {
                return Ok(None);
            }
            assign(rest, &ring.div_rem(&row_sum(ring, a)?, &product)?.0);
        }
        Ok(Some(words))
    }
}
