//! Sparse interpolation of any number of polynomials at once, after Ben-Or and Tiwari.
//!
//! At the points s r^k, for k = 0, 1, 2, ..., a polynomial of t terms has the values sum c_i m_i^k. Here
//! c_i is the value of term i at s, and its *node* m_i is that of its monomial at the *ratios* r. So 2t
//! values fix their recurrence, whose roots are the nodes, and a Vandermonde system gives the c_i.
//!
//! The variables are cut into blocks, each with a box of exponents that a discrete logarithm can tell
//! apart. In the first block, the ratios are the powers of one base that Kronecker's substitution would
//! take, so a node shows those exponents. Each other block takes t more values, with s multiplied by such
//! powers; the change in c_i then shows them.

mod logarithms;

use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::factor::find_roots;
use crate::field::Random;
use crate::ring::{Matrix, Ring};
use crate::simd::{Rows, RowsMut};
use crate::terms::{Packing, Poly};
use logarithms::DiscreteLogs;
use std::ops::Range;

/// The terms of several polynomials, one polynomial after another, and else in no order.
pub struct Support {
    pub terms: Poly,
    /// Where each polynomial starts, and where the last ends.
    pub bounds: List<usize>,
}

/// Gives the first so many values of each polynomial, one in each row, with s multiplied by a point.
/// None after bad luck.
pub type Restart<'a> = dyn FnMut(&[u64], usize) -> Result<Option<Matrix>, Error> + 'a;

pub struct Interpolation {
    logs: DiscreteLogs,
    /// One more than the bound on each degree.
    sizes: List<u64>,
    /// The variables of each block, and the size of its box.
    blocks: List<(Range<usize>, u64)>,
    pub ratios: Block,
}

/// The product of the 1 - m_i z, if the `values` are so many more than twice their number.
pub fn recurrence(ring: &Ring, values: &[u64], spare: usize) -> Fallible<Option<Block>> {
    let count = ring.len(values);
    let found = ring.relation(&ring.monomial(count)?, values, count / 2)?;
    let terms = ring.len(&found.cofactor).saturating_sub(1);
    let is_whole = ring.len(&found.remainder) <= terms && 2 * terms + spare <= count;
    Ok((is_whole && !ring.is_zero(ring.at(&found.cofactor, 0))).then_some(found.cofactor))
}

impl Interpolation {
    /// For polynomials of at most these degrees, all below the size of the field. A variable of degree 0
    /// has the ratio 1.
    pub fn new(ring: &Ring, degrees: &[usize], random: &mut Random) -> Fallible<Self> {
        let arena = ring.arena();
        let sizes = List::collect(arena, degrees.iter().map(|&degree| degree as u64 + 1))?;
        let logs = DiscreteLogs::new(ring, sizes.iter().copied().max().unwrap_or(1), random)?;
        let mut blocks = List::collect(arena, [(0..0, 1u64)])?;
        for (variable, &size) in sizes.iter().enumerate() {
            match blocks.last_mut() {
                Some((block, volume))
                    if volume.checked_mul(size).is_some_and(|larger| larger <= logs.range) =>
                {
                    (block.end, *volume) = (variable + 1, *volume * size);
                }
                _ => blocks.push(arena, (variable..variable + 1, size))?,
            }
        }
        let mut own = Self { logs, sizes, blocks, ratios: arena.take(0)? };
        own.ratios = own.substitution(ring, 0)?;
        for variable in
            (own.blocks[0].0.end..degrees.len()).filter(|&variable| degrees[variable] > 0)
        {
            ring.at_mut(&mut own.ratios, variable).copy_from_slice(&ring.random_units(random, 1)?);
        }
        Ok(own)
    }

    /// The point at which a monomial is the base to the number whose digits are its exponents in a block.
    fn substitution(&self, ring: &Ring, block: usize) -> Fallible<Block> {
        let mut point = ring.ones(self.sizes.len())?;
        let mut power = ring.arena().copy(&self.logs.base)?;
        for variable in self.blocks[block].0.clone().filter(|&variable| self.sizes[variable] > 1) {
            ring.at_mut(&mut point, variable).copy_from_slice(&power);
            power = ring.power(&power, self.sizes[variable])?;
        }
        Ok(point)
    }

    /// The terms, each with its value at s for a coefficient, given the `values` and the `recurrences`
    /// of each polynomial. None if they are not those of polynomials within the degrees.
    pub fn terms(
        &self,
        ring: &Ring,
        packing: Packing,
        values: Rows,
        recurrences: &[Block],
        restart: &mut Restart,
    ) -> Result<Option<Support>, Error> {
        let arena = ring.arena();
        let mut bounds = List::collect(arena, [0])?;
        for recurrence in recurrences {
            bounds.push(arena, bounds[bounds.len() - 1] + ring.len(recurrence) - 1)?;
        }
        let count = bounds[recurrences.len()];
        let Some(mut nodes) = nodes(ring, recurrences, count)? else { return Ok(None) };
        let longest = bounds.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0);
        let mut sums = Matrix::new(arena, count, self.blocks.len() * ring.width)?;
        file(ring, sums.edit().columns(0..ring.width), &bounds, values);
        for (block, (_, column)) in sums.edit().column_chunks(ring.width).enumerate().skip(1) {
            let Some(values) = restart(&self.substitution(ring, block)?, longest)? else {
                return Ok(None);
            };
            file(ring, column, &bounds, values.view());
        }
        solve(ring, &nodes, &bounds, &mut sums)?;

