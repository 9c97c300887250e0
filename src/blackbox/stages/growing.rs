//! One factor during a stage.
//!
//! With the new variable y it is F(1) + sum of c x^a m (y^b - 1), for b >= 1, where F(1) is the factor so
//! far and the x^a m are its monomials. Each (a, b) is a *row*, whose values in the slices are power sums
//! with one node for each m that it may have. A monomial of high degree leaves no room for y^b, so most
//! rows are short. A row is *open* until it has as many values as nodes, and one spare. It is then solved,
//! and its values in all later slices are known.

use crate::arena::{Block, Fallible, List};
use crate::poly::Groups;
use crate::ring::{Matrix, Ring};
use crate::simd::{Rows, assign};
use crate::terms::Poly;
use crate::workspace::Step;
use std::ops::Range;

/// A factor in the variables so far.
pub struct Factor {
    pub power: usize,
    /// By ascending degree in x.
    pub terms: Poly,
    /// Where each degree starts, and where the last ends.
    pub bounds: List<usize>,
    /// The total degree of each term.
    pub totals: List<u32>,
}

/// A row's powers of x and of y, and the indices of the terms that it may extend.
pub struct Row {
    pub powers: [usize; 2],
    pub parents: List<u32>,
}

/// The rows that a factor of so many terms has turned out to have, each with only its nonzero terms.
pub struct KnownRows {
    pub terms: usize,
    pub rows: List<Row>,
}

pub struct Growing<'a> {
    pub factor: &'a Factor,
    rows: List<Row>,
    /// The coefficients of each row that is solved.
    solutions: List<Option<Block>>,
    nodes: Block,
    spare: usize,
    /// A column for each slice: the powers of x in F(1), then the rows. Unknown values are 0.
    values: Matrix,
}

impl Factor {
    pub fn degree(&self) -> usize {
        self.bounds.len() - 2
    }

    pub fn total_degree(&self) -> usize {
        self.totals.iter().copied().max().unwrap_or(0) as usize
    }

    /// Its image in x where the other variables are 1.
    pub fn start(&self, prime: &Ring) -> Fallible<Block> {
        let mut start = prime.take(self.degree() + 1)?;
        for (sum, span) in start.chunks_exact_mut(1).zip(self.bounds.windows(2)) {
            prime.add_up(sum, &self.terms.coefficients()[span[0]..span[1]]);
        }
        Ok(start)
    }

    /// The rows that its first `slice` has, for a factor of at most this total degree.
    pub fn rows(&self, prime: &Ring, slice: Rows, total_degree: usize) -> Fallible<List<Row>> {
        let mut rows = List::new(prime.arena())?;
        for (b, coefficients) in slice.iter().enumerate().skip(1) {
            for (a, _) in coefficients.iter().enumerate().filter(|(_, value)| **value != 0) {
                let own = self.bounds[a] as u32..self.bounds[a + 1] as u32;
                prime.space.tick(5 * own.len())?;
                let has_room =
                    |&term: &u32| self.totals[term as usize] as usize + b <= total_degree;
                let parents = List::collect(prime.arena(), own.filter(has_room))?;
                rows.push(prime.arena(), Row { powers: [a, b], parents })?;
            }
        }
        Ok(rows)
    }
}

impl Row {
    /// Those of its parents, and then `spare` zeros.
    pub fn nodes(&self, prime: &Ring, all: &[u64], spare: usize) -> Fallible<Block> {
        let mut nodes = prime.zeros(self.parents.len() + spare)?;
        nodes
            .iter_mut()
            .zip(self.parents.iter())
            .for_each(|(node, &term)| *node = all[term as usize]);
        Ok(nodes)
    }
}

impl<'a> Growing<'a> {
    /// For `count` slices. The `nodes` are those of its terms.
    pub fn new(
        prime: &Ring,
        factor: &'a Factor,
        rows: List<Row>,
        nodes: Block,
        spare: usize,
        count: usize,
    ) -> Fallible<Self> {
        let arena = prime.arena();
        let groups = Groups {
            coefficients: factor.terms.coefficients(),
            nodes: &nodes,
            bounds: &factor.bounds,
        };
        let starts = prime.space.times.record(Step::Starts, || prime.power_sums(groups, count))?;
        let mut values = Matrix::zeros(arena, starts.count() + rows.len(), count)?;
        values.edit().rows(0..starts.count()).assign(starts.view());
        let solutions = List::collect(arena, rows.iter().map(|_| None))?;
        Ok(Self { factor, rows, solutions, nodes, spare, values })
    }

    /// The index and the powers of each open row.
    pub fn open_rows(&self) -> impl Iterator<Item = (usize, [usize; 2])> + Clone {
        let open = (0..self.rows.len()).filter(|&index| self.solutions[index].is_none());
        open.map(|index| (index, self.rows[index].powers))
    }

    pub fn is_open(&self) -> bool {
        self.open_rows().next().is_some()
    }

    /// How many slices it takes until another row can be solved.
    pub fn next_level(&self) -> Option<usize> {
        self.open_rows().map(|(index, _)| self.rows[index].parents.len() + self.spare).min()
    }

