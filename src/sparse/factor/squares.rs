//! Repeated factors, and the quadratic formula. Each factor of their input has all the variables.

use super::finite::field_for;
use super::integers::QUICK_PRIME;
use super::piece::{Piece, Verdict};
use super::split::{Budget, places};
use crate::arena::{Block, Fallible, List};
use crate::cost;
use crate::error::Error;
use crate::field::Random;
use crate::integer::residues;
use crate::ring::Ring;
use crate::simd::Zp;
use crate::sparse::gcd::{divide_by_gcd, square_free_parts};
use crate::terms::{Domain, Packing, Poly};

/// Whether a random image in one variable of `a` keeps its degree and is square-free. Then no factor with
/// that variable is repeated.
fn has_square_free_image(domain: Domain, a: &Poly, degrees: &[usize]) -> Fallible<bool> {
    let Some(variable) = lowest_variable(degrees) else { return Ok(false) };
    let is_square_free = |ring: &Ring, mut values: Block| {
        let mut point = ring.random_units(&mut Random(0), degrees.len())?;
        ring.set_one(ring.at_mut(&mut point, variable));
        a.weigh_within(ring, &mut values, &point, degrees)?;
        let image = a.collected(ring, &values, variable)?;
        Ok(!ring.is_zero(ring.top(&image)) && ring.is_square_free(&image)?)
    };
    match domain {
        Domain::Field(ring) => {
            let field = field_for(ring, a, 0)?;
            is_square_free(&field.ring(), field.coefficients(a)?)
        }
        Domain::Integers(space) => {
            let zp = Zp::new(QUICK_PRIME, space.isa);
            let prime = &Ring::new(space, &zp);
            is_square_free(prime, residues(prime, a.rows())?)
        }
    }
}

/// That of the least degree above 0.
fn lowest_variable(degrees: &[usize]) -> Option<usize> {
    (0..degrees.len())
        .filter(|&variable| degrees[variable] > 0)
        .min_by_key(|&variable| degrees[variable])
}

/// Splits by multiplicity. None if `a` is square-free, or is left to the dense methods of a field.
pub fn by_multiplicity(
    domain: Domain,
    a: &Poly,
    degrees: &[usize],
) -> Result<Option<Verdict>, Error> {
    let space = domain.space();
    // The dense methods stay in a small field, where a gcd needs an extension. High powers are sparse there.
    let p = domain.characteristic();
    let is_dense_plane =
        degrees.len() == 2 && p <= cost::PLANE_MULTIPLICITY_PRIME && 4 * a.len() >= places(degrees);
    if p > 0 && (degrees.len() == 1 || is_dense_plane) || has_square_free_image(domain, a, degrees)?
    {
        return Ok(None);
    }
    let mut parts = square_free_parts(domain, a.copy(&space.arena)?)?;
    if let [(_, 1)] = parts[..] {
        return Ok(None);
    }
    let pieces = parts.drain().map(|(part, power)| Piece::open(part, power));
    Ok(Some(Verdict::Pieces(List::collect(&space.arena, pieces)?)))
}

