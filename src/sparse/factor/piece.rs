//! The parts that a polynomial is split into, and what is known of each.

use crate::arena::{Arena, Fallible, List};
use crate::terms::Poly;

/// A divisor, up to a constant, and how often it divides.
pub struct Piece {
    pub poly: Poly,
    pub power: usize,
    pub is_irreducible: bool,
}

impl Piece {
    pub fn open(poly: Poly, power: usize) -> Self {
        Self { poly, power, is_irreducible: false }
    }

    pub fn irreducible(poly: Poly, power: usize) -> Self {
        Self { poly, power, is_irreducible: true }
    }
}

/// What a step has found out.
pub enum Verdict {
    Irreducible,
    /// Each is irreducible or a proper divisor.
    Pieces(List<Piece>),
}

impl Verdict {
    /// Two proper divisors, of which nothing more is known.
    pub fn product(arena: &Arena, parts: [Poly; 2]) -> Fallible<Self> {
        List::collect(arena, parts.map(|poly| Piece::open(poly, 1))).map(Self::Pieces)
    }

    /// The verdict on a polynomial, from that on its image under a change of variables.
    pub fn taken_back(mut self, undo: impl Fn(&Poly) -> Fallible<Poly>) -> Fallible<Self> {
        if let Self::Pieces(pieces) = &mut self {
            for piece in pieces.iter_mut() {
                piece.poly = undo(&piece.poly)?;
            }
        }
        Ok(self)
    }
}
