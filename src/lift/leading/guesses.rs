//! Searches for the leading coefficients, with a rising bound on the factors' degrees in y.

use super::search::LeadSearch;
use crate::arena::Fallible;
use crate::cost;
use crate::error::Error;
use crate::lift::problem::Problem;
use crate::lift::proof::{Degrees, Factors};
use crate::lift::series::Series;
use crate::ring::Ring;
use crate::simd::Rows;

/// Short leading coefficients are sought this often, even where that saves no precision.
const SHORT_SEARCHES: usize = 4;

pub struct Guesses<'a> {
    ring: &'a Ring<'a>,
    problem: &'a Problem<'a>,
    /// None once they are given up.
    bound: Option<usize>,
    failures: usize,
}

impl<'a> Guesses<'a> {
    pub fn new(ring: &'a Ring, problem: &'a Problem, bound: Option<usize>) -> Self {
        // In other fields, the many short products of a search cost all that it saves.
        let is_quick = !ring.is_extension() || ring.logarithms().is_some();
        Self { ring, problem, bound: bound.filter(|_| is_quick), failures: 0 }
    }

    /// The precision of the next search, or else `end`.
    pub fn precision(&self, end: usize) -> usize {
        self.next(end).map_or(end, |(_, precision)| precision)
    }

    fn lead_degree(&self) -> usize {
        self.ring.len(&self.problem.lead) - 1
    }

    /// Whether a search with this bound takes little time beside the lift itself. In a large problem
    /// with uneven images, the smallest has few columns, so each spare equation costs many more terms.
    fn is_short(&self, bound: usize) -> bool {
        let Self { ring, problem, .. } = *self;
        let dx = problem.dx(ring);
        let is_even = 2 * problem.images.count() * problem.images.largest_degree() <= 3 * dx;
        bound.min(self.lead_degree()) <= cost::MAX_SHORT_LEAD + dx
            && self.failures < SHORT_SEARCHES
            && !ring.is_extension()
            && (is_even || !Series::is_large(problem))
    }

    /// The next search and its precision, if it is short, or saves more than it costs beside lifting to
    /// precision `end`. Each failure asks for more spare equations, since sparse factors give few.
    fn next(&self, end: usize) -> Option<(LeadSearch, usize)> {
        let Self { ring, problem, failures, .. } = *self;
        let (dx, dy) = (problem.dx(ring), problem.dy());
        let bound = self.bound?;
        let is_short = self.is_short(bound);
        [if is_short { failures } else { 0 }, 0].into_iter().find_map(|spare| {
            let search = LeadSearch::new(ring, bound, self.lead_degree(), spare);
            let precision = search.precision(ring, problem.images);
            if is_short && (failures == 0 || ring.is_bundle()) {
                return Some((search, precision));
            }
            let allowance = if is_short {
                let products = (dx * dy).saturating_mul(dx + dy);
                cost::FREE_ELIMINATED_ENTRIES + products / cost::PRODUCTS_PER_ELIMINATED_ENTRY
            } else {
                let saved_terms = end.checked_sub(precision)? * dx / problem.images.count();
                cost::ENTRIES_PER_LIFTED_TERM.saturating_mul(saved_terms)
            };
            (search.entries(ring, problem.images) < allowance).then_some((search, precision))
        })
    }

    /// The proven factors, if the searches that are worth trying before precision `end` find them. The
    /// bound is at `least` this.
    pub fn run(
        &mut self,
        series: &mut Series,
        least: usize,
        end: usize,
    ) -> Result<Option<Factors>, Error> {
        let Self { ring, problem, .. } = *self;
        let (images, dy) = (problem.images, problem.dy());
        let survivors = ring.survivors();
        self.bound = self.bound.map(|bound| bound.max(least));
        while let Some((search, precision)) = self.next(end) {
            let bound = search.bound;
            series.advance(ring, problem, precision)?;
            let mut rest = series.rows();
            let tails = images.degrees.iter().map(|degree| {
                let own = rest.columns(0..degree * ring.width);
                rest = rest.columns(own.row_len()..rest.row_len());
                own
            });
            let found = search.run(ring, tails)?;
            let content = found.content_degree(self.lead_degree());
            let mut next = found.missing_degree(self.lead_degree()).max(bound + 1 + bound / 3);
            if content.is_some() || self.is_short(bound) {
                let mut weights = found.weights;
                let tops = images.tops(ring)?;
                weights.edit().into_rows().try_for_each(|row| ring.mul_each(row, &tops))?;
                let leads = ring.transposed(weights.view())?;
                if content.is_some()
                    && Series::is_large(problem)
                    && !self.divide_lead(leads.view())?
                {
                    // The equations are too few, as they are for sparse factors at any bound.
                    self.bound = None;
                    break;
                }
                let degree = dy - content.unwrap_or(0);
                let candidates =
                    series.candidates(ring, images, leads.view(), bound + 1, degree)?;
                let degrees = Degrees::of(ring, images, candidates.view());
                if content.is_some()
                    && degrees.can_be(ring, degree)
                    && let Some(factors) = series.prove(ring, problem, candidates, None)?
                {
                    return Ok(Some(factors));
                }
                if self.is_short(bound) {
                    let step = self.failures.min(1) * (1 + bound / 4);
                    next = degrees.next_bound(images, dy).unwrap_or(dy.min(bound + step));
                }
            }
            ring.revive(survivors);
            self.failures += 1;
            self.bound = Some(next).filter(|&next| next <= dy);
        }
        Ok(None)
    }

    /// Whether the product of the rows of `leads`, which are in powers of y - alpha, divides lc(A).
    fn divide_lead(&self, leads: Rows) -> Fallible<bool> {
        let Self { ring, problem, .. } = *self;
        let mut product = ring.one()?;
        for lead in leads.iter() {
            product = ring.mul(&product, ring.trimmed(lead))?;
        }
        let lead = ring.shifted(&problem.lead, problem.alpha)?;
        Ok(!product.is_empty() && ring.exact_quotient(&lead, &product)?.is_some())
    }
}
