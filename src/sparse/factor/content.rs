//! The factors that come off as contents: gcds of classes of terms, which need no lift.

use super::piece::Verdict;
use super::split::Budget;
use crate::arena::List;
use crate::cost;
use crate::error::Error;
use crate::sparse::gcd::split_content;
use crate::terms::{Domain, Poly, Polygon};
use std::ops::Range;

/// Terms by class, and where each class starts.
type Classes = (Poly, List<usize>);

fn split_by_classes(domain: Domain, a: &Poly, classes: Classes) -> Result<Option<Verdict>, Error> {
    let Some(parts) = split_content(domain, a, classes)? else { return Ok(None) };
    Ok(Some(Verdict::product(&domain.space().arena, parts)?))
}

/// Takes off the factors that lack one variable. After None, each factor has all the variables.
pub fn by_content(domain: Domain, a: &Poly, degrees: &[usize]) -> Result<Option<Verdict>, Error> {
    let space = domain.space();
    // Only one factor can have a variable of degree 1. So with no content in it, `a` is irreducible.
    let linear = degrees.iter().position(|&degree| degree == 1);
    for variable in linear.map_or(0..degrees.len(), |linear| linear..linear + 1) {
        let mut counts = space.arena.zeros(degrees[variable] + 1)?;
        a.exponents(variable).for_each(|exponent| counts[exponent] += 1);
        space.tick(5 * a.len())?;
        // A class of one term leaves no content.
        if !counts.contains(&1)
            && let Some(verdict) = split_by_classes(domain, a, a.grouped_by(space, variable)?)?
        {
            return Ok(Some(verdict));
        }
    }
    Ok(linear.map(|_| Verdict::Irreducible))
}

/// A gcd costs as much as the degrees, however few the terms. So a class that is short beside the
/// `degree` is first split by its exponents, and those parts are tried as divisors.
fn guess_divisor(
    domain: Domain,
    a: &Poly,
    (grouped, bounds): &Classes,
    degree: usize,
    budget: Budget,
) -> Result<Option<Verdict>, Error> {
    let space = domain.space();
    let shortest = bounds.windows(2).map(|pair| pair[0]..pair[1]).min_by_key(|span| span.len());
    let is_short =
        |span: &Range<usize>| span.len() < a.len().min(degree / cost::GUESS_DEGREES_PER_TERM);
    let Some((span, budget)) = shortest.filter(is_short).zip(budget.deeper()) else {
        return Ok(None);
    };
    let mut parts =
        Budget { is_guess: true, ..budget }.factor(domain, grouped.selected(space, span)?)?;
    for part in parts.drain().filter(|part| part.poly.len() > 1) {
        if let Some(rest) = domain.quotient_within(a, &part.poly, 4 * a.len())? {
            return Ok(Some(Verdict::product(&space.arena, [part.poly, rest])?));
        }
    }
    Ok(None)
}

/// Takes off the factors that a lift would be slow to find: polynomials in the p-th power of a variable,
/// and in two variables those whose terms lie on a line.
pub fn by_thin_factors(
    domain: Domain,
    a: &Poly,
    degrees: &[usize],
    budget: Budget,
) -> Result<Option<Verdict>, Error> {
    let degree = degrees.iter().copied().max().unwrap_or(0);
    match by_each_form(domain, a, degrees, &|classes| {
        guess_divisor(domain, a, &classes, degree, budget)
    })? {
        None if !budget.is_guess => {
            by_each_form(domain, a, degrees, &|classes| split_by_classes(domain, a, classes))
        }
        verdict => Ok(verdict),
    }
}

/// The first verdict that `judge` gives on the classes of a form that a thin factor may be constant on.
fn by_each_form(
    domain: Domain,
    a: &Poly,
    degrees: &[usize],
    judge: &dyn Fn(Classes) -> Result<Option<Verdict>, Error>,
) -> Result<Option<Verdict>, Error> {
    let space = domain.space();
    let split = |form: &dyn Fn(&[u64]) -> u64| judge(a.classes(space, form)?);
    let p = domain.characteristic();
    for variable in
        (0..degrees.len()).filter(|&variable| (1..=degrees[variable] as u64).contains(&p))
    {
        if let Some(verdict) = split(&|exponents| exponents[variable] % p)? {
            return Ok(Some(verdict));
        }
    }
    if degrees.len() > 2 {
        return Ok(None);
    }
    // Such a factor gives the polygon two parallel sides.
    let sides =
        Polygon::new(space, a, |exponents| [exponents[0] as i64, exponents[1] as i64])?.sides;
    for &[right, up] in
        sides.iter().map(|side| &side.step).filter(|&&[right, up]| right > 0 && up != 0)
    {
        let line =
            |exponents: &[u64]| (up * exponents[0] as i64 - right * exponents[1] as i64) as u64;
        if sides.iter().any(|side| side.step == [-right, -up])
            && let Some(verdict) = split(&line)?
        {
            return Ok(Some(verdict));
        }
    }
    Ok(None)
}
