//! A matrix of polynomials as a black box.

use super::evaluator::{Evaluator, POINTS_AT_ONCE};
use super::prober::{BlackBox, SharedBox};
use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::field::Random;
use crate::ring::{Matrix, Ring};
use crate::simd::{Determinants, Mode, Rows};
use crate::terms::Poly;
use crate::workspace::Workspace;

/// Above this order, an elimination has chances to stop between its steps.
const MAX_UNBROKEN_ORDER: usize = 100;

pub struct Determinant<'a> {
    order: usize,
    variables: usize,
    distinct: List<&'a Poly>,
    evaluator: Evaluator,
    /// Which distinct entry stands at each place, with the rows in an order that needs no exchanges
    /// at a random point modulo `prime`.
    places: List<usize>,
    is_negated: bool,
    is_symmetric: bool,
    prime: u64,
}

impl<'a> Determinant<'a> {
    pub const MAX_ORDER: usize = Determinants::MAX_ORDER;

    /// The entries come row by row, and have one packing. The order is not 0.
    pub fn new(space: &Workspace, order: usize, entries: &'a [Poly]) -> Fallible<Self> {
        let arena = &space.arena;
        let mut sorted = List::collect(arena, 0..entries.len())?;
        space.sort_by(&mut sorted, &|&a, &b| entries[a].compare(&entries[b]))?;
        let mut places = List::collect(arena, 0..entries.len())?;
        let mut distinct = List::new(arena)?;
        for equal in sorted.chunk_by(|&a, &b| entries[a].compare(&entries[b]).is_eq()) {
            equal.iter().for_each(|&place| places[place] = distinct.len());
            distinct.push(arena, &entries[equal[0]])?;
            space.tick(100 * equal.len())?;
        }
        let evaluator = Evaluator::new(space, distinct.iter().copied())?;
        let variables = entries[0].variables();
        Ok(Self {
            order,
            variables,
            distinct,
            evaluator,
            places,
            is_negated: false,
            is_symmetric: false,
            prime: 0,
        })
    }

    /// Bounds on the total degree, and on the bits of a coefficient if the entries are integral.
    pub fn bounds(&self, space: &Workspace) -> Fallible<[usize; 2]> {
        let bound = |entry: &&Poly| {
            let bits = entry.bits() + (self.order * entry.len() + 1).ilog2() as usize + 1;
            Ok([entry.total_degree(space)?, bits])
        };
        let each = List::try_collect(&space.arena, self.distinct.iter().map(bound))?;
        let rows = || self.places.chunks(self.order);
        Ok([0, 1].map(|kind| {
            rows().filter_map(|row| row.iter().map(|&entry| each[entry][kind]).max()).sum()
        }))
    }

    fn prepare(&mut self, prime: &Ring) -> Fallible<()> {
        if self.prime == prime.zp.value() {
            return Ok(());
        }
        self.evaluator.reduce(prime, self.distinct.iter().copied())?;
        let point = prime.random(&mut Random(prime.zp.value()), self.variables)?;
        let entries = self.evaluator.evaluate(prime, Rows::single(&point))?;
        let (_, exchanges) = self.eliminate(prime, entries.view(), 0)?;
        for (row, &other) in exchanges.iter().enumerate().filter(|&(row, &other)| other != row) {
            (0..self.order).for_each(|column| {
                self.places.swap(row * self.order + column, other * self.order + column)
            });
            self.is_negated ^= true;
        }
        let n = self.order;
        self.is_symmetric =
            (0..n).all(|i| (0..i).all(|j| self.places[i * n + j] == self.places[j * n + i]));
        self.prime = prime.zp.value();
        Ok(())
    }

