//! Leading coefficients from little more precision than the factors have degree.
//!
//! Each row of a series past its factor's degree gives a linear equation for the denominator in each
//! column. The least solution is taken: a factor with a content would have had a smaller one.

use super::{elimination, recurrence};
use crate::arena::{Fallible, List};
use crate::cost;
use crate::lift::problem::Images;
use crate::ring::{Matrix, Ring};
use crate::simd::{Rows, RowsMut};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A square system over a field of 2^k elements is given this many more equations, over k.
const SLACK_BITS: usize = 10;

pub struct LeadSearch {
    /// The degrees in y that a factor and its leading coefficient may have.
    pub bound: usize,
    lead_bound: usize,
    /// Rows beyond the fewest that can do. Sparse factors have fewer independent equations.
    spare_rows: usize,
    /// These show a solution to be wrong, and stand in for equations that depend on others by chance.
    spare_equations: usize,
    eliminates: bool,
}

pub struct Found {
    /// Column i is what series i is to be multiplied by. It starts with 1.
    pub weights: Matrix,
    /// The sum of the degrees that were found, and how many were not.
    degree: usize,
    missing: usize,
}

impl Found {
    /// What is left of the degree of lc(A), if they can all be right.
    pub fn content_degree(&self, lead_degree: usize) -> Option<usize> {
        lead_degree.checked_sub(self.degree).filter(|_| self.missing == 0)
    }

    /// The degree that one of those that are missing has at least, if A has no content. Or 0.
    pub fn missing_degree(&self, lead_degree: usize) -> usize {
        lead_degree.saturating_sub(self.degree).checked_div(self.missing).unwrap_or(0)
    }
}

impl LeadSearch {
    /// With up to `spare` thirds of the bound on a leading coefficient as spare rows.
    #[inline]
    pub fn new(ring: &Ring, bound: usize, lead_degree: usize, spare: usize) -> Self {
        let lead_bound = bound.min(lead_degree);
        let square_ns = (lead_bound as f64).powi(2) * ring.product_cost();
        let eliminates =
            ring.is_bundle() || ring.is_base() && square_ns <= cost::MAX_ELIMINATION_ROW_NS;
        // At the degrees where a recurrence is used, lifting the spare rows is most of their cost.
        let spare = if eliminates { spare } else { spare.saturating_sub(1) };
        let field_bits = ring.zp.value().ilog2() as usize * ring.field().map_or(1, |_| ring.width);
        let slack = if field_bits > SLACK_BITS { 0 } else { SLACK_BITS / field_bits };
        Self {
            bound,
            lead_bound,
            spare_rows: (spare * lead_bound).div_ceil(3),
            spare_equations: usize::from(!eliminates).max(slack),
            eliminates,
        }
    }

    /// How many of a factor's `columns` that are not zero give equations.
    fn used(&self, columns: usize) -> usize {
        if self.eliminates { columns } else { columns.min(cost::RECURRENCE_COLUMNS) }
    }

    /// The equations for a factor with this many columns that are not zero: whole rows of them, and
    /// the spare ones.
    fn equations(&self, columns: usize) -> usize {
        let used = self.used(columns).max(1);
        let rows = self.lead_bound.div_ceil(used) + self.spare_rows;
        let wanted = (rows * used).max(self.lead_bound + self.spare_equations);
        wanted.min(self.lead_bound * used)
    }

    fn rows(&self, columns: usize) -> usize {
        self.equations(columns).div_ceil(self.used(columns).max(1))
    }

    /// The time for the largest system, in updates of an entry, which take two products.
    pub fn entries(&self, ring: &Ring, images: Images) -> usize {
        let lead_bound = self.lead_bound;
        let entries = |&degree: &usize| match self.eliminates {
            true => self.equations(degree).saturating_mul(lead_bound * lead_bound / 2),
            false => {
                let calls = (cost::RECURRENCE_CALLS_NS / (2.0 * ring.product_cost())) as usize;
                let row = self.used(degree) * (calls + lead_bound / 2);
                (lead_bound + self.rows(degree)).saturating_mul(row + 2 * lead_bound)
            }
        };
        images.degrees.iter().map(entries).max().unwrap_or(0)
    }

