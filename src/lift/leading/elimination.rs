//! The least denominator by Gaussian elimination: cubic, but with few calls, and it serves bundles.

use crate::arena::{Fallible, List};
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};

/// Writes to a column the u of least degree whose product with the `window` is zero from the column's
/// last row on, in at most the first so many `equations`. Returns its degree, if there is one and u(0) is a unit.
///
/// Row j from the end of the system is what y^j times the window has there. The first that those
/// before it eliminate gives the answer. A pivot's column then counts the use of its row.
pub fn least(
    ring: &Ring,
    mut out: RowsMut,
    window: Rows,
    equations: usize,
) -> Fallible<Option<usize>> {
    let width = ring.width;
    let most = out.count() - 1;
    let len = ((window.count() - most) * window.row_len()).min(equations * width);
    let padded = len.next_multiple_of(ring.zp.lanes());
    let mut system = Matrix::zeros(ring.arena(), most + 1, padded)?;
    let parts = system.edit().columns(0..len).column_chunks(window.row_len());
    for (first, (_, part)) in parts.enumerate() {
        part.assign(window.rows(first..window.count()));
    }
    let mut columns = List::collect(ring.arena(), 0..ring.count(len))?;
    let mut elements = ring.take(2)?;
    // Each later row has been multiplied by all the pivots so far, whose product is `scale`.
    let (scale, pivot) = elements.split_at_mut(width);
    ring.set_one(scale);
    for degree in 0..=most {
        let (later, done) = system.edit().split_rows(most - degree);
        let row = done.into_row(0);
        let mut free = columns.iter().enumerate().skip(degree);
        let Some((index, &column)) = free.find(|&(_, &at)| !ring.is_zero(ring.at(row, at))) else {
            for (j, &column) in columns[..degree].iter().enumerate() {
                out.row(j).copy_from_slice(ring.at(row, column));
            }
            out.row(degree).copy_from_slice(scale);
            return Ok(ring.retire_zero(out.row(0)).any().then_some(degree));
        };
        columns.swap(degree, index);
        pivot.copy_from_slice(ring.at(row, column));
        if ring.retire_zero(pivot).none() {
            break;
        }
        ring.zp.apply(ring.at_mut(row, column), scale, Mode::Add);
        ring.space.tick(4 * later.count() * len)?;
        ring.zp.eliminate_column(later, row, pivot, column);
        ring.zp.scale_pointwise(scale, pivot);
    }
    Ok(None)
}
