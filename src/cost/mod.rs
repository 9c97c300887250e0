//! The cost model: every measured number that chooses between two ways to the same result.
//! `make sweep` shows where they choose badly.

mod kernels;
mod products;
mod thresholds;
mod trees;

pub use kernels::{
    bundle_words, butterfly_ns, difference_ns, karatsuba_from, least_transform_ns, product_ns,
};
pub use products::{fractions_pay, karatsuba_share, schoolbook_products};
pub use thresholds::*;
pub use trees::{depth, levels};
