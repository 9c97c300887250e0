//! The product of two factors whose terms in y arrive one at a time, at roots of unity.
//!
//! The terms fall into nested blocks. Where a block ends, the terms so far of the block around it
//! are multiplied into the coefficients of the next one, which wait where its terms will go. Each pair of terms
//! is counted at exactly one such step. The large blocks double and use transforms in y, so a
//! coefficient costs O(log^2 k) at each root.

use crate::arena::Fallible;
use crate::cost;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows};
use crate::transform::{ColumnJob, Transform};

/// The sizes of the blocks. Between the small ones, long sums are cheaper than more reductions.
fn block_sizes() -> impl DoubleEndedIterator<Item = usize> {
    cost::SMALL_BLOCK_LOGS
        .into_iter()
        .chain(cost::DOUBLING_BLOCK_LOG..usize::BITS as usize - 1)
        .map(|log| 1 << log)
}

pub struct Relaxed {
    transform: Transform,
    /// The spectra of the terms. Row 0 is zero: the solver accounts for the images.
    /// The later rows of the first hold the coefficients that are under way.
    factors: [Matrix; 2],
    /// Coefficients from here on are left out of the steps.
    horizon: usize,
}

impl Relaxed {
    /// For terms of these lengths, up to precision `reach`.
    pub fn new(ring: &Ring, lengths: [usize; 2], reach: usize) -> Fallible<Self> {
        let wanted = 0..lengths[0] + lengths[1] - 1;
        let transform = Transform::for_sums(ring, lengths[0], lengths[1], wanted, reach)?;
        let matrix = || Matrix::zeros(ring.arena(), 1, transform.spectrum_len());
        Ok(Self { factors: [matrix()?, matrix()?], horizon: 1, transform })
    }

    /// Prepares for the coefficients below `precision`; those below the horizon are done.
    pub fn extend(&mut self, ring: &Ring, precision: usize) -> Fallible<()> {
        self.transform.allow_height(ring, precision)?;
        for matrix in &mut self.factors {
            matrix.reserve_piece(ring.arena(), precision)?;
        }
        let done = std::mem::replace(&mut self.horizon, precision);
        // The steps whose blocks reach past the old horizon are completed, each once.
        let mut previous = 0;
        for k in block_sizes().rev().map(|size| (done - 1) / size * size) {
            if k > std::mem::replace(&mut previous, k) {
                self.step(ring, k, done)?;
            }
        }
        Ok(())
    }

    /// Takes the terms of (y - alpha)^k, for k >= 1.
    pub fn insert(&mut self, ring: &Ring, k: usize, terms: [&[u64]; 2]) -> Fallible<()> {
        let factors = self.factors.iter_mut().zip(terms);
        ring.for_each(2 * self.transform.work(), factors, |ring, (factor, term)| {
            self.transform.forward(ring, factor.edit().row(k), term)
        })
    }

    /// Completes the coefficient of (y - alpha)^k, once terms 1..k are in.
    pub fn extract(&mut self, ring: &Ring, k: usize) -> Fallible<()> {
        self.step(ring, k, k)
    }

    pub fn transform(&self) -> &Transform {
        &self.transform
    }

    /// The spectrum of a completed coefficient, until the terms of its power are inserted.
    pub fn coefficient(&self, k: usize) -> &[u64] {
        self.factors[0].view().row(k)
    }

    /// The spectra of the terms that were inserted at k.
    pub fn terms(&self, k: usize) -> [Rows<'_>; 2] {
        self.factors.each_ref().map(|factor| factor.view().rows(k..k + 1))
    }

    /// Step k, for the coefficients from `from` on.
    fn step(&mut self, ring: &Ring, k: usize, from: usize) -> Fallible<()> {
        let mut size = 1;
        let mut start = 0;
        for larger in block_sizes() {
            if !k.is_multiple_of(larger) {
                start = k - k % larger;
                break;
            }
            size = larger;
        }
        let end = self.horizon.min(k + size);
        if from >= end {
            return Ok(());
        }
        let [left, right] = &mut self.factors;
        let (left, pending) = left.edit().split_rows(k);
        let [left, right] = [left.view(), right.view()];
        let new_left = left.rows(start..k);
        let new_right = right.rows(start..k);
        let both_ways = [(new_left, right.take(end - start)), (new_right, left.take(end - start))];
        let (pairs, mode) = if start == 0 {
            (&[(new_left, new_right)][..], Mode::Set)
        } else {
            (&both_ways[..], Mode::Add)
        };
        let job = ColumnJob { pairs, first: from - start, mode };
        self.transform.column_products(ring, pending.rows(from - k..end - k), &job)
    }
}
