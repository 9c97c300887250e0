//! Lifting and factoring in Z[x]. The digits of an integer in base p^e take the place of the terms in y, and
//! carries are all that is new.

mod columns;
mod division;
mod factors;
mod gcd;
mod irreducibles;
mod knapsack;
mod kronecker;
mod padic;
mod roots;

pub use factors::{lift_to_factors, lift_to_power};
pub use gcd::gcd;
pub use irreducibles::proper_factors;
pub use roots::lift_roots;
