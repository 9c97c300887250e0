//! The least denominator by Gaussian elimination: cubic, but with few calls, and it serves bundles.

use crate::arena::{Fallible, List};
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};

/// With m + 1 rows in the column `out`, finds the u(y) of least degree for which u * `window` is
/// zero from row m on, in at most the first `equations` entries. Writes u to `out` and returns its
/// degree, or None if deg u > m or u(0) is not a unit.
///
/// Row m - j of the system holds those entries of y^j * window. The first j whose row depends on
/// the earlier ones gives u. Once a column has had its pivot, it records in each later row the
/// multiple of the pivot's row that was added, so u can be read from those columns.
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
            return Ok(ring.require_unit(out.row(0)).then_some(degree));
        };
        columns.swap(degree, index);
        pivot.copy_from_slice(ring.at(row, column));
        if !ring.require_unit(pivot) {
            break;
        }
        ring.zp.apply(ring.at_mut(row, column), scale, Mode::Add);
        ring.space.tick(4 * later.count() * len)?;
        ring.zp.eliminate_column(later, row, pivot, column);
        ring.zp.scale_pointwise(scale, pivot);
    }
    Ok(None)
}
