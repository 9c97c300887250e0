//! What an instruction set supplies. The kernels are written once on top of these primitives.
//!
//! The types behind these traits are private to this crate. They are used only inside the entry
//! points of `entry::dispatch`, which are reached only on a processor that has their instructions.

use crate::field::Modulus;

/// The most products that one sum may hold.
pub const MAX_TERMS: usize = 1024;

/// `WIDTH` words in a register, laid out as an array of them.
pub trait Vector: Copy {
    const WIDTH: usize;
    const REGISTERS: usize = 16;

    fn splat(word: u64) -> Self;

    /// # Safety
    /// `WIDTH` words at `from` are readable.
    unsafe fn load(from: *const u64) -> Self;

    /// Lane i holds `from[start + i]`, or zero where that index is outside `0..len`.
    ///
    /// # Safety
    /// `len` words at `from` are readable.
    unsafe fn load_window(from: *const u64, start: isize, len: usize) -> Self;

    /// # Safety
    /// `WIDTH` words at `to` are writable.
    unsafe fn store(self, to: *mut u64);

    /// # Safety
    /// `count <= WIDTH` words at `to` are writable.
    unsafe fn store_first(self, to: *mut u64, count: usize);

    /// The low and the high 32 bits.
    fn halves(self) -> (Self, Self);

    /// Each half as a word, in their order in memory.
    #[inline(always)]
    fn spread(self) -> (Self, Self) {
        let (low, high) = self.halves();
        Self::zip(low, high)
    }

    /// (a0 b0 a1 b1 ...), in two vectors.
    fn zip(a: Self, b: Self) -> (Self, Self);

    /// The lanes in the opposite order.
    fn reversed(self) -> Self;

    /// The inverse of `zip`.
    fn unzip(a: Self, b: Self) -> (Self, Self);

    /// 2, 4 or 8 words, no more than a vector, repeated to fill one.
    fn repeat(words: &[u64]) -> Self;

    /// Returns these marks, which start as zeros, with a mark in each lane where words >= bound.
    fn mark(self, words: Self, bound: Self) -> Self;

    fn is_marked(self) -> bool;

    /// Returns the same vector. For a single word, it stops the compiler from auto-vectorizing it.
    #[inline(always)]
    fn apart(self) -> Self {
        self
    }
}

/// The kinds of lanes that differ in speed.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(dead_code, reason = "no build has every family")]
pub enum Arithmetic {
    IfmaNarrow,
    IfmaMedium,
    IfmaWide,
    Tiny,
    Halves,
    Doubles,
    Limbs,
    PortableNarrow,
    Scalar,
    WideScalar,
}

/// The precomputed constants of a lane type's reduction; see its `Lanes::constants`.
pub type Constants = [u64; 8];

pub fn padded<const N: usize>(words: [u64; N]) -> Constants {
    std::array::from_fn(|index| if index < N { words[index] } else { 0 })
}

#[derive(Clone, Copy)]
pub struct Reducer {
    pub modulus: Modulus,
    pub constants: Constants,
}

/// Arithmetic modulo p on a vector. Residues are in [0, p); sums of products are reduced once.
pub trait Lanes: Copy {
    type V: Vector;
    type Sum: Copy;

    const ARITHMETIC: Arithmetic;

    /// How many sums fit in the registers beside their operands: 1, 2, 4 or 8.
    const SUMS: usize;

    /// How many products `mul_add` should take at once: 2 or 4.
    const BURST: usize = 2;

    /// Whether one operand of a lone product may be any word. It may always be any 32-bit word.
    const MULTIPLIES_WORDS: bool = false;

    fn constants(p: u64) -> Constants;
    fn new(reducer: &Reducer) -> Self;
    fn zero(self) -> Self::Sum;

    /// A sum that starts from a 32-bit word.
    #[inline(always)]
    fn start(self, word: Self::V) -> Self::Sum {
        self.mul_add(self.zero(), [word], [Self::V::splat(1)])
    }

    /// Adds `N` <= `BURST` products. A lane type defines this, or `add_product` if it is lazy.
    #[inline(always)]
    fn mul_add<const N: usize>(
        self,
        mut sum: Self::Sum,
        a: [Self::V; N],
        b: [Self::V; N],
    ) -> Self::Sum {
        for i in 0..N {
            sum = self.add_product(sum, a[i], b[i]);
        }
        self.carry(self.settle(sum, false))
    }

    /// If set, a tile adds one term at a time: a burst is up to `BURST` calls of `add_product`,
    /// then one of `settle`. Fewer operands then wait in registers than with `mul_add`.
    const IS_LAZY: bool = false;

    #[inline(always)]
    fn add_product(self, sum: Self::Sum, a: Self::V, b: Self::V) -> Self::Sum {
        self.mul_add(sum, [a], [b])
    }

    /// Returns the sum, brought back into its range after a burst. `is_first` says that it holds at
    /// most `BURST` products in all.
    #[inline(always)]
    fn settle(self, sum: Self::Sum, _is_first: bool) -> Self::Sum {
        sum
    }

    /// A sum needs a `carry` after this many products, a multiple of `BURST`. It can take one
    /// product more than this without overflow, or two more if it started from zero.
    const STRETCH: usize = MAX_TERMS;

    #[inline(always)]
    fn carry(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    fn reduce(self, sum: Self::Sum) -> Self::V;

    /// Returns a * b mod p, if the lane type has a fast path for a single product.
    #[inline(always)]
    fn lone_product(self, _a: Self::V, _b: Self::V) -> Option<Self::V> {
        None
    }

    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub(self, a: Self::V, b: Self::V) -> Self::V;

    /// How deeply `loose_sub` may nest, at most 64. After t levels, its results are within
    /// 2^(t - 1) * (p - 1) of zero.
    const LOOSE_LEVELS: usize = 64;

    /// A difference that need not be reduced.
    #[inline(always)]
    fn loose_sub(self, a: Self::V, b: Self::V) -> Self::V {
        self.sub(a, b)
    }

    #[inline(always)]
    fn reduce_loose(self, difference: Self::V) -> Self::V {
        difference
    }
}
