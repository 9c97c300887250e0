//! Quadratic multifactor lifting. Each node of a binary tree splits a series F into G * H, and
//! doubles the precision in a step: with E = F - G H, G gains g = E / H mod G, and H gains (E - g
//! H) / G.
//!
//! The reciprocal of G and the inverse of H modulo G follow by Newton's iteration, only as far as
//! a step needs them, so they stay at half the final precision.

use crate::arena::{Fallible, List};
use crate::lift::problem::Images;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};
use std::ops::Range;

/// The rows `wanted` of a * b, `len` words from x^first_x on.
fn product(
    ring: &Ring,
    [a, b]: [Rows; 2],
    first_x: usize,
    len: usize,
    wanted: Range<usize>,
) -> Fallible<Matrix> {
    let mut out = Matrix::new(ring.arena(), wanted.len(), len)?;
    ring.mul_block(out.edit(), a, b, (first_x, wanted.start), Mode::Set)?;
    Ok(out)
}

/// Division by a series that is monic in x, at the precision of the dividend.
#[derive(Clone, Copy)]
struct Divisor<'a> {
    /// The divisor without its leading 1.
    tail: Rows<'a>,
    /// As `Ring::reciprocal`, at least as long as any quotient.
    reciprocal: Rows<'a>,
}

impl Divisor<'_> {
    /// Returns the quotient, given `high`, the part of the dividend from the divisor's degree on.
    fn quotient(self, ring: &Ring, high: Rows) -> Fallible<Matrix> {
        let len = high.row_len();
        let all = self.reciprocal.row_len();
        let top = self.reciprocal.columns(all - len..all);
        product(ring, [high, top], ring.count(len).saturating_sub(1), len, 0..high.count())
    }

    fn remainder(self, ring: &Ring, a: Rows) -> Fallible<Matrix> {
        let len = self.tail.row_len();
        let quotient = self.quotient(ring, a.columns(len..a.row_len()))?;
        let mut remainder = Matrix::copy(ring.arena(), a.columns(0..len))?;
        ring.mul_block(remainder.edit(), quotient.view(), self.tail, (0, 0), Mode::Sub)?;
        Ok(remainder)
    }

    /// The product of two remainders, at the precision of the first.
    fn mul(self, ring: &Ring, pair: [Rows; 2]) -> Fallible<Matrix> {
        let len = 2 * self.tail.row_len() - ring.width;
        self.remainder(ring, product(ring, pair, 0, len, 0..pair[0].count())?.view())
    }
}

struct NewtonNode {
    columns: Range<usize>,
    /// G and H without their leading 1, side by side like the columns.
    tails: Matrix,
    split: usize,
    /// The reciprocal of G, and 1 / H mod G. The first `inverted` rows of each are known.
    reciprocal: Matrix,
    inverse: Matrix,
    inverted: usize,
}

impl NewtonNode {
    fn new(ring: &Ring, start: usize, g: &[u64], h: &[u64]) -> Fallible<Option<Self>> {
        let Some(relation) = ring.scaled_inverse(g, &ring.div_rem(h, g)?.1)? else {
            return Ok(None);
        };
        let [split, rest] = [g, h].map(|poly| poly.len() - ring.width);
        let mut tails = Matrix::new(ring.arena(), 1, split + rest)?;
        let (left, right) = tails.edit().split_columns(split);
        left.assign(Rows::single(g));
        right.assign(Rows::single(h));
        let mut inverse = Matrix::new(ring.arena(), 1, split)?;
        let scale = ring.inverse(&relation.remainder)?;
        inverse.edit().assign(Rows::single(&ring.mul(&relation.cofactor, &scale)?));
        let reciprocal = ring.reciprocal(g, ring.count(split.max(rest)))?;
        let reciprocal = Matrix::copy(ring.arena(), Rows::single(&reciprocal))?;
        let columns = start..start + split + rest;
        Ok(Some(Self { columns, tails, split, reciprocal, inverse, inverted: 1 }))
    }

