//! Many problems of one shape: a vector lane for each, and threads across them.

use super::buffers::{Layout, prefix};
use super::context::Context;
use super::lift::{Input, Outcome, Output};
use super::shape::{Shape, words};
use crate::arena::lock;
use crate::arena::{Fallible, Halt};
use crate::error::Error;
use crate::lift::{Factors, Images, Method, Problem, bundle_size, lift};
use crate::ring::{LiveLanes, Ring};
use crate::simd::{Mode, Rows, RowsMut};
use std::sync::Mutex;

/// One problem's answer.
type Answer = Result<Outcome, Error>;

/// Consecutive problems, with their outputs.
struct ProblemGroup<'a, S> {
    first: usize,
    output: Output<'a>,
    statuses: &'a mut [S],
}

struct Batch<'a> {
    context: &'a Context,
    input: &'a Input<'a>,
    shape: Shape,
    /// Problems in a bundle, or 1.
    lanes: usize,
}

impl Batch<'_> {
    fn problem(&self, index: usize) -> Input<'_> {
        let a = self.shape.a;
        let images = self.shape.images;
        Input {
            a: &self.input.a[index * a..][..a],
            images: &self.input.images[index * images..][..images],
            ..*self.input
        }
    }

    /// Lifts `count` problems side by side. Returns a bit for each that it has lifted and written;
    /// the others, whatever is the matter with them, are left to be done alone.
    fn lift_bundle(
        &self,
        ring: &Ring,
        first: usize,
        count: usize,
        output: &mut Output,
    ) -> Result<u64, Error> {
        let live = LiveLanes::first(count);
        let shape = &self.shape;
        let input = self.input;
        let width = count.next_multiple_of(ring.zp.lanes());
        let bundle = ring.bundle(width, &live);
        let interleave = |words: &[u64], len: usize| -> Fallible<_> {
            let problems = Rows::new(&words[first * len..], count, len);
            // This pass is also what brings the words into the cache quickly.
            let is_reduced = problems.contiguous().is_some_and(|words| ring.zp.all_reduced(words));
            let mut lanes = bundle.take(len)?;
            ring.transpose(bundle.column_mut(&mut lanes).columns(0..count), problems);
            if count < width {
                bundle.column_mut(&mut lanes).columns(count..width).clear();
            }
            if !is_reduced {
                for (at, word) in
                    lanes.iter_mut().enumerate().filter(|(_, word)| **word >= ring.zp.value())
                {
                    *word = 0;
                    live.retire(1 << (at % width));
                }
            }
            Ok(lanes)
        };
        let a = interleave(input.a, shape.a)?;
        let images = interleave(input.images, shape.images)?;
        let a = self.context.layout.read(&bundle, &a, shape.rows, shape.a_row * width)?;
        let mut alpha = bundle.take(1)?;
        let images = Images { words: &images, degrees: input.degrees };
        alpha.fill(input.alpha);
        let mut problem = Problem::new(&bundle, &alpha, a.view(), images)?;
        problem.check_bits = self.context.check.bits();
        let Some(factors) = lift(&bundle, &problem, None, self.context.method)? else {
            return Ok(0);
        };
        if output.content.is_none() {
            // A content other than 1 is then an error, which the single lift reports.
            let mut rest = bundle.arena().copy(&factors.content)?;
            ring.zp.apply(&mut rest[..width], &bundle.one()?, Mode::Sub);
            if !bundle.require_zero(&rest) {
                return Ok(0);
            }
        }
        self.write_bundle(&bundle, &factors, count, output)?;
        Ok(live.mask())
    }

    /// Writes the results in the live lanes among the first `count`.
    fn write_bundle(
        &self,
        bundle: &Ring,
        factors: &Factors,
        count: usize,
        output: &mut Output,
    ) -> Fallible<()> {
        let ring = &bundle.base().with_arena(bundle.arena());
        let shape = &self.shape;
        let rows = factors.rows.view().take(shape.rows);
        let size = shape.rows * shape.images;
        let separate = |words: &mut [u64]| {
            let (low, high) =
                RowsMut::new(words, count, size).split_columns(rows.count() * shape.images);
            high.clear();
            for (row, (_, part)) in rows.iter().zip(low.column_chunks(shape.images)) {
                ring.transpose(part, bundle.column(row).columns(0..count));
            }
        };
        let live = bundle.survivors();
        let lifted = || (0..count).filter(|lane| live >> lane & 1 == 1);
        // The usual case goes straight to the caller's buffer.
        let mut copy = None;
        if self.context.layout == Layout::YOuter && lifted().count() == count {
            separate(output.factors);
            if output.degrees_y.is_none() && output.content.is_none() {
                return Ok(());
            }
        } else {
            separate(copy.insert(ring.take(count * size)?));
        }
        let images = Images { words: &[], degrees: self.input.degrees };
        for lane in lifted() {
            let out = output.problem(shape, images.count(), lane);
            let own = |words| Rows::new(words, rows.count(), shape.images);
            let rows = match &copy {
                Some(copy) => {
                    let rows = own(&copy[lane * size..]);
                    self.context.layout.write(ring, out.factors, shape.rows, rows);
                    rows
                }
                None => own(out.factors),
            };
            for (degree, span) in out.degrees_y.into_iter().flatten().zip(images.spans(ring)) {
                *degree = ring.trimmed_rows(rows.columns(span)).count() - 1;
            }
            if let Some(content) = out.content {
                RowsMut::new(content, shape.rows, 1)
                    .assign(bundle.column(&factors.content).columns(lane..lane + 1));
            }
        }
        Ok(())
    }

    /// Passes each problem's index and answer to `record`, which makes its status.
    fn lift_group<S>(
        &self,
        ring: &Ring,
        group: ProblemGroup<S>,
        record: impl Fn(usize, Answer) -> S,
    ) -> Fallible<()> {
        let ProblemGroup { first, mut output, statuses } = group;
        let mut lifted = 0;
        if statuses.len() > ring.zp.lanes().div_ceil(2) {
            lifted = match self.lift_bundle(ring, first, statuses.len(), &mut output) {
                Err(Error::Cancelled) => return Err(Halt::Cancelled),
                result => result.unwrap_or(0),
            };
        }
        // These first: their outputs are written, and a lift below may be cancelled.
        for (lane, status) in
            statuses.iter_mut().enumerate().filter(|(lane, _)| lifted >> lane & 1 == 1)
        {
            *status = record(first + lane, Ok(Outcome::Lifted));
        }
        for (lane, status) in
            statuses.iter_mut().enumerate().filter(|(lane, _)| lifted >> lane & 1 == 0)
        {
            let input = self.problem(first + lane);
            let context = self.context;
            let output = output.problem(&self.shape, input.degrees.len(), lane);
            let answer = context
                .checked(ring, &input)
                .and_then(|input| context.lift_checked(ring, &input, None, output));
            if answer == Err(Error::Cancelled) {
                return Err(Halt::Cancelled);
            }
            *status = record(first + lane, answer);
        }
        Ok(())
    }
}

