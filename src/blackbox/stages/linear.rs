//! Slices in which so few rows are open that linear algebra finds them, with a probe for each unknown.
//!
//! Let F and G be what is known of the open factors, u and v their open rows, and c the value of the
//! factors without x and y. A slice is c F G + G c u + F c v + c u v. That is linear in c, in the
//! coefficients of c u and c v, and in those of c u v taken as further unknowns. The columns of those last
//! are the same in all slices, and are eliminated once. With one open factor, a slice is c F + c u, and it
//! is the columns of u that stay the same.

use super::growing::Growing;
use super::slices::{Points, Slices, closed_inverses};
use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::field::Random;
use crate::ring::{Matrix, Ring, echelon};
use crate::simd::{Mode, Rows};
use std::ops::Range;

/// The unknowns of one slice.
pub struct Unknowns {
    /// The indices of the one or two open factors.
    open: List<usize>,
    /// Whether c is one, or else it is 1.
    has_scale: bool,
    /// For each column that varies, other than that of c: its factor's place in `open`, and its powers.
    varying: List<(usize, [usize; 2])>,
    /// The powers a and b of each column that stays: x^a (y^b - 1), and times y - 1 for u v.
    fixed: List<[usize; 2]>,
}

/// Where a slice is probed.
pub struct Plan {
    points: Points,
    /// Its first rows solve for the fixed columns, and the others cancel them.
    inverse: Matrix,
}

/// The systems of some slices, side by side.
pub struct Systems {
    slices: Range<usize>,
    scales: Block,
    /// F or F G at each point.
    known: Matrix,
    /// Entry (i, j) is in row i + j size: L below the diagonal, U above, and the inverses of U's on it.
    factored: Matrix,
}

impl Unknowns {
    /// None unless one or two factors are open, and each divides once.
    pub fn new(prime: &Ring, all: &[Growing], has_scale: bool) -> Fallible<Option<Self>> {
        let arena = prime.arena();
        let open = List::collect(arena, (0..all.len()).filter(|&index| all[index].is_open()))?;
        if open.len() > 2 || open.iter().any(|&index| all[index].factor.power > 1) {
            return Ok(None);
        }
        let rows = |side: usize| all[open[side]].open_rows().map(move |(_, powers)| (side, powers));
        if open.len() == 1 {
            let fixed = List::collect(arena, rows(0).map(|(_, powers)| powers))?;
            return Ok(Some(Self { has_scale, varying: List::new(arena)?, fixed, open }));
        }
        let len = open.iter().map(|&index| all[index].factor.degree()).sum::<usize>() + 1;
        let mut heights = List::filled(arena, len, 0)?;
        for (_, [a, b]) in rows(0) {
            rows(1).for_each(|(_, [i, j])| heights[a + i] = heights[a + i].max(b + j));
            prime.space.tick(100)?;
        }
        let fixed =
            heights.iter().enumerate().flat_map(|(a, &height)| (1..height).map(move |b| [a, b]));
        let (varying, fixed) =
            (List::collect(arena, rows(0).chain(rows(1)))?, List::collect(arena, fixed)?);
        Ok(Some(Self { has_scale, varying, fixed, open }))
    }

    /// Those that are left after the fixed ones.
    fn size(&self) -> usize {
        self.varying.len() + usize::from(self.has_scale)
    }

    pub fn count(&self) -> usize {
        self.size() + self.fixed.len()
    }

    /// None if the points leave the fixed columns dependent.
    pub fn plan(&self, prime: &Ring, random: &mut Random) -> Fallible<Option<Plan>> {
        let (zp, count, split) = (prime.zp, self.count(), self.fixed.len());
        let points = [prime.random_units(random, count)?, prime.random_units(random, count)?];
        let mut both = Matrix::zeros(prime.arena(), count, split + count)?;
        for (index, row) in both.edit().into_rows().enumerate() {
            let scale = if self.open.len() == 2 { zp.sub(points[1][index], 1) } else { 1 };
            for (out, &powers) in row.iter_mut().zip(self.fixed.iter()) {
                *out = zp.mul(scale, basis(prime, &points, index, powers));
            }
            row[split + index] = 1;
        }
        let is_regular = echelon(prime, both.edit())?.iter().take(split).copied().eq(0..split);
        let inverse = Matrix::copy(prime.arena(), both.view().columns(split..split + count))?;
        Ok(is_regular.then_some(Plan { points, inverse }))
    }

