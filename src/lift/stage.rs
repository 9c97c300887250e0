//! A stage of the cubic lifter: it splits one monic series into factors.

use super::images::{Group, Images, spans};
use super::paired::Paired;
use super::plan::{DegreeSum, Goal};
use super::relaxed::Relaxed;
use super::solver::Solver;
use super::tree::Tree;
use crate::arena::{Block, Fallible, List, Shared};
use crate::cost;
use crate::poly::Grid;
use crate::ring::Ring;
use crate::simd::{Mode, Rows, RowsMut};
use crate::workspace::Step;
use std::ops::Range;

/// The factors on the grid.
struct OnGrid {
    grid: Shared<Grid>,
    tree: Tree,
    degrees: List<usize>,
    degree_limit: usize,
    delta: Block,
}

impl OnGrid {
    pub fn new(ring: &Ring, images: Images, goal: Goal) -> Fallible<Self> {
        let grid = Grid::get(ring, images.total_degree())?;
        let pairs = grid.all_pairs(ring);
        let entries = (goal.expected - 1).min(goal.degree_limit.div_ceil(images.count()));
        let mut tree = Tree::new(ring, images.count(), 2 * pairs.len() * ring.width, entries)?;
        evaluate_runs(ring, &grid, tree.new_terms(0), images.words, images.degrees, 1)?;
        tree.update(ring, 0)?;
        Ok(Self {
            degrees: List::collect(ring.arena(), images.degrees.iter().copied())?,
            degree_limit: goal.degree_limit,
            delta: ring.take(2 * pairs.len())?,
            grid,
            tree,
        })
    }

    /// Takes the terms of (y - alpha)^k. Refuses if the degrees then pass their limit, which is
    /// what bounds the tree's memory.
    fn update(&mut self, ring: &Ring, k: usize, sigmas: &[u64]) -> Fallible<DegreeSum> {
        let has_term = spans(self.degrees.iter().map(|degree| degree * ring.width))
            .map(|span| !ring.is_zero(&sigmas[span]));
        self.tree.raise_degrees(k, has_term);
        if self.tree.degree() > self.degree_limit {
            return Ok(DegreeSum::PastLimit);
        }
        if !ring.is_zero(sigmas) {
            let times = &ring.space.times;
            let values = self.tree.new_terms(k);
            times.record(Step::Evaluation, || {
                evaluate_runs(ring, &self.grid, values, sigmas, &self.degrees, 0)
            })?;
            times.record(Step::Update, || self.tree.update(ring, k))?;
        }
        Ok(DegreeSum::Allowed)
    }
}

/// Evaluates consecutive polynomials of `extra` more coefficients than their `degrees` say, those
/// of one length in one matrix product.
fn evaluate_runs(
    ring: &Ring,
    grid: &Grid,
    mut values: RowsMut,
    mut polys: &[u64],
    degrees: &[usize],
    extra: usize,
) -> Fallible<()> {
    for run in degrees.chunk_by(usize::eq) {
        let (out, rest) = values.split_rows(run.len());
        let len = (run[0] + extra) * ring.width;
        grid.evaluate(ring, out, Rows::new(polys, run.len(), len))?;
        values = rest;
        polys = &polys[run.len() * len..];
    }
    Ok(())
}

enum Product {
    OnGrid(OnGrid),
    /// Two factors; the first has `split` words in a row.
    AtRoots {
        relaxed: Relaxed,
        split: usize,
        images: Block,
    },
}

pub struct Stage {
    /// The stage reads the series to split from these words of each row, and writes the factors
    /// over it.
    pub columns: Range<usize>,
    product: Product,
    solver: Solver,
    /// The terms that the last step found: they enter the product only when another step needs them.
    last: Block,
    /// The stages that split its two factors.
    pub next: [Option<usize>; 2],
}

impl Stage {
    /// Splits into all the group's factors at once. None if they are not pairwise coprime.
    pub fn on_grid(
        ring: &Ring,
        group: &Group,
        whole: &[u64],
        goal: Goal,
    ) -> Fallible<Option<Self>> {
        let product = Product::OnGrid(OnGrid::new(ring, group.images, goal)?);
        Self::new(ring, group, group.images, whole, product, goal)
    }

    /// Splits into the group's two halves. None if they are not coprime.
    pub fn in_halves(
        ring: &Ring,
        group: &Group,
        whole: &[u64],
        goal: Goal,
    ) -> Fallible<Option<Self>> {
        let (words, degrees) = Images::join(ring, &group.images.half_products(ring)?)?;
        let relaxed = Relaxed::new(ring, [degrees[0], degrees[1]], goal.reach)?;
        let images = ring.arena().copy(&words)?;
        let product = Product::AtRoots { relaxed, split: degrees[0] * ring.width, images };
        Self::new(ring, group, Images { words: &words, degrees: &degrees }, whole, product, goal)
    }

