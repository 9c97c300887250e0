//! Unknown leading coefficients, from little more precision than the factors have degree.
//!
//! A factor's leading coefficient u is the common denominator of the d columns of its series. Each
//! row past the factor's degree so gives d linear equations for u. The solution of least degree is
//! taken: a factor with a content would have had a smaller one.

use super::lifter::Lifter;
use super::scale_columns;
use crate::arena::{Fallible, List};
use crate::lift::images::Images;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};

pub struct Search {
    /// The degrees in y that a factor and its leading coefficient may have.
    bound: usize,
    lead_bound: usize,
    /// Rows beyond the fewest that can do. Sparse factors have fewer independent equations.
    spare_rows: usize,
}

pub struct Found {
    /// Column i is what series i is to be multiplied by. It starts with 1.
    pub weights: Matrix,
    /// The sum of their degrees, unless one was not found.
    degree: Option<usize>,
}

impl Found {
    /// What is left of the degree of lc(A), if they can all be right.
    pub fn content_degree(&self, lead_degree: usize) -> Option<usize> {
        lead_degree.checked_sub(self.degree?)
    }
}

impl Search {
    /// With `spare` thirds of the bound on a leading coefficient as spare rows.
    pub fn new(bound: usize, lead_degree: usize, spare: usize) -> Self {
        let lead_bound = bound.min(lead_degree);
        Self { bound, lead_bound, spare_rows: (spare * lead_bound).div_ceil(3) }
    }

    /// The rows of equations for a factor with this many columns that are not zero.
    fn rows(&self, columns: usize) -> usize {
        if self.lead_bound == 0 {
            return 0;
        }
        (self.lead_bound.div_ceil(columns.max(1)) + self.spare_rows).min(self.lead_bound)
    }

    /// About how many entries the elimination of the largest system updates.
    pub fn entries(&self, images: Images) -> usize {
        let equations = images.degrees.iter().map(|&degree| degree * self.rows(degree));
        equations.max().unwrap_or(0).saturating_mul(self.lead_bound * self.lead_bound / 2)
    }

    /// A column of an image is hardly ever zero unless that of its factor is.
    pub fn precision(&self, ring: &Ring, images: Images) -> usize {
        let columns = |image: &[u64]| {
            image.chunks_exact(ring.width).filter(|term| !ring.is_zero(term)).count() - 1
        };
        match self.lead_bound {
            0 => self.bound + 1,
            _ => self.bound + 1 + self.rows(images.iter(ring).map(columns).min().unwrap_or(1)),
        }
    }

    pub fn run(&self, ring: &Ring, images: Images, lifter: &Lifter) -> Fallible<Found> {
        let width = ring.width;
        let mut leads = Matrix::zeros(ring.arena(), self.lead_bound + 1, images.count() * width)?;
        let mut total = Some(0);
        for (i, &degree) in images.degrees.iter().enumerate() {
            let mut lead = leads.edit().columns(i * width..(i + 1) * width);
            let series = lifter.series(i).columns(0..degree * width);
            let packed = without_zero_columns(ring, series)?;
            let found = self.denominator(
                ring,
                lead.reborrow(),
                packed.as_ref().map_or(series, Matrix::view),
            )?;
            if found.is_none() {
                lead.reborrow().clear();
                ring.set_one(lead.row(0));
            }
            total = total.zip(found).map(|(total, degree)| total + degree);
        }
        let mut scales = ring.arena().copy(leads.view().row(0))?;
        ring.invert_all(&mut scales)?;
        let weights = scale_columns(ring, ring.trimmed_rows(leads.view()), &scales)?;
        Ok(Found { weights, degree: total })
    }

    /// Writes the least denominator to a column, and returns its degree.
    ///
    /// Row j from the end of the system is what y^j times the series has past the bound. The first
    /// that those before it eliminate gives the answer. A pivot's column then counts the use of its row.
    fn denominator(&self, ring: &Ring, mut out: RowsMut, series: Rows) -> Fallible<Option<usize>> {
        let width = ring.width;
        let rows = self.rows(ring.count(series.row_len())).min(series.count() - self.bound - 1);
        let len = rows * series.row_len();
        let padded = len.next_multiple_of(ring.zp.lanes());
        let mut system = Matrix::zeros(ring.arena(), self.lead_bound + 1, padded)?;
        let parts = system.edit().columns(0..len).column_chunks(series.row_len());
        for (first, (_, part)) in (self.bound + 1 - self.lead_bound..).zip(parts) {
            part.assign(series.rows(first..series.count()));
        }
        let mut columns = List::collect(ring.arena(), 0..ring.count(len))?;
        let mut elements = ring.take(2)?;
        // Each later row has been multiplied by all the pivots so far, whose product is `scale`.
        let (scale, pivot) = elements.split_at_mut(width);
        ring.set_one(scale);
        for degree in 0..=self.lead_bound {
            let (later, done) = system.edit().split_rows(self.lead_bound - degree);
            let row = done.into_row(0);
            let mut free = columns.iter().enumerate().skip(degree);
            let Some((index, &column)) = free.find(|&(_, &at)| !ring.is_zero(ring.at(row, at)))
            else {
                for (j, &column) in columns[..degree].iter().enumerate() {
                    out.row(j).copy_from_slice(ring.at(row, column));
                }
                out.row(degree).copy_from_slice(scale);
                return Ok(ring.retire_zero(out.row(0)).any().then_some(degree));
            };
            columns.swap(degree, index);
            pivot.copy_from_slice(ring.at(row, column));
            if ring.retire_zero(pivot).none() {
                break;
            }
            ring.zp.apply(ring.at_mut(row, column), scale, Mode::Add);
            ring.space.tick(4 * later.count() * len)?;
            ring.zp.eliminate_column(later, row, pivot, column);
            ring.zp.scale_pointwise(scale, pivot);
        }
        Ok(None)
    }
}

/// The columns of a series that are not zero, if they are few enough for the copy to pay.
fn without_zero_columns(ring: &Ring, series: Rows) -> Fallible<Option<Matrix>> {
    let count = ring.count(series.row_len());
    if !series.row(0).contains(&0) {
        return Ok(None);
    }
    let is_used =
        |&column: &usize| ring.column_of(series, column).iter().any(|term| !ring.is_zero(term));
    let used = (0..count).filter(is_used).count();
    if used == 0 || 4 * used > 3 * count {
        return Ok(None);
    }
    let mut packed = Matrix::new(ring.arena(), series.count(), used * ring.width)?;
    for ((_, out), column) in
        packed.edit().column_chunks(ring.width).zip((0..count).filter(is_used))
    {
        out.assign(ring.column_of(series, column));
    }
    Ok(Some(packed))
}