impl Context {
    /// Lifts as many problems as there are `answers`. They share alpha, the bounds and the degrees;
    /// each other buffer holds them one after another. Each gets the answer and the output that
    /// [`lift`](Self::lift) would give it. An error is returned only if a buffer does not fit.
    pub fn lift_batch(
        &mut self,
        input: &Input,
        output: Output,
        answers: &mut [Answer],
    ) -> Result<(), Error> {
        self.lift_batch_into(input, output, answers, |answer| answer).map(drop)
    }

    /// Also returns the first answer that is not `Lifted`, and its index.
    pub(crate) fn lift_batch_into<S: Send + Copy + PartialEq>(
        &mut self,
        input: &Input,
        output: Output,
        statuses: &mut [S],
        encode: impl Fn(Answer) -> S + Sync,
    ) -> Result<Option<(usize, Answer)>, Error> {
        let ring = self.start();
        let count = statuses.len();
        let n = input.degrees.len();
        let shape = Shape::new(input.dx, input.dy, input.degrees, ring.width)?;
        prefix("a", input.a, words("the length of a", count, shape.a)?)?;
        prefix("images", input.images, words("the length of images", count, shape.images)?)?;
        let mut output = output.fitted(&shape, n, count)?;
        let batch = Batch { context: self, input, shape, lanes: self.bundle_lanes(input, &shape) };

        // Whatever is not reached keeps this status.
        let unreached = encode(Err(Error::Cancelled));
        let success = encode(Ok(Outcome::Lifted));
        statuses.fill(unreached);
        let first_failure = Mutex::new(None::<(usize, Answer)>);
        let record = |index, answer| {
            if answer != Ok(Outcome::Lifted) {
                let mut first = lock(&first_failure);
                *first = first.filter(|&(earlier, _)| earlier < index).or(Some((index, answer)));
            }
            encode(answer)
        };
        let each = 30 * shape.a * (8 + shape.rows.isqrt());
        let groups =
            statuses.chunks_mut(batch.lanes).enumerate().map(|(index, statuses)| ProblemGroup {
                first: index * batch.lanes,
                output: output.split_off(&shape, n, statuses.len()),
                statuses,
            });
        // Only cancelling stops the workers; every other failure is one problem's own.
        let _cancelled = ring.for_each(count.saturating_mul(each), groups, |ring, group| {
            batch.lift_group(ring, group, record)
        });
        let first = statuses.iter().position(|status| *status != success);
        let failure = *lock(&first_failure);
        Ok(first.map(|first| {
            failure.filter(|&(index, _)| index == first).unwrap_or((first, Err(Error::Cancelled)))
        }))
    }

    fn bundle_lanes(&self, input: &Input, shape: &Shape) -> usize {
        let ring = self.ring();
        let suits =
            matches!(self.method, Method::Auto | Method::Cubic) && input.alpha < self.zp.value();
        if suits { bundle_size(&ring, shape.a, input.degrees.iter().sum()) } else { 1 }
    }
}
