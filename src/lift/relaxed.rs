//! The product of two factors whose terms in y arrive one at a time, at roots of unity.
//!
//! The terms fall into nested blocks. Where a block ends, the terms so far of the block around it
//! are multiplied into the coefficients of the next one, which wait where its terms will go. Each pair of terms
//! is counted at exactly one such step. The large blocks double and use transforms in y, so a
//! coefficient costs O(log^2 k) at each root.

use crate::arena::Fallible;
use crate::cost;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};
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
    /// Pairs of steps come in runs of a multiple of this many, which replace the smallest blocks.
    pub const PAIRED_RUN: usize = 1 << cost::SMALL_BLOCK_LOGS[1];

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

    /// In place of `extract` and `insert`: the powers k and k + 1 for an even k, which can then be
    /// worked on at once. Their coefficients leave out the terms from k on.
    pub fn pair(&mut self, ring: &Ring, k: usize) -> Fallible<impl Iterator<Item = Power<'_>>> {
        let start = k - k % (1 << cost::SMALL_BLOCK_LOGS[2]);
        if start == k {
            self.extract(ring, k)?;
        }
        let [(left, new_left), (right, new_right)] =
            self.factors.each_mut().map(|factor| factor.edit().rows(0..k + 2).split_rows(k));
        let earlier = [left, right].map(RowsMut::into_view);
        let transform = &self.transform;
        let places = (k..k + 2).zip(new_left.into_rows().zip(new_right.into_rows()));
        Ok(places.map(move |(k, places)| Power {
            transform,
            k,
            start,
            earlier,
            places: places.into(),
        }))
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
        let terms = [left.view(), right.view().take(k)];
        add_block(ring, &self.transform, pending.rows(from - k..end - k), from, terms, start)
    }
}

/// The coefficients `pending`, from the power `from` on, receive the products in which one of the
/// `terms` is at `start` or later. They begin with these if `start` is 0.
fn add_block(
    ring: &Ring,
    transform: &Transform,
    pending: RowsMut,
    from: usize,
    [left, right]: [Rows; 2],
    start: usize,
) -> Fallible<()> {
    let reach = from + pending.count() - start;
    let [new_left, new_right] = [left, right].map(|terms| terms.rows(start..terms.count()));
    let both_ways = [(new_left, right.take(reach)), (new_right, left.take(reach))];
    let (pairs, mode) = if start == 0 {
        (&[(new_left, new_right)][..], Mode::Set)
    } else {
        (&both_ways[..], Mode::Add)
    };
    transform.column_products(ring, pending, &ColumnJob { pairs, first: from - start, mode })
}

/// One power of y - alpha in a `Relaxed::pair`.
pub struct Power<'a> {
    transform: &'a Transform,
    k: usize,
    /// The `earlier` terms from here on are not yet in its coefficient.
    start: usize,
    earlier: [Rows<'a>; 2],
    /// For its terms. Until then the first holds its coefficient.
    places: [&'a mut [u64]; 2],
}

impl Power<'_> {
    pub fn subtract_coefficient(&mut self, ring: &Ring, row: &mut [u64]) -> Fallible<()> {
        if self.start < self.earlier[0].count() {
            let pending = RowsMut::single(self.places[0]);
            add_block(ring, self.transform, pending, self.k, self.earlier, self.start)?;
        }
        let below_top = row.len() - ring.width;
        self.transform.backward(ring, &mut row[..below_top], self.places[0], 0, Mode::Sub)
    }

    pub fn insert(self, ring: &Ring, terms: [&[u64]; 2]) -> Fallible<()> {
        let mut tasks = self.places.into_iter().zip(terms);
        tasks.try_for_each(|(place, term)| self.transform.forward(ring, place, term))
    }
}
