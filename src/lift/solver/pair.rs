//! Both solutions for a pair of images from one quotient.
//!
//! With s h + t g = 1 and q = c s div g, the solution of sigma h + tau g = c is sigma = c s - q g
//! and tau = c t + q h.

use super::expansions::{expansion, partner, solve_directly};
use crate::arena::{Block, Fallible};
use crate::cost;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut, assign};
use crate::transform::Transform;

/// Finds sigma = c s mod g from the expansion of s / g, and then tau = (c - sigma h) / g.
pub struct Direct {
    images: [Block; 2],
    expansion: Block,
    /// The reciprocal of g, with deg h terms.
    reciprocal: Block,
}

impl Direct {
    pub fn new(ring: &Ring, [g, h]: [&[u64]; 2], s: &[u64]) -> Fallible<Self> {
        let [g_degree, h_degree] = [g, h].map(|image| ring.len(image) - 1);
        let reciprocal = ring.reciprocal(g, 2 * g_degree + h_degree - 1)?;
        Ok(Self {
            images: [ring.arena().copy(g)?, ring.arena().copy(h)?],
            expansion: expansion(ring, g_degree, s, &reciprocal)?,
            reciprocal: ring.arena().copy(&reciprocal[(2 * g_degree - 1) * ring.width..])?,
        })
    }

    /// Nanoseconds for a solution.
    pub fn cost(ring: &Ring, [g_degree, h_degree]: [usize; 2]) -> f64 {
        let products = |count: usize| count as f64 * ring.product_cost();
        let quotient = Transform::cost(ring, h_degree, h_degree, h_degree - 1..2 * h_degree - 1);
        let quotient =
            products(h_degree * h_degree / 2).min(cost::TRANSFORMS_PER_PRODUCT * quotient);
        products((2 * g_degree + h_degree) * g_degree) + quotient
    }

    /// `c` is destroyed. `scratch` has room for sigma.
    pub fn solve(
        &self,
        ring: &Ring,
        [sigma, tau]: [&mut [u64]; 2],
        c: &mut [u64],
        scratch: &mut [u64],
    ) -> Fallible<()> {
        let [g, h] = &self.images;
        solve_directly(ring, sigma, c, [g, &self.expansion], scratch)?;
        let top = &mut c[sigma.len()..];
        ring.mul_range(top, sigma, h, ring.len(sigma), Mode::Sub)?;
        ring.mul_range(tau, top, &self.reciprocal, ring.len(top) - 1, Mode::Set)
    }
}

/// Over Z_p, for low degrees. Row i holds both solutions for c = x^i, so one kernel finds any.
pub struct Tabulated(Matrix);

impl Tabulated {
    /// Whether a table for images of this `total` degree repays its set-up in `steps` solutions.
    pub fn pays(ring: &Ring, total: usize, steps: usize) -> bool {
        ring.is_base()
            && total <= cost::TABLE_ROWS_PER_STEP * steps.saturating_sub(2)
            && (total as f64).powi(2) * ring.product_cost() <= cost::MAX_TABLE_SOLUTION_NS
    }

    /// Builds the table. From one row to the next, (sigma, tau) becomes (x sigma - q g, x tau + q
    /// h), where q is the top coefficient of sigma, which is the next term of s / g.
    pub fn new(ring: &Ring, [g, h]: [&[u64]; 2], s: &[u64]) -> Fallible<Self> {
        let split = g.len() - 1;
        let total = split + h.len() - 1;
        let reciprocal = ring.reciprocal(g, total)?;
        let quotients = ring.reversed(&expansion(ring, split, s, &reciprocal)?[1..])?;
        let mut change = ring.take(total)?;
        assign(&mut change[..split], &ring.negated(g)?);
        assign(&mut change[split..], h);
        // The shift of a row takes the top of the first solution, which is q, into the second.
        change[split] = ring.zp.sub(change[split], 1);

        let mut table = Matrix::new(ring.arena(), total, total)?;
        let (first, mut later) = table.edit().split_rows(1);
        let mut previous = first.into_row(0);
        assign(&mut previous[..split], s);
        assign(&mut previous[split..], &partner(ring, s, h, split, &reciprocal)?);
        let weights = ring.column(&quotients).into();
        ring.zp.matrix_product(later.reborrow(), weights, Rows::single(&change), Mode::Set);
        for row in later.into_rows() {
            ring.zp.apply(&mut row[1..], &previous[..total - 1], Mode::Add);
            previous = row;
        }
        Ok(Self(table))
    }

