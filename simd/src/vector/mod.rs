//! What a vector type and a lane type must supply, and the loops that are built on that alone.

pub mod access;
pub mod lanes;
pub mod tile;
pub mod transform_lanes;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub mod words;
