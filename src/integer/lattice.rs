//! Lattice reduction in doubles, after Lenstra, Lenstra and Lovász.
//!
//! The basis stays exact: its entries are integers below 2^53. Rounding errors can only leave it
//! less well reduced, and `drop_longer_than` bounds them.

use crate::arena::{Fallible, List};
use crate::workspace::Workspace;

const LOVASZ: f64 = 0.96;
const MAX_ENTRY: f64 = (1u64 << 52) as f64;
/// Each pass starts from a fresh orthogonalization. The second nearly always changes nothing.
const MAX_PASSES: usize = 12;

/// Rows of doubles.
struct RealRows {
    entries: List<f64>,
    len: usize,
}

impl RealRows {
    fn zeros(space: &Workspace, count: usize, len: usize) -> Fallible<Self> {
        Ok(Self { entries: List::filled(&space.arena, count * len, 0.0)?, len })
    }

    fn row(&self, index: usize) -> &[f64] {
        &self.entries[index * self.len..][..self.len]
    }

    fn row_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.entries[index * self.len..][..self.len]
    }

    /// Row `later`, and an `earlier` one.
    fn pair(&mut self, later: usize, earlier: usize) -> (&mut [f64], &mut [f64]) {
        let (low, high) = self.entries.split_at_mut(later * self.len);
        (&mut high[..self.len], &mut low[earlier * self.len..][..self.len])
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_runs, a_rest) = a.as_chunks::<8>();
    let (b_runs, b_rest) = b.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in a_runs.iter().zip(b_runs) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn norm(row: &[f64]) -> f64 {
    dot(row, row).sqrt()
}

fn subtract_multiple(out: &mut [f64], factor: f64, other: &[f64]) {
    out.iter_mut().zip(other).for_each(|(out, other)| *out -= factor * other);
}

/// The nearest integer, without a call into the C library.
fn nearest(value: f64) -> f64 {
    (value + 0.5f64.copysign(value)) as i64 as f64
}

pub struct Lattice<'a> {
    space: &'a Workspace,
    basis: RealRows,
    count: usize,
}

impl<'a> Lattice<'a> {
    pub const MAX_START: i64 = 1 << 48;

    /// `count` independent vectors of `len` > 0 entries, which are below `MAX_START`.
    pub fn new(
        space: &'a Workspace,
        count: usize,
        len: usize,
        entry: impl Fn(usize, usize) -> i64,
    ) -> Fallible<Self> {
        let mut basis = RealRows::zeros(space, count, len)?;
        for index in 0..count {
            let places = basis.row_mut(index).iter_mut().enumerate();
            places.for_each(|(place, value)| *value = entry(index, place) as f64);
            space.tick(20 * len)?;
        }
        Ok(Self { space, basis, count })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn len(&self) -> usize {
        self.basis.len
    }

    pub fn entry(&self, index: usize, place: usize) -> i64 {
        self.basis.row(index)[place] as i64
    }

    pub fn reduce(&mut self) -> Fallible<()> {
        for _ in 0..MAX_PASSES {
            let mut pass = ReductionPass::new(self)?;
            if !pass.run()? {
                break;
            }
        }
        Ok(())
    }

    /// The basis in an orthonormal frame in which it is lower triangular.
    fn orthogonalized(&self) -> Fallible<RealRows> {
        let mut frame = RealRows::zeros(self.space, self.count, self.len())?;
        // An odd length spreads a column over the cache sets.
        let mut triangle = RealRows::zeros(self.space, self.count, self.count | 1)?;
        for i in 0..self.count {
            frame.row_mut(i).copy_from_slice(self.basis.row(i));
            for j in 0..i {
                let (row, unit) = frame.pair(i, j);
                triangle.row_mut(i)[j] = dot(row, unit);
                subtract_multiple(row, triangle.row(i)[j], unit);
            }
            let length = norm(frame.row(i)).max(f64::EPSILON);
            triangle.row_mut(i)[i] = length;
            frame.row_mut(i).iter_mut().for_each(|entry| *entry /= length);
            self.space.tick(8 * i * self.len())?;
        }
        Ok(triangle)
    }

    /// Drops last vectors that provably no vector of this length or less has a part of. That is so
    /// if they are further than this from the span of those before them.
    ///
    /// Adding multiples of earlier vectors keeps those distances, and makes the vectors c_i nearly
    /// orthogonal. A distance is then at least |c_i| times the least singular value of the c_i / |c_i|.
    pub fn drop_longer_than(&mut self, length: f64) -> Fallible<()> {
        let count = self.count;
        let triangle = self.orthogonalized()?;
        if triangle.row(count - 1)[count - 1] <= length {
            return Ok(());
        }
        let roundoff = (count + self.len() + 8) as f64 * f64::EPSILON;
        let norms = List::collect(&self.space.arena, (0..count).map(|i| norm(self.basis.row(i))))?;
        let mut multiples = RealRows::zeros(self.space, count, count)?;
        let mut units = RealRows::zeros(self.space, count, self.len())?;
        let mut lengths = List::with_capacity(&self.space.arena, count)?;
        let mut squared_errors = 0.0;
        let mut squared_cosines = 0.0;
        for i in 0..count {
            multiples.row_mut(i)[i] = 1.0;
            for j in 0..i {
                let (row, earlier) = multiples.pair(i, j);
                subtract_multiple(row, triangle.row(i)[j] / triangle.row(j)[j], &earlier[..=j]);
            }
            let mut magnitude = 0.0;
            for (j, &multiple) in multiples.row(i)[..=i].iter().enumerate() {
                subtract_multiple(units.row_mut(i), -multiple, self.basis.row(j));
                magnitude += multiple.abs() * norms[j];
            }
            let own = norm(units.row(i));
            units.row_mut(i).iter_mut().for_each(|entry| *entry /= own);
            lengths.push(&self.space.arena, own)?;
            squared_errors += (roundoff * magnitude / own).powi(2);
            squared_cosines +=
                (0..i).map(|j| 2.0 * dot(units.row(i), units.row(j)).powi(2)).sum::<f64>();
            self.space.tick(12 * i * self.len())?;
        }
        let slack = 2.0 * count as f64 * roundoff;
        let least = (1.0 - squared_cosines.sqrt() - slack).sqrt() - squared_errors.sqrt() - slack;
        // A NaN drops nothing.
        self.count -= lengths[1..].iter().rev().take_while(|&&own| least * own > length).count();
        Ok(())
    }
}

/// One run of the reduction, which updates the triangle by rotations.
struct ReductionPass<'l, 'a> {
    lattice: &'l mut Lattice<'a>,
    triangle: RealRows,
    /// For each vector, a bound on its entries.
    bounds: List<f64>,
}

impl<'l, 'a> ReductionPass<'l, 'a> {
    fn new(lattice: &'l mut Lattice<'a>) -> Fallible<Self> {
        let bounds = List::filled(&lattice.space.arena, lattice.count, MAX_ENTRY)?;
        Ok(Self { triangle: lattice.orthogonalized()?, lattice, bounds })
    }

