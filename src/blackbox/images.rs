//! The values of a black box on lines and planes along the axes, and its images in one variable.

use super::prober::Prober;
use crate::arena::{Block, Fallible, Halt};
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};

/// The words in the points of one call to the black box, unless one base has more.
pub const POINT_WORDS: usize = 1 << 18;
/// The same for a box that each thread probes for itself.
const TASK_WORDS: usize = 1 << 15;

/// Two variables, and the values that each takes in turn, in units of its value at a base.
pub struct Axes<'a>(pub [(usize, &'a [u64]); 2]);

/// The powers start at the first: at x = 1, simple factors such as x - 1 would leave gaps.
pub fn powers_from_first(prime: &Ring, ratio: u64, count: usize) -> Fallible<Block> {
    prime.mul(&prime.powers(&[ratio], count)?, &[ratio])
}

impl Axes<'_> {
    /// Column i of `out` receives the values of `probe` at the points of base i.
    fn probe<E: From<Halt>>(
        &self,
        prime: &Ring,
        out: RowsMut,
        bases: Rows,
        probe: impl FnOnce(&[u64], &mut [u64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let count = self.0[0].1.len();
        let len = bases.row_len();
        let mut coordinates = prime.take(count)?;
        let mut points = prime.take(bases.count() * count * len)?;
        for (points, base) in points.chunks_exact_mut(count * len).zip(bases.iter()) {
            let mut points = RowsMut::new(points, count, len);
            points.reborrow().assign(Rows::repeated(base, count));
            for (variable, values) in self.0 {
                prime.mul_range(&mut coordinates, values, &[base[variable]], 0, Mode::Set)?;
                points
                    .reborrow()
                    .columns(variable..variable + 1)
                    .assign(prime.column(&coordinates));
            }
        }
        let mut values = prime.take(bases.count() * count)?;
        probe(&points, &mut values)?;
        prime.transpose(out, Rows::new(&values, bases.count(), count));
        Ok(())
    }

    /// A column of values for each base.
    pub fn values(&self, prime: &Ring, prober: &mut Prober, bases: Rows) -> Result<Matrix, Error> {
        let count = self.0[0].1.len();
        let words = count * prober.variables;
        let probes = count * bases.count();
        let mut all = Matrix::new(prime.arena(), count, bases.count())?;
        let part = |first: usize, out: &RowsMut| bases.rows(first..first + out.row_len());
        if let Some(shared) = prober.shared(prime, probes)? {
            let tasks = all.edit().column_chunks((TASK_WORDS / words).max(1));
            prime.for_each(
                shared.work().saturating_mul(probes),
                tasks,
                |prime, (first, out)| {
                    let bases = part(first, &out);
                    self.probe(prime, out, bases, |points, values| {
                        shared.values(prime, points, values)
                    })
                },
            )?;
        } else {
            for (first, out) in all.edit().column_chunks((POINT_WORDS / words).max(1)) {
                let bases = part(first, &out);
                self.probe(prime, out, bases, |points, values| {
                    prober.values(prime, points, values)
                })?;
            }
        }
        Ok(all)
    }
}

/// The untrimmed image in the main variable, in units of its value at the point. It has at most this degree.
pub fn image_at(
    prime: &Ring,
    prober: &mut Prober,
    point: &[u64],
    main: usize,
    degree: usize,
) -> Result<Block, Error> {
    let nodes = prime.distinct_powers(&mut prober.random, degree + 1)?;
    let ratio = nodes.get(1).copied().unwrap_or(1);
    let axis = (main, &powers_from_first(prime, ratio, degree + 1)?[..]);
    let mut values = Axes([axis; 2]).values(prime, prober, Rows::single(point))?;
    prime.solve_sums(&nodes, &nodes, values.edit())?;
    Ok(prime.gather(values.view())?)
}
