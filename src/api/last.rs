//! What a context keeps of one call for the next.

use super::shape::Shape;
use crate::arena::{Block, List};
use crate::lift::Series;
use crate::ring::Matrix;
use crate::sparse::Piece;

/// A copy of the last problem that was lifted to a series.
pub struct LastSeries {
    pub shape: Shape,
    pub alpha: Block,
    pub a: Matrix,
    pub images: Block,
    pub degrees: List<usize>,
    /// The lifter and its reach. None after a call that stopped halfway.
    pub lifted: Option<(Series, usize)>,
}

/// The last factorization in many variables.
pub struct LastFactors {
    /// The constant comes last.
    pub factors: List<Piece>,
    pub is_integral: bool,
}
