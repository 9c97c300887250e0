//! The cubic lifter of Monagan and Paluck: their algorithm 4.
//!
//! A stage splits one monic series into factors. It multiplies them on a grid of values of x where
//! that is possible and quick. Otherwise it works modulo auxiliary primes, where a product of
//! more than two would outgrow the primes; so it splits in two, and later stages split the halves.

use super::images::Images;
use super::pipeline;
use super::plan::{DegreeSum, Goal};
use super::stage::Stage;
use crate::arena::{Fallible, List};
use crate::cost;
use crate::ring::Ring;
use crate::simd::RowsMut;

pub struct Cubic {
    /// Each stage comes after the one that feeds it.
    stages: List<Stage>,
}

impl Cubic {
    /// For two or more monic images that are not constant. None if they are not pairwise coprime.
    pub fn new(ring: &Ring, images: Images, product: &[u64], goal: Goal) -> Fallible<Option<Self>> {
        let splits = |group: Images| goal.splits(ring, group);
        let groups = images.groups(ring, splits)?;
        let mut stages = List::with_capacity(ring.arena(), groups.len())?;
        for (index, group) in groups.iter().enumerate() {
            let own_product = (index > 0).then(|| group.images.product(ring)).transpose()?;
            let product = own_product.as_deref().unwrap_or(product);
            let stage = match splits(group.images) {
                true => Stage::in_halves(ring, group, product, goal)?,
                false => Stage::on_grid(ring, group, product, goal)?,
            };
            let Some(stage) = stage else { return Ok(None) };
            stages.push(ring.arena(), stage)?;
        }
        Ok(Some(Self { stages }))
    }

    /// Turns rows `first`.. of the monic series into those of its factors.
    pub fn lift(&mut self, ring: &Ring, first: usize, mut rows: RowsMut) -> Fallible<DegreeSum> {
        for stage in self.stages.iter_mut() {
            stage.prepare(ring, first + rows.count())?;
        }
        let work = cost::STEP_PRODUCTS_PER_WORD * rows.count() * rows.row_len();
        if ring.space.threads_for(work) > 1 {
            if self.stages.len() > 1 {
                return pipeline::lift(ring, work, &mut self.stages, first, rows);
            }
            if first == 1 {
                return ring.space.with_crew(work, || self.stages[0].lift_on_threads(ring, rows));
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
