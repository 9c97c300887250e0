//! Rows of elements: single words with the lanes along the row, or runs of `width` words with a
//! problem in each lane. One kernel serves both, a vector of lanes at a time.

use crate::rows::{Rows, RowsMut};
use crate::vector::access::{read, write};
use crate::vector::lanes::{Lanes, MAX_TERMS, Vector};
use crate::vector::tile::{Walk, dot, walk};

/// One pass over a row. It covers the vector that starts at `lane` in each element of `width`
/// words, or, if `width` is 1, the whole row.
#[derive(Clone, Copy)]
pub struct LanePass {
    pub width: usize,
    pub lane: usize,
}

impl LanePass {
    /// Returns the passes that together cover a row. `width` is 1, or whole vectors.
    #[inline(always)]
    pub fn all<V: Vector>(width: usize) -> impl Iterator<Item = Self> {
        assert!(width == 1 || width.is_multiple_of(V::WIDTH));
        (0..width.div_ceil(V::WIDTH)).map(move |index| Self { width, lane: index * V::WIDTH })
    }

    /// Words from one of its vectors to the next.
    #[inline(always)]
    fn step<V: Vector>(self) -> usize {
        self.width.max(V::WIDTH)
    }

    /// Returns the offsets of this pass's vectors in the first `count` elements. If the elements
    /// are single words, `count` is rounded up to whole vectors.
    #[inline(always)]
    pub fn places<V: Vector>(self, count: usize) -> impl DoubleEndedIterator<Item = usize> {
        let vectors = if self.width == 1 { count.div_ceil(V::WIDTH) } else { count };
        (0..vectors).map(move |index| self.lane + index * self.step::<V>())
    }

    /// As `get`.
    ///
    /// # Safety
    /// The element is readable.
    #[inline(always)]
    pub unsafe fn element<V: Vector>(self, words: *const u64, index: usize) -> V {
        // SAFETY: the caller's promise.
        unsafe {
            match self.width {
                1 => V::splat(*words.add(index)),
                _ => V::load(words.add(index * self.width + self.lane)),
            }
        }
    }

    /// Returns this pass's lanes of element `index`. A single word is broadcast to all lanes.
    #[inline(always)]
    pub fn get<V: Vector>(self, words: &[u64], index: usize) -> V {
        match self.width {
            1 => V::splat(words[index]),
            _ => read(words, index * self.width + self.lane),
        }
    }
}

/// Each row becomes `pivot` times itself, less its element in `column` times `pivot_row`.
#[inline(always)]
pub fn eliminate_column<L: Lanes>(
    lanes: L,
    rows: &mut RowsMut,
    pivot_row: &[u64],
    pivot: &[u64],
    column: usize,
) {
    let count = pivot_row.len() / pivot.len();
    for pass in LanePass::all::<L::V>(pivot.len()) {
        for row in rows.reborrow().into_rows() {
            let weights = [pass.get(pivot, 0), lanes.sub(L::V::splat(0), pass.get(row, column))];
            for at in pass.places::<L::V>(count) {
                write(row, at, dot(lanes, weights, [read(row, at), read(pivot_row, at)]));
            }
        }
    }
}

/// Each row is cut into as many equal blocks as a row of `weights` has elements. A block of row r
/// of `out` receives the sum over t of its weights[t] times its part of rows[first + r - t].
pub struct BlockProduct<'a> {
    pub out: RowsMut<'a>,
    pub weights: Rows<'a>,
    /// None stands for `out` itself. Each row then sees the new values of the rows before it.
    pub rows: Option<Rows<'a>>,
    pub first: usize,
    pub width: usize,
    /// Words in a block: whole elements and whole vectors.
    pub block: usize,
}

impl BlockProduct<'_> {
    #[inline(always)]
    pub fn run<L: Lanes>(&mut self, lanes: L) {
        if self.width == 1 { self.run_on::<L, false>(lanes) } else { self.run_on::<L, true>(lanes) }
    }

    #[inline(always)]
    fn run_on<L: Lanes, const BUNDLE: bool>(&mut self, lanes: L) {
        let Self { weights, block, .. } = *self;
        let out = self.out.view();
        let rows = self.rows.unwrap_or(out);
        let width = if BUNDLE { self.width } else { 1 };
        // The vectors of one tile share their weights.
        let step = if BUNDLE { width } else { L::V::WIDTH };
        let blocks = weights.row_len() / width;
        assert!(rows.row_len() == out.row_len() && blocks * block == out.row_len());
        assert!(weights.count() <= MAX_TERMS && step.is_multiple_of(L::V::WIDTH));
        for row in 0..out.count() {
            let end = self.first + row + 1;
            let terms = end.saturating_sub(rows.count())..weights.count().min(end);
            for lane in (0..width.div_ceil(L::V::WIDTH)).map(|index| index * L::V::WIDTH) {
                let mut tile = Tile {
                    weights: Walk::up(weights.at(terms.start, lane), weights.stride()),
                    rows: Walk::down(
                        rows.at((end - 1).wrapping_sub(terms.start), lane),
                        rows.stride(),
                    ),
                    out: out.at(row, lane),
                    terms: terms.len(),
                    step,
                };
                for _ in 0..blocks {
                    let mut left = block;
                    // SAFETY: the shapes were checked, and each tile has room in its block.
                    unsafe {
                        while L::SUMS >= 4 && left >= 4 * step {
                            left -= tile.run::<L, 4, BUNDLE>(lanes);
                        }
                        while L::SUMS >= 2 && left >= 2 * step {
                            left -= tile.run::<L, 2, BUNDLE>(lanes);
                        }
                        while left >= step {
                            left -= tile.run::<L, 1, BUNDLE>(lanes);
                        }
                    }
                    tile.weights.at = tile.weights.at.wrapping_add(width);
                }
            }
        }
    }
}

struct Tile {
    weights: Walk,
    rows: Walk,
    out: *mut u64,
    terms: usize,
    /// Words from one vector to the next.
    step: usize,
}

impl Tile {
    /// Computes `C` vectors of `out`, moves past them, and returns the number of words moved.
    ///
    /// # Safety
    /// The rows and `out` have those vectors, and each term has a weight.
    #[inline(always)]
    unsafe fn run<L: Lanes, const C: usize, const BUNDLE: bool>(&mut self, lanes: L) -> usize {
        let step = self.step;
        // SAFETY: the caller's promise.
        unsafe {
            let sums = walk::<L, 1, C, false>(
                lanes,
                self.terms,
                [self.weights, self.rows],
                #[inline(always)]
                |_, column, [weight, row]| {
                    let weight = if BUNDLE { L::V::load(weight) } else { L::V::splat(*weight) };
                    (weight, L::V::load(row.add(column * step)))
                },
            );
            for (column, sum) in sums[0].into_iter().enumerate() {
                lanes.reduce(sum).store(self.out.add(column * step));
            }
        }
        self.rows.at = self.rows.at.wrapping_add(C * step);
        self.out = self.out.wrapping_add(C * step);
        C * step
    }
}
