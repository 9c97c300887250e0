//! The passes of a number-theoretic transform.
//!
//! A block with index j holds a polynomial modulo x^n - w[j]^2. A forward level splits it into
//! blocks 2j and 2j + 1, modulo x^(n/2) - w[j] and x^(n/2) + w[j]. An inverse level undoes that,
//! and doubles.
#![allow(clippy::needless_range_loop, reason = "not every build inlines an iterator's constructor")]

use crate::kernels::ahead::Ahead;
use crate::kernels::elementwise::across_parts;
use crate::vector::lanes::Vector;
use crate::vector::transform_lanes::{TransformLanes, Twiddle};

/// The twiddle factors w[j], or their inverses, and their quotients for Shoup's multiplication.
#[derive(Clone, Copy)]
pub struct Twiddles<'a>(pub [&'a [u64]; 2]);

impl Twiddles<'_> {
    /// Returns the twiddles of the `count` blocks that block `index` splits into.
    #[inline(always)]
    fn below(self, index: usize, count: usize) -> Self {
        Self([&self.0[0][index * count..][..count], &self.0[1][index * count..][..count]])
    }

    #[inline(always)]
    fn splat<V: Vector>(self, index: usize) -> Option<[V; 2]> {
        Some([V::splat(self.0[0][index]), V::splat(self.0[1][index])])
    }

    #[inline(always)]
    fn repeat<V: Vector>(self) -> Option<[V; 2]> {
        Some([V::repeat(self.0[0]), V::repeat(self.0[1])])
    }
}

/// One level of a block.
#[inline(always)]
fn one_level<L: TransformLanes, const FORWARD: bool>(
    lanes: L,
    block: &mut [u64],
    twiddle: Twiddle<L>,
) {
    across_parts(
        block,
        #[inline(always)]
        |pair| match FORWARD {
            true => lanes.split(pair, twiddle, true),
            false => lanes.merge(pair, twiddle, false),
        },
    );
}

/// The levels of a block and of its two halves.
#[inline(always)]
fn two_levels<L: TransformLanes, const FORWARD: bool>(
    lanes: L,
    block: &mut [u64],
    [top, left, right]: [Twiddle<L>; 3],
) {
    across_parts(
        block,
        #[inline(always)]
        |[a, b, c, d]| {
            if FORWARD {
                // These first: the second level multiplies them.
                let [b, d] = lanes.split([b, d], top, true);
                let [a, c] = lanes.split([a, c], top, true);
                let [a, b] = lanes.split([a, b], left, false);
                let [c, d] = lanes.split([c, d], right, false);
                return [a, b, c, d];
            }
            let [a, b] = lanes.merge([a, b], left, false);
            let [c, d] = lanes.merge([c, d], right, false);
            let [a, c] = lanes.merge([a, c], top, true);
            let [b, d] = lanes.merge([b, d], top, true);
            [a, b, c, d]
        },
    );
}

/// Some levels of the transform of block `index`.
pub struct Levels<'a> {
    pub block: &'a mut [u64],
    pub index: usize,
    /// The length of the smallest blocks: 1, or whole vectors.
    pub smallest: usize,
    /// Each word of table i holds 2^i twiddles, as far as the packing allows.
    pub twiddles: [Twiddles<'a>; 3],
    /// The prefetcher, which each pass advances.
    pub ahead: &'a mut Ahead,
}

