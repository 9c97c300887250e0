//! The monic factors of A / lc(A) as power series in y - alpha, to a precision that can grow.

use super::bernardin::Bernardin;
use super::cubic::Cubic;
use super::images::Images;
use super::newton::Newton;
use super::plan::{DegreeSum, Goal, Method};
use super::problem::Problem;
use crate::arena::{Block, Fallible};
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut, assign};
use crate::workspace::Step;

#[allow(clippy::large_enum_variant, reason = "a Box would abort without memory")]
enum Lifter {
    /// At most one image is not constant.
    Trivial,
    Cubic(Cubic),
    Bernardin(Bernardin),
    Newton(Newton),
}

impl Lifter {
    fn new(
        ring: &Ring,
        method: Method,
        images: Images,
        product: &[u64],
        goal: Goal,
    ) -> Fallible<Option<Self>> {
        Ok(match method {
            _ if images.count() < 2 => Some(Self::Trivial),
            Method::Auto if goal.prefers_newton(ring, images.count(), product.len()) => {
                Newton::new(ring, images)?.map(Self::Newton)
            }
            Method::Auto | Method::Cubic => {
                Cubic::new(ring, images, product, goal)?.map(Self::Cubic)
            }
            Method::Bernardin => Bernardin::new(ring, images, product)?.map(Self::Bernardin),
            Method::Newton => Newton::new(ring, images)?.map(Self::Newton),
        })
    }

    fn lift(&mut self, ring: &Ring, first: usize, rows: RowsMut) -> Fallible<DegreeSum> {
        match self {
            Self::Trivial => Ok(DegreeSum::Allowed),
            Self::Cubic(cubic) => cubic.lift(ring, first, rows),
            Self::Bernardin(bernardin) => {
                bernardin.lift(ring, first, rows).map(|()| DegreeSum::Allowed)
            }
            Self::Newton(newton) => newton.lift(ring, first, rows).map(|()| DegreeSum::Allowed),
        }
    }
}

/// The rows of A / lc(A) in powers of y - alpha, less its leading 1, as far as they are needed.
struct Target {
    rows: Matrix,
    loaded: usize,
    /// Unless A is monic: lc(A) in powers of y - alpha, and such rows of A as are worth keeping.
    undivided: Option<(Block, Matrix)>,
}

impl Target {
    fn new(ring: &Ring, problem: &Problem) -> Result<Self, Error> {
        let empty = || Matrix::new(ring.arena(), 0, problem.a.row_len() - ring.width);
        let mut undivided = None;
        if !ring.is_one(&problem.lead) {
            let lead = ring.shifted(&problem.lead, problem.alpha)?;
            if ring.retire_zero(ring.at(&lead, 0)).none() {
                let degree = problem.dx(ring);
                return Err(match *problem.alpha {
                    [alpha] => Error::LeadingVanishes { degree, alpha },
                    _ => Error::LeadingVanishesInField(degree),
                });
            }
            undivided = Some((lead, empty()?));
        }
        Ok(Self { rows: empty()?, loaded: 0, undivided })
    }

    fn load(&mut self, ring: &Ring, problem: &Problem, count: usize) -> Fallible<()> {
        if count <= self.loaded {
            return Ok(());
        }
        let a = problem.a.columns(0..problem.a.row_len() - ring.width);
        let first = self.loaded;
        let is_lazy = ring.shifts_lazily(a.count());
        let count = if is_lazy { count } else { count.max(a.count().min(3 * first)) };
        self.rows.reserve(ring.arena(), count)?;
        let out = self.rows.edit().rows(first..count);
        match &mut self.undivided {
            None => ring.shift(out, a, first, problem.alpha)?,
            Some((lead, shifted)) => {
                let end = count.min(a.count());
                let kept = shifted.count().min(first);
                shifted.reserve_piece(ring.arena(), end)?;
                ring.shift(shifted.edit().rows(kept.min(end)..end), a, kept, problem.alpha)?;
                let inverse =
                    ring.series_inverse(lead, if ring.len(lead) == 1 { 1 } else { count })?;
                ring.mul_columns(out, &inverse, shifted.view().take(end), first)?;
                // More rows would take about as long to find with these as without. A large lift
                // needs their room.
                if !is_lazy && end < a.count() || ring.arena().has_slab() {
                    *shifted = Matrix::new(ring.arena(), 0, a.row_len())?;
                }
            }
        }
        self.loaded = count;
        Ok(())
    }
}

pub struct Series {
    /// The method overwrites the first `precision` rows with those of the factors.
    target: Target,
    precision: usize,
    /// None once it has given up its memory.
    lifter: Option<Lifter>,
    method: Method,
    /// What the lifter was planned for.
    goal: Goal,
}

