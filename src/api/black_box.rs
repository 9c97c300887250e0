//! Factoring black boxes and determinants.

use super::context::Context;
use super::last::LastFactors;
use super::shape::check_count;
use super::terms::{MAX_VARIABLES, Terms, total_terms};
use super::zx::BigInts;
use crate::arena::{Entry, List};
use crate::blackbox::{BlackBox, BoxProblem, Determinant, Factored};
use crate::error::Error;
use crate::field::Random;
use crate::ring::Ring;
use crate::sparse::Piece;
use crate::terms::{Domain, Poly};
use crate::workspace::unpredictable;
use std::ops::ControlFlow;

/// The largest order of a matrix.
pub const MAX_ORDER: usize = Determinant::MAX_ORDER;

/// The most bits in a coefficient of a black box. Without a limit, one that is no polynomial over Z
/// would be probed for ever.
const MAX_BOX_BITS: usize = 1 << 16;

/// Given a prime and points, each of a word for each variable, it writes the polynomial's value at
/// each, or `u64::MAX` for none. To break is to cancel.
pub type Probe<'a> = dyn FnMut(u64, &[u64], &mut [u64]) -> ControlFlow<()> + 'a;

struct Callback<'a, 'b>(&'a mut Probe<'b>);

impl BlackBox for Callback<'_, '_> {
    fn probe(&mut self, prime: &Ring, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        values.fill(u64::MAX);
        if self.0(prime.zp.value(), points, values).is_break() {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }
}

/// The terms of all the entries of a matrix.
pub fn matrix_terms(order: usize, lengths: &[usize]) -> Result<usize, Error> {
    total_terms(check_count("order", order, MAX_ORDER)?.pow(2), lengths)
}

impl Context {
    /// The seed of the random points of black boxes and determinants.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// With a seed, a call repeats its probes. Without, the default, each call takes a seed from the
    /// operating system.
    pub fn set_seed(&mut self, seed: Option<u64>) {
        self.seed = seed;
    }

    /// The points at which the last factorization in many variables has evaluated its black box or
    /// determinant, even if it failed.
    pub fn probes(&self) -> u64 {
        self.space.report().get(Entry::Probes)
    }

    /// The lifts that the last factorization in many variables has made.
    #[cfg(feature = "step-times")]
    #[doc(hidden)]
    pub fn lifts(&self) -> u64 {
        self.space.tally.lifts.load(std::sync::atomic::Ordering::Relaxed)
    }

    fn search(&self, problem: BoxProblem, source: &mut dyn BlackBox) -> Result<Factored, Error> {
        let mut random = self.seed.map(Random).or_else(unpredictable).ok_or(Error::NoSeed)?;
        problem.factor(source, &mut random)
    }

    fn factor_callback(
        &mut self,
        is_modular: bool,
        variables: usize,
        degree: usize,
        probe: &mut Probe,
    ) -> Result<usize, Error> {
        let ring = self.start_factoring().base();
        let variables = check_count("variables", variables, MAX_VARIABLES)?;
        let prime = is_modular.then_some(&ring);
        let problem =
            BoxProblem { space: ring.space, prime, variables, degree, bits: MAX_BOX_BITS };
        let Factored { constant, pieces } = self.search(problem, &mut Callback(probe))?;
        let domain: Domain =
            if is_modular { Domain::Field(&ring) } else { Domain::Integers(ring.space) };
        let factors = LastFactors::new(domain, constant, pieces)?;
        Ok(self.keep_factors(factors))
    }

    /// As [`factor_sparse_z`](Self::factor_sparse_z), for a polynomial of at most this total degree
    /// that is known only by its values modulo primes below 2^62. The factors are proven irreducible,
    /// and their product is checked at random points: a wrong one passes with a chance below 2^-60.
    pub fn factor_black_box_z(
        &mut self,
        variables: usize,
        degree: usize,
        probe: &mut Probe,
    ) -> Result<usize, Error> {
        self.factor_callback(false, variables, degree, probe)
    }

