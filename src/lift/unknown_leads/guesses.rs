//! Searches for the leading coefficients, with a rising bound on the factors' degrees.

use crate::arena::{Block, Fallible, List};
use crate::cost;
use crate::error::Error;
use crate::lift::candidates::Degrees;
use crate::lift::leading::Search;
use crate::lift::problem::Problem;
use crate::lift::series::Series;
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;

pub struct Guesses<'a> {
    ring: &'a Ring<'a>,
    problem: &'a Problem<'a>,
    /// None once they are given up.
    bound: Option<usize>,
}

impl<'a> Guesses<'a> {
    pub fn new(ring: &'a Ring, problem: &'a Problem, bound: Option<usize>) -> Self {
        // In other fields, the many short products of a search cost all that it saves.
        let is_quick = ring.is_base() || ring.logarithms().is_some();
        Self { ring, problem, bound: bound.filter(|_| is_quick) }
    }

    /// The precision of the next search, or else `end`.
    pub fn precision(&self, end: usize) -> usize {
        self.next(end).map_or(end, |(_, precision)| precision)
    }

    fn lead_degree(&self) -> usize {
        self.ring.len(&self.problem.lead) - 1
    }

    /// The next search and its precision, if that is worth trying before precision `end`.
    fn next(&self, end: usize) -> Option<(Search, usize)> {
        let Self { ring, problem, bound } = *self;
        let bound = bound.filter(|&bound| bound <= problem.dy())?;
        let search = Search::new(ring, bound, self.lead_degree(), 0);
        let precision = search.precision(ring, problem.images);
        let saved_terms = end.checked_sub(precision)? * problem.dx(ring) / problem.images.count();
        let allowance = cost::ENTRIES_PER_LIFTED_TERM.saturating_mul(saved_terms);
        (search.entries(ring, problem.images) < allowance).then_some((search, precision))
    }

    /// Takes the series to less than precision `end`, until it gives likely candidates. The bound is
    /// at `least` this.
    pub fn run(
        &mut self,
        series: &mut Series,
        least: usize,
        end: usize,
    ) -> Result<Option<Matrix>, Error> {
        let Self { ring, problem, .. } = *self;
        let images = problem.images;
        self.bound = self.bound.map(|bound| bound.max(least));
        while let Some((search, precision)) = self.next(end) {
            series.advance(ring, problem, precision)?;
            let tails = images.tail_spans(ring).map(|span| series.rows().columns(span));
            let found = search.run(ring, List::collect(ring.arena(), tails)?.iter().copied())?;
            if let Some(content) = found.content_degree(self.lead_degree()) {
                let Some(leads) = self.leads(found.weights.view())? else {
                    // The equations are too few, as they are for sparse factors at any bound.
                    self.bound = None;
                    break;
                };
                let degree = problem.dy() - content;
                let candidates =
                    series.candidates(ring, images, &leads, search.bound + 1, degree)?;
                if Degrees::of(ring, images, candidates.view()).can_be(ring, degree) {
                    return Ok(Some(candidates));
                }
            }
            let next = search.bound + 1 + search.bound / 3;
            self.bound = Some(found.missing_degree(self.lead_degree()).max(next));
        }
        Ok(None)
    }

    /// The columns of `weights` times the images' tops, if their product divides lc(A).
    fn leads(&self, weights: Rows) -> Fallible<Option<List<Block>>> {
        let Self { ring, problem, .. } = *self;
        let leads = problem.images.iter(ring).enumerate().map(|(i, image)| {
            let weight = ring.gather(ring.trimmed_rows(ring.column_of(weights, i)))?;
            ring.mul(&weight, ring.top(image))
        });
        let leads = List::try_collect(ring.arena(), leads)?;
        let product =
            leads.iter().try_fold(ring.one()?, |product, lead| ring.mul(&product, lead))?;
        let lead = ring.shifted(&problem.lead, problem.alpha)?;
        Ok(ring.exact_quotient(&lead, &product)?.map(|_| leads))
    }
}
