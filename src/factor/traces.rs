//! Equations for recombination from very few terms, where the Newton polygon is narrow at its top.
//!
//! For a factor F of A, the polygon of x A F' / F lies inside that of A. Its coefficient of
//! x^(dx - 1) is lc(A) S, for S the sum of the roots of F, plus a multiple of A's own coefficient.
//! So lc(A) S has only the powers of y that the polygon of A has at x^(dx - 1).

use crate::arena::Fallible;
use crate::lift::Problem;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows};

/// Bits of equations beyond one for each local factor.
const SPARE_BITS: usize = 16;

pub struct Traces {
    /// The polygon's lowest power of y at x^(dx - 1), and how many it has.
    lowest: usize,
    count: usize,
    pub precision: usize,
}

impl Traces {
    /// Returns None if the equations would need a precision above dy / 2.
    pub fn new(ring: &Ring, problem: &Problem) -> Option<Self> {
        let dx = problem.dx(ring);
        let bits = ring.width * ring.zp.value().ilog2() as usize;
        let equations = problem.images.count().div_ceil(ring.width) + SPARE_BITS.div_ceil(bits) + 1;
        let most = (problem.dy() / 2).checked_sub(equations)? as isize;
        let span = |degree: usize| {
            let column = ring.column_of(problem.a, degree);
            let low = column.iter().position(|term| !ring.is_zero(term))?;
            Some([low as isize, ring.trimmed_rows(column).count() as isize - 1])
        };
        let [top_low, top_high] = span(dx)?;
        let mut lowest = problem.dy() as isize + 1;
        let mut highest = -1;
        for distance in 1..=dx {
            let Some([low, high]) = span(dx - distance) else { continue };
            lowest = lowest.min(top_low - (top_low - low).div_euclid(distance as isize));
            highest = highest.max(top_high + (high - top_high).div_euclid(distance as isize));
            if ring.is_zero(problem.alpha) {
                // A series there cannot be divided by y.
                lowest = 0;
            }
            if highest - lowest >= most {
                return None;
            }
        }
        let count = (highest + 1 - lowest).max(0) as usize;
        Some(Self { lowest: lowest as usize, count, precision: count + equations })
    }

    /// Row i holds the terms `count..precision` in y - alpha of lc(A) t_i / y^lowest, where t_i is
    /// the second highest coefficient in x of series i. The rows of a true factor sum to zero.
    pub fn equations(&self, ring: &Ring, problem: &Problem, series: Rows) -> Fallible<Matrix> {
        let Self { lowest, count, precision } = *self;
        let y = ring.shifted(&ring.monomial(1)?, problem.alpha)?;
        let divisor =
            ring.series_inverse(&ring.truncated_power(&y, lowest, precision)?, precision)?;
        let mut weight = ring.take(precision)?;
        let lead = ring.shifted(&problem.lead, problem.alpha)?;
        ring.mul_range(&mut weight, &lead, &divisor, 0, Mode::Set)?;
        let len = (precision - count) * ring.width;
        let mut equations = Matrix::new(ring.arena(), problem.images.count(), len)?;
        for (out, span) in equations.edit().into_rows().zip(problem.images.tail_spans(ring)) {
            let trace = ring.gather(series.columns(span.end - ring.width..span.end))?;
            ring.mul_range(out, &weight, &trace, count, Mode::Set)?;
        }
        Ok(equations)
    }
}
