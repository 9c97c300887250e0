//! From the terms of the factors to their images in the slices of a stage, and back.

use crate::arena::{Block, Fallible, List};
use crate::cost;
use crate::poly::Groups;
use crate::ring::{Matrix, Ring};
use crate::simd::{Rows, assign};
use crate::terms::Poly;

/// The Vandermonde systems of one factor.
pub struct Systems<'a> {
    pub terms: &'a Poly,
    pub bounds: &'a [usize],
    /// The value of each monomial at the ratios.
    pub nodes: Block,
    /// 1 if each system has a spare equation. It belongs to the node 0, whose coefficient must be 0.
    pub spare: usize,
}

impl Systems<'_> {
    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The rows of the system for one power of x, among those of all.
    pub fn rows(&self, degree: usize) -> std::ops::Range<usize> {
        self.bounds[degree] + degree * self.spare
            ..self.bounds[degree + 1] + (degree + 1) * self.spare
    }

    pub fn nodes(&self, ring: &Ring, degree: usize) -> &[u64] {
        &self.nodes[self.bounds[degree] * ring.width..self.bounds[degree + 1] * ring.width]
    }

    /// Files the factor of the slices from `first` on. `lifted` has the rows of x^0 to x^degree, a
    /// `stride` apart for each power of y.
    pub fn file(&self, ring: &Ring, sums: &mut Matrix, lifted: Rows, stride: usize, first: usize) {
        for degree in 0..self.count() {
            let rows = self.rows(degree);
            let count = rows.len().saturating_sub(first).min(ring.count(lifted.row_len()));
            if count > 0 {
                let source = lifted.every(degree, stride).columns(0..count * ring.width);
                ring.transpose(
                    sums.edit().rows(rows.start + first..rows.start + first + count),
                    source,
                );
            }
        }
    }

    /// The terms with the new variable, from the `solutions` with a column for each of its powers.
    pub fn extended(
        &self,
        ring: &Ring,
        solutions: Rows,
        variable: usize,
    ) -> Fallible<Option<(Poly, List<usize>)>> {
        let arena = ring.arena();
        let len = used_len(ring, solutions);
        // The solutions have unknown scales, but at y = 1 they must give the old coefficients.
        let solutions = solutions.columns(0..len);
        let of_degree = |degree| solutions.rows(self.rows(degree));
        let of_terms = |degree| of_degree(degree).take(self.rows(degree).len() - self.spare).iter();
        let mut spares =
            (0..self.count()).flat_map(|degree| of_degree(degree).iter().rev().take(self.spare));
        let mut scales = ring.take(self.terms.len())?;
        for (scale, row) in
            scales.chunks_exact_mut(ring.width).zip((0..self.count()).flat_map(of_terms))
        {
            ring.add_up(scale, row);
        }
        if spares.any(|row| !ring.is_zero(row))
            || scales.chunks_exact(ring.width).any(|scale| ring.is_zero(scale))
        {
            return Ok(None);
        }
        ring.invert_all(&mut scales)?;
        ring.mul_each(&mut scales, self.terms.coefficients())?;

        let mut terms = Poly::new(arena, self.terms.packing, ring.width, 2 * self.terms.len())?;
        let mut bounds = List::collect(arena, [0])?;
        let mut parents = List::with_capacity(arena, 2 * self.terms.len())?;
        let mut monomial = arena.take(terms.packing.words)?;
        let field = terms.packing.field(variable);
        for degree in 0..self.count() {
            for (parent, row) in (self.bounds[degree]..).zip(of_terms(degree)) {
                for (exponent, solution) in row.chunks_exact(ring.width).enumerate().rev() {
                    if !ring.is_zero(solution) {
                        monomial.copy_from_slice(self.terms.monomial(parent));
                        field.add(&mut monomial, exponent);
                        terms.push(arena, &monomial, solution)?;
                        parents.push(arena, parent)?;
                    }
                }
                ring.space.tick(20 * len)?;
            }
            bounds.push(arena, terms.len())?;
        }
        let mut own_scales = ring.take(terms.len())?;
        for (own, &parent) in own_scales.chunks_exact_mut(ring.width).zip(parents.iter()) {
            own.copy_from_slice(ring.at(&scales, parent));
        }
        ring.mul_each(terms.coefficients_mut(), &own_scales)?;
        Ok(Some((terms, bounds)))
    }
}

/// The words in a row up to the last column that is not zero, and at least one element.
fn used_len(ring: &Ring, sums: Rows) -> usize {
    ring.trimmed_block(sums).row_len().max(ring.width)
}

/// Turns each factor's sums into its solutions. One system is often half of a factor's work, so the
/// threads share those of all the factors, largest first.
pub fn solve(ring: &Ring, all: &[Systems], all_sums: &mut [Matrix]) -> Fallible<()> {
    let mut tasks = List::new(ring.arena())?;
    let mut work = 0;
    for (systems, sums) in all.iter().zip(all_sums) {
        let len = used_len(ring, sums.view());
        let mut rest = sums.edit().columns(0..len);
        for degree in 0..systems.count() {
            let count = systems.rows(degree).len();
            let own;
            (own, rest) = rest.split_rows(count);
            tasks.push(ring.arena(), (systems.nodes(ring, degree), own))?;
            work += count * len * count.min(cost::SYSTEM_ROW_PRODUCTS);
        }
    }
    tasks.sort_unstable_by_key(|(_, rows)| std::cmp::Reverse(rows.count()));
    ring.for_each(work, tasks.iter_mut(), |ring, (own_nodes, rows)| {
        let mut nodes = ring.take(rows.count())?;
        assign(&mut nodes, own_nodes);
        ring.solve_scaled(&nodes, rows.reborrow())
    })
}

/// The known factors of the first `count` slices at y = 1: a row for each power of x in each.
pub fn starts(ring: &Ring, all: &[Systems], count: usize) -> Fallible<Matrix> {
    let terms = all.iter().map(|systems| systems.terms.len()).sum();
    let mut coefficients = ring.take(terms)?;
    let mut nodes = ring.take(terms)?;
    let mut bounds = List::collect(ring.arena(), [0])?;
    for systems in all {
        let first = bounds[bounds.len() - 1];
        let words = first * ring.width..(first + systems.terms.len()) * ring.width;
        coefficients[words.clone()].copy_from_slice(systems.terms.coefficients());
        nodes[words].copy_from_slice(&systems.nodes);
        for end in &systems.bounds[1..] {
            bounds.push(ring.arena(), first + end)?;
        }
    }
    ring.power_sums(Groups { coefficients: &coefficients, nodes: &nodes, bounds: &bounds }, count)
}
