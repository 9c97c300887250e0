//! Hensel lifting.
//!
//! A `problem` is checked, and the `plan` picks one of the `methods`, which lift monic images to power
//! `series` with the help of the Diophantine `solver`. `factors` decides how far they go, `leading`
//! finds unknown leading coefficients, and `proof` multiplies the result out.

mod factors;
mod leading;
mod methods;
mod modular;
mod plan;
mod problem;
mod proof;
mod series;
mod solver;
#[cfg(test)]
mod tests;
mod tiny;

pub use factors::lift;
pub use methods::Relaxed;
pub use modular::Modular;
pub use plan::{Goal, Method, Size, bundle_size};
pub use problem::{Images, Problem};
pub use proof::{Check, Factors};
pub use series::Series;
pub use solver::Solver;
