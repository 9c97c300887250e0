//! Relaxed multiplication of two series in y - alpha, whose terms g_i and h_j arrive one at a time.
//! Each term is stored as its spectrum in x.
//!
//! The indices fall into nested, aligned blocks. At step k, let s be the largest block size that
//! divides k, and b the start of the next larger block around k. The step adds to the coefficients
//! k..k + s the products g_i h_j with i, j < k and max(i, j) >= b. So each product is counted at
//! exactly one step. The large blocks double in size and use transforms in y, so a coefficient
//! costs O(log^2 k) for each value of the spectrum.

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
    /// Row k holds the spectra of g_k and h_k. Row 0 is zero: the solver accounts for the images.
    /// Until g_k arrives, its row holds the partial sum of coefficient k of the product.
    factors: [Matrix; 2],
    /// Coefficients from here on are left out of the steps.
    horizon: usize,
}

impl Relaxed {
    /// Pairs of steps come in runs of a multiple of this many, which replace the smallest blocks.
    pub const PAIRED_RUN: usize = 1 << cost::SMALL_BLOCK_LOGS[1];

    /// Returns an empty product for terms of these `lengths` in x, up to precision `reach`.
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

    /// Replaces `extract` and `insert` for an even k. Returns the powers k and k + 1, which two
    /// threads can work on at once. Their coefficients leave out the terms from k on.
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

/// Adds to the coefficients `pending`, which begin at the power `from`, the products g_i h_j of the
/// given terms with max(i, j) >= `start`. If `start` is 0, it overwrites them instead.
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
    /// The rows for the spectra of g_k and h_k. Until `insert`, the first holds coefficient k.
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
