//! Dense input in x and y, which may yet have few terms.

use super::driver::factor_pieces;
use super::piece::Piece;
use crate::arena::List;
use crate::error::Error;
use crate::factor::{factor_bivariate, sort_factors};
use crate::poly::degree_x;
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;
use crate::terms::{Domain, Packing, Poly};

/// As `factor_bivariate`, after a look at the exponents.
pub fn factor_plane(ring: &Ring, a: Rows) -> Result<List<(Matrix, usize)>, Error> {
    let len = degree_x(ring, a) + 1;
    let mut terms = 0;
    for row in a.iter() {
        terms +=
            row.chunks_exact(ring.width).filter(|term| term.iter().any(|&word| word != 0)).count();
        ring.space.tick(4 * row.len())?;
    }
    // The exponents have nothing to tell if over half of the box is filled.
    if 5 * terms > 3 * len * a.count() {
        return factor_bivariate(ring, a);
    }
    let poly =
        Poly::from_rows(ring.space, Packing::new(2, len.max(a.count())), [0, 1], a, ring.width)?;
    let mut pieces =
        factor_pieces(Domain::Field(ring), List::collect(ring.arena(), [Piece::open(poly, 1)])?)?;
    let dense =
        pieces.drain().map(|piece| Ok((piece.poly.to_rows(ring.space, [0, 1])?, piece.power)));
    let mut factors = List::try_collect(ring.arena(), dense)?;
    sort_factors(&mut factors);
    Ok(factors)
}
