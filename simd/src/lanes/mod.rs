//! The lane types. Each does arithmetic modulo the primes of one size, on one kind of vector.

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub mod doubles;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub mod halves;
#[cfg(all(target_arch = "x86_64", not(without_avx512)))]
pub mod ifma;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub mod limbs;
pub mod pairs;
pub mod portable;