/// The square root of a polynomial that is not zero, a power of one variable at a time. None if there is
/// none, or once it has taken all the `room` for terms.
fn square_root(
    domain: Domain,
    square: &Poly,
    room: &mut usize,
    budget: Budget,
) -> Result<Option<Poly>, Error> {
    let space = domain.space();
    let ranges = square.ranges(space)?;
    let spans = List::collect(&space.arena, ranges.iter().map(|[low, high]| high - low))?;
    if ranges.as_flattened().iter().any(|end| end % 2 == 1) {
        return Ok(None);
    }
    let Some(variable) = lowest_variable(&spans) else {
        // t^2 - c = (t - r)(t + r)
        let term = |coefficient| Poly::term(&space.arena, square.packing, coefficient, None);
        let t = domain.monomial(square.packing, Some(0))?;
        let equation =
            domain.add_multiple(&domain.product(&t, &t)?, -1, &term(square.coefficient(0))?)?;
        let factors = budget.factor(domain, equation)?;
        let [linear, _] = &factors[..] else { return Ok(None) };
        let mut root = term(linear.poly.coefficient(1))?;
        root.raise(space, ranges.iter().map(|range| range[0] / 2))?;
        return Ok(Some(root));
    };
    let top = |poly: &Poly, degree: usize| {
        let terms = poly.exponents(variable).enumerate().filter(|&(_, own)| own == degree);
        poly.selected(
            space,
            List::collect(&space.arena, terms.map(|(term, _)| term))?.iter().copied(),
        )
    };
    let mut degree = ranges[variable][1];
    let Some(mut root) = square_root(domain, &top(square, degree)?, room, budget)? else {
        return Ok(None);
    };
    let mut slope = domain.add_multiple(&root, 1, &root)?;
    let unit = domain.normalize(&mut slope)?;
    let mut rest = domain.add_multiple(square, -1, &domain.product(&root, &root)?)?;
    while rest.len() > 0 {
        // Over Z, a division by the unit that is not exact leaves the degree as it was.
        let last = std::mem::replace(&mut degree, rest.degree(variable));
        let next =
            if degree < last { domain.quotient(&top(&rest, degree)?, &slope)? } else { None };
        let Some(mut next) = next else { return Ok(None) };
        *room = room.saturating_sub(next.len());
        let is_too_high =
            next.degrees(space)?.iter().zip(ranges.iter()).any(|(own, range)| 2 * own > range[1]);
        if *room == 0 || is_too_high {
            return Ok(None);
        }
        domain.divide_by(&mut next, &unit)?;
        let next = domain.collected(next)?;
        rest = domain.add_multiple(
            &rest,
            -1,
            &domain.product(&next, &domain.add_multiple(&next, 2, &root)?)?,
        )?;
        root = domain.add_multiple(&root, 1, &next)?;
    }
    Ok(Some(root))
}

/// For A = C0 + C1 + C2, where Ci has the terms of degree i in one variable. If C1^2 - 4 C0 C2 is S^2,
/// and S is not 0, one of A's two factors divides 2 C2 + C1 + S. If it is no square, A is irreducible.
pub fn by_discriminant(
    domain: Domain,
    a: &Poly,
    degrees: &[usize],
    budget: Budget,
) -> Result<Option<Verdict>, Error> {
    let space = domain.space();
    let Some(variable) = degrees.iter().position(|&degree| degree == 2) else { return Ok(None) };
    let products = a.len().saturating_mul(a.len()) / 4;
    let is_slower = products / cost::DISCRIMINANT_PRODUCTS_PER_PLACE > places(degrees);
    if degrees.len() == 1 || domain.characteristic() == 2 || is_slower {
        return Ok(None);
    }
    let same = |new: &mut [u64], old: &[u64]| new.copy_from_slice(old);
    let packing = Packing::new(degrees.len(), 2 * degrees.iter().copied().max().unwrap_or(0));
    let wide = a.remapped(space, packing, same)?;
    let (grouped, bounds) = wide.grouped_by(space, variable)?;
    let [c0, c1, c2] =
        [0, 1, 2].map(|power| grouped.selected(space, bounds[power]..bounds[power + 1]));
    let (c0, c1, c2) = (c0?, c1?, c2?);
    let discriminant =
        domain.add_multiple(&domain.product(&c1, &c1)?, -4, &domain.product(&c0, &c2)?)?;
    if discriminant.len() == 0 {
        return Ok(None);
    }
    let mut stripped = discriminant.copy(&space.arena)?;
    stripped.strip(space)?;
    if has_square_free_image(domain, &stripped, &stripped.degrees(space)?)? {
        return Ok(Some(Verdict::Irreducible));
    }
    let mut room = 2 * a.len();
    let Some(root) = square_root(domain, &discriminant, &mut room, budget)? else {
        return Ok((room > 0).then_some(Verdict::Irreducible));
    };
    let multiple = domain.add_multiple(&domain.add_multiple(&c1, 2, &c2)?, 1, &root)?;
    let mut pair = [wide, multiple];
    let factor = divide_by_gcd(domain, &mut pair)?;
    let pieces = [&factor, &pair[0]]
        .map(|poly| Ok(Piece::irreducible(poly.remapped(space, a.packing, same)?, 1)));
    Ok(Some(Verdict::Pieces(List::try_collect(&space.arena, pieces)?)))
}
