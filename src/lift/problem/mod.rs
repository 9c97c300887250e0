//! A lifting problem, and the checks that need no lifting.

mod images;

pub use images::{ImageGroup, Images};

use crate::arena::Block;
use crate::error::Error;
use crate::ring::Ring;
use crate::simd::Rows;

pub struct Problem<'a> {
    pub alpha: &'a [u64],
    /// A, cut to its true degrees.
    pub a: Rows<'a>,
    /// The leading coefficient of A in x, a polynomial in y.
    pub lead: Block,
    pub images: Images<'a>,
    /// A guess at the largest degree in y of a factor, which only saves time; or 0.
    pub likely_degree: usize,
    /// If a check at random points may replace the proof, it errs with a chance below 2^-this.
    pub check_bits: Option<u32>,
}

impl<'a> Problem<'a> {
    /// All entries are residues.
    pub fn new(
        ring: &Ring,
        alpha: &'a [u64],
        a: Rows<'a>,
        images: Images<'a>,
    ) -> Result<Self, Error> {
        images.check_degrees(ring)?;
        let a = ring.trimmed_block(a);
        if a.count() == 0 {
            return Err(Error::Zero);
        }
        let lead = ring.leading_coefficient(a)?;
        Ok(Self { alpha, a, lead, images, likely_degree: 0, check_bits: None })
    }

    pub fn dx(&self, ring: &Ring) -> usize {
        ring.count(self.a.row_len()) - 1
    }

    pub fn dy(&self) -> usize {
        self.a.count() - 1
    }

    /// lc(A) in powers of y - alpha, unless it is 1. It must not vanish at alpha, and the degrees of
    /// the images must sum to that of A.
    pub fn shifted_lead(&self, ring: &Ring) -> Result<Option<Block>, Error> {
        let degree = self.dx(ring);
        let lead = (!ring.is_one(&self.lead)).then(|| ring.shifted(&self.lead, self.alpha));
        let lead = lead.transpose()?;
        if lead.as_ref().is_some_and(|lead| !ring.require_unit(ring.at(lead, 0))) {
            return Err(match *self.alpha {
                [alpha] => Error::LeadingVanishes { degree, alpha },
                _ => Error::LeadingVanishesInField(degree),
            });
        }
        match self.images.total_degree() {
            images if images != degree => Err(Error::DegreeSum { images, a: degree }),
            _ => Ok(lead),
        }
    }
}
