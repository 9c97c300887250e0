//! The change of base by Horner's rule. Once y is scaled so that the new base is y - 1, that takes
//! differences and no products.

use super::elements::{read, write};
use super::elementwise::{load, store};
use super::lanes::{Lanes, Vector};
use super::rows::{Rows, RowsMut};
use super::tile::dot;

/// `out` receives the rows from `first` on of the sum of a[j] * powers[j] * (y - 1)^j, each times
/// its word of `inverse_powers`.
pub struct Differences<'a> {
    pub out: RowsMut<'a>,
    pub a: Rows<'a>,
    pub first: usize,
    pub powers: &'a [u64],
    pub inverse_powers: &'a [u64],
    /// A vector for each row of `a`.
    pub scratch: &'a mut [u64],
}

impl Differences<'_> {
    #[inline(always)]
    pub fn run<L: Lanes>(&mut self, lanes: L) {
        match L::V::WIDTH {
            8 => self.run_in_blocks::<L, 16>(lanes),
            _ => self.run_in_blocks::<L, 8>(lanes),
        }
    }

    /// `BLOCK` coefficients stay in registers through a pass.
    #[inline(always)]
    fn run_in_blocks<L: Lanes, const BLOCK: usize>(&mut self, lanes: L) {
        let width = L::V::WIDTH;
        let count = self.a.count();
        let end = self.first + self.out.count();
        for column in (0..self.a.row_len()).step_by(L::JOINED * width) {
            let terms = self.a.iter().zip(&self.powers[..count]);
            for ((row, &power), slot) in terms.zip(self.scratch.chunks_exact_mut(width)) {
                write(slot, 0, scaled(lanes, &row[column..], power));
            }
            for low in (0..end).step_by(BLOCK) {
                let block = pass::<L, BLOCK>(lanes, &mut self.scratch[..(count - low) * width]);
                for (k, value) in (low..end).zip(block).filter(|&(k, _)| k >= self.first) {
                    let row = &mut self.out.row(k - self.first)[column..];
                    store_scaled(lanes, row, value, self.inverse_powers[k]);
                }
            }
        }
    }
}

/// The next coefficients. `stream` holds what enters them at each step, the last step first, and
/// receives what leaves them. Nothing does in their first `BLOCK` steps.
#[inline(always)]
fn pass<L: Lanes, const BLOCK: usize>(lanes: L, stream: &mut [u64]) -> [L::V; BLOCK] {
    let mut block = [L::V::splat(0); BLOCK];
    for slot in stream.rchunks_exact_mut(L::V::WIDTH) {
        let entering = read(slot, 0);
        write(slot, 0, block[BLOCK - 1]);
        for k in (1..BLOCK).rev() {
            block[k] = lanes.sub(block[k - 1], block[k]).apart();
        }
        block[0] = lanes.sub(entering, block[0]);
    }
    block
}

/// In the smallest fields, many scales are 1.
#[inline(always)]
fn times<L: Lanes>(lanes: L, scale: u64, vector: L::V) -> L::V {
    if scale == 1 { vector } else { dot(lanes, [L::V::splat(scale)], [vector]) }
}

/// As many vectors from the front of `words` as can be joined, times `scale`.
#[inline(always)]
fn scaled<L: Lanes>(lanes: L, words: &[u64], scale: u64) -> L::V {
    let low = times(lanes, scale, load(words));
    if L::JOINED == 1 || words.len() <= L::V::WIDTH {
        return low;
    }
    lanes.join(low, times(lanes, scale, load(&words[L::V::WIDTH..])))
}

#[inline(always)]
fn store_scaled<L: Lanes>(lanes: L, words: &mut [u64], joined: L::V, scale: u64) {
    let (low, high) = if L::JOINED == 1 { (joined, joined) } else { joined.halves() };
    store(words, times(lanes, scale, low));
    if L::JOINED == 2 && words.len() > L::V::WIDTH {
        store(&mut words[L::V::WIDTH..], times(lanes, scale, high));
    }
}
