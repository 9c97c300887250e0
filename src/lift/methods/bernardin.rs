//! Bernardin's quartic lifter: algorithms 1 to 3 of Monagan and Paluck. It is kept plain, as the
//! reference for the other methods.

use crate::arena::{Block, Fallible, List};
use crate::lift::problem::Images;
use crate::lift::solver::Solver;
use crate::ring::Ring;
use crate::simd::{Mode, RowsMut};

/// A factor f_i and the product f_1 ... f_i, each as its coefficients of (y - alpha)^k.
struct Link {
    factor: List<Block>,
    product: List<Block>,
}

pub struct Bernardin {
    chain: List<Link>,
    solver: Solver,
}

impl Bernardin {
    /// Returns a lifter for two or more monic, non-constant images, or None unless pairwise
    /// coprime.
    pub fn new(ring: &Ring, images: Images, product: &[u64]) -> Fallible<Option<Self>> {
        let arena = ring.arena();
        let mut chain = List::<Link>::new(ring.arena())?;
        for image in images.iter(ring) {
            let product = chain
                .last()
                .map_or_else(|| arena.copy(image), |link| ring.mul(&link.product[0], image))?;
            let factor = List::collect(arena, [arena.copy(image)?])?;
            let product = List::collect(arena, [product])?;
            chain.push(arena, Link { factor, product })?;
        }
        // A forecast of 0 steps keeps the reference from solvers with a costly set-up.
        Ok(Solver::new(ring, images, product, 0)?.map(|solver| Self { chain, solver }))
    }

    /// Turns rows `first`.. of the monic series into those of its factors.
    pub fn lift(&mut self, ring: &Ring, first: usize, rows: RowsMut) -> Fallible<()> {
        for (k, row) in (first..).zip(rows.into_rows()) {
            ring.zp.apply(row, self.extract(ring, k)?, Mode::Sub);
            ring.space.tick(k * row.len() * 16)?;
            self.solver.solve(ring, row)?;
            self.update(ring, k, row)?;
        }
        Ok(())
    }

    /// Algorithm 2: the coefficient of (y - alpha)^k in each product of the factors so far.
    fn extract(&mut self, ring: &Ring, k: usize) -> Fallible<&[u64]> {
        for i in 0..self.chain.len() {
            let mut sum = ring.zeros(ring.len(&self.chain[i].product[0]) - 1)?;
            if i > 0 {
                for (j, term) in self.chain[i].factor.iter().enumerate() {
                    ring.mul_range(
                        &mut sum,
                        term,
                        &self.chain[i - 1].product[k - j],
                        0,
                        Mode::Add,
                    )?;
                }
            }
            self.chain[i].product.push(ring.arena(), sum)?;
        }
        Ok(&self.chain[self.chain.len() - 1].product[k])
    }

    /// Algorithm 3: adds the new terms to the factors, and what follows from them to the products.
    fn update(&mut self, ring: &Ring, k: usize, sigmas: &[u64]) -> Fallible<()> {
        let mut increment = ring.take(0)?;
        let mut before = ring.one()?;
        for Link { factor, product } in self.chain.iter_mut() {
            let sigma = &sigmas[increment.len()..product[k].len()];
            let mut next = ring.mul(sigma, &before)?;
            ring.mul_range(&mut next, &increment, &factor[0], 0, Mode::Add)?;
            ring.zp.apply(&mut product[k], &next, Mode::Add);
            factor.push(ring.arena(), ring.arena().copy(ring.trimmed(sigma))?)?;
            increment = next;
            before = ring.arena().copy(&product[0])?;
        }
        Ok(())
    }
}
