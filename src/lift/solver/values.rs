//! The Diophantine equation of a step, when its right side c is known by its values at the samples.
//!
//! `moments` solves it without interpolating. That needs images of similar degrees, none of which
//! vanishes at a sample. Otherwise c is interpolated, as in the paper, and solved for by `Solver`.

use super::Solver;
use super::moments::Moments;
use super::slots::Slots;
use crate::arena::{Block, Fallible, List};
use crate::lift::problem::Images;
use crate::poly::Samples;
use crate::ring::Ring;
use crate::simd::{Rows, RowsMut};
use crate::workspace::Step;

#[allow(clippy::large_enum_variant, reason = "a Box would abort without memory")]
enum Route {
    Moments(Moments),
    /// With the last solutions.
    Interpolation(Solver, Block),
}

pub struct ValueSolver {
    pub samples: Samples,
    degrees: List<usize>,
    route: Route,
}

impl ValueSolver {
    /// For two or more monic images that are not constant, and about so many `steps`. Also returns
    /// room for the values of `rows` polynomials, the first of which are the images, in the order that
    /// `solve` has them in. None if they are not pairwise coprime.
    pub fn new(
        ring: &Ring,
        images: Images,
        steps: usize,
        rows: usize,
    ) -> Fallible<Option<(Self, Block)>> {
        let (n, degree) = (images.count(), images.total_degree());
        // Where the samples are half of Z_p, some image nearly always vanishes at one.
        let are_scarce = 2 * degree as u64 > ring.zp.value();
        let slots = Some(Slots::new(ring, images.degrees))
            .filter(|slots| slots.are_tight(degree) && !are_scarce);
        let moments = slots.map_or(0, |slots| slots.solved_degree);
        let samples = Samples::new(ring, degree, n, images.largest_degree(), moments)?;
        let degrees = List::collect(ring.arena(), images.degrees.iter().copied())?;
        let mut room = ring.take(rows * samples.len())?;
        let mut values = RowsMut::new(&mut room, n, samples.len() * ring.width);
        let survivors = ring.survivors();
        // A bundle may lose one lane in eight, since each is then lifted alone.
        if let Some(slots) = slots
            && let Some(moments) =
                Moments::new(ring, &samples, slots, images, values.reborrow(), steps)?
            && 8 * ring.survivors().count_ones() >= 7 * survivors.count_ones()
        {
            return Ok(Some((Self { samples, degrees, route: Route::Moments(moments) }, room)));
        }
        ring.revive(survivors);
        evaluate_runs(ring, &samples, values, images.words, images.degrees, 1)?;
        let Some(solver) = Solver::new(ring, images, &images.product(ring)?, steps)? else {
            return Ok(None);
        };
        let route = Route::Interpolation(solver, ring.take(degree)?);
        Ok(Some((Self { samples, degrees, route }, room)))
    }

    /// Solves for the c whose values are in the last of the n rows of `values`. `out` receives the
    /// solutions one after another, but for one that `finish` will find from what goes to `deferred`.
    #[inline]
    pub fn solve(
        &mut self,
        ring: &Ring,
        values: RowsMut,
        out: &mut [u64],
        deferred: &mut [u64],
    ) -> Fallible<()> {
        let (solver, last) = match &mut self.route {
            Route::Moments(moments) => {
                return moments.solve(ring, &self.samples, &self.degrees, values, [out, deferred]);
            }
            Route::Interpolation(solver, last) => (solver, last),
        };
        let times = &ring.space.times;
        let error = Rows::single(values.view().row(values.count() - 1));
        let centre = self.samples.product_centre;
        let interpolate = || self.samples.interpolate(ring, RowsMut::single(out), error, centre);
        times.record(Step::Interpolation, interpolate)?;
        if !ring.is_zero(out) {
            times.record(Step::Solving, || solver.solve(ring, out))?;
        }
        last.copy_from_slice(out);
        Ok(())
    }

    /// The rows that were given to the last `solve` receive the values of its solutions.
    #[inline]
    pub fn evaluate(&self, ring: &Ring, values: RowsMut) -> Fallible<()> {
        match &self.route {
            Route::Moments(moments) if moments.slots.divides() => Ok(()),
            Route::Moments(moments) => moments.evaluate(ring, &self.samples, values),
            Route::Interpolation(_, last) => {
                evaluate_runs(ring, &self.samples, values, last, &self.degrees, 0)
            }
        }
    }

    /// Completes the rows of solutions, from what each `solve` has `deferred`. Missing rows are zero.
    pub fn finish(&self, ring: &Ring, out: RowsMut, deferred: Rows) -> Fallible<()> {
        let Route::Moments(Moments { slots, .. }) = &self.route else { return Ok(()) };
        let Some(divided) = slots.divided() else { return Ok(()) };
        let start = self.degrees[..divided].iter().sum::<usize>() * ring.width;
        let own = out.columns(start..start + self.degrees[divided] * ring.width);
        let (own, rest) = own.split_rows(deferred.count());
        rest.clear();
        self.samples.interpolate(ring, own, deferred, self.samples.centre)
    }
}

/// Evaluates consecutive polynomials, which have `extra` more coefficients than their `degrees`.
/// Those of one length share a product of matrices.
fn evaluate_runs(
    ring: &Ring,
    samples: &Samples,
    mut values: RowsMut,
    mut polys: &[u64],
    degrees: &[usize],
    extra: usize,
) -> Fallible<()> {
    for run in degrees.chunk_by(usize::eq) {
        let (out, rest) = values.split_rows(run.len());
        let len = (run[0] + extra) * ring.width;
        samples.evaluate(
            ring,
            out,
            Rows::new(polys, run.len(), len),
            samples.centre,
            samples.all(),
        )?;
        values = rest;
        polys = &polys[run.len() * len..];
    }
    Ok(())
}
