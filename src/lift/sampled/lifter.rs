//! Linear lifting on values, to the series whose leading coefficients in x stay those of the images.

use super::slots::Slots;
use super::solver::Solver;
use crate::arena::{Block, Fallible};
use crate::cost;
use crate::lift::candidates::fair_share;
use crate::lift::images::Images;
use crate::lift::problem::Problem;
use crate::lift::proof::Values;
use crate::poly::Samples;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};
use crate::workspace::Step;

pub struct Lifter<'a> {
    samples: &'a Samples,
    solver: Solver,
    slots: Slots,
    /// The rows that are whole, that lack only the terms of a divided factor, and that have targets.
    precision: usize,
    stepped: usize,
    prepared: usize,
    /// Row k holds the factors' coefficients of (y - alpha)^k, but for the leading ones.
    terms: Matrix,
    /// Row k holds their values, and those of their products: see `simd::chain`. Before its step,
    /// the slot of a product holds the negative of its sum so far, and the last also the target.
    chain: Matrix,
    /// For each product but the last, the values of the images that it has yet to be multiplied by.
    later_constants: Block,
    /// The leading coefficients of the images, then their inverses if they are not all 1.
    tops: Block,
    /// Unless it is the constant 1, what divides A into the target: see `divisor`.
    divisor: Option<Block>,
}

impl<'a> Lifter<'a> {
    /// None if the images or the samples are unlucky, or wrong.
    pub fn new(
        ring: &Ring,
        problem: &Problem,
        samples: &'a Samples,
        slots: Slots,
    ) -> Fallible<Option<Self>> {
        let arena = ring.arena();
        let images = problem.images;
        let n = images.count();
        let width = ring.width;
        let len = samples.len() * width;
        let solved_len = (slots.solved_degree + 1) * width;
        let mut padded =
            Matrix::zeros(arena, slots.solved, ring.padded(slots.solved_degree + 1) * width)?;
        let mut terms = Matrix::zeros(arena, 1, slots.row_len)?;
        // The constants of the solver, the tops, and the constant term of lc(A).
        let mut units = ring.take(2 * n + 1)?;
        let mut tops = ring.take(2 * n)?;
        let mut divided: &[u64] = &[];
        for (i, image) in images.iter(ring).enumerate() {
            let (tail, top) = image.split_at(image.len() - width);
            match slots.place(i) {
                Some(place) => padded.edit().row(place)[..image.len()].copy_from_slice(image),
                None => divided = image,
            }
            terms.edit().row(0)[slots.span(i)][..tail.len()].copy_from_slice(tail);
            ring.at_mut(&mut tops, i).copy_from_slice(top);
        }
        let mut chain = Matrix::new(arena, 1, (2 * n - 1) * len)?;
        let constants = chain.edit().into_row(0);
        let (first, last) = RowsMut::new(constants, n, len).split_rows(slots.solved);
        let solved = padded.view().columns(0..solved_len);
        samples.evaluate(ring, first, solved, samples.centre, samples.all())?;
        if slots.divides() {
            samples.evaluate(ring, last, Rows::single(divided), samples.centre, samples.all())?;
        }
        ring.zp.start_chain(constants, n, len);
        let mut later_constants = arena.copy(&constants[len..(n - 1) * len])?;
        for slot in (1..n - 2).rev() {
            let (earlier, later) = later_constants.split_at_mut(slot * len);
            ring.zp.scale_pointwise(&mut earlier[(slot - 1) * len..], &later[..len]);
        }

        let is_monic =
            ring.is_one(&problem.lead) && tops[..n * width].iter().all(|&word| word == 1);
        let lead = (!is_monic).then(|| ring.shifted(&problem.lead, problem.alpha)).transpose()?;
        let mut unit_count = n;
        if let Some(lead) = &lead {
            units[n * width..2 * n * width].copy_from_slice(&tops[..n * width]);
            ring.at_mut(&mut units, 2 * n).copy_from_slice(ring.at(lead, 0));
            unit_count = 2 * n + 1;
        }
        let values = (Rows::new(constants, n, len), &constants[(2 * n - 2) * len..]);
        let solver = ring.space.times.record(Step::SolverSetup, || {
            let units = &mut units[..unit_count * width];
            let steps = fair_share(images, problem.dy());
            Solver::new(ring, samples, (slots, images.degrees, padded.view()), values, units, steps)
        })?;
        let Some(solver) = solver else { return Ok(None) };
        let (own, inverses) = tops.split_at_mut(n * width);
        inverses.copy_from_slice(if is_monic { own } else { &units[n * width..2 * n * width] });
        let divisor = lead.map(|lead| divisor(ring, lead, own, ring.top(&units))).transpose()?;
        Ok(Some(Self {
            samples,
            solver,
            slots,
            precision: 1,
            stepped: 1,
            prepared: 1,
            terms,
            chain,
            later_constants,
            tops,
            divisor,
        }))
    }

