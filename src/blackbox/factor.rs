//! The rounds of a black-box factorization. Each lifts the factors that have one variable, and the
//! next goes on with the quotient by them. What comes out is checked at random points, and then
//! proven irreducible as explicit polynomials are.

use super::prober::{BlackBox, MAX_BOX_DEGREE, Prober, witnesses};
use super::slicer::{BoxSlicer, image_at};
use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::field::{Random, working_primes};
use crate::integer::{Integers, Remainders};
use crate::ring::Ring;
use crate::simd::Zp;
use crate::sparse::{
    FULL_BUDGET, Frame, Pattern, Piece, integer_pattern, lift_pattern, lifting_primes,
    pattern_on_line, reduced, small_point,
};
use crate::terms::{Domain, Packing, Poly};
use crate::workspace::Workspace;
use std::cell::RefCell;
use std::sync::atomic::Ordering::Relaxed;

/// After so many failures of a round, or of the final check, it is not bad luck.
const ROUND_ATTEMPTS: usize = 6;
const ATTEMPTS: usize = 3;
/// The bits of the values in a first point over Z, and what each failure adds.
const POINT_BITS: usize = 18;
const POINT_BITS_STEP: usize = 5;
/// Integers are taken as complete when they are this many bits short of their modulus.
const MARGIN: usize = 20;
/// A wrong result passes one attempt's check with a chance below 2^-this.
const CHECK_BITS: u32 = 64;
/// The smallest prime, and its least ratio to the square of the degree.
const MIN_PRIME: u64 = 1 << 16;
const PRIME_PER_SQUARE: u64 = 8;
/// A bound on the degree stays 1 / this of p below p. The final check then takes up to 45,000 points.
const PRIME_PER_SLACK: u64 = 1024;
/// A prime that is large enough for any box whose factors fit in memory.
const AMPLE_PRIME: u64 = 1 << 40;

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

