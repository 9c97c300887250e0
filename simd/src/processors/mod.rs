//! The vector type of each instruction set, and how a processor is recognized.

#[cfg(target_arch = "x86_64")]
pub mod avx2;
#[cfg(all(target_arch = "x86_64", not(without_avx512)))]
pub mod avx512;
#[cfg(emulate_avx512)]
pub mod avx512_emulated;
pub mod isa;
#[cfg(target_arch = "aarch64")]
pub mod neon;
pub mod rounding;
