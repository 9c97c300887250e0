//! Roots of polynomials in x and y over a field. All are trimmed, and none is zero.

use super::field_maps::{mapped, pth_root_map};
use crate::arena::Fallible;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, assign};

/// Returns a, given `power` = a^p.
pub fn pth_root(ring: &Ring, power: Rows) -> Fallible<Matrix> {
    let p = ring.zp.value() as usize;
    let columns = ring.transposed(power.every(0, p))?;
    mapped(ring, ring.transposed(columns.view().every(0, p))?.view(), &pth_root_map(ring)?)
}

/// Returns a up to a constant, if `power` is a constant times a^exponent. Otherwise the result is
/// arbitrary.
pub fn root(ring: &Ring, power: Rows, mut exponent: usize) -> Fallible<Matrix> {
    let mut power = Matrix::copy(ring.arena(), power)?;
    while (exponent as u64).is_multiple_of(ring.zp.value()) {
        power = pth_root(ring, power.view())?;
        exponent /= ring.zp.value() as usize;
    }
    // With y = x^stride it has one variable. Reversed and monic, it is a series that starts with 1.
    let power = power.view();
    let stride = ring.count(power.row_len());
    let flat = ring.monic(ring.trimmed(&ring.flattened(power, stride)?))?;
    let mut rows = Matrix::zeros(
        ring.arena(),
        (power.count() - 1) / exponent + 1,
        ((stride - 1) / exponent + 1) * ring.width,
    )?;
    if flat.is_empty() {
        return Ok(rows);
    }
    let count = (ring.len(&flat) - 1) / exponent + 1;
    let series = ring.reversed(&flat)?;
    let share = ring.zp.inv(ring.zp.reduce_word(exponent as u64));

    // Newton's iteration for r = series^(-1 / exponent) adds r (1 - series r^exponent) / exponent.
    let mut inverse = ring.one()?;
    while ring.len(&inverse) < count {
        let known = ring.len(&inverse);
        let next = count.min(2 * known);
        let mut error = ring.take(next - known)?;
        let raised = ring.truncated_power(&inverse, exponent, next)?;
        ring.mul_range(&mut error, &series, &raised, known, Mode::Set)?;
        let mut longer = ring.take(next)?;
        assign(&mut longer, &inverse);
        let error = ring.base().mul(&error, &[share])?;
        ring.mul_range(&mut longer[inverse.len()..], &inverse, &error, 0, Mode::Sub)?;
        inverse = longer;
    }
    let flat = ring.reversed(&ring.series_inverse(&inverse, count)?)?;
    for (out, row) in rows.edit().into_rows().zip(flat.chunks(power.row_len())) {
        assign(out, row);
    }
    Ok(rows)
}
