//! The base case: a lift so small that one kernel does all of it.

use super::problem::Problem;
use super::proof::Factors;
use crate::arena::{Block, Fallible};
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;
use crate::simd::tiny::{Lift, MAX_ROWS, TinyProblem, write_powers};
use crate::workspace::Shelf;

/// The proven factors, if the problem is small enough and all goes well. Errors, contents and
/// problems without a lift are left to the general path.
pub fn lift(ring: &Ring, problem: &Problem, leads: Option<Rows>) -> Fallible<Option<Factors>> {
    let Problem { a, images, .. } = *problem;
    let dx = problem.dx(ring);
    let count = a.count();
    let applies = dx <= ring.zp.longest_short_row()
        && ring.is_base()
        && count <= MAX_ROWS
        && leads.is_none_or(|leads| leads.count() <= count)
        && ring.zp.value() > dx as u64
        && images.count() > 1
        && images.total_degree() == dx
        && !images.degrees.contains(&0);
    if !applies {
        return Ok(None);
    }
    let len = dx.next_multiple_of(8);
    let alpha = problem.alpha[0];
    let serves = |table: &Block| table.len() == (len + 1) * len;
    let powers = ring.table(Shelf::SmallPowers, serves, || {
        let mut powers = ring.space.arena.take((len + 1) * len)?;
        write_powers(ring.zp, &mut powers, len);
        Ok(powers)
    })?;
    let to = ring.pascal(alpha, count, count)?;
    let back = ring.pascal(ring.zp.neg(alpha), count, count)?;
    let tiny = TinyProblem {
        alpha,
        a,
        lead: &problem.lead,
        images: images.words,
        degrees: images.degrees,
    };
    let mut rows = Matrix::new(ring.arena(), count, images.words.len())?;
    let found = ring.zp.lift_tiny(Lift {
        modulus: ring.zp,
        problem: &tiny,
        leads,
        powers: &powers,
        to_shifted: to.weights(count),
        from_shifted: back.weights(count),
        memory: &mut ring.take(tiny.memory_len())?,
        out: rows.edit(),
    });
    let Some(count) = found else { return Ok(None) };
    rows.truncate(count);
    Ok(Some(Factors { rows, content: ring.one()? }))
}
