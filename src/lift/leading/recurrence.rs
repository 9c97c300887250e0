//! The shortest recurrence that several sequences share, in quadratic time: Berlekamp and Massey's
//! method, with one earlier attempt kept for each sequence (Feng and Tzeng; Schmidt and Sidorenko).

use crate::arena::{Block, Fallible, List};
use crate::ring::Ring;
use crate::simd::{Mode, Rows, RowsMut};

/// A recurrence of this `length` that first failed in some row, and by how much in each sequence.
struct Recurrence {
    terms: Block,
    length: usize,
    errors: Block,
}

/// For one sequence, the last recurrence that it forced to grow, the `row` at which that recurrence
/// failed, and the inverse of its error there.
struct Earlier {
    attempt: Recurrence,
    row: usize,
    inverse: Block,
}

/// Finds the least length L and a u(y) with u(0) = 1 and deg u <= L such that u times each column
/// of `sequences` is zero from row L on. Writes u to the column `out` and returns deg u, or None if
/// `out` has at most L rows. The ring is a field.
pub fn shortest(ring: &Ring, out: RowsMut, sequences: Rows) -> Fallible<Option<usize>> {
    let width = ring.width;
    let arena = ring.arena();
    let count = ring.count(sequences.row_len());
    let mut earlier = List::collect(arena, (0..count).map(|_| None::<Earlier>))?;
    let mut current = Recurrence { terms: ring.one()?, length: 0, errors: ring.take(count)? };
    let mut ratio = ring.take(1)?;
    for row in 0..sequences.count() {
        ring.space.tick(8 * count * current.terms.len())?;
        ring.mul_columns(RowsMut::single(&mut current.errors), &current.terms, sequences, row)?;
        for (column, earlier) in earlier.iter_mut().enumerate() {
            if row < current.length || ring.is_zero(ring.at(&current.errors, column)) {
                continue;
            }
            let needed = earlier.as_ref().map_or(row + 1, |old| old.attempt.length + row - old.row);
            if needed >= out.count() {
                return Ok(None);
            }
            let mut failed = None;
            if needed > current.length {
                let mut terms = ring.zeros(needed + 1)?;
                terms[..current.terms.len()].copy_from_slice(&current.terms);
                let longer =
                    Recurrence { terms, length: needed, errors: arena.copy(&current.errors)? };
                failed = Some(std::mem::replace(&mut current, longer));
            }
            if let Some(Earlier { attempt, row: old_row, inverse }) = earlier {
                ring.mul_range(
                    &mut ratio,
                    ring.at(&current.errors, column),
                    inverse,
                    0,
                    Mode::Set,
                )?;
                let shifted = &mut current.terms[(row - *old_row) * width..][..attempt.terms.len()];
                ring.mul_range(shifted, &ratio, &attempt.terms, 0, Mode::Sub)?;
                ring.mul_range(&mut current.errors, &ratio, &attempt.errors, 0, Mode::Sub)?;
            }
            if let Some(attempt) = failed {
                let inverse = ring.inverse(ring.at(&attempt.errors, column))?;
                *earlier = Some(Earlier { attempt, row, inverse });
            }
        }
    }
    out.assign(ring.column(&current.terms));
    Ok(Some(ring.len(ring.trimmed(&current.terms)) - 1))
}
