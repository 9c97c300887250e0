//! The list of what is left to factor. Each step proves a piece irreducible or splits it.

use super::content::{content_variables, split_content};
use super::piece::{Piece, Verdict};
use super::split::{Attempt, Budget, Split};
use super::{finite, integers, shortcuts};
use crate::arena::{Fallible, List};
use crate::error::Error;
use crate::terms::Domain;
use crate::terms::{Change, Packing, Poly};
use crate::workspace::Workspace;

/// The terms that the choice of the main variable looks at.
const SAMPLE: usize = 512;

/// The distinct normalized factors of a product of nonzero pieces, in the order of `Poly::compare`.
/// All have one packing.
pub fn factor_pieces(domain: Domain, open: List<Piece>) -> Result<List<Piece>, Error> {
    merged(domain.space(), refine(domain, open, FULL_BUDGET)?)
}

pub const FULL_BUDGET: Budget = Budget { depth: 6, may_lift: true, driver: factor };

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
            Verdict::Unknown => found.push(arena, piece)?,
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

fn step_in_small_box(
    domain: Domain,
    a: &Poly,
    degrees: &[usize],
    budget: Budget,
) -> Result<Verdict, Error> {
    let space = domain.space();
    if shortcuts::has_irreducible_shape(space, a, degrees)? {
        return Ok(Verdict::Irreducible);
    }
    let Some(change) = Change::find(space, a, degrees)? else {
        return step(domain, a, degrees, budget);
    };
    let mut changed = change.apply(space, a)?;
    domain.normalize(&mut changed)?;
    let degrees = changed.degrees(space)?;
    if shortcuts::has_irreducible_shape(space, &changed, &degrees)? {
        return Ok(Verdict::Irreducible);
    }
    Ok(step(domain, &changed, &degrees, budget)?.taken_back(|piece| change.undo(space, piece))?)
}

fn step(domain: Domain, a: &Poly, degrees: &[usize], budget: Budget) -> Result<Verdict, Error> {
    for shortcut in [shortcuts::by_common_powers, shortcuts::by_guessing] {
        match shortcut(domain, a, degrees, budget)? {
            Verdict::Unknown => {}
            verdict => return Ok(verdict),
        }
    }
    if !budget.may_lift {
        return Ok(Verdict::Unknown);
    }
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
        let split = match domain {
            _ if degrees[main] == 1 => Some(Split::none(domain.space())?),
            Domain::Field(ring) => finite::split(ring, a, attempt)?,
            Domain::Integers(space) => integers::split(space, a, attempt, FULL_BUDGET)?,
        };
        match split.map(|split| judge(domain, a, split, attempt, budget)).transpose()? {
            None | Some(Verdict::Unknown) => {}
            Some(verdict) => return Ok(verdict),
        }
    }
    unreachable!("a point from a large enough set is good")
}

/// A part with just one factor in the main variable is irreducible if it has no content.
fn judge(
    domain: Domain,
    a: &Poly,
    split: Split,
    attempt: Attempt,
    budget: Budget,
) -> Result<Verdict, Error> {
    let arena = &domain.space().arena;
    let Split { mut divisors, rest } = split;
    let Some(rest) = rest else {
        let variables = content_variables(domain, a, attempt)?;
        return match variables.is_empty() {
            true => Ok(Verdict::Irreducible),
            false => split_content(domain, a, &variables, attempt, budget),
        };
    };
    let mut pieces = List::with_capacity(arena, divisors.len() + 1)?;
    for (poly, power) in divisors.drain().chain([(rest, 1)]) {
        let is_irreducible =
            poly.degree(attempt.main) > 0 && content_variables(domain, &poly, attempt)?.is_empty();
        pieces.push(arena, Piece { poly, power, is_irreducible })?;
    }
    Ok(Verdict::Pieces(pieces))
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
        let cost =
            if degree == 1 { 0.0 } else { slices * (a.len() as f64 + dx * mean * (dx + mean)) };
        if cost < best.0 {
            best = (cost, variable);
        }
        space.tick(10 * SAMPLE)?;
    }
    Ok(best.1)
}
