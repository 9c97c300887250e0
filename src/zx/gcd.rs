//! The greatest common divisor in Z[x], from its images modulo primes. No image's degree is too
//! low, so a candidate of that degree is the gcd if it divides both polynomials.

use super::division::divides;
use super::factors::lift_to_factors;
use super::kronecker::add_multiple;
use crate::cost::MAX_GCD_PRIMES;
use crate::error::Error;
use crate::field::working_primes;
use crate::integer::{self, Integers, Radix, Remainders};
use crate::lift::Images;
use crate::ring::Ring;
use crate::simd::Zp;
use crate::workspace::Workspace;

/// A candidate is tried once its coefficients are this many bits short of their modulus.
const MARGIN: usize = 10;

/// With its content, and a positive leading coefficient.
pub fn gcd(space: &Workspace, mut a: Integers, mut b: Integers) -> Result<Integers, Error> {
    if a.count() < b.count() {
        (a, b) = (b, a);
    }
    if a.count() == 0 {
        return Ok(a);
    }
    let mut content = a.make_primitive(space)?.1;
    if b.count() > 0 {
        content = integer::gcd(space, &content, &b.make_primitive(space)?.1)?;
        a = primitive_gcd(space, &a, &b)?;
    }
    if *content == [1] {
        return Ok(a);
    }
    let binary = Radix::binary(space);
    let limbs = a.limbs() + content.len();
    let mut scaled = Integers::zeros(space, a.count(), limbs)?;
    for (index, (negative, magnitude)) in a.iter().enumerate() {
        scaled.set(index, negative, &binary.mul(magnitude, &content, limbs)?);
    }
    Ok(scaled)
}

/// For primitive a and b, b of at most the degree of a. It takes as many primes as the gcd's own
/// size needs. If those are many, lifting one image is quicker.
fn primitive_gcd(space: &Workspace, a: &Integers, b: &Integers) -> Result<Integers, Error> {
    // A multiple of the gcd's leading coefficient.
    let lead = integer::gcd(space, a.lead().1, b.lead().1)?;
    let mut known = Remainders::new(space, b.count())?;
    // An unlucky prime divides a leading coefficient or the resultant of the cofactors, so there is
    // at most one for each 49 bits of those.
    for (index, p) in working_primes().enumerate() {
        let zp = Zp::new(p, space.isa);
        let prime = &Ring::new(space, &zp);
        let [a_image, b_image] = [a.residues(prime)?, b.residues(prime)?];
        if prime.is_zero(prime.top(&a_image)) || prime.is_zero(prime.top(&b_image)) {
            continue;
        }
        let common = prime.gcd(&a_image, &b_image)?;
        if common.len() == 1 {
            let mut one = Integers::zeros(space, 1, 1)?;
            one.set(0, false, &[1]);
            return Ok(one);
        }
        // The primes with the higher degree were unlucky.
        if common.len() > known.count() {
            continue;
        }
        if common.len() < known.count() {
            known = Remainders::new(space, common.len())?;
        }
        if index >= MAX_GCD_PRIMES {
            match lifted_gcd(prime, a, b, &common)? {
                Some(divisor) => return Ok(divisor),
                None => continue,
            }
        }
        known.include(prime, &common)?;
        let Some(mut divisor) = known.primitive(space, &lead, MARGIN)? else { continue };
        divisor.make_primitive(space)?;
        if divides(space, &divisor, b)? && divides(space, &divisor, a)? {
            return Ok(divisor);
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// The gcd whose image is `common`. None if the prime is unlucky.
fn lifted_gcd(
    prime: &Ring,
    a: &Integers,
    b: &Integers,
    common: &[u64],
) -> Result<Option<Integers>, Error> {
    let space = prime.space;
    // The gcd may share factors with both cofactors. Each rules out one c in b + c * a.
    for multiplier in 0.. {
        let mut sum = Integers::polynomial(space, b.0.view())?;
        if multiplier > 0 {
            sum = add_multiple(space, b, multiplier, a)?;
        }
        let image = sum.residues(prime)?;
        let cofactor = prime.div_rem(&image, common)?.0;
        if prime.is_zero(prime.top(&image)) || prime.gcd(common, &cofactor)?.len() > 1 {
            continue;
        }
        sum.make_primitive(space)?;
        let (words, degrees) = Images::join(prime, &[space.arena.copy(common)?, cofactor])?;
        let factors = lift_to_factors(prime, &sum, Images { words: &words, degrees: &degrees })?;
        let Some(divisor) = factors.and_then(|mut factors| factors.drain().next()) else { break };
        return Ok(divides(space, &divisor, a)?.then_some(divisor));
    }
    Ok(None)
}
