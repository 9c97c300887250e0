//! Greatest common divisors in any number of variables, and square-free decomposition.

mod content;
mod images;
mod modular;
mod pair;
mod plane;
mod square_free;
mod two;

pub use content::split_content;
pub use square_free::{square_free_decomposition, square_free_parts};

use crate::arena::List;
use crate::error::Error;
use crate::integer;
use crate::terms::{Domain, Poly};
use two::common_divisor;

/// The gcd of polynomials that are not all zero, which become their cofactors. It is monic, or over Z
/// has a positive first term and the gcd of the contents.
pub fn divide_by_gcd(domain: Domain, polys: &mut [Poly]) -> Result<Poly, Error> {
    let space = domain.space();
    let arena = &space.arena;
    let mut nonzero = List::collect(arena, polys.iter_mut().filter(|poly| poly.len() > 0))?;
    nonzero.sort_unstable_by_key(|poly| poly.len());
    let packing = nonzero.first().ok_or(Error::AllZero)?.packing;
    let monomials = List::try_collect(arena, nonzero.iter_mut().map(|poly| poly.strip(space)))?;
    let mut gcd = match divide_stripped(domain, &mut nonzero)? {
        Some(gcd) => gcd,
        None => domain.monomial(packing, None)?,
    };
    let least =
        |variable: usize| monomials.iter().map(|ranges| ranges[variable][0]).min().unwrap_or(0);
    let least = List::collect(arena, (0..packing.variables).map(least))?;
    gcd.raise(space, least.iter().copied())?;
    for (poly, ranges) in nonzero.iter_mut().zip(monomials.iter()) {
        poly.raise(space, ranges.iter().zip(least.iter()).map(|(range, least)| range[0] - least))?;
    }
    if let Domain::Integers(_) = domain {
        let content = integer::content(space, nonzero.iter().flat_map(|poly| poly.rows().iter()))?;
        let content = integer::signed(space, false, &content)?;
        domain.scale(&mut gcd, &content)?;
        nonzero.iter_mut().try_for_each(|poly| domain.divide_by(poly, &content))?;
    }
    Ok(gcd)
}

/// The normalized gcd of polynomials that no variable divides, unless it is 1. They become their
/// cofactors. The shortest come first.
fn divide_stripped(domain: Domain, polys: &mut [&mut Poly]) -> Result<Option<Poly>, Error> {
    let arena = &domain.space().arena;
    if let [only] = polys {
        let mut gcd = only.copy(arena)?;
        **only = Poly::term(arena, gcd.packing, &domain.normalize(&mut gcd)?, None)?;
        return Ok(Some(gcd));
    }
    let mut gcd: Option<Poly> = None;
    // The cofactors of the gcd so far. Those from before it last shrank are missing.
    let mut cofactors = List::try_collect(arena, polys.iter().map(|_| Ok(None)))?;
    for index in 1..polys.len() {
        let Some(found) = common_divisor(domain, gcd.as_ref().unwrap_or(polys[0]), polys[index])?
        else {
            return Ok(None);
        };
        let [lost, cofactor] = found.cofactors;
        if index == 1 {
            cofactors[0] = Some(lost);
        } else if !lost.is_constant() {
            cofactors[..index].fill_with(|| None);
        }
        (gcd, cofactors[index]) = (Some(found.divisor), Some(cofactor));
    }
    let Some(gcd) = gcd else { return Ok(None) };
    for (poly, cofactor) in polys.iter_mut().zip(cofactors.drain()) {
        **poly = match cofactor {
            Some(cofactor) => cofactor,
            None => domain.quotient(poly, &gcd)?.expect("the gcd divides a divisor of it"),
        };
    }
    Ok(Some(gcd))
}
