//! Two steps of a lift to two factors at once, so that two threads can take one each.
//!
//! Let Y = y - alpha, and G and H be the factors, with terms g_k and h_k. Steps k and k + 1 solve
//! (g_k + g_(k + 1) Y) H + (h_k + h_(k + 1) Y) G = c modulo Y^2. Here c is rows k and k + 1 of the
//! series less the product of G and H, both cut below Y^k.

use super::relaxed::Relaxed;
use crate::arena::Fallible;
use crate::lift::solver::{Role, Solver, Spectral};
use crate::ring::{Matrix, Ring};
use crate::simd::RowsMut;
use crate::workspace::Handover;

/// The number of transforms that two steps take.
const TRANSFORMS: usize = 16;

pub struct Paired {
    solver: Spectral,
    /// The degree of the first factor.
    split: usize,
}

impl Paired {
    /// From the two monic images, their `solver`, and the `terms` of the first step.
    pub fn new(
        ring: &Ring,
        images: &[u64],
        terms: [&[u64]; 2],
        solver: &mut Solver,
    ) -> Fallible<Self> {
        let split = terms[0].len();
        let series = |image: &[u64], terms: &[u64]| -> Fallible<Matrix> {
            let mut series = Matrix::zeros(ring.arena(), 2, image.len())?;
            series.edit().row(0).copy_from_slice(image);
            series.edit().row(1)[..terms.len()].copy_from_slice(terms);
            Ok(series)
        };
        let g = series(&images[..=split], terms[0])?;
        let h = series(&images[split + 1..], terms[1])?;
        let solve = |row: &mut [u64]| solver.solve(ring, row);
        Ok(Self { solver: Spectral::for_series(ring, [g.view(), h.view()], solve)?, split })
    }

    /// Turns the series' `rows`, from `first` on, into those of the factors, and inserts them in
    /// `relaxed`. `first` and the number of rows are multiples of `Relaxed::PAIRED_RUN`.
    pub fn lift(
        &self,
        ring: &Ring,
        relaxed: &mut Relaxed,
        first: usize,
        rows: RowsMut,
    ) -> Fallible<()> {
        let work = TRANSFORMS * relaxed.transform().work();
        for (at, rows) in rows.row_chunks(2) {
            let mut carries = Handover::new();
            let (sender, receiver) = carries.ends();
            let roles = [Role::First(sender), Role::Second(receiver)];
            let tasks = relaxed.pair(ring, first + at)?.zip(rows.into_rows()).zip(roles);
            ring.for_each(work, tasks, |ring, ((mut power, row), role)| {
                let mut c = ring.arena().copy(row)?;
                power.subtract_coefficient(ring, &mut c)?;
                let (g, h) = row.split_at_mut(self.split);
                self.solver.solve(ring, [g, h], &mut c, &role)?;
                power.insert(ring, [g, h])
            })?;
        }
        Ok(())
    }
}