    /// F(1) in some slices, with a row for each power of x.
    pub fn starts(&self, slices: Range<usize>) -> Rows<'_> {
        self.values.view().rows(0..self.factor.degree() + 1).columns(slices)
    }

    /// Records the values of one row in the slices from `first` on.
    pub fn record(&mut self, row: usize, first: usize, values: &[u64]) {
        let row = self.values.edit().into_row(self.factor.degree() + 1 + row);
        row[first..][..values.len()].copy_from_slice(values);
    }

    /// What is known of it at each point (x, y), with a column for each of the `slices`.
    pub fn at(
        &self,
        prime: &Ring,
        [xs, ys]: [&[u64]; 2],
        slices: Range<usize>,
    ) -> Fallible<Matrix> {
        let (zp, len) = (prime.zp, self.factor.degree() + 1);
        let height = self.rows.iter().map(|row| row.powers[1]).max().unwrap_or(0) + 1;
        let mut weights = Matrix::new(prime.arena(), xs.len(), self.values.count())?;
        for (out, (&x, &y)) in weights.edit().into_rows().zip(xs.iter().zip(ys)) {
            let (of_x, of_y) = (prime.powers(&[x], len)?, prime.powers(&[y], height)?);
            out[..len].copy_from_slice(&of_x);
            for (out, &Row { powers: [a, b], .. }) in out[len..].iter_mut().zip(self.rows.iter()) {
                *out = zp.mul(of_x[a], zp.sub(of_y[b], 1));
            }
        }
        let mut values = Matrix::zeros(prime.arena(), xs.len(), slices.len())?;
        prime.add_matrix_product(
            values.edit(),
            weights.view(),
            self.values.view().columns(slices),
        )?;
        Ok(values)
    }

    /// Solves the rows that need no more than `done` slices. Returns whether their spare equations hold.
    pub fn solve(&mut self, prime: &Ring, done: usize) -> Fallible<bool> {
        let values = self.values.edit().into_rows().skip(self.factor.degree() + 1);
        let rows = self.rows.iter().zip(self.solutions.iter_mut()).zip(values);
        for ((row, solution), values) in rows {
            let count = row.parents.len();
            if solution.is_some() || count + self.spare > done {
                continue;
            }
            let nodes = row.nodes(prime, &self.nodes, self.spare)?;
            let mut found = prime.arena().copy(&values[..nodes.len()])?;
            if nodes.len() > 1 {
                prime.solve_sums(
                    &nodes,
                    &prime.ones(nodes.len())?,
                    prime.column_mut(&mut found),
                )?;
            }
            if !prime.is_zero(&found[count..]) {
                return Ok(false);
            }
            found.truncate(count);
            if nodes.len() < values.len() {
                let groups =
                    Groups { coefficients: &found, nodes: &nodes[..count], bounds: &[0, count] };
                assign(values, prime.power_sums(groups, values.len())?.view().row(0));
            }
            *solution = Some(found);
        }
        Ok(true)
    }

    /// The factor with the new variable, once no row is open.
    pub fn finish(mut self, prime: &Ring, variable: usize) -> Fallible<(Factor, KnownRows)> {
        let (arena, old) = (prime.arena(), self.factor);
        drop(self.values);
        let packing = old.terms.packing;
        let mut rests = arena.copy(old.terms.coefficients())?;
        let mut terms = Poly::new(arena, packing, 1, 2 * old.terms.len())?;
        let mut totals = List::with_capacity(arena, 2 * old.terms.len())?;
        let mut bounds = List::collect(arena, [0])?;
        let mut monomial = arena.take(packing.words)?;
        let field = packing.field(variable);
        let mut push = |parent: usize, b: usize, coefficient: u64| {
            monomial.copy_from_slice(old.terms.monomial(parent));
            field.add(&mut monomial, b);
            terms.push(arena, &monomial, &[coefficient])?;
            totals.push(arena, old.totals[parent] + b as u32)?;
            prime.space.tick(30).map(|()| totals.len())
        };
        let mut count = 0;
        for (a, span) in old.bounds.windows(2).enumerate() {
            let solved = self.rows.iter_mut().zip(self.solutions.iter().flatten());
            for (row, solution) in solved.filter(|(row, _)| row.powers[0] == a) {
                let nonzero =
                    || row.parents.iter().zip(solution.iter()).filter(|(_, value)| **value != 0);
                for (&parent, &value) in nonzero() {
                    rests[parent as usize] = prime.zp.sub(rests[parent as usize], value);
                    count = push(parent as usize, row.powers[1], value)?;
                }
                row.parents = List::collect(arena, nonzero().map(|(&parent, _)| parent))?;
            }
            for parent in (span[0]..span[1]).filter(|&parent| rests[parent] != 0) {
                count = push(parent, 0, rests[parent])?;
            }
            bounds.push(arena, count)?;
        }
        let known = KnownRows { terms: old.terms.len(), rows: self.rows };
        Ok((Factor { power: old.power, terms, bounds, totals }, known))
    }
}