    /// A column of an image is hardly ever zero unless that of its factor is.
    pub fn precision(&self, ring: &Ring, images: Images) -> usize {
        if self.lead_bound == 0 {
            return self.bound + 1;
        }
        let columns = |image: &[u64]| {
            image
                .chunks_exact(ring.width)
                .filter(|term| !ring.is_zero(term))
                .count()
                .saturating_sub(1)
        };
        let proper = images.iter(ring).filter(|image| image.len() > ring.width);
        self.bound + 1 + self.rows(proper.map(columns).min().unwrap_or(1))
    }

    /// `series` has that of each image without its top column, at this search's precision or more.
    pub fn run<'a>(
        &self,
        ring: &Ring,
        series: impl ExactSizeIterator<Item = Rows<'a>> + Send,
    ) -> Fallible<Found> {
        let width = ring.width;
        let mut leads = Matrix::zeros(ring.arena(), self.lead_bound + 1, series.len() * width)?;
        let [degree, missing] = [0; 2].map(AtomicUsize::new);
        let work = self
            .lead_bound
            .saturating_pow(2)
            .saturating_mul(cost::RECURRENCE_COLUMNS * series.len());
        let tasks = leads.edit().column_chunks(width).zip(series);
        ring.for_each(work, tasks, |ring, ((_, mut lead), series)| {
            if series.row_len() > 0 {
                if let Some(own) = self.denominator(ring, lead.reborrow(), series)? {
                    degree.fetch_add(own, Relaxed);
                    return Ok(());
                }
                missing.fetch_add(1, Relaxed);
            }
            lead.reborrow().clear();
            ring.set_one(lead.row(0));
            Ok(())
        })?;
        leads.truncate(ring.trimmed_rows(leads.view()).count().max(1));
        if self.eliminates {
            let mut scales = ring.arena().copy(leads.view().row(0))?;
            ring.invert_all(&mut scales)?;
            leads = ring.scaled_columns(leads.view(), &scales)?;
        }
        Ok(Found { weights: leads, degree: degree.into_inner(), missing: missing.into_inner() })
    }

    /// Writes the least denominator to a column, and returns its degree.
    fn denominator(&self, ring: &Ring, out: RowsMut, series: Rows) -> Fallible<Option<usize>> {
        let packed = self.without_zero_columns(ring, series)?;
        let series = packed.as_ref().map_or(series, Matrix::view);
        let columns = ring.count(series.row_len());
        let end = series.count().min(self.bound + 1 + self.rows(columns));
        let window = series.rows(self.bound + 1 - self.lead_bound..end);
        match self.eliminates {
            true => elimination::least(ring, out, window, self.equations(columns)),
            false => {
                recurrence::shortest(ring, out, window.columns(0..self.used(columns) * ring.width))
            }
        }
    }

    /// The columns of a series that are not zero, unless the copy would not pay.
    fn without_zero_columns(&self, ring: &Ring, series: Rows) -> Fallible<Option<Matrix>> {
        let count = ring.count(series.row_len());
        if !series.row(0).contains(&0) {
            return Ok(None);
        }
        let mut columns = List::new(ring.arena())?;
        for column in 0..count {
            if columns.len() == self.used(count) {
                break;
            }
            if ring.column_of(series, column).iter().any(|term| !ring.is_zero(term)) {
                columns.push(ring.arena(), column)?;
            }
            ring.space.tick(20 * series.count())?;
        }
        let used = columns.len();
        if used == 0 || self.eliminates && 4 * used > 3 * count {
            return Ok(None);
        }
        let mut packed = Matrix::new(ring.arena(), series.count(), used * ring.width)?;
        for ((_, out), &column) in packed.edit().column_chunks(ring.width).zip(columns.iter()) {
            out.assign(ring.column_of(series, column));
        }
        Ok(Some(packed))
    }
}
