//! The content: the factors that lack the main variable.

use super::finite::field_for;
use super::integers::lifting_primes;
use super::piece::{Piece, Verdict};
use super::split::{Attempt, Budget};
use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::field::Random;
use crate::ring::Ring;
use crate::terms::Domain;
use crate::terms::Poly;

/// The variables that a content may have. The others are proven not to be in it. No variable
/// divides `a`.
pub fn content_variables(domain: Domain, a: &Poly, attempt: Attempt) -> Fallible<List<usize>> {
    let space = domain.space();
    let mut counts = space.arena.zeros(a.degree(attempt.main) + 1)?;
    a.exponents(attempt.main).for_each(|degree| counts[degree] += 1);
    let mut variables = List::new(&space.arena)?;
    // The content divides each coefficient, and one that divides a monomial is constant.
    if !counts.contains(&1) {
        variables = match domain {
            Domain::Field(ring) => {
                let field = field_for(ring, a, attempt)?;
                undecided(
                    &field.ring(),
                    &a.with_coefficients(&space.arena, field.coefficients(a)?, field.ring().width)?,
                    attempt,
                )?
            }
            Domain::Integers(_) => {
                let zp = crate::simd::Zp::new(
                    lifting_primes(attempt.number, 0).next().unwrap_or(2),
                    space.isa,
                );
                let prime = &Ring::new(space, &zp);
                undecided(prime, &a.modulo(prime)?, attempt)?
            }
        };
    }
    Ok(variables)
}

/// The gcd of some coefficients' images in one variable.
struct Common {
    variable: usize,
    gcd: Block,
    /// Whether one of them has kept its degree. The content then has too.
    keeps_degree: bool,
}

fn undecided(ring: &Ring, a: &Poly, attempt: Attempt) -> Fallible<List<usize>> {
    let arena = ring.arena();
    let point = ring.random_units(&mut Random(attempt.number as u64), a.variables())?;
    let (grouped, bounds) = a.grouped_by(ring.space, attempt.main)?;
    let spans = bounds.windows(2).map(|pair| pair[0]..pair[1]).filter(|span| !span.is_empty());
    let mut spans = List::collect(arena, spans)?;
    spans.sort_unstable_by_key(|span| span.len());
    let others = (0..a.variables()).filter(|&variable| variable != attempt.main);
    let start = |variable| Ok(Common { variable, gcd: ring.take(0)?, keeps_degree: false });
    let mut open = List::try_collect(arena, others.map(start))?;
    for span in spans.drain() {
        if open.is_empty() {
            break;
        }
        let coefficient = grouped.selected(ring.space, span)?;
        let values = coefficient.values(ring, &point)?;
        let mut still_open = List::with_capacity(arena, open.len())?;
        for mut common in open.drain() {
            let image = coefficient.collected(ring, &values, common.variable)?;
            common.keeps_degree |= !ring.is_zero(ring.top(&image));
            common.gcd = ring.gcd(&common.gcd, &image)?;
            if !common.keeps_degree || ring.len(&common.gcd) > 1 {
                still_open.push(arena, common)?;
            }
        }
        open = still_open;
    }
    List::collect(arena, open.iter().map(|common| common.variable))
}

/// A content in these variables divides the coefficient of each monomial in the others. So the
/// smallest such coefficient is factored, which has at most half the terms.
pub fn split_content(
    domain: Domain,
    a: &Poly,
    variables: &[usize],
    attempt: Attempt,
    budget: Budget,
) -> Result<Verdict, Error> {
    let space = domain.space();
    let mut random = Random(attempt.number as u64);
    let mut weights = space.arena.take(a.variables())?;
    weights.fill_with(|| random.word());
    variables.iter().for_each(|&variable| weights[variable] = 0);
    let key = |exponents: &[u64]| {
        let products = exponents
            .iter()
            .zip(weights.iter())
            .map(|(exponent, weight)| exponent.wrapping_mul(*weight));
        products.fold(0, u64::wrapping_add)
    };
    let Some(class) = a.smallest_class(space, key)? else { return Ok(Verdict::Unknown) };
    // A division that is not exact may go on for long, so the early attempts give up sooner.
    let most_terms = a.len().saturating_mul(4usize.saturating_pow(1 + attempt.number as u32));
    Ok(divide_by_candidates(domain, a, budget.factor(domain, class)?, most_terms)?)
}

/// `a` as those of the normalized candidates that divide it, and the rest. They have fewer terms or
/// variables than it has.
pub fn divide_by_candidates(
    domain: Domain,
    a: &Poly,
    mut candidates: List<Piece>,
    most_terms: usize,
) -> Fallible<Verdict> {
    let arena = &domain.space().arena;
    let mut pieces = List::new(arena)?;
    let mut rest: Option<Poly> = None;
    for candidate in candidates.drain().filter(|candidate| candidate.poly.len() > 1) {
        if let Some(mut quotient) =
            domain.quotient(rest.as_ref().unwrap_or(a), &candidate.poly, most_terms)?
        {
            let power =
                1 + super::split::divide_out(domain, &mut quotient, &candidate.poly, most_terms)?;
            pieces.push(arena, Piece { power, ..candidate })?;
            rest = Some(quotient);
        }
    }
    let Some(rest) = rest else { return Ok(Verdict::Unknown) };
    pieces.push(arena, Piece::open(rest, 1))?;
    Ok(Verdict::Pieces(pieces))
}