    /// The first rows of the series of each factor.
    pub fn series(&self, ring: &Ring, images: Images) -> impl ExactSizeIterator<Item = Rows<'_>> {
        let terms = self.terms.view().take(self.precision);
        let own = move |(i, degree): (usize, &usize)| {
            terms.columns(self.slots.span(i)).columns(0..degree * ring.width)
        };
        images.degrees.iter().enumerate().map(own)
    }

    /// What the series are to be multiplied by to have these leading coefficients, in columns.
    pub fn shifted_leads(&self, ring: &Ring, problem: &Problem, leads: Rows) -> Fallible<Matrix> {
        let mut shifted = Matrix::new(ring.arena(), leads.count(), leads.row_len())?;
        ring.shift(shifted.edit(), leads, 0, problem.alpha)?;
        ring.scaled_columns(shifted.view(), &self.tops[leads.row_len()..])
    }

    /// The first `count` rows of the series times their columns of `weights`, laid out like the
    /// images.
    pub fn candidates(
        &self,
        ring: &Ring,
        images: Images,
        weights: Option<Rows>,
        count: usize,
    ) -> Fallible<Matrix> {
        let width = ring.width;
        let mut tails = self.terms.view().take(count);
        let mut tops = Rows::single(&self.tops[..self.slots.n * width]);
        let products;
        if let Some(weights) = weights {
            let mut weighted = Matrix::new(ring.arena(), count, tails.row_len())?;
            for run in self.slots.runs() {
                let first = self.slots.span(run.start);
                let span = first.start..first.start + run.len() * first.len();
                let weights = weights.columns(run.start * width..run.end * width);
                let operands = (weights, Some(tails.columns(span.clone())));
                let out = weighted.edit().columns(span);
                ring.zp.block_product(out, operands, 0, [width, first.len()]);
            }
            products = (weighted, ring.scaled_columns(weights, tops.row(0))?);
            tails = products.0.view();
            tops = products.1.view();
        }
        let mut candidates = Matrix::new(ring.arena(), count, images.words.len())?;
        for (i, span) in images.spans(ring).enumerate() {
            let (tail, top) =
                candidates.edit().columns(span.clone()).split_columns(span.len() - width);
            tail.assign(tails.columns(self.slots.span(i)));
            top.assign(ring.column_of(tops, i));
        }
        Ok(candidates)
    }

    /// Lifts as far as it was prepared.
    pub fn advance(&mut self, ring: &Ring) -> Fallible<()> {
        self.take_steps(ring)?;
        let Self { samples, slots, prepared, .. } = *self;
        let new = std::mem::replace(&mut self.precision, prepared)..prepared;
        if !slots.divides() {
            return Ok(());
        }
        let len = samples.len() * ring.width;
        let values = self.chain.view().rows(new.clone()).columns(slots.solved * len..slots.n * len);
        let (_, terms) = self.terms.edit().rows(new).split_columns(slots.solved * slots.slot);
        let interpolate = || samples.interpolate(ring, terms, values, slots.largest);
        ring.space.times.record(Step::Interpolation, interpolate)
    }

    /// The part of `advance` that takes one thread.
    pub fn take_steps(&mut self, ring: &Ring) -> Fallible<()> {
        let times = &ring.space.times;
        let Self { samples, slots, prepared: precision, .. } = *self;
        let len = samples.len() * ring.width;
        let mut start = std::mem::replace(&mut self.stepped, precision);
        while start < precision {
            let is_cached = start * self.chain.view().row_len() < cost::CACHED_CHAIN_WORDS;
            let size =
                if is_cached || start < 2 * cost::CHAIN_BLOCK { 1 } else { cost::CHAIN_BLOCK };
            let end = precision.min(start + size);
            for k in start..end {
                ring.space.tick(slots.n * len * (k + slots.solved_degree))?;
                if k > 1 {
                    self.insert(ring, k - 1)?;
                    times.record(Step::Extraction, || self.extract(ring, k, [start, end]));
                }
                self.solve(ring, k)?;
            }
            start = end;
        }
        Ok(())
    }

    /// Loads the targets below `precision`, from the `values` of A if they are at hand.
    pub fn prepare(
        &mut self,
        ring: &Ring,
        problem: &Problem,
        values: Option<&Values>,
        precision: usize,
    ) -> Fallible<()> {
        let Self { samples, slots: Slots { n, .. }, prepared, .. } = *self;
        if precision <= prepared {
            return Ok(());
        }
        self.terms.reserve(ring.arena(), precision)?;
        self.chain.reserve(ring.arena(), precision)?;
        self.prepared = precision;
        let len = samples.len() * ring.width;
        let products =
            self.chain.edit().rows(prepared..precision).columns(n * len..(2 * n - 1) * len);
        let (inner, target) = products.split_columns((n - 2) * len);
        inner.clear();
        let shift = |out: RowsMut, first: usize| match values {
            Some(values) => ring.shift(out, values.view(), first, problem.alpha),
            None => {
                let mut shifted = Matrix::new(ring.arena(), out.count(), problem.a.row_len())?;
                ring.shift(shifted.edit(), problem.a, first, problem.alpha)?;
                samples.evaluate_products(ring, out, shifted.view())
            }
        };
        let Some(divisor) = &self.divisor else { return shift(target, prepared) };
        let mut quotient = Matrix::new(ring.arena(), precision, len)?;
        shift(quotient.edit(), 0)?;
        let weights = ring.column(divisor).take(precision);
        ring.zp.block_product(quotient.edit(), (weights, None), 0, [ring.width, len]);
        target.assign(quotient.view().rows(prepared..precision));
        ring.space.tick(precision * precision * len / 2)
    }

    /// Finds the terms of (y - alpha)^k, or for a factor that is divided out, their values.
    fn solve(&mut self, ring: &Ring, k: usize) -> Fallible<()> {
        let Self { samples, slots, .. } = *self;
        let len = samples.len() * ring.width;
        let (factors, pending) = self.chain.edit().into_row(k).split_at_mut(slots.n * len);
        let error = &mut factors[(slots.n - 1) * len..];
        ring.zp.gather_chain(error, pending, &self.later_constants, slots.n - 2);
        let terms = &mut self.terms.edit().into_row(k)[..slots.solved * slots.slot];
        self.solver.solve(ring, samples, terms, error);
        if slots.divides() {
            self.evaluate(ring, k)?;
            let factors = RowsMut::new(self.chain.edit().into_row(k), slots.n, len);
            ring.space.times.record(Step::Solving, || self.solver.divide(ring, factors));
        }
        Ok(())
    }

    /// Evaluates the terms of (y - alpha)^k that were solved for.
    fn evaluate(&mut self, ring: &Ring, k: usize) -> Fallible<()> {
        let Self { samples, slots: Slots { solved, solved_degree, slot, .. }, .. } = *self;
        let terms =
            Rows::strided(self.terms.view().row(k), solved, solved_degree * ring.width, slot);
        let values =
            RowsMut::new(self.chain.edit().into_row(k), solved, samples.len() * ring.width);
        ring.space.times.record(Step::Evaluation, || {
            samples.evaluate(ring, values, terms, samples.centre, samples.all())
        })
    }

    /// Completes the values of the terms of (y - alpha)^k, which only a later step needs.
    fn insert(&mut self, ring: &Ring, k: usize) -> Fallible<()> {
        let n = self.slots.n;
        if !self.slots.divides() {
            self.evaluate(ring, k)?;
        }
        if n > 2 {
            let len = self.samples.len() * ring.width;
            let (earlier, later) = self.chain.edit().split_rows(k);
            ring.space.times.record(Step::Update, || {
                ring.zp.complete_chain(later.into_row(0), earlier.view().row(0), n, len)
            });
        }
        Ok(())
    }

    /// Takes off each product its sum of terms 1 to k - 1. The first step of a block does that for
    /// the whole block as far as it can, so that the old terms are read once.
    fn extract(&mut self, ring: &Ring, k: usize, [start, end]: [usize; 2]) {
        let len = (self.slots.n - 1) * self.samples.len() * ring.width;
        let (known, later) = self.chain.edit().split_rows(k);
        let [left, right] = [0, len].map(|at| known.view().rows(1..k).columns(at..at + len));
        let first_product = later.row_len() - len;
        let mut out = later.columns(first_product..first_product + len);
        if k == start {
            return ring.zp.column_product(out.rows(0..end - k), left, right, k - 2, Mode::Sub);
        }
        for (new, old) in [(left, right), (right, left)] {
            let new = new.rows(start - 1..k - 1);
            ring.zp.column_product(out.reborrow().rows(0..1), new, old, k - start - 1, Mode::Sub);
        }
    }
}

/// The weights of the recurrence that multiplies a series by the product of the `tops` over `lead`,
/// given the `inverse` of its constant term.
fn divisor(ring: &Ring, mut lead: Block, tops: &[u64], inverse: &[u64]) -> Fallible<Block> {
    let (first, rest) = lead.split_at_mut(ring.width);
    first.copy_from_slice(ring.at(tops, 0));
    for top in tops.chunks_exact(ring.width).skip(1) {
        ring.zp.scale_pointwise(first, top);
    }
    rest.iter_mut().for_each(|word| *word = ring.zp.neg(*word));
    ring.mul(inverse, &lead)
}