    /// Takes no probe. None if a pivot or a closed factor is 0 in one of the slices.
    pub fn systems(
        &self,
        prime: &Ring,
        plan: &Plan,
        all: &[Growing],
        slices: Range<usize>,
    ) -> Fallible<Option<Systems>> {
        let (arena, size) = (prime.arena(), self.size());
        let closed = all.iter().filter(|own| !own.is_open());
        let Some(scales) = closed_inverses(prime, closed, &plan.points, slices.clone())? else {
            return Ok(None);
        };
        let at_points = |&index: &usize| {
            all[index].at(prime, [&plan.points[0], &plan.points[1]], slices.clone())
        };
        let sides = List::try_collect(arena, self.open.iter().map(at_points))?;
        let mut known = Matrix::copy(arena, sides[0].view())?;
        for other in &sides[1..] {
            known
                .edit()
                .into_rows()
                .zip(other.view().iter())
                .for_each(|(row, other)| prime.zp.scale_pointwise(row, other));
        }
        let cancelling = plan.inverse.view().rows(self.fixed.len()..self.count());
        let mut factored = Matrix::zeros(arena, size * size, slices.len())?;
        let mut column = prime.take(self.count())?;
        for (index, (_, out)) in factored.edit().row_chunks(size.max(1)).enumerate() {
            let Some(&(side, powers)) = self.varying.get(index) else {
                prime.add_matrix_product(out, cancelling, known.view())?;
                break;
            };
            (0..column.len())
                .for_each(|point| column[point] = basis(prime, &plan.points, point, powers));
            let mut weights = Matrix::copy(arena, cancelling)?;
            weights.edit().into_rows().for_each(|row| prime.zp.scale_pointwise(row, &column));
            prime.add_matrix_product(out, weights.view(), sides[1 - side].view())?;
        }
        Ok(factor_each(prime, &mut factored, size)?.then_some(Systems {
            slices,
            scales,
            known,
            factored,
        }))
    }

    /// Probes the slices, and records the values of their open rows.
    pub fn solve(
        &self,
        prime: &Ring,
        plan: &Plan,
        systems: Systems,
        slices: &mut Slices,
        all: &mut [Growing],
    ) -> Result<(), Error> {
        let (zp, split, size) = (prime.zp, self.fixed.len(), self.size());
        let Systems { slices: range, scales, known, factored } = systems;
        let mut values = slices.values(prime, &plan.points, range.clone(), &scales)?;
        let take_off_known = |values: &mut Matrix| {
            values
                .edit()
                .into_rows()
                .zip(known.view().iter())
                .for_each(|(row, known)| zp.apply(row, known, Mode::Sub));
        };
        let combined = |rows: Range<usize>, values: &Matrix| {
            let mut sums = Matrix::zeros(prime.arena(), rows.len(), range.len())?;
            prime
                .add_matrix_product(sums.edit(), plan.inverse.view().rows(rows), values.view())
                .map(|()| sums)
        };
        if !self.has_scale {
            take_off_known(&mut values);
        }
        let mut found = combined(split..split + size, &values)?;
        substitute(prime, factored.view(), &mut found)?;
        if self.has_scale {
            // Where c is 0, the spare equations of the rows fail.
            let mut inverses = prime.arena().copy(found.view().row(size - 1))?;
            prime.invert_all(&mut inverses)?;
            found
                .edit()
                .into_rows()
                .chain(values.edit().into_rows())
                .for_each(|row| zp.scale_pointwise(row, &inverses));
            take_off_known(&mut values);
        }
        if self.open.len() == 1 {
            found = combined(0..split, &values)?;
        }
        let mut rows = found.view().iter();
        for &index in self.open.iter() {
            let open = List::collect(prime.arena(), all[index].open_rows())?;
            open.iter()
                .zip(rows.by_ref())
                .for_each(|(&(row, _), values)| all[index].record(row, range.start, values));
        }
        Ok(())
    }
}

/// x^a (y^b - 1) at one of the points.
fn basis(prime: &Ring, [xs, ys]: &Points, point: usize, [a, b]: [usize; 2]) -> u64 {
    let zp = prime.zp;
    zp.mul(zp.pow(xs[point], a as u64), zp.sub(zp.pow(ys[point], b as u64), 1))
}

/// Gaussian elimination in each column of `entries`, without exchanges. Returns whether no pivot is 0.
fn factor_each(prime: &Ring, entries: &mut Matrix, size: usize) -> Fallible<bool> {
    let zp = prime.zp;
    let mut product = prime.take(entries.view().row_len())?;
    for pivot in 0..size {
        let (done, later) = entries.edit().split_rows((pivot + 1) * size);
        let (diagonal, mut below) =
            done.rows(pivot * size + pivot..(pivot + 1) * size).split_rows(1);
        let inverses = diagonal.into_row(0);
        if inverses.contains(&0) {
            return Ok(false);
        }
        prime.invert_all(inverses)?;
        below.reborrow().into_rows().for_each(|row| zp.scale_pointwise(row, inverses));
        for (_, column) in later.row_chunks(size) {
            let (top, rest) = column.split_rows(pivot + 1);
            for (out, multipliers) in rest.into_rows().zip(below.view().iter()) {
                zp.mul_pointwise(&mut product, multipliers, top.view().row(pivot));
                zp.apply(out, &product, Mode::Sub);
            }
        }
        prime.space.tick(5 * size * size * product.len())?;
    }
    Ok(true)
}

/// Turns right-hand sides into solutions, given the result of `factor_each`.
fn substitute(prime: &Ring, factored: Rows, values: &mut Matrix) -> Fallible<()> {
    let (zp, size) = (prime.zp, values.count());
    let mut product = prime.take(values.view().row_len())?;
    let mut eliminate = |values: &mut Matrix, rows: Range<usize>, column: usize| {
        for row in rows {
            zp.mul_pointwise(
                &mut product,
                factored.row(row + column * size),
                values.view().row(column),
            );
            zp.apply(values.edit().into_row(row), &product, Mode::Sub);
        }
    };
    (0..size).for_each(|column| eliminate(values, column + 1..size, column));
    for column in (0..size).rev() {
        zp.scale_pointwise(values.edit().into_row(column), factored.row(column + column * size));
        eliminate(values, 0..column, column);
    }
    Ok(())
}
