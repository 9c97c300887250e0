//! The monic factors of A / lc(A) as power series in y - alpha, to a precision that can grow.

mod coefficients;
mod values;

pub use coefficients::check_images;

use super::plan::{DegreeSum, Goal, Method};
use super::problem::{Images, Problem};
use super::proof::{Factors, prove};
use crate::arena::{Fallible, List};
use crate::cost;
use crate::error::Error;
use crate::poly::Samples;
use crate::ring::{Matrix, Ring};
use crate::simd::{Rows, RowsMut, assign};
use coefficients::FromCoefficients;
use values::FromValues;

#[allow(clippy::large_enum_variant, reason = "a Box would abort without memory")]
enum RowSource {
    Coefficients(FromCoefficients),
    Values(FromValues),
}

pub struct Series {
    /// The first `precision` rows are those of the factors.
    rows: Matrix,
    precision: usize,
    /// None once it has given up its memory.
    source: Option<RowSource>,
    method: Method,
    /// What the source was planned for.
    goal: Goal,
    will_be_proven: bool,
}

impl Series {
    /// Checks the images against A. The precision is then 1.
    pub fn new(ring: &Ring, problem: &Problem, method: Method, goal: Goal) -> Result<Self, Error> {
        Self::start(ring, problem, method, goal, false)
    }

    /// As `new`, for series that will end in `prove`. Images with a wrong product may go unnoticed
    /// until then.
    pub fn for_proof(
        ring: &Ring,
        problem: &Problem,
        method: Method,
        goal: Goal,
    ) -> Result<Self, Error> {
        Self::start(ring, problem, method, goal, true)
    }

    fn start(
        ring: &Ring,
        problem: &Problem,
        method: Method,
        goal: Goal,
        will_be_proven: bool,
    ) -> Result<Self, Error> {
        let monic =
            (!problem.images.are_monic(ring)).then(|| problem.images.monic(ring)).transpose()?;
        let images =
            monic.as_ref().map_or(problem.images, |(words, degrees)| Images { words, degrees });
        let mut rows = Matrix::new(ring.arena(), goal.expected, problem.a.row_len() - ring.width)?;
        let is_one_stage = || {
            images.count() > 1
                && goal.method(ring, method, images.count(), images.total_degree()) == Method::Cubic
                && !goal.halves(ring, images)
        };
        // The recurrence that divides by lc(A) is a short sum.
        let is_short = ring.len(&problem.lead).min(goal.reach) <= Samples::MAX_COUNT;
        let source = if will_be_proven && is_short && is_one_stage() {
            FromValues::new(ring, problem, images, goal)?.map(RowSource::Values)
        } else {
            FromCoefficients::new(ring, problem, images, (method, goal), &mut rows)?
                .map(RowSource::Coefficients)
        };
        if source.is_none() {
            check_images(ring, problem)?;
            let pair = if ring.is_bundle() { None } else { problem.images.common_factor(ring)? };
            let (i, j) = pair.unwrap_or_default();
            return Err(Error::NotCoprime(i, j));
        }
        let first = rows.edit().into_row(0);
        for (image, span) in images.iter(ring).zip(images.tail_spans(ring)) {
            assign(&mut first[span], image);
        }
        Ok(Self { rows, precision: 1, source, method, goal, will_be_proven })
    }

    /// Lifts to `precision`, within the goal's reach. Past the limit on the degrees, or after an
    /// error, the series is of no more use.
    pub fn advance(
        &mut self,
        ring: &Ring,
        problem: &Problem,
        precision: usize,
    ) -> Result<DegreeSum, Error> {
        if precision <= self.precision {
            return Ok(DegreeSum::Allowed);
        }
        if precision > self.goal.expected || self.source.is_none() {
            self.replan(ring, problem, Goal { expected: precision, ..self.goal })?;
        }
        let new = std::mem::replace(&mut self.precision, precision)..precision;
        Ok(match self.source.as_mut().expect("a new plan has a source") {
            RowSource::Coefficients(source) => source.lift(ring, problem, &mut self.rows, new)?,
            RowSource::Values(source) => {
                self.rows.reserve(ring.arena(), precision)?;
                source.lift(ring, problem, new.start, self.rows.edit().rows(new))?
            }
        })
    }

    /// Starts over if the source has gone, or its plan does not suit the new goal.
    fn replan(&mut self, ring: &Ring, problem: &Problem, goal: Goal) -> Result<(), Error> {
        let proper = problem.images.degrees.iter().copied().filter(|&degree| degree > 0);
        let degrees = List::collect(ring.arena(), proper)?;
        // A plan looks only at the degrees, and at where the words would be.
        let images = Images { words: problem.images.words, degrees: &degrees };
        if self.source.is_none() || goal.outgrows(ring, images, self.method, &self.goal)? {
            self.release(ring)?;
            *self = Self::start(ring, problem, self.method, goal, self.will_be_proven)?;
        }
        Ok(())
    }

    /// Gives up all its memory. The next `advance` starts over.
    fn release(&mut self, ring: &Ring) -> Fallible<()> {
        self.source = None;
        self.rows = Matrix::new(ring.arena(), 0, 0)?;
        self.precision = 0;
        Ok(())
    }

