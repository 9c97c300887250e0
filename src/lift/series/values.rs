//! Lifting from the values of A at the samples, which the proof needs too. So A is evaluated once.
//!
//! Nothing here checks the images against A. The proof does, and if that fails, `check_images`.

use crate::arena::{Block, Fallible};
use crate::error::Error;
use crate::lift::methods::OnSamples;
use crate::lift::plan::{DegreeSum, Goal};
use crate::lift::problem::{Images, Problem};
use crate::lift::proof::{Values, wants_values};
use crate::ring::{Matrix, Ring};
use crate::simd::RowsMut;
use crate::workspace::Step;
use std::ops::Range;

pub struct FromValues {
    lifter: OnSamples,
    /// Whether the proof is on samples, and the values of A once they are found.
    wants_values: bool,
    pub values: Option<Values>,
    /// Unless lc(A) is 1: with lc(A) = c_0 + c_1 (y - alpha) + ..., these are 1 / c_0, -c_1 / c_0, and so
    /// on. Term k of A / lc(A) is their sum of products with a_k and the terms k - 1, k - 2, ... .
    recurrence: Option<Block>,
}

impl FromValues {
    /// For two or more monic images that are not constant. None if two share a factor.
    pub fn new(
        ring: &Ring,
        problem: &Problem,
        images: Images,
        goal: Goal,
    ) -> Result<Option<Self>, Error> {
        let recurrence = problem.shifted_lead(ring)?.map(|mut lead| {
            let inverse = ring.inverse(ring.at(&lead, 0))?;
            let (first, rest) = lead.split_at_mut(ring.width);
            ring.set_one(first);
            rest.iter_mut().for_each(|word| *word = ring.zp.neg(*word));
            ring.mul(&inverse, &lead)
        });
        let recurrence = recurrence.transpose()?;
        let wants_values = wants_values(ring, problem, images.count());
        let lifter = OnSamples::new(ring, images, goal)?;
        Ok(lifter.map(|lifter| Self { lifter, wants_values, values: None, recurrence }))
    }

    /// `out` receives the values of the terms of A in y - alpha, from `first` on.
    fn shift(&self, ring: &Ring, problem: &Problem, out: RowsMut, first: usize) -> Fallible<()> {
        if let Some(values) = &self.values {
            return ring.shift(out, values.view(), first, problem.alpha);
        }
        let mut shifted = Matrix::new(ring.arena(), out.count(), problem.a.row_len())?;
        ring.shift(shifted.edit(), problem.a, first, problem.alpha)?;
        self.lifter.samples().evaluate_products(ring, out, shifted.view())
    }

    /// The values of some terms of A / lc(A). The last of them are the `wanted` ones.
    fn targets(&self, ring: &Ring, problem: &Problem, wanted: Range<usize>) -> Fallible<Matrix> {
        let first = if self.recurrence.is_some() { 0 } else { wanted.start };
        let len = self.lifter.samples().len() * ring.width;
        let mut targets = Matrix::new(ring.arena(), wanted.end - first, len)?;
        self.shift(ring, problem, targets.edit(), first)?;
        if let Some(recurrence) = &self.recurrence {
            let weights = ring.column(recurrence).take(wanted.end);
            ring.zp.block_product(targets.edit(), (weights, None), 0, [ring.width, len]);
            ring.space.tick(wanted.end * weights.count() * len)?;
        }
        Ok(targets)
    }

    /// `out` receives the rows of the factors from `first` on.
    pub fn lift(
        &mut self,
        ring: &Ring,
        problem: &Problem,
        first: usize,
        out: RowsMut,
    ) -> Fallible<DegreeSum> {
        let samples = self.lifter.samples();
        let work = samples.work(problem.a);
        let lacks_values = self.wants_values && self.values.is_none();
        // With threads, A is better evaluated while the steps, which take only one, are under way.
        let later = (lacks_values && ring.space.threads_for(work) > 1).then(|| samples.clone());
        if lacks_values && later.is_none() {
            self.values = Some(Values::new(ring, samples, problem.a)?);
        }
        let count = out.count();
        let load = || self.targets(ring, problem, first..first + count);
        let mut targets = ring.space.times.record(Step::ChangeOfBase, load)?;
        let total = targets.count();
        let (mut targets, mut out) = (targets.edit().rows(total - count..total), out);
        let Some(samples) = later else { return self.lifter.lift(ring, first, targets, out) };
        let mut sum = DegreeSum::Allowed;
        let mut evaluate =
            || Values::new(ring, &samples, problem.a).map(|new| self.values = Some(new));
        let mut steps = || {
            self.lifter.lift(ring, first, targets.reborrow(), out.reborrow()).map(|new| sum = new)
        };
        ring.space.alongside(work, [&mut evaluate, &mut steps])?;
        Ok(sum)
    }
}
