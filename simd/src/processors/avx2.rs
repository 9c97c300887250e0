//! Four words in an AVX2 register.

use crate::vector::lanes::Vector;
use crate::vector::words::{INTEGERS, Words, float_operations, operators};
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Ymm(__m256i);

impl Vector for Ymm {
    const WIDTH: usize = 4;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(intrinsics!(_mm256_set1_epi64x(word as i64)))
    }
    #[inline(always)]
    unsafe fn load(from: *const u64) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { _mm256_loadu_si256(from.cast()) })
    }
    #[inline(always)]
    unsafe fn load_window(from: *const u64, start: isize, len: usize) -> Self {
        // SAFETY: a lane is read only if index - len is negative and index is not.
        Self(unsafe {
            let index = Self::splat(start as u64) + Self(_mm256_setr_epi64x(0, 1, 2, 3));
            let inside = _mm256_andnot_si256(index.0, (index - Self::splat(len as u64)).0);
            _mm256_maskload_epi64(from.wrapping_offset(start).cast(), inside)
        })
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u64) {
        // SAFETY: the caller's promise.
        unsafe { _mm256_storeu_si256(to.cast(), self.0) }
    }
    #[inline(always)]
    unsafe fn store_first(self, to: *mut u64, count: usize) {
        // SAFETY: only `count` words are written. Masked stores are slow on AMD processors.
        unsafe {
            let mut half = _mm256_castsi256_si128(self.0);
            if count >= 2 {
                _mm_storeu_si128(to.cast(), half);
                half = _mm256_extracti128_si256::<1>(self.0);
            }
            if count == 4 {
                _mm_storeu_si128(to.add(2).cast(), half);
            } else if count % 2 == 1 {
                _mm_storel_epi64(to.add(count - 1).cast(), half);
            }
        }
    }
    #[inline(always)]
    fn halves(self) -> (Self, Self) {
        intrinsics!((
            Self(_mm256_and_si256(self.0, Self::splat(0xffff_ffff).0)),
            Self(_mm256_srli_epi64::<32>(self.0))
        ))
    }
    #[inline(always)]
    fn spread(self) -> (Self, Self) {
        intrinsics!((
            Self(_mm256_cvtepu32_epi64(_mm256_castsi256_si128(self.0))),
            Self(_mm256_cvtepu32_epi64(_mm256_extracti128_si256::<1>(self.0)))
        ))
    }
    #[inline(always)]
    fn zip(a: Ymm, b: Ymm) -> (Ymm, Ymm) {
        intrinsics!({
            let even = opaque(_mm256_unpacklo_epi64(a.0, b.0));
            let odd = opaque(_mm256_unpackhi_epi64(a.0, b.0));
            (
                Ymm(_mm256_permute2x128_si256::<0x20>(even, odd)),
                Ymm(_mm256_permute2x128_si256::<0x31>(even, odd)),
            )
        })
    }
    #[inline(always)]
    fn mark(self, words: Self, bound: Self) -> Self {
        let sign = Self::splat(1 << 63);
        let highest = (bound - Self::splat(1)) ^ sign;
        Self(intrinsics!(_mm256_or_si256(self.0, _mm256_cmpgt_epi64((words ^ sign).0, highest.0))))
    }
    #[inline(always)]
    fn is_marked(self) -> bool {
        intrinsics!(_mm256_movemask_epi8(self.0)) != 0
    }
    #[inline(always)]
    fn unzip(a: Ymm, b: Ymm) -> (Ymm, Ymm) {
        intrinsics!({
            let even = opaque(_mm256_permute2x128_si256::<0x20>(a.0, b.0));
            let odd = opaque(_mm256_permute2x128_si256::<0x31>(a.0, b.0));
            (Ymm(_mm256_unpacklo_epi64(even, odd)), Ymm(_mm256_unpackhi_epi64(even, odd)))
        })
    }
    #[inline(always)]
    fn repeat(words: &[u64]) -> Ymm {
        // SAFETY: each arm reads as many words as the slice has.
        Ymm(unsafe {
            match words.len() {
                2 => _mm256_broadcastsi128_si256(_mm_loadu_si128(words.as_ptr().cast())),
                _ => Ymm::load(words[..4].as_ptr()).0,
            }
        })
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        Self(intrinsics!(_mm256_permute4x64_epi64::<0x1b>(self.0)))
    }
}

/// Returns `vector`, hidden from the optimizer, which would turn the four shuffles of a zip into
/// six.
#[inline]
#[target_feature(enable = "avx2")]
fn opaque(mut vector: __m256i) -> __m256i {
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {} */", inout(ymm_reg) vector, options(pure, nomem, nostack, preserves_flags));
    }
    vector
}

/// The products of the low 32 bits. Through the intrinsic, the compiler narrows broadcast loads
/// into shuffles, and may turn products with constants into slower 64-bit ones.
#[inline]
#[target_feature(enable = "avx2")]
fn mul_32(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: the instruction touches only these registers.
    unsafe {
        std::arch::asm!("vpmuludq {}, {}, {}", lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b, options(pure, nomem, nostack, preserves_flags));
    }
    product
}

