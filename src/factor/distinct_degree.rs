//! Splitting a square-free polynomial by the degrees of its factors, with the baby and giant steps
//! of Kaltofen and Shoup. A factor of degree d divides x^(q^i) - x^(q^j) just if d divides i - j.
//!
//! Factors are divided out as the steps find them, so many small ones cost no more steps than one.

use crate::arena::{Block, Fallible, List};
use crate::field::Random;
use crate::poly::{Quotient, Substitution};
use crate::ring::Ring;
use crate::simd::Mode;

/// The product of the factors of one degree.
pub struct EqualDegrees {
    pub product: Block,
    pub degree: usize,
}

struct DegreeSearch<'a> {
    ring: &'a Ring<'a>,
    parts: List<EqualDegrees>,
    /// What is left has no factor of degree up to `done`.
    rest: Block,
    done: usize,
    /// A multiple of `rest`, which the powers below are reduced by.
    modulus: Block,
    /// The baby steps x^(q^i), for i = 0, 1, ... The last i is the stride of the giant steps.
    babies: List<Block>,
    /// x^(q^done), once the giant steps have begun.
    giant: Option<Block>,
    /// Takes the next baby step, or the next giant step once those have begun.
    step: Option<Substitution>,
}

impl<'a> DegreeSearch<'a> {
    fn new(residues: &Quotient<'a>, x_q: &[u64]) -> Fallible<Self> {
        let arena = residues.ring.arena();
        Ok(Self {
            ring: residues.ring,
            parts: List::new(arena)?,
            rest: arena.copy(residues.modulus)?,
            done: 0,
            modulus: arena.copy(residues.modulus)?,
            babies: List::collect(arena, [residues.x()?, arena.copy(x_q)?])?,
            giant: None,
            step: None,
        })
    }

    /// Whether what is left may still have two factors.
    fn is_open(&self) -> bool {
        self.ring.len(&self.rest) > 2 * (self.done + 1)
    }

    /// Takes out the factors of the next few degrees.
    fn advance(&mut self) -> Fallible<()> {
        if 4 * self.rest.len() < 3 * self.modulus.len() {
            self.shrink()?;
        }
        let modulus = self.ring.arena().copy(&self.modulus)?;
        let residues = Quotient::new(self.ring, &modulus)?;
        let stride = (residues.degree() / 2).isqrt().max(1);
        let differences = match self.giant.is_none() && self.done < stride {
            true => self.baby_steps(&residues, (2 * self.done).clamp(1, stride))?,
            false => self.giant_step(&residues)?,
        };
        self.remove(&residues, &differences)
    }

    fn shrink(&mut self) -> Fallible<()> {
        self.modulus = self.ring.arena().copy(&self.rest)?;
        self.step = None;
        let residues = Quotient::new(self.ring, &self.modulus)?;
        for power in self.babies.iter_mut().chain(&mut self.giant) {
            *power = residues.reduce(power)?;
        }
        Ok(())
    }

    fn difference(&self, a: &[u64], b: &[u64]) -> Fallible<Block> {
        let mut difference = self.ring.arena().copy(a)?;
        self.ring.zp.apply(&mut difference, b, Mode::Sub);
        Ok(difference)
    }

    /// x^(q^i) - x, for i past `done` and up to `last`.
    fn baby_steps(&mut self, residues: &Quotient, last: usize) -> Fallible<List<Block>> {
        let ring = self.ring;
        let root = residues.degree().isqrt();
        let by_powers = 3 * ring.width * ring.zp.value().ilog2() as usize <= root;
        for i in self.babies.len()..=last {
            if !by_powers && self.step.is_none() {
                self.step = Some(residues.substitution(&self.babies[1], root)?);
            }
            let next = match &self.step {
                Some(step) => residues.substitute(&self.babies[i - 1], step)?,
                None => residues.frobenius(&self.babies[i - 1], ring.width)?,
            };
            self.babies.push(ring.arena(), next)?;
        }
        let new = self.babies[self.done + 1..].iter();
        List::try_collect(ring.arena(), new.map(|baby| self.difference(baby, &self.babies[0])))
    }

