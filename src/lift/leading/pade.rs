//! A factor from twice its degree in terms of its monic series, by Padé approximation of the
//! columns.

use crate::arena::{Block, Fallible};
use crate::lift::series::Series;
use crate::ring::Ring;
use crate::simd::{Rows, RowsMut};

/// Looks for a factor of degree at most m in y, given 2m + 1 rows of its monic series; there can
/// be only one. Writes its rows, scaled arbitrarily, to `out` and returns its degree.
pub fn reconstruct(ring: &Ring, mut out: RowsMut, tail: Rows) -> Fallible<Option<usize>> {
    let count = tail.count();
    let bound = tail.count() / 2;
    let mut lead: Block = ring.one()?;
    let mut numerators = tail;
    loop {
        // One column nearly always gives the whole denominator. A column that is still not a
        // polynomial gives a further factor of it.
        let excess = numerators
            .rows(bound + 1..count)
            .iter()
            .map(|row| ring.len(ring.trimmed(row)))
            .find(|&len| len > 0);
        let Some(column) = excess.map(|len| len - 1) else { break };
        let Some(missing) =
            ring.denominator(&ring.gather(ring.column_of(numerators, column))?, bound)?
        else {
            return Ok(None);
        };
        if ring.len(&missing) == 1 || ring.len(&lead) + ring.len(&missing) - 2 > bound {
            return Ok(None);
        }
        lead = ring.mul(&lead, &missing)?;
        Series::attach(ring, out.reborrow(), &lead, tail)?;
        numerators = out.view().columns(0..tail.row_len());
    }
    if ring.len(&lead) == 1 {
        Series::attach(ring, out.reborrow(), &lead, tail)?;
    }
    Ok(Some(ring.trimmed_rows(out.view()).count().max(1) - 1))
}
