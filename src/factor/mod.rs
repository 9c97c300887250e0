//! Complete factorization over finite fields, in one variable and in two, and the passages between
//! fields that it needs.

mod berlekamp;
mod bivariate;
mod distinct_degree;
mod recombine;
mod roots;
mod separable;
mod tower;
mod traces;
mod univariate;

pub use bivariate::{factor_bivariate, sort_factors};
pub use distinct_degree::{is_irreducible, random_irreducible};
pub use roots::find_roots;
pub use tower::{Tower, degree_for, size};
pub use univariate::{factor_square_free, factor_univariate};
