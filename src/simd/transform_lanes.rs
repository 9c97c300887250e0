//! What a number-theoretic transform needs of its lanes.
//!
//! The words of a transform are not reduced. By default, these are Harvey's butterflies: a *wide*
//! word is below 4q, and a *narrow* one below 2q. A lane type with more room may widen both.

use super::elementwise::load;
use super::lanes::{Lanes, Reducer};
use super::tile::dot;

/// A constant and its quotient, or none for the constant 1.
pub type Twiddle<L> = Option<[<L as Lanes>::V; 2]>;

pub trait TransformLanes: Lanes {
    /// Residues in a word: 1, or neighbours in its 2 halves or 4 quarters.
    const PACKING: usize = 1;
    /// Whether `widen` takes any word, and not only those below 4q.
    const TAKES_WORDS: bool = false;

    /// A constant c and c / q, in the form that `mul_constant` takes.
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

    /// One wide vector, from at least one word of the input.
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

    /// From wide to below 2q.
    #[inline(always)]
    fn twist(self, a: Self::V, twiddle: Twiddle<Self>) -> Self::V {
        match twiddle {
            Some(constant) => self.mul_constant(a, constant),
            None => self.tighten(a),
        }
    }

    /// (x + wy, x - wy), from wide to wide. Of three levels in a row, one `is_first`.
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

    /// If packed, the low halves of both and the high halves of both.
    #[inline(always)]
    fn exchange(pair: [Self::V; 2]) -> [Self::V; 2] {
        pair
    }

    /// The same for the quarters in each half.
    #[inline(always)]
    fn exchange_quarters(pair: [Self::V; 2]) -> [Self::V; 2] {
        pair
    }
}
