//! The methods. Each turns the rows of a monic series in y - alpha into those of its monic factors.

mod bernardin;
mod cubic;
mod newton;

pub use cubic::{OnSamples, Relaxed};

use super::plan::{DegreeSum, Goal, Method};
use super::problem::Images;
use crate::arena::Fallible;
use crate::ring::Ring;
use crate::simd::RowsMut;
use bernardin::Bernardin;
use cubic::Cubic;
use newton::Newton;

#[allow(clippy::large_enum_variant, reason = "a Box would abort without memory")]
pub enum Lifter {
    /// There is at most one image.
    Trivial,
    Cubic(Cubic),
    Bernardin(Bernardin),
    Newton(Newton),
}

impl Lifter {
    /// For monic images that are not constant, and their product. None if two share a factor.
    pub fn new(
        ring: &Ring,
        method: Method,
        images: Images,
        product: &[u64],
        goal: Goal,
    ) -> Fallible<Option<Self>> {
        if images.count() < 2 {
            return Ok(Some(Self::Trivial));
        }
        Ok(match goal.method(ring, method, images.count(), images.total_degree()) {
            Method::Auto | Method::Cubic => Cubic::new(ring, images, goal)?.map(Self::Cubic),
            Method::Bernardin => Bernardin::new(ring, images, product)?.map(Self::Bernardin),
            Method::Newton => Newton::new(ring, images)?.map(Self::Newton),
        })
    }

    /// Turns the rows of the series from `first` on into those of its factors.
    pub fn lift(&mut self, ring: &Ring, first: usize, rows: RowsMut) -> Fallible<DegreeSum> {
        match self {
            Self::Trivial => {}
            Self::Cubic(cubic) => return cubic.lift(ring, first, rows),
            Self::Bernardin(bernardin) => bernardin.lift(ring, first, rows)?,
            Self::Newton(newton) => newton.lift(ring, first, rows)?,
        }
        Ok(DegreeSum::Allowed)
    }
}
