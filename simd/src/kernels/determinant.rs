//! Determinants, one in each lane, by Crout's elimination without divisions.
//!
//! Step k stores row k of U and column k of L, both times S_k = P_0 ... P_(k - 1), where P_t is the
//! stored pivot of step t. For the matrix A, U[k][j] = S_k A[k][j] - the sum over t < k of w_t
//! L[k][t] U[t][j], with w_t = P_(t + 1) ... P_(k - 1), and likewise for L. The determinant is
//! S_n / (S_1 ... S_(n - 1)).

use crate::rows::Rows;
use crate::vector::access::{read, write};
use crate::vector::lanes::{Lanes, MAX_TERMS, Vector};
use crate::vector::tile::{Walk, dot, walk};

pub struct Determinants<'a> {
    pub order: usize,
    /// The distinct entries, each in a row of whole vectors.
    pub entries: Rows<'a>,
    /// places[i * order + j] is the row of `entries` that holds entry (i, j) of the matrix.
    pub places: &'a [usize],
    pub is_symmetric: bool,
    /// The steps to take. A part of 0..order is allowed only with a single vector of lanes; the
    /// next call then goes on from the same scratch, numerators and denominators.
    pub steps: std::ops::Range<usize>,
    /// At least `scratch_len` words.
    pub scratch: &'a mut [u64],
    pub numerators: &'a mut [u64],
    /// Zero in a lane that would have had to exchange rows.
    pub denominators: &'a mut [u64],
}

impl Determinants<'_> {
    pub const MAX_ORDER: usize = MAX_TERMS;

    pub fn scratch_len(order: usize, lanes: usize) -> usize {
        (2 * order + 3) * order * lanes
    }

    #[inline(always)]
    pub fn run<L: Lanes>(&mut self, lanes: L) {
        let n = self.order;
        let width = L::V::WIDTH;
        let line = n * width;
        assert!(n <= Self::MAX_ORDER);
        // U comes first. L follows, transposed, unless the two are the same.
        let (triangles, rest) = self.scratch.split_at_mut(2 * n * line);
        let (between, weights) = rest.split_at_mut(line);
        let sides = if self.is_symmetric { 1 } else { 2 };
        let one = L::V::splat(1);
        for lane in (0..self.numerators.len()).step_by(width) {
            let [mut scale, mut denominator] = match self.steps.start {
                0 => [one; 2],
                _ => [read(self.numerators, lane), read(self.denominators, lane)],
            };
            for k in self.steps.clone() {
                for side in 0..sides {
                    let own = side * n * line;
                    let other = (sides - 1 - side) * n * line;
                    let weights = &mut weights[side * line..][..line];
                    for t in 0..k {
                        let entry = read(triangles, other + t * line + k * width);
                        write(weights, t * width, dot(lanes, [read(between, t * width)], [entry]));
                    }
                    write(weights, k * width, scale);
                    for j in k..n {
                        let place = if side == 0 { k * n + j } else { j * n + k };
                        let entry: L::V = read(self.entries.row(self.places[place]), lane);
                        write(triangles, own + k * line + j * width, entry);
                    }
                    let rows = &mut triangles[own..own + (k + 1) * line];
                    combine(lanes, rows, &weights[..(k + 1) * width], n);
                }
                let pivot = read(triangles, k * line + k * width);
                // The weights are kept negated.
                for t in 0..k {
                    let product = dot(lanes, [read(between, t * width)], [pivot]);
                    write(between, t * width, product);
                }
                write(between, k * width, lanes.sub(L::V::splat(0), one));
                denominator = dot(lanes, [denominator], [scale]);
                scale = dot(lanes, [scale], [pivot]);
            }
            write(self.numerators, lane, scale);
            write(self.denominators, lane, denominator);
        }
    }
}

/// The last of the `rows`, from its diagonal on, becomes the sum of all of them times their
/// weights.
#[inline(always)]
fn combine<L: Lanes>(lanes: L, rows: &mut [u64], weights: &[u64], order: usize) {
    let mut column = weights.len() / L::V::WIDTH - 1;
    while L::SUMS >= 4 && column + 4 <= order {
        combine_columns::<L, 4>(lanes, rows, weights, order, column);
        column += 4;
    }
    for column in column..order {
        combine_columns::<L, 1>(lanes, rows, weights, order, column);
    }
}

#[inline(always)]
fn combine_columns<L: Lanes, const C: usize>(
    lanes: L,
    rows: &mut [u64],
    weights: &[u64],
    order: usize,
    first: usize,
) {
    let width = L::V::WIDTH;
    let count = weights.len() / width;
    assert!(first + C <= order && rows.len() == count * order * width);
    let start = rows[first * width..].as_ptr();
    let [sums] = walk::<L, 1, C, false>(
        lanes,
        count,
        [Walk::up(weights.as_ptr(), width), Walk::up(start, order * width)],
        // SAFETY: each term has a weight and a row, and each row has these columns.
        #[inline(always)]
        |_, column, [weight, row]| unsafe {
            (L::V::load(weight), L::V::load(row.add(column * width)))
        },
    );
    for (column, sum) in (first..).zip(sums) {
        write(rows, ((count - 1) * order + column) * width, lanes.reduce(sum));
    }
}
