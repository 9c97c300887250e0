//! The caller's lists of terms: their checks, and their normal form.

use super::buffers::{prefix, residues};
use super::shape::{check_count, check_degree, words};
use super::zx::{BigInts, integers_len};
use crate::arena::Fallible;
use crate::error::{Error, MAX_DEGREE};
use crate::integer::{natural, trimmed};
use crate::ring::Ring;
use crate::simd::Rows;
use crate::terms::{Packing, Poly};
use crate::workspace::Workspace;
use std::ops::Range;

/// The most variables of a polynomial.
pub const MAX_VARIABLES: usize = 1 << 14;

/// The most terms of a polynomial, or of all the entries of a matrix.
pub const MAX_TERMS: usize = 1 << 30;

/// A polynomial as a list of terms in any order. Repeated monomials add up, and zero coefficients
/// and unused variables are fine.
#[derive(Clone, Copy, Debug)]
pub struct Terms<'a, C = &'a [u64]> {
    /// Elements of the context's field, or [`BigInts`].
    pub coefficients: C,
    /// `exponents[t * variables + v]` is the power of variable v in term t.
    pub exponents: &'a [u64],
    /// How many terms there are.
    pub count: usize,
    /// How many variables there are.
    pub variables: usize,
}

/// The words of the exponents.
pub fn exponents_len(terms: usize, variables: usize) -> Result<usize, Error> {
    check_count("terms", terms, MAX_TERMS)?;
    words("the length of exponents", terms, check_count("variables", variables, MAX_VARIABLES)?)
}

/// Terms whose lengths and entries are in range.
pub struct CheckedTerms<'a> {
    space: &'a Workspace,
    /// None for the integers.
    field: Option<&'a Ring<'a>>,
    coefficients: Rows<'a>,
    exponents: Rows<'a>,
    pub packing: Packing,
}

impl<'a> Terms<'a> {
    pub(super) fn checked(&self, field: &'a Ring<'a>) -> Result<CheckedTerms<'a>, Error> {
        exponents_len(self.count, self.variables)?;
        let len = words("the length of coefficients", self.count, field.width)?;
        let coefficients = residues(field.zp, "coefficients", self.coefficients, len)?;
        CheckedTerms::new(
            field.space,
            Some(field),
            Rows::new(coefficients, self.count, field.width),
            self,
        )
    }
}

impl<'a> Terms<'a, BigInts<&'a [u64]>> {
    pub(super) fn checked(&self, space: &'a Workspace) -> Result<CheckedTerms<'a>, Error> {
        let name = "coefficients";
        let BigInts { words, limbs } = self.coefficients;
        exponents_len(self.count, self.variables)?;
        let rows = Rows::new(
            prefix(name, words, integers_len(name, self.count, limbs)?)?,
            self.count,
            1 + limbs,
        );
        match rows.iter().position(|row| row[0] > 1) {
            Some(index) => Err(Error::Sign { name, index, value: rows.row(index)[0] }),
            None => CheckedTerms::new(space, None, rows, self),
        }
    }
}

impl<'a> CheckedTerms<'a> {
    fn new<C>(
        space: &'a Workspace,
        field: Option<&'a Ring<'a>>,
        coefficients: Rows<'a>,
        terms: &Terms<'a, C>,
    ) -> Result<Self, Error> {
        let words = prefix("exponents", terms.exponents, terms.count * terms.variables)?;
        // The limit is one less than a power of two, so all the bits together pass it only if one does.
        let mut degree = 0;
        for words in words.chunks(1 << 16) {
            degree = words.iter().fold(degree, |bits, exponent| bits | exponent);
            space.tick(4 * words.len())?;
        }
        if degree > MAX_DEGREE as u64 {
            let largest = words.iter().copied().max().unwrap_or(0);
            check_degree("an exponent", usize::try_from(largest).unwrap_or(usize::MAX))?;
        }
        let exponents = Rows::new(words, terms.count, terms.variables);
        Ok(Self {
            space,
            field,
            coefficients,
            exponents,
            packing: Packing::new(terms.variables, degree as usize),
        })
    }

    pub fn read_nonzero(&self) -> Result<Poly, Error> {
        Some(self.read(0..self.coefficients.count())?)
            .filter(|poly| poly.len() > 0)
            .ok_or(Error::Zero)
    }

    /// The sum of some of the terms.
    pub fn read(&self, terms: Range<usize>) -> Fallible<Poly> {
        let arena = &self.space.arena;
        let coefficients = self.coefficients.rows(terms.clone());
        let width = match self.field {
            Some(field) => field.width,
            None => 1 + coefficients.iter().map(|row| trimmed(&row[1..]).len()).fold(1, usize::max),
        };
        let mut poly = Poly::new(arena, self.packing, width, terms.len())?;
        let mut monomial = arena.take(self.packing.words)?;
        for (coefficient, exponents) in coefficients.iter().zip(self.exponents.rows(terms).iter()) {
            if !self.is_zero(coefficient) {
                self.packing.pack(&mut monomial, exponents);
                poly.push(arena, &monomial, &coefficient[..width])?;
            }
            self.space.tick(20 * (exponents.len() + width))?;
        }
        if poly.monomials().is_sorted_by(|a, b| a > b) {
            Ok(poly)
        } else {
            self.merged(poly.sorted(self.space)?)
        }
    }

    fn is_zero(&self, coefficient: &[u64]) -> bool {
        coefficient[usize::from(self.field.is_none())..].iter().all(|&word| word == 0)
    }

    /// Adds up neighbours with one monomial.
    fn merged(&self, sorted: Poly) -> Fallible<Poly> {
        let arena = &self.space.arena;
        if sorted.monomials().is_sorted_by(|a, b| a > b) {
            return Ok(sorted);
        }
        let mut sum = arena.zeros(sorted.width + usize::from(self.field.is_none()))?;
        let mut merged = Poly::new(arena, self.packing, sum.len(), sorted.len())?;
        for (term, monomial) in sorted.monomials().enumerate() {
            match self.field {
                Some(field) => field.add_element(&mut sum, sorted.coefficient(term)),
                None => natural::add_signed(&mut sum, sorted.coefficient(term)),
            }
            if term + 1 == sorted.len() || sorted.monomial(term + 1) != monomial {
                if !self.is_zero(&sum) {
                    merged.push(arena, monomial, &sum)?;
                }
                sum.fill(0);
            }
            self.space.tick(50 * sum.len())?;
        }
        Ok(merged)
    }
}
