//! Products and exact quotients of polynomials that fill much of their box of exponents. Kronecker's
//! substitution gives them one variable, where transforms apply. Over Z they are found modulo primes,
//! until a bound on the coefficients shows that the identity holds over Z.

use super::integers::carry_bits;
use crate::arena::{Block, Fallible, List};
use crate::field::working_primes;
use crate::integer::{Remainders, residues};
use crate::ring::Ring;
use crate::simd::Zp;
use crate::terms::packing::Packing;
use crate::terms::poly::{Poly, copy_short};
use crate::workspace::Workspace;

/// The monomials of a box, if they are fewer than 2^64.
pub fn box_size(degrees: &[usize]) -> usize {
    degrees.iter().fold(1, |size, degree| size.saturating_mul(degree + 1))
}

pub struct Kronecker<'a> {
    space: &'a Workspace,
    /// The power of the one variable that stands for each.
    strides: List<usize>,
    /// Each monomial that the result may have, in descending order, and its power.
    result: Poly,
}

impl<'a> Kronecker<'a> {
    /// For a product of the `whole` degrees, where the polynomial to be found has those of the `result`.
    pub fn new(
        space: &'a Workspace,
        packing: Packing,
        whole: &[usize],
        result: &[usize],
    ) -> Fallible<Self> {
        let arena = &space.arena;
        let mut strides = List::filled(arena, whole.len(), 1)?;
        (1..whole.len()).rev().for_each(|j| strides[j - 1] = strides[j] * (whole[j] + 1));
        let mut all = Poly::new(arena, packing, 1, box_size(result))?;
        let mut monomial = arena.zeros(packing.words)?;
        all.push(arena, &monomial, &[0])?;
        for (variable, &degree) in result.iter().enumerate().rev() {
            let count = all.len();
            for term in 0..degree * count {
                copy_short(&mut monomial, all.monomial(term));
                packing.field(variable).add(&mut monomial, 1);
                all.push(arena, &monomial, &[all.coefficient(term)[0] + strides[variable] as u64])?;
                space.tick(20)?;
            }
        }
        let result = all.selected(space, (0..all.len()).rev())?;
        Ok(Self { space, strides, result })
    }

    /// The power of each term.
    fn places(&self, poly: &Poly) -> Fallible<List<usize>> {
        let mut places = List::filled(&self.space.arena, poly.len(), 0)?;
        for (variable, &stride) in self.strides.iter().enumerate() {
            poly.zip_exponents(variable, &mut places, |place, exponent| {
                *place += exponent * stride
            });
            self.space.tick(5 * poly.len())?;
        }
        Ok(places)
    }

    /// The coefficients of the result over a field, from those of the operands. None if `operation`
    /// fails, or gives a term outside of the result's box.
    fn apply(
        &self,
        ring: &Ring,
        operands: [(&[usize], &[u64]); 2],
        operation: impl Fn(&[u64], &[u64]) -> Fallible<Option<Block>>,
    ) -> Fallible<Option<Block>> {
        let flatten = |(places, coefficients): (&[usize], &[u64])| {
            let mut flat = ring.zeros(places[0] + 1)?;
            for (&place, coefficient) in places.iter().zip(coefficients.chunks_exact(ring.width)) {
                copy_short(ring.at_mut(&mut flat, place), coefficient);
            }
            Ok(flat)
        };
        let Some(mut flat) = operation(&flatten(operands[0])?, &flatten(operands[1])?)? else {
            return Ok(None);
        };
        let mut coefficients = ring.zeros(self.result.len())?;
        for (out, &place) in
            coefficients.chunks_exact_mut(ring.width).zip(self.result.coefficients())
        {
            if let Some(own) =
                flat.get_mut(place as usize * ring.width..(place as usize + 1) * ring.width)
            {
                out.iter_mut().zip(own).for_each(|(out, own)| *out = std::mem::take(own));
            }
        }
        Ok(ring.is_zero(&flat).then_some(coefficients))
    }

    /// a * b, or else a / b, over a field. Some of the terms are zero.
    pub fn over_field(
        mut self,
        ring: &Ring,
        [a, b]: [&Poly; 2],
        divides: bool,
    ) -> Fallible<Option<Poly>> {
        let places = [self.places(a)?, self.places(b)?];
        let operands = [(&places[0][..], a.coefficients()), (&places[1][..], b.coefficients())];
        let Some(found) = self.apply(ring, operands, |a, b| operate(ring, a, b, divides))? else {
            return Ok(None);
        };
        self.result.set_coefficients(found, ring.width);
        Ok(Some(self.result))
    }

    /// As `over_field`. A divisor is primitive, so a quotient that is not integral fails modulo a prime.
    pub fn over_z(mut self, [a, b]: [&Poly; 2], divides: bool) -> Fallible<Option<Poly>> {
        let space = self.space;
        let places = [self.places(a)?, self.places(b)?];
        // With b as one factor, a coefficient of the product has so many bits more than the other has.
        let gain = b.bits() + carry_bits(b.len()) + 2;
        let (least_bits, margin) =
            if divides { (a.bits() + 2, gain) } else { (a.bits() + gain, 0) };
        let mut known = Remainders::new(space, self.result.len())?;
        for p in working_primes() {
            let zp = Zp::new(p, space.isa);
            let prime = &Ring::new(space, &zp);
            let images = [residues(prime, a.rows())?, residues(prime, b.rows())?];
            if images[1][0] == 0 {
                continue;
            }
            let operands = [(&places[0][..], &images[0][..]), (&places[1][..], &images[1][..])];
            let Some(found) = self.apply(prime, operands, |a, b| operate(prime, a, b, divides))?
            else {
                break;
            };
            known.include(prime, &found)?;
            if known.bits() >= least_bits
                && let Some(integers) = known.integers(space, margin)?
            {
                self.result.set_integers(space, integers.0.view())?;
                return Ok(Some(self.result));
            }
        }
        Ok(None)
    }
}

fn operate(ring: &Ring, a: &[u64], b: &[u64], divides: bool) -> Fallible<Option<Block>> {
    if divides { ring.exact_quotient(a, b) } else { ring.mul(a, b).map(Some) }
}
