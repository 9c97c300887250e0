//! To and from dense polynomials in one variable or two.

use super::packing::Packing;
use super::poly::{Poly, copy_short};
use crate::arena::Fallible;
use crate::ring::Matrix;
use crate::simd::Rows;
use crate::workspace::Workspace;

impl Poly {
    /// From a row for each power of one variable.
    pub fn from_dense(
        space: &Workspace,
        packing: Packing,
        variable: usize,
        column: Rows,
    ) -> Fallible<Self> {
        let mut poly = Self::new(&space.arena, packing, column.row_len(), column.count())?;
        let mut monomial = space.arena.take(packing.words)?;
        for (exponent, coefficient) in column.iter().enumerate().rev() {
            if coefficient.iter().any(|&word| word != 0) {
                monomial.fill(0);
                packing.field(variable).add(&mut monomial, exponent);
                poly.push(&space.arena, &monomial, coefficient)?;
            }
            space.tick(10 * coefficient.len())?;
        }
        Ok(poly)
    }

    /// A row for each power of its only variable.
    pub fn to_column(&self, space: &Workspace, variable: usize) -> Fallible<Matrix> {
        let mut column = Matrix::zeros(&space.arena, self.degree(variable) + 1, self.width)?;
        for (exponent, coefficient) in self.exponents(variable).zip(self.rows().iter()) {
            column.edit().row(exponent).copy_from_slice(coefficient);
        }
        Ok(column)
    }

    /// From a row for each power of y, with coefficients of `width` words. x comes before y.
    pub fn from_rows(
        space: &Workspace,
        packing: Packing,
        [x, y]: [usize; 2],
        rows: Rows,
        width: usize,
    ) -> Fallible<Self> {
        let mut poly = Self::new(&space.arena, packing, width, 0)?;
        let mut monomial = space.arena.take(packing.words)?;
        let fields = [packing.field(x), packing.field(y)];
        for i in (0..rows.row_len() / width).rev() {
            for (j, coefficient) in
                rows.columns(i * width..(i + 1) * width).iter().enumerate().rev()
            {
                if coefficient.iter().any(|&word| word != 0) {
                    monomial.fill(0);
                    fields[0].add(&mut monomial, i);
                    fields[1].add(&mut monomial, j);
                    poly.push(&space.arena, &monomial, coefficient)?;
                }
            }
            space.tick(30 * rows.count() * width)?;
        }
        Ok(poly)
    }

    /// For x and y alone. Trimmed, with a row for each power of y.
    pub fn to_rows(&self, space: &Workspace, [x, y]: [usize; 2]) -> Fallible<Matrix> {
        let degrees = self.degrees(space)?;
        let mut rows = Matrix::zeros(&space.arena, degrees[y] + 1, (degrees[x] + 1) * self.width)?;
        for ((i, j), coefficient) in
            self.exponents(x).zip(self.exponents(y)).zip(self.rows().iter())
        {
            copy_short(&mut rows.edit().into_row(j)[i * self.width..][..self.width], coefficient);
            space.tick(20 * self.width)?;
        }
        Ok(rows)
    }
}
