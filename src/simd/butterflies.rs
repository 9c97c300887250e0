//! The passes of a number-theoretic transform, with Harvey's lazy butterflies.
//!
//! A block with index j holds a polynomial modulo x^n - w[j]^2. A forward level splits it into
//! blocks 2j and 2j + 1, modulo x^(n/2) - w[j] and x^(n/2) + w[j]. Forward passes keep their
//! words below 4q and inverse passes below 2q; an inverse level also doubles.

use super::elementwise::{load, store, update};
use super::lanes::{Lanes, Reducer, Vector};

/// What a transform needs beyond `Lanes`.
pub trait TransformLanes: Lanes {
    /// Residues in a word: 1, or 2 neighbours in its halves.
    const PACKING: usize = 1;

    /// A constant c and c / q, in the form that `mul_constant` takes.
    fn constant(residue: u64, reducer: &Reducer) -> [u64; 2];
    /// a * c in [0, 2q), for a < 4q.
    fn mul_constant(self, a: Self::V, constant: [Self::V; 2]) -> Self::V;
    /// a + b
    fn add_lazy(self, a: Self::V, b: Self::V) -> Self::V;
    /// a - b + 2q
    fn sub_lazy(self, a: Self::V, b: Self::V) -> Self::V;
    /// From below 4q to below 2q.
    fn halve_range(self, a: Self::V) -> Self::V;
    /// From below 2q to below q.
    fn normalize(self, a: Self::V) -> Self::V;
    /// If packed, the low halves of both and the high halves of both.
    #[inline(always)]
    fn exchange(a: Self::V, b: Self::V) -> (Self::V, Self::V) {
        (a, b)
    }
}

/// The w[j], or their inverses, and their quotients.
#[derive(Clone, Copy)]
pub struct Twiddles<'a>(pub [&'a [u64]; 2]);

impl Twiddles<'_> {
    #[inline(always)]
    fn splat<V: Vector>(self, index: usize) -> Option<[V; 2]> {
        Some([V::splat(self.0[0][index]), V::splat(self.0[1][index])])
    }

    /// For the `count` descendants of block `index`.
    #[inline(always)]
    fn repeat<L: TransformLanes>(self, index: usize, count: usize) -> Twiddle<L> {
        Some([
            L::V::repeat(&self.0[0][index * count..][..count]),
            L::V::repeat(&self.0[1][index * count..][..count]),
        ])
    }
}

/// A constant and its quotient, or none for the constant 1.
type Twiddle<L> = Option<[<L as Lanes>::V; 2]>;

/// From below 4q to below 2q.
#[inline(always)]
fn twist<L: TransformLanes>(lanes: L, x: L::V, twiddle: Twiddle<L>) -> L::V {
    match twiddle {
        Some(constant) => lanes.mul_constant(x, constant),
        None => lanes.halve_range(x),
    }
}

#[inline(always)]
fn split<L: TransformLanes>(lanes: L, x: L::V, y: L::V, twiddle: Twiddle<L>) -> (L::V, L::V) {
    let x = lanes.halve_range(x);
    let y = twist(lanes, y, twiddle);
    (lanes.add_lazy(x, y), lanes.sub_lazy(x, y))
}

#[inline(always)]
fn merge<L: TransformLanes>(lanes: L, x: L::V, y: L::V, twiddle: Twiddle<L>) -> (L::V, L::V) {
    (lanes.halve_range(lanes.add_lazy(x, y)), twist(lanes, lanes.sub_lazy(x, y), twiddle))
}

/// From below 4q to below q.
#[inline(always)]
fn reduce<L: TransformLanes>(lanes: L, x: L::V) -> L::V {
    lanes.normalize(lanes.halve_range(x))
}

