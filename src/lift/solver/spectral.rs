//! Both solutions for a pair of images from one quotient, by transforms over Z_p.
//!
//! Write c = c_0 + x^half c_1, and let s_i h + t_i g = x^(i half) with deg s_i < deg g. Then
//! q = (c_0 s_0 + c_1 s_1) div g is as short as a half, and the solutions are c_0 s_0 + c_1 s_1 - q
//! g and c_0 t_0 + c_1 t_1 + q h. They are no longer than the images, so a cyclic transform of that
//! length gives them; its spectra are the first part of the longer ones.
//!
//! All of this also holds for series modulo (y - alpha)^2. In each of the three sums, for q and the
//! two solutions, the second row then needs only one summand from the first row: its *carry*.

use super::expansions::{expansion, partner};
use crate::arena::{Block, Fallible};
use crate::cost;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut, assign};
use crate::transform::Transform;
use crate::workspace::{Receiver, Sender};

/// Whether a row is solved alone, or is the first or second of two, and sends or receives the
/// carries.
pub enum Role<'a> {
    Alone,
    First(Sender<'a, Block, 3>),
    Second(Receiver<'a, Block, 3>),
}

pub struct Spectral {
    half: usize,
    long: Transform,
    cyclic: Transform,
    /// For each row of the series, the spectra of the first terms of s_1 / g and of s_0 / g.
    expansions: Matrix,
    /// For each solution and each row of the series, the spectra of the multipliers of q, c_1 and
    /// c_0.
    weights: [Matrix; 2],
}

impl Spectral {
    /// Returns the length of a half of c, and the least size of the cyclic transform.
    fn lengths([g_degree, h_degree]: [usize; 2]) -> [usize; 2] {
        [(g_degree + h_degree).div_ceil(2), g_degree.max(h_degree).next_power_of_two()]
    }

    /// Nanoseconds for a solution.
    pub fn cost(ring: &Ring, degrees: [usize; 2]) -> f64 {
        let [half, size] = Self::lengths(degrees);
        let long = Transform::cost(ring, half, half, 0..size.max(2 * half));
        cost::TRANSFORMS_PER_PAIR * (long + Transform::cost(ring, half, 1, 0..size))
    }

    pub fn new(ring: &Ring, [g, h]: [&[u64]; 2], s: &[u64]) -> Fallible<Self> {
        let degree = g.len() - 1;
        let [half, _] = Self::lengths([degree, h.len() - 1]);
        let reciprocal = ring.reciprocal(g, 2 * half)?;
        let terms = expansion(ring, degree, s, &reciprocal)?;
        let t = partner(ring, s, h, degree, &reciprocal)?;
        let cofactors = [s, &t].map(Rows::single);
        Self::from_parts(ring, [g, h].map(Rows::single), cofactors, Rows::single(&terms))
    }

    /// For the first two rows of a pair of monic series. `solve` is the solver for their images.
    pub fn for_series(
        ring: &Ring,
        [g, h]: [Rows; 2],
        mut solve: impl FnMut(&mut [u64]) -> Fallible<()>,
    ) -> Fallible<Self> {
        let degrees = [g, h].map(|series| series.row_len() - 1);
        let [half, _] = Self::lengths(degrees);
        let total = degrees[0] + degrees[1];
        let spans = [0..degrees[0], degrees[0]..total];
        let reciprocal = ring.reciprocal(g.row(0), 2 * half)?;
        let mut cofactors = Matrix::zeros(ring.arena(), g.count(), total)?;
        let mut terms = Matrix::new(ring.arena(), g.count(), 2 * half)?;
        cofactors.edit().row(0)[0] = 1;
        for j in 0..g.count() {
            let (earlier, later) = cofactors.edit().split_rows(j);
            let row = later.into_row(0);
            for (span, other) in spans.clone().into_iter().zip([h, g]) {
                let cofactor = earlier.view().columns(span);
                ring.mul_block(RowsMut::single(row), cofactor, other, (0, j), Mode::Sub)?;
            }
            solve(row)?;
            // The top of s x^(2 half), less what the earlier rows of the quotient account for.
            let mut top = ring.zeros(2 * half)?;
            assign(&mut top[2 * half - degrees[0]..], row);
            let earlier = terms.view().take(j);
            ring.mul_block(RowsMut::single(&mut top), earlier, g, (degrees[0], j), Mode::Sub)?;
            assign(terms.edit().row(j), &ring.quotient(&top, 0, &reciprocal)?);
        }
        let cofactors = spans.map(|span| cofactors.view().columns(span));
        Self::from_parts(ring, [g, h], cofactors, terms.view())
    }

    /// `terms` is the quotient of s x^(2 half) by g.
    fn from_parts(
        ring: &Ring,
        [g, h]: [Rows; 2],
        [s, t]: [Rows; 2],
        terms: Rows,
    ) -> Fallible<Self> {
        let depth = g.count();
        let [half, size] = Self::lengths([g, h].map(|series| series.row_len() - 1));
        let long = Transform::for_sums(ring, half, half, 0..size.max(2 * half), 3 * depth)?;
        let cyclic = long.cyclic(size);
        let size = cyclic.size();
        let weights = |image: Rows, sign: Mode, lower: Rows| {
            let degree = image.row_len() - 1;
            let mut polys = Matrix::zeros(ring.arena(), 3 * depth, size + 1)?;
            let mut wrapped = polys.edit().every(0, 3);
            ring.zp.apply_rows(wrapped.reborrow().columns(0..degree + 1), image, sign);
            wrapped.into_rows().for_each(|row| row[0] = ring.zp.add(row[0], row[size]));
            let mut upper = polys.edit().every(1, 3).columns(0..degree);
            upper.reborrow().columns(half.min(degree)..degree).assign(lower);
            ring.mul_block(upper, terms.columns(half..2 * half), image, (0, 0), sign)?;
            polys.edit().every(2, 3).assign(lower);
            cyclic.spectra(ring, polys.view().columns(0..size).iter())
        };
        let weights = [weights(g, Mode::Sub, s)?, weights(h, Mode::Add, t)?];
        let halves = (0..2 * depth).map(|index| &terms.row(index / 2)[index % 2 * half..][..half]);
        Ok(Self { half, expansions: long.spectra(ring, halves)?, weights, long, cyclic })
    }

    pub fn solve(
        &self,
        ring: &Ring,
        solutions: [&mut [u64]; 2],
        c: &mut [u64],
        role: &Role,
    ) -> Fallible<()> {
        let Self { half, long, cyclic, .. } = self;
        let halves = long.spectra(ring, c.chunks(*half))?;
        let q = &mut c[..half - 1];
        let expansions = self.expansions.view();
        let carry = role.carry(ring, 0, long, [halves.view(), expansions])?;
        let sum = long.dot(ring, [halves.view(), expansions.take(2)], carry)?;
        long.backward(ring, q, &sum, *half, Mode::Set)?;
        let mut terms = Matrix::new(ring.arena(), 3, cyclic.spectrum_len())?;
        let (known, last) = terms.edit().split_rows(2);
        long.shorten(known, halves.view());
        cyclic.forward(ring, last.into_row(0), q)?;
        let weights = self.weights.each_ref().map(Matrix::view);
        let carry = |at: usize| role.carry(ring, 1 + at, cyclic, [terms.view(), weights[at]]);
        let tasks = solutions.into_iter().zip(weights).zip([carry(0)?, carry(1)?]);
        ring.for_each(4 * cyclic.work(), tasks, |ring, ((out, weights), carry)| {
            let sum = cyclic.dot(ring, [terms.view(), weights.take(3)], carry)?;
            cyclic.backward(ring, out, &sum, 0, Mode::Set)
        })
    }
}

impl Role<'_> {
    /// Returns the carry of sum `index` to the second row, and None to any other. The first row
    /// sends that carry: its `terms` times the `weights` of the second row.
    fn carry(
        &self,
        ring: &Ring,
        index: usize,
        transform: &Transform,
        [terms, weights]: [Rows; 2],
    ) -> Fallible<Option<&[u64]>> {
        match self {
            Self::Alone => Ok(None),
            Self::First(sender) => {
                let second = weights.rows(terms.count()..weights.count());
                sender.send(index, transform.dot(ring, [terms, second], None)?);
                Ok(None)
            }
            Self::Second(receiver) => Ok(receiver.wait(index).map(|carry| &carry[..])),
        }
    }
}
