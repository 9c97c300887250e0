//! The choice of a method, and of the way that each stage multiplies.

mod memory;
pub mod slab;

pub use memory::Size;

use super::problem::{ImageGroup, Images};
use crate::arena::Fallible;
use crate::cost::{self, depth, levels};
use crate::poly::Samples;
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

    /// The most `tree_entries` that a stage on samples may have. That bounds the memory of any plan.
    pub fn tree_allowance(&self) -> f64 {
        TREE_ENTRIES_PER_TERM * self.reach as f64 + FREE_TREE_ENTRIES
    }

    /// Nanoseconds for each coefficient of a step that finds n factors at once, on samples. They have
    /// this total degree, and at most the `largest`.
    fn sampled_cost(&self, ring: &Ring, n: usize, degree: usize, largest: usize) -> f64 {
        // Where samples would gain a tenth at most, they take twice the memory of transforms.
        let is_huge = (degree / n).min(self.expected - 1) >= cost::UNSAMPLED_FROM;
        if !Samples::exist(ring, degree) || is_huge || self.tree_entries(n) > self.tree_allowance()
        {
            return f64::INFINITY;
        }
        let (order, product) = Samples::product_cost(ring, degree, n, largest);
        let in_x = cost::SAMPLED_PRODUCTS_IN_X * degree as f64 / order as f64;
        // Large tables come from the outer caches. The factors that are solved for share each pass.
        let waiting =
            if degree < cost::STREAMED_SAMPLES_FROM { 0.0 } else { cost::STREAMED_PRODUCT_NS };
        let entries = self.tree_entries(n);
        let is_streamed = entries * degree as f64 > cost::STREAMED_TREE_WORDS;
        let tree_product =
            if is_streamed { product.max(cost::STREAMED_TREE_PRODUCT_NS) } else { product };
        in_x * product.max(waiting / (n - 1) as f64)
            + cost::SAMPLED_PRODUCTS_PER_ENTRY * entries * tree_product
    }

    /// Nanoseconds for each coefficient of a step that splits a series of this degree in two.
    fn halving_cost(&self, ring: &Ring, degree: usize) -> f64 {
        cost::TRANSFORMS_PER_HALVING * ring.spectral_cost(degree)
    }

    /// Whether n >= 2 factors of this total degree, and at most the `largest`, are found at once on
    /// samples, and not by halvings.
    pub fn prefers_samples(&self, ring: &Ring, n: usize, degree: usize, largest: usize) -> bool {
        let is_small = degree + n * (self.expected - 1) <= cost::ALWAYS_SAMPLED;
        let halvings = || depth(n, degree, largest) * self.halving_cost(ring, degree);
        ring.is_bundle()
            || is_small && Samples::exist(ring, degree)
            || self.sampled_cost(ring, n, degree, largest) < halvings()
    }

    /// Whether the stage for this group splits it in halves.
    pub fn halves(&self, ring: &Ring, group: Images) -> bool {
        !self.prefers_samples(ring, group.count(), group.total_degree(), group.largest_degree())
    }

    /// The method that is `chosen`, or the default one for n >= 2 factors of this total degree.
    pub fn method(&self, ring: &Ring, chosen: Method, n: usize, degree: usize) -> Method {
        match chosen {
            Method::Auto if self.prefers_newton(ring, n, (degree + 1) * ring.width) => {
                Method::Newton
            }
            Method::Auto => Method::Cubic,
            chosen => chosen,
        }
    }

    /// Whether the default method is Newton's, for n >= 2 factors in rows of this many words.
    fn prefers_newton(&self, ring: &Ring, n: usize, row_words: usize) -> bool {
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
        let splits = |group: Images| planned.halves(ring, group);
        let groups = images.groups(ring, splits)?;
        let costs = groups.iter().map(|&ImageGroup { images, .. }| {
            let degree = images.total_degree();
            let each = match splits(images) {
                true => self.halving_cost(ring, degree),
                false => self.sampled_cost(ring, images.count(), degree, images.largest_degree()),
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
        let (n, degree) = (images.count().max(2), images.total_degree());
        let [new, old] = [self, planned].map(|goal| goal.method(ring, method, n, degree));
        if ring.is_bundle() || new != Method::Cubic {
            return Ok(!ring.is_bundle() && new != old);
        }
        let best = self.step_cost(ring, images, self)?;
        Ok(self.step_cost(ring, images, planned)? > cost::REPLAN_RATIO * best)
    }
}

/// How many problems share a bundle, if A has this many words and this degree in x. Or 1.
pub fn bundle_size(ring: &Ring, words: usize, degree: usize) -> usize {
    let most = if words <= cost::WIDEST_BUNDLE_WORDS { 64 } else { 32 };
    let lanes = (cost::bundle_words(ring.space.isa) / words).clamp(8, most) / 8 * 8;
    let suits = words <= cost::MAX_BUNDLED_WORDS && ring.is_base() && Samples::exist(ring, degree);
    if suits { lanes } else { 1 }
}

/// Where a lift has taken the sum of the factors' degrees in y.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DegreeSum {
    Allowed,
    /// Past the goal's limit, so there is no lift.
    PastLimit,
}
