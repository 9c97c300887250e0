//! The roots of a polynomial that should be a product of distinct linear factors.

use super::univariate::equal_degree_factors;
use crate::arena::{Block, Fallible, List};
use crate::field::Random;
use crate::poly::Quotient;
use crate::ring::Ring;

/// Fills `out` with the roots of a monic polynomial that is not constant. Returns whether it has as
/// many distinct roots in the field as its degree.
pub fn find_roots(
    ring: &Ring,
    out: &mut [u64],
    poly: &[u64],
    random: &mut Random,
) -> Fallible<bool> {
    let mut roots = out.chunks_exact_mut(ring.width);
    let mut record = |linear: &[u64]| {
        let root = roots.next().unwrap_or_default().iter_mut();
        root.zip(linear).for_each(|(root, &word)| *root = ring.zp.neg(word));
    };
    if ring.len(poly) == 2 {
        record(poly);
        return Ok(true);
    }
    if ring.is_extension() || ring.zp.value() <= 2 * ring.len(poly) as u64 {
        let residues = Quotient::new(ring, poly)?;
        let x = residues.x()?;
        if *residues.frobenius(&x, ring.width)? != *x {
            return Ok(false);
        }
        equal_degree_factors(ring, poly, 1, &x)?.iter().for_each(|linear| record(linear));
        return Ok(true);
    }
    let mut open = List::collect(ring.arena(), [ring.arena().copy(poly)?])?;
    while let Some(poly) = open.pop() {
        if poly.len() == 2 {
            record(&poly);
        } else if !split(ring, &poly, random, &mut open)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Over Z_p, sorts the roots r by the value of h = (r + a)^((p - 1) / 2^m) for a random a, and pushes the
/// product for each value. That is a 2^m-th root of unity, so one power gives m splits (Moenck). Two roots
/// stay together with a chance of about 2^-m. Returns false if the polynomial lacks roots.
fn split(
    ring: &Ring,
    poly: &[u64],
    random: &mut Random,
    parts: &mut List<Block>,
) -> Fallible<bool> {
    let (zp, p) = (ring.zp, ring.zp.value());
    let levels = (p - 1).trailing_zeros().min(poly.len().ilog2() + 4);
    let odd_part = (p - 1) >> levels;
    // Fewer than half of the residues are roots, and half are not squares.
    let value_at = |x: u64| poly.iter().rfold(0, |value, &term| zp.mul_add(value, x, term));
    let draws = std::iter::repeat_with(|| random.below(p));
    let root = draws.take(64).find(|&x| value_at(x) != 0).unwrap_or(0);
    let mut candidates = (2..).map(|base| zp.pow(base, odd_part));
    let unity = candidates.find(|&unity| zp.pow(unity, 1 << (levels - 1)) != 1).unwrap_or(1);

    let residues = Quotient::new(ring, poly)?;
    let mut powers = List::collect(ring.arena(), [residues.pow(&[zp.neg(root), 1], odd_part)?])?;
    for level in 0..levels as usize {
        let square = residues.mul(&powers[level], &powers[level])?;
        powers.push(ring.arena(), square)?;
    }
    if powers.pop().is_none_or(|last| ring.trimmed(&last) != [1]) {
        return Ok(false);
    }
    // Each part has h, h^2, h^4, ... modulo itself. The square of the last is unity^exponent.
    let mut open = List::collect(ring.arena(), [(ring.arena().copy(poly)?, powers, 0)])?;
    while let Some((part, mut powers, exponent)) = open.pop() {
        let Some(mut power) = powers.pop().filter(|_| part.len() > 2) else {
            parts.push(ring.arena(), part)?;
            continue;
        };
        let exponents = [exponent / 2, exponent / 2 + (1 << (levels - 1))];
        power[0] = zp.sub(power[0], zp.pow(unity, exponents[0]));
        if let [] | [_] = ring.trimmed(&power) {
            open.push(ring.arena(), (part, powers, exponents[usize::from(power[0] != 0)]))?;
            continue;
        }
        let first = ring.gcd(&part, &power)?;
        let second = ring.div_rem(&part, &first)?.0;
        for (half, exponent) in [first, second].into_iter().zip(exponents) {
            if half.len() == 2 {
                parts.push(ring.arena(), half)?;
                continue;
            }
            let reciprocal = ring.reciprocal(&half, part.len() - half.len())?;
            let reduce = |power: &Block| {
                ring.remainder(power, &half, &ring.quotient(power, half.len() - 1, &reciprocal)?)
            };
            let reduced = List::try_collect(ring.arena(), powers.iter().map(reduce))?;
            open.push(ring.arena(), (half, reduced, exponent))?;
        }
    }
    Ok(true)
}
