//! Products of many polynomials in two variables, by halves.

use crate::arena::Fallible;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};

/// Splits two or more factors into parts with about equal shares of the rows and the columns. So a
/// large factor among small ones is multiplied only once or twice.
fn halves<'f, 'r>(factors: &'f [Rows<'r>]) -> [&'f [Rows<'r>]; 2] {
    let rows = factors.iter().map(Rows::count).sum::<usize>() as f64;
    let words = factors.iter().map(Rows::row_len).sum::<usize>() as f64;
    let shares =
        factors.iter().map(|factor| factor.count() as f64 / rows + factor.row_len() as f64 / words);
    let middles = shares.scan(0.0, |end, share| {
        *end += share;
        Some(*end - share / 2.0)
    });
    let in_first_half = middles.take_while(|&middle| middle < 1.0).count();
    factors.split_at(in_first_half.clamp(1, factors.len() - 1)).into()
}

impl Ring<'_> {
    /// The product of one or more polynomials that are not empty.
    pub fn mul_many(&self, factors: &[Rows]) -> Fallible<Matrix> {
        let [count, len] = self.product_shape(factors);
        let mut product = Matrix::new(self.arena(), count, len)?;
        self.mul_many_into(product.edit(), factors)?;
        Ok(product)
    }

    fn mul_many_into(&self, out: RowsMut, factors: &[Rows]) -> Fallible<()> {
        if let [factor] = *factors {
            out.assign(factor);
            return Ok(());
        }
        self.with_half_products(factors, |a, b| self.mul_block(out, a, b, (0, 0), Mode::Set))
    }

    /// Splits two or more factors into halves, and returns `finish` of the two products. A half of
    /// one factor is not copied. A product is cut from the slab if that leaves room for the spectra
    /// that multiplying the halves takes.
    pub fn with_half_products<T>(
        &self,
        factors: &[Rows],
        finish: impl FnOnce(Rows, Rows) -> Fallible<T>,
    ) -> Fallible<T> {
        let arena = self.arena();
        let [left, right] = halves(factors);
        let spectra = || self.spectra_words([left, right].map(|half| self.product_shape(half)));
        let product = |half: &[Rows]| {
            let [count, len] = self.product_shape(half);
            let room = arena.slab_room().checked_sub(count * Matrix::stride(len));
            let mut product = match room.is_some_and(|room| room >= spectra()) {
                true => Matrix::piece(arena, count, len)?,
                false => Matrix::new(arena, count, len)?,
            };
            self.mul_many_into(product.edit(), half).map(|()| product)
        };
        let left_product = (left.len() > 1).then(|| product(left)).transpose()?;
        let right_product = (right.len() > 1).then(|| product(right)).transpose()?;
        finish(
            left_product.as_ref().map_or(left[0], Matrix::view),
            right_product.as_ref().map_or(right[0], Matrix::view),
        )
    }
}
