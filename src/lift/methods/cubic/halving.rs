//! Linear lifting of a series into two factors, on their values at roots of unity modulo auxiliary
//! primes. The steps are those of `on_samples`, with a relaxed product in y in place of the tree.

use super::paired::Paired;
use super::relaxed::Relaxed;
use crate::arena::{Block, Fallible};
use crate::cost;
use crate::lift::plan::Goal;
use crate::lift::problem::Images;
use crate::lift::solver::Solver;
use crate::ring::Ring;
use crate::simd::{Mode, RowsMut};
use crate::workspace::Step;
use std::ops::Range;

pub struct Halving {
    pub relaxed: Relaxed,
    /// The words of the first factor in a row.
    pub split: usize,
    /// The images of the two factors, one after the other.
    images: Block,
    solver: Solver,
    /// The terms that the last step found: they enter the product only when another step needs them.
    last: Block,
}

impl Halving {
    /// Splits into the two halves of these images. None if those are not coprime.
    pub fn new(ring: &Ring, images: Images, goal: Goal) -> Fallible<Option<Self>> {
        let halves = images.half_products(ring)?;
        let set_up = || Solver::new_pair(ring, [&halves[0], &halves[1]], goal.expected);
        let Some(solver) = ring.space.times.record(Step::SolverSetup, set_up)? else {
            return Ok(None);
        };
        let (words, degrees) = Images::join(ring, &halves)?;
        Ok(Some(Self {
            relaxed: Relaxed::new(ring, [degrees[0], degrees[1]], goal.reach)?,
            split: degrees[0] * ring.width,
            images: words,
            solver,
            last: ring.take(images.total_degree())?,
        }))
    }

    /// Turns the rows of the series from `first` on into those of its factors.
    pub fn lift(&mut self, ring: &Ring, first: usize, rows: RowsMut) -> Fallible<()> {
        let Self { relaxed, solver, .. } = self;
        let times = &ring.space.times;
        let mut previous: &[u64] = &self.last;
        for (k, row) in (first..).zip(rows.into_rows()) {
            ring.space.tick(row.len() * ring.len(row).min(1024))?;
            if k > 1 {
                let terms = previous.split_at(self.split).into();
                times.record(Step::Evaluation, || relaxed.insert(ring, k - 1, terms))?;
            }
            // The row holds a_k. Less term k of the product so far, it is the error c_k.
            times.record(Step::Extraction, || relaxed.extract(ring, k))?;
            let below_top = row.len() - ring.width;
            times.record(Step::Interpolation, || {
                let known = relaxed.coefficient(k);
                relaxed.transform().backward(ring, &mut row[..below_top], known, 0, Mode::Sub)
            })?;
            if !ring.is_zero(row) {
                times.record(Step::Solving, || solver.solve(ring, row))?;
            }
            previous = row;
        }
        self.last = ring.arena().copy(previous)?;
        Ok(())
    }

    /// As `lift` from row 1, for a stage that has several threads to itself.
    pub fn lift_on_threads(&mut self, ring: &Ring, rows: RowsMut) -> Fallible<()> {
        let Some(span) = self.paired_span(rows.count()) else { return self.lift(ring, 1, rows) };
        let (mut head, rest) = rows.split_rows(span.start - 1);
        let (mut middle, tail) = rest.split_rows(span.len());
        self.lift(ring, 1, head.reborrow())?;
        self.relaxed.insert(ring, span.start - 1, self.last.split_at(self.split).into())?;
        let first_terms = head.row(0).split_at(self.split).into();
        let paired = Paired::new(ring, &self.images, first_terms, &mut self.solver)?;
        paired.lift(ring, &mut self.relaxed, span.start, middle.reborrow())?;
        self.last.copy_from_slice(middle.row(span.len() - 1));
        self.lift(ring, span.end, tail)
    }

    /// Which of the first `count` steps are best taken in pairs.
    fn paired_span(&self, count: usize) -> Option<Range<usize>> {
        let pays = self.solver.is_spectral()
            && count >= cost::PAIRED_FROM_STEPS
            && self.relaxed.transform().spectrum_len() >= cost::PAIRED_FROM_WORDS;
        let run = Relaxed::PAIRED_RUN;
        pays.then_some(run..(count + 1) / run * run)
    }
}
