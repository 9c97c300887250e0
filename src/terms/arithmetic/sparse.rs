//! Products and exact quotients, a term at a time. Each term of one operand is multiplied by all of
//! the other, and the products are added to running sums that a table finds by their monomials.

use super::table::TermTable;
use crate::arena::{Fallible, List};
use crate::terms::poly::Poly;
use crate::workspace::Workspace;

/// The arithmetic of the running sums, with the coefficients of one fixed polynomial.
pub trait Sums {
    /// Words in a coefficient of the quotient.
    fn width(&self) -> usize;

    /// Divides a nonzero sum, which it may destroy, by the first coefficient. Returns whether that is
    /// exact.
    fn divide(&mut self, quotient: &mut [u64], sum: &mut [u64]) -> Fallible<bool>;

    /// Takes `factor` times each of the last coefficients off the sum at its place. They are as many as
    /// the `places`.
    fn subtract(&mut self, sums: &mut [u64], places: &[u32], factor: &[u64]) -> Fallible<()>;
}

/// The terms of -a * b as sums of `width` words, in no order, and some of them zero. `arithmetic` has
/// the coefficients of b.
pub fn negated_product(
    space: &Workspace,
    [a, b]: [&Poly; 2],
    width: usize,
    arithmetic: &mut impl Sums,
) -> Fallible<Poly> {
    let arena = &space.arena;
    let mut degrees = a.degrees(space)?;
    degrees.iter_mut().zip(b.degrees(space)?.iter()).for_each(|(degree, other)| *degree += other);
    let none = Poly::new(arena, a.packing, width, 2 * (a.len() + b.len()))?;
    let mut table =
        TermTable::new(space, none, &degrees, (b, 0), a.len().saturating_mul(b.len()) / 16)?;
    let mut places = List::filled(arena, b.len(), 0)?;
    for term in 0..a.len() {
        table.find_products(&mut places, a.monomial(term))?;
        arithmetic.subtract(table.terms.coefficients_mut(), &places, a.coefficient(term))?;
        space.tick(50 * b.len() * width)?;
    }
    Ok(table.terms)
}

/// The quotient, if the division is exact. Each term takes 1 from `room`, and at 0 it gives up. The
/// coefficients of `sums` are the dividend's as running sums. Both polynomials have one packing, and neither is zero.
pub fn quotient(
    space: &Workspace,
    sums: Poly,
    divisor: &Poly,
    divider: &mut impl Sums,
    room: &mut usize,
) -> Fallible<Option<Poly>> {
    let arena = &space.arena;
    let packing = sums.packing;
    let guards = packing.guards();
    let divides =
        |a: &[u64], b: &[u64]| a.iter().zip(b).all(|(a, b)| ((b | guards) - a) & guards == guards);
    let degrees = sums.degrees(space)?;
    // No term of the quotient passes this, so no product overflows.
    let mut largest = arena.zeros(packing.words)?;
    for (variable, (whole, own)) in degrees.iter().zip(divisor.degrees(space)?.iter()).enumerate() {
        let Some(degree) = whole.checked_sub(*own) else { return Ok(None) };
        packing.field(variable).add(&mut largest, degree);
    }
    if !divides(divisor.monomial(divisor.len() - 1), sums.monomial(sums.len() - 1)) {
        return Ok(None);
    }
    let mut quotient = Poly::new(arena, packing, divider.width(), sums.len() / divisor.len() + 16)?;
    let mut table = TermTable::new(space, sums, &degrees, (divisor, 1), 0)?;
    let mut places = List::filled(arena, divisor.len() - 1, 0)?;
    let mut coefficient = arena.take(divider.width())?;
    let mut monomial = arena.take(packing.words)?;
    let width = table.terms.width;
    while let Some(top) = table.pop() {
        let sum = &mut table.terms.coefficients_mut()[top * width..][..width];
        if sum.iter().all(|&word| word == 0) {
            continue;
        }
        if !divider.divide(&mut coefficient, sum)? {
            return Ok(None);
        }
        let leading = table.terms.monomial(top);
        if !divides(divisor.monomial(0), leading) || *room == 0 {
            return Ok(None);
        }
        (0..packing.words)
            .for_each(|word| monomial[word] = leading[word] - divisor.monomial(0)[word]);
        if !divides(&monomial, &largest) {
            return Ok(None);
        }
        *room -= 1;
        quotient.push(arena, &monomial, &coefficient)?;
        table.find_products(&mut places, &monomial)?;
        divider.subtract(table.terms.coefficients_mut(), &places, &coefficient)?;
        space.tick(50 * divisor.len() * width)?;
    }
    Ok(Some(quotient))
}
