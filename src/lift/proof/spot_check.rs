//! The check at random points that a caller may take in place of the proof.

use crate::arena::Fallible;
use crate::cost;
use crate::field::Random;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};

/// How a lift's result is confirmed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// The factors are multiplied out.
    #[default]
    Proof,
    /// The product is compared at random points, where that is the faster. A wrong result passes
    /// with a chance below 2^-60.
    Random,
}

impl Check {
    /// As in `Problem`.
    pub(crate) fn bits(self) -> Option<u32> {
        (self == Self::Random).then_some(61)
    }
}

/// How many points the check of a product of these degrees takes, if it is wanted and is the faster.
/// A nonzero difference of total degree d vanishes at a share of at most d / p of the points.
pub fn points(ring: &Ring, bits: Option<u32>, [dx, dy]: [usize; 2]) -> Option<usize> {
    let bits = bits.filter(|_| !ring.is_extension())?;
    let bits_each = (ring.zp.value() / (dx + dy).max(1) as u64).checked_ilog2()?;
    let count = bits.div_ceil(bits_each.max(1)) as usize;
    (bits_each > 0 && count * cost::DEGREES_PER_SPOT <= dx + dy).then_some(count)
}

/// Whether `a` and the product of the factors, which has its degrees, agree at `count` points.
pub fn agrees(
    ring: &Ring,
    a: Rows,
    factors: &[Rows],
    count: usize,
    mut random: Random,
) -> Fallible<bool> {
    let zp = ring.zp;
    let height = factors.iter().map(Rows::count).fold(a.count(), usize::max);
    let mut powers = |len: usize| -> Fallible<Matrix> {
        let mut powers = Matrix::new(ring.arena(), count, len)?;
        for row in powers.edit().into_rows() {
            row.copy_from_slice(&ring.base().powers(&[random.below(zp.value())], len)?);
        }
        Ok(powers)
    };
    let in_x = powers(ring.count(a.row_len()))?;
    let in_y = powers(height)?;
    let mut lines = Matrix::new(ring.arena(), count, a.row_len())?;
    let mut evaluate = |out: &mut [u64], poly: Rows| {
        let mut lines = lines.edit().columns(0..poly.row_len());
        let weights = in_y.view().columns(0..poly.count());
        zp.matrix_product(lines.reborrow(), weights.into(), poly, Mode::Set);
        for (point, value) in out.chunks_exact_mut(ring.width).enumerate() {
            let line = lines.view().row(point);
            let weights = Rows::single(&in_x.view().row(point)[..ring.len(line)]);
            zp.matrix_product(RowsMut::single(value), weights.into(), ring.column(line), Mode::Set);
        }
        ring.space.tick(count * poly.count() * poly.row_len())
    };
    let mut product = ring.take(count)?;
    let mut values = ring.take(count)?;
    product.fill(1);
    for factor in factors {
        evaluate(&mut values, *factor)?;
        zp.scale_pointwise(&mut product, &values);
    }
    evaluate(&mut values, a)?;
    Ok(ring.require_equal(Rows::single(&product), Rows::single(&values)))
}
