//! Square-free decomposition, after Yun.
//!
//! For weights r, the derivation T = sum r_j x_j d/dx_j multiplies each term by r . e, for e its
//! exponents. It *sees* an irreducible f unless T f is a multiple of f. Let A be the product of the f_i^i.
//! Then C = A / gcd(A, T A) has each factor that T sees and whose multiplicity p does not divide, once.
//! With D = T A / gcd(A, T A), those of multiplicity i modulo p make up gcd(C, D - i T C).
//!
//! Random weights see every factor, but for a chance of about 1 / p each. So one round nearly always
//! leaves a constant, or in characteristic p a p-th power.

use super::divide_by_gcd;
use crate::arena::{Fallible, List};
use crate::error::Error;
use crate::field::Random;
use crate::ring::Matrix;
use crate::terms::{Domain, Levels, Poly};

/// Polynomials and their multiplicities.
type Parts = List<(Poly, usize)>;

/// The weights are below this.
const WEIGHTS: u64 = 1 << 12;

/// T applied to a polynomial.
fn derivative(domain: Domain, poly: &Poly, weights: &[i64]) -> Fallible<Poly> {
    let space = domain.space();
    let levels = Levels::new(space, poly, weights)?;
    let mut factors = Matrix::zeros(&space.arena, poly.len(), domain.number(0)?.len())?;
    for (row, &level) in factors.edit().into_rows().zip(levels.each.iter()) {
        match domain {
            Domain::Field(ring) => row[0] = ring.zp.reduce_word(level as u64),
            Domain::Integers(_) => row[1] = level as u64,
        }
    }
    let mut derivative = poly.copy(&space.arena)?;
    domain.scale_each(&mut derivative, factors.view())?;
    domain.collected(derivative)
}

/// Normalized, square-free polynomials whose powers multiply to `a` up to a constant. No variable divides
/// it. Over Z they are coprime. In characteristic p, a factor may be in several.
pub fn square_free_parts(domain: Domain, mut a: Poly) -> Result<Parts, Error> {
    let space = domain.space();
    let p = domain.characteristic();
    let mut parts = List::new(&space.arena)?;
    let mut random = Random(0);
    let mut scale = 1;
    while a.len() > 1 {
        let mut steps = space.arena.zeros(a.variables())?;
        a.common_steps(&mut steps);
        if p > 0 && steps.iter().all(|step| step.is_multiple_of(p)) {
            steps.fill(p);
            a = a.rescaled(space, &steps, |exponent, p| exponent / p)?;
            domain.take_roots(&mut a)?;
            scale *= p as usize;
            continue;
        }
        // Some exponents differ modulo p, so at least half of all weights make progress.
        let weights =
            List::collect(&space.arena, steps.iter().map(|_| random.below(WEIGHTS) as i64))?;
        for (part, power) in remove_seen(domain, &mut a, &weights)?.drain() {
            parts.push(&space.arena, (part, scale * power))?;
        }
    }
    Ok(parts)
}

/// Divides `a` by the factors that these weights see, to their multiplicities modulo p, and returns them.
fn remove_seen(domain: Domain, a: &mut Poly, weights: &[i64]) -> Result<Parts, Error> {
    let space = domain.space();
    let arena = &space.arena;
    let p = domain.characteristic();
    domain.normalize(a)?;
    let mut degree = a.total_degree(space)?;
    let mut pair = [a.copy(arena)?, derivative(domain, a, weights)?];
    let mut rest = divide_by_gcd(domain, &mut pair)?;
    let mut parts = List::new(arena)?;
    // Here D is less `done` times T C. The multiplicities below `least` have been tried.
    let [mut c, mut d] = pair;
    let (mut done, mut least) = (0, 1);
    let mut may_be_last = true;
    while c.len() > 1 {
        let own = c.total_degree(space)?;
        // If all that is left has one multiplicity, the degrees tell which.
        let jumps = std::mem::take(&mut may_be_last)
            && degree.is_multiple_of(own)
            && (p == 0 || ((degree / own) as u64) < p);
        let power = if jumps { degree / own } else { least };
        least += usize::from(power == least);
        let shifted = domain.add_multiple(
            &d,
            done as i64 - power as i64,
            &derivative(domain, &c, weights)?,
        )?;
        let mut pair = [c, shifted];
        let part = divide_by_gcd(domain, &mut pair)?;
        [c, d] = pair;
        done = power;
        if part.len() > 1 {
            degree -= power * part.total_degree(space)?;
            parts.push(arena, (part, power))?;
            may_be_last = true;
        }
    }
    if degree == 0 {
        rest = domain.monomial(a.packing, None)?;
    }
    for (part, power) in parts.iter().filter(|_| degree > 0) {
        for _ in 1..*power {
            rest = domain.quotient(&rest, part)?.expect("its multiplicity is no lower");
        }
    }
    *a = rest;
    Ok(parts)
}

/// For a normalized polynomial: the product of its factors of each multiplicity that it has, in
/// ascending order of those.
pub fn square_free_decomposition(domain: Domain, mut a: Poly) -> Result<Parts, Error> {
    let space = domain.space();
    let arena = &space.arena;
    let packing = a.packing;
    let ranges = a.strip(space)?;
    let mut coprime: Parts = List::new(arena)?;
    for (mut part, power) in square_free_parts(domain, a)?.drain() {
        // A factor that is in two parts has the sum of their multiplicities.
        for index in (0..coprime.len()).filter(|_| domain.characteristic() > 0) {
            let mut pair = [part, coprime[index].0.copy(arena)?];
            let common = divide_by_gcd(domain, &mut pair)?;
            [part, coprime[index].0] = pair;
            if common.len() > 1 {
                coprime.push(arena, (common, power + coprime[index].1))?;
            }
        }
        coprime.push(arena, (part, power))?;
    }
    for (variable, range) in ranges.iter().enumerate().filter(|(_, range)| range[0] > 0) {
        coprime.push(arena, (domain.monomial(packing, Some(variable))?, range[0]))?;
    }
    coprime.sort_unstable_by_key(|(_, power)| *power);
    let mut products: Parts = List::new(arena)?;
    for (part, power) in coprime.drain().filter(|(part, _)| !part.is_constant()) {
        match products.last_mut() {
            Some((product, own)) if *own == power => *product = domain.product(product, &part)?,
            _ => products.push(arena, (part, power))?,
        }
    }
    Ok(products)
}
