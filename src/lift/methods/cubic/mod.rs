//! The cubic lifter of Monagan and Paluck.
//!
//! A stage splits one monic series into factors. `on_samples` is the paper's algorithm, which finds
//! them all at once. Where Z_p has too few samples, or the degree is so high that transforms are
//! faster, a stage is a `halving`. That works modulo auxiliary primes, which a product of more than
//! two factors would outgrow, so later stages split the halves.

mod halving;
mod on_samples;
mod paired;
mod pipeline;
mod relaxed;
mod stage;
mod tree;

pub use on_samples::OnSamples;
pub use relaxed::Relaxed;

use crate::arena::{Fallible, List};
use crate::cost;
use crate::lift::plan::{DegreeSum, Goal};
use crate::lift::problem::Images;
use crate::ring::Ring;
use crate::simd::RowsMut;
use stage::{Splitter, Stage};

pub struct Cubic {
    /// Each stage comes after the one that feeds it.
    stages: List<Stage>,
}

impl Cubic {
    /// For two or more monic images that are not constant. None if they are not pairwise coprime.
    pub fn new(ring: &Ring, images: Images, goal: Goal) -> Fallible<Option<Self>> {
        let groups = images.groups(ring, |group| goal.halves(ring, group))?;
        let mut stages = List::with_capacity(ring.arena(), groups.len())?;
        for group in groups.iter() {
            let Some(stage) = Stage::new(ring, group, goal)? else { return Ok(None) };
            stages.push(ring.arena(), stage)?;
        }
        Ok(Some(Self { stages }))
    }

    /// Turns rows `first`.. of the monic series into those of its factors.
    pub fn lift(&mut self, ring: &Ring, first: usize, mut rows: RowsMut) -> Fallible<DegreeSum> {
        for stage in self.stages.iter_mut() {
            if let Splitter::Halving(halving) = &mut stage.splitter {
                halving.relaxed.extend(ring, first + rows.count())?;
            }
        }
        let work = cost::STEP_PRODUCTS_PER_WORD * rows.count() * rows.row_len();
        if ring.space.threads_for(work) > 1 {
            match &mut self.stages[..] {
                [Stage { splitter: Splitter::Halving(halving), .. }] if first == 1 => {
                    ring.space.with_threads(work, || halving.lift_on_threads(ring, rows))?;
                    return Ok(DegreeSum::Allowed);
                }
                [_] => {}
                stages => return pipeline::lift(ring, work, stages, first, rows),
            }
        }
        for stage in self.stages.iter_mut() {
            let columns = rows.reborrow().columns(stage.columns.clone());
            if stage.lift(ring, first, columns)? == DegreeSum::PastLimit {
                return Ok(DegreeSum::PastLimit);
            }
        }
        Ok(DegreeSum::Allowed)
    }
}
