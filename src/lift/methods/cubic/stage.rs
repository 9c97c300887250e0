//! A stage of the cubic lifter: it splits one monic series into factors.

use super::halving::Halving;
use super::on_samples::OnSamples;
use crate::arena::Fallible;
use crate::lift::plan::{DegreeSum, Goal};
use crate::lift::problem::ImageGroup;
use crate::ring::{Matrix, Ring};
use crate::simd::RowsMut;
use crate::workspace::Step;
use std::ops::Range;

#[allow(clippy::large_enum_variant, reason = "a Box would abort without memory")]
pub enum Splitter {
    /// Into all the factors at once.
    OnSamples(OnSamples),
    Halving(Halving),
}

pub struct Stage {
    /// The stage reads the series to split from these words of each row, and writes the factors
    /// over it.
    pub columns: Range<usize>,
    pub splitter: Splitter,
    /// The stages that split its two factors.
    pub next: [Option<usize>; 2],
}

impl Stage {
    /// None if the group's images are not pairwise coprime.
    pub fn new(ring: &Ring, group: &ImageGroup, goal: Goal) -> Fallible<Option<Self>> {
        let splitter = match goal.halves(ring, group.images) {
            true => Halving::new(ring, group.images, goal)?.map(Splitter::Halving),
            false => OnSamples::new(ring, group.images, goal)?.map(Splitter::OnSamples),
        };
        let columns = group.start..group.start + group.images.total_degree() * ring.width;
        Ok(splitter.map(|splitter| Self { columns, splitter, next: group.halves }))
    }

    /// Where the second of two halves starts in the stage's columns.
    pub fn split(&self) -> usize {
        if let Splitter::Halving(halving) = &self.splitter { halving.split } else { 0 }
    }

    /// Turns the rows of the series from `first` on into those of its factors.
    pub fn lift(&mut self, ring: &Ring, first: usize, rows: RowsMut) -> Fallible<DegreeSum> {
        let lifter = match &mut self.splitter {
            Splitter::Halving(halving) => {
                return halving.lift(ring, first, rows).map(|()| DegreeSum::Allowed);
            }
            Splitter::OnSamples(lifter) => lifter,
        };
        let samples = lifter.samples();
        let mut targets = Matrix::new(ring.arena(), rows.count(), samples.len() * ring.width)?;
        let nonzero = ring.trimmed_rows(rows.view());
        let (values, rest) = targets.edit().split_rows(nonzero.count());
        rest.clear();
        let evaluate = || samples.evaluate_products(ring, values, nonzero);
        ring.space.times.record(Step::ValuesOfA, evaluate)?;
        lifter.lift(ring, first, targets.edit(), rows)
    }
}
