//! Two words in a NEON register.

use crate::vector::lanes::Vector;
use crate::vector::words::{Words, float_operations, operators};
use std::arch::aarch64::*;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Neon(uint64x2_t);

impl Vector for Neon {
    const WIDTH: usize = 2;
    const REGISTERS: usize = 32;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(intrinsics!(vdupq_n_u64(word)))
    }
    #[inline(always)]
    unsafe fn load(from: *const u64) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { vld1q_u64(from) })
    }
    #[inline(always)]
    unsafe fn load_window(from: *const u64, start: isize, len: usize) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe {
            let first = vcreate_u64(u64::load_window(from, start, len));
            vcombine_u64(first, vcreate_u64(u64::load_window(from, start + 1, len)))
        })
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u64) {
        // SAFETY: the caller's promise.
        unsafe { vst1q_u64(to, self.0) }
    }
    #[inline(always)]
    unsafe fn store_first(self, to: *mut u64, count: usize) {
        // SAFETY: only `count` words are written.
        unsafe {
            match count {
                2 => self.store(to),
                _ => vgetq_lane_u64::<0>(self.0).store_first(to, count),
            }
        }
    }
    #[inline(always)]
    fn halves(self) -> (Self, Self) {
        (self & Self::splat(0xffff_ffff), self.down(32))
    }
    #[inline(always)]
    fn zip(a: Self, b: Self) -> (Self, Self) {
        intrinsics!((Self(vzip1q_u64(a.0, b.0)), Self(vzip2q_u64(a.0, b.0))))
    }
    #[inline(always)]
    fn unzip(a: Self, b: Self) -> (Self, Self) {
        Self::zip(a, b)
    }
    #[inline(always)]
    fn reversed(self) -> Self {
        Self(intrinsics!(vextq_u64::<1>(self.0, self.0)))
    }
    #[inline(always)]
    fn repeat(words: &[u64]) -> Self {
        // SAFETY: the slice has two words.
        unsafe { Self::load(words[..2].as_ptr()) }
    }
    #[inline(always)]
    fn mark(self, words: Self, bound: Self) -> Self {
        Self(intrinsics!(vorrq_u64(self.0, vcgeq_u64(words.0, bound.0))))
    }
    #[inline(always)]
    fn is_marked(self) -> bool {
        intrinsics!(vmaxvq_u32(vreinterpretq_u32_u64(self.0))) != 0
    }
}

#[inline(always)]
unsafe fn shift_up(words: uint64x2_t, bits: uint64x2_t) -> uint64x2_t {
    intrinsics!(vshlq_u64(words, vreinterpretq_s64_u64(bits)))
}

#[inline(always)]
unsafe fn shift_down(words: uint64x2_t, bits: uint64x2_t) -> uint64x2_t {
    intrinsics!(vshlq_u64(words, vnegq_s64(vreinterpretq_s64_u64(bits))))
}

#[inline(always)]
unsafe fn add_product(a: float64x2_t, b: float64x2_t, sum: float64x2_t) -> float64x2_t {
    intrinsics!(vfmaq_f64(sum, a, b))
}

#[inline(always)]
unsafe fn sub_product(a: float64x2_t, b: float64x2_t, sum: float64x2_t) -> float64x2_t {
    intrinsics!(vfmsq_f64(sum, a, b))
}

operators!(Neon: Add add vaddq_u64, Sub sub vsubq_u64);
operators!(Neon: BitAnd bitand vandq_u64, BitXor bitxor veorq_u64);
operators!(Neon: Shl shl shift_up, Shr shr shift_down);

/// Implements operations on the four 32-bit halves by intrinsics.
macro_rules! on_halves {
    ($($method:ident $intrinsic:ident),*) => {
        $(#[inline(always)]
        fn $method(self, other: Self) -> Self {
            Self(intrinsics!(vreinterpretq_u64_u32($intrinsic(
                vreinterpretq_u32_u64(self.0),
                vreinterpretq_u32_u64(other.0),
            ))))
        })*
    };
}

#[inline(always)]
unsafe fn mul_high(a: uint32x4_t, b: uint32x4_t) -> uint32x4_t {
    intrinsics!({
        let first = vmull_u32(vget_low_u32(a), vget_low_u32(b));
        vuzp2q_u32(vreinterpretq_u32_u64(first), vreinterpretq_u32_u64(vmull_high_u32(a, b)))
    })
}

impl Words for Neon {
    float_operations!(vreinterpretq_f64_u64, vreinterpretq_u64_f64:
        vaddq_f64, vsubq_f64, add_product, sub_product);
    on_halves!(add_halves vaddq_u32, sub_halves vsubq_u32, min_halves vminq_u32);
    on_halves!(mul_halves vmulq_u32, mul_high_halves mul_high);

    #[inline(always)]
    fn mul_32(self, other: Self) -> Self {
        Self(intrinsics!(vmull_u32(vmovn_u64(self.0), vmovn_u64(other.0))))
    }
    #[inline(always)]
    fn trim(self, bound: Self) -> Self {
        Self(intrinsics!(vbslq_u64(vcgeq_u64(self.0, bound.0), (self - bound).0, self.0)))
    }
    #[inline(always)]
    fn with_high_halves(self, other: Self) -> Self {
        Self(intrinsics!(vbslq_u64(vdupq_n_u64(0xffff_ffff), self.0, other.0)))
    }
    #[inline(always)]
    fn to_float(self) -> Self {
        Self(intrinsics!(vreinterpretq_u64_f64(vcvtq_f64_u64(self.0))))
    }
}
