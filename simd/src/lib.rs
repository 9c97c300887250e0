//! The kernels of libbhl, behind a safe interface on rows of residues. This crate is a part of
//! `bhl` and has no stable interface. It stands apart because it is slow to compile and seldom
//! changes.
//!
//! Each module uses only those before it: `field`, `rows`, `vector`, `processors`, `kernels`,
//! `lanes`, `transforms`, `tiny`, `entry`.

/// Intrinsics that touch no memory but the caller's own locals.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsics {
    ($body:expr) => {
        // SAFETY: a lane type is used only on a processor with its instructions; see `lanes`.
        unsafe { $body }
    };
}

mod entry;
pub mod field;
mod kernels;
mod lanes;
mod processors;
mod rows;
pub mod testing;
pub mod tiny;
mod transforms;
mod vector;

pub use entry::form::Form;
pub use entry::transform_prime::{Family, TransformPrime};
pub use entry::zp::Zp;
pub use kernels::ahead::{Ahead, Pieces};
pub use kernels::bezout::Bezout;
pub use kernels::determinant::Determinants;
pub use kernels::differences::Differences;
pub use processors::isa::Isa;
pub use processors::rounding::with_default_rounding;
pub use rows::{Rows, RowsMut, Scalars, assign, clear};
pub use transforms::butterflies::{Levels, Twiddles};
pub use vector::lanes::Arithmetic;
pub use vector::tile::Mode;