    /// Row k holds the factors' coefficients of (y - alpha)^k, without their leading 1.
    pub fn rows(&self) -> Rows<'_> {
        self.rows.view().take(self.precision)
    }

    /// `out` receives lead(y) times the monic factor with this `tail`, leading coefficient included.
    pub fn attach(ring: &Ring, out: RowsMut, lead: &[u64], tail: Rows) -> Fallible<()> {
        let (low, top) = out.split_columns(tail.row_len());
        top.assign(ring.column(lead));
        ring.mul_columns(low, lead, tail, 0)
    }

    /// `out` receives the first rows of the factors whose leading coefficients, in powers of
    /// y - alpha, are the rows of `leads`.
    fn attach_all(
        &self,
        ring: &Ring,
        images: Images,
        leads: Rows,
        mut out: RowsMut,
    ) -> Fallible<()> {
        let spans = images.spans(ring).zip(images.tail_spans(ring));
        for ((span, tail), lead) in spans.zip(leads.iter()) {
            let tail = self.rows().columns(tail);
            Self::attach(ring, out.reborrow().columns(span), ring.trimmed(lead), tail)?;
        }
        Ok(())
    }

    /// The first `count` rows of the factors with these `leads`, as in `attach_all`. If their degrees
    /// in y plainly sum to `degree` or more, no further row will be of use, and they take the lifter's
    /// room in the slab.
    pub fn candidates(
        &mut self,
        ring: &Ring,
        images: Images,
        leads: Rows,
        count: usize,
        degree: usize,
    ) -> Fallible<Matrix> {
        let arena = ring.arena();
        let has_spectra =
            arena.has_slab() && matches!(self.source, Some(RowSource::Coefficients(_)));
        if has_spectra && self.least_degree(ring, images, leads, count)? >= degree {
            self.source = None;
        }
        let mut candidates = Matrix::piece(arena, count, images.words.len())?;
        self.attach_all(ring, images, leads, candidates.edit())?;
        Ok(candidates)
    }

    /// The sum of the degrees that the first and the last column of each candidate show.
    fn least_degree(
        &self,
        ring: &Ring,
        images: Images,
        leads: Rows,
        count: usize,
    ) -> Fallible<usize> {
        let mut ends = Matrix::new(ring.arena(), count, 2 * ring.width)?;
        let degrees = images.tail_spans(ring).enumerate().map(|(i, tail)| {
            let first = self.rows().columns(tail.start..tail.end.min(tail.start + ring.width));
            let mut ends = ends.edit().columns(0..first.row_len() + ring.width);
            Self::attach(ring, ends.reborrow(), leads.row(i), first)?;
            Ok(ring.trimmed_rows(ends.view()).count().saturating_sub(1))
        });
        degrees.sum()
    }

    /// The proof of the `candidates`, with any prescribed `leads`. In a large problem it takes over the
    /// memory of the series, which would then have to start over.
    pub fn prove(
        &mut self,
        ring: &Ring,
        problem: &Problem,
        candidates: Matrix,
        leads: Option<Rows>,
    ) -> Fallible<Option<Factors>> {
        if let Some(RowSource::Values(FromValues { values: Some(values), .. })) = &self.source {
            return prove(ring, problem, candidates, leads, Some(values));
        }
        if Self::is_large(problem) {
            self.release(ring)?;
        }
        prove(ring, problem, candidates, leads, None)
    }

    pub fn is_large(problem: &Problem) -> bool {
        problem.a.count() * problem.a.row_len() >= cost::UNSTORED_PRODUCT_WORDS
    }

    /// `out` receives the first rows of the factors, scaled to lift the problem's own images.
    pub fn write(&self, ring: &Ring, images: Images, out: RowsMut) -> Fallible<()> {
        self.attach_all(ring, images, ring.column(&images.tops(ring)?), out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arena::Source;
    use crate::simd::{Isa, Zp};
    use crate::workspace::Workspace;

    #[test]
    fn a_series_goes_on_after_its_lifter_has_made_room() {
        let space = Workspace::new(Isa::Avx512, Source::Global).unwrap();
        let zp = Zp::new(101, Isa::Avx512);
        let ring = Ring::new(&space, &zp);
        // x^2 - 1 - y has the roots ±(1 + y/2 - y^2/8 + y^3/16 - ...).
        let a = Rows::new(&[100, 0, 1, 100, 0, 0], 2, 3);
        let images = Images { words: &[1, 1, 100, 1], degrees: &[1, 1] };
        let problem = Problem::new(&ring, &[0], a, images).unwrap();
        let goal = Goal { expected: 4, reach: 4, degree_limit: usize::MAX };
        let _slab = ring.arena().open_slab(100, 2).unwrap();
        let mut series = Series::new(&ring, &problem, Method::Cubic, goal).unwrap();
        series.advance(&ring, &problem, 2).unwrap();
        for (degree, has_source) in [(3, true), (2, false)] {
            series.candidates(&ring, images, ring.column(&[1, 1]), 2, degree).unwrap();
            assert_eq!(series.source.is_some(), has_source);
        }
        series.advance(&ring, &problem, 4).unwrap();
        assert!(series.rows().iter().eq([[1, 100], [51, 50], [63, 38], [19, 82]]));
    }
}
