//! The candidate factors that Padé approximation gives from the series at one precision.

use super::pade::reconstruct;
use crate::arena::{Fallible, List};
use crate::cost;
use crate::cost::levels;
use crate::lift::problem::Images;
use crate::lift::problem::Problem;
use crate::poly::{exact_quotient, remove_row_content};
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;

pub struct Round {
    /// The candidates in powers of y - alpha, scaled arbitrarily. A missing one is zero.
    pub candidates: Matrix,
    /// The sum and the largest of the degrees in y of the candidates that were found.
    pub sum: usize,
    pub largest: usize,
    pub missing: usize,
    /// The factor that is the most in doubt: one that is missing, or else the largest.
    doubtful: usize,
}

impl Round {
    pub fn new(ring: &Ring, images: Images, series: Rows) -> Fallible<Self> {
        let candidates = Matrix::new(ring.arena(), series.count(), images.words.len())?;
        let mut round = Self { candidates, sum: 0, largest: 0, missing: 0, doubtful: 0 };
        for (i, (span, tail)) in images.spans(ring).zip(images.tail_spans(ring)).enumerate() {
            let mut out = round.candidates.edit().columns(span);
            let Some(degree) = reconstruct(ring, out.reborrow(), series.columns(tail))? else {
                out.clear();
                round.missing += 1;
                round.doubtful = i;
                continue;
            };
            if round.missing == 0 && degree > round.largest {
                round.doubtful = i;
            }
            round.sum += degree;
            round.largest = round.largest.max(degree);
        }
        Ok(round)
    }

    /// Whether one factor alone is in doubt, and is quicker to divide out than to lift.
    pub fn division_pays(&self, problem: &Problem) -> bool {
        let others = if self.missing == 0 { self.sum - self.largest } else { self.sum };
        let degree = problem.dy().saturating_sub(others);
        let rows_left = (2 * degree + 1).saturating_sub(self.candidates.count());
        let lifting = levels(problem.images.count()) * rows_left as f64;
        self.missing <= 1 && lifting >= cost::DIVISION_LEVELS * problem.dy() as f64
    }

    /// Returns the candidates, with the doubtful one replaced by the primitive part of A over the
    /// product of the others. Returns None if that product does not divide A.
    pub fn completed_by_division(
        &self,
        ring: &Ring,
        problem: &Problem,
    ) -> Fallible<Option<Matrix>> {
        let arena = ring.arena();
        let known = self.candidates.view().take(self.largest + 1);
        let mut unshifted = Matrix::new(arena, known.count(), known.row_len())?;
        ring.shift(unshifted.edit(), known, 0, &ring.negated(problem.alpha)?)?;
        let spans = List::collect(arena, problem.images.spans(ring))?;
        let own = &spans[self.doubtful];
        let others = spans.iter().filter(|&span| span != own);
        let others = others.map(|span| ring.trimmed_rows(unshifted.view().columns(span.clone())));
        let product = ring.mul_many(&List::collect(arena, others)?)?;
        let Some(quotient) = exact_quotient(ring, problem.a, product.view())? else {
            return Ok(None);
        };
        let mut columns = ring.transposed(quotient.view())?;
        remove_row_content(ring, &mut columns)?;
        let last = ring.transposed(columns.view())?;
        let mut all = Matrix::new(arena, known.count().max(last.count()), known.row_len())?;
        all.edit().assign(known);
        ring.shift(all.edit().columns(own.clone()), last.view(), 0, problem.alpha)?;
        Ok(Some(all))
    }
}
