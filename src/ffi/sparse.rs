//! Factorization in many variables.

use super::boundary::{Fault, bhl_ctx, enter};
use super::pointers::Buffers;
use super::status::*;
use crate::api::{exponents_len, integers_len, words};
use crate::{BigInts, Error, Terms};

/// The arguments that state terms beside their coefficients: exponents, terms and variables.
pub(super) type RawTerms = (*const u64, usize, usize);

/// # Safety
/// For each method, the arguments follow the header's rules.
impl Buffers {
    /// With coefficients of `width` words.
    pub(super) unsafe fn terms<'a>(
        &mut self,
        coefficients: *const u64,
        width: usize,
        (exponents, count, variables): RawTerms,
    ) -> Result<Terms<'a>, Fault> {
        let exponents_len = exponents_len(count, variables)?;
        let coefficients_len = words("the length of coefficients", count, width)?;
        // SAFETY: the caller's promise.
        unsafe {
            let coefficients = self.input("coefficients", coefficients, coefficients_len)?;
            Ok(Terms {
                coefficients,
                exponents: self.input("exponents", exponents, exponents_len)?,
                count,
                variables,
            })
        }
    }

    pub(super) unsafe fn integer_terms<'a>(
        &mut self,
        coefficients: *const u64,
        limbs: usize,
        raw: RawTerms,
    ) -> Result<Terms<'a, BigInts<&'a [u64]>>, Fault> {
        // SAFETY: the caller's promise.
        let terms =
            unsafe { self.terms(coefficients, integers_len("coefficients", 1, limbs)?, raw) }?;
        let Terms { coefficients: words, exponents, count, variables } = terms;
        Ok(Terms { coefficients: BigInts { words, limbs }, exponents, count, variables })
    }

    /// Runs `factor` once `count` is known to be writable, and writes its result there.
    pub(super) unsafe fn counting(
        &mut self,
        count: *mut usize,
        factor: impl FnOnce() -> Result<usize, Error>,
    ) -> Result<bhl_status, Fault> {
        // SAFETY: the caller's promise.
        let count = unsafe { self.output("count", count, 1, 1) }?;
        count[0] = factor()?;
        Ok(BHL_OK)
    }
}

/// Factors any nonzero polynomial in 0 or more variables over the context's field. BHL_OK proves the
/// product and that the *count distinct factors are irreducible. The context keeps them, for
/// bhl_get_factor_size and bhl_get_factor, until the next factorization in many variables succeeds
/// or bhl_release_memory is called. The result is the same on every kernel and thread count.
///
/// coefficients   one for each term.
/// exponents      exponents[t*variables + v] is the power of variable v in term t. The terms come in
///                any order, and repeated monomials add up. Zeros and unused variables are fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_factor_sparse(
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
            buffers.counting(count, || context.factor_sparse(&a))
        })
    }
}

/// As bhl_factor_sparse, over Z. Each coefficient is a big integer with this many limbs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_factor_sparse_z(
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
            buffers.counting(count, || context.factor_sparse_z(&a))
        })
    }
}

/// The size of one factor that the context keeps. Indices below the count are the factors, ordered by
/// their number of terms, then by their exponents, their limbs, and the words of their coefficients.
/// The index equal to the count is the constant: the unit, or the signed content over Z, as one term.
/// After a gcd, the indices are those of bhl_gcd_sparse. Any output may be NULL.
///
/// limbs          of each coefficient over Z, at least 1. Over a finite field it is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_get_factor_size(
    ctx: *mut bhl_ctx,
    index: usize,
    terms: *mut usize,
    limbs: *mut usize,
    multiplicity: *mut usize,
) -> bhl_status {
    // SAFETY: the header's rules.
    unsafe {
        enter(ctx, |context| {
            let size = context.factor_size(index)?;
            let mut buffers = Buffers::default();
            let outputs = [
                buffers.optional("terms", terms, 1)?,
                buffers.optional("limbs", limbs, 1)?,
                buffers.optional("multiplicity", multiplicity, 1)?,
            ];
            for (output, value) in
                outputs.into_iter().zip([size.terms, size.limbs, size.multiplicity])
            {
                output.into_iter().for_each(|output| output[0] = value);
            }
            Ok(BHL_OK)
        })
    }
}

/// Copies that factor's terms, in descending lexicographic order with the first variable first. A
/// factor is monic, or over Z primitive with a positive first term.
///
/// coefficients   room for terms coefficients of the field, or for terms*(1 + limbs) words over Z.
/// exponents      room for terms*variables words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_get_factor(
    ctx: *mut bhl_ctx,
    index: usize,
    coefficients: *mut u64,
    coefficients_len: usize,
    exponents: *mut u64,
    exponents_len: usize,
) -> bhl_status {
    // SAFETY: the header's rules.
    unsafe {
        enter(ctx, |context| {
            let size = context.factor_size(index)?;
            let mut buffers = Buffers::default();
            let coefficients = buffers.output(
                "coefficients",
                coefficients,
                coefficients_len,
                size.coefficients_len,
            )?;
            let exponents =
                buffers.output("exponents", exponents, exponents_len, size.exponents_len)?;
            context.copy_factor(index, coefficients, exponents)?;
            Ok(BHL_OK)
        })
    }
}
