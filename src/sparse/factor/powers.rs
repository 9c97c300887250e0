//! Polynomials in powers of their variables.

use super::piece::{Piece, Verdict};
use super::split::{Budget, places};
use crate::cost;
use crate::error::Error;
use crate::integer::word_gcd;
use crate::terms::{Domain, Poly};

/// If the polynomial in the powers `scales` of the variables splits, so does `a`. None if it is irreducible.
fn split_in_powers(
    domain: Domain,
    a: &Poly,
    scales: &[u64],
    budget: Budget,
) -> Result<Option<Verdict>, Error> {
    let space = domain.space();
    let mut pieces =
        budget.factor(domain, a.rescaled(space, scales, |exponent, scale| exponent / scale)?)?;
    if let [Piece { power: 1, .. }] = pieces[..] {
        return Ok(None);
    }
    pieces.iter_mut().for_each(|piece| piece.is_irreducible = false);
    let inflate = |piece: &Poly| piece.rescaled(space, scales, |exponent, scale| exponent * scale);
    Ok(Some(Verdict::Pieces(pieces).taken_back(inflate)?))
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

/// For a polynomial in powers of its variables, other than a p-th power.
///
/// By Capelli's theorem, B(x^k) is irreducible if B(x^l) is for each l of `capelli_divisors`.
pub fn by_common_powers(
    domain: Domain,
    a: &Poly,
    degrees: &[usize],
    budget: Budget,
) -> Result<Option<Verdict>, Error> {
    let mut steps = domain.space().arena.zeros(a.variables())?;
    a.common_steps(&mut steps);
    let is_power = steps.iter().all(|step| step.is_multiple_of(domain.characteristic()));
    let Some(budget) = budget.deeper().filter(|_| !is_power && steps.iter().any(|&step| step > 1))
    else {
        return Ok(None);
    };
    if let Some(verdict) = split_in_powers(domain, a, &steps, budget)? {
        return Ok(Some(verdict));
    }
    let is_composite = |&variable: &usize| {
        capelli_divisors(steps[variable]).any(|divisor| divisor < steps[variable])
    };
    let composite = (0..steps.len()).filter(is_composite).max_by_key(|&variable| steps[variable]);
    // The other variables keep their powers, so each of them multiplies the work.
    let is_worth_it = degrees.len() <= 2 || places(degrees) >= cost::COSTLY_PLACES;
    let Some(variable) = composite.filter(|_| is_worth_it) else { return Ok(None) };
    let step = steps[variable];
    steps.fill(1);
    for divisor in capelli_divisors(step) {
        steps[variable] = step / divisor;
        if let Some(verdict) = split_in_powers(domain, a, &steps, budget)? {
            return Ok(Some(verdict));
        }
    }
    Ok(Some(Verdict::Irreducible))
}
