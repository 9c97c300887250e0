//! From a pattern in Z[x] to factors over Z, by lifting it modulo one prime after another.

use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::field::{Random, random_prime};
use crate::integer::{Integers, Remainders};
use crate::ring::Ring;
use crate::simd::Zp;
use crate::sparse::hensel::Pattern;
use crate::terms::Poly;
use crate::workspace::Workspace;

/// Lifted integers are taken as complete when they are, in all, this many bits short of the modulus.
const MARGIN: usize = 24;

/// A point whose values are distinct primes of about `bits` bits, and 1 outside of `others`.
///
/// Equal values would make a difference of variables vanish. Values with a common factor would give
/// the image of a polynomial without terms of low degree a large content.
pub fn small_point(
    space: &Workspace,
    variables: usize,
    others: &[usize],
    bits: usize,
    random: &mut Random,
) -> Fallible<Block> {
    let mut point = space.arena.take(variables)?;
    point.fill(1);
    // There are at least twice as many primes of this size as variables, so half the draws are new.
    let bits = (bits as u32).clamp((others.len() + 1).ilog2() + 7, 48);
    for (index, &variable) in others.iter().enumerate() {
        let is_taken = |point: &[u64], value| others[..index].iter().any(|&at| point[at] == value);
        while point[variable] == 1 || is_taken(&point, point[variable]) {
            point[variable] = random_prime(random, bits);
        }
        space.tick(1000 + 4 * index)?;
    }
    Ok(point)
}

pub fn reduced(prime: &Ring, words: &[u64]) -> Fallible<Block> {
    let mut residues = prime.arena().copy(words)?;
    residues.iter_mut().for_each(|word| *word = prime.zp.reduce_word(*word));
    Ok(residues)
}

/// The factors in Z[x] of an image.
pub struct IntegerPattern {
    pub factors: List<(Integers, usize)>,
    /// The bits of the image's content, which that of each factor's image divides.
    pub content_bits: usize,
}

/// Lifts a pattern modulo a prime, from the point there.
pub type LiftModulo<'a> =
    dyn FnMut(&Ring, &[u64], &Pattern) -> Result<Option<List<Option<Poly>>>, Error> + 'a;

/// A factor's coefficients modulo the primes so far.
struct Gathered {
    monomials: Poly,
    known: Remainders,
}

impl Gathered {
    /// False if the image has a new monomial.
    fn include(&mut self, prime: &Ring, image: &Poly) -> Fallible<bool> {
        let mut residues = prime.zeros(self.monomials.len())?;
        let mut terms = image.monomials().zip(image.coefficients()).peekable();
        for (residue, monomial) in residues.iter_mut().zip(self.monomials.monomials()) {
            *residue = terms.next_if(|term| term.0 == monomial).map_or(0, |term| *term.1);
        }
        self.known.include(prime, &residues)?;
        Ok(terms.next().is_none())
    }

    /// The lift is the factor over the content of its image, which has at most `content_bits`.
    fn candidate(&self, space: &Workspace, content_bits: usize) -> Fallible<Option<Poly>> {
        let margin = 2 + MARGIN / self.known.count();
        let Some(integers) = self.known.numerators(space, &[1], content_bits, margin)? else {
            return Ok(None);
        };
        let mut poly = self.monomials.copy(&space.arena)?;
        poly.set_integers(space, integers.0.view())?;
        Ok(Some(poly))
    }
}

impl IntegerPattern {
    pub fn count(&self) -> usize {
        self.factors.iter().map(|(_, power)| power).sum()
    }

    /// Lifts modulo one prime after another, until `accept` takes the candidates.
    ///
    /// A factor's image is c times its part of the pattern, so the fractions to be found have about
    /// the bits of that part and twice those of c. Well past that, the pattern is false. A prime
    /// that divides a coefficient is wasted, so as many again are allowed for.
    pub fn lift<T>(
        &self,
        space: &Workspace,
        point: &[u64],
        next_prime: &mut dyn FnMut() -> Result<u64, Error>,
        lift_modulo: &mut LiftModulo,
        accept: &mut dyn FnMut(List<(Poly, usize)>) -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        let arena = &space.arena;
        let bits = self.factors.iter().map(|(factor, _)| factor.bits()).max().unwrap_or(0);
        let mut gathered: List<Option<Gathered>> = List::new(arena)?;
        for _ in 0..2 * ((bits + 2 * self.content_bits) / 49 + 2) {
            let zp = Zp::new(next_prime()?, space.isa);
            let prime = &Ring::new(space, &zp);
            let point = reduced(prime, point)?;
            let images =
                self.factors.iter().map(|(factor, power)| Ok((factor.residues(prime)?, *power)));
            let pattern: Pattern = List::try_collect(arena, images)?;
            if point.contains(&0)
                || pattern.iter().any(|(image, _)| prime.is_zero(prime.top(image)))
            {
                continue;
            }
            let Some(mut lifted) = lift_modulo(prime, &point, &pattern)? else {
                // The pattern has lifted before, so it is this prime that is unlucky.
                if gathered.is_empty() { break } else { continue }
            };
            let mut fits = !gathered.is_empty();
            for (gathered, image) in gathered.iter_mut().zip(lifted.iter()) {
                fits &= match (gathered, image) {
                    (Some(gathered), Some(image)) => gathered.include(prime, image)?,
                    (gathered, image) => gathered.is_none() && image.is_none(),
                };
            }
            if !fits {
                let start = |monomials: Poly| {
                    let mut known = Remainders::new(space, monomials.len())?;
                    known.include(prime, monomials.coefficients())?;
                    Ok(Gathered { monomials, known })
                };
                gathered = List::try_collect(
                    arena,
                    lifted.drain().map(|image| image.map(start).transpose()),
                )?;
            }
            if let Some(candidates) = self.candidates(space, &gathered)?
                && let Some(result) = accept(candidates)?
            {
                return Ok(Some(result));
            }
        }
        Ok(None)
    }

    fn candidates(
        &self,
        space: &Workspace,
        gathered: &[Option<Gathered>],
    ) -> Fallible<Option<List<(Poly, usize)>>> {
        let mut candidates = List::with_capacity(&space.arena, gathered.len())?;
        for (gathered, (_, power)) in gathered.iter().zip(self.factors.iter()) {
            let Some(gathered) = gathered else { continue };
            let Some(candidate) = gathered.candidate(space, self.content_bits)? else {
                return Ok(None);
            };
            candidates.push(&space.arena, (candidate, *power))?;
        }
        Ok(Some(candidates))
    }
}
