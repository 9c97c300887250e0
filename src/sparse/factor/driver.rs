//! The list of what is left to factor. Each step proves a piece irreducible or splits it.

use super::content::{by_content, by_thin_factors};
use super::piece::{Piece, Verdict};
use super::powers::by_common_powers;
use super::split::{Attempt, Budget, places};
use super::squares::{by_discriminant, by_multiplicity};
use super::{finite, integers};
use crate::arena::{Fallible, List};
use crate::cost;
use crate::error::Error;
use crate::terms::{Change, Domain, Packing, Poly, is_indecomposable};
use crate::workspace::Workspace;

/// The bounds on the sums that a Newton polygon is searched with.
const POLYGON_EFFORT: [usize; 2] = [256, 1 << 18];
/// The terms that the choice of the main variable looks at.
const SAMPLE: usize = 512;

/// The distinct normalized factors of a product of nonzero pieces, in the order of `Poly::compare`.
/// All have one packing.
pub fn factor_pieces(domain: Domain, open: List<Piece>) -> Result<List<Piece>, Error> {
    merged(domain.space(), refine(domain, open, FULL_BUDGET)?)
}

pub const FULL_BUDGET: Budget = Budget { depth: 6, is_guess: false, driver: factor };

fn merged(space: &Workspace, mut found: List<Piece>) -> Result<List<Piece>, Error> {
    found.sort_unstable_by(|a, b| a.poly.compare(&b.poly));
    let mut distinct: List<Piece> = List::with_capacity(&space.arena, found.len())?;
    for piece in found.drain() {
        match distinct.last_mut() {
            Some(last) if last.poly.compare(&piece.poly).is_eq() => last.power += piece.power,
            _ => distinct.push(&space.arena, piece)?,
        }
    }
    Ok(distinct)
}

fn factor(domain: Domain, poly: Poly, budget: Budget) -> Result<List<Piece>, Error> {
    merged(
        domain.space(),
        refine(domain, List::collect(&domain.space().arena, [Piece::open(poly, 1)])?, budget)?,
    )
}

fn refine(domain: Domain, mut open: List<Piece>, budget: Budget) -> Result<List<Piece>, Error> {
    let space = domain.space();
    let arena = &space.arena;
    let mut found = List::new(arena)?;
    while let Some(mut piece) = open.pop() {
        domain.normalize(&mut piece.poly)?;
        if piece.is_irreducible {
            found.push(arena, piece)?;
            continue;
        }
        let ranges = piece.poly.strip(space)?;
        for (variable, range) in ranges.iter().enumerate().filter(|(_, range)| range[0] > 0) {
            let coefficient = piece.poly.coefficient(0);
            let term = Poly::term(arena, piece.poly.packing, coefficient, Some(variable))?;
            open.push(arena, Piece::irreducible(term, range[0] * piece.power))?;
        }
        if piece.poly.len() == 1 {
            continue;
        }
        let degrees = List::collect(arena, ranges.iter().map(|range| range[1] - range[0]))?;
        match step_in_own_variables(domain, &piece.poly, &degrees, budget)? {
            Verdict::Irreducible => found.push(arena, Piece { is_irreducible: true, ..piece })?,
            Verdict::Pieces(mut parts) => {
                for part in parts.drain() {
                    open.push(arena, Piece { power: part.power * piece.power, ..part })?;
                }
            }
        }
    }
    Ok(found)
}

/// A step without the variables that `a` lacks. No variable divides it.
fn step_in_own_variables(
    domain: Domain,
    a: &Poly,
    degrees: &[usize],
    budget: Budget,
) -> Result<Verdict, Error> {
    let space = domain.space();
    if !degrees.contains(&0) {
        return step_in_small_box(domain, a, degrees, budget);
    }
    let own =
        List::collect(&space.arena, (0..degrees.len()).filter(|&variable| degrees[variable] > 0))?;
    let degrees = List::collect(&space.arena, own.iter().map(|&variable| degrees[variable]))?;
    let packing = Packing::new(own.len(), degrees.iter().copied().max().unwrap_or(0));
    let narrow = a.remapped(space, packing, |new, old| {
        new.iter_mut().zip(own.iter()).for_each(|(new, &variable)| *new = old[variable]);
    })?;
    let widen = |new: &mut [u64], old: &[u64]| {
        own.iter().zip(old).for_each(|(&variable, &old)| new[variable] = old)
    };
    let verdict = step_in_small_box(domain, &narrow, &degrees, budget)?;
    Ok(verdict.taken_back(|piece| piece.remapped(space, a.packing, widen))?)
}

fn is_sparse(a: &Poly, degrees: &[usize]) -> bool {
    a.len() < places(degrees) / cost::SPARSE_PLACES_PER_TERM
}

