//! Exact division, contents and derivatives of polynomials in x and y. All are trimmed.

use crate::arena::{Block, Fallible};
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, assign};

pub fn degree_x(ring: &Ring, a: Rows) -> usize {
    ring.count(a.row_len()) - 1
}

/// Returns `a`, trimmed and scaled so that its leading coefficient in x is monic in y.
pub fn normalized(ring: &Ring, a: Rows) -> Fallible<Matrix> {
    let a = ring.trimmed_block(a);
    let scale = ring.inverse(ring.top(&ring.leading_coefficient(a)?))?;
    ring.mul_bivariate(a, Rows::single(&scale))
}

/// Returns the derivative with respect to x, untrimmed.
pub fn derivative(ring: &Ring, a: Rows) -> Fallible<Matrix> {
    let mut derivative = Matrix::new(ring.arena(), a.count(), a.row_len())?;
    for (out, row) in derivative.edit().into_rows().zip(a.iter()) {
        assign(out, &ring.derivative(row)?);
    }
    Ok(derivative)
}

/// Divides out the monic greatest common divisor of the rows, and returns it.
pub fn remove_row_content(ring: &Ring, a: &mut Matrix) -> Fallible<Block> {
    let mut content = ring.take(0)?;
    for row in a.view().iter().rev() {
        content = ring.gcd(&content, row)?;
        if ring.len(&content) == 1 {
            return Ok(content);
        }
    }
    let degree = ring.len(&content) - 1;
    let len = a.view().row_len() + ring.width - content.len();
    let reciprocal = ring.reciprocal(&content, ring.count(len))?;
    let mut primitive = Matrix::new(ring.arena(), a.count(), len)?;
    for (out, row) in primitive.edit().into_rows().zip(a.view().iter()) {
        out.copy_from_slice(&ring.quotient(row, degree, &reciprocal)?);
    }
    *a = primitive;
    Ok(content)
}

/// a(x, 1)
pub fn row_sum(ring: &Ring, a: Rows) -> Fallible<Block> {
    let mut sum = ring.arena().zeros(a.row_len())?;
    a.iter().for_each(|row| ring.zp.apply(&mut sum, row, Mode::Add));
    Ok(ring.trim(sum))
}

/// a / b, if that is a polynomial.
pub fn exact_quotient(ring: &Ring, a: Rows, b: Rows) -> Fallible<Option<Matrix>> {
    if a.count() < b.count() || a.row_len() < b.row_len() {
        return Ok(None);
    }
    // Most failures show at y = 1 or y = 0 already.
    let a_sum = row_sum(ring, a)?;
    let b_sum = row_sum(ring, b)?;
    for (a, b) in [(&a_sum[..], &b_sum[..]), (ring.trimmed(a.row(0)), ring.trimmed(b.row(0)))] {
        if !a.is_empty() && (b.is_empty() || ring.exact_quotient(a, b)?.is_none()) {
            return Ok(None);
        }
    }
    // With y = x^stride, the division is exact in two variables if no row of the quotient spills.
    let stride = ring.count(a.row_len());
    let flat = ring.exact_quotient(
        ring.trimmed(&ring.flattened(a, stride)?),
        ring.trimmed(&ring.flattened(b, stride)?),
    )?;
    let Some(flat) = flat else { return Ok(None) };
    let count = flat.len().div_ceil(a.row_len());
    let len = a.row_len() + ring.width - b.row_len();
    let mut quotient = Matrix::new(ring.arena(), count, len)?;
    for (out, row) in quotient.edit().into_rows().zip(flat.chunks(a.row_len())) {
        if ring.trimmed(row).len() > len {
            return Ok(None);
        }
        assign(out, row);
    }
    Ok(Some(quotient))
}
