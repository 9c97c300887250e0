//! Lifting to power series, and continuing them.

use super::buffers::prefix_mut;
use super::context::Context;
use super::last::LastSeries;
use super::lift::{Checked, Input, Point};
use super::shape::Shape;
use crate::arena::List;
use crate::error::Error;
use crate::lift::{Goal, Images, Problem, Series};
use crate::ring::Matrix;

/// A series is set up to be continued this many times as far. Past that it is lifted anew, which
/// wastes next to nothing.
const HEADROOM: usize = 64;

impl Context {
    /// Lifts the images to the f_i modulo (y - alpha)^precision whose leading coefficients in x
    /// are constants, with A = lc_x(A) * (f_1 / lc f_1) * ... * (f_n / lc f_n). `series` takes
    /// `precision` rows laid out like the images; row k holds the coefficients of (y - alpha)^k.
    pub fn lift_series(
        &mut self,
        input: &Input<impl Point>,
        precision: usize,
        series: &mut [u64],
    ) -> Result<(), Error> {
        let mut last = self.keep(&self.checked(&self.start(), input)?)?;
        self.advance(&mut last, precision, series)?;
        self.series = Some(last);
        Ok(())
    }

    /// Gives the last series that was lifted on this context at another precision, and computes
    /// only the terms that are new. All `precision` rows are written.
    pub fn continue_series(&mut self, precision: usize, series: &mut [u64]) -> Result<(), Error> {
        let mut last = self.series.take().ok_or(Error::NoSeries)?;
        self.start();
        let result = self.advance(&mut last, precision, series);
        self.series = Some(last);
        result
    }

    /// The shape of the series that `continue_series` would continue.
    pub(crate) fn series_shape(&self) -> Result<Shape, Error> {
        self.series.as_ref().map(|last| last.shape).ok_or(Error::NoSeries)
    }

    fn keep(&self, input: &Checked) -> Result<LastSeries, Error> {
        let ring = self.ring();
        let arena = &self.space.arena;
        Ok(LastSeries {
            shape: input.shape,
            alpha: arena.copy(&input.alpha)?,
            a: Matrix::copy(arena, input.problem(&ring)?.a)?,
            images: arena.copy(input.images.words)?,
            degrees: List::collect(arena, input.images.degrees.iter().copied())?,
            lifted: None,
        })
    }

    fn advance(
        &self,
        last: &mut LastSeries,
        precision: usize,
        out: &mut [u64],
    ) -> Result<(), Error> {
        let ring = self.ring();
        let images = Images { words: &last.images, degrees: &last.degrees };
        let out = prefix_mut("series", out, last.shape.series(precision)?)?;
        let problem = Problem::new(&ring, &last.alpha, last.a.view(), images)?;
        let (mut series, reach) = match last.lifted.take().filter(|&(_, reach)| precision <= reach)
        {
            Some(lifted) => lifted,
            None => {
                let goal = Goal {
                    expected: precision.max(1),
                    reach: HEADROOM * precision.max(1),
                    degree_limit: usize::MAX,
                };
                (Series::new(&ring, &problem, self.method, goal)?, goal.reach)
            }
        };
        series.advance(&ring, &problem, precision)?;
        let mut rows = Matrix::new(ring.arena(), precision, images.words.len())?;
        series.write(&ring, images, rows.edit())?;
        self.layout.write(&ring, out, precision, rows.view());
        last.lifted = Some((series, reach));
        Ok(())
    }
}