/// Replaces the `N` vectors at each position of the `N` equal parts of `block`.
#[inline(always)]
fn across_parts<V: Vector, const N: usize>(
    block: &mut [u64],
    operation: impl Fn([V; N]) -> [V; N],
) {
    let part = block.len() / N;
    let start = block.as_mut_ptr();
    for vector in 0..part / V::WIDTH {
        // SAFETY: each part has a whole vector at this position.
        unsafe {
            let at = start.add(vector * V::WIDTH);
            let mut values = [V::splat(0); N];
            for (index, value) in values.iter_mut().enumerate() {
                *value = V::load(at.add(index * part));
            }
            for (index, value) in operation(values).into_iter().enumerate() {
                value.store(at.add(index * part));
            }
        }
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
        |[x, y]| {
            if FORWARD { split(lanes, x, y, twiddle) } else { merge(lanes, x, y, twiddle) }.into()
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
                let (a, c) = split(lanes, a, c, top);
                let (b, d) = split(lanes, b, d, top);
                let (a, b) = split(lanes, a, b, left);
                let (c, d) = split(lanes, c, d, right);
                return [a, b, c, d];
            }
            let (a, b) = merge(lanes, a, b, left);
            let (c, d) = merge(lanes, c, d, right);
            let (a, c) = merge(lanes, a, c, top);
            let (b, d) = merge(lanes, b, d, top);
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
    pub twiddles: Twiddles<'a>,
    /// If packed, word j holds twiddles 2j and 2j + 1.
    pub packed_twiddles: Twiddles<'a>,
}

impl Levels<'_> {
    /// How many levels work on whole vectors, without shuffles.
    #[inline(always)]
    fn vector_levels<V: Vector>(&self) -> u32 {
        self.block.len().ilog2()
            - if self.smallest == 1 { 2 * V::WIDTH } else { self.smallest }.ilog2()
    }

    /// The block's own level. Block 0 has the twiddle 1, which saves half of the work.
    #[inline(always)]
    fn single_pass<L: TransformLanes, const FORWARD: bool>(&mut self, lanes: L) {
        match self.index {
            0 => one_level::<L, FORWARD>(lanes, self.block, None),
            index => one_level::<L, FORWARD>(lanes, self.block, self.twiddles.splat(index)),
        }
    }

    /// The blocks that are `level` below this one, and their halves.
    #[inline(always)]
    fn double_pass<L: TransformLanes, const FORWARD: bool>(&mut self, lanes: L, level: u32) {
        let twiddles = self.twiddles;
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

    /// Replaces each block of two vectors, `levels` below this one, given its index.
    #[inline(always)]
    fn pair_pass<V: Vector>(&mut self, levels: u32, operation: impl Fn(usize, V, V) -> (V, V)) {
        for (index, block) in
            (self.index << levels..).zip(self.block.chunks_exact_mut(2 * V::WIDTH))
        {
            across_parts(
                block,
                #[inline(always)]
                |[x, y]| operation(index, x, y).into(),
            );
        }
    }

    /// The level at which two vectors hold `BLOCKS` blocks, if they have one.
    #[inline(always)]
    fn shuffled_forward<L: TransformLanes, const BLOCKS: usize>(&mut self, lanes: L, levels: u32) {
        let twiddles = self.twiddles;
        if BLOCKS <= L::V::WIDTH {
            self.pair_pass(
                levels,
                #[inline(always)]
                |index, x, y| {
                    let (x, y) = L::V::zip(x, y);
                    let (x, y) = split(lanes, x, y, twiddles.repeat::<L>(index, BLOCKS));
                    if BLOCKS < L::V::WIDTH * L::PACKING {
                        (x, y)
                    } else {
                        (reduce(lanes, x), reduce(lanes, y))
                    }
                },
            );
        }
    }

    #[inline(always)]
    fn shuffled_inverse<L: TransformLanes, const BLOCKS: usize>(&mut self, lanes: L, levels: u32) {
        let twiddles = self.twiddles;
        if BLOCKS <= L::V::WIDTH {
            self.pair_pass(
                levels,
                #[inline(always)]
                |index, x, y| {
                    let (x, y) = merge(lanes, x, y, twiddles.repeat::<L>(index, BLOCKS));
                    L::V::unzip(x, y)
                },
            );
        }
    }

    /// With `reduced`, the results are below q.
    #[inline(always)]
    pub fn forward<L: TransformLanes>(&mut self, lanes: L, reduced: bool) {
        let levels = self.vector_levels::<L::V>();
        let twiddles = self.twiddles;
        if levels % 2 == 1 {
            self.single_pass::<L, true>(lanes);
        }
        for level in (levels % 2..levels).step_by(2) {
            self.double_pass::<L, true>(lanes, level);
        }
        if self.smallest == 1 {
            // The last levels shuffle two vectors; the values stay in that order. Each takes a pass
            // of its own: together they are too long a chain for the processor to overlap.
            self.pair_pass(
                levels,
                #[inline(always)]
                |index, x, y| split(lanes, x, y, twiddles.splat(index)),
            );
            self.shuffled_forward::<L, 2>(lanes, levels);
            self.shuffled_forward::<L, 4>(lanes, levels);
            self.shuffled_forward::<L, 8>(lanes, levels);
            if L::PACKING == 2 {
                let twiddles = self.packed_twiddles;
                self.pair_pass(
                    levels,
                    #[inline(always)]
                    |index, x, y| {
                        let (x, y) = L::exchange(x, y);
                        let (x, y) = split(lanes, x, y, twiddles.repeat::<L>(index, L::V::WIDTH));
                        (reduce(lanes, x), reduce(lanes, y))
                    },
                );
            }
        }
        if reduced && (self.smallest > 1 || L::V::WIDTH == 1) {
            across_parts(
                self.block,
                #[inline(always)]
                |[x]| [reduce(lanes, x)],
            );
        }
    }

    #[inline(always)]
    pub fn inverse<L: TransformLanes>(&mut self, lanes: L) {
        let levels = self.vector_levels::<L::V>();
        let twiddles = self.twiddles;
        if self.smallest == 1 {
            if L::PACKING == 2 {
                let twiddles = self.packed_twiddles;
                self.pair_pass(
                    levels,
                    #[inline(always)]
                    |index, x, y| {
                        let (x, y) = merge(lanes, x, y, twiddles.repeat::<L>(index, L::V::WIDTH));
                        L::exchange(x, y)
                    },
                );
            }
            self.shuffled_inverse::<L, 8>(lanes, levels);
            self.shuffled_inverse::<L, 4>(lanes, levels);
            self.shuffled_inverse::<L, 2>(lanes, levels);
            self.pair_pass(
                levels,
                #[inline(always)]
                |index, x, y| merge(lanes, x, y, twiddles.splat(index)),
            );
        }
        for pair in (0..levels / 2).rev() {
            self.double_pass::<L, false>(lanes, levels % 2 + 2 * pair);
        }
        if levels % 2 == 1 {
            self.single_pass::<L, false>(lanes);
        }
    }
}

/// out = a * out + b * other, from below 4q to below q. The constants come with their quotients.
#[inline(always)]
pub fn combine<L: TransformLanes>(
    lanes: L,
    out: &mut [u64],
    a: [u64; 2],
    other: Option<([u64; 2], &[u64])>,
) {
    let a = [L::V::splat(a[0]), L::V::splat(a[1])];
    let Some((b, other)) = other else {
        return across_parts(
            out,
            #[inline(always)]
            |[x]| [lanes.normalize(lanes.mul_constant(x, a))],
        );
    };
    let b = [L::V::splat(b[0]), L::V::splat(b[1])];
    update(
        out,
        other,
        #[inline(always)]
        |x, y| reduce(lanes, lanes.add_lazy(lanes.mul_constant(x, a), lanes.mul_constant(y, b))),
    );
}

/// `out` receives `words`, which are below 4q, packed and followed by zeros.
#[inline(always)]
pub fn pack<L: TransformLanes>(_: L, out: &mut [u64], words: &[u64]) {
    let width = L::V::WIDTH;
    if L::PACKING == 1 {
        return super::rows::assign(out, words);
    }
    let pairs = words.chunks_exact(2 * width);
    let last = pairs.remainder();
    let mut vectors = out.chunks_exact_mut(width);
    for (pair, out) in pairs.zip(&mut vectors) {
        store(out, packed::<L>(load(pair), load(&pair[width..])));
    }
    // A masked load is slow where there is no memory, as behind an empty slice there may not be.
    let mut vector = match last.len() {
        0 => L::V::splat(0),
        len if len <= width => packed::<L>(load(last), L::V::splat(0)),
        _ => packed::<L>(load(last), load(&last[width..])),
    };
    // The zeros are few, and a call to clear them would take longer.
    for out in vectors {
        store(out, std::mem::replace(&mut vector, L::V::splat(0)));
    }
}

#[inline(always)]
fn packed<L: TransformLanes>(first: L::V, second: L::V) -> L::V {
    let (even, odd) = L::V::unzip(first, second);
    L::exchange(even, odd).0
}
