//! Chen and Monagan's factorizer: polynomials that are known only by their values.

mod determinant;
mod evaluator;
mod factor;
mod prober;
mod slicer;

pub use determinant::Determinant;
pub use factor::{BoxProblem, Factored};
pub use prober::{BlackBox, MAX_BOX_DEGREE};
