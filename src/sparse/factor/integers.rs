//! Integer coefficients. The pattern comes from Z[x], where Hilbert's theorem makes it likely to be
//! the true one even if every prime splits a factor.

use super::piece::{Piece, Verdict};
use super::remaindering::{IntegerPattern, small_point};
use super::split::{Attempt, Budget, divided};
use crate::arena::List;
use crate::error::Error;
use crate::field::{Random, working_primes};
use crate::integer::natural::bits;
use crate::integer::{Integers, content};
use crate::ring::Ring;
use crate::sparse::hensel::{Explicit, Frame, Pattern, lift_pattern};
use crate::terms::{Domain, Packing, Poly};
use crate::workspace::Workspace;
use crate::zx;

/// It has the quickest lanes, and is tried first for factors with few bits.
pub const QUICK_PRIME: u64 = (1 << 31) - 1;
const QUICK_BITS: usize = 24;
/// The bits of the values in a first point, and what each failure adds.
const POINT_BITS: usize = 8;
const POINT_BITS_STEP: usize = 5;

/// The primes for an attempt, if the factors are expected to have this many bits.
pub fn lifting_primes(attempt: usize, bits: usize) -> impl Iterator<Item = u64> {
    let quick = (attempt == 0 && bits <= QUICK_BITS).then_some(QUICK_PRIME);
    quick.into_iter().chain(working_primes().skip(attempt))
}

/// The factors of an image in Z[x]. None if its top coefficient is zero.
pub fn integer_pattern(
    space: &Workspace,
    image: &Integers,
    budget: Budget,
) -> Result<Option<IntegerPattern>, Error> {
    if image.lead().1.is_empty() {
        return Ok(None);
    }
    let poly = Poly::from_dense(space, Packing::new(1, image.count()), 0, image.0.view())?;
    let mut pieces = budget.factor(Domain::Integers(space), poly)?;
    let factors = pieces.drain().map(|piece| Ok((piece.poly.to_integers(space)?, piece.power)));
    Ok(Some(IntegerPattern {
        factors: List::try_collect(&space.arena, factors)?,
        content_bits: bits(&content(space, image.0.view().iter())?),
    }))
}

/// The irreducible factors of a square-free polynomial, if there is one variable.
pub fn factor_dense(space: &Workspace, a: &Poly) -> Result<Option<List<Piece>>, Error> {
    if a.variables() > 1 {
        return Ok(None);
    }
    let dense = a.to_integers(space)?;
    let factors = match zx::proper_factors(space, &dense)? {
        Some(factors) => factors,
        None => List::collect(&space.arena, [dense])?,
    };
    let piece = |factor: &Integers| {
        Ok(Piece::irreducible(Poly::from_dense(space, a.packing, 0, factor.0.view())?, 1))
    };
    Ok(Some(List::try_collect(&space.arena, factors.iter().map(piece))?))
}

/// For a normalized, square-free polynomial without contents, in two or more variables. None after bad luck.
pub fn split(
    space: &Workspace,
    a: &Poly,
    attempt: Attempt,
    budget: Budget,
) -> Result<Option<Verdict>, Error> {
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
    let Some(pattern) = integer_pattern(space, &image, budget)? else { return Ok(None) };
    if pattern.count() > pattern.factors.len() {
        return Ok(None);
    }
    if pattern.count() == 1 {
        return Ok(Some(Verdict::Irreducible));
    }
    let mut lift_modulo = |prime: &Ring, point: &[u64], pattern: &Pattern| {
        let frame = Frame { packing: a.packing, main, others: &others, point };
        let mut slicer = Explicit::new(prime, &a.modulo(prime)?, &frame)?;
        lift_pattern(prime, &mut slicer, &frame, pattern, &mut random)
    };
    let mut primes = lifting_primes(number, a.bits() / pattern.count());
    let mut next_prime = || Ok(primes.next().unwrap_or(QUICK_PRIME));
    pattern.lift(space, &point, &mut next_prime, &mut lift_modulo, &mut |mut candidates| {
        let divisors = List::collect(&space.arena, candidates.drain().map(|(divisor, _)| divisor))?;
        Ok(divided(Domain::Integers(space), a, divisors)?)
    })
}
