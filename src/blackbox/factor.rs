//! The factorization of a black box: its degrees, its attempts, and the final check. What comes out is
//! checked at random points, and then proven irreducible as explicit polynomials are.

use super::prober::{BlackBox, MAX_BOX_DEGREE, Prober, witnesses};
use super::rounds::Rounds;
use crate::arena::{Entry, Fallible, List, Phase};
use crate::error::Error;
use crate::field::Random;
use crate::ring::Ring;
use crate::simd::Zp;
use crate::sparse::Piece;
use crate::terms::{Domain, Packing, Poly};
use crate::workspace::Workspace;

/// After so many failures of the final check, it is not bad luck.
const ATTEMPTS: usize = 3;
/// A wrong result passes one attempt's check with a chance below 2^-this.
const CHECK_BITS: u32 = 64;
/// The smallest prime, and its least ratio to the square of the degree.
const MIN_PRIME: u64 = 1 << 16;
const PRIME_PER_SQUARE: u64 = 8;
/// A bound on the degree stays 1 / this of p below p. The final check then takes up to 45,000 points.
const PRIME_PER_SLACK: u64 = 1024;
/// A prime that is large enough for any box whose factors fit in memory.
pub const AMPLE_PRIME: u64 = 1 << 40;

pub struct BoxProblem<'a> {
    pub space: &'a Workspace,
    /// None for the integers.
    pub prime: Option<&'a Ring<'a>>,
    pub variables: usize,
    /// Bounds on the total degree, and on the bits of an integer coefficient.
    pub degree: usize,
    pub bits: usize,
}

/// A constant times the powers of normalized pieces.
pub struct Factored {
    pub constant: Poly,
    pub pieces: List<Piece>,
}