    pub fn solve(
        &self,
        ring: &Ring,
        [sigma, tau]: [&mut [u64]; 2],
        c: &[u64],
        scratch: &mut [u64],
    ) {
        let both = &mut scratch[..c.len()];
        ring.zp.matrix_product(
            RowsMut::single(both),
            Rows::single(c).into(),
            self.0.view(),
            Mode::Set,
        );
        let (first, second) = both.split_at(sigma.len());
        sigma.copy_from_slice(first);
        tau.copy_from_slice(second);
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Role, Spectral};
    use super::*;
    use crate::arena::Source;
    use crate::simd::Zp;
    use crate::testing::{Random, isas};
    use crate::workspace::Workspace;

    /// Degrees at a power of two, on either side of one, and far apart.
    const DEGREES: [[usize; 2]; 9] =
        [[1, 1], [1, 24], [24, 25], [32, 32], [31, 64], [64, 5], [65, 65], [3, 200], [150, 129]];

    fn assert_solves(ring: &Ring, degrees: [usize; 2]) {
        let mut random = Random(1);
        let mut residues = |len| random.residues(ring.zp.value(), len);
        let ([g, h], found) = loop {
            let [g, h] = degrees.map(|degree| [residues(degree), vec![1]].concat());
            let residue = ring.div_rem(&h, &g).unwrap().1;
            if let Some(found) = ring.scaled_inverse(&g, &residue).unwrap() {
                break ([g, h], found);
            }
        };
        let s = ring.mul(&found.cofactor, &ring.inverse(&found.remainder).unwrap()).unwrap();
        let planted = degrees.map(residues);
        let mut c = ring.mul(&planted[0], &h).unwrap().to_vec();
        ring.mul_range(&mut c, &planted[1], &g, 0, Mode::Add).unwrap();

        let [mut sigma, mut tau] = degrees.map(|degree| vec![0; degree]);
        let spectral = Spectral::new(ring, [&g, &h], &s).unwrap();
        spectral.solve(ring, [&mut sigma, &mut tau], &mut c.clone(), &Role::Alone).unwrap();
        assert_eq!([sigma, tau], planted, "by transforms");

        let [mut sigma, mut tau] = degrees.map(|degree| vec![0; degree]);
        let table = Tabulated::new(ring, [&g, &h], &s).unwrap();
        table.solve(ring, [&mut sigma, &mut tau], &c, &mut vec![0; c.len()]);
        assert_eq!([sigma, tau], planted, "by a table");

        let [mut sigma, mut tau] = degrees.map(|degree| vec![0; degree]);
        let direct = Direct::new(ring, [&g, &h], &s).unwrap();
        direct.solve(ring, [&mut sigma, &mut tau], &mut c, &mut vec![0; degrees[0]]).unwrap();
        assert_eq!([sigma, tau], planted, "directly");
    }

    #[test]
    fn all_ways_recover_planted_solutions() {
        for isa in isas() {
            let space = Workspace::new(isa, Source::Global).unwrap();
            for p in [2, (1 << 31) - 1, u64::MAX - 58] {
                let zp = Zp::new(p, isa);
                for degrees in DEGREES {
                    assert_solves(&Ring::new(&space, &zp), degrees);
                }
            }
        }
    }
}
