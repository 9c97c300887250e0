//! Running sums over a finite field.

use super::sparse::{self, Sums};
use crate::arena::{Block, Fallible};
use crate::field::Modulus;
use crate::ring::Ring;
use crate::simd::Mode;
use crate::terms::poly::{Poly, copy_short};

struct FieldSums<'a> {
    ring: &'a Ring<'a>,
    coefficients: &'a [u64],
    products: Block,
}

impl<'a> FieldSums<'a> {
    fn new(ring: &'a Ring<'a>, poly: &'a Poly) -> Fallible<Self> {
        Ok(Self { ring, coefficients: poly.coefficients(), products: ring.take(poly.len())? })
    }
}

impl Sums for FieldSums<'_> {
    fn width(&self) -> usize {
        self.ring.width
    }

    /// A divisor is monic.
    fn divide(&mut self, quotient: &mut [u64], sum: &mut [u64]) -> Fallible<bool> {
        copy_short(quotient, sum);
        Ok(true)
    }

    fn subtract(&mut self, sums: &mut [u64], places: &[u32], factor: &[u64]) -> Fallible<()> {
        let ring = self.ring;
        let products = &mut self.products[..places.len() * ring.width];
        let last = &self.coefficients[self.coefficients.len() - products.len()..];
        ring.mul_range(products, last, factor, 0, Mode::Set)?;
        let zp: Modulus = **ring.zp;
        if ring.width == 1 {
            for (&place, &product) in places.iter().zip(products.iter()) {
                sums[place as usize] = zp.sub(sums[place as usize], product);
            }
            return Ok(());
        }
        for (&place, product) in places.iter().zip(products.chunks_exact(ring.width)) {
            let sum = ring.at_mut(sums, place as usize).iter_mut();
            sum.zip(product).for_each(|(sum, &word)| *sum = zp.sub(*sum, word));
        }
        Ok(())
    }
}

pub fn quotient(ring: &Ring, a: &Poly, divisor: &Poly, room: &mut usize) -> Fallible<Option<Poly>> {
    let sums = a.copy(ring.arena())?;
    sparse::quotient(ring.space, sums, divisor, &mut FieldSums::new(ring, divisor)?, room)
}

/// The terms of a * b, in no order, and some of them zero.
pub fn product(ring: &Ring, a: &Poly, b: &Poly) -> Fallible<Poly> {
    let mut terms =
        sparse::negated_product(ring.space, [a, b], ring.width, &mut FieldSums::new(ring, b)?)?;
    terms.coefficients_mut().iter_mut().for_each(|word| *word = ring.zp.neg(*word));
    Ok(terms)
}
