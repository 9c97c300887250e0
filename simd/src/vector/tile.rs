//! What the product kernels share: a tile of sums in registers, moved across a row.

use super::lanes::{Lanes, MAX_TERMS, Vector};
use std::ops::Range;

/// What a kernel does with its result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Set,
    Add,
    Sub,
}

impl Mode {
    /// The mode of the later parts of a sum that is taken in parts.
    #[inline]
    pub fn continued(self) -> Self {
        if self == Self::Set { Self::Add } else { self }
    }
}

/// Consecutive words of a row, `start..start + len`. Only a `PARTIAL` strip may end mid-vector.
#[derive(Clone, Copy)]
pub struct Strip<const PARTIAL: bool> {
    pub start: usize,
    pub len: usize,
}

impl<const PARTIAL: bool> Strip<PARTIAL> {
    /// # Safety
    /// The strip lies in the readable row at `row`, and has a vector `index`.
    #[inline(always)]
    pub unsafe fn load<V: Vector>(self, row: *const u64, index: usize) -> V {
        // SAFETY: the caller's promise.
        unsafe {
            let from = row.add(self.start + index * V::WIDTH);
            if PARTIAL { V::load_window(from, 0, self.len) } else { V::load(from) }
        }
    }

    /// The same words, counted from the strip's own start.
    #[inline(always)]
    pub fn alone(self) -> Self {
        Self { start: 0, ..self }
    }

    /// # Safety
    /// As for `load`, and the row is writable.
    #[inline(always)]
    pub unsafe fn store<V: Vector>(self, row: *mut u64, index: usize, value: V) {
        // SAFETY: the caller's promise.
        unsafe {
            let to = row.add(self.start + index * V::WIDTH);
            if PARTIAL { value.store_first(to, self.len) } else { value.store(to) }
        }
    }

    /// Reduces `sums` into the strip.
    ///
    /// # Safety
    /// As for `store`, and the strip has `C` vectors.
    #[inline(always)]
    pub unsafe fn finish<L: Lanes, const C: usize>(
        self,
        lanes: L,
        row: *mut u64,
        sums: [L::Sum; C],
        mode: Mode,
    ) {
        let mut values = [L::V::splat(0); C];
        for (index, value) in values.iter_mut().enumerate() {
            *value = lanes.reduce(sums[index]);
        }
        // SAFETY: the caller's promise.
        unsafe {
            if mode == Mode::Add {
                for (index, value) in values.iter_mut().enumerate() {
                    *value = lanes.add(self.load(row, index), *value);
                }
            } else if mode == Mode::Sub {
                for (index, value) in values.iter_mut().enumerate() {
                    *value = lanes.sub(self.load(row, index), *value);
                }
            }
            for (index, value) in values.into_iter().enumerate() {
                self.store(row, index, value);
            }
        }
    }
}

/// A kernel that works on one strip of `C` vectors at a time.
pub trait StripKernel<L: Lanes> {
    /// # Safety
    /// The strip lies in the kernel's rows, and nothing else uses the kernel: it writes its output.
    unsafe fn run<const C: usize, const PARTIAL: bool>(&self, lanes: L, strip: Strip<PARTIAL>);
}

/// Covers rows of `len` words with the widest strips that the registers allow. `SHORT` rows have
/// at most one vector; compiled alone, their code has far less to set up.
///
/// # Safety
/// The kernel's rows have `len` words, and nothing else uses it.
#[inline(always)]
pub unsafe fn cover<L: Lanes, const SHORT: bool>(
    lanes: L,
    len: usize,
    rows: usize,
    kernel: &impl StripKernel<L>,
) {
    let width = L::V::WIDTH;
    let mut start = 0;
    // SAFETY: each strip ends at or before `len`.
    unsafe {
        if SHORT {
            assert!(len <= width);
            return if len == width {
                kernel.run::<1, false>(lanes, Strip { start, len })
            } else {
                kernel.run::<1, true>(lanes, Strip { start, len })
            };
        }
        while (L::SUMS >= 8 || L::SUMS >= 4 && rows == 1) && len - start >= 4 * width {
            kernel.run::<4, false>(lanes, Strip { start, len: 4 * width });
            start += 4 * width;
        }
        while L::SUMS >= 2 && len - start >= 2 * width {
            kernel.run::<2, false>(lanes, Strip { start, len: 2 * width });
            start += 2 * width;
        }
        while len - start >= width {
            kernel.run::<1, false>(lanes, Strip { start, len: width });
            start += width;
        }
        if width > 1 && start < len {
            kernel.run::<1, true>(lanes, Strip { start, len: len - start });
        }
    }
}

