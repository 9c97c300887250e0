//! Chen and Monagan's factorizer: polynomials that are known only by their values.

mod determinant;
mod direct;
mod evaluator;
mod factor;
mod images;
mod prober;
mod rounds;
mod stages;

pub use determinant::Determinant;
pub use factor::{BoxProblem, Factored};
pub use prober::{BlackBox, MAX_BOX_DEGREE};
