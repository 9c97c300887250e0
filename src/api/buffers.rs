//! The caller's buffers: their checks, and their two layouts.

use crate::arena::Fallible;
use crate::error::Error;
use crate::ring::{Matrix, Ring};
use crate::simd::{Rows, RowsMut, Zp};

/// The order of the coefficients in a buffer that holds a polynomial in x and y.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// One row for each power of y.
    #[default]
    YOuter,
    /// One row for each power of x: the transpose.
    XOuter,
}

/// The first `needed` entries.
pub fn prefix<'a, T>(name: &'static str, buffer: &'a [T], needed: usize) -> Result<&'a [T], Error> {
    buffer.get(..needed).ok_or(Error::TooShort { name, len: buffer.len(), needed })
}

pub fn prefix_mut<'a, T>(
    name: &'static str,
    buffer: &'a mut [T],
    needed: usize,
) -> Result<&'a mut [T], Error> {
    let len = buffer.len();
    buffer.get_mut(..needed).ok_or(Error::TooShort { name, len, needed })
}

/// The first `needed` words, all below p.
pub fn residues<'a>(
    zp: &Zp,
    name: &'static str,
    buffer: &'a [u64],
    needed: usize,
) -> Result<&'a [u64], Error> {
    let words = prefix(name, buffer, needed)?;
    let p = zp.value();
    if zp.all_reduced(words) {
        return Ok(words);
    }
    let index = words.iter().position(|&word| word >= p).unwrap_or(0);
    Err(Error::EntryOutOfRange { name, index, value: words[index], p })
}

/// A caller's polynomial with one row for each power of y.
pub enum Bivariate<'a> {
    Borrowed(Rows<'a>),
    Transposed(Matrix),
}

impl Bivariate<'_> {
    pub fn view(&self) -> Rows<'_> {
        match self {
            Self::Borrowed(rows) => *rows,
            Self::Transposed(matrix) => matrix.view(),
        }
    }
}

impl Layout {
    /// `words` holds `rows` powers of y, each with `len` words.
    pub(crate) fn read<'a>(
        self,
        ring: &Ring,
        words: &'a [u64],
        rows: usize,
        len: usize,
    ) -> Fallible<Bivariate<'a>> {
        if self == Self::YOuter {
            return Ok(Bivariate::Borrowed(Rows::new(words, rows, len)));
        }
        ring.transposed(Rows::new(words, ring.count(len), rows * ring.width))
            .map(Bivariate::Transposed)
    }

    /// Fills `out`, which holds `rows` powers of y, with `source` and zeros.
    pub(crate) fn write(self, ring: &Ring, out: &mut [u64], rows: usize, source: Rows) {
        let source = source.take(rows);
        let len = source.row_len();
        if self == Self::YOuter {
            let (low, high) = out.split_at_mut(source.count() * len);
            match source.contiguous() {
                Some(words) => low.copy_from_slice(words),
                None => RowsMut::new(low, source.count(), len).assign(source),
            }
            return high.fill(0);
        }
        out.fill(0);
        let columns = RowsMut::new(out, ring.count(len), rows * ring.width);
        ring.transpose(columns.columns(0..source.count() * ring.width), source);
    }
}
