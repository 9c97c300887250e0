//! Elements spread 2 * degree - 1 words apart, so that polynomials over an extension field multiply
//! as polynomials over Z_p, and the way back.

use super::elements::Ring;
use super::extension::Reduction;
use super::matrix::in_bands;
use crate::arena::{Block, Fallible};
use crate::simd::{Mode, Rows, RowsMut};

impl Ring<'_> {
    /// Words from one element to the next in a spread polynomial.
    #[inline]
    pub fn spread_width(&self) -> usize {
        if self.is_extension() { 2 * self.width - 1 } else { self.width }
    }

    /// Returns `poly` with its elements `spread_width` words apart, and no zeros after the last.
    pub fn spread(&self, poly: &[u64]) -> Fallible<Block> {
        let count = self.len(poly);
        let stride = self.spread_width();
        let mut spread = self.arena().zeros(count * stride)?;
        for (wide, element) in spread.chunks_exact_mut(stride).zip(poly.chunks_exact(self.width)) {
            wide.iter_mut().zip(element).for_each(|(to, from)| *to = *from);
        }
        spread.truncate(spread.len().saturating_sub(stride - self.width));
        Ok(spread)
    }

    /// `out` receives the elements of a spread product, each reduced by the field's modulus.
    pub fn fold(&self, out: &mut [u64], spread: &[u64], mode: Mode) -> Fallible<()> {
        match self.field().map(|field| (&field.reduction, &field.modulus)) {
            None => self.zp.apply(out, spread, mode),
            Some((Reduction::Powers(powers), _)) => {
                self.map_elements(out, spread, powers.view(), mode)?
            }
            Some((Reduction::Reciprocal(reciprocal), modulus)) => {
                let mut scratch = self.arena().take(self.spread_width())?;
                let (rest, quotient) = scratch.split_at_mut(self.width);
                let products = spread.chunks_exact(self.spread_width());
                for (out, product) in out.chunks_exact_mut(self.width).zip(products) {
                    let (low, high) = product.split_at(self.width);
                    self.zp.row_product(quotient, high, reciprocal, high.len() - 1, Mode::Set);
                    rest.copy_from_slice(low);
                    self.zp.row_product(rest, quotient, modulus, 0, Mode::Sub);
                    self.zp.apply(out, rest, mode);
                    self.space.tick(self.width * self.width)?;
                }
            }
        }
        Ok(())
    }

    /// Applies a linear map, given by the images of 1, z, z^2 and so on, to each element.
    pub fn map_elements(
        &self,
        out: &mut [u64],
        elements: &[u64],
        map: Rows,
        mode: Mode,
    ) -> Fallible<()> {
        let count = elements.len() / map.count();
        let out = RowsMut::new(out, count, map.row_len());
        let elements = Rows::new(elements, count, map.count());
        in_bands(self.arena(), out, |first, band| {
            let elements = elements.rows(first..first + band.count());
            self.zp.matrix_product(band, elements.into(), map, mode)
        })
    }
}