        let coefficients = ring.gather(ring.column_of(sums.view(), 0))?;
        let mut terms = Poly::constants(arena, packing, coefficients, ring.width)?;
        if self.blocks.len() > 1 {
            let mut inverses = arena.copy(terms.coefficients())?;
            ring.invert_all(&mut inverses)?;
            for block in 1..self.blocks.len() {
                let mut changes = ring.gather(ring.column_of(sums.view(), block))?;
                ring.mul_each(&mut changes, &inverses)?;
                if !self.add_exponents(ring, &mut terms, block, &mut changes)? {
                    return Ok(None);
                }
            }
            let mut inverses = arena.copy(&self.ratios)?;
            ring.invert_all(&mut inverses)?;
            terms.weigh(ring, &mut nodes, &inverses)?;
        }
        Ok(self
            .add_exponents(ring, &mut terms, 0, &mut nodes)?
            .then_some(Support { terms, bounds }))
    }

    /// Gives the terms the exponents in one block, from their monomials' values at its `substitution`.
    fn add_exponents(
        &self,
        ring: &Ring,
        terms: &mut Poly,
        block: usize,
        values: &mut [u64],
    ) -> Fallible<bool> {
        let (variables, volume) = self.blocks[block].clone();
        let Some(mut logs) = self.logs.of(ring, values, volume)? else { return Ok(false) };
        for variable in variables.filter(|&variable| self.sizes[variable] > 1) {
            let (field, size) = (terms.packing.field(variable), self.sizes[variable]);
            for (term, log) in logs.iter_mut().enumerate() {
                field.add(terms.monomial_mut(term), (*log % size) as usize);
                *log /= size;
            }
            ring.space.tick(20 * logs.len())?;
        }
        Ok(true)
    }
}

/// The `count` roots of all the recurrences. None unless each has distinct ones in the field.
fn nodes(ring: &Ring, recurrences: &[Block], count: usize) -> Fallible<Option<Block>> {
    let mut nodes = ring.take(count)?;
    let mut rest = &mut nodes[..];
    let mut random = Random(0);
    for recurrence in recurrences.iter().filter(|recurrence| ring.len(recurrence) > 1) {
        let own = rest.split_off_mut(..recurrence.len() - ring.width).unwrap_or_default();
        if !find_roots(ring, own, &ring.monic(&ring.reversed(recurrence)?)?, &mut random)? {
            return Ok(None);
        }
    }
    Ok(Some(nodes))
}

/// Copies the first values in each row to the rows of `column` that `bounds` gives that polynomial.
fn file(ring: &Ring, mut column: RowsMut, bounds: &[usize], values: Rows) {
    for (span, row) in bounds.windows(2).zip(values.iter()) {
        column.reborrow().rows(span[0]..span[1]).assign(ring.column(row));
    }
}

/// Turns the sums of each polynomial, in each column, into the c_i.
fn solve(ring: &Ring, nodes: &[u64], bounds: &[usize], sums: &mut Matrix) -> Fallible<()> {
    let ones = ring.ones(ring.len(nodes))?;
    for span in bounds.windows(2).filter(|span| span[1] - span[0] > 1) {
        let words = span[0] * ring.width..span[1] * ring.width;
        ring.solve_sums(&nodes[words.clone()], &ones[words], sums.edit().rows(span[0]..span[1]))?;
    }
    Ok(())
}

impl Support {
    /// How many values `coefficients` takes.
    pub fn values_needed(&self) -> usize {
        self.bounds.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0) + 1
    }

    /// The value of each term at s, for other polynomials with these monomials, from their `values` at
    /// any `ratios`. None if two nodes of one polynomial are equal, or a spare value shows other terms.
    pub fn coefficients(
        &self,
        ring: &Ring,
        ratios: &[u64],
        values: Rows,
    ) -> Fallible<Option<Block>> {
        let arena = ring.arena();
        let mut own = ring.ones(self.terms.len())?;
        self.terms.weigh(ring, &mut own, ratios)?;
        // Each polynomial gets one more node, 0, whose coefficient must come out as 0.
        let bounds = List::collect(
            arena,
            self.bounds.iter().enumerate().map(|(index, bound)| bound + index),
        )?;
        let mut nodes = ring.zeros(bounds[bounds.len() - 1])?;
        let words = |span: &[usize]| span[0] * ring.width..span[1] * ring.width;
        for (old, new) in self.bounds.windows(2).zip(bounds.windows(2)) {
            if !ring.are_distinct(&own[words(old)])? {
                return Ok(None);
            }
            nodes[words(new)][..words(old).len()].copy_from_slice(&own[words(old)]);
        }
        let mut sums = Matrix::new(arena, ring.len(&nodes), ring.width)?;
        file(ring, sums.edit(), &bounds, values);
        solve(ring, &nodes, &bounds, &mut sums)?;
        for (old, new) in self.bounds.windows(2).zip(bounds.windows(2)) {
            if !ring.is_zero(sums.view().row(new[1] - 1)) {
                return Ok(None);
            }
            ring.column_mut(&mut own[words(old)]).assign(sums.view().rows(new[0]..new[1]));
        }
        Ok(Some(own))
    }
}
