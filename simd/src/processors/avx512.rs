//! Eight words in an AVX-512 register.

#[cfg(emulate_avx512)]
use super::avx512_emulated::*;
use crate::vector::access::read;
use crate::vector::lanes::Vector;
use crate::vector::words::{Words, float_operations, operators};
#[cfg(not(emulate_avx512))]
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Zmm(pub(crate) __m512i);

/// The places of the high halves of each lane in two vectors, side by side.
const HIGH_HALVES: [u64; 8] = [
    17 << 32 | 1,
    19 << 32 | 3,
    21 << 32 | 5,
    23 << 32 | 7,
    25 << 32 | 9,
    27 << 32 | 11,
    29 << 32 | 13,
    31 << 32 | 15,
];

/// As `mul_32` in `avx2`.
#[cfg(not(emulate_avx512))]
#[inline]
#[target_feature(enable = "avx512f")]
fn mul_32(a: __m512i, b: __m512i) -> __m512i {
    let product;
    // SAFETY: the instruction touches only these registers.
    unsafe {
        std::arch::asm!("vpmuludq {}, {}, {}", lateout(zmm_reg) product, in(zmm_reg) a, in(zmm_reg) b, options(pure, nomem, nostack, preserves_flags));
    }
    product
}

impl Zmm {
    /// Lanes of `self` (0 to 7) and of `other` (8 to 15).
    #[inline(always)]
    fn select(self, lanes: [u64; 8], other: Zmm) -> Zmm {
        Zmm(intrinsics!(_mm512_permutex2var_epi64(self.0, Zmm::load(lanes.as_ptr()).0, other.0)))
    }

    /// Lane i holds i.
    #[inline(always)]
    pub(crate) fn counting() -> Zmm {
        read(&[0, 1, 2, 3, 4, 5, 6, 7], 0)
    }

    /// The lanes that the low three bits of `places` name.
    #[inline(always)]
    pub(crate) fn lanes_at(self, places: Zmm) -> Zmm {
        Zmm(intrinsics!(_mm512_permutexvar_epi64(places.0, self.0)))
    }
}

impl Vector for Zmm {
    const WIDTH: usize = 8;
    const REGISTERS: usize = 32;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(intrinsics!(_mm512_set1_epi64(word as i64)))
    }
    #[inline(always)]
    unsafe fn load(from: *const u64) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { _mm512_loadu_si512(from.cast()) })
    }
    #[inline(always)]
    unsafe fn load_window(from: *const u64, start: isize, len: usize) -> Self {
        // SAFETY: only lanes whose index is inside 0..len are read.
        Self(unsafe {
            let index = Self::splat(start as u64) + Self::counting();
            let inside = _mm512_cmplt_epu64_mask(index.0, Self::splat(len as u64).0);
            _mm512_maskz_loadu_epi64(inside, from.wrapping_offset(start).cast())
        })
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u64) {
        // SAFETY: the caller's promise.
        unsafe { _mm512_storeu_si512(to.cast(), self.0) }
    }
    #[inline(always)]
    unsafe fn store_first(self, to: *mut u64, count: usize) {
        // SAFETY: only `count` lanes are written.
        unsafe { _mm512_mask_storeu_epi64(to.cast(), ((1u32 << count) - 1) as u8, self.0) }
    }
    #[inline(always)]
    fn halves(self) -> (Self, Self) {
        (self & Self::splat(0xffff_ffff), self.down(32))
    }
    #[inline(always)]
    fn zip(a: Zmm, b: Zmm) -> (Zmm, Zmm) {
        (a.select([0, 8, 1, 9, 2, 10, 3, 11], b), a.select([4, 12, 5, 13, 6, 14, 7, 15], b))
    }
    #[inline(always)]
    fn mark(self, words: Self, bound: Self) -> Self {
        Self(intrinsics!(_mm512_mask_add_epi64(
            self.0,
            _mm512_cmpge_epu64_mask(words.0, bound.0),
            self.0,
            Self::splat(1).0
        )))
    }
    #[inline(always)]
    fn is_marked(self) -> bool {
        intrinsics!(_mm512_cmpge_epu64_mask(self.0, Self::splat(1).0)) != 0
    }
    #[inline(always)]
    fn unzip(a: Zmm, b: Zmm) -> (Zmm, Zmm) {
        (a.select([0, 2, 4, 6, 8, 10, 12, 14], b), a.select([1, 3, 5, 7, 9, 11, 13, 15], b))
    }
    #[inline(always)]
    fn repeat(words: &[u64]) -> Zmm {
        // SAFETY: each arm reads as many words as the slice has.
        Zmm(unsafe {
            match words.len() {
                2 => _mm512_broadcast_i32x4(_mm_loadu_si128(words.as_ptr().cast())),
                4 => _mm512_broadcast_i64x4(_mm256_loadu_si256(words.as_ptr().cast())),
                _ => Zmm::load(words[..8].as_ptr()).0,
            }
        })
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        self.select([7, 6, 5, 4, 3, 2, 1, 0], self)
    }
}

operators!(Zmm: Add add _mm512_add_epi64, Sub sub _mm512_sub_epi64);
operators!(Zmm: BitAnd bitand _mm512_and_si512, BitXor bitxor _mm512_xor_si512);
operators!(Zmm: Shl shl _mm512_sllv_epi64, Shr shr _mm512_srlv_epi64);

impl Words for Zmm {
    float_operations!(_mm512_castsi512_pd, _mm512_castpd_si512:
        _mm512_add_pd, _mm512_sub_pd, _mm512_fmadd_pd, _mm512_fnmadd_pd);

    #[inline(always)]
    fn mul_32(self, other: Self) -> Self {
        Self(intrinsics!(mul_32(self.0, other.0)))
    }
    #[inline(always)]
    fn trim(self, bound: Self) -> Self {
        Self(intrinsics!(_mm512_min_epu64(self.0, (self - bound).0)))
    }
    #[inline(always)]
    fn add_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm512_add_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn sub_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm512_sub_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn min_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm512_min_epu32(self.0, other.0)))
    }

    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm512_mullo_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn high_halves(self, other: Self) -> Self {
        let places = read::<Self>(&HIGH_HALVES, 0);
        Self(intrinsics!(_mm512_permutex2var_epi32(self.0, places.0, other.0)))
    }
    #[inline(always)]
    fn with_high_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm512_mask_blend_epi32(0xaaaa, self.0, other.0)))
    }
}
