//! Gcds and square-free decompositions in any number of variables.

use super::context::Context;
use super::last::LastFactors;
use super::shape::check_count;
use super::terms::{CheckedTerms, MAX_TERMS, Terms, total_terms};
use super::zx::BigInts;
use crate::arena::List;
use crate::error::Error;
use crate::sparse::{Piece, divide_by_gcd, square_free_decomposition};
use crate::terms::Poly;

/// The terms of all the polynomials of a gcd.
pub fn gcd_terms(lengths: &[usize]) -> Result<usize, Error> {
    total_terms(check_count("polynomials", lengths.len(), MAX_TERMS)?, lengths)
}

fn gcd(terms: &CheckedTerms, lengths: &[usize]) -> Result<LastFactors, Error> {
    let domain = terms.domain;
    let mut polys = terms.read_each(lengths)?;
    let gcd = divide_by_gcd(domain, &mut polys)?;
    let all = [gcd].into_iter().chain(polys.drain()).map(|poly| Piece::open(poly, 1));
    let factors = List::collect(&domain.space().arena, all)?;
    Ok(LastFactors { factors, is_integral: domain.characteristic() == 0 })
}

fn square_free(terms: &CheckedTerms) -> Result<LastFactors, Error> {
    let domain = terms.domain;
    let arena = &domain.space().arena;
    let mut a = terms.read_nonzero()?;
    let constant = Poly::term(arena, a.packing, &domain.normalize(&mut a)?, None)?;
    let mut parts = square_free_decomposition(domain, a)?;
    let all = parts.drain().chain([(constant, 1)]).map(|(poly, power)| Piece::open(poly, power));
    Ok(LastFactors {
        factors: List::collect(arena, all)?,
        is_integral: domain.characteristic() == 0,
    })
}

impl Context {
    /// The monic gcd of polynomials over the context's field, and all their cofactors. `polynomials` has
    /// their terms one after another, and `lengths` counts those of each. The result is proven, and is
    /// read with [`factor_size`](Self::factor_size) and [`copy_factor`](Self::copy_factor): index 0 is
    /// the gcd, and index 1 + i is polynomial i divided by it.
    ///
    /// ```
    /// use bhl::{Context, Terms};
    ///
    /// // x^2 - y^2 and x y + y^2 modulo 7
    /// let exponents = [2, 0, 0, 2, 1, 1, 0, 2];
    /// let both = Terms { coefficients: &[1, 6, 1, 1][..], exponents: &exponents, count: 4, variables: 2 };
    /// let mut context = Context::new(7)?;
    /// context.gcd_sparse(&[2, 2], &both)?;
    /// let (mut coefficients, mut exponents) = ([0; 2], [0; 4]);
    /// context.copy_factor(0, &mut coefficients, &mut exponents)?;
    /// assert_eq!((coefficients, exponents), ([1, 1], [1, 0, 0, 1]));
    /// # Ok::<(), bhl::Error>(())
    /// ```
    pub fn gcd_sparse(&mut self, lengths: &[usize], polynomials: &Terms) -> Result<(), Error> {
        let ring = self.start_factoring();
        let result =
            gcd(&Terms { count: gcd_terms(lengths)?, ..*polynomials }.checked(&ring)?, lengths)?;
        self.keep_factors(result);
        Ok(())
    }

    /// As [`gcd_sparse`](Self::gcd_sparse), over Z. The gcd has a positive first term, and includes the
    /// gcd of the contents.
    pub fn gcd_sparse_z(
        &mut self,
        lengths: &[usize],
        polynomials: &Terms<BigInts<&[u64]>>,
    ) -> Result<(), Error> {
        let space = self.start_factoring().space;
        let result =
            gcd(&Terms { count: gcd_terms(lengths)?, ..*polynomials }.checked(space)?, lengths)?;
        self.keep_factors(result);
        Ok(())
    }

    /// As [`factor_sparse`](Self::factor_sparse), with one part for each multiplicity in place of the
    /// factors: the product of those that have it. The parts come in ascending order of multiplicity.
    pub fn square_free_sparse(&mut self, a: &Terms) -> Result<usize, Error> {
        let ring = self.start_factoring();
        let result = square_free(&a.checked(&ring)?)?;
        Ok(self.keep_factors(result))
    }

    /// As [`square_free_sparse`](Self::square_free_sparse), over Z.
    pub fn square_free_sparse_z(&mut self, a: &Terms<BigInts<&[u64]>>) -> Result<usize, Error> {
        let result = square_free(&a.checked(self.start_factoring().space)?)?;
        Ok(self.keep_factors(result))
    }
}
