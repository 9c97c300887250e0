//! Integer coefficients. The pattern comes from Z[x], where Hilbert's theorem makes it likely to be
//! the true one even if every prime splits a factor.

use super::domain::{Attempt, Budget, Domain, Split};
use super::driver::factor_pieces;
use super::piece::Piece;
use super::remaindering::{IntegerPattern, small_point};
use crate::arena::{Fallible, List};
use crate::error::Error;
use crate::field::{Random, working_primes};
use crate::integer::natural::{bits, div_rem};
use crate::integer::{Integers, content};
use crate::ring::{Matrix, Ring};
use crate::simd::{Zp, assign};
use crate::sparse::hensel::{Explicit, Frame, Pattern, lift_pattern};
use crate::terms::{Packing, Poly};
use crate::workspace::Workspace;
use crate::zx;

/// It has the quickest lanes, and is tried first for factors with few bits.
const QUICK_PRIME: u64 = (1 << 31) - 1;
const QUICK_BITS: usize = 24;
/// The bits of the values in a first point, and what each failure adds.
const POINT_BITS: usize = 8;
const POINT_BITS_STEP: usize = 5;

pub struct OverZ<'a>(pub &'a Workspace);

impl OverZ<'_> {
    /// The primes for an attempt, if the factors are expected to have this many bits.
    pub fn primes(attempt: usize, bits: usize) -> impl Iterator<Item = u64> {
        let quick = (attempt == 0 && bits <= QUICK_BITS).then_some(QUICK_PRIME);
        quick.into_iter().chain(working_primes().skip(attempt))
    }

    /// None if the top coefficient of the image is zero.
    pub fn pattern_of(&self, image: &Integers) -> Result<Option<IntegerPattern>, Error> {
        let space = self.0;
        if image.lead().1.is_empty() {
            return Ok(None);
        }
        let poly = Poly::from_dense(space, Packing::new(1, image.count()), 0, image.0.view())?;
        let mut pieces = factor_pieces(self, List::collect(&space.arena, [Piece::open(poly, 1)])?)?;
        let factors = pieces.drain().map(|piece| Ok((piece.poly.to_integers(space)?, piece.power)));
        Ok(Some(IntegerPattern {
            factors: List::try_collect(&space.arena, factors)?,
            content_bits: bits(&content(space, image.0.view())?),
        }))
    }

    /// For a polynomial in one variable that has repeated factors.
    fn by_square_free_part(
        &self,
        a: &Poly,
        repeated: &Integers,
        budget: Budget,
    ) -> Result<List<Piece>, Error> {
        let mut rest = Poly::from_dense(self.0, a.packing, 0, repeated.0.view())?;
        self.normalize(&mut rest)?;
        let part = self.quotient(a, &rest, usize::MAX)?.expect("a gcd divides");
        let mut pieces = budget.factor(self, part)?;
        for piece in pieces.iter_mut() {
            piece.power += self.divide_out(&mut rest, &piece.poly, usize::MAX)?;
        }
        Ok(pieces)
    }
}

impl Domain for OverZ<'_> {
    fn space(&self) -> &Workspace {
        self.0
    }

    fn characteristic(&self) -> u64 {
        0
    }

    fn normalize(&self, poly: &mut Poly) -> Fallible<()> {
        let content = content(self.0, poly.rows())?;
        let sign = poly.coefficient(0)[0];
        let width = poly.width;
        if sign == 1 || *content != [1] {
            for row in poly.coefficients_mut().chunks_exact_mut(width) {
                row[0] ^= sign;
                if *content != [1] {
                    let quotient = div_rem(self.0, &row[1..], &content)?.0;
                    assign(&mut row[1..], &quotient);
                }
            }
        }
        if width > 2 && poly.rows().iter().all(|row| row[width - 1] == 0) {
            poly.set_integers(self.0, Matrix::copy(&self.0.arena, poly.rows())?.view())?;
        }
        Ok(())
    }

    fn take_roots(&self, _: &mut Poly) -> Fallible<()> {
        unreachable!("the characteristic is 0")
    }

    fn quotient(&self, a: &Poly, divisor: &Poly, most_terms: usize) -> Fallible<Option<Poly>> {
        a.integer_quotient(self.0, divisor, most_terms)
    }

    fn factor_dense(&self, a: &Poly, budget: Budget) -> Result<Option<List<Piece>>, Error> {
        let space = self.0;
        if a.variables() > 1 {
            return Ok(None);
        }
        let dense = a.to_integers(space)?;
        let zp = Zp::new(QUICK_PRIME, space.isa);
        if zx::square_free_image(&Ring::new(space, &zp), &dense)?.is_none() {
            let repeated = zx::gcd(space, a.to_integers(space)?, dense.derivative(space)?)?;
            if repeated.count() > 1 {
                return self.by_square_free_part(a, &repeated, budget).map(Some);
            }
        }
        let factors = match zx::proper_factors(space, &dense)? {
            Some(factors) => factors,
            None => List::collect(&space.arena, [dense])?,
        };
        let piece = |factor: &Integers| {
            Ok(Piece::irreducible(Poly::from_dense(space, a.packing, 0, factor.0.view())?, 1))
        };
        Ok(Some(List::try_collect(&space.arena, factors.iter().map(piece))?))
    }

    fn split(&self, a: &Poly, attempt: Attempt) -> Result<Option<Split>, Error> {
        let space = self.0;
        let Attempt { main, number } = attempt;
        let mut random = Random(number as u64);
        let others =
            List::collect(&space.arena, (0..a.variables()).filter(|&variable| variable != main))?;
        let point = small_point(
            space,
            a.variables(),
            &others,
            POINT_BITS + POINT_BITS_STEP * number,
            &mut random,
        )?;
        let image = a.integer_image(space, &point, main)?;
        let Some(pattern) = self.pattern_of(&image)? else { return Ok(None) };
        if pattern.count() == 1 {
            return Ok(Some(Split::none(space)?));
        }
        let mut lift_modulo = |prime: &Ring, point: &[u64], pattern: &Pattern| {
            let frame = Frame { packing: a.packing, main, others: &others, point };
            let mut slicer = Explicit::new(prime, &a.modulo(prime)?, &frame)?;
            lift_pattern(prime, &mut slicer, &frame, pattern, true, &mut random)
        };
        let mut primes = Self::primes(number, a.bits() / pattern.count());
        let mut next_prime = || Ok(primes.next().unwrap_or(QUICK_PRIME));
        pattern.lift(space, &point, &mut next_prime, &mut lift_modulo, &mut |candidates| {
            Ok(self.divided(a, candidates)?)
        })
    }

    fn with_image(
        &self,
        a: &Poly,
        attempt: Attempt,
        look: &mut dyn FnMut(&Ring, &Poly) -> Fallible<()>,
    ) -> Fallible<()> {
        let zp = Zp::new(Self::primes(attempt.number, 0).next().unwrap_or(QUICK_PRIME), self.0.isa);
        let prime = &Ring::new(self.0, &zp);
        look(prime, &a.modulo(prime)?)
    }
}
