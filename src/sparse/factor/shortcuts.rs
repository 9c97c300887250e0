//! Steps that the exponents suggest, and whose cost follows the terms. Their input has all its
//! variables, and none divides it.

use super::content::divide_by_candidates;
use super::piece::{Piece, Verdict};
use super::split::Budget;
use crate::arena::{Fallible, List};
use crate::cost;
use crate::error::Error;
use crate::integer::word_gcd;
use crate::terms::Domain;
use crate::terms::{Poly, Polygon, is_indecomposable};
use crate::workspace::Workspace;

/// The bounds on the sums that a Newton polygon is searched with.
const POLYGON_EFFORT: [usize; 2] = [256, 1 << 18];

/// The coefficients of the largest image in two variables.
fn places(degrees: &[usize]) -> usize {
    let keep_largest = |[first, second]: [usize; 2], &degree: &usize| {
        [first.max(degree), second.max(first.min(degree))]
    };
    let [first, second] = degrees.iter().fold([0, 0], keep_largest);
    (first + 1).saturating_mul(second + 1)
}

fn is_sparse(a: &Poly, degrees: &[usize]) -> bool {
    a.len() < places(degrees) / cost::SPARSE_PLACES_PER_TERM
}

pub fn has_irreducible_shape(space: &Workspace, a: &Poly, degrees: &[usize]) -> Fallible<bool> {
    if let [degree] = degrees {
        return Ok(*degree == 1);
    }
    let effort = (places(degrees) / 8).clamp(POLYGON_EFFORT[0], POLYGON_EFFORT[1]);
    let is_worth_it = a.len() <= cost::ALWAYS_POLYTOPE_TERMS
        && 2 * a.len() < places(degrees).saturating_mul(degrees.len() - 1)
        || is_sparse(a, degrees);
    Ok(is_worth_it && is_indecomposable(space, a, effort)?)
}

/// If the polynomial in the powers `scales` of the variables splits, so does `a`.
fn split_in_powers(
    domain: Domain,
    a: &Poly,
    scales: &[u64],
    budget: Budget,
) -> Result<Verdict, Error> {
    let space = domain.space();
    let mut pieces =
        budget.factor(domain, a.rescaled(space, scales, |exponent, scale| exponent / scale)?)?;
    if let [Piece { power: 1, is_irreducible, .. }] = pieces[..] {
        return Ok(if is_irreducible { Verdict::Irreducible } else { Verdict::Unknown });
    }
    pieces.iter_mut().for_each(|piece| piece.is_irreducible = false);
    Ok(Verdict::Pieces(pieces)
        .taken_back(|piece| piece.rescaled(space, scales, |exponent, scale| exponent * scale))?)
}

/// The odd primes that divide a number, and 4 or else 2 if that does.
fn capelli_divisors(mut number: u64) -> impl Iterator<Item = u64> {
    let even = number.is_multiple_of(2).then(|| word_gcd(number, 4));
    number >>= number.trailing_zeros();
    let odd = std::iter::from_fn(move || {
        let mut small = (3..).step_by(2).take_while(|prime| prime * prime <= number);
        let prime =
            small.find(|&prime| number.is_multiple_of(prime)).or((number > 1).then_some(number))?;
        while number.is_multiple_of(prime) {
            number /= prime;
        }
        Some(prime)
    });
    even.into_iter().chain(odd)
}

/// For a polynomial in powers of its variables.
///
/// By Capelli's theorem, B(x^k) is irreducible if B(x^l) is for each l of `capelli_divisors`.
pub fn by_common_powers(
    domain: Domain,
    a: &Poly,
    _: &[usize],
    budget: Budget,
) -> Result<Verdict, Error> {
    let space = domain.space();
    let mut steps = space.arena.zeros(a.variables())?;
    a.common_steps(&mut steps);
    let p = domain.characteristic();
    if p > 0 && steps.iter().all(|step| step.is_multiple_of(p)) {
        steps.fill(p);
        let mut root = a.rescaled(space, &steps, |exponent, p| exponent / p)?;
        domain.take_roots(&mut root)?;
        return Ok(Verdict::Pieces(List::collect(&space.arena, [Piece::open(root, p as usize)])?));
    }
    let Some(budget) = budget.deeper().filter(|_| steps.iter().any(|&step| step > 1)) else {
        return Ok(Verdict::Unknown);
    };
    match split_in_powers(domain, a, &steps, budget)? {
        Verdict::Irreducible => {}
        verdict => return Ok(verdict),
    }
    let is_composite = |&variable: &usize| {
        capelli_divisors(steps[variable]).any(|divisor| divisor < steps[variable])
    };
    let Some(variable) =
        (0..steps.len()).filter(is_composite).max_by_key(|&variable| steps[variable])
    else {
        return Ok(Verdict::Unknown);
    };
    let step = steps[variable];
    steps.fill(1);
    for divisor in capelli_divisors(step) {
        steps[variable] = step / divisor;
        match split_in_powers(domain, a, &steps, budget)? {
            Verdict::Irreducible => {}
            verdict => return Ok(verdict),
        }
    }
    Ok(Verdict::Irreducible)
}

/// Sorts the terms into classes that some kind of factor would divide one by one, and tries what
/// shortcuts make of the smallest class.
pub fn by_guessing(
    domain: Domain,
    a: &Poly,
    degrees: &[usize],
    budget: Budget,
) -> Result<Verdict, Error> {
    let space = domain.space();
    let is_worth_it =
        degrees.len() > 1 && places(degrees) >= cost::GUESS_FROM_PLACES && is_sparse(a, degrees);
    let Some(budget) = budget.deeper().filter(|_| is_worth_it) else { return Ok(Verdict::Unknown) };
    let guess = |key: &dyn Fn(&[u64]) -> u64| -> Result<Verdict, Error> {
        let Some(class) = a.smallest_class(space, key)? else { return Ok(Verdict::Unknown) };
        let candidates = Budget { may_lift: false, ..budget }.factor(domain, class)?;
        Ok(divide_by_candidates(domain, a, candidates, 4 * a.len())?)
    };
    // A factor that is a polynomial in the p-th power of a variable.
    let p = domain.characteristic();
    for variable in
        (0..degrees.len()).filter(|&variable| (1..=degrees[variable] as u64).contains(&p))
    {
        if let verdict @ Verdict::Pieces(_) = guess(&|exponents| exponents[variable] % p)? {
            return Ok(verdict);
        }
    }
    if degrees.len() > 2 {
        return Ok(Verdict::Unknown);
    }
    // A factor whose terms lie on a line, which gives the polygon two parallel sides.
    let sides =
        Polygon::new(space, a, |exponents| [exponents[0] as i64, exponents[1] as i64])?.sides;
    for &[right, up] in sides.iter().map(|side| &side.step).filter(|&&step| step > [0, 0]) {
        let line =
            |exponents: &[u64]| (up * exponents[0] as i64 - right * exponents[1] as i64) as u64;
        if sides.iter().any(|side| side.step == [-right, -up])
            && let verdict @ Verdict::Pieces(_) = guess(&line)?
        {
            return Ok(verdict);
        }
    }
    Ok(Verdict::Unknown)
}