    /// The determinant in one lane, and the row that each was exchanged with.
    fn eliminate(&self, prime: &Ring, entries: Rows, lane: usize) -> Fallible<(u64, List<usize>)> {
        let zp = prime.zp;
        let n = self.order;
        let mut matrix = Matrix::new(prime.arena(), n, n)?;
        let words = matrix.edit().into_rows().flatten();
        words.zip(self.places.iter()).for_each(|(word, &entry)| *word = entries.row(entry)[lane]);
        let mut exchanges = List::with_capacity(prime.arena(), n)?;
        let mut determinant = 1;
        for k in 0..n {
            let Some(found) = (k..n).find(|&row| matrix.view().row(row)[k] != 0) else {
                return Ok((0, exchanges));
            };
            exchanges.push(prime.arena(), found)?;
            let (done, mut rest) = matrix.edit().columns(k..n).split_rows(k + 1);
            let pivot_row = done.into_row(k);
            if found > k {
                pivot_row.swap_with_slice(rest.row(found - k - 1));
                determinant = zp.neg(determinant);
            }
            determinant = zp.mul(determinant, pivot_row[0]);
            let inverse = zp.inv(pivot_row[0]);
            for row in rest.into_rows() {
                zp.row_product(row, &[zp.mul(row[0], inverse)], pivot_row, 0, Mode::Sub);
            }
            prime.space.tick(8 * n * n)?;
        }
        Ok((determinant, exchanges))
    }

    fn evaluate(&self, prime: &Ring, points: Rows, values: &mut [u64]) -> Fallible<()> {
        let entries = self.evaluator.evaluate(prime, points)?;
        let mut numerators = prime.take(entries.view().row_len())?;
        let mut denominators: Block = prime.take(numerators.len())?;
        let n = self.order;
        let mut scratch = prime.take(Determinants::scratch_len(n, prime.zp.lanes()))?;
        let (lanes, steps) = match n <= MAX_UNBROKEN_ORDER {
            true => (numerators.len(), n),
            false => (prime.zp.lanes(), 1),
        };
        for first in (0..numerators.len()).step_by(lanes) {
            for step in (0..n).step_by(steps) {
                prime.zp.determinants(Determinants {
                    order: n,
                    entries: entries.view().columns(first..first + lanes),
                    places: &self.places,
                    is_symmetric: self.is_symmetric,
                    steps: step..step + steps,
                    scratch: &mut scratch,
                    numerators: &mut numerators[first..first + lanes],
                    denominators: &mut denominators[first..first + lanes],
                });
                prime.space.tick(lanes * steps * n * n)?;
            }
        }
        let denominators = &mut denominators[..values.len()];
        values.copy_from_slice(&numerators[..values.len()]);
        for (lane, denominator) in
            denominators.iter_mut().enumerate().filter(|(_, word)| **word == 0)
        {
            values[lane] = self.eliminate(prime, entries.view(), lane)?.0;
            *denominator = 1;
        }
        prime.invert_all(denominators)?;
        prime.zp.scale_pointwise(values, denominators);
        if self.is_negated {
            values.iter_mut().for_each(|value| *value = prime.zp.neg(*value));
        }
        Ok(())
    }
}

impl BlackBox for Determinant<'_> {
    fn probe(&mut self, prime: &Ring, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        self.prepare(prime)?;
        Ok(self.values(prime, points, values)?)
    }

    fn is_foreign(&self) -> bool {
        false
    }

    fn shared(&mut self, prime: &Ring) -> Fallible<Option<&dyn SharedBox>> {
        self.prepare(prime)?;
        Ok(Some(self))
    }
}

impl SharedBox for Determinant<'_> {
    fn work(&self) -> usize {
        self.evaluator.work() + self.order * self.order * (self.order / 3 + 8)
    }

    fn values(&self, prime: &Ring, points: &[u64], values: &mut [u64]) -> Fallible<()> {
        let each = self.work();
        // A task is no longer than the time between two chances to stop.
        let step = ((1 << 22) / each).clamp(1, POINTS_AT_ONCE).next_multiple_of(8);
        let points = Rows::new(points, values.len(), self.variables);
        let tasks = values.chunks_mut(step).enumerate();
        prime.space.for_each(each.saturating_mul(points.count()), tasks, |(index, values)| {
            self.evaluate(prime, points.rows(index * step..index * step + values.len()), values)
        })
    }
}
