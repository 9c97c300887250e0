//! The change of base by Horner's rule. Once y is scaled so that the new base is y - 1, that takes
//! differences and no products.

use super::ahead::{Ahead, Pieces};
use crate::rows::{Rows, RowsMut};
use crate::vector::access::{load, store};
use crate::vector::access::{read, write};
use crate::vector::lanes::{Lanes, Vector};
use crate::vector::tile::dot;

/// Row k - `first` of `out` receives inverse_powers[k] times the coefficient of y^k in the sum over
/// j of a[j] * powers[j] * (y - 1)^j.
pub struct Differences<'a> {
    pub out: RowsMut<'a>,
    pub a: Rows<'a>,
    pub first: usize,
    pub powers: &'a [u64],
    pub inverse_powers: &'a [u64],
    /// Of `scratch_len` words.
    pub scratch: &'a mut [u64],
}

/// How many coefficients stay in registers: in a full block, and in a short last block.
const LARGEST_BLOCK: usize = 16;
const SMALLEST_BLOCK: usize = 4;

impl Differences<'_> {
    /// Returns the words of scratch for the coefficients below y^end, on vectors of `width` words.
    pub fn scratch_len(end: usize, width: usize) -> usize {
        end.next_multiple_of(LARGEST_BLOCK) * width
    }

    #[inline(always)]
    pub fn run<L: Lanes>(&mut self, lanes: L) {
        for column in (0..self.a.row_len()).step_by(L::V::WIDTH) {
            match L::V::WIDTH {
                8 => self.run_on_strip::<L, LARGEST_BLOCK>(lanes, column),
                _ => self.run_on_strip::<L, 8>(lanes, column),
            }
        }
    }

    /// Each step of Horner's rule takes in a row of `a`. The steps go in rounds, after which the
    /// coefficients are reduced, and each round goes through them a `BLOCK` at a time.
    #[inline(always)]
    fn run_on_strip<L: Lanes, const BLOCK: usize>(&mut self, lanes: L, column: usize) {
        let width = L::V::WIDTH;
        let count = self.a.count();
        let end = self.first + self.out.count();
        let strip = column..self.a.row_len().min(column + width);
        let a = self.a.columns(strip.clone());
        let coefficients = &mut self.scratch[..end.next_multiple_of(BLOCK) * width];
        let mut stream = [L::V::splat(0); 64];
        let mut done = 0;
        while done < count {
            let steps = (count - done - 1) % L::LOOSE_LEVELS + 1;
            let rows = count - done - steps..count - done;
            for (entering, j) in stream.iter_mut().zip(rows.clone().rev()) {
                *entering = times(lanes, self.powers[j], load(a.row(j)));
            }
            let mut ahead = Ahead::new(Pieces::beside(a.rows(rows)), Pieces::NONE);
            let blocks = coefficients.chunks_exact_mut(BLOCK * width);
            for (words, low) in blocks.zip((0..done + steps).step_by(BLOCK)) {
                ahead.advance();
                // Coefficient k is zero for k steps.
                let stream = &mut stream[low.saturating_sub(done)..steps];
                match end - low {
                    ..=SMALLEST_BLOCK => {
                        pass::<L, SMALLEST_BLOCK>(lanes, words, stream, low >= done)
                    }
                    _ => pass::<L, BLOCK>(lanes, words, stream, low >= done),
                }
            }
            done += steps;
        }
        for (k, row) in (self.first..).zip(self.out.reborrow().columns(strip).into_rows()) {
            store(row, times(lanes, self.inverse_powers[k], read(coefficients, k * width)));
        }
    }
}

/// Runs steps c[k] = c[k - 1] - c[k] on the block of coefficients in `words`, which starts as zeros
/// if it `is_new`. For each step, `stream` holds the coefficient just below the block, and receives
/// the block's old top coefficient.
#[inline(always)]
fn pass<L: Lanes, const BLOCK: usize>(
    lanes: L,
    words: &mut [u64],
    stream: &mut [L::V],
    is_new: bool,
) {
    let mut block = [L::V::splat(0); BLOCK];
    if !is_new {
        for (k, coefficient) in block.iter_mut().enumerate() {
            *coefficient = read(words, k * L::V::WIDTH);
        }
    }
    for slot in stream {
        let entering = std::mem::replace(slot, block[BLOCK - 1]);
        for k in (1..BLOCK).rev() {
            block[k] = lanes.loose_sub(block[k - 1], block[k]).apart();
        }
        block[0] = lanes.loose_sub(entering, block[0]);
    }
    for (k, coefficient) in block.into_iter().enumerate() {
        write(words, k * L::V::WIDTH, lanes.reduce_loose(coefficient));
    }
}

/// Returns scale * vector. It tests for 1, which many scales are in the smallest fields.
#[inline(always)]
fn times<L: Lanes>(lanes: L, scale: u64, vector: L::V) -> L::V {
    if scale == 1 { vector } else { dot(lanes, [L::V::splat(scale)], [vector]) }
}
