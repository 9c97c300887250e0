//! The values of terms at a point, over a field.

use super::poly::{Poly, TERMS_PER_TICK, copy_short};
use crate::arena::{Block, Fallible};
use crate::ring::Ring;
use crate::simd::Mode;

/// A table of all the powers would be too long for few terms of high degree. They take digits in this base.
const DIGIT_BASE: usize = 16;

impl Poly {
    /// Multiplies each of the `values` by its term's monomial at the point. Variables that are 1
    /// there cost nothing.
    pub fn weigh(&self, ring: &Ring, values: &mut [u64], point: &[u64]) -> Fallible<()> {
        if self.len() == 0 {
            return Ok(());
        }
        self.weigh_within(ring, values, point, &self.degrees(ring.space)?)
    }

    /// As `weigh`, given bounds on the degrees.
    pub fn weigh_within(
        &self,
        ring: &Ring,
        values: &mut [u64],
        point: &[u64],
        degrees: &[usize],
    ) -> Fallible<()> {
        let width = ring.width;
        let mut factors = ring.take(self.len().min(TERMS_PER_TICK))?;
        let matters =
            |variable: &usize| degrees[*variable] > 0 && !ring.is_one(ring.at(point, *variable));
        let mut variables = (0..degrees.len()).filter(matters).peekable();
        while let Some(first) = variables.next() {
            if degrees[first] > DIGIT_BASE * (self.len() + DIGIT_BASE) {
                self.weigh_by_digits(ring, values, ring.at(point, first), first, degrees[first])?;
                continue;
            }
            // Neighbours share one table of their products, while that is short beside the terms.
            let mut table = ring.powers(ring.at(point, first), degrees[first] + 1)?;
            let mut field = self.packing.field(first);
            let mut last = first;
            while let Some(joint) = field.with_next(&self.packing, last)
                && ring.len(&table) << self.packing.bits() <= self.len() / 2
                && variables.next_if_eq(&(last + 1)).is_some()
            {
                (field, last) = (joint, last + 1);
                let powers = ring.powers(ring.at(point, last), degrees[last] + 1)?;
                let mut larger = ring.zeros(ring.len(&table) << self.packing.bits())?;
                for (row, factor) in larger
                    .chunks_exact_mut(width << self.packing.bits())
                    .zip(table.chunks_exact(width))
                {
                    ring.mul_range(&mut row[..powers.len()], &powers, factor, 0, Mode::Set)?;
                }
                table = larger;
            }
            let (words, step) = (&self.words()[field.word..], self.packing.words);
            for (values, words) in
                values.chunks_mut(TERMS_PER_TICK * width).zip(words.chunks(TERMS_PER_TICK * step))
            {
                let factors = &mut factors[..values.len()];
                match (width, step) {
                    (1, 1) => factors
                        .iter_mut()
                        .zip(words)
                        .for_each(|(to, &word)| *to = table[field.of_word(word)]),
                    _ => {
                        for (to, words) in factors.chunks_exact_mut(width).zip(words.chunks(step)) {
                            copy_short(to, ring.at(&table, field.of_word(words[0])));
                        }
                    }
                }
                ring.mul_each(values, factors)?;
                ring.space.tick(20 * values.len())?;
            }
        }
        Ok(())
    }

    /// Weighs by the powers of one variable, a digit of their exponents at a time.
    fn weigh_by_digits(
        &self,
        ring: &Ring,
        values: &mut [u64],
        value: &[u64],
        variable: usize,
        degree: usize,
    ) -> Fallible<()> {
        let mut factors = ring.take(self.len())?;
        let mut base = ring.arena().copy(value)?;
        for place in (0..=degree.ilog(DIGIT_BASE)).map(|digit| DIGIT_BASE.pow(digit)) {
            let table = ring.powers(&base, DIGIT_BASE + 1)?;
            for (to, exponent) in factors.chunks_exact_mut(ring.width).zip(self.exponents(variable))
            {
                copy_short(to, ring.at(&table, exponent / place % DIGIT_BASE));
            }
            ring.mul_each(values, &factors)?;
            base.copy_from_slice(ring.at(&table, DIGIT_BASE));
            ring.space.tick(30 * values.len())?;
        }
        Ok(())
    }

    /// Each term's value at the point.
    pub fn values(&self, ring: &Ring, point: &[u64]) -> Fallible<Block> {
        let mut values = ring.arena().copy(self.coefficients())?;
        self.weigh(ring, &mut values, point)?;
        Ok(values)
    }

    /// Turns the values of the terms at a point of units into their coefficients.
    pub fn take_out_point(&mut self, ring: &Ring, point: &[u64]) -> Fallible<()> {
        let mut inverses = ring.arena().copy(point)?;
        ring.invert_all(&mut inverses)?;
        self.set_coefficients(self.values(ring, &inverses)?, ring.width);
        Ok(())
    }

    /// The polynomial in one variable, untrimmed, whose terms have these `values`.
    pub fn collected(&self, ring: &Ring, values: &[u64], variable: usize) -> Fallible<Block> {
        let mut image = ring.zeros(self.degree(variable) + 1)?;
        for (exponent, value) in self.exponents(variable).zip(values.chunks_exact(ring.width)) {
            ring.add_element(ring.at_mut(&mut image, exponent), value);
        }
        Ok(image)
    }

    /// The untrimmed image in a variable that is 1 at the point, with the others as they are there.
    pub fn image(&self, ring: &Ring, point: &[u64], variable: usize) -> Fallible<Block> {
        self.collected(ring, &self.values(ring, point)?, variable)
    }
}
