//! What a number-theoretic transform needs of its lanes.
//!
//! The words of a transform are not reduced. By default, these are Harvey's butterflies: a *wide*
//! word is below 4q, and a *narrow* one below 2q. A lane type with more room may widen both.

use super::lanes::{Lanes, Reducer};
use super::tile::dot;
use crate::vector::access::load;

/// A constant and its quotient, or none for the constant 1.
pub type Twiddle<L> = Option<[<L as Lanes>::V; 2]>;

pub trait TransformLanes: Lanes {
    /// How many consecutive residues share a word: 1, 2 of 32 bits, or 4 of 16 bits.
    const PACKING: usize = 1;
    /// Whether `widen` takes any word, and not only those below 4q.
    const TAKES_WORDS: bool = false;

    /// Returns a constant c and its quotient for Shoup's multiplication, as `mul_constant` takes
    /// them.
    fn constant(residue: u64, reducer: &Reducer) -> [u64; 2];
    /// a * c, from wide to below 2q.
    fn mul_constant(self, a: Self::V, constant: [Self::V; 2]) -> Self::V;
    /// a + b, from narrow to wide.
    fn add_lazy(self, a: Self::V, b: Self::V) -> Self::V;
    /// a - b, from narrow to wide.
    fn sub_lazy(self, a: Self::V, b: Self::V) -> Self::V;
    /// From wide to below 2q.
    fn tighten(self, a: Self::V) -> Self::V;
    /// From a result of `tighten` or `mul_constant` to below q.
    fn normalize(self, a: Self::V) -> Self::V;

    /// A word of the input, as a wide one.
    #[inline(always)]
    fn widen(self, word: Self::V) -> Self::V {
        word
    }

    /// Returns one vector of wide words, packed from the front of `words`, which is not empty.
    #[inline(always)]
    fn packed(self, words: &[u64]) -> Self::V {
        self.widen(load(words))
    }

    /// From wide to below q.
    #[inline(always)]
    fn residue(self, a: Self::V) -> Self::V {
        self.normalize(self.tighten(a))
    }

    /// a * b, from wide to narrow. By default, a sum has room for 4q^2.
    #[inline(always)]
    fn mul_lazy(self, a: Self::V, b: Self::V) -> Self::V {
        dot(self, [self.tighten(a)], [self.tighten(b)])
    }

    /// a times the twiddle, from wide to below 2q.
    #[inline(always)]
    fn twist(self, a: Self::V, twiddle: Twiddle<Self>) -> Self::V {
        match twiddle {
            Some(constant) => self.mul_constant(a, constant),
            None => self.tighten(a),
        }
    }

    /// (x + wy, x - wy), from wide to wide. `is_first` must be set in at least one of any three
    /// consecutive levels, so a lane type with room need only reduce x there.
    #[inline(always)]
    fn split(self, [x, y]: [Self::V; 2], twiddle: Twiddle<Self>, _is_first: bool) -> [Self::V; 2] {
        let x = self.tighten(x);
        let y = self.twist(y, twiddle);
        [self.add_lazy(x, y), self.sub_lazy(x, y)]
    }

    /// (x + y, w (x - y)), from narrow to narrow. If `is_tight`, x and y are below 2q. The second
    /// result is always below 2q, and so is the first unless `is_tight`.
    #[inline(always)]
    fn merge(self, [x, y]: [Self::V; 2], twiddle: Twiddle<Self>, _is_tight: bool) -> [Self::V; 2] {
        [self.tighten(self.add_lazy(x, y)), self.twist(self.sub_lazy(x, y), twiddle)]
    }

    /// If packed, returns a vector with the low halves of both, then one with their high halves.
    #[inline(always)]
    fn exchange(pair: [Self::V; 2]) -> [Self::V; 2] {
        pair
    }

    /// As `exchange`, for the two 16-bit fields in each half.
    #[inline(always)]
    fn exchange_u16(pair: [Self::V; 2]) -> [Self::V; 2] {
        pair
    }
}
