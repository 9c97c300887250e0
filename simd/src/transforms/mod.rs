//! The kernels of number-theoretic transforms, and the lane types of their auxiliary primes.

pub mod butterflies;
pub mod passes;
#[cfg(target_arch = "x86_64")]
pub mod primes14;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub mod primes30;
#[cfg(all(target_arch = "x86_64", not(without_avx512)))]
pub mod primes49;
