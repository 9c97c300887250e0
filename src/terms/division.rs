//! Exact division, a term of the quotient at a time.

use super::poly::Poly;
use super::remainder::RemainderTerms;
use crate::arena::{Fallible, List};
use crate::workspace::Workspace;

/// The arithmetic of the coefficients in a division by one polynomial.
pub trait Divider {
    /// Words in a coefficient of the quotient.
    fn width(&self) -> usize;

    /// Divides a nonzero sum, which it may destroy, by the divisor's leading coefficient. Returns
    /// whether that is exact.
    fn divide(&mut self, quotient: &mut [u64], sum: &mut [u64]) -> Fallible<bool>;

    /// Takes `quotient` times each later coefficient of the divisor off the sum at its place.
    fn subtract(&mut self, sums: &mut [u64], places: &[u32], quotient: &[u64]) -> Fallible<()>;
}

/// The quotient, if the division is exact and has at most `most_terms`. The coefficients of `sums`
/// are the dividend's as running sums. Both polynomials have one packing, and neither is zero.
pub fn quotient(
    space: &Workspace,
    sums: Poly,
    divisor: &Poly,
    divider: &mut impl Divider,
    most_terms: usize,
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
    let mut table = RemainderTerms::new(space, sums, &degrees, divisor)?;
    let mut places = List::collect(arena, std::iter::repeat_n(0, divisor.len() - 1))?;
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
        if !divides(divisor.monomial(0), leading) || quotient.len() == most_terms {
            return Ok(None);
        }
        (0..packing.words)
            .for_each(|word| monomial[word] = leading[word] - divisor.monomial(0)[word]);
        if !divides(&monomial, &largest) {
            return Ok(None);
        }
        quotient.push(arena, &monomial, &coefficient)?;
        table.find_products(&mut places, &monomial, divisor)?;
        divider.subtract(table.terms.coefficients_mut(), &places, &coefficient)?;
        space.tick(50 * divisor.len() * width)?;
    }
    Ok(Some(quotient))
}
