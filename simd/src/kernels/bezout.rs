//! The matrix that solves a Diophantine equation from moments.
//!
//! For g of degree d, the moments of v are the first d terms of v / g in powers of 1/x. If u v = 1
//! modulo g, the Bezoutian of u and g takes the moments of c to c / v mod g.

use super::elements::LanePass;
use crate::rows::{Rows, RowsMut};
use crate::vector::access::store;
use crate::vector::lanes::{Lanes, MAX_TERMS, Vector};
use crate::vector::tile::{Walk, dot, opaque, walk};

/// Polynomials are padded with zeros to whole vectors.
pub struct Bezout<'a> {
    pub g: &'a [u64],
    pub degree: usize,
    pub width: usize,
    /// Of `scratch_len` words.
    pub scratch: &'a mut [u64],
}

impl Bezout<'_> {
    /// For polynomials that are padded to `len` words.
    pub fn scratch_len(len: usize, width: usize) -> usize {
        5 * (len + width)
    }

    /// Returns the passes over the lanes. It first checks that g and the `other` polynomial are
    /// padded to the same whole vectors, which hold all the coefficients of g.
    #[inline(always)]
    fn passes<V: Vector>(&self, other: &[u64]) -> impl Iterator<Item = LanePass> + use<V> {
        let len = self.g.len();
        assert!(self.degree <= MAX_TERMS && (self.degree + 1) * self.width <= len);
        assert!(len.is_multiple_of(V::WIDTH) && other.len() == len);
        assert!(self.scratch.len() >= Self::scratch_len(len, self.width));
        LanePass::all::<V>(self.width)
    }

    /// Writes u, and the `constant` u v mod g, given a column with the moments of v, last first.
    /// The constant is zero unless each remainder of Euclid's algorithm drops exactly one degree.
    #[inline(always)]
    pub fn invert<L: Lanes>(&mut self, lanes: L, moments: Rows, [u, constant]: [&mut [u64]; 2]) {
        let Self { g, degree, width, .. } = *self;
        let passes = self.passes::<L::V>(u);
        assert!((1..=moments.count()).contains(&degree) && moments.row_len() == width);
        // Each polynomial comes after a zero, so that x times it starts one element earlier.
        let room = g.len() + width;
        self.scratch.fill(0);
        self.scratch[room + width..][..width].fill(1);
        self.scratch[3 * room + width..][..g.len()].copy_from_slice(g);
        let polys = self.scratch[width..].as_mut_ptr();
        for pass in passes {
            // SAFETY: each vector is inside a polynomial's room, or the zeros in the room after g.
            unsafe {
                // A remainder and its cofactor.
                let mut older = [polys.add(3 * room), polys];
                let mut newer = [polys.add(2 * room), polys.add(room)];
                let first_moment = Walk::down(moments.at(moments.count() - 1, 0), moments.stride());
                for at in pass.places::<L::V>(degree) {
                    let [[sum]] = walk::<L, 1, 1, true>(
                        lanes,
                        degree,
                        [first_moment, Walk::up(older[0].add(width + at), width)],
                        #[inline(always)]
                        |_, _, [moment, terms]| (pass.element(moment, 0), L::V::load(terms)),
                    );
                    lanes.reduce(sum).store(newer[0].add(at));
                }
                for left in (1..degree).rev() {
                    euclid_step(lanes, pass, [older, newer], [left, degree - left + 1]);
                    std::mem::swap(&mut older, &mut newer);
                }
                for at in pass.places::<L::V>(degree) {
                    L::V::load(newer[1].add(at)).store(u.as_mut_ptr().add(at));
                }
                store(&mut constant[pass.lane..], L::V::load(newer[0].add(pass.lane)));
            }
        }
    }

    /// Multiplies u by `scale`. Row k of `out` then receives row k of the Bezoutian, which is u (g
    /// div x^(k + 1)) - g (u div x^(k + 1)).
    #[inline(always)]
    pub fn matrix<L: Lanes>(&mut self, lanes: L, out: RowsMut, u: &mut [u64], scale: &[u64]) {
        let Self { g, degree, width, .. } = *self;
        let passes = self.passes::<L::V>(u);
        let out = out.view();
        assert!(
            out.count() >= degree
                && out.row_len() >= (degree * width).next_multiple_of(L::V::WIDTH)
        );
        self.scratch[..g.len() + width].fill(0);
        let previous = self.scratch.as_mut_ptr();
        let u = u.as_mut_ptr();
        let g = g.as_ptr();
        for pass in passes {
            let scale = pass.get(scale, 0);
            // SAFETY: the lengths were checked, and `out` is exclusive.
            unsafe {
                for at in pass.places::<L::V>(degree) {
                    dot(lanes, [L::V::load(u.add(at))], [scale]).store(u.add(at));
                }
                for k in (0..degree).rev() {
                    let minus_u = lanes.sub(L::V::splat(0), pass.element(u, k + 1));
                    let weights = [pass.element(g, k + 1), minus_u];
                    let row = opaque(out.at(k, 0)).cast_mut();
                    for at in pass.places::<L::V>(degree).rev() {
                        let terms = [L::V::load(u.add(at)), L::V::load(g.add(at))];
                        let change = dot(lanes, weights, terms);
                        let entry = lanes.add(L::V::load(previous.add(at)), change);
                        entry.store(previous.add(width + at));
                        entry.store(row.add(at));
                    }
                }
            }
        }
    }
}

/// One step of Euclid's algorithm without divisions. `older` and `newer` are each a remainder and
/// its cofactor. older becomes c^2 older - q newer, where c leads the newer remainder and the
/// linear q cancels the top two terms. Its two parts then have `counts` coefficients.
///
/// # Safety
/// All four polynomials are writable, come after an element, and have whole vectors for `counts`
/// coefficients. The older remainder has two more coefficients.
#[inline(always)]
unsafe fn euclid_step<L: Lanes>(
    lanes: L,
    pass: LanePass,
    [older, newer]: [[*mut u64; 2]; 2],
    counts: [usize; 2],
) {
    // SAFETY: the caller's promise.
    unsafe {
        let top = pass.element::<L::V>(older[0], counts[0] + 1);
        let next = pass.element(older[0], counts[0]);
        let pivot = pass.element(newer[0], counts[0]);
        let below = pass.element(newer[0], counts[0] - 1);
        let minus_pivot = lanes.sub(L::V::splat(0), pivot);
        let weights = [
            dot(lanes, [pivot], [pivot]),
            dot(lanes, [top], [minus_pivot]),
            dot(lanes, [top, next], [below, minus_pivot]),
        ];
        for part in 0..2 {
            for at in pass.places::<L::V>(counts[part]) {
                let to = older[part].add(at);
                let from = newer[part].add(at);
                let rows = [L::V::load(to), L::V::load(from.sub(pass.width)), L::V::load(from)];
                dot(lanes, weights, rows).store(to);
            }
        }
    }
}
