//! What the steps of a factorization share.

use super::piece::Piece;
use crate::arena::{Fallible, List};
use crate::error::Error;
use crate::terms::{Domain, Poly};
use crate::workspace::{Step, Workspace};

type Driver = fn(Domain, Poly, Budget) -> Result<List<Piece>, Error>;

/// What a factorization inside another may do.
#[derive(Clone, Copy)]
pub struct Budget {
    /// How much deeper shortcuts may nest, which bounds the stack.
    pub depth: usize,
    /// Without this there are only shortcuts, and pieces may be left unproven.
    pub may_lift: bool,
    /// The driver, which a step calls on a smaller polynomial.
    pub driver: Driver,
}

impl Budget {
    /// The normalized factors of a nonzero polynomial, in no order and perhaps repeated.
    pub fn factor(self, domain: Domain, poly: Poly) -> Result<List<Piece>, Error> {
        (self.driver)(domain, poly, self)
    }

    pub fn deeper(self) -> Option<Self> {
        Some(Self { depth: self.depth.checked_sub(1)?, ..self })
    }
}

/// One try at lifting. Later ones take other points, from larger sets.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub main: usize,
    pub number: usize,
}

/// A as a product. An image of A that keeps its degree in the main variable has as many factors
/// with that variable as there are here, so each of these has just one.
pub struct Split {
    /// The divisors that were lifted, with their multiplicities.
    pub divisors: List<(Poly, usize)>,
    /// A over those, unless there are none.
    pub rest: Option<Poly>,
}

/// Divides the highest power of a normalized divisor out of `a`, and returns its exponent.
pub fn divide_out(
    domain: Domain,
    a: &mut Poly,
    divisor: &Poly,
    most_terms: usize,
) -> Fallible<usize> {
    let mut exponent = 0;
    while let Some(quotient) = domain.quotient(a, divisor, most_terms)? {
        *a = quotient;
        exponent += 1;
    }
    Ok(exponent)
}

/// The proof of a lift: its candidates are normalized, and divide A.
pub fn divided(
    domain: Domain,
    a: &Poly,
    mut divisors: List<(Poly, usize)>,
) -> Fallible<Option<Split>> {
    // The largest go first, which leaves the least for the others.
    divisors.sort_unstable_by_key(|(divisor, _)| std::cmp::Reverse(divisor.len()));
    let mut rest = None;
    for (divisor, power) in divisors.iter_mut() {
        domain.normalize(divisor)?;
        for _ in 0..*power {
            let divide = || domain.quotient(rest.as_ref().unwrap_or(a), divisor, usize::MAX);
            match domain.space().times.record(Step::Division, divide)? {
                Some(quotient) => rest = Some(quotient),
                None => return Ok(None),
            }
        }
    }
    Ok(Some(Split { divisors, rest }))
}

impl Split {
    /// The split of an A whose image has a single factor, of multiplicity 1: there are no divisors.
    pub fn none(space: &Workspace) -> Fallible<Self> {
        Ok(Self { divisors: List::new(&space.arena)?, rest: None })
    }
}