impl BoxProblem<'_> {
    pub fn factor(
        &self,
        source: &mut dyn BlackBox,
        random: &mut Random,
    ) -> Result<Factored, Error> {
        self.require_prime(MIN_PRIME)?;
        if let Some(p) = self.prime.map(|prime| prime.zp.value()) {
            let most = p - p / PRIME_PER_SLACK;
            if self.degree as u64 > most {
                return Err(Error::BoundNearPrime { degree: self.degree, p, most });
            }
        }
        let degree = self.degree.min(MAX_BOX_DEGREE);
        for _ in 0..ATTEMPTS {
            let prober =
                Prober::new(self.space, source, self.variables, degree, Random(random.word()))?;
            match self.attempt(prober) {
                Ok(Some(factored)) => return Ok(factored),
                Err(Error::NotPolynomial(bound)) if bound == degree => {
                    return Err(self.past_degree());
                }
                Ok(None) | Err(Error::NotPolynomial(_)) => {}
                Err(error) => return Err(error),
            }
        }
        let prober =
            Prober::new(self.space, source, self.variables, degree, Random(random.word()))?;
        Err(self.cause_of_failures(prober)?)
    }

    pub(super) fn domain(&self) -> Domain<'_> {
        self.prime.map_or(Domain::Integers(self.space), Domain::Field)
    }

    fn require_prime(&self, needed: u64) -> Result<(), Error> {
        match self.prime.map(|prime| prime.zp.value()) {
            Some(p) if p < needed => Err(Error::PrimeTooSmall { p, needed }),
            _ => Ok(()),
        }
    }

    /// Why the values on a line have no polynomial of the highest degree that was tried.
    fn past_degree(&self) -> Error {
        match self.degree > MAX_BOX_DEGREE {
            true => Error::NoDegree(MAX_BOX_DEGREE),
            false => Error::NotPolynomial(self.degree),
        }
    }

    /// Why every attempt has failed. The monomials of a large factor need a field of about the
    /// square of their number to tell them apart. That is to blame only if there were enough probes
    /// for such a factor, and if as many again, on random lines, are those of a polynomial.
    fn cause_of_failures(&self, mut prober: Prober) -> Result<Error, Error> {
        let Some(prime) = self.prime else { return Ok(Error::NotIntegral(self.bits)) };
        let no_polynomial = Error::NotPolynomial(prober.degree);
        let probes = || self.space.report().get(Entry::Probes);
        let spent = probes();
        if prime.zp.value() >= AMPLE_PRIME.min(spent.saturating_mul(spent)) {
            return Ok(no_polynomial);
        }
        // Once the degree is known, a line with a wrong value ends soon.
        for _ in 0..ATTEMPTS {
            let degree = prober.find_degree(prime)?.unwrap_or(0);
            prober.degree = prober.degree.min(2 * degree + 1);
        }
        while probes() < 2 * spent {
            match prober.find_degree(prime) {
                Err(Error::NotPolynomial(_)) => return Ok(no_polynomial),
                degree => degree?,
            };
        }
        Ok(Error::PrimeTooSmall { p: prime.zp.value(), needed: AMPLE_PRIME })
    }

    /// The context's prime, or else a random one.
    fn any_prime(&self, prober: &mut Prober, bits: u32) -> Result<Zp, Error> {
        match self.prime {
            Some(prime) => Ok(*prime.zp),
            None => prober.accepted_prime(self.space, None, bits),
        }
    }

    fn attempt(&self, mut prober: Prober) -> Result<Option<Factored>, Error> {
        let space = self.space;
        space.report().enter(Phase::Degrees);
        let zp = self.any_prime(&mut prober, 49)?;
        let prime = &Ring::new(space, &zp);
        let Some(degree) = prober.find_degree(prime)? else {
            return if self.is_constant(&mut prober, &|_| Ok(0))? {
                Err(Error::Zero)
            } else {
                Ok(None)
            };
        };
        self.require_prime(PRIME_PER_SQUARE * (degree as u64 + 1).pow(2))?;
        prober.degree = degree;
        let packing = Packing::new(self.variables, degree);
        let mut degrees = List::with_capacity(&space.arena, self.variables)?;
        for variable in 0..self.variables {
            let [lowest, highest] = prober.find_range(prime, variable)?;
            degrees.push(&space.arena, highest - lowest)?;
            if lowest > 0 {
                prober.divide_by(
                    space,
                    self.domain().monomial(packing, Some(variable))?,
                    lowest,
                )?;
            }
        }
        let last = degrees.iter().rposition(|&degree| degree > 0);
        let homogenizer =
            if last.is_some() && is_homogeneous(prime, &mut prober)? { last } else { None };
        homogenizer.into_iter().for_each(|variable| degrees[variable] = 0);

        Rounds { problem: self, prober, packing, degrees, homogenizer }.run()
    }

    /// The final check: whether the quotient has this value modulo each prime.
    ///
    /// Over Z, a nonzero difference with coefficients of under 2^20 bits vanishes modulo fewer than
    /// 2^15 of the over 2^55 primes of 62 bits. A round draws at most 2^5 of them, so each of two
    /// rounds errs less than once in 2^34.
    pub(super) fn is_constant(
        &self,
        prober: &mut Prober,
        constant: &dyn Fn(&Ring) -> Fallible<u64>,
    ) -> Result<bool, Error> {
        let rounds = match self.prime {
            Some(prime) => witnesses(prime.zp.value(), self.degree, CHECK_BITS),
            None => witnesses(1 << 61, self.degree.min(1 << 48), CHECK_BITS),
        };
        for _ in 0..rounds {
            let zp = self.any_prime(prober, 62)?;
            let prime = &Ring::new(self.space, &zp);
            if prober.random_value(prime)? != constant(prime)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn is_homogeneous(prime: &Ring, prober: &mut Prober) -> Result<bool, Error> {
    let point = prime.random_units(&mut prober.random, prober.variables)?;
    let scale = prime.random_units(&mut prober.random, 1)?;
    let mut values = [[0]; 2];
    prober.values(prime, &point, &mut values[0])?;
    prober.values(prime, &prime.mul(&point, &scale)?, &mut values[1])?;
    Ok(values[1][0] == prime.zp.mul(values[0][0], prime.zp.pow(scale[0], prober.degree as u64)))
}
