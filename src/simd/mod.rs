//! The kernels that hold the time, behind a safe interface on rows of residues.
#![allow(unsafe_code)]

/// Intrinsics that touch no memory but the caller's own locals.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsics {
    ($body:expr) => {
        // SAFETY: a lane type is used only on a processor with its instructions; see `lanes`.
        unsafe { $body }
    };
}

mod ahead;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(all(target_arch = "x86_64", not(without_avx512)))]
mod avx512;
#[cfg(emulate_avx512)]
mod avx512_emulated;
mod bezout;
mod butterflies;
mod chain;
mod convolution;
mod determinant;
mod differences;
mod dispatch;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod doubles;
mod elements;
mod elementwise;
mod evaluation;
mod form;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod halves;
#[cfg(all(target_arch = "x86_64", not(without_avx512)))]
mod ifma;
mod isa;
mod lanes;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod limbs;
mod matrix;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod packed;
mod pairs;
mod portable;
#[cfg(target_arch = "x86_64")]
mod quarters;
#[cfg(all(target_arch = "x86_64", not(without_avx512)))]
mod roomy;
mod rounding;
mod rows;
mod short;
#[cfg(test)]
mod tests;
mod tile;
mod transform_lanes;
mod transform_prime;
#[cfg(test)]
mod transform_tests;
mod transform_words;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod words;
mod zp;
mod zp_samples;

pub use ahead::{Ahead, Pieces};
pub use bezout::Bezout;
pub use butterflies::{Levels, Twiddles};
pub use determinant::Determinants;
pub use differences::Differences;
pub use form::Form;
pub use isa::Isa;
pub use lanes::{Arithmetic, Lanes};
pub use rounding::with_default_rounding;
pub use rows::{Rows, RowsMut, Scalars, assign, clear};
pub use short::{ShortJob, ShortRows};
pub use tile::Mode;
pub use transform_prime::{Family, TransformPrime};
pub use zp::Zp;
