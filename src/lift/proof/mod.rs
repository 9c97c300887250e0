//! The proof behind every success: the factors, as they will be returned, are multiplied out and
//! compared with A, and their values at alpha with the images. Of the lifter's work, only the values
//! of A are trusted.

mod candidates;
mod product;
mod spot_check;

pub use candidates::{Degrees, Factors, prove};
pub use product::{Values, takes_samples, wants_values};
pub use spot_check::Check;
