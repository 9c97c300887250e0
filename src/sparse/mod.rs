//! Algorithms on polynomials in any number of variables. `hensel` lifts factors one variable at a
//! time, and `factor` decides what to lift.

mod factor;
mod hensel;

pub use factor::{
    Domain, Finite, OverZ, Piece, factor_pieces, factor_plane, pattern_on_line, reduced,
    small_point,
};
pub use hensel::{Frame, Pattern, Slicer, lift_pattern};
