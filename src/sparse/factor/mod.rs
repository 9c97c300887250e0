//! Factorization in any number of variables.

mod content;
mod domain;
mod driver;
mod finite;
mod integers;
mod piece;
mod plane;
mod remaindering;
mod shortcuts;

pub use domain::Domain;
pub use driver::factor_pieces;
pub use finite::{Finite, pattern_on_line};
pub use integers::OverZ;
pub use piece::Piece;
pub use plane::factor_plane;
pub use remaindering::{reduced, small_point};
