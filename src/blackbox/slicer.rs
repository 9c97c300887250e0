//! Images of a black box in one variable and in two. They are probed at the powers of one pair
//! (x, y), so each is a Vandermonde system with a node for each monomial that it has.

use super::prober::Prober;
use crate::arena::{Block, Fallible, Halt, List};
use crate::cost;
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};
use crate::sparse::{Frame, Slicer};

/// The words in the points of one call to the black box, unless one image has more.
const POINT_WORDS: usize = 1 << 18;
/// The same for a box that each thread probes for itself.
const TASK_WORDS: usize = 1 << 15;

/// Where an image is probed.
struct ProbePlan {
    nodes: Block,
    /// Two variables, and the values that each takes in turn, in units of its value at the base.
    axes: [(usize, Block); 2],
}

impl ProbePlan {
    /// The powers start at the first: at x = 1, simple factors such as x - 1 would leave gaps.
    fn axis(prime: &Ring, variable: usize, ratio: u64, count: usize) -> Fallible<(usize, Block)> {
        Ok((variable, prime.mul(&prime.powers(&[ratio], count)?, &[ratio])?))
    }

    /// Column i of `out` receives the values of `probe` at the points of base i.
    fn probe<E: From<Halt>>(
        &self,
        prime: &Ring,
        out: RowsMut,
        bases: Rows,
        probe: impl FnOnce(&[u64], &mut [u64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let count = self.nodes.len();
        let len = bases.row_len();
        let mut coordinates = prime.take(count)?;
        let mut points = prime.take(bases.count() * count * len)?;
        for (points, base) in points.chunks_exact_mut(count * len).zip(bases.iter()) {
            let mut points = RowsMut::new(points, count, len);
            points.reborrow().assign(Rows::repeated(base, count));
            for &(variable, ref values) in &self.axes {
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

    /// A column of coefficients for each base.
    fn images(&self, prime: &Ring, prober: &mut Prober, bases: Rows) -> Result<Matrix, Error> {
        let count = self.nodes.len();
        let words = count * prober.variables;
        let probes = count * bases.count();
        let mut images = Matrix::new(prime.arena(), count, bases.count())?;
        let part = |first: usize, out: &RowsMut| bases.rows(first..first + out.row_len());
        if let Some(shared) = prober.shared(prime, probes)? {
            let tasks = images.edit().column_chunks((TASK_WORDS / words).max(1));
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
            for (first, out) in images.edit().column_chunks((POINT_WORDS / words).max(1)) {
                let bases = part(first, &out);
                self.probe(prime, out, bases, |points, values| {
                    prober.values(prime, points, values)
                })?;
            }
        }
        let work = count * count.min(1000) * bases.count();
        prime.for_each(work, images.edit().column_chunks(128), |prime, (_, images)| {
            prime.solve_sums(&self.nodes, &self.nodes, images)
        })?;
        Ok(images)
    }
}

/// The untrimmed image in the main variable, which is 1 at the point and has at most this degree.
pub fn image_at(
    prime: &Ring,
    prober: &mut Prober,
    point: &[u64],
    main: usize,
    degree: usize,
) -> Result<Block, Error> {
    let nodes = prime.distinct_powers(&mut prober.random, degree + 1)?;
    let ratio = nodes.get(1).copied().unwrap_or(1);
    let axis = || ProbePlan::axis(prime, main, ratio, degree + 1);
    let plan = ProbePlan { axes: [axis()?, axis()?], nodes };
    Ok(prime.gather(plan.images(prime, prober, Rows::single(point))?.view())?)
}

pub struct BoxSlicer<'a, 'b> {
    prober: &'a mut Prober<'b>,
    frame: &'a Frame<'a>,
    degrees: &'a [usize],
    stage: Option<SlicePlan>,
}

struct SlicePlan {
    plan: ProbePlan,
    /// The row of a slice for each node.
    rows: List<usize>,
    row_count: usize,
    ratios: Block,
    /// The point of the next slice.
    base: Block,
}

impl<'a, 'b> BoxSlicer<'a, 'b> {
    pub fn new(prober: &'a mut Prober<'b>, frame: &'a Frame<'a>, degrees: &'a [usize]) -> Self {
        Self { prober, frame, degrees, stage: None }
    }

    /// With y = x^len, the node of a row is that power of x.
    fn plan(
        &self,
        prime: &Ring,
        variable: usize,
        powers: &[u64],
        rows: &[usize],
    ) -> Fallible<ProbePlan> {
        let mut nodes = prime.take(rows.len())?;
        nodes.iter_mut().zip(rows).for_each(|(node, &row)| *node = powers[row]);
        let len = self.degrees[self.frame.main] + 1;
        let axis = |variable, row: usize| ProbePlan::axis(prime, variable, powers[row], rows.len());
        Ok(ProbePlan { nodes, axes: [axis(self.frame.main, 1)?, axis(variable, len)?] })
    }
}

impl Slicer for BoxSlicer<'_, '_> {
    /// The first slice shows which monomials they all have.
    fn begin(&mut self, prime: &Ring, variable: usize, ratios: &[u64]) -> Result<usize, Error> {
        let arena = prime.arena();
        let len = self.degrees[self.frame.main] + 1;
        let row_count = len * (self.degrees[variable] + 1);
        let powers = prime.distinct_powers(&mut self.prober.random, row_count)?;
        let degree = self.prober.degree;
        let possible =
            List::collect(arena, (0..row_count).filter(|row| row / len + row % len <= degree))?;
        let first = self.plan(prime, variable, &powers, &possible)?.images(
            prime,
            self.prober,
            Rows::single(self.frame.point),
        )?;
        let present = possible
            .iter()
            .zip(first.view().iter())
            .filter(|(row, coefficient)| **row == 0 || **coefficient != [0]);
        let rows = List::collect(arena, present.map(|(&row, _)| row))?;
        let plan = self.plan(prime, variable, &powers, &rows)?;
        self.stage = Some(SlicePlan {
            plan,
            rows,
            row_count,
            ratios: arena.copy(ratios)?,
            base: arena.copy(self.frame.point)?,
        });
        Ok(self.degrees[variable])
    }

    fn next(&mut self, prime: &Ring, count: usize) -> Result<Matrix, Error> {
        let stage = self.stage.as_mut().expect("a stage has begun");
        let mut bases = Matrix::new(prime.arena(), count, stage.base.len())?;
        for base in bases.edit().into_rows() {
            base.copy_from_slice(&stage.base);
            prime.zp.scale_pointwise(&mut stage.base, &stage.ratios);
        }
        let images = stage.plan.images(prime, self.prober, bases.view())?;
        let mut slices = Matrix::zeros(prime.arena(), stage.row_count, count)?;
        for (&row, coefficients) in stage.rows.iter().zip(images.view().iter()) {
            slices.edit().row(row).copy_from_slice(coefficients);
        }
        Ok(slices)
    }

    fn batch_words(&self) -> usize {
        cost::SLICE_WORDS
    }
}
