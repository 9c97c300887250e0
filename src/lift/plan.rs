//! The choice of a method, and of the way that each stage multiplies.

use super::images::{Group, Images};
use crate::arena::Fallible;
use crate::cost;
use crate::poly::Grid;
use crate::ring::Ring;

/// A product tree may have this many entries for each term within the reach, and this many more.
const TREE_ENTRIES_PER_TERM: f64 = 16.0;
const FREE_TREE_ENTRIES: f64 = 4096.0;

/// How to lift. All methods give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest for each problem.
    #[default]
    Auto,
    /// Monagan and Paluck's linear lifting, by evaluation and interpolation in x.
    Cubic,
    /// Bernardin's quartic linear lifting.
    Bernardin,
    /// Quadratic multifactor lifting, which doubles the precision in each step.
    Newton,
}

/// How far a lift will probably go, how far it may go, and the largest sum of degrees in y that
/// is of any use.
#[derive(Clone, Copy)]
pub struct Goal {
    pub expected: usize,
    pub reach: usize,
    pub degree_limit: usize,
}

impl Goal {
    /// The entries of the product tree of n factors, for one value of x. A node has no more than
    /// the precision, and each level shares the limit on the degrees.
    pub fn tree_entries(&self, n: usize) -> f64 {
        let by_degrees = levels(n) * (self.degree_limit as f64 + n as f64);
        by_degrees.min((2 * n - 2) as f64 * self.expected as f64)
    }

    /// The most that a stage on the grid may have. That bounds the memory of any plan.
    pub fn tree_allowance(&self) -> f64 {
        TREE_ENTRIES_PER_TERM * self.reach as f64 + FREE_TREE_ENTRIES
    }

    /// Nanoseconds for each coefficient of a step that splits n factors at once.
    fn grid_cost(&self, ring: &Ring, n: usize, degree: usize) -> f64 {
        if !Grid::exists(ring, degree) || self.tree_entries(n) > self.tree_allowance() {
            return f64::INFINITY;
        }
        // The values fill whole vectors, which at a low degree is many times their number.
        let filling = (2 * ring.padded(degree.div_ceil(2))) as f64 / degree as f64;
        let product = ring.product_cost();
        let in_x = cost::GRID_STEP_PRODUCTS * degree as f64 * product;
        let in_y = self.tree_entries(n) / 4.0 * product.max(cost::STREAMED_PRODUCT_NS);
        filling * (in_x + in_y)
    }

    /// Whether n factors of this total degree and at most the `largest` are split at once on the
    /// grid, and not in halves.
    pub fn prefers_grid(&self, ring: &Ring, n: usize, degree: usize, largest: usize) -> bool {
        let halvings = || depth(n, degree, largest) * halving_cost(ring, degree);
        ring.is_bundle() || self.grid_cost(ring, n, degree) < halvings()
    }

    /// Whether the stage for this group splits it in halves.
    pub fn splits(&self, ring: &Ring, group: Images) -> bool {
        !self.prefers_grid(ring, group.count(), group.total_degree(), group.largest_degree())
    }

    /// Whether the default method is Newton's, for n >= 2 factors in rows of this many words.
    pub fn prefers_newton(&self, ring: &Ring, n: usize, row_words: usize) -> bool {
        let is_small = self.expected <= ring.width
            && row_words * self.expected <= cost::MAX_LOGARITHM_NEWTON * ring.width * ring.width;
        let stages = (n - 1) as f64;
        let stage_words = levels(n) * row_words as f64 / stages;
        let precision = self.tree_entries(n) / (2.0 * stages);
        let least = cost::NEWTON_PRECISION_PER_WORD[usize::from(n > 2)] * stage_words;
        ring.logarithms().is_some() && is_small
            || stage_words <= cost::MAX_NEWTON_STAGE_WORDS && precision >= least
    }

    /// Nanoseconds for a step with this goal, in the stages that were `planned` for another.
    fn step_cost(&self, ring: &Ring, images: Images, planned: &Goal) -> Fallible<f64> {
        let splits = |group: Images| planned.splits(ring, group);
        let groups = images.groups(ring, splits)?;
        let costs = groups.iter().map(|&Group { images, .. }| {
            let degree = images.total_degree();
            let each = match splits(images) {
                true => halving_cost(ring, degree),
                false => self.grid_cost(ring, images.count(), degree),
            };
            degree as f64 * each
        });
        Ok(costs.sum())
    }

    /// Whether a lift that was `planned` for a lower precision should start over.
    pub fn outgrows(
        &self,
        ring: &Ring,
        images: Images,
        method: Method,
        planned: &Goal,
    ) -> Fallible<bool> {
        let n = images.count().max(2);
        let row_words = (images.total_degree() + 1) * ring.width;
        Ok(match method {
            _ if ring.is_bundle() => false,
            Method::Bernardin | Method::Newton => false,
            Method::Auto if self.prefers_newton(ring, n, row_words) => {
                !planned.prefers_newton(ring, n, row_words)
            }
            Method::Auto | Method::Cubic => {
                let best = self.step_cost(ring, images, self)?;
                self.step_cost(ring, images, planned)? > cost::REPLAN_RATIO * best
            }
        })
    }
}

/// How many problems share a bundle, if A has this many words and this degree in x. Or 1.
pub fn bundle_size(ring: &Ring, words: usize, degree: usize) -> usize {
    let most = if words <= cost::WIDEST_BUNDLE_WORDS { 64 } else { 32 };
    let lanes = (cost::bundle_words(ring.space.isa) / words).clamp(8, most) / 8 * 8;
    let suits = words <= cost::MAX_BUNDLED_WORDS && ring.is_base() && Grid::exists(ring, degree);
    if suits { lanes } else { 1 }
}

/// Of a balanced tree with n leaves.
pub fn levels(n: usize) -> f64 {
    n.next_power_of_two().ilog2().into()
}

/// The levels that a coefficient passes on average, among n factors of this total degree and at most
/// the `largest`. A factor with most of the degree is alone after the first halving.
pub fn depth(n: usize, degree: usize, largest: usize) -> f64 {
    let rest = 1.0 - largest as f64 / degree.max(1) as f64;
    levels(n).min(1.0 + rest * levels(n))
}

/// Nanoseconds for each coefficient of a step that splits a series in two.
fn halving_cost(ring: &Ring, degree: usize) -> f64 {
    cost::TRANSFORMS_PER_LEVEL * ring.spectral_cost(degree)
}

/// Where a lift has taken the sum of the factors' degrees in y.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DegreeSum {
    Allowed,
    /// Past the goal's limit, so there is no lift.
    PastLimit,
}
