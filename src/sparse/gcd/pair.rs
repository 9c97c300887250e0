//! Two polynomials A and B, graded so that a single term of A has the highest level.
//!
//! Let G be their gcd, and g the monic gcd of their images in z. No monomial divides A or B, so G is 1 or
//! has more than one level. Its leading coefficient in z is a monomial, which vanishes at no point. So g
//! has at least the degree of G, and a common divisor with the degree of g is G. At all but a few points,
//! lc(A) g, A / g and B / g are the images of G and of its cofactors, each times a term.
//!
//! If several terms tie for the highest level, the same holds once A and B have no content in z. The three
//! are then multiplied by contents, not by terms.

use super::content::split_content;
use crate::arena::{Fallible, List};
use crate::cost;
use crate::error::Error;
use crate::terms::{Domain, Levels, Poly, isolating_weights};
use crate::workspace::Workspace;

pub struct Pair<'a> {
    pub polys: [&'a Poly; 2],
    pub weights: List<i64>,
    pub levels: [Levels; 2],
    /// The degrees of A and B, whichever is the higher. They bound those of all three polynomials.
    pub degrees: List<usize>,
    /// A variable whose exponent follows from the level and the other exponents.
    pub implied: usize,
    /// The first term of A with the highest level, if there are several.
    pub tie: Option<usize>,
}

impl<'a> Pair<'a> {
    pub fn new(space: &Workspace, polys: [&'a Poly; 2], degrees: List<usize>) -> Fallible<Self> {
        // More levels make each polynomial to interpolate shorter, and each gcd longer.
        let spread =
            (cost::GCD_LEVELS_SQUARED_PER_TERM * (polys[0].len() + polys[1].len())).isqrt();
        let (weights, own) =
            isolating_weights(space, polys[0], &degrees, spread.max(cost::LEAST_GCD_LEVELS))?;
        let levels = [own, Levels::new(space, polys[1], &weights)?];
        let weighted = (0..degrees.len()).filter(|&variable| weights[variable] != 0);
        let implied = weighted.max_by_key(|&variable| degrees[variable]).unwrap_or(0);
        let top = |index: usize| levels[0].terms_at(levels[0].highest).nth(index);
        let tie = top(1).and_then(|_| top(0));
        Ok(Self { polys, weights, levels, degrees, implied, tie })
    }

    /// The content in z and the primitive part, if there is a tie, and that content is not a term.
    pub fn split_content(&self, domain: Domain, poly: &Poly) -> Result<Option<[Poly; 2]>, Error> {
        if self.tie.is_none() {
            return Ok(None);
        }
        let level = |exponents: &[u64]| {
            let each = exponents.iter().zip(self.weights.iter());
            each.map(|(&exponent, weight)| exponent as i64 * weight).sum::<i64>() as u64
        };
        split_content(domain, poly, poly.classes(domain.space(), level)?)
    }

    /// The variables, if there are just two, and A and B fill much of their plane.
    pub fn dense_plane(&self) -> Option<[usize; 2]> {
        let mut used = (0..self.degrees.len()).filter(|&variable| self.degrees[variable] > 0);
        let (Some(x), Some(y), None) = (used.next(), used.next(), used.next()) else { return None };
        let places = (self.degrees[x] + 1).saturating_mul(self.degrees[y] + 1);
        (places / cost::LIFTED_GCD_PLACES_PER_TERM < self.polys[1].len()).then_some([x, y])
    }

    /// Gives each term the exponent of the implied variable. The polynomials between the `bounds` have
    /// consecutive levels, up to the `highest`. Returns whether each is an integer within the degree.
    pub fn complete(
        &self,
        space: &Workspace,
        terms: &mut Poly,
        bounds: &[usize],
        highest: i64,
    ) -> Fallible<bool> {
        let partial = Levels::new(space, terms, &self.weights)?;
        let (field, weight) = (terms.packing.field(self.implied), self.weights[self.implied]);
        for (span, level) in bounds.windows(2).rev().zip((0..).map(|below| highest - below)) {
            for term in span[0]..span[1] {
                let missing = level - partial.each[term];
                if missing % weight != 0
                    || !(0..=self.degrees[self.implied] as i64).contains(&(missing / weight))
                {
                    return Ok(false);
                }
                field.add(terms.monomial_mut(term), (missing / weight) as usize);
            }
        }
        Ok(true)
    }
}