/// Returns `operands`. Rust allows `#[inline(always)]` on a closure only if it is an argument.
#[inline(always)]
pub fn inlined<V, T, F: Fn(usize, usize, T) -> (V, V)>(operands: F) -> F {
    operands
}

/// An operand that moves by `step` words from each term to the next.
#[derive(Clone, Copy)]
pub struct Walk {
    pub at: *const u64,
    pub step: isize,
}

impl Walk {
    #[inline(always)]
    pub fn up(at: *const u64, step: usize) -> Self {
        Self { at, step: step as isize }
    }

    #[inline(always)]
    pub fn down(at: *const u64, step: usize) -> Self {
        Self { at, step: (step as isize).wrapping_neg() }
    }
}

/// Returns `pointer`, hidden from the optimizer, which would otherwise keep a pointer for each
/// operand of a tile. Setting those pointers up takes longer than a short sum does.
#[inline(always)]
pub fn opaque(pointer: *const u64) -> *const u64 {
    #[allow(unused_mut)]
    let mut pointer = pointer;
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {} */", inout(reg) pointer, options(readonly, nostack, preserves_flags));
    }
    pointer
}

/// Returns R by C unreduced sums, each of `count` products of `operands(row, column, pointers)`,
/// with the pointers following `walks`. `OVERLAPS` says that neighbouring terms and rows have
/// operands in common. Each sum has room for one more product.
#[inline(always)]
pub fn walk<L: Lanes, const R: usize, const C: usize, const OVERLAPS: bool>(
    lanes: L,
    count: usize,
    mut walks: [Walk; 2],
    operands: impl Copy + Fn(usize, usize, [*const u64; 2]) -> (L::V, L::V),
) -> [[L::Sum; C]; R] {
    let mut sums = [[lanes.zero(); C]; R];
    let mut left = count;
    let mut room = L::STRETCH;
    if count % 2 == 1 {
        stride::<L, R, C, 1, OVERLAPS>(lanes, &mut sums, &mut walks, true, operands);
        left -= 1;
    } else if L::BURST == 2 && L::IS_LAZY && count > 0 {
        stride::<L, R, C, 2, OVERLAPS>(lanes, &mut sums, &mut walks, true, operands);
        left -= 2;
        room -= 2;
    }
    if L::BURST == 4 && count % 4 >= 2 {
        stride::<L, R, C, 2, OVERLAPS>(lanes, &mut sums, &mut walks, true, operands);
    }
    loop {
        let stretch = if L::STRETCH < MAX_TERMS { left.min(room) } else { left };
        for _ in 0..stretch / L::BURST {
            match L::BURST {
                4 => stride::<L, R, C, 4, OVERLAPS>(lanes, &mut sums, &mut walks, false, operands),
                _ => stride::<L, R, C, 2, OVERLAPS>(lanes, &mut sums, &mut walks, false, operands),
            }
        }
        left -= stretch;
        if left == 0 {
            return sums;
        }
        carry(lanes, &mut sums);
        room = L::STRETCH;
    }
}

#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn carry<L: Lanes, const R: usize, const C: usize>(lanes: L, sums: &mut [[L::Sum; C]; R]) {
    for row in 0..R {
        for column in 0..C {
            sums[row][column] = lanes.carry(sums[row][column]);
        }
    }
}

