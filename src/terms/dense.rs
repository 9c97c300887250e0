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

    /// From a row for each power of variable 1, with coefficients of `width` words.
    pub fn from_rows(
        space: &Workspace,
        packing: Packing,
        rows: Rows,
        width: usize,
    ) -> Fallible<Self> {
        let mut poly = Self::new(&space.arena, packing, width, 0)?;
        let mut monomial = [0];
        for (j, row) in rows.iter().enumerate() {
            for (i, coefficient) in row.chunks_exact(width).enumerate() {
                if coefficient.iter().any(|&word| word != 0) {
                    packing.pack(&mut monomial, &[i as u64, j as u64]);
                    poly.push(&space.arena, &monomial, coefficient)?;
                }
            }
            space.tick(10 * row.len())?;
        }
        let (grouped, _) = poly.grouped_by(space, 0)?;
        grouped.selected(space, (0..grouped.len()).rev())
    }

    /// Trimmed, with a row for each power of variable 1 if there is such a variable.
    pub fn to_rows(&self, space: &Workspace) -> Fallible<Matrix> {
        let height = if self.variables() > 1 { self.degree(1) + 1 } else { 1 };
        let mut rows = Matrix::zeros(&space.arena, height, (self.degree(0) + 1) * self.width)?;
        self.visit(space, |term, exponents| {
            let row = rows.edit().into_row(exponents.get(1).map_or(0, |&j| j as usize));
            copy_short(
                &mut row[exponents[0] as usize * self.width..][..self.width],
                self.coefficient(term),
            );
            Ok(())
        })?;
        Ok(rows)
    }
}