/// What the exponents alone prove, and else the content.
fn by_shape(domain: Domain, a: &Poly, degrees: &[usize]) -> Result<Option<Verdict>, Error> {
    if let [degree] = degrees {
        return Ok((*degree == 1).then_some(Verdict::Irreducible));
    }
    let effort = (places(degrees) / 8).clamp(POLYGON_EFFORT[0], POLYGON_EFFORT[1]);
    let is_small = a.len() <= cost::ALWAYS_POLYTOPE_TERMS
        && 2 * a.len() < places(degrees).saturating_mul(degrees.len() - 1);
    let is_worth_it = is_small || is_sparse(a, degrees);
    if is_worth_it && is_indecomposable(domain.space(), a, effort)? {
        return Ok(Some(Verdict::Irreducible));
    }
    by_content(domain, a, degrees)
}

/// A step after the change of variables that gives the smallest box.
fn step_in_small_box(
    domain: Domain,
    a: &Poly,
    degrees: &[usize],
    budget: Budget,
) -> Result<Verdict, Error> {
    let space = domain.space();
    if let Some(verdict) = by_shape(domain, a, degrees)? {
        return Ok(verdict);
    }
    let Some(change) = Change::find(space, a, degrees)? else {
        return step(domain, a, degrees, budget);
    };
    let mut changed = change.apply(space, a)?;
    domain.normalize(&mut changed)?;
    let degrees = changed.degrees(space)?;
    let verdict = match by_shape(domain, &changed, &degrees)? {
        Some(verdict) => verdict,
        None => step(domain, &changed, &degrees, budget)?,
    };
    Ok(verdict.taken_back(|piece| change.undo(space, piece))?)
}

/// Each factor of `a` has all the variables. The cheaper steps come before a lift, whose images are
/// dense in two variables.
fn step(domain: Domain, a: &Poly, degrees: &[usize], budget: Budget) -> Result<Verdict, Error> {
    let is_costly =
        degrees.len() > 1 && places(degrees) >= cost::COSTLY_PLACES && is_sparse(a, degrees);
    if let Some(verdict) = by_common_powers(domain, a, degrees, budget)? {
        return Ok(verdict);
    }
    if is_costly && let Some(verdict) = by_thin_factors(domain, a, degrees, budget)? {
        return Ok(verdict);
    }
    if budget.is_guess {
        // Nothing is proven: whoever asked for a guess only tries the pieces as divisors.
        return Ok(Verdict::Irreducible);
    }
    if let Some(verdict) = by_multiplicity(domain, a, degrees)? {
        return Ok(verdict);
    }
    match by_discriminant(domain, a, degrees, budget)? {
        Some(verdict) => Ok(verdict),
        None => lifted(domain, a, degrees),
    }
}

/// The irreducible factors of a polynomial without contents. Over Z or in three variables it is square-free.
fn lifted(domain: Domain, a: &Poly, degrees: &[usize]) -> Result<Verdict, Error> {
    let dense = match domain {
        Domain::Field(ring) => finite::factor_dense(ring, a)?,
        Domain::Integers(space) => integers::factor_dense(space, a)?,
    };
    if let Some(pieces) = dense {
        return Ok(Verdict::Pieces(pieces));
    }
    let main = main_variable(domain.space(), a, degrees)?;
    // An attempt fails only if its point is a zero of some fixed polynomials, or over Z lies in a
    // thin set (Hilbert). The chance of either falls geometrically, as the points come from larger sets.
    for number in 0.. {
        let attempt = Attempt { main, number };
        let verdict = match domain {
            Domain::Field(ring) => finite::split(ring, a, attempt)?,
            Domain::Integers(space) => integers::split(space, a, attempt, FULL_BUDGET)?,
        };
        if let Some(verdict) = verdict {
            return Ok(verdict);
        }
    }
    unreachable!("a point from a large enough set is good")
}

/// The slices are as many as a factor has terms with one power of it, and their lifts are cubic.
fn main_variable(space: &Workspace, a: &Poly, degrees: &[usize]) -> Fallible<usize> {
    let mean = degrees.iter().sum::<usize>() as f64 / degrees.len() as f64;
    let mut best = (f64::INFINITY, 0);
    for (variable, &degree) in degrees.iter().enumerate() {
        let mut counts = space.arena.zeros(degree + 1)?;
        let sample = a.exponents(variable).step_by(a.len().div_ceil(SAMPLE));
        sample.for_each(|exponent| counts[exponent] += 1);
        let slices = match degrees.len() {
            2 => 1.0,
            _ => (counts.iter().copied().max().unwrap_or(0) as f64).sqrt(),
        };
        let dx = degree as f64;
        let cost = slices * (a.len() as f64 + dx * mean * (dx + mean));
        if cost < best.0 {
            best = (cost, variable);
        }
        space.tick(10 * SAMPLE)?;
    }
    Ok(best.1)
}