    fn divisor(&self) -> Divisor<'_> {
        Divisor {
            tail: self.tails.view().columns(0..self.split),
            reciprocal: self.reciprocal.view(),
        }
    }

    fn h(&self) -> Rows<'_> {
        self.tails.view().columns(self.split..self.columns.len())
    }

    /// Brings the reciprocal and the inverse to `count` rows, which G and H have.
    fn invert(&mut self, ring: &Ring, count: usize) -> Fallible<()> {
        if count <= self.inverted {
            return Ok(());
        }
        self.invert(ring, count.div_ceil(2))?;
        let arena = ring.arena();
        let known = self.inverted;
        let len = self.reciprocal.view().row_len();
        self.reciprocal.reserve(arena, count)?;
        self.inverse.reserve(arena, count)?;

        // The top of G times its reciprocal is a power of x, so its rows from `known` on are the
        // error. G's leading 1 is only in row 0, and adds nothing to those rows.
        let (old, mut new) = self.reciprocal.edit().rows(0..count).split_rows(known);
        let g = self.tails.view().columns(0..self.split);
        let old = old.view();
        let error = product(ring, [g, old], ring.count(self.split), len, known..count)?;
        new.reborrow().clear();
        ring.mul_block(new, error.view(), old, (ring.count(len) - 1, 0), Mode::Sub)?;

        let divisor = self.divisor();
        let old = self.inverse.view().take(known);
        let h_len = self.h().row_len();
        let mut h = Matrix::new(arena, count, self.split.max(h_len + ring.width))?;
        h.edit().assign(self.h());
        ring.set_one(ring.at_mut(h.edit().row(0), ring.count(h_len)));
        let reduced = divisor.remainder(ring, h.view())?;
        let unit = divisor.mul(ring, [reduced.view(), old])?;
        let excess = unit.view().rows(known..count);
        let correction = divisor.mul(ring, [excess, old])?;
        for (row, change) in
            self.inverse.edit().rows(known..count).into_rows().zip(correction.view().iter())
        {
            row.fill(0);
            ring.zp.apply(row, change, Mode::Sub);
        }
        self.inverted = count;
        Ok(())
    }

    /// Turns rows `first`.. of F into those of G and H.
    fn lift(&mut self, ring: &Ring, first: usize, rows: RowsMut) -> Fallible<()> {
        let end = first + rows.count();
        if end > 2 * first {
            let (early, late) = rows.split_rows(end.div_ceil(2) - first);
            self.lift(ring, first, early)?;
            return self.lift(ring, end.div_ceil(2), late);
        }
        let mut error = rows;
        let count = end - first;
        let split = self.split;
        self.invert(ring, count)?;
        let divisor = self.divisor();
        let h = self.h();
        let len = self.columns.len();
        let below_top = error.reborrow().columns(0..len - ring.width);
        ring.mul_block(below_top, divisor.tail.take(first), h.take(first), (0, first), Mode::Sub)?;
        let reduced = divisor.remainder(ring, error.view())?;
        let g_terms = divisor.mul(ring, [reduced.view(), self.inverse.view()])?;

        // H gains (E - H * the gain of G) / G, which only the top of the dividend determines.
        let shift = h.row_len();
        for (row, terms) in
            error.reborrow().columns(shift..len).into_rows().zip(g_terms.view().iter())
        {
            ring.zp.apply(row, terms, Mode::Sub);
        }
        let high = error.reborrow().columns(split..len - ring.width);
        ring.mul_block(high, g_terms.view(), h, (ring.count(split), 0), Mode::Sub)?;
        let h_terms = divisor.quotient(ring, error.view().columns(split..len))?;
        let (left, right) = error.reborrow().split_columns(split);
        left.assign(g_terms.view());
        right.assign(h_terms.view());
        self.tails.reserve(ring.arena(), end)?;
        self.tails.edit().rows(first..end).assign(error.view());
        Ok(())
    }
}

pub struct Newton {
    /// Each node comes after the one that feeds it.
    nodes: List<NewtonNode>,
}

impl Newton {
    /// Returns a lifter for two or more monic, non-constant images, or None unless pairwise
    /// coprime.
    pub fn new(ring: &Ring, images: Images) -> Fallible<Option<Self>> {
        let mut nodes = List::new(ring.arena())?;
        for group in images.groups(ring, |_| true)?.iter() {
            let [g, h] = group.images.half_products(ring)?;
            let Some(node) = NewtonNode::new(ring, group.start, &g, &h)? else { return Ok(None) };
            nodes.push(ring.arena(), node)?;
        }
        Ok(Some(Self { nodes }))
    }

    /// Turns rows `first`.. of the monic series into those of its factors.
    pub fn lift(&mut self, ring: &Ring, first: usize, mut rows: RowsMut) -> Fallible<()> {
        self.nodes.iter_mut().try_for_each(|node| {
            node.lift(ring, first, rows.reborrow().columns(node.columns.clone()))
        })
    }
}