/// Adds `N` terms to the sums of a `walk`; see `burst`. The loops use indices, because not every
/// build inlines an iterator's constructor.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
pub fn stride<L: Lanes, const R: usize, const C: usize, const N: usize, const OVERLAPS: bool>(
    lanes: L,
    sums: &mut [[L::Sum; C]; R],
    walks: &mut [Walk; 2],
    is_first: bool,
    operands: impl Copy + Fn(usize, usize, [*const u64; 2]) -> (L::V, L::V),
) {
    let mut pointers = [[std::ptr::null(); 2]; N];
    for term in 0..N {
        for side in 0..2 {
            let Walk { at, step } = walks[side];
            // Sixteen registers hold the operands that two terms of one row share, and no more.
            let has_room = R == 1 || L::V::REGISTERS > 16;
            let shares = OVERLAPS && has_room && term % (L::V::REGISTERS / 8) > 0;
            pointers[term][side] = if shares { at } else { opaque(at) };
            walks[side].at = pointers[term][side].wrapping_offset(step);
        }
    }
    burst::<L, R, C, N>(
        lanes,
        sums,
        0,
        is_first,
        #[inline(always)]
        |row, column, term| operands(row, column, pointers[term]),
    );
}

/// The sum of up to three products, reduced.
#[inline(always)]
pub fn dot<L: Lanes, const N: usize>(lanes: L, a: [L::V; N], b: [L::V; N]) -> L::V {
    if let (1, Some(product)) = (N, lanes.lone_product(a[0], b[0])) {
        return product;
    }
    let mut sums = [[lanes.zero()]];
    let operands = inlined(
        #[inline(always)]
        |_, _, t| (a[t], b[t]),
    );
    if N <= L::BURST {
        burst::<L, 1, 1, N>(lanes, &mut sums, 0, true, operands);
    } else {
        burst::<L, 1, 1, 2>(lanes, &mut sums, 0, true, operands);
        const { assert!(N <= 3 || N <= L::BURST) };
        burst::<L, 1, 1, 1>(lanes, &mut sums, 2, false, operands);
    }
    lanes.reduce(sums[0][0])
}

/// Adds the product of `operands(row, column, term)` to each sum, for each of `terms`.
#[inline(always)]
pub fn accumulate<L: Lanes, const R: usize, const C: usize>(
    lanes: L,
    sums: &mut [[L::Sum; C]; R],
    terms: Range<usize>,
    operands: impl Copy + Fn(usize, usize, usize) -> (L::V, L::V),
) {
    let mut term = terms.start;
    let is_due = |term: usize| (term - terms.start).is_multiple_of(L::STRETCH);
    while L::BURST == 4 && term + 3 < terms.end {
        burst::<L, R, C, 4>(lanes, sums, term, false, operands);
        term += 4;
    }
    while term + 1 < terms.end {
        if is_due(term) {
            carry(lanes, sums);
        }
        burst::<L, R, C, 2>(lanes, sums, term, false, operands);
        term += 2;
        if L::BURST == 4 {
            break;
        }
    }
    if term < terms.end {
        if term == terms.start {
            carry(lanes, sums);
        }
        burst::<L, R, C, 1>(lanes, sums, term, false, operands);
    }
}

/// As `accumulate`, for the `N` terms from `first` on. If `is_first`, the sums then have at
/// most `BURST` products.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn burst<L: Lanes, const R: usize, const C: usize, const N: usize>(
    lanes: L,
    sums: &mut [[L::Sum; C]; R],
    first: usize,
    is_first: bool,
    operands: impl Copy + Fn(usize, usize, usize) -> (L::V, L::V),
) {
    for i in 0..if L::IS_LAZY { N } else { 0 } {
        for row in 0..R {
            for column in 0..C {
                let (a, b) = operands(row, column, first + i);
                sums[row][column] = lanes.add_product(sums[row][column], a, b);
            }
        }
    }
    // The operands of the tile's shorter side stay in registers, if there are enough for them.
    let is_by_rows = R > C && L::V::REGISTERS > 16;
    for outer in 0..if is_by_rows { R } else { C } {
        for inner in 0..if is_by_rows { C } else { R } {
            let (row, column) = if is_by_rows { (outer, inner) } else { (inner, outer) };
            if L::IS_LAZY {
                sums[row][column] = lanes.settle(sums[row][column], is_first);
                continue;
            }
            let mut a = [L::V::splat(0); N];
            let mut b = [L::V::splat(0); N];
            for i in 0..N {
                (a[i], b[i]) = operands(row, column, first + i);
            }
            sums[row][column] = lanes.mul_add(sums[row][column], a, b);
        }
    }
}
