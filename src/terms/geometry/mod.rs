//! What the exponents of a polynomial say about it, whatever its coefficients.

mod compression;
mod grading;
mod polytope;

pub use compression::Change;
pub use grading::{Levels, isolating_weights};
pub use polytope::{Polygon, is_indecomposable};
