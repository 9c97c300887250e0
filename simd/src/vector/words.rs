//! The plain operations on a vector that `halves`, `limbs` and `doubles` are built from. An
//! instruction set that supplies them gets those lane types.

use super::lanes::Vector;
use std::ops::{Add, BitAnd, BitXor, Shl, Shr, Sub};

/// The doubles in [2^52, 2^53) are exactly the integers, and 2^52 + n has n in its low 52 bits.
pub const INTEGERS: f64 = (1u64 << 52) as f64;
/// Adding this rounds a small number of either sign to an integer.
pub const ROUNDER: f64 = 1.5 * INTEGERS;

/// Operators wrap, lane by lane. The `float_` operations take each word as a double.
pub trait Words:
    Vector
    + Add<Output = Self>
    + Sub<Output = Self>
    + BitAnd<Output = Self>
    + BitXor<Output = Self>
    + Shl<Output = Self>
    + Shr<Output = Self>
{
    /// The products of the low 32 bits.
    fn mul_32(self, other: Self) -> Self;
    /// From [0, 2 * bound) to [0, bound), for a bound of at most 2^63.
    fn trim(self, bound: Self) -> Self;
    /// Wrapping, in each 32-bit half.
    fn add_halves(self, other: Self) -> Self;
    fn sub_halves(self, other: Self) -> Self;
    fn mul_halves(self, other: Self) -> Self;
    /// The low halves of `self`, and the high ones of `other`.
    fn with_high_halves(self, other: Self) -> Self;
    /// Unsigned, in each 32-bit half.
    fn min_halves(self, other: Self) -> Self;

    fn float_add(self, other: Self) -> Self;
    fn float_sub(self, other: Self) -> Self;
    /// self + a * b, rounded once.
    fn float_add_product(self, a: Self, b: Self) -> Self;
    /// self - a * b, rounded once.
    fn float_sub_product(self, a: Self, b: Self) -> Self;

    #[inline(always)]
    fn float(value: f64) -> Self {
        Self::splat(value.to_bits())
    }
    /// A word below 2^52 as a double.
    #[inline(always)]
    fn to_float(self) -> Self {
        (self ^ Self::float(INTEGERS)).float_sub(Self::float(INTEGERS))
    }
    /// Adds a * b to the pair (high, low), exactly: what rounding takes from `high`, `low` gains.
    #[inline(always)]
    fn float_add_exactly([high, low]: [Self; 2], a: Self, b: Self) -> [Self; 2] {
        let next = high.float_add_product(a, b);
        [next, low.float_add(high.float_sub(next).float_add_product(a, b))]
    }
    /// The high halves of `self` in the low ones, and the high halves of `other`.
    #[inline(always)]
    fn high_halves(self, other: Self) -> Self {
        self.down(32).with_high_halves(other)
    }
    /// In each 32-bit half, the high half of the product.
    #[inline(always)]
    fn mul_high_halves(self, other: Self) -> Self {
        self.mul_32(other).high_halves(self.down(32).mul_32(other.down(32)))
    }
    /// In each 32-bit half, self - bound if that is not negative, else self.
    #[inline(always)]
    fn trim_halves(self, bound: Self) -> Self {
        self.min_halves(self.sub_halves(bound))
    }
    #[inline(always)]
    fn down(self, bits: u64) -> Self {
        self >> Self::splat(bits)
    }
    #[inline(always)]
    fn up(self, bits: u64) -> Self {
        self << Self::splat(bits)
    }
}

/// Implements operators on a vector type by intrinsics.
macro_rules! operators {
    ($vector:ident: $($name:ident $method:ident $intrinsic:ident),*) => {
        $(impl std::ops::$name for $vector {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(intrinsics!($intrinsic(self.0, other.0)))
            }
        })*
    };
}
pub(crate) use operators;

/// Implements the `float_` operations, given the casts to doubles and back and four intrinsics.
macro_rules! float_operations {
    ($to:ident, $back:ident: $add:ident, $sub:ident, $add_product:ident, $sub_product:ident) => {
        #[inline(always)]
        fn float_add(self, other: Self) -> Self {
            Self(intrinsics!($back($add($to(self.0), $to(other.0)))))
        }
        #[inline(always)]
        fn float_sub(self, other: Self) -> Self {
            Self(intrinsics!($back($sub($to(self.0), $to(other.0)))))
        }
        #[inline(always)]
        fn float_add_product(self, a: Self, b: Self) -> Self {
            Self(intrinsics!($back($add_product($to(a.0), $to(b.0), $to(self.0)))))
        }
        #[inline(always)]
        fn float_sub_product(self, a: Self, b: Self) -> Self {
            Self(intrinsics!($back($sub_product($to(a.0), $to(b.0), $to(self.0)))))
        }
    };
}
pub(crate) use float_operations;
