//! Gcds and square-free decompositions in many variables.

use super::boundary::{Fault, bhl_ctx, enter};
use super::pointers::Buffers;
use super::status::*;
use crate::MAX_TERMS;
use crate::api::{check_count, gcd_terms};

impl Buffers {
    /// The terms of each polynomial, and their sum.
    ///
    /// # Safety
    /// The arguments follow the header's rules.
    unsafe fn gcd_lengths<'a>(
        &mut self,
        terms: *const usize,
        count: usize,
    ) -> Result<(&'a [usize], usize), Fault> {
        // SAFETY: the caller's promise.
        let lengths =
            unsafe { self.input("terms", terms, check_count("polynomials", count, MAX_TERMS)?) }?;
        Ok((lengths, gcd_terms(lengths)?))
    }
}

/// The monic gcd of any number of polynomials over the context's field, and all their cofactors.
/// BHL_OK proves that it divides each, and that no larger divisor does. Read the result with
/// bhl_get_factor_size and bhl_get_factor: index 0 is the gcd, and index 1 + i is polynomial i divided
/// by it. A zero polynomial has a cofactor of no terms. If all are zero, it returns BHL_ERR_ZERO.
///
/// coefficients, exponents
///            the terms as for bhl_factor_sparse, one polynomial after another.
/// terms      terms[i] counts those of polynomial i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_gcd_sparse(
    ctx: *mut bhl_ctx,
    coefficients: *const u64,
    exponents: *const u64,
    terms: *const usize,
    polynomials: usize,
    variables: usize,
) -> bhl_status {
    // SAFETY: the header's rules.
    unsafe {
        enter(ctx, |context| {
            let mut buffers = Buffers::default();
            let (lengths, total) = buffers.gcd_lengths(terms, polynomials)?;
            let all =
                buffers.terms(coefficients, context.width(), (exponents, total, variables))?;
            context.gcd_sparse(lengths, &all)?;
            Ok(BHL_OK)
        })
    }
}

/// As bhl_gcd_sparse, over Z. Each coefficient is a big integer with this many limbs. The gcd has a
/// positive first term, and includes the gcd of the contents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_gcd_sparse_z(
    ctx: *mut bhl_ctx,
    coefficients: *const u64,
    limbs: usize,
    exponents: *const u64,
    terms: *const usize,
    polynomials: usize,
    variables: usize,
) -> bhl_status {
    // SAFETY: the header's rules.
    unsafe {
        enter(ctx, |context| {
            let mut buffers = Buffers::default();
            let (lengths, total) = buffers.gcd_lengths(terms, polynomials)?;
            let all = buffers.integer_terms(coefficients, limbs, (exponents, total, variables))?;
            context.gcd_sparse_z(lengths, &all)?;
            Ok(BHL_OK)
        })
    }
}

/// The square-free decomposition. It is as bhl_factor_sparse, with one part for each multiplicity in
/// place of the factors: the product of those that have it. The *count parts come in ascending order
/// of multiplicity, and the constant follows them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_square_free_sparse(
    ctx: *mut bhl_ctx,
    coefficients: *const u64,
    exponents: *const u64,
    terms: usize,
    variables: usize,
    count: *mut usize,
) -> bhl_status {
    // SAFETY: the header's rules.
    unsafe {
        enter(ctx, |context| {
            let mut buffers = Buffers::default();
            let a = buffers.terms(coefficients, context.width(), (exponents, terms, variables))?;
            buffers.counting(count, || context.square_free_sparse(&a))
        })
    }
}

/// As bhl_square_free_sparse, over Z. Each coefficient is a big integer with this many limbs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_square_free_sparse_z(
    ctx: *mut bhl_ctx,
    coefficients: *const u64,
    limbs: usize,
    exponents: *const u64,
    terms: usize,
    variables: usize,
    count: *mut usize,
) -> bhl_status {
    // SAFETY: the header's rules.
    unsafe {
        enter(ctx, |context| {
            let mut buffers = Buffers::default();
            let a = buffers.integer_terms(coefficients, limbs, (exponents, terms, variables))?;
            buffers.counting(count, || context.square_free_sparse_z(&a))
        })
    }
}
