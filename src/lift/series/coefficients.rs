//! Lifting from the coefficients of A. Every method can do that.

use crate::arena::{Block, Fallible};
use crate::error::Error;
use crate::lift::methods::Lifter;
use crate::lift::plan::{DegreeSum, Goal, Method};
use crate::lift::problem::{Images, Problem};
use crate::ring::{Matrix, Ring};
use crate::simd::Mode;
use crate::workspace::Step;

/// The rows of A / lc(A) in powers of y - alpha, without its leading 1, as far as they are needed.
struct Target {
    loaded: usize,
    /// Unless A is monic: lc(A) in powers of y - alpha, and such rows of A as are worth keeping.
    undivided: Option<(Block, Matrix)>,
}

impl Target {
    fn new(ring: &Ring, problem: &Problem) -> Result<Self, Error> {
        let none = Matrix::new(ring.arena(), 0, problem.a.row_len() - ring.width)?;
        Ok(Self { loaded: 0, undivided: problem.shifted_lead(ring)?.map(|lead| (lead, none)) })
    }

    /// Writes the rows below `count`, and perhaps more, that it has not written before.
    fn load(
        &mut self,
        ring: &Ring,
        problem: &Problem,
        rows: &mut Matrix,
        count: usize,
    ) -> Fallible<()> {
        if count <= self.loaded {
            return Ok(());
        }
        let a = problem.a.columns(0..problem.a.row_len() - ring.width);
        let first = self.loaded;
        let is_lazy = ring.shifts_lazily(a.count());
        let count = if is_lazy { count } else { count.max(a.count().min(3 * first)) };
        rows.reserve(ring.arena(), count)?;
        let out = rows.edit().rows(first..count);
        match &mut self.undivided {
            None => ring.shift(out, a, first, problem.alpha)?,
            Some((lead, shifted)) => {
                let end = count.min(a.count());
                let known = shifted.count().min(first);
                shifted.reserve_piece(ring.arena(), end)?;
                ring.shift(shifted.edit().rows(known.min(end)..end), a, known, problem.alpha)?;
                let inverse =
                    ring.series_inverse(lead, if ring.len(lead) == 1 { 1 } else { count })?;
                ring.mul_columns(out, &inverse, shifted.view().take(end), first)?;
                // A shift by transforms finds all the rows in the time of a few, so these would save
                // nothing later. And a large lift needs their room.
                if !is_lazy && end < a.count() || ring.arena().has_slab() {
                    *shifted = Matrix::new(ring.arena(), 0, a.row_len())?;
                }
            }
        }
        self.loaded = count;
        Ok(())
    }
}

/// Fails unless `row`, which is the first of the target, is the monic `product` without its leading 1.
fn compare(ring: &Ring, row: &mut [u64], product: &[u64]) -> Result<(), Error> {
    ring.zp.apply(row, &product[..row.len()], Mode::Sub);
    match ring.require_zero(row) {
        true => Ok(()),
        false => Err(Error::WrongProduct(ring.len(ring.trimmed(row)).saturating_sub(1))),
    }
}

/// Fails unless the images multiply to A(x, alpha), up to a constant.
pub fn check_images(ring: &Ring, problem: &Problem) -> Result<(), Error> {
    let mut rows = Matrix::new(ring.arena(), 0, problem.a.row_len() - ring.width)?;
    Target::new(ring, problem)?.load(ring, problem, &mut rows, 1)?;
    compare(ring, rows.edit().into_row(0), &ring.monic(&problem.images.product(ring)?)?)
}

pub struct FromCoefficients {
    target: Target,
    lifter: Lifter,
}

impl FromCoefficients {
    /// Checks the monic `images` against A. None if two share a factor. The lifter will find its
    /// target in `rows`, and write the factors over it.
    pub fn new(
        ring: &Ring,
        problem: &Problem,
        images: Images,
        (method, goal): (Method, Goal),
        rows: &mut Matrix,
    ) -> Result<Option<Self>, Error> {
        let mut target = Target::new(ring, problem)?;
        let product = images.product(ring)?;
        let mut lifter = None;
        let times = &ring.space.times;
        let mut load =
            || times.record(Step::ChangeOfBase, || target.load(ring, problem, rows, goal.expected));
        let mut set_up =
            || Lifter::new(ring, method, images, &product, goal).map(|new| lifter = new);
        let shift_work = (problem.a.count() * problem.a.row_len()).saturating_mul(goal.expected);
        ring.space.alongside(shift_work, [&mut load, &mut set_up])?;
        compare(ring, rows.edit().into_row(0), &product)?;
        Ok(lifter.map(|lifter| Self { target, lifter }))
    }

    /// Finds the `new` rows of the factors.
    pub fn lift(
        &mut self,
        ring: &Ring,
        problem: &Problem,
        rows: &mut Matrix,
        new: std::ops::Range<usize>,
    ) -> Fallible<DegreeSum> {
        let load = || self.target.load(ring, problem, rows, new.end);
        ring.space.times.record(Step::ChangeOfBase, load)?;
        self.lifter.lift(ring, new.start, rows.edit().rows(new))
    }
}
