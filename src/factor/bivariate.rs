//! Factoring in two variables: contents, then separable factors in x and in y, then p-th roots.

use super::separable::separable_factors;
use super::univariate::{factor_univariate, remove_powers};
use crate::arena::{Fallible, List};
use crate::error::Error;
use crate::poly::{degree_x, exact_quotient, normalized, pth_root, remove_row_content};
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;

/// Irreducible factors and their multiplicities.
type Irreducibles = List<(Matrix, usize)>;

/// Whether the derivative in x is not zero.
fn varies_in_x(ring: &Ring, a: Rows) -> bool {
    let mut exponents =
        (1..=degree_x(ring, a)).filter(|&i| !(i as u64).is_multiple_of(ring.zp.value()));
    exponents.any(|i| ring.column_of(a, i).iter().any(|term| !ring.is_zero(term)))
}

/// Divides all powers of the factors out of `rest`, and adds the exponents to their multiplicities.
/// Whole groups go first, as they often share a multiplicity.
fn remove_factors(ring: &Ring, rest: &mut Matrix, factors: &mut [(Matrix, usize)]) -> Fallible<()> {
    if rest.count() == 1 {
        return Ok(());
    }
    let product = ring
        .mul_many(&List::collect(ring.arena(), factors.iter().map(|(factor, _)| factor.view()))?)?;
    let divide = |a: &Matrix, b: &Matrix| exact_quotient(ring, a.view(), b.view());
    let exponent =
        remove_powers(rest, &product, &divide, &|a| ring.mul_bivariate(a.view(), a.view()))?;
    factors.iter_mut().for_each(|(_, multiplicity)| *multiplicity += exponent);
    if factors.len() == 1 {
        return Ok(());
    }
    factors
        .chunks_mut(factors.len().div_ceil(2))
        .try_for_each(|half| remove_factors(ring, rest, half))
}

/// What is left of A and the factors found so far. Either variable can play the part of x.
struct Remaining<'a> {
    ring: &'a Ring<'a>,
    rest: Matrix,
    swapped: bool,
    /// A multiplicity in `rest`, times this power of p, is the multiplicity in A.
    scale: usize,
    factors: Irreducibles,
}

impl Remaining<'_> {
    fn swap_variables(&mut self) -> Fallible<()> {
        self.rest = self.ring.transposed(self.rest.view())?;
        self.swapped = !self.swapped;
        Ok(())
    }

    fn record(&mut self, factor: Rows, multiplicity: usize) -> Fallible<()> {
        let ring = self.ring;
        let factor = match self.swapped {
            true => normalized(ring, ring.transposed(factor)?.view())?,
            false => normalized(ring, factor)?,
        };
        self.factors.push(ring.arena(), (factor, self.scale * multiplicity))
    }

    fn remove_content(&mut self) -> Fallible<()> {
        let content = remove_row_content(self.ring, &mut self.rest)?;
        let factors = factor_univariate(self.ring, &content)?;
        factors
            .iter()
            .try_for_each(|(factor, multiplicity)| self.record(Rows::single(factor), *multiplicity))
    }

    /// Records and divides out the `separable_factors` of `rest`, whose derivative in x is then
    /// zero.
    fn remove_separable(&mut self) -> Result<(), Error> {
        let ring = self.ring;
        let (mut found, complete) = separable_factors(ring, self.rest.view())?;
        let mut found = List::collect(
            ring.arena(),
            found.drain().map(|factor| (factor, usize::from(complete))),
        )?;
        if complete {
            self.rest = Matrix::copy(ring.arena(), Rows::single(&ring.one()?))?;
        } else {
            remove_factors(ring, &mut self.rest, &mut found)?;
        }
        found
            .iter()
            .try_for_each(|(factor, multiplicity)| self.record(factor.view(), *multiplicity))?;
        Ok(())
    }
}

/// The irreducible factors of a trimmed A that is not zero. The leading coefficient in x of each is
/// monic. They are sorted.
pub fn factor_bivariate(ring: &Ring, a: Rows) -> Result<Irreducibles, Error> {
    let rest = Matrix::copy(ring.arena(), a)?;
    let mut work =
        Remaining { ring, rest, swapped: false, scale: 1, factors: List::new(ring.arena())? };
    work.remove_content()?;
    work.swap_variables()?;
    work.remove_content()?;
    while work.rest.count() > 1 {
        // The variable of lower degree has the easier images.
        if degree_x(ring, work.rest.view()) >= work.rest.count() {
            work.swap_variables()?;
        }
        if !varies_in_x(ring, work.rest.view()) {
            work.swap_variables()?;
        }
        if !varies_in_x(ring, work.rest.view()) {
            work.rest = pth_root(ring, work.rest.view())?;
            work.scale *= ring.zp.value() as usize;
        } else {
            work.remove_separable()?;
        }
    }
    let mut factors = work.factors;
    sort_factors(&mut factors);
    Ok(factors)
}

/// By degree in x, by degree in y, then by their words.
pub fn sort_factors(factors: &mut [(Matrix, usize)]) {
    factors.sort_unstable_by(|(a, _), (b, _)| {
        let a = a.view();
        let b = b.view();
        (a.row_len(), a.count()).cmp(&(b.row_len(), b.count())).then_with(|| a.iter().cmp(b.iter()))
    });
}
