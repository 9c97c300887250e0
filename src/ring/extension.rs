//! The field F_q = Z_p[z]/(m). An element is its `degree` coefficients, low first.

use super::logarithms::Logarithms;
use super::matrix::Matrix;
use crate::arena::{Arena, Block, Fallible};
use crate::simd::{Mode, Zp};

/// Up to this degree, a table of powers is the quicker way to reduce a product, and fits the cache.
const MAX_TABULATED: usize = 64;

/// What reduces a product of two elements modulo m.
pub enum Reduction {
    /// Row i is z^i, up to the degree of a product.
    Powers(Matrix),
    /// The quotient of z^(2 degree - 2) by m.
    Reciprocal(Block),
}

pub struct Extension {
    /// Monic, of degree 2 or more.
    pub modulus: Block,
    pub reduction: Reduction,
    /// Present only for a small field that was made by `Ring::lasting_extension`.
    pub logarithms: Option<Logarithms>,
}

fn powers(arena: &Arena, zp: &Zp, modulus: &[u64]) -> Fallible<Matrix> {
    let degree = modulus.len() - 1;
    let mut powers = Matrix::zeros(arena, 2 * degree - 1, degree)?;
    powers.edit().row(0)[0] = 1;
    for i in 1..powers.count() {
        let (done, rest) = powers.edit().split_rows(i);
        let last = done.view().row(i - 1);
        let row = rest.into_row(0);
        row[1..].copy_from_slice(&last[..degree - 1]);
        zp.row_product(row, &last[degree - 1..], modulus, 0, Mode::Sub);
    }
    Ok(powers)
}

/// Long division, in which each term of the quotient takes the place of the one that it cancels.
fn reciprocal(arena: &Arena, zp: &Zp, modulus: &[u64]) -> Fallible<Block> {
    let degree = modulus.len() - 1;
    let mut quotient = arena.zeros(degree - 1)?;
    quotient[degree - 2] = 1;
    for top in (1..degree - 1).rev() {
        let (rest, done) = quotient.split_at_mut(top);
        zp.row_product(rest, &done[..1], &modulus[degree - top..degree], 0, Mode::Sub);
    }
    Ok(quotient)
}

impl Extension {
    pub fn new(arena: &Arena, zp: &Zp, modulus: &[u64]) -> Fallible<Self> {
        let reduction = match modulus.len() - 1 {
            ..=MAX_TABULATED => Reduction::Powers(powers(arena, zp, modulus)?),
            _ => Reduction::Reciprocal(reciprocal(arena, zp, modulus)?),
        };
        Ok(Self { modulus: arena.copy(modulus)?, reduction, logarithms: None })
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }
}