/// One attempt.
struct Rounds<'a, 'b> {
    problem: &'a BoxProblem<'a>,
    prober: Prober<'b>,
    packing: Packing,
    /// Of the quotient, in each variable.
    degrees: List<usize>,
    /// A homogeneous polynomial is known from where this variable is 1. It counts as degree 0.
    homogenizer: Option<usize>,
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
        let probes = || self.space.tally.probes.load(Relaxed);
        let spent = probes();
        if prime.zp.value() >= AMPLE_PRIME.min(spent.saturating_mul(spent)) {
            return Ok(no_polynomial);
        }
        // Once the degree is known, a line with a wrong value ends soon.
        for _ in 0..ATTEMPTS {
            let degree = prober.find_degree(prime, None)?.unwrap_or(0);
            prober.degree = prober.degree.min(2 * degree + 1);
        }
        while probes() < 2 * spent {
            match prober.find_degree(prime, None) {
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
        let zp = self.any_prime(&mut prober, 49)?;
        let prime = &Ring::new(space, &zp);
        let Some(degree) = prober.find_degree(prime, None)? else {
            return if self.is_constant(&mut prober, &|_| Ok(0))? {
                Err(Error::Zero)
            } else {
                Ok(None)
            };
        };
        self.require_prime(PRIME_PER_SQUARE * (degree as u64 + 1).pow(2))?;
        prober.degree = degree;
        let mut degrees = List::with_capacity(&space.arena, self.variables)?;
        for variable in 0..self.variables {
            degrees.push(&space.arena, prober.find_degree(prime, Some(variable))?.unwrap_or(0))?;
        }
        let last = degrees.iter().rposition(|&degree| degree > 0);
        let homogenizer =
            if last.is_some() && is_homogeneous(prime, &mut prober)? { last } else { None };
        homogenizer.into_iter().for_each(|variable| degrees[variable] = 0);

        let mut search = Rounds {
            problem: self,
            prober,
            packing: Packing::new(self.variables, degree),
            degrees,
            homogenizer,
        };
        while let Some(main) = (0..self.variables)
            .rev()
            .max_by_key(|&variable| search.degrees[variable])
            .filter(|&main| search.degrees[main] > 0)
        {
            if !search.round(main)? {
                return Ok(None);
            }
        }
        search.finish()
    }

    /// The final check: whether the quotient has this value modulo each prime.
    ///
    /// Over Z, a nonzero difference with coefficients of under 2^20 bits vanishes modulo fewer than
    /// 2^15 of the over 2^55 primes of 62 bits. A round draws at most 2^5 of them, so each of two
    /// rounds errs less than once in 2^34.
    fn is_constant(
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

impl Rounds<'_, '_> {
    fn domain<T>(&self, work: impl FnOnce(Domain) -> T) -> T {
        match self.problem.prime {
            Some(prime) => work(Domain::Field(prime)),
            None => work(Domain::Integers(self.problem.space)),
        }
    }

    /// Divides out the factors that have this variable. Returns whether it found them.
    fn round(&mut self, main: usize) -> Result<bool, Error> {
        let space = self.problem.space;
        let others = (0..self.degrees.len())
            .filter(|&variable| variable != main && self.degrees[variable] > 0);
        let others = List::collect(&space.arena, others)?;
        for attempt in 0..ROUND_ATTEMPTS {
            let found = match self.problem.prime {
                Some(prime) => self.lift_modulo(prime, main, &others)?,
                None => self.lift_over_z(main, &others, attempt)?,
            };
            let Some(mut found) = found else { continue };
            for (divisor, power) in found.drain() {
                for (rest, own) in self.degrees.iter_mut().zip(divisor.degrees(space)?.iter()) {
                    let Some(less) = rest.checked_sub(power * own) else { return Ok(false) };
                    *rest = less;
                }
                let mut divisor = self.homogenized(divisor)?;
                self.domain(|domain| domain.normalize(&mut divisor))?;
                self.prober.divide_by(space, divisor, power)?;
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn lift_modulo(
        &mut self,
        prime: &Ring,
        main: usize,
        others: &[usize],
    ) -> Result<Option<List<(Poly, usize)>>, Error> {
        let Self { prober, degrees, .. } = self;
        let mut random = Random(prober.random.word());
        let mut point = prime.ones(degrees.len())?;
        others
            .iter()
            .for_each(|&variable| point[variable] = 1 + random.below(prime.zp.value() - 1));
        let frame = Frame { packing: self.packing, main, others, point: &point };
        let degree = if others.is_empty() { 0 } else { prober.degree };
        let mut image_at = |point: &[u64]| image_at(prime, prober, point, main, degrees[main]);
        let Some(pattern) = pattern_on_line(prime, &frame, degree, &mut random, &mut image_at)?
        else {
            return Ok(None);
        };
        let mut slicer = BoxSlicer::new(prober, &frame, degrees);
        let Some(mut lifted) =
            lift_pattern(prime, &mut slicer, &frame, &pattern, false, &mut random)?
        else {
            return Ok(None);
        };
        let powers = pattern.iter().map(|(_, power)| *power);
        Ok(Some(List::collect(prime.arena(), lifted.drain().flatten().zip(powers))?))
    }

    fn lift_over_z(
        &mut self,
        main: usize,
        others: &[usize],
        attempt: usize,
    ) -> Result<Option<List<(Poly, usize)>>, Error> {
        let Self {
            problem: &BoxProblem { space, bits, .. },
            packing,
            ref mut prober,
            ref degrees,
            ..
        } = *self;
        let mut random = Random(prober.random.word());
        let point_bits = POINT_BITS + POINT_BITS_STEP * attempt;
        let point = small_point(space, degrees.len(), others, point_bits, &mut random)?;
        let most_bits = bits + (prober.degree + 1) * (point_bits + 16);
        let image = integers(space, prober, most_bits, &|prober, prime| {
            image_at(prime, prober, &reduced(prime, &point)?, main, degrees[main])
        })?;
        let image = image.ok_or(Error::NotIntegral(bits))?;
        let Some(pattern) = integer_pattern(space, &image, FULL_BUDGET)? else { return Ok(None) };

        // The closures all probe, but never at the same time.
        let prober = RefCell::new(prober);
        // The usual primes have their tables ready. Only random ones are sure to be lucky.
        let mut usual = lifting_primes(0, 0).take_while(|_| attempt == 0);
        let mut next_prime =
            || Ok(prober.borrow_mut().accepted_prime(space, usual.next(), 49)?.value());
        let mut lift_modulo = |prime: &Ring, point: &[u64], pattern: &Pattern| {
            let frame = Frame { packing, main, others, point };
            lift_pattern(
                prime,
                &mut BoxSlicer::new(&mut prober.borrow_mut(), &frame, degrees),
                &frame,
                pattern,
                false,
                &mut random,
            )
        };
        let mut accept = |candidates: List<(Poly, usize)>| {
            Ok(divide_an_image(
                space,
                &mut prober.borrow_mut(),
                &candidates,
                (main, others),
                degrees,
            )?
            .then_some(candidates))
        };
        pattern.lift(space, &point, &mut next_prime, &mut lift_modulo, &mut accept)
    }

    fn finish(mut self) -> Result<Option<Factored>, Error> {
        let BoxProblem { space, prime, bits, .. } = *self.problem;
        let arena = &space.arena;
        if self.homogenizer.is_some() && self.prober.degree > 0 {
            let one: &[u64] = if prime.is_some() { &[1] } else { &[0, 1] };
            let term = Poly::term(arena, self.packing, one, self.homogenizer)?;
            self.prober.divide_by(space, term, self.prober.degree)?;
        }
        let prober = &mut self.prober;
        let mut constant = Poly::term(arena, self.packing, &[0], None)?;
        if let Some(prime) = prime {
            constant.coefficients_mut()[0] = prober.random_value(prime)?;
        } else {
            let value =
                |prober: &mut Prober, prime: &Ring| Ok(arena.copy(&[prober.random_value(prime)?])?);
            let Some(content) = integers(space, prober, bits, &value)? else { return Ok(None) };
            constant.set_integers(space, content.0.view())?;
        }
        let residue = |own: &Ring| {
            Ok(if prime.is_some() {
                constant.coefficients()[0]
            } else {
                constant.modulo(own)?.coefficients()[0]
            })
        };
        if !self.problem.is_constant(prober, &residue)? {
            return Ok(None);
        }
        let pieces = prober.known.drain().map(|(poly, power)| Piece::open(poly, power));
        Ok(Some(Factored { constant, pieces: List::collect(arena, pieces)? }))
    }

    /// A factor from where the homogenizer is 1, with that variable back in it.
    fn homogenized(&self, factor: Poly) -> Fallible<Poly> {
        let Some(variable) = self.homogenizer else { return Ok(factor) };
        let space = self.problem.space;
        let degree = factor.total_degree(space)?.min(self.prober.degree) as u64;
        factor.remapped(space, self.packing, |new, old| {
            new.copy_from_slice(old);
            new[variable] = degree.saturating_sub(old.iter().sum());
        })
    }
}

/// Integers of at most this many bits, from their residues. It ends as soon as they seem complete,
/// and a random prime confirms that. A fixed one would confirm the same false value each time.
fn integers(
    space: &Workspace,
    prober: &mut Prober,
    bits: usize,
    residues: &dyn Fn(&mut Prober, &Ring) -> Result<Block, Error>,
) -> Result<Option<Integers>, Error> {
    let mut known: Option<Remainders> = None;
    let mut candidate: Option<Integers> = None;
    for usual in working_primes().take((bits + MARGIN) / 48 + 3) {
        let zp = prober.accepted_prime(space, candidate.is_none().then_some(usual), 49)?;
        let prime = &Ring::new(space, &zp);
        let residues = residues(prober, prime)?;
        if let Some(candidate) = candidate.take()
            && *candidate.residues(prime)? == *residues
            && !prime.is_zero(&residues)
        {
            return Ok(Some(candidate));
        }
        let known = match &mut known {
            Some(known) => known,
            None => known.insert(Remainders::new(space, residues.len())?),
        };
        known.include(prime, &residues)?;
        candidate = known.integers(space, MARGIN)?;
    }
    Ok(None)
}

/// Whether the candidates multiply to the quotient's image at a random point, up to a constant.
fn divide_an_image(
    space: &Workspace,
    prober: &mut Prober,
    candidates: &[(Poly, usize)],
    (main, others): (usize, &[usize]),
    degrees: &[usize],
) -> Result<bool, Error> {
    let zp = prober.accepted_prime(space, None, 49)?;
    let prime = &Ring::new(space, &zp);
    let mut point = prime.ones(degrees.len())?;
    others.iter().for_each(|&variable| point[variable] = prober.random.below(zp.value()));
    let mut product = prime.one()?;
    for (candidate, power) in candidates {
        let image = candidate.modulo(prime)?.image(prime, &point, main)?;
        product =
            prime.mul(&product, &prime.truncated_power(&image, *power, degrees[main] + 1)?)?;
    }
    let image = image_at(prime, prober, &point, main, degrees[main])?;
    Ok(*prime.monic(prime.trimmed(&product))? == *prime.monic(prime.trimmed(&image))?)
}