/// Returns words below 2^52 as doubles. It is assembly because the compiler would convert a
/// broadcast word before the broadcast, in more instructions.
#[inline]
#[target_feature(enable = "avx2")]
fn to_float(word: __m256i, two_to_52: __m256i) -> __m256i {
    let mut float = _mm256_xor_si256(word, two_to_52);
    // SAFETY: the instruction touches only these registers.
    unsafe {
        std::arch::asm!("vsubpd {0}, {0}, {1}", inout(ymm_reg) float, in(ymm_reg) two_to_52, options(pure, nomem, nostack, preserves_flags));
    }
    float
}

/// As `Words::float_add_exactly`. It is assembly because the compiler would start all the products
/// of a burst at once, and run out of registers.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn add_exactly([mut high, mut low]: [__m256i; 2], a: __m256i, b: __m256i) -> [__m256i; 2] {
    // SAFETY: the instructions touch only these registers.
    unsafe {
        std::arch::asm!(
            "vmovapd {lost}, {high}",
            "vfmadd231pd {high}, {a}, {b}",
            "vsubpd {lost}, {lost}, {high}",
            "vfmadd231pd {lost}, {a}, {b}",
            "vaddpd {low}, {low}, {lost}",
            high = inout(ymm_reg) high,
            low = inout(ymm_reg) low,
            lost = out(ymm_reg) _,
            a = in(ymm_reg) a,
            b = in(ymm_reg) b,
            options(nomem, nostack, preserves_flags),
        );
    }
    [high, low]
}

/// The high halves of 16-bit products. Through the intrinsic, the compiler may widen them first.
#[inline]
#[target_feature(enable = "avx2")]
fn mul_high_16(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: the instruction touches only these registers.
    unsafe {
        std::arch::asm!("vpmulhuw {}, {}, {}", lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b, options(pure, nomem, nostack, preserves_flags));
    }
    product
}

/// The counterparts, on 16-bit fields, of the operations that `Words` has on 32-bit halves.
impl Ymm {
    #[inline(always)]
    pub fn sub_u16(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_sub_epi16(self.0, other.0)))
    }
    #[inline(always)]
    pub fn mul_u16(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_mullo_epi16(self.0, other.0)))
    }
    #[inline(always)]
    pub fn mul_high_u16(self, other: Self) -> Self {
        Self(intrinsics!(mul_high_16(self.0, other.0)))
    }
    #[inline(always)]
    pub fn trim_u16(self, bound: Self) -> Self {
        Self(intrinsics!(_mm256_min_epu16(self.0, self.sub_u16(bound).0)))
    }
    #[inline(always)]
    pub fn with_high_u16(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_blend_epi16::<0xaa>(self.0, other.0)))
    }
    /// Packs the words of four vectors, each below 2^16, into the 16-bit fields of one, in order.
    #[inline(always)]
    pub fn from_low_u16([a, b, c, d]: [Self; 4]) -> Self {
        Self(intrinsics!({
            let all =
                _mm256_packus_epi32(_mm256_packus_epi32(a.0, b.0), _mm256_packus_epi32(c.0, d.0));
            _mm256_permutevar8x32_epi32(all, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7))
        }))
    }
    /// The inverse of `from_low_u16`.
    #[inline(always)]
    pub fn spread_u16(self) -> [Self; 4] {
        intrinsics!({
            let low = _mm256_castsi256_si128(self.0);
            let high = _mm256_extracti128_si256::<1>(self.0);
            [
                Self(_mm256_cvtepu16_epi64(low)),
                Self(_mm256_cvtepu16_epi64(_mm_srli_si128::<8>(low))),
                Self(_mm256_cvtepu16_epi64(high)),
                Self(_mm256_cvtepu16_epi64(_mm_srli_si128::<8>(high))),
            ]
        })
    }
    /// In each 32-bit half, the sum of the signed products of its two 16-bit fields.
    #[inline(always)]
    pub fn dot_u16(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_madd_epi16(self.0, other.0)))
    }
}

operators!(Ymm: Add add _mm256_add_epi64, Sub sub _mm256_sub_epi64);
operators!(Ymm: BitAnd bitand _mm256_and_si256, BitXor bitxor _mm256_xor_si256);
operators!(Ymm: Shl shl _mm256_sllv_epi64, Shr shr _mm256_srlv_epi64);

impl Words for Ymm {
    float_operations!(_mm256_castsi256_pd, _mm256_castpd_si256:
        _mm256_add_pd, _mm256_sub_pd, _mm256_fmadd_pd, _mm256_fnmadd_pd);

    #[inline(always)]
    fn mul_32(self, other: Self) -> Self {
        Self(intrinsics!(mul_32(self.0, other.0)))
    }
    #[inline(always)]
    fn trim(self, bound: Self) -> Self {
        intrinsics!({
            let less = _mm256_castsi256_pd((self - bound).0);
            Self(_mm256_castpd_si256(_mm256_blendv_pd(less, _mm256_castsi256_pd(self.0), less)))
        })
    }
    #[inline(always)]
    fn add_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_add_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn sub_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_sub_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn min_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_min_epu32(self.0, other.0)))
    }

    #[inline(always)]
    fn to_float(self) -> Self {
        Self(intrinsics!(to_float(self.0, Self::float(INTEGERS).0)))
    }
    #[inline(always)]
    fn float_add_exactly([high, low]: [Self; 2], a: Self, b: Self) -> [Self; 2] {
        let [high, low] = intrinsics!(add_exactly([high.0, low.0], a.0, b.0));
        [Self(high), Self(low)]
    }

    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_mullo_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn with_high_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_blend_epi32::<0xaa>(self.0, other.0)))
    }
}
