//! The slices of a polynomial whose terms are given.

use super::{Frame, check_room};
use crate::arena::{Block, Fallible, List, WORDS_PER_TICK};
use crate::cost;
use crate::error::Error;
use crate::poly::Groups;
use crate::ring::{Matrix, Ring};
use crate::terms::{Poly, copy_short};

pub struct Explicit {
    /// The terms' values at the point, by ascending degree in x. Terms that become alike when the
    /// last variables are 1 are then neighbours.
    terms: Poly,
    /// Where each degree in x starts.
    degree_bounds: List<usize>,
    /// The first variable in which each term differs from the one before it; 0 for a new degree.
    changes: List<u32>,
    /// The value of each monomial at the `ratios`.
    nodes: Block,
    ratios: Block,
    merged: Option<Merged>,
}

/// The terms of one stage, in a group for each coefficient of a slice.
struct Merged {
    coefficients: Block,
    nodes: Block,
    bounds: List<usize>,
    /// The coefficients are those of the slice that is this many before the next.
    lag: usize,
}

impl Explicit {
    pub fn new(ring: &Ring, a: &Poly, frame: &Frame) -> Fallible<Self> {
        let (mut terms, degree_bounds) = a.grouped_by(ring.space, frame.main)?;
        let mut values = terms.take_coefficients(ring.arena())?;
        terms.weigh(ring, &mut values, frame.point)?;
        terms.set_coefficients(values, ring.width);
        let pairs = terms.monomials().zip(terms.monomials().skip(1));
        let later = pairs.map(|(before, own)| terms.packing.first_difference(before, own) as u32);
        let mut changes = List::collect(ring.arena(), std::iter::once(0).chain(later))?;
        for &start in degree_bounds.iter().filter(|&&start| start < terms.len()) {
            changes[start] = 0;
        }
        let nodes = ring.ones(terms.len())?;
        Ok(Self {
            ratios: ring.ones(terms.variables())?,
            terms,
            degree_bounds,
            changes,
            nodes,
            merged: None,
        })
    }

    fn update_nodes(&mut self, ring: &Ring, ratios: &[u64]) -> Fallible<()> {
        let mut new = ring.arena().copy(ratios)?;
        let old = || self.ratios.chunks_exact(ring.width);
        if old()
            .zip(ratios.chunks_exact(ring.width))
            .all(|(old, new)| old == new || ring.is_one(old))
        {
            let kept =
                new.chunks_exact_mut(ring.width).zip(old()).filter(|(_, old)| !ring.is_one(old));
            kept.for_each(|(new, _)| ring.set_one(new));
        } else {
            self.nodes = ring.ones(self.terms.len())?;
        }
        self.ratios.copy_from_slice(ratios);
        self.terms.weigh(ring, &mut self.nodes, &new)
    }

    /// Runs `visit` with the group of each run of terms that are alike up to this variable, and with
    /// the run.
    #[inline(always)]
    fn visit_runs(
        &self,
        ring: &Ring,
        variable: usize,
        mut visit: impl FnMut(usize, std::ops::Range<usize>),
    ) -> Fallible<()> {
        let field = self.terms.packing.field(variable);
        let len = self.degree_bounds.len() - 1;
        for (degree, bounds) in self.degree_bounds.windows(2).enumerate() {
            let mut start = bounds[0];
            for run in
                self.changes[bounds[0]..bounds[1]].chunk_by(|_, &change| change as usize > variable)
            {
                visit(
                    field.get(self.terms.monomial(start)) * len + degree,
                    start..start + run.len(),
                );
                start += run.len();
                ring.space.tick(30 * run.len() * ring.width)?;
            }
        }
        Ok(())
    }

    /// Starts on the slices in x and this variable. The `ratios` are 1 from it on. Returns the degree in it.
    pub fn begin(&mut self, ring: &Ring, variable: usize, ratios: &[u64]) -> Result<usize, Error> {
        self.merged = None;
        self.update_nodes(ring, ratios)?;
        let width = ring.width;
        let degree = self.terms.degree(variable);
        let groups = (degree + 1).saturating_mul(self.degree_bounds.len() - 1);
        check_room(ring, groups)?;
        // Entry g + 1 starts as the start of group g, and moves on to its end.
        let mut bounds = List::filled(ring.arena(), groups + 2, 0)?;
        self.visit_runs(ring, variable, |group, _| bounds[group + 2] += 1)?;
        let mut total = 0;
        for part in bounds.chunks_mut(WORDS_PER_TICK) {
            for bound in part {
                total += *bound;
                *bound = total;
            }
            ring.space.tick(4 * WORDS_PER_TICK)?;
        }
        let count = bounds.pop().unwrap_or(0);
        let mut coefficients = ring.take(count)?;
        let mut nodes = ring.take(count)?;
        self.visit_runs(ring, variable, |group, run| {
            let place = bounds[group + 1];
            bounds[group + 1] += 1;
            copy_short(ring.at_mut(&mut nodes, place), ring.at(&self.nodes, run.start));
            ring.add_up(
                ring.at_mut(&mut coefficients, place),
                &self.terms.coefficients()[run.start * width..run.end * width],
            );
        })?;
        self.merged = Some(Merged { coefficients, nodes, bounds, lag: 0 });
        Ok(degree)
    }

    /// The next slices, one in each of the first `count` columns. The rows are those of the powers of x for
    /// y^0, then for y^1, and so on.
    pub fn next(&mut self, ring: &Ring, count: usize) -> Result<Matrix, Error> {
        let Merged { coefficients, nodes, bounds, lag } =
            self.merged.as_mut().expect("a stage has begun");
        ring.mul_each_by_power(coefficients, nodes, std::mem::replace(lag, count))?;
        Ok(ring.power_sums(Groups { coefficients, nodes, bounds }, count)?)
    }

    /// About how many words the slices of one call should have.
    pub fn batch_words(&self) -> usize {
        cost::SLICE_WORDS.max(self.nodes.len())
    }
}