impl Levels<'_> {
    /// Runs the forward levels on wide words, and leaves wide words, or residues if it `reduces`.
    #[inline(always)]
    pub fn forward<L: TransformLanes>(&mut self, lanes: L, reduces: bool) {
        let levels = self.vector_levels::<L::V>();
        if levels % 2 == 1 {
            self.single_pass::<L, true>(lanes);
        }
        for level in (levels % 2..levels).step_by(2) {
            self.double_pass::<L, true>(lanes, level);
        }
        if self.smallest < L::V::WIDTH {
            self.shuffled_levels::<L, true>(lanes, reduces);
        } else if reduces {
            across_parts(
                self.block,
                #[inline(always)]
                |[x]| [lanes.residue(x)],
            );
        }
    }

    /// Runs the inverse levels on narrow words, and leaves narrow words.
    #[inline(always)]
    pub fn inverse<L: TransformLanes>(&mut self, lanes: L) {
        let levels = self.vector_levels::<L::V>();
        if self.smallest < L::V::WIDTH {
            self.shuffled_levels::<L, false>(lanes, false);
        }
        for pair in (0..levels / 2).rev() {
            self.double_pass::<L, false>(lanes, levels % 2 + 2 * pair);
        }
        if levels % 2 == 1 {
            self.single_pass::<L, false>(lanes);
        }
    }

    /// How many levels work on whole vectors, without shuffles.
    #[inline(always)]
    fn vector_levels<V: Vector>(&self) -> u32 {
        self.block.len().ilog2() - self.smallest.max(V::WIDTH).ilog2()
    }

    /// The block's own level. Block 0 has the twiddle 1, which saves half of the work.
    #[inline(always)]
    fn single_pass<L: TransformLanes, const FORWARD: bool>(&mut self, lanes: L) {
        self.ahead.advance();
        match self.index {
            0 => one_level::<L, FORWARD>(lanes, self.block, None),
            index => one_level::<L, FORWARD>(lanes, self.block, self.twiddles[0].splat(index)),
        }
    }

    /// The blocks that are `level` below this one, and their halves.
    #[inline(always)]
    fn double_pass<L: TransformLanes, const FORWARD: bool>(&mut self, lanes: L, level: u32) {
        self.ahead.advance();
        let twiddles = self.twiddles[0];
        let len = self.block.len() >> level;
        for (index, block) in (self.index << level..).zip(self.block.chunks_mut(len)) {
            let right = twiddles.splat(2 * index + 1);
            if index == 0 {
                two_levels::<L, FORWARD>(lanes, block, [None, None, right]);
                continue;
            }
            let all = [twiddles.splat(index), twiddles.splat(2 * index), right];
            two_levels::<L, FORWARD>(lanes, block, all);
        }
    }

    /// Runs the levels whose butterflies lie inside vectors, and leaves the values in the order of
    /// the shuffles. In a long block each level takes its own pass, since together they form a
    /// dependency chain too long for the processor to overlap.
    #[inline(always)]
    fn shuffled_levels<L: TransformLanes, const FORWARD: bool>(&mut self, lanes: L, reduces: bool) {
        match self.block.len() / L::V::WIDTH {
            ..=2 => self.shuffled_pass::<L, 2, FORWARD, ALL>(lanes, reduces),
            4 => self.shuffled_pass::<L, 4, FORWARD, ALL>(lanes, reduces),
            _ => {
                self.shuffled_pass::<L, 4, FORWARD, 0>(lanes, reduces);
                self.shuffled_pass::<L, 4, FORWARD, 1>(lanes, reduces);
                self.shuffled_pass::<L, 4, FORWARD, 2>(lanes, reduces);
                self.shuffled_pass::<L, 4, FORWARD, 3>(lanes, reduces);
            }
        }
    }

    /// One `STEP` through the levels inside vectors, or `ALL`, on `N` vectors at a time.
    #[inline(always)]
    fn shuffled_pass<L: TransformLanes, const N: usize, const FORWARD: bool, const STEP: usize>(
        &mut self,
        lanes: L,
        reduces: bool,
    ) {
        if STEP != ALL && STEP >= shuffled_steps::<L>() {
            return;
        }
        self.ahead.advance();
        let tables = self.twiddles;
        let len = N * L::V::WIDTH;
        let first = self.index * (self.block.len() / len);
        for (index, words) in (first..).zip(self.block.chunks_exact_mut(len)) {
            let group = VectorGroup { lanes, tables, index, reduces };
            across_parts::<_, N>(
                words,
                #[inline(always)]
                |mut vectors| {
                    if STEP != ALL {
                        group.step::<N, FORWARD>(&mut vectors, STEP);
                        return vectors;
                    }
                    group.step::<N, FORWARD>(&mut vectors, 0);
                    group.step::<N, FORWARD>(&mut vectors, 1);
                    group.step::<N, FORWARD>(&mut vectors, 2);
                    group.step::<N, FORWARD>(&mut vectors, 3);
                    vectors
                },
            );
        }
    }
}

const ALL: usize = usize::MAX;

/// How many levels are inside a vector: at most 4.
#[inline(always)]
fn shuffled_steps<L: TransformLanes>() -> usize {
    (L::V::WIDTH * L::PACKING).ilog2() as usize
}

/// Consecutive vectors that together are block `index` of their level.
#[derive(Clone, Copy)]
struct VectorGroup<'a, L> {
    lanes: L,
    tables: [Twiddles<'a>; 3],
    index: usize,
    reduces: bool,
}

impl<L: TransformLanes> VectorGroup<'_, L> {
    /// The level inside vectors that comes at this `step`, if there is one.
    #[inline(always)]
    fn step<const N: usize, const FORWARD: bool>(self, vectors: &mut [L::V; N], step: usize) {
        let lanes = self.lanes;
        let Some(left) = shuffled_steps::<L>().checked_sub(step + 1) else { return };
        let blocks_in_pair: usize = 2 << if FORWARD { step } else { left };
        let words = blocks_in_pair.min(L::V::WIDTH);
        let table = (blocks_in_pair / words).ilog2() as usize;
        let twiddles = self.tables[table].below(self.index, N / 2 * words);
        for pair in 0..N / 2 {
            let twiddle = twiddles.below(pair, words).repeat();
            let [x, y] = [vectors[2 * pair], vectors[2 * pair + 1]];
            [vectors[2 * pair], vectors[2 * pair + 1]] = if FORWARD {
                let operands = match table {
                    0 => L::V::zip(x, y).into(),
                    1 => L::exchange([x, y]),
                    _ => L::exchange_u16([x, y]),
                };
                let [x, y] = lanes.split(operands, twiddle, step.is_multiple_of(3));
                if left == 0 && self.reduces {
                    [lanes.residue(x), lanes.residue(y)]
                } else {
                    [x, y]
                }
            } else {
                let [x, y] = lanes.merge([x, y], twiddle, step % 2 == 1);
                match table {
                    0 => L::V::unzip(x, y).into(),
                    1 => L::exchange([x, y]),
                    _ => L::exchange_u16([x, y]),
                }
            };
        }
    }
}
