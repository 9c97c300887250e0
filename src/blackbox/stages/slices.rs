//! The values of a box in the slices of one stage, without the factors that have no open row.

use super::growing::Growing;
use crate::arena::{Block, Entry, Fallible};
use crate::blackbox::images::Axes;
use crate::blackbox::prober::Prober;
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::workspace::Step;
use std::ops::Range;

pub struct Slices<'a, 'b> {
    pub prober: &'a mut Prober<'b>,
    /// x and y.
    pub plane: [usize; 2],
    /// Slice k is at the point times the k-th powers of the ratios.
    pub point: &'a [u64],
    pub ratios: Block,
    /// The box times this is the product of its factors in x, at the point.
    pub unit: u64,
}

/// Points (x, y), in units of their values at the base of a slice.
pub type Points = [Block; 2];

/// The inverse of the product of the closed factors at each point, with a column for each slice. None if
/// one of them vanishes.
pub fn closed_inverses<'a>(
    prime: &Ring,
    closed: impl Iterator<Item = &'a Growing<'a>>,
    [xs, ys]: &Points,
    slices: Range<usize>,
) -> Fallible<Option<Block>> {
    let mut product = prime.ones(xs.len() * slices.len())?;
    let mut is_empty = true;
    for growing in closed {
        let values = growing.at(prime, [xs, ys], slices.clone())?;
        for (product, values) in product.chunks_exact_mut(slices.len()).zip(values.view().iter()) {
            prime.mul_each_by_power(product, values, growing.factor.power)?;
        }
        is_empty = false;
    }
    if product.contains(&0) {
        return Ok(None);
    }
    if !is_empty {
        prime.invert_all(&mut product)?;
    }
    Ok(Some(product))
}

impl Slices<'_, '_> {
    /// The values times the `scales`, with a row for each point and a column for each slice.
    pub fn values(
        &mut self,
        prime: &Ring,
        [xs, ys]: &Points,
        slices: Range<usize>,
        scales: &[u64],
    ) -> Result<Matrix, Error> {
        prime.space.report().set(Entry::SlicesDone, slices.start);
        let mut base = prime.arena().copy(self.point)?;
        prime.mul_each_by_power(&mut base, &self.ratios, slices.start)?;
        let mut bases = Matrix::new(prime.arena(), slices.len(), base.len())?;
        for out in bases.edit().into_rows() {
            out.copy_from_slice(&base);
            prime.zp.scale_pointwise(&mut base, &self.ratios);
        }
        let axes = Axes([(self.plane[0], xs), (self.plane[1], ys)]);
        let scales = prime.mul(scales, &[self.unit])?;
        let mut values = prime
            .space
            .times
            .record(Step::Slices, || axes.values(prime, self.prober, bases.view()))?;
        for (row, scales) in values.edit().into_rows().zip(scales.chunks_exact(slices.len())) {
            prime.zp.scale_pointwise(row, scales);
        }
        Ok(values)
    }
}
