//! The AVX-512 intrinsics in plain Rust, so that `make test-avx512` checks those kernels on any
//! x86-64 processor. Only compiled with `--cfg emulate_avx512`.
#![allow(non_camel_case_types, unsafe_op_in_unsafe_fn)]

use std::array::from_fn;

pub type __m512i = [u64; 8];
const LOW_52: u64 = (1 << 52) - 1;

fn product_52(a: u64, b: u64) -> u128 {
    u128::from(a & LOW_52) * u128::from(b & LOW_52)
}

fn float(bits: u64) -> f64 {
    f64::from_bits(bits)
}

fn on_halves(a: u64, b: u64, operation: fn(u32, u32) -> u32) -> u64 {
    let half = |shift: u32| u64::from(operation((a >> shift) as u32, (b >> shift) as u32)) << shift;
    half(0) | half(32)
}

fn has(mask: u8, lane: usize) -> bool {
    mask >> lane & 1 == 1
}

/// Each is unsafe, like the intrinsic that it stands for.
macro_rules! lane_by_lane {
    ($($name:ident($($argument:ident: $type:ty),*) |$lane:pat_param| $value:expr;)*) => {
        $(pub unsafe fn $name($($argument: $type),*) -> __m512i { from_fn(|$lane| $value) })*
    };
}

macro_rules! comparisons {
    ($($name:ident($($argument:ident: $type:ty),*) |$lane:ident| $holds:expr;)*) => {
        $(pub unsafe fn $name($($argument: $type),*) -> u8 {
            (0..8).map(|$lane| u8::from($holds) << $lane).sum()
        })*
    };
}

lane_by_lane! {
    _mm512_set1_epi64(word: i64) |_| word as u64;
    _mm512_add_epi64(a: __m512i, b: __m512i) |i| a[i].wrapping_add(b[i]);
    _mm512_sub_epi64(a: __m512i, b: __m512i) |i| a[i].wrapping_sub(b[i]);
    _mm512_and_si512(a: __m512i, b: __m512i) |i| a[i] & b[i];
    _mm512_xor_si512(a: __m512i, b: __m512i) |i| a[i] ^ b[i];
    _mm512_add_epi32(a: __m512i, b: __m512i) |i| on_halves(a[i], b[i], u32::wrapping_add);
    _mm512_mullo_epi32(a: __m512i, b: __m512i) |i| on_halves(a[i], b[i], u32::wrapping_mul);
    _mm512_mask_blend_epi32(mask: u16, a: __m512i, b: __m512i) |i| {
        let from = |half: usize| [a[i], b[i]][usize::from(mask >> (2 * i + half) & 1)];
        from(0) & 0xffff_ffff | from(1) >> 32 << 32
    };
    _mm512_sub_epi32(a: __m512i, b: __m512i) |i| on_halves(a[i], b[i], u32::wrapping_sub);
    _mm512_min_epu32(a: __m512i, b: __m512i) |i| on_halves(a[i], b[i], u32::min);
    _mm512_castsi512_pd(a: __m512i) |i| a[i];
    _mm512_castpd_si512(a: __m512i) |i| a[i];
    _mm512_add_pd(a: __m512i, b: __m512i) |i| (float(a[i]) + float(b[i])).to_bits();
    _mm512_sub_pd(a: __m512i, b: __m512i) |i| (float(a[i]) - float(b[i])).to_bits();
    _mm512_fmadd_pd(a: __m512i, b: __m512i, c: __m512i)
        |i| float(a[i]).mul_add(float(b[i]), float(c[i])).to_bits();
    _mm512_fnmadd_pd(a: __m512i, b: __m512i, c: __m512i)
        |i| (-float(a[i])).mul_add(float(b[i]), float(c[i])).to_bits();
    _mm512_sllv_epi64(a: __m512i, b: __m512i) |i| a[i] << b[i];
    _mm512_srlv_epi64(a: __m512i, b: __m512i) |i| a[i] >> b[i];
    _mm512_min_epu64(a: __m512i, b: __m512i) |i| a[i].min(b[i]);
    _mm512_mullo_epi64(a: __m512i, b: __m512i) |i| a[i].wrapping_mul(b[i]);
    mul_32(a: __m512i, b: __m512i) |i| (a[i] & 0xffff_ffff) * (b[i] & 0xffff_ffff);
    _mm512_madd52lo_epu64(sum: __m512i, a: __m512i, b: __m512i)
        |i| sum[i].wrapping_add(product_52(a[i], b[i]) as u64 & LOW_52);
    _mm512_madd52hi_epu64(sum: __m512i, a: __m512i, b: __m512i)
        |i| sum[i].wrapping_add((product_52(a[i], b[i]) >> 52) as u64);
    _mm512_permutexvar_epi64(index: __m512i, a: __m512i) |i| a[index[i] as usize % 8];
    _mm512_permutex2var_epi64(a: __m512i, index: __m512i, b: __m512i)
        |i| [a, b][index[i] as usize / 8 % 2][index[i] as usize % 8];
    _mm512_permutex2var_epi32(a: __m512i, index: __m512i, b: __m512i) |i| {
        let half = |at: usize| [a, b][at / 16 % 2][at / 2 % 8] >> (at % 2 * 32) & 0xffff_ffff;
        half(index[i] as usize) | half(index[i] as usize >> 32) << 32
    };
    _mm512_mask_add_epi64(old: __m512i, mask: u8, a: __m512i, b: __m512i)
        |i| if has(mask, i) { a[i].wrapping_add(b[i]) } else { old[i] };
    _mm512_loadu_si512(from: *const u64) |i| *from.add(i);
    _mm512_maskz_loadu_epi64(mask: u8, from: *const u64)
        |i| if has(mask, i) { *from.wrapping_add(i) } else { 0 };
    _mm_loadu_si128(from: *const u64) |i| if i < 2 { *from.add(i) } else { 0 };
    _mm256_loadu_si256(from: *const u64) |i| if i < 4 { *from.add(i) } else { 0 };
    _mm512_broadcast_i32x4(a: __m512i) |i| a[i % 2];
    _mm512_broadcast_i64x4(a: __m512i) |i| a[i % 4];
}

comparisons! {
    _mm512_cmplt_epu64_mask(a: __m512i, b: __m512i) |i| a[i] < b[i];
    _mm512_cmpge_epu64_mask(a: __m512i, b: __m512i) |i| a[i] >= b[i];
    _mm512_testn_epi64_mask(a: __m512i, b: __m512i) |i| a[i] & b[i] == 0;
    _mm512_mask_cmplt_epi64_mask(mask: u8, a: __m512i, b: __m512i)
        |i| has(mask, i) && (a[i] as i64) < b[i] as i64;
}

pub unsafe fn _mm512_mask_storeu_epi64(to: *mut u64, mask: u8, a: __m512i) {
    (0..8).filter(|&i| has(mask, i)).for_each(|i| *to.add(i) = a[i]);
}

pub unsafe fn _mm512_storeu_si512(to: *mut u64, a: __m512i) {
    _mm512_mask_storeu_epi64(to, u8::MAX, a);
}
