//! Factoring in one variable: square-free parts, then Berlekamp's method, or for long ones
//! distinct degrees and Cantor and Zassenhaus.

use super::berlekamp::{fixed_residues, split_by};
use super::distinct_degree::{EqualDegrees, split_by_degree};
use crate::arena::{Block, Fallible, List};
use crate::cost;
use crate::field::Random;
use crate::poly::{Quotient, pth_root_map};
use crate::ring::Ring;
use crate::simd::Mode;

/// The monic irreducible factors of a trimmed polynomial that is not zero, with their
/// multiplicities. They are ordered by degree, then by their words.
pub fn factor_univariate(ring: &Ring, poly: &[u64]) -> Fallible<List<(Block, usize)>> {
    let arena = ring.arena();
    let mut factors = List::new(ring.arena())?;
    let valuation = poly.chunks_exact(ring.width).take_while(|term| ring.is_zero(term)).count();
    if valuation > 0 {
        factors.push(arena, (ring.monomial(1)?, valuation))?;
    }
    let mut rest = ring.monic(&poly[valuation * ring.width..])?;
    let mut scale = 1;
    while ring.len(&rest) > 1 {
        // Musser's algorithm: `distinct` has each factor whose multiplicity is at least the
        // current one and not a multiple of p.
        let repeated = ring.gcd(&rest, &ring.derivative(&rest)?)?;
        let mut distinct = ring.div_rem(&rest, &repeated)?.0;
        let mut multiplicity = 1;
        rest = repeated;
        while ring.len(&distinct) > 1 {
            multiplicity +=
                remove_powers(&mut rest, &distinct, &|a, b| ring.exact_quotient(a, b), &|a| {
                    ring.mul(a, a)
                })?;
            let higher = ring.gcd(&distinct, &rest)?;
            for factor in factor_square_free(ring, &ring.div_rem(&distinct, &higher)?.0)?.drain() {
                factors.push(arena, (factor, scale * multiplicity))?;
            }
            distinct = higher;
        }
        if ring.len(&rest) > 1 {
            let p = ring.zp.value() as usize;
            let terms = ring.gather(ring.column(&rest).every(0, p))?;
            rest.truncate(terms.len());
            ring.map_elements(&mut rest, &terms, pth_root_map(ring)?.view(), Mode::Set)?;
            scale *= p;
        }
    }
    factors.sort_unstable_by(|(a, _), (b, _)| (a.len(), &**a).cmp(&(b.len(), &**b)));
    Ok(factors)
}

/// Divides `a` by the highest power of `divisor` that it has, in a logarithmic number of divisions,
/// and returns the exponent.
pub(super) fn remove_powers<P>(
    a: &mut P,
    divisor: &P,
    divide: &impl Fn(&P, &P) -> Fallible<Option<P>>,
    square: &impl Fn(&P) -> Fallible<P>,
) -> Fallible<usize> {
    let once =
        |a: &mut P| Ok(usize::from(divide(a, divisor)?.map(|quotient| *a = quotient).is_some()));
    if once(a)? == 0 {
        return Ok(0);
    }
    if once(a)? == 0 {
        return Ok(1);
    }
    Ok(2 + 2 * remove_powers(a, &square(divisor)?, divide, square)? + once(a)?)
}

/// The irreducible factors of a monic, square-free polynomial that is not constant.
pub fn factor_square_free(ring: &Ring, poly: &[u64]) -> Fallible<List<Block>> {
    let arena = ring.arena();
    let residues = Quotient::new(ring, poly)?;
    if residues.degree() > 1 && poly.len() <= cost::MAX_BERLEKAMP_WORDS {
        return split_by(ring, poly, fixed_residues(&residues)?.view(), |ring, poly| {
            equal_degree_factors(ring, poly, 1, &[0, 1])
        });
    }
    let x_q = residues.frobenius(&residues.x()?, ring.width)?;
    let mut factors = List::new(arena)?;
    for part in split_by_degree(&residues, &x_q)?.drain() {
        split_part(ring, part, &x_q, &mut factors)?;
    }
    Ok(factors)
}

/// The factors of a monic product of distinct irreducibles of this degree, given x^q modulo it.
pub(super) fn equal_degree_factors(
    ring: &Ring,
    poly: &[u64],
    degree: usize,
    x_q: &[u64],
) -> Fallible<List<Block>> {
    let mut factors = List::new(ring.arena())?;
    split_part(
        ring,
        EqualDegrees { product: ring.arena().copy(poly)?, degree },
        x_q,
        &mut factors,
    )?;
    Ok(factors)
}

/// Appends the irreducible factors of `product`, all of this `degree`, to `factors`. `x_q` is x^q.
fn split_part(
    ring: &Ring,
    EqualDegrees { product, degree }: EqualDegrees,
    x_q: &[u64],
    factors: &mut List<Block>,
) -> Fallible<()> {
    let arena = ring.arena();
    let mut random = Random(0);
    // Each carries x^q modulo the product that it came from, so reducing it stays cheap.
    let mut open = List::collect(arena, [(product, arena.copy(x_q)?)])?;
    while let Some((product, x_q)) = open.pop() {
        if ring.len(&product) == degree + 1 {
            factors.push(arena, product)?;
            continue;
        }
        let residues = Quotient::new(ring, &product)?;
        let x_q = residues.reduce(&x_q)?;
        let half = split(&residues, &x_q, degree, &mut random)?;
        open.push(arena, (ring.div_rem(&product, &half)?.0, arena.copy(&x_q)?))?;
        open.push(arena, (half, x_q))?;
    }
    Ok(())
}

/// Returns a proper divisor of a modulus whose factors all have this `degree`. Modulo each factor,
/// the trace of a random residue is an independent element of Z_p, and about half the time it is a
/// nonzero square (for p = 2, it is 1).
fn split(residues: &Quotient, x_q: &[u64], degree: usize, random: &mut Random) -> Fallible<Block> {
    let ring = residues.ring;
    let p = residues.ring.zp.value();
    loop {
        let mut conjugate = trace(residues, &ring.random(random, residues.degree())?, x_q, degree)?;
        let mut sum = ring.arena().copy(&conjugate)?;
        for _ in 1..ring.width {
            conjugate = residues.pow(&conjugate, p)?;
            ring.zp.apply(&mut sum, &conjugate, Mode::Add);
        }
        let mut test = residues.pow(&sum, p / 2)?;
        test[0] = ring.zp.sub(test[0], 1);
        let divisor = ring.gcd(residues.modulus, &test)?;
        if ring.len(&divisor) > 1 && divisor.len() < residues.modulus.len() {
            return Ok(divisor);
        }
    }
}

/// a + a^q + ... + a^(q^(count - 1)), by doubling.
fn trace(residues: &Quotient, a: &[u64], x_q: &[u64], count: usize) -> Fallible<Block> {
    let ring = residues.ring;
    let arena = residues.ring.arena();
    // The sum of the first k terms, and x^(q^k).
    let mut sum = arena.copy(a)?;
    let mut power = arena.copy(x_q)?;
    for bit in (0..count.ilog2()).rev() {
        let by_k = residues.substitution(&power, 2)?;
        let later = residues.substitute(&sum, &by_k)?;
        ring.zp.apply(&mut sum, &later, Mode::Add);
        power = residues.substitute(&power, &by_k)?;
        if count >> bit & 1 == 1 {
            let by_one = residues.substitution(x_q, 2)?;
            sum = residues.substitute(&sum, &by_one)?;
            power = residues.substitute(&power, &by_one)?;
            ring.zp.apply(&mut sum, a, Mode::Add);
        }
    }
    Ok(sum)
}
