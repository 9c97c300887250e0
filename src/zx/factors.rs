//! From a factorization modulo p to one modulo p^m, or to one over Z.

use super::kronecker::is_product;
use super::padic::{Padic, digits_of_power, exponent, scale_each};
use crate::arena::{Fallible, List};
use crate::error::Error;
use crate::integer::{Integers, Radix, natural};
use crate::lift::Images;
use crate::ring::{Matrix, Ring};

/// Checks the images against A, and lifts them.
fn start<'a>(
    prime: &Ring,
    radix: &'a Radix<'a>,
    a: &'a Integers,
    images: Images,
    precision: usize,
    reach: usize,
) -> Result<Padic<'a>, Error> {
    let p = prime.zp.value();
    let degree = a.count() - 1;
    let image = a.residues(prime)?;
    images.check_degrees(prime)?;
    if image[degree] == 0 {
        return Err(Error::LeadingDivisible { degree, p });
    }
    if images.total_degree() != degree {
        return Err(Error::DegreeSum { images: images.total_degree(), a: degree });
    }
    let (words, degrees) = images.monic(prime)?;
    let proper = Images { words: &words, degrees: &degrees };
    let product = proper.product(prime)?;
    let image = prime.monic(&image)?;
    if let Some(degree) =
        product.iter().zip(image.iter()).rposition(|(ours, theirs)| ours != theirs)
    {
        return Err(Error::WrongProductModP { degree, p });
    }
    let Some(padic) = Padic::new(prime, radix, a, proper, precision, reach)? else {
        let (i, j) = images.common_factor(prime)?.unwrap_or_default();
        return Err(Error::NotCoprime(i, j));
    };
    Ok(padic)
}

/// The monic factors of A modulo p^m, laid out like the images. A is not zero, and m >= 1.
pub fn lift_to_power(
    prime: &Ring,
    a: &Integers,
    images: Images,
    m: usize,
) -> Result<Integers, Error> {
    let (radix, precision, top) = digits_of_power(prime, m);
    let mut digits = start(prime, &radix, a, images, precision, precision)?.coefficients(images)?;
    digits.edit().into_rows().for_each(|row| row[precision - 1] %= top);
    Ok(Integers::from_digits(&radix, digits.view())?)
}

/// The primitive factors of a primitive A that have these images up to constants, proven, if there
/// are any. All leading coefficients are positive.
///
/// A factor F shows as lc(A) / lc(F) * F in lc(A) times its monic lift. No coefficient of that
/// passes 2^deg(A) times the largest of A, by Mignotte's bound, in which lc(A) cancels.
pub fn lift_to_factors(
    prime: &Ring,
    a: &Integers,
    images: Images,
) -> Result<Option<List<Integers>>, Error> {
    let radix = word_radix(prime);
    // One digit more than the coefficients need is all zeros or all ones, and shows their signs.
    let reach = radix.digits_for(a.bits() + a.count()) + 1;
    let mut precision = reach.min(likely_digits(&radix, a, images));
    let mut padic = start(prime, &radix, a, images, precision, reach)?;
    loop {
        let (factors, unended) = candidates(&radix, a, images, padic.coefficients(images)?)?;
        if unended.is_empty() && is_product(prime.space, a, &factors)? {
            return Ok(Some(factors));
        }
        if precision == reach {
            return Ok(None);
        }
        precision = reach.min(precision + precision / 4 + 1);
        padic.advance(precision)?;
    }
}

fn word_radix<'a>(prime: &Ring<'a>) -> Radix<'a> {
    let p = prime.zp.value();
    Radix::new(prime.space, p.pow(exponent(p, usize::MAX)))
}

/// The digits that factors of equal size would need.
fn likely_digits(radix: &Radix, a: &Integers, images: Images) -> usize {
    let n = images.degrees.iter().filter(|&&degree| degree > 0).count().max(1);
    let lead_bits = natural::bits(a.lead().1);
    radix.digits_for(lead_bits + (a.bits() - lead_bits) / n + 8) + 1
}

/// Candidates for factors, and the indices of the images that have given none.
pub type Candidates = (List<Integers>, List<usize>);

/// The candidates from a short lift. They are not proven.
pub fn small_candidates(prime: &Ring, a: &Integers, images: Images) -> Result<Candidates, Error> {
    let radix = word_radix(prime);
    let precision = likely_digits(&radix, a, images) + 1;
    let digits = start(prime, &radix, a, images, precision, precision)?.coefficients(images)?;
    Ok(candidates(&radix, a, images, digits)?)
}

/// The primitive parts of lc(A) times the monic factors, for those products that have ended.
fn candidates(
    radix: &Radix,
    a: &Integers,
    images: Images,
    mut digits: Matrix,
) -> Fallible<Candidates> {
    let space = radix.space;
    let arena = &space.arena;
    let len = digits.view().row_len();
    let largest = (radix.base() - 1) as u64;
    if a.lead().1 != [1] {
        let lead = Integers::polynomial(space, a.0.view().rows(a.count() - 1..a.count()))?;
        scale_each(radix, digits.edit(), lead.to_digits(radix, len)?.view().row(0))?;
    }
    let (mut factors, mut unended) = (List::new(arena)?, List::new(arena)?);
    for (index, span) in images.spans(&radix.ring()).enumerate() {
        let mut own = digits.edit().rows(span);
        if own.view().iter().any(|row| ![0, largest].contains(&row[len - 1])) {
            unended.push(arena, index)?;
            continue;
        }
        let signs = List::collect(arena, own.view().iter().map(|row| row[len - 1] != 0))?;
        own.reborrow()
            .into_rows()
            .filter(|row| row[len - 1] != 0)
            .for_each(|row| radix.negate(row));
        let mut integers = Integers::from_digits(radix, own.view())?;
        let rows = integers.0.edit().into_rows();
        rows.zip(signs.iter()).for_each(|(row, &negative)| row[0] = negative.into());
        let mut factor = Integers::polynomial(space, integers.0.view())?;
        factor.make_primitive(space)?;
        factors.push(arena, factor)?;
    }
    Ok((factors, unended))
}
