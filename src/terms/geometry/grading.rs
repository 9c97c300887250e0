//! Gradings by integer weights w. The level of a term with exponents e is the sum of the w_j e_j.
//!
//! Putting x_j z^(w_j) for each x_j makes the level the degree in z. If a single term has the highest
//! level, the same holds for each factor. Its leading coefficient in z is then a monomial, and it has
//! no content in z (Huang and Monagan).

use crate::arena::{Fallible, List};
use crate::field::Random;
use crate::terms::poly::Poly;
use crate::workspace::Workspace;

/// A tie is not worth so many times the levels.
const COSTLY_TIE: usize = 6;

/// The level of each term of a polynomial.
pub struct Levels {
    pub each: List<i64>,
    pub lowest: i64,
    pub highest: i64,
}

impl Levels {
    pub fn new(space: &Workspace, poly: &Poly, weights: &[i64]) -> Fallible<Self> {
        let each = List::filled(&space.arena, poly.len(), 0)?;
        let mut levels = Self { each, lowest: 0, highest: 0 };
        for (variable, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
            levels.add(space, poly, variable, weight)?;
        }
        levels.find_ends();
        Ok(levels)
    }

    fn add(
        &mut self,
        space: &Workspace,
        poly: &Poly,
        variable: usize,
        weight: i64,
    ) -> Fallible<()> {
        poly.zip_exponents(variable, &mut self.each, |level, exponent| {
            *level += weight * exponent as i64
        });
        space.tick(5 * poly.len())
    }

    fn find_ends(&mut self) {
        let widen = |(low, high): (i64, i64), &level: &i64| (low.min(level), high.max(level));
        (self.lowest, self.highest) = self.each.iter().fold((i64::MAX, i64::MIN), widen);
    }

    /// The degree in z, once the lowest power of z is divided out.
    pub fn degree(&self) -> usize {
        (self.highest - self.lowest) as usize
    }

    pub fn terms_at(&self, level: i64) -> impl Iterator<Item = usize> {
        (0..self.each.len()).filter(move |&term| self.each[term] == level)
    }
}

/// Weights under which one term of `poly` has the highest level, and its levels. They spread a
/// polynomial with these `degrees` over about `spread` levels, or as few more as it takes. A tie is left
/// if only a variable of far higher degree would break it.
pub fn isolating_weights(
    space: &Workspace,
    poly: &Poly,
    degrees: &[usize],
    spread: usize,
) -> Fallible<(List<i64>, Levels)> {
    let mut random = Random(0);
    let is_low = |degree: &usize| (1..=spread).contains(degree);
    // The levels are sums of independent terms, so each variable may have this share of the spread.
    let share =
        spread as f64 / (degrees.iter().filter(|degree| is_low(degree)).count() as f64).sqrt();
    let mut draw = |degree: &usize| {
        let most = if is_low(degree) { share / *degree as f64 } else { 0.0 };
        let [size, rounding] = [(); 2].map(|()| random.below(1024) as f64 / 1024.0);
        (most * (0.5 + size) + rounding) as i64 * if random.word() & 1 == 0 { 1 } else { -1 }
    };
    let mut weights = List::collect(&space.arena, degrees.iter().map(&mut draw))?;
    let mut levels = Levels::new(space, poly, &weights)?;
    // Each round breaks the tie between two highest terms, in the variable of least degree that can.
    // That may bring up new ties. But after doublings, a change by 1 is too small for that, and then
    // each round leaves a face of lower dimension.
    for round in 1.. {
        if levels.terms_at(levels.highest).nth(1).is_none() {
            break;
        }
        if levels.terms_at(levels.lowest).nth(1).is_none() {
            weights.iter_mut().for_each(|weight| *weight = -*weight);
            levels.each.iter_mut().for_each(|level| *level = -*level);
            (levels.lowest, levels.highest) = (-levels.highest, -levels.lowest);
            break;
        }
        if round % (2 * degrees.len() + 2) == 0 {
            weights.iter_mut().chain(levels.each.iter_mut()).for_each(|value| *value *= 2);
            levels.find_ends();
        }
        let tied = poly.selected(space, levels.terms_at(levels.highest))?.ranges(space)?;
        let differing =
            (0..degrees.len()).filter(|&variable| tied[variable][0] < tied[variable][1]);
        let cost =
            |&variable: &usize| degrees[variable] * (1 + weights[variable].unsigned_abs() as usize);
        let variable = differing.min_by_key(cost).unwrap_or(0);
        if levels.degree() > 0 && degrees[variable] > COSTLY_TIE * (spread + levels.degree()) {
            break;
        }
        let step = if weights[variable] < 0 { -1 } else { 1 };
        weights[variable] += step;
        levels.add(space, poly, variable, step)?;
        levels.find_ends();
    }
    Ok((weights, levels))
}