    /// Returns x^(q^(done + s)) - x^(q^i) for i = s - 1, ..., 0, where s is the stride. These
    /// vanish on the factors of degrees done + 1, ..., done + s.
    fn giant_step(&mut self, residues: &Quotient) -> Fallible<List<Block>> {
        let stride = self.babies.len() - 1;
        let step = match self.step.take().filter(|_| self.giant.is_some()) {
            Some(step) => step,
            None => residues.substitution(&self.babies[stride], stride)?,
        };
        let giant =
            residues.substitute(self.giant.as_ref().unwrap_or(&self.babies[stride]), &step)?;
        let differences =
            self.babies[..stride].iter().rev().map(|baby| self.difference(&giant, baby));
        let differences = List::try_collect(self.ring.arena(), differences)?;
        self.giant = Some(giant);
        self.step = Some(step);
        Ok(differences)
    }

    /// Moves the factors of the next degrees from `rest` to `parts`. differences[i] vanishes modulo
    /// each factor of degree done + 1 + i.
    fn remove(&mut self, residues: &Quotient, differences: &[Block]) -> Fallible<()> {
        let ring = self.ring;
        let product = differences
            .iter()
            .try_fold(ring.one()?, |product, next| residues.mul(&product, next))?;
        let mut found = ring.gcd(&self.rest, &product)?;
        if ring.len(&found) > 1 {
            self.rest = ring.div_rem(&self.rest, &found)?.0;
        }
        for (degree, difference) in (self.done + 1..).zip(differences) {
            if ring.len(&found) <= 2 * degree {
                break;
            }
            let product = ring.gcd(&found, difference)?;
            if ring.len(&product) > 1 {
                found = ring.div_rem(&found, &product)?.0;
                self.parts.push(ring.arena(), EqualDegrees { product, degree })?;
            }
        }
        self.done += differences.len();
        self.push_irreducible(found)
    }

    /// Records `product`, which is irreducible or constant, as a part unless it is constant.
    fn push_irreducible(&mut self, product: Block) -> Fallible<()> {
        match self.ring.len(&product) - 1 {
            0 => Ok(()),
            degree => self.parts.push(self.ring.arena(), EqualDegrees { product, degree }),
        }
    }
}

/// Returns, for each degree that occurs, the product of the modulus's irreducible factors of that
/// degree. `x_q` is x^q, where q is the size of the field.
pub fn split_by_degree(residues: &Quotient, x_q: &[u64]) -> Fallible<List<EqualDegrees>> {
    let mut search = DegreeSearch::new(residues, x_q)?;
    while search.is_open() {
        search.advance()?;
    }
    search.push_irreducible(residues.ring.arena().copy(&search.rest)?)?;
    Ok(search.parts)
}

/// Returns whether a monic, non-constant `poly` is irreducible. A reducible one has a factor of at
/// most half its degree, and usually a small one, at which the search ends.
pub fn is_irreducible(ring: &Ring, poly: &[u64]) -> Fallible<bool> {
    let residues = Quotient::new(ring, poly)?;
    let mut search =
        DegreeSearch::new(&residues, &residues.frobenius(&residues.x()?, ring.width)?)?;
    while search.is_open() && search.parts.is_empty() {
        search.advance()?;
    }
    Ok(search.parts.first().is_none_or(|part| part.degree == residues.degree()))
}

/// Returns a monic irreducible polynomial, always the same one for a given field and degree.
pub fn random_irreducible(ring: &Ring, degree: usize) -> Fallible<Block> {
    let mut random = Random(degree as u64);
    loop {
        let mut poly = ring.random(&mut random, degree + 1)?;
        ring.set_one(ring.at_mut(&mut poly, degree));
        if is_irreducible(ring, &poly)? {
            return Ok(poly);
        }
    }
}
