//! The images in z of two graded polynomials A and B, and their gcds.

use super::pair::Pair;
use crate::arena::{Block, Fallible, List};
use crate::cost;
use crate::poly::Groups;
use crate::ring::{LiveLanes, Matrix, Ring};
use crate::simd::{Rows, RowsMut};
use crate::terms::{Levels, copy_short};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The image whose terms have these values.
pub fn image(ring: &Ring, levels: &Levels, values: &[u64]) -> Fallible<Block> {
    let mut image = ring.zeros(levels.degree() + 1)?;
    for (level, value) in levels.each.iter().zip(values.chunks_exact(ring.width)) {
        ring.add_element(ring.at_mut(&mut image, (level - levels.lowest) as usize), value);
    }
    ring.space.tick(10 * values.len())?;
    Ok(image)
}

/// The terms of one polynomial by ascending level.
struct Side {
    /// Where each term goes, and where each level starts.
    places: List<u32>,
    bounds: List<usize>,
    nodes: Block,
    /// The values of the terms in the last image that began a batch.
    values: Block,
}

impl Side {
    fn new(ring: &Ring, levels: &Levels) -> Fallible<Self> {
        let arena = ring.arena();
        let index = |level: &i64| (level - levels.lowest) as usize;
        // Entry l + 1 starts as the start of level l, and moves on to its end.
        let mut bounds = List::filled(arena, levels.degree() + 3, 0)?;
        levels.each.iter().for_each(|level| bounds[index(level) + 2] += 1);
        (2..bounds.len()).for_each(|level| bounds[level] += bounds[level - 1]);
        bounds.pop();
        let mut places = List::filled(arena, levels.each.len(), 0)?;
        for (place, level) in places.iter_mut().zip(levels.each.iter()) {
            *place = bounds[index(level) + 1] as u32;
            bounds[index(level) + 1] += 1;
        }
        Ok(Self { places, bounds, nodes: arena.take(0)?, values: arena.take(0)? })
    }

    fn arranged(&self, ring: &Ring, elements: &[u64]) -> Fallible<Block> {
        let mut arranged = ring.take(self.places.len())?;
        for (&place, element) in self.places.iter().zip(elements.chunks_exact(ring.width)) {
            copy_short(ring.at_mut(&mut arranged, place as usize), element);
        }
        ring.space.tick(20 * elements.len())?;
        Ok(arranged)
    }
}

/// The images at the points s r^k, for k = 0, 1, 2, ...
pub struct ImageSequence<'a> {
    pair: &'a Pair<'a>,
    sides: [Side; 2],
    /// The degree that their gcd should have.
    degree: usize,
    /// How many points the sides' values are behind.
    lag: usize,
}

impl<'a> ImageSequence<'a> {
    pub fn new(ring: &Ring, pair: &'a Pair<'a>, degree: usize, ratios: &[u64]) -> Fallible<Self> {
        let side = |index: usize| {
            let mut side = Side::new(ring, &pair.levels[index])?;
            let mut nodes = ring.ones(pair.polys[index].len())?;
            pair.polys[index].weigh(ring, &mut nodes, ratios)?;
            side.nodes = side.arranged(ring, &nodes)?;
            Ok(side)
        };
        Ok(Self { pair, sides: [side(0)?, side(1)?], degree, lag: 0 })
    }

    /// Starts at the point where the terms have these `values`, multiplied by any `shift`.
    pub fn start(
        &mut self,
        ring: &Ring,
        values: &[Block; 2],
        shift: Option<&[u64]>,
    ) -> Fallible<()> {
        for ((side, values), poly) in self.sides.iter_mut().zip(values).zip(self.pair.polys) {
            let shifted = shift.map(|shift| {
                let mut shifted = ring.arena().copy(values)?;
                poly.weigh(ring, &mut shifted, shift).map(|()| shifted)
            });
            side.values = side.arranged(ring, shifted.transpose()?.as_ref().unwrap_or(values))?;
        }
        self.lag = 0;
        Ok(())
    }

    /// The rows, in a result of `next`, of lc(A) g, of A / g and of B / g, where g is the monic gcd.
    pub fn rows(&self) -> [std::ops::Range<usize>; 3] {
        let [a, b] = self.pair.levels.each_ref().map(|levels| levels.degree() + 1 - self.degree);
        let first = self.degree + 1;
        [0..first, first..first + a, first + a..first + a + b]
    }

    /// A column for each of the next `count` points. None if a gcd has another degree.
    pub fn next(&mut self, ring: &Ring, count: usize) -> Fallible<Option<Matrix>> {
        let lag = std::mem::replace(&mut self.lag, count);
        let [a, b] = self.sides.each_mut().map(|Side { bounds, nodes, values, .. }| {
            ring.mul_each_by_power(values, nodes, lag)?;
            ring.power_sums(Groups { coefficients: values, nodes, bounds }, count)
        });
        let (a, b) = (a?, b?);
        let mut results = Matrix::new(ring.arena(), self.rows()[2].end, count * ring.width)?;
        let degree = a.count().max(b.count());
        let size = if ring.is_base() && degree <= cost::MAX_BUNDLED_GCD_DEGREE { 16 } else { 1 };
        let is_lucky = AtomicBool::new(true);
        let tasks = results.edit().column_chunks(size * ring.width);
        ring.for_each(8 * count * degree * degree.min(2000), tasks, |ring, (at, mut out)| {
            let images = [&a, &b].map(|images| images.view().columns(at..at + out.row_len()));
            let count = ring.count(out.row_len());
            let live = LiveLanes::first(count);
            let bundle = ring.bundle(count.next_multiple_of(ring.zp.lanes()), &live);
            // Lanes in which Euclid's algorithm takes another course are done again, alone.
            let done = if count > 1 && self.divide(&bundle, out.reborrow(), images)? {
                live.mask()
            } else {
                0
            };
            for (lane, (_, out)) in out.column_chunks(ring.width).enumerate() {
                let images = images.map(|images| ring.column_of(images, lane));
                if done >> lane & 1 == 0
                    && is_lucky.load(Relaxed)
                    && !self.divide(ring, out, images)?
                {
                    is_lucky.store(false, Relaxed);
                }
            }
            Ok(())
        })?;
        Ok(is_lucky.into_inner().then_some(results))
    }

    /// One column of `next`, or one bundle of them. Returns whether the gcd has its degree.
    fn divide(&self, ring: &Ring, mut out: RowsMut, images: [Rows; 2]) -> Fallible<bool> {
        let [a, b] = [ring.gather(images[0])?, ring.gather(images[1])?];
        let common = ring.gcd(&a, &b)?;
        if ring.len(&common) != self.degree + 1 {
            return Ok(false);
        }
        let [scaled, a_rows, b_rows] = self.rows();
        out.reborrow().rows(scaled).assign(ring.column(&ring.mul(&common, ring.top(&a))?));
        let reciprocal = ring.reciprocal(&common, a_rows.len().max(b_rows.len()))?;
        for (rows, image) in [(a_rows, a), (b_rows, b)] {
            out.reborrow().rows(rows).assign(ring.column(&ring.quotient(
                &image,
                self.degree,
                &reciprocal,
            )?));
        }
        Ok(true)
    }
}