impl Series {
    /// Checks the images against A. The precision is then 1.
    pub fn new(ring: &Ring, problem: &Problem, method: Method, goal: Goal) -> Result<Self, Error> {
        let mut target = Target::new(ring, problem)?;
        if problem.images.total_degree() != problem.dx(ring) {
            return Err(Error::DegreeSum {
                images: problem.images.total_degree(),
                a: problem.dx(ring),
            });
        }
        let (words, degrees) = problem.images.monic(ring)?;
        let images = Images { words: &words, degrees: &degrees };
        let product = images.product(ring)?;
        let mut lifter = None;
        let times = &ring.space.times;
        let mut load =
            || times.record(Step::ChangeOfBase, || target.load(ring, problem, goal.expected));
        let mut set_up =
            || Lifter::new(ring, method, images, &product, goal).map(|new| lifter = new);
        let shift_work = (problem.a.count() * problem.a.row_len()).saturating_mul(goal.expected);
        ring.space.alongside(shift_work, [&mut load, &mut set_up])?;
        let row = target.rows.edit().into_row(0);
        ring.zp.apply(row, &product[..row.len()], Mode::Sub);
        if ring.retire_nonzero(row).none() {
            return Err(Error::WrongProduct(ring.len(ring.trimmed(row)).saturating_sub(1)));
        }
        for (image, span) in images.iter(ring).zip(images.tail_spans(ring)) {
            assign(&mut row[span], image);
        }
        if lifter.is_none() {
            let (i, j) =
                if ring.is_bundle() { None } else { problem.images.common_factor(ring)? }
                    .unwrap_or_default();
            return Err(Error::NotCoprime(i, j));
        }
        Ok(Self { target, precision: 1, lifter, method, goal })
    }

    /// Lifts to `precision`, within the goal's reach. Past the limit on
    /// the degrees, or after an error, the series is of no more use.
    pub fn advance(
        &mut self,
        ring: &Ring,
        problem: &Problem,
        precision: usize,
    ) -> Result<DegreeSum, Error> {
        if precision <= self.precision {
            return Ok(DegreeSum::Allowed);
        }
        if precision > self.goal.expected || self.lifter.is_none() {
            self.replan(ring, problem, Goal { expected: precision, ..self.goal })?;
        }
        ring.space
            .times
            .record(Step::ChangeOfBase, || self.target.load(ring, problem, precision))?;
        let first = std::mem::replace(&mut self.precision, precision);
        let lifter = self.lifter.as_mut().expect("a new plan has a lifter");
        Ok(lifter.lift(ring, first, self.target.rows.edit().rows(first..precision))?)
    }

    /// Starts over if the lifter has gone, or its plan does not suit the new goal.
    fn replan(&mut self, ring: &Ring, problem: &Problem, goal: Goal) -> Result<(), Error> {
        let (words, degrees) = problem.images.monic(ring)?;
        let images = Images { words: &words, degrees: &degrees };
        if self.lifter.is_none() || goal.outgrows(ring, images, self.method, &self.goal)? {
            // The old memory goes first.
            self.lifter = None;
            self.target = Target::new(ring, problem)?;
            *self = Self::new(ring, problem, self.method, goal)?;
        }
        Ok(())
    }

    /// Row k holds the factors' coefficients of (y - alpha)^k, without their leading 1.
    pub fn rows(&self) -> Rows<'_> {
        self.target.rows.view().take(self.precision)
    }

    /// `out` receives lead(y) times the monic factor with this `tail`, leading coefficient included.
    pub fn attach(ring: &Ring, out: RowsMut, lead: &[u64], tail: Rows) -> Fallible<()> {
        let (low, top) = out.split_columns(tail.row_len());
        top.assign(ring.column(lead));
        ring.mul_columns(low, lead, tail, 0)
    }

    /// The first `count` rows of the factors with these leading coefficients. If their degrees in y
    /// plainly sum to `degree` or more, no further row will be of use, and they take the lifter's
    /// room in the slab.
    pub fn candidates(
        &mut self,
        ring: &Ring,
        images: Images,
        leads: &[Block],
        count: usize,
        degree: usize,
    ) -> Fallible<Matrix> {
        let arena = ring.arena();
        if arena.has_slab() && self.least_degree(ring, images, leads, count)? >= degree {
            self.lifter = None;
        }
        let mut candidates = Matrix::piece(arena, count, images.words.len())?;
        for ((span, tail), lead) in images.spans(ring).zip(images.tail_spans(ring)).zip(leads) {
            Self::attach(ring, candidates.edit().columns(span), lead, self.rows().columns(tail))?;
        }
        Ok(candidates)
    }

    /// The sum of the degrees that the first and the last column of each candidate show.
    fn least_degree(
        &self,
        ring: &Ring,
        images: Images,
        leads: &[Block],
        count: usize,
    ) -> Fallible<usize> {
        let mut ends = Matrix::new(ring.arena(), count, 2 * ring.width)?;
        let degrees = images.tail_spans(ring).zip(leads).map(|(tail, lead)| {
            let first = self.rows().columns(tail.start..tail.end.min(tail.start + ring.width));
            let mut ends = ends.edit().columns(0..first.row_len() + ring.width);
            Self::attach(ring, ends.reborrow(), lead, first)?;
            Ok(ring.trimmed_rows(ends.view()).count().saturating_sub(1))
        });
        degrees.sum()
    }

    /// `out` receives the first rows of the factors, scaled to lift the problem's own images.
    pub fn write(&self, ring: &Ring, images: Images, mut out: RowsMut) -> Fallible<()> {
        for ((image, span), tail) in
            images.iter(ring).zip(images.spans(ring)).zip(images.tail_spans(ring))
        {
            Self::attach(
                ring,
                out.reborrow().columns(span),
                ring.top(image),
                self.rows().columns(tail),
            )?;
        }
        Ok(())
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
        let leads = [ring.one().unwrap(), ring.one().unwrap()];
        for (degree, is_kept) in [(3, true), (2, false)] {
            series.candidates(&ring, images, &leads, 2, degree).unwrap();
            assert_eq!(series.lifter.is_some(), is_kept);
        }
        series.advance(&ring, &problem, 4).unwrap();
        assert!(series.rows().iter().eq([[1, 100], [51, 50], [63, 38], [19, 82]]));
    }
}