    /// As [`factor_black_box_z`](Self::factor_black_box_z), over Z_p for the context's prime. That
    /// must be at least 2^16, and eight times the square of one more than the true degree. The bound
    /// `degree` must be below p by at least p / 1024.
    pub fn factor_black_box(
        &mut self,
        variables: usize,
        degree: usize,
        probe: &mut Probe,
    ) -> Result<usize, Error> {
        self.factor_callback(true, variables, degree, probe)
    }

    fn search_matrix(
        &self,
        prime: Option<&Ring>,
        order: usize,
        entries: &[Poly],
    ) -> Result<Factored, Error> {
        let space = &self.space;
        let mut determinant = Determinant::new(space, order, entries)?;
        let [degree, bits] = determinant.bounds(space)?;
        self.search(
            BoxProblem { space, prime, variables: entries[0].variables(), degree, bits },
            &mut determinant,
        )
    }

    /// As [`factor_black_box_z`](Self::factor_black_box_z), for the determinant of a matrix, which
    /// is never expanded. The entries come row by row, and `lengths` counts the terms of each.
    pub fn factor_determinant_z(
        &mut self,
        order: usize,
        lengths: &[usize],
        entries: &Terms<BigInts<&[u64]>>,
    ) -> Result<usize, Error> {
        let ring = self.start_factoring().base();
        let domain = Domain::Integers(ring.space);
        let terms =
            Terms { count: matrix_terms(order, lengths)?, ..*entries }.checked(ring.space)?;
        let factors = match order {
            0 => LastFactors::of(domain, Poly::term(ring.arena(), terms.packing, &[0, 1], None)?)?,
            1 => LastFactors::of(domain, terms.read_nonzero()?)?,
            _ => {
                let found =
                    self.search_matrix(None, order, &terms.read_each(&lengths[..order * order])?)?;
                LastFactors::new(domain, found.constant, found.pieces)?
            }
        };
        Ok(self.keep_factors(factors))
    }

    /// As [`factor_determinant_z`](Self::factor_determinant_z), over Z_p for the context's prime,
    /// which may be small.
    pub fn factor_determinant(
        &mut self,
        order: usize,
        lengths: &[usize],
        entries: &Terms,
    ) -> Result<usize, Error> {
        let ring = self.start_factoring().base();
        let domain = Domain::Field(&ring);
        let terms = Terms { count: matrix_terms(order, lengths)?, ..*entries }.checked(&ring)?;
        let factors = match order {
            0 => LastFactors::of(domain, Poly::term(ring.arena(), terms.packing, &[1], None)?)?,
            1 => LastFactors::of(domain, terms.read_nonzero()?)?,
            _ => {
                let entries = terms.read_each(&lengths[..order * order])?;
                let found = match self.search_matrix(Some(&ring), order, &entries) {
                    Err(Error::PrimeTooSmall { .. } | Error::BoundNearPrime { .. }) => {
                        self.search_through_z(&ring, order, &entries)
                    }
                    found => found,
                }?;
                LastFactors::new(domain, found.constant, found.pieces)?
            }
        };
        Ok(self.keep_factors(factors))
    }

    /// A small prime has too few points. So the matrix is taken over Z, and its factors come back.
    fn search_through_z(
        &self,
        prime: &Ring,
        order: usize,
        entries: &[Poly],
    ) -> Result<Factored, Error> {
        let arena = prime.arena();
        let integral = List::try_collect(arena, entries.iter().map(|entry| entry.centred(prime)))?;
        let Factored { constant, mut pieces } = self.search_matrix(None, order, &integral)?;
        let mut constant = constant.modulo(prime)?;
        if constant.coefficients() == [0] {
            return Err(Error::Zero);
        }
        for Piece { poly, power, .. } in pieces.iter_mut() {
            let image = poly.modulo(prime)?;
            *poly = image.selected(
                prime.space,
                (0..image.len()).filter(|&term| image.coefficient(term) != [0]),
            )?;
            prime.mul_each_by_power(constant.coefficients_mut(), poly.coefficient(0), *power)?;
        }
        Ok(Factored { constant, pieces })
    }
}
