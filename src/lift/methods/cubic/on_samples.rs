//! Algorithm 4 of Monagan and Paluck: linear lifting of n factors at once, on their values at samples
//! of x. With D the total degree in x, step k takes O(D^2) products to solve and evaluate, and
//! O(D n k) at most in the tree.

use super::tree::{Tree, is_zero};
use crate::arena::Fallible;
use crate::lift::plan::{DegreeSum, Goal};
use crate::lift::problem::Images;
use crate::lift::solver::ValueSolver;
use crate::poly::Samples;
use crate::ring::Ring;
use crate::simd::RowsMut;
use crate::workspace::Step;

/// What the last step has left for the tree. It is put there only when another step needs it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LastStep {
    /// Nothing: it was past the degree of the product.
    Idle,
    /// The factors have no new terms, but their products may.
    Zero,
    Solved,
}

pub struct OnSamples {
    solver: ValueSolver,
    tree: Tree,
    degree_limit: usize,
    last_step: LastStep,
}

impl OnSamples {
    /// For two or more monic images that are not constant. None if they are not pairwise coprime.
    pub fn new(ring: &Ring, images: Images, goal: Goal) -> Fallible<Option<Self>> {
        let n = images.count();
        let set_up = || ValueSolver::new(ring, images, goal.expected - 1, 2 * n - 2);
        let Some((solver, constants)) = ring.space.times.record(Step::SolverSetup, set_up)? else {
            return Ok(None);
        };
        // The terms of the last step never enter the tree.
        let entries = goal.expected.saturating_sub(2).min(goal.degree_limit.div_ceil(n));
        let tree = Tree::new(ring, n, constants, entries)?;
        Ok(Some(Self { solver, tree, degree_limit: goal.degree_limit, last_step: LastStep::Idle }))
    }

    pub fn samples(&self) -> &Samples {
        &self.solver.samples
    }

    /// Takes the steps from `first` on. Each row of `targets` has the values of a term of the monic
    /// series, and is destroyed. Its row of `out` receives that term of each factor.
    pub fn lift(
        &mut self,
        ring: &Ring,
        first: usize,
        mut targets: RowsMut,
        mut out: RowsMut,
    ) -> Fallible<DegreeSum> {
        let Self { solver, tree, degree_limit, last_step } = self;
        let times = &ring.space.times;
        let end = first + out.count();
        let mut block = first..first;
        for k in first..end {
            // Evaluate the terms of the step before, and update the tree with them.
            match last_step {
                LastStep::Idle => {}
                LastStep::Zero => tree.leaves().clear(),
                LastStep::Solved => {
                    times.record(Step::Evaluation, || solver.evaluate(ring, tree.leaves()))?
                }
            }
            let update = || tree.update(ring, k - 1, *degree_limit);
            if *last_step != LastStep::Idle
                && times.record(Step::Update, update)? == DegreeSum::PastLimit
            {
                return Ok(DegreeSum::PastLimit);
            }
            let row = k - first;
            if k > tree.degree() && is_zero(ring, targets.row(row)) {
                *last_step = LastStep::Idle;
                block = k + 1..k + 1;
                out.row(row).fill(0);
                continue;
            }
            // Extract the error c_k, and solve the Diophantine equation for it.
            ring.space.tick(targets.row_len() * (k * tree.leaves().count() + out.row_len()))?;
            if k == block.end {
                block = k..end.min(k + tree.block_len(k));
            }
            let ahead = targets.reborrow().rows(row..block.end - first);
            let error =
                times.record(Step::Extraction, || tree.extract(ring, k, block.clone(), ahead))?;
            if is_zero(ring, error) {
                *last_step = LastStep::Zero;
                out.row(row).fill(0);
                targets.row(row).fill(0);
            } else {
                *last_step = LastStep::Solved;
                solver.solve(ring, tree.leaves(), out.row(row), targets.row(row))?;
            }
        }
        let deferred = ring.trimmed_rows(targets.view());
        times.record(Step::Interpolation, || solver.finish(ring, out, deferred))?;
        Ok(DegreeSum::Allowed)
    }
}
