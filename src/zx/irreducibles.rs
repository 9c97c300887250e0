//! The irreducible factors of a square-free polynomial in Z[x].

use super::factors::{lift_to_factors, small_candidates};
use super::knapsack::Knapsack;
use super::kronecker::is_product;
use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::factor::factor_square_free;
use crate::field::is_prime;
use crate::integer::Integers;
use crate::lift::Images;
use crate::ring::Ring;
use crate::simd::Zp;
use crate::workspace::Workspace;

/// Small primes have quick Frobenius maps, and from here on few divide a discriminant.
const FIRST_PRIME: u64 = 29;
/// A further prime is tried for each so many local factors, up to `MAX_PRIMES` in all.
const FACTORS_PER_PRIME: usize = 28;
const MAX_PRIMES: usize = 3;

/// The image modulo this prime, if it keeps the degree and is square-free.
fn square_free_image(prime: &Ring, a: &Integers) -> Fallible<Option<Block>> {
    let image = a.residues(prime)?;
    Ok((!prime.is_zero(prime.top(&image)) && prime.is_square_free(&image)?).then_some(image))
}

/// A prime that keeps A square-free, and A's monic factors modulo it.
fn fewest_local_factors(space: &Workspace, a: &Integers) -> Fallible<(Zp, List<Block>)> {
    let mut best: Option<(Zp, List<Block>)> = None;
    let mut tried = 0;
    for p in (FIRST_PRIME..).filter(|&p| is_prime(p)) {
        let zp = Zp::new(p, space.isa);
        let prime = &Ring::new(space, &zp);
        let Some(image) = square_free_image(prime, a)? else { continue };
        let factors = factor_square_free(prime, &prime.monic(&image)?)?;
        let local = best.filter(|best| best.1.len() <= factors.len()).unwrap_or((zp, factors));
        tried += 1;
        if tried == MAX_PRIMES || local.1.len() < tried * FACTORS_PER_PRIME {
            return Ok(local);
        }
        best = Some(local);
    }
    unreachable!("only finitely many primes divide the discriminant")
}

/// All the factors, if some local ones are small factors on their own. Those stay out of the lattice.
fn with_small_factors(
    prime: &Ring,
    a: &Integers,
    images: Images,
) -> Result<Option<List<Integers>>, Error> {
    let space = prime.space;
    let (mut factors, unended) = small_candidates(prime, a, images)?;
    if factors.is_empty() || unended.is_empty() {
        return Ok((unended.is_empty() && is_product(space, a, &factors)?).then_some(factors));
    }
    let spans = List::collect(&space.arena, images.spans(prime))?;
    let times =
        |product: Block, &index: &usize| prime.mul(&product, &images.words[spans[index].clone()]);
    let large = unended.iter().try_fold(prime.one()?, times)?;
    let small = prime.div_rem(&images.product(prime)?, &large)?.0;
    let (words, degrees) = Images::join(prime, &[small, large])?;
    let halves = lift_to_factors(prime, a, Images { words: &words, degrees: &degrees })?;
    let Some(mut halves) = halves else { return Ok(None) };
    if !is_product(space, &halves[0], &factors)? {
        return Ok(None);
    }
    match proper_factors(space, &halves[1])? {
        Some(mut others) => {
            others.drain().try_for_each(|other| factors.push(&space.arena, other))?
        }
        None => halves.drain().skip(1).try_for_each(|rest| factors.push(&space.arena, rest))?,
    }
    Ok(Some(factors))
}

/// For a primitive, square-free A with a positive leading coefficient, which x does not divide.
/// None if it is irreducible.
pub fn proper_factors(space: &Workspace, a: &Integers) -> Result<Option<List<Integers>>, Error> {
    let (zp, local) = fewest_local_factors(space, a)?;
    if local.len() == 1 {
        return Ok(None);
    }
    let prime = &Ring::new(space, &zp);
    let (words, degrees) = Images::join(prime, &local)?;
    let images = Images { words: &words, degrees: &degrees };
    if local.len() >= FACTORS_PER_PRIME
        && let Some(factors) = with_small_factors(prime, a, images)?
    {
        return Ok(Some(factors));
    }
    let mut knapsack = Knapsack::new(prime, a, images)?;
    loop {
        // Each factor is a union of classes. So if they all lift, they are irreducible.
        let classes = knapsack.next_classes()?;
        let count = classes.iter().max().map_or(0, |last| last + 1);
        if count == 1 {
            return Ok(None);
        }
        let product = |class: usize| {
            let mut members = local.iter().zip(classes.iter()).filter(|(_, own)| **own == class);
            members.try_fold(prime.one()?, |product, (factor, _)| prime.mul(&product, factor))
        };
        let (words, degrees) =
            Images::join(prime, &List::try_collect(&space.arena, (0..count).map(product))?)?;
        if let Some(factors) =
            lift_to_factors(prime, a, Images { words: &words, degrees: &degrees })?
        {
            return Ok(Some(factors));
        }
    }
}