    /// Returns whether the order of the vectors has changed.
    fn run(&mut self) -> Fallible<bool> {
        let count = self.lattice.count;
        let most_swaps = 2000 * count * count;
        let mut swaps = 0;
        let mut k = 1;
        while k < count && swaps < most_swaps {
            self.shorten(k, k - 1);
            let before = self.triangle.row(k - 1)[k - 1];
            let own = &self.triangle.row(k)[k - 1..=k];
            if LOVASZ * before * before > own[0] * own[0] + own[1] * own[1] {
                self.swap(k);
                swaps += 1;
                k = (k - 1).max(1);
            } else {
                (0..k - 1).rev().for_each(|j| self.shorten(k, j));
                k += 1;
            }
            self.lattice.space.tick(40 * self.lattice.len())?;
        }
        Ok(swaps > 0)
    }

    /// Takes a multiple of vector j off vector k, unless that could be inexact.
    #[inline(always)]
    fn shorten(&mut self, k: usize, j: usize) {
        let (row, earlier) = self.triangle.pair(k, j);
        if row[j].abs() <= 0.51 * earlier[j].abs() {
            return;
        }
        let multiple = nearest(row[j] / earlier[j]);
        let (vector, other) = self.lattice.basis.pair(k, j);
        let bound = |bounds: &[f64]| bounds[k] + multiple.abs() * bounds[j];
        if bound(&self.bounds) >= MAX_ENTRY {
            self.bounds[k] = norm(vector);
            self.bounds[j] = norm(other);
        }
        if bound(&self.bounds) < MAX_ENTRY {
            self.bounds[k] = bound(&self.bounds);
            subtract_multiple(row, multiple, &earlier[..=j]);
            subtract_multiple(vector, multiple, other);
        }
    }

    /// Exchanges vector k with the one before it.
    fn swap(&mut self, k: usize) {
        let (vector, other) = self.lattice.basis.pair(k, k - 1);
        vector.swap_with_slice(other);
        self.bounds.swap(k, k - 1);
        let (row, earlier) = self.triangle.pair(k, k - 1);
        row[..=k].swap_with_slice(&mut earlier[..=k]);
        let length = norm(&earlier[k - 1..=k]);
        let cosine = earlier[k - 1] / length;
        let sine = earlier[k] / length;
        let len = self.triangle.len;
        for row in self.triangle.entries.chunks_exact_mut(len).skip(k - 1) {
            let [a, b] = [row[k - 1], row[k]];
            row[k - 1] = cosine * a + sine * b;
            row[k] = cosine * b - sine * a;
        }
        self.triangle.row_mut(k - 1)[k] = 0.0;
    }
}
