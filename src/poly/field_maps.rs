//! Linear maps of finite fields, such as the powers of Frobenius.

use super::quotient::Quotient;
use crate::arena::{FRESH_WORD_PRODUCTS, Fallible};
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows};

/// Returns the matrix of the homomorphism that sends z to `image`, from a field Z_p[z]/(m) of this
/// `degree`. Row i is image^i.
pub fn map_of(ring: &Ring, image: &[u64], degree: usize) -> Fallible<Matrix> {
    Matrix::copy(ring.arena(), ring.column(&ring.powers(image, degree)?))
}

/// The map a -> a^(p^count), for `Ring::map_elements`.
pub fn frobenius_map(ring: &Ring, count: usize) -> Fallible<Matrix> {
    let Some(field) = ring.field() else { return map_of(ring, &[1], 1) };
    let base = ring.base();
    let residues = Quotient::new(&base, &field.modulus)?;
    map_of(ring, &residues.frobenius(&[0, 1], count)?, ring.width)
}

pub fn pth_root_map(ring: &Ring) -> Fallible<Matrix> {
    frobenius_map(ring, ring.width - 1)
}

/// A linear map applied to every coefficient.
pub fn mapped(ring: &Ring, poly: Rows, map: &Matrix) -> Fallible<Matrix> {
    let len = poly.row_len() / map.count() * map.view().row_len();
    let mut image = Matrix::new(ring.arena(), poly.count(), len)?;
    for (out, row) in image.edit().into_rows().zip(poly.iter()) {
        ring.map_elements(out, row, map.view(), Mode::Set)?;
        ring.space.tick(len * (FRESH_WORD_PRODUCTS + map.count()))?;
    }
    Ok(image)
}