    fn new(
        ring: &Ring,
        group: &Group,
        parts: Images,
        whole: &[u64],
        product: Product,
        goal: Goal,
    ) -> Fallible<Option<Self>> {
        let solver = ring
            .space
            .times
            .record(Step::SolverSetup, || Solver::new(ring, parts, whole, goal.expected))?;
        let last = ring.take(parts.total_degree())?;
        let columns = group.start..group.start + last.len();
        Ok(solver.map(|solver| Self { columns, product, solver, last, next: group.halves }))
    }

    /// Makes room for the rows below `precision`.
    pub fn prepare(&mut self, ring: &Ring, precision: usize) -> Fallible<()> {
        match &mut self.product {
            Product::OnGrid(_) => Ok(()),
            Product::AtRoots { relaxed, .. } => relaxed.extend(ring, precision),
        }
    }

    /// Where the second of two factors starts in the stage's columns.
    pub fn split(&self) -> usize {
        if let Product::AtRoots { split, .. } = self.product { split } else { 0 }
    }

    /// As `lift` from row 1, for a stage that has several threads to itself.
    pub fn lift_on_threads(&mut self, ring: &Ring, rows: RowsMut) -> Fallible<DegreeSum> {
        let Some(span) = self.paired_span(rows.count()) else { return self.lift(ring, 1, rows) };
        let (mut head, rest) = rows.split_rows(span.start - 1);
        let (mut middle, tail) = rest.split_rows(span.len());
        self.lift(ring, 1, head.reborrow())?;
        let Product::AtRoots { relaxed, split, images } = &mut self.product else {
            unreachable!("only steps at roots of unity are paired")
        };
        relaxed.insert(ring, span.start - 1, self.last.split_at(*split).into())?;
        let first_terms = head.row(0).split_at(*split).into();
        let paired = Paired::new(ring, images, first_terms, &mut self.solver)?;
        paired.lift(ring, relaxed, span.start, middle.reborrow())?;
        self.last.copy_from_slice(middle.row(span.len() - 1));
        self.lift(ring, span.end, tail)
    }

    /// Which of the first `count` steps are best taken in pairs.
    fn paired_span(&self, count: usize) -> Option<Range<usize>> {
        let Product::AtRoots { relaxed, .. } = &self.product else { return None };
        let pays = self.solver.is_spectral()
            && count >= cost::PAIRED_FROM_STEPS
            && relaxed.transform().spectrum_len() >= cost::PAIRED_FROM_WORDS;
        let run = Relaxed::PAIRED_RUN;
        pays.then_some(run..(count + 1) / run * run)
    }

    /// Algorithm 4, lines 19 to 40, for the rows from `first` on.
    pub fn lift(&mut self, ring: &Ring, first: usize, rows: RowsMut) -> Fallible<DegreeSum> {
        let mut previous: &[u64] = &self.last;
        for (k, row) in (first..).zip(rows.into_rows()) {
            ring.space.tick(row.len() * ring.len(row).min(1024))?;
            if k > 1
                && self.product.evaluate_and_update(ring, k - 1, previous)? == DegreeSum::PastLimit
            {
                return Ok(DegreeSum::PastLimit);
            }
            // The row holds a_k. Less the product's coefficient, it is c_k.
            self.product.extract_and_interpolate(ring, k, row)?;
            if !ring.is_zero(row) {
                ring.space.times.record(Step::Solving, || self.solver.solve(ring, row))?;
            }
            previous = row;
        }
        self.last = ring.arena().copy(previous)?;
        Ok(DegreeSum::Allowed)
    }
}

impl Product {
    fn evaluate_and_update(
        &mut self,
        ring: &Ring,
        k: usize,
        sigmas: &[u64],
    ) -> Fallible<DegreeSum> {
        match self {
            Product::OnGrid(product) => product.update(ring, k, sigmas),
            Product::AtRoots { relaxed, split, .. } => {
                let terms = sigmas.split_at(*split).into();
                ring.space
                    .times
                    .record(Step::Evaluation, || relaxed.insert(ring, k, terms))
                    .map(|()| DegreeSum::Allowed)
            }
        }
    }

    fn extract_and_interpolate(&mut self, ring: &Ring, k: usize, row: &mut [u64]) -> Fallible<()> {
        let times = &ring.space.times;
        match self {
            Product::OnGrid(OnGrid { grid, tree, delta, .. }) => {
                times.record(Step::Extraction, || tree.extract(ring, k, delta))?;
                if tree.degree() >= k {
                    times.record(Step::Interpolation, || {
                        grid.subtract_interpolant(ring, row, delta)
                    })?;
                }
                Ok(())
            }
            Product::AtRoots { relaxed, .. } => {
                times.record(Step::Extraction, || relaxed.extract(ring, k))?;
                let below_top = row.len() - ring.width;
                let transform = relaxed.transform();
                let delta = relaxed.coefficient(k);
                times.record(Step::Interpolation, || {
                    transform.backward(ring, &mut row[..below_top], delta, 0, Mode::Sub)
                })
            }
        }
    }
}
